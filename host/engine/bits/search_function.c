/* Finds the best offspring by asking the problem about each. */
#include "engine/bits/search.h"

#include <math.h>
#include <string.h>

static double checked(cs_search *search, double fitness) {
    if (isnan(fitness))
        search->status = COMMASIM_CALLBACK_FAILED;
    return fitness;
}

double cs_function_start(cs_search *search) {
    const cs_problem *problem = search->setup.cell->problem;
    cs_point *parent = &search->point;
    *parent = (cs_point){.problem = problem,
                         .words = search->string.parent.words,
                         .ones = (uint64_t)search->string.ones,
                         .key = search->mutants.key,
                         .state = parent->state,
                         .error = search->error};
    memset(parent->state, 0, problem->state_bytes);
    if (problem->kind->start)
        problem->kind->start(parent);
    return parent->fitness = checked(search, problem->kind->evaluate(parent, parent->words));
}

static double evaluate(cs_search *search, const cs_flips *flips) {
    cs_point *parent = &search->point;
    if (!search->setup.backend->in_full)
        return parent->problem->kind->evaluate_flips(parent, flips);
    uint32_t *child = search->child.parent.words;
    memcpy(child, parent->words, search->string.word_count * sizeof *child);
    for (size_t i = 0; i < flips->count; i++)
        cs_flip(child, flips->at[i]);
    return parent->problem->kind->evaluate(parent, child);
}

static int compare(const cs_point *parent, const cs_flips *a, double a_fitness, const cs_flips *b,
                   double b_fitness) {
    const cs_problem_kind *kind = parent->problem->kind;
    return kind->compare ? kind->compare(parent, a, b) : CS_COMPARE(a_fitness, b_fitness);
}

cs_best cs_function_best(cs_search *search, uint64_t first, uint64_t count) {
    cs_point *parent = &search->point;
    cs_best best = {0};
    for (uint64_t next = first; next < first + count && cs_search_goes_on(search); next++) {
        if (!cs_mutants_list(&search->mutants, next, &search->flips)) {
            search->status = CS_NO_MEMORY(search->error);
            break;
        }
        double fitness = checked(search, evaluate(search, &search->flips));
        if (next == first ||
            compare(parent, &search->flips, fitness, &search->best_flips, best.fitness) > 0) {
            cs_flips beaten = search->best_flips;
            search->best_flips = search->flips;
            search->flips = beaten;
            best = (cs_best){.offspring = next, .fitness = fitness};
        }
    }
    best.order =
        compare(parent, &search->best_flips, best.fitness, &(cs_flips){0}, parent->fitness);
    return best;
}

void cs_function_adopt(cs_search *search, const cs_best *best, bool accepted) {
    cs_point *parent = &search->point;
    const cs_flips *flips = &search->best_flips;
    parent->generation++;
    if (!accepted)
        return;
    if (parent->problem->kind->adopt)
        parent->problem->kind->adopt(parent, flips);
    for (size_t i = 0; i < flips->count; i++) {
        parent->ones += (uint64_t)(int64_t)cs_flip_sign(parent->words, flips->at[i]);
        cs_flip(search->string.parent.words, flips->at[i]);
    }
    parent->fitness = best->fitness;
}
