/* The bits engine on the CPU: makes and evaluates every offspring of a real bit string. */
#include "engine/bits/search.h"

typedef struct {
    double (*start)(cs_search *search);
    cs_best (*best_of)(cs_search *search, uint64_t first, uint64_t count);
    void (*adopt)(cs_search *search, const cs_best *best, bool accepted);
    bool (*shortcut)(cs_search *search, cs_progress *now); /* several generations at once */
} strategy;

static const strategy on_landscape = {cs_landscape_start, cs_landscape_best, cs_landscape_adopt,
                                      cs_landscape_climb};
static const strategy on_function = {cs_function_start, cs_function_best, cs_function_adopt, NULL};

/* Algorithm 1. */
static commasim_trial evolve(cs_search *search, const strategy *with, const cs_observer *observer,
                             uint64_t trial) {
    const cs_cell *cell = search->setup.cell;
    cs_progress now = cs_progress_start(&search->ladder, with->start(search));
    int verdict = CS_RUNNING;
    while (search->status == COMMASIM_OK) {
        cs_observe(observer, &now);
        verdict = cs_verdict(cell, &now, CS_BITS_OFFSPRING_LIMIT);
        if (verdict != CS_RUNNING)
            break;
        if (!observer && with->shortcut && with->shortcut(search, &now))
            continue;
        cs_show(&search->setup, trial, &now);
        cs_best best =
            with->best_of(search, (uint64_t)now.evaluations, (uint64_t)now.lambda->offspring);
        bool accepted = cs_accepts(cell, best.order);
        with->adopt(search, &best, accepted);
        cs_count_generation(&search->ladder, &now, best.order, accepted,
                            accepted ? best.fitness : now.fitness, &search->spare);
    }
    return cs_trial_row(now, trial, verdict, cs_string_hash(&search->string));
}

static commasim_status run(void *self, cs_trials *trials, commasim_error *error) {
    cs_search *search = self;
    const cs_cell *cell = search->setup.cell;
    cs_stream stream = cell->stream;
    const strategy *with = cs_has_landscape(cell->problem) ? &on_landscape : &on_function;
    search->error = error;
    for (trials->done = 0; trials->done < trials->count; trials->done++) {
        uint64_t trial = trials->first + trials->done * trials->stride;
        cs_key key = cs_trial_key(stream, trial);
        cs_string_start(&search->string, cell, search->mutants.kernels, key);
        cs_mutants_start(&search->mutants, key, &search->string);
        trials->rows[trials->done] = evolve(search, with, trials->observer, trial);
        CS_TRY(search->status);
        CS_TRY(cs_arithmetic_check(&search->ladder.arithmetic, error));
    }
    return COMMASIM_OK;
}

static commasim_status open_search(void **self, const cs_engine_setup *setup,
                                   commasim_error *error) {
    const cs_cell *cell = setup->cell;
    cs_search *search = *self = calloc(1, sizeof *search);
    if (!search)
        return CS_NO_MEMORY(error);
    search->setup = *setup;
    search->point.state = malloc(cell->problem->state_bytes + 1);
    if (!search->point.state)
        return CS_NO_MEMORY(error);
    CS_TRY(cs_ladder_open(&search->ladder, cell, error));
    CS_TRY(cs_rungs_open(&search->rungs, &search->ladder, NULL, error));
    CS_TRY(cs_mutants_open(&search->mutants, cell, setup->backend->kernels, error));
    if (setup->backend->in_full)
        CS_TRY(cs_string_open(&search->child, cell->n, error));
    return cs_string_open(&search->string, cell->n, error);
}

static void close_search(void *self) {
    cs_search *search = self;
    if (!search)
        return;
    cs_ladder_close(&search->ladder);
    free(search->rungs.at);
    free(search->mutants.blocks);
    free(search->string.parent.words);
    free(search->child.parent.words);
    free(search->point.state);
    free(search->best_flips.at);
    free(search->flips.at);
    free(search);
}

const cs_engine cs_bits_engine = {1, open_search, run, close_search};
