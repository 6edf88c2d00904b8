/* The tables of `commasim exact`. */
#include "config/items.h"
#include "config/sweep.h"
#include "exact/runtime.h"
#include "model/law.h"

typedef struct {
    const commasim_options *options;
    cs_pulse pulse;
    cs_sweep sweep;
    cs_list within;
    double *probabilities;
    commasim_table *table;
} job;

static void add_runtimes(commasim_table *table, const cs_runtime *runtime) {
    cs_table_wide(table, "mean_generations", runtime->generations.mean);
    cs_table_wide(table, "sd_generations", runtime->generations.spread);
    cs_table_wide(table, "mean_evaluations", runtime->evaluations.mean);
    cs_table_wide(table, "sd_evaluations", runtime->evaluations.spread);
    cs_table_count(table, "states", runtime->chain.count);
    cs_table_text(table, "truncation_error", cs_spell_rounded(runtime->truncation_error, 2).text);
    cs_table_text(table, "error_kind", runtime->error_is_bound ? "bound" : "estimate");
    cs_table_end_row(table);
}

static void add_levels(commasim_table *table, const cs_cell *cell, const cs_runtime *runtime) {
    const cs_chain *chain = &runtime->chain;
    for (size_t i = 0; i < chain->count;) {
        int64_t ones = chain->states[i].ones;
        cs_wide generations = {0, 0}, evaluations = {0, 0};
        for (; i < chain->count && chain->states[i].ones == ones; i++) {
            generations = cs_wide_plus(generations, runtime->visits[i]);
            evaluations =
                cs_wide_plus(evaluations, cs_wide_times(runtime->visits[i],
                                                        cs_wide_of(chain->states[i].offspring)));
        }
        cs_table_model(table, cell);
        cs_table_count(table, "ones", (uint64_t)ones);
        cs_table_real(table, "fitness", cs_fitness_at(cell->problem, ones));
        cs_table_wide(table, "generations", generations);
        cs_table_wide(table, "evaluations", evaluations);
        cs_table_end_row(table);
    }
}

static commasim_status add_rows(job *self, const cs_cell *cell, const cs_runtime *runtime,
                                commasim_error *error) {
    if (cs_option_is(self->options, CS_OPT_EXACT_SHOW, "levels")) {
        add_levels(self->table, cell, runtime);
        return COMMASIM_OK;
    }
    CS_TRY(cs_finishing_probabilities(&runtime->chain, &self->within, self->probabilities,
                                      &self->pulse, error));
    for (size_t i = 0; i < CS_MAX(self->within.count, 1); i++) {
        cs_table_model(self->table, cell);
        if (i < self->within.count) {
            cs_table_label(self->table, "within", cs_spell_ratio(self->within.values[i]).text);
            cs_table_text(self->table, "probability",
                          cs_spell_rounded(self->probabilities[i], 10).text);
        }
        add_runtimes(self->table, runtime);
    }
    return COMMASIM_OK;
}

static int by_size(const void *a, const void *b) {
    return cs_ratio_compare(*(const cs_ratio *)a, *(const cs_ratio *)b);
}

static commasim_status read_options(job *self, uint64_t *gibibytes, commasim_error *error) {
    const commasim_options *options = self->options;
    int show;
    CS_TRY(cs_options_check(options, "exact", error));
    CS_TRY(cs_option_choice(options, CS_OPT_EXACT_SHOW, &show, error));
    CS_TRY(cs_option_count(options, CS_OPT_MAX_MEMORY, 1, 4096, gibibytes, error));
    CS_TRY(cs_option_list(options, CS_OPT_WITHIN, cs_is_whole, &self->within, error));
    if (self->within.count > 0 && show != 0)
        return CS_REFUSE(error, "--within cannot be combined with --show levels");
    if (self->within.count > 0)
        qsort(self->within.values, self->within.count, sizeof(cs_ratio), by_size);
    self->probabilities = calloc(self->within.count + 1, sizeof(double));
    return self->probabilities ? cs_sweep_make(&self->sweep, options, error) : CS_NO_MEMORY(error);
}

static commasim_status solve_all(job *self, commasim_error *error) {
    uint64_t gibibytes;
    CS_TRY(read_options(self, &gibibytes, error));
    double most_bytes = (double)gibibytes * 0x1p30;
    for (size_t i = 0; i < self->sweep.count; i++)
        CS_TRY(cs_runtime_check(&self->sweep.cells[i], most_bytes, error));
    cs_sweep_announce(&self->sweep, self->pulse.watch);
    for (self->pulse.total = self->sweep.count; self->pulse.done < self->pulse.total;
         self->pulse.done++) {
        const cs_cell *cell = &self->sweep.cells[self->pulse.done];
        cs_runtime runtime;
        commasim_status status = cs_runtime_solve(&runtime, cell, most_bytes, &self->pulse, error);
        if (!status)
            status = add_rows(self, cell, &runtime, error);
        cs_runtime_free(&runtime);
        CS_TRY(status);
    }
    return COMMASIM_OK;
}

commasim_status commasim_exact(const commasim_options *options, commasim_table **table,
                               commasim_error *error) {
    job self = {.options = options, .pulse = {.watch = &options->watch}, .table = cs_table_new()};
    commasim_status status = solve_all(&self, error);
    cs_sweep_free(&self.sweep);
    free(self.within.values);
    free(self.probabilities);
    return cs_table_finish(self.table, status, table, error);
}
