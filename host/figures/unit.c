#include "figures/unit.h"

#include "base/formula.h"

#include <stdio.h>
#include <string.h>

const char *cs_plot_unit(const cs_plot *plot, const char *preset) {
    const char *given = cs_option_text(plot->options, CS_OPT_PER);
    return given ? given : preset;
}

/* Exact where it can be, so that a whole number stays one. */
static cs_value number_of(const cs_label *label, const cs_label_column *column) {
    double number = cs_column_number(column, label);
    return isnan(number) ? cs_value_near(number) : cs_value_of_double(number);
}

static commasim_status evaluate(const char *formula, const cs_label *label, double n, double *value,
                                commasim_error *error) {
    cs_constant_names names = {0};
    cs_value variables[CS_VARIABLES] = {[CS_VARIABLE_N] = cs_value_of_double(n),
                                        [CS_VARIABLE_S] =
                                            number_of(label, &(cs_label_column){CS_FIELD_S}),
                                        [CS_VARIABLE_F] =
                                            number_of(label, &(cs_label_column){CS_FIELD_F})},
             found;
    cs_assignment constant;
    for (const char *at = label->fields[CS_FIELD_LET];
         names.count < CS_CONSTANT_LIMIT && cs_next_assignment(&at, &constant); names.count++) {
        snprintf(names.names[names.count], sizeof *names.names, "%.*s", CS_NAME_LENGTH,
                 constant.name);
        variables[CS_FIRST_CONSTANT + names.count] =
            number_of(label, &(cs_label_column){CS_FIELD_LET, constant.name, CS_CONSTANT});
    }
    unsigned uses;
    CS_TRY(cs_formula_check(formula, &names, &uses, error));
    if (uses & CS_USES_TRIAL)
        return CS_REFUSE(error, "it can use n, s, F and constants");
    CS_TRY(cs_formula_value(formula, &names, variables, &found, error));
    *value = cs_value_real(found);
    return *value > 0 && isfinite(*value) ? COMMASIM_OK
                                          : CS_REFUSE(error, "it must be above 0 for every cell");
}

static const char *formula_of(const char *unit) {
    return strcmp(unit, "none") == 0 ? "1" : strcmp(unit, "n-log-n") == 0 ? "n*log2(n)" : unit;
}

commasim_status cs_check_unit(const cs_plot *plot, commasim_error *error) {
    const char *unit = cs_plot_unit(plot, "none");
    commasim_error cause;
    if (plot->is_fitness && strcmp(unit, "budget") == 0)
        return CS_REFUSE(error, "--per budget is for runtimes, and not for --measure best-fitness");
    for (size_t cell = 0; strcmp(unit, "budget") != 0 && cell < plot->samples.count; cell++) {
        const cs_label *label = &plot->samples.labels[cell];
        if (evaluate(formula_of(unit), label, cs_label_number(label, CS_FIELD_N), &(double){0},
                     &cause) != COMMASIM_OK)
            return CS_REFUSE(error, "--per %.200s: expected %s; %s", unit,
                             cs_option_info(CS_OPT_PER)->allows, cause.message);
    }
    return COMMASIM_OK;
}

double cs_unit_at(const cs_plot *plot, const char *unit, size_t cell, double n) {
    const cs_label *label = &plot->samples.labels[cell];
    double value = NAN;
    if (strcmp(unit, "budget") == 0)
        return cs_label_number(label, plot->measure == CS_GENERATIONS ? CS_FIELD_MAX_GENERATIONS
                                                                      : CS_FIELD_MAX_EVALUATIONS);
    return evaluate(formula_of(unit), label, n, &value, NULL) == COMMASIM_OK ? value : (double)NAN;
}

double cs_plot_divisor(const cs_plot *plot, const char *unit, size_t cell) {
    return cs_unit_at(plot, unit, cell, cs_label_number(&plot->samples.labels[cell], CS_FIELD_N));
}

void cs_plot_label_runtime(const cs_plot *plot, const char *unit, cs_text *label) {
    const char *shown = strcmp(unit, "n-log-n") == 0 ? "n log₂ n" : unit;
    cs_text_add(label, plot->is_fitness ? "best fitness" : cs_measure_names[plot->measure]);
    if (strcmp(unit, "none") != 0)
        cs_text_format(label, strpbrk(shown, " */+-") ? " / (%s)" : " / %s", shown);
}
