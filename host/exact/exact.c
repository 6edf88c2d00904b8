/* The tables of `commasim exact`. */
#include "config/items.h"
#include "config/sweep.h"
#include "exact/jobs.h"
#include "exact/runtime.h"

typedef struct {
    cs_sweep sweep;
    cs_list within;
    bool shows_levels;
    double most_bytes;
} request;

static void add_runtimes(commasim_table *table, const cs_runtime *runtime) {
    cs_table_wide(table, "mean_generations", runtime->generations.mean);
    cs_table_wide(table, "sd_generations", runtime->generations.spread);
    cs_table_wide(table, "mean_evaluations", runtime->evaluations.mean);
    cs_table_wide(table, "sd_evaluations", runtime->evaluations.spread);
    cs_table_count(table, "states", runtime->states);
    cs_table_text(table, "truncation_error", cs_spell_rounded(runtime->truncation_error, 2).text);
    cs_table_text(table, "error_kind", runtime->error_is_bound ? "bound" : "estimate");
}

static void add_levels(commasim_table *table, const cs_cell *cell, const cs_runtime *runtime) {
    for (const cs_level_time *level = runtime->levels;
         level < runtime->levels + runtime->level_count; level++) {
        cs_table_model(table, cell);
        cs_table_count(table, "ones", (uint64_t)level->ones);
        cs_table_real(table, "fitness", cs_fitness_at(cell->problem, level->ones));
        cs_table_wide(table, "generations", level->spent[CS_GENERATIONS]);
        cs_table_wide(table, "evaluations", level->spent[CS_EVALUATIONS]);
        cs_table_end_row(table);
    }
}

static commasim_status add_rows(const request *asked, cs_cell_job *job, const cs_runtime *runtime,
                                commasim_error *error) {
    const cs_list *within = &asked->within;
    cs_finishing *chances = calloc(within->count + 1, sizeof *chances);
    if (!chances)
        return CS_NO_MEMORY(error);
    const cs_runtime_request means = {job->cell, job->most_bytes, &job->meter};
    commasim_status status = within->count ? cs_finishing_probabilities(&means, runtime->tolerance,
                                                                        within, chances, error)
                                           : COMMASIM_OK;
    for (size_t i = 0; !status && i < CS_MAX(within->count, 1); i++) {
        cs_table_model(job->table, job->cell);
        if (i < within->count) {
            cs_table_label(job->table, "within", cs_spell_ratio(within->values[i]).text);
            cs_table_text(job->table, "probability", cs_spell_rounded(chances[i].within, 10).text);
        }
        add_runtimes(job->table, runtime);
        if (i < within->count)
            cs_table_wide(job->table, "probability_beyond", chances[i].beyond);
        cs_table_end_row(job->table);
    }
    free(chances);
    return status;
}

static commasim_status solve(const void *user, cs_cell_job *job, commasim_error *error) {
    const request *asked = user;
    cs_runtime runtime;
    commasim_status status =
        cs_runtime_solve(&runtime,
                         &(cs_runtime_request){job->cell, job->most_bytes, &job->meter,
                                               job->threads, asked->shows_levels},
                         error);
    if (!status && asked->shows_levels)
        add_levels(job->table, job->cell, &runtime);
    else if (!status)
        status = add_rows(asked, job, &runtime, error);
    job->wants_more_memory = runtime.wants_more_memory;
    cs_runtime_free(&runtime);
    return status;
}

static commasim_status read_options(request *asked, const commasim_options *options,
                                    commasim_error *error) {
    uint64_t gibibytes;
    CS_TRY(cs_options_check(options, "exact", error));
    int show;
    CS_TRY(cs_option_choice(options, CS_OPT_EXACT_SHOW, &show, error));
    asked->shows_levels = show == CS_EXACT_LEVELS;
    CS_TRY(cs_option_count(options, CS_OPT_MAX_MEMORY, 1, 4096, &gibibytes, error));
    CS_TRY(cs_option_list(options, CS_OPT_WITHIN, cs_is_whole, &asked->within, error));
    if (asked->within.count > 0 && asked->shows_levels)
        return CS_REFUSE(error, "--within cannot be combined with --show levels");
    cs_list_sort(&asked->within);
    asked->most_bytes = (double)gibibytes * 0x1p30;
    CS_TRY(cs_sweep_make(&asked->sweep, options, error));
    for (size_t i = 0; i < asked->sweep.count; i++)
        CS_TRY(cs_runtime_check(&asked->sweep.cells[i], asked->most_bytes, asked->shows_levels,
                                error));
    return COMMASIM_OK;
}

commasim_status commasim_exact(const commasim_options *options, commasim_table **table,
                               commasim_error *error) {
    request asked = {0};
    *table = NULL;
    commasim_status status = read_options(&asked, options, error);
    if (!status)
        status =
            cs_tabulate_cells(options, &asked.sweep, asked.most_bytes, solve, &asked, table, error);
    if (!status && !asked.shows_levels)
        (*table)->main_columns = asked.within.count
                                     ? "probability, probability_beyond, truncation_error"
                                     : "mean_generations, sd_generations, mean_evaluations, "
                                       "sd_evaluations, truncation_error";
    cs_sweep_free(&asked.sweep);
    free(asked.within.values);
    return status;
}
