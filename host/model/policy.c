#include "model/policy.h"

#include "formats/csv.h"

#include <xxhash.h>

static const char *const *const names = CS_WORDS_OF(CS_POLICY_COLUMN_NAMES);

static int by_fitness(const void *a, const void *b) {
    return CS_COMPARE(((const cs_policy_row *)a)->fitness, ((const cs_policy_row *)b)->fitness);
}

static commasim_status read_value(cs_csv *csv, size_t which, cs_ratio *value,
                                  commasim_error *error) {
    int column = cs_csv_find(csv, names[which]);
    double real;
    if (cs_parse_ratio(cs_csv_number_text(csv, column), value))
        return COMMASIM_OK;
    CS_TRY(cs_csv_real(csv, column, &real, error));
    if (cs_value_ratio(cs_value_settled(cs_value_of_double(real)), value))
        return COMMASIM_OK;
    return CS_BAD_LINE(&csv->lines, error, "%s is \"%.60s\", not a number from 0 to 2^64 - 1",
                       names[which], cs_csv_text(csv, column));
}

static commasim_status add_row(cs_policy *policy, cs_csv *csv, commasim_error *error) {
    cs_policy_row row = {.line = csv->lines.number};
    if (policy->count == CS_POLICY_ROW_LIMIT)
        return CS_BAD_LINE(&csv->lines, error, "a policy may have %d rows", CS_POLICY_ROW_LIMIT);
    CS_TRY(cs_csv_real(csv, cs_csv_find(csv, "fitness"), &row.fitness, error));
    row.fitness += 0.0; /* -0 would hash as another number */
    for (size_t which = 0; which < CS_POLICY_COLUMNS; which++) {
        bool has = cs_csv_find(csv, names[which]) != CS_NO_COLUMN;
        if (policy->count > 0 && has != policy->has[which])
            return CS_BAD_LINE(&csv->lines, error,
                               "this row's header has other columns than the first");
        policy->has[which] = has;
        CS_TRY(has ? read_value(csv, which, &row.values[which], error) : COMMASIM_OK);
    }
    if (!CS_RESERVE(policy->rows, policy->capacity, policy->count + 1))
        return CS_NO_MEMORY(error);
    policy->rows[policy->count++] = row;
    return COMMASIM_OK;
}

static commasim_status read_rows(cs_policy *policy, cs_csv *csv, const char *path,
                                 const cs_watch *watch, commasim_error *error) {
    static const char *const needed[] = {"fitness", NULL};
    CS_TRY(cs_csv_open(csv, path, needed, watch, error));
    for (;;) {
        CS_TRY(cs_csv_next(csv, error));
        if (csv->at_end)
            return COMMASIM_OK;
        CS_TRY(add_row(policy, csv, error));
    }
}

commasim_status cs_policy_read(cs_policy *policy, const char *path, const cs_watch *watch,
                               commasim_error *error) {
    cs_csv *csv = calloc(1, sizeof *csv);
    if (!csv)
        return CS_NO_MEMORY(error);
    commasim_status status = read_rows(policy, csv, path, watch, error);
    cs_csv_close(csv);
    free(csv);
    CS_TRY(status);
    const bool *has = policy->has;
    if (policy->count == 0 || !(has[CS_POLICY_LAMBDA] || has[CS_POLICY_C] || has[CS_POLICY_FLIPS]))
        return CS_REFUSE(error, "%s: a policy needs rows with fitness, and lambda, c or flips",
                         path);
    if (has[CS_POLICY_C] && has[CS_POLICY_FLIPS])
        return CS_REFUSE(error, "%s has both c and flips, and a mutation takes just one", path);
    qsort(policy->rows, policy->count, sizeof *policy->rows, by_fitness);
    for (const cs_policy_row *row = policy->rows; row < policy->rows + policy->count; row++) {
        if (row > policy->rows && row->fitness == row[-1].fitness)
            return CS_REFUSE(error, "%s, line %zu: line %zu has the fitness %s too", path,
                             CS_MAX(row->line, row[-1].line), CS_MIN(row->line, row[-1].line),
                             cs_spell_real(row->fitness).text);
        policy->hash = XXH3_64bits_withSeed(&row->fitness, sizeof row->fitness, policy->hash);
        policy->hash = XXH3_64bits_withSeed(row->values, sizeof row->values, policy->hash);
    }
    return COMMASIM_OK;
}

const cs_policy_row *cs_policy_row_at(const cs_policy *policy, double fitness) {
    const cs_policy_row wanted = {.fitness = fitness};
    return bsearch(&wanted, policy->rows, policy->count, sizeof wanted, by_fitness);
}
