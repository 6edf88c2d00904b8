/* The (1+(lambda,lambda)) GA on a landscape. There a mutant is just how many of its flips fall on
 * zeros, and how many on ones. */
#ifndef CS_GA_H
#define CS_GA_H

#include "model/descriptors.h"
#include "model/law.h"

typedef struct {
    int64_t parent_ones, gained, lost;
    double lambda; /* a child takes each flip with the probability 1/lambda */
} cs_mutant;

static inline bool cs_is_thrifty(const cs_cell *cell) {
    return cell->mutation.kind == &cs_resample;
}

static inline cs_mutant cs_mutant_of(int64_t parent_ones, int64_t ones, int64_t flips,
                                     double lambda) {
    int64_t gained = (flips + ones - parent_ones) / 2;
    return (cs_mutant){parent_ones, gained, flips - gained, lambda};
}

static inline int64_t cs_mutant_ones(const cs_mutant *mutant) {
    return mutant->parent_ones + mutant->gained - mutant->lost;
}

/* For the thrifty form: the chance that a child which differs from the parent equals the mutant. */
double cs_chance_of_copy(const cs_mutant *mutant);

/* The laws of one mutant, and of one child. A child that equals the parent is the outcome without a
 * level, or in the thrifty form none. False if memory is short. */
COMMASIM_CHECKED bool cs_mutant_law(cs_law *law, cs_law_scratch *scratch, const cs_cell *cell,
                                    int64_t ones, int64_t flips, double negligible);
COMMASIM_CHECKED bool cs_child_law(cs_law *law, cs_law_scratch *scratch, const cs_cell *cell,
                                   const cs_mutant *mutant, bool with_copies, double negligible);

int64_t cs_draw_ga(cs_level_generation *now);
bool cs_list_ga(cs_selection_law *law);

#endif
