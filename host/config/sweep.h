/* Turns options into checked cells, ordered by problem, n, algorithm, s, F, lambda and c. */
#ifndef CS_SWEEP_H
#define CS_SWEEP_H

#include "config/options.h"
#include "model/cell.h"

typedef struct {
    cs_cell *cells;
    size_t count, capacity;
    cs_problem *problems;
    size_t problem_count;
} cs_sweep;

/* The cells' seed is left at 0. Free the sweep even if this fails. */
CS_STATUS cs_sweep_make(cs_sweep *sweep, const commasim_options *options, commasim_error *error);
void cs_sweep_free(cs_sweep *sweep);

bool cs_is_strength(cs_ratio value);

#endif
