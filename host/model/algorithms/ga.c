/* The (1+(lambda,lambda)) GA. With `resample` it takes its thrifty form. */
#include "model/algorithms/ga.h"

#include "model/generation.h"

/* Takes each of the mutant's flips with probability 1/lambda: first how many, then which. */
CS_INLINE void cross(cs_generation *now, cs_flips *mutant, const cs_binomial *taken,
                     cs_flips *child) {
    child->count = cs_draw_from(&now->draws, taken);
    if (!CS_RESERVE(child->at, child->capacity, child->count))
        cs_point_lacks_memory(now->parent, child);
    for (size_t i = 0; i < child->count; i++) {
        size_t chosen = i + cs_draw_below(&now->draws, mutant->count - i);
        child->at[i] = mutant->at[chosen];
        mutant->at[chosen] = mutant->at[i];
        mutant->at[i] = child->at[i];
    }
}

static const cs_candidate *generation(cs_generation *now) {
    bool is_thrifty = cs_is_thrifty(now->cell);

    uint64_t strength = cs_draw_strength(&now->draws, now->cell, now->lambda);
    cs_contest mutants = {&now->room[0], &now->room[1]};
    for (uint64_t i = 0; i < now->offspring && cs_goes_on(now); i++) {
        cs_mutate(now, mutants.next, strength);
        cs_enter(now, &mutants, false);
    }
    cs_candidate *winner = mutants.best;

    cs_contest children = {&now->room[2], mutants.next};
    cs_binomial taken = *cs_binomial_of(&now->draws, strength, 1 / now->lambda);
    uint64_t like_winner = !now->cell->children_alone;
    for (uint64_t i = 0; i < now->offspring && cs_goes_on(now); i++) {
        cs_candidate *child = children.next;
        do
            cross(now, &winner->flips, &taken, &child->flips);
        while (is_thrifty && child->flips.count == 0 && cs_goes_on(now));
        /* A copy of the parent or the mutant needs no evaluation, unless one is counted and noisy.
         */
        bool is_copy = child->flips.count == 0 || child->flips.count == strength;
        if (is_copy && (is_thrifty || !now->noise)) {
            like_winner += child->flips.count > 0;
            now->evaluations += !is_thrifty;
            continue;
        }
        cs_evaluate(now, child);
        cs_enter(now, &children, true);
    }

    if (children.ties + like_winner == 0) { /* the parent stays */
        winner->flips.count = 0;
        winner->order = 0;
        winner->fitness = now->parent->fitness;
    }
    int order = !children.ties ? -1
                : !like_winner ? 1
                               : cs_point_compare(now->parent, children.best, winner);
    if (order == 0)
        order = cs_draw_below(&now->draws, children.ties + like_winner) < children.ties;
    return order > 0 ? children.best : winner;
}

static commasim_status check(const cs_cell *cell, commasim_error *error) {
    if (cs_ratio_compare(cell->lambda, (cs_ratio){cell->n, 1}) > 0)
        return CS_REFUSE(error, "its rate is lambda/n, so --lambda may be at most n = %s",
                         cs_spell_count(cell->n).text);
    if (cell->mutation.kind != &cs_standard && cell->mutation.kind != &cs_resample)
        return CS_REFUSE(error, "it takes --mutation standard or resample");
    return COMMASIM_OK;
}

#define EITHER_GA                                                                                  \
    .elitist = true, .generation = generation, .draw_on_landscape = cs_draw_ga,                    \
    .list_on_landscape = cs_list_ga, .has_crossover = true, .has_second_phase = true,              \
    .is_thrifty = cs_is_thrifty, .holds_lambda_to_n = true, .resets_at_n = true, .check = check

const cs_algorithm cs_ga = {.name = "ga", .needs_many = true, EITHER_GA};
const cs_algorithm cs_sa_ga = {
    .name = "sa-ga", .update_lambda = cs_success_rule, .s = {4, 1}, .F = {3, 2}, EITHER_GA};
