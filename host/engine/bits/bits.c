/* The bits engine on the CPU: makes every offspring of a real bit string. */
#include "engine/bits/search.h"

/* Algorithm 1. */
static int evolve(cs_search *search, const cs_strategy *with, cs_course *course) {
    const cs_cell *cell = search->setup.cell;
    cs_progress *now = &course->now;
    int verdict = CS_RUNNING;
    while (!search->point.status &&
           (verdict = cs_verdict(cell, now, CS_BITS_OFFSPRING_LIMIT)) == CS_RUNNING) {
        cs_show(&search->setup, course);
        if (!course->observer && with->shortcut && with->shortcut(search, now))
            continue;
        cs_best best = with->best_of(search, now);
        bool accepted = cs_accepts(cell, best.order);
        double fitness = with->adopt(search, &best, accepted);
        cs_count_generation(&search->ladder, now, best.order, accepted, fitness, &search->spare);
        cs_observe(course->observer, now);
    }
    return verdict;
}

static const cs_strategy *strategy_of(const cs_search *search) {
    const cs_cell *cell = search->setup.cell;
    if (cell->algorithm->generation)
        return &cs_by_algorithm;
    return cs_has_landscape(cell->problem) && search->mutants.mutation.segments > 0
               ? &cs_on_landscape
               : &cs_on_function;
}

static commasim_status run(void *self, cs_trials *trials, commasim_error *error) {
    cs_search *search = self;
    const cs_cell *cell = search->setup.cell;
    const cs_strategy *with = strategy_of(search);
    search->point.error = error;
    for (trials->done = 0; trials->done < trials->count; trials->done++) {
        cs_course course = cs_course_of(cell, trials, trials->done);
        cs_string_start(&search->string, cell, search->mutants.kernels, course.key);
        cs_mutants_start(&search->mutants, course.key, &search->string);
        cs_draws_start(&search->generation.draws, course.key, CS_FOR_GENERATIONS, 0);
        course.now = cs_progress_start(&search->ladder, with->start(search, 0));
        CS_TRY(search->point.status);
        cs_observe(course.observer, &course.now);
        int verdict = evolve(search, with, &course);
        CS_TRY(search->point.status);
        CS_TRY(cs_arithmetic_check(&search->ladder.arithmetic, error));
        trials->rows[trials->done] =
            cs_trial_row(course.now, course.trial, verdict, cs_string_hash(&search->string));
    }
    return COMMASIM_OK;
}

static commasim_status open_search(void **self, const cs_engine_setup *setup,
                                   commasim_error *error) {
    const cs_cell *cell = setup->cell;
    const cs_backend *backend = setup->backend;
    cs_search *search = *self = calloc(1, sizeof *search);
    if (!search)
        return CS_NO_MEMORY(error);
    search->setup = *setup;
    search->generation = (cs_generation){
        cell, &search->point, {.kernels = backend->kernels, .n = cell->n}, setup->cancelled};
    CS_TRY(cs_ladder_open(&search->ladder, cell, error));
    CS_TRY(cs_rungs_open(&search->rungs, &search->ladder, error));
    CS_TRY(cs_mutants_open(&search->mutants, cell, backend->kernels, error));
    CS_TRY(cs_string_open(&search->string, cell->n, error));
    if (backend->in_full)
        CS_TRY(cs_string_open(&search->child, cell->n, error));
    bool sifts =
        !backend->in_full && !cell->algorithm->generation && search->mutants.mutation.segments == 1;
    CS_TRY(cs_point_open(&search->point, cell->problem, search->string.parent.words,
                         sifts ? CS_HOT_MASK : CS_NO_HOT_BITS, error));
    search->point.child = search->child.parent.words;
    return COMMASIM_OK;
}

static void close_search(void *self) {
    cs_search *search = self;
    if (!search)
        return;
    cs_ladder_close(&search->ladder);
    cs_mutants_close(&search->mutants);
    cs_point_close(&search->point);
    free(search->rungs.at);
    free(search->string.parent.words);
    free(search->child.parent.words);
    free(search->generation.draws.marks);
    for (size_t i = 0; i < CS_COUNT(search->generation.room); i++)
        free(search->generation.room[i].flips.at);
    free(search);
}

const cs_engine cs_bits_engine = {1, open_search, run, close_search};
