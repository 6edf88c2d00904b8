/* The host's side of a tally: lambda's ladder in the kernels' form, and the hand-over of a trial.
 */
#ifndef CS_RUNGS_H
#define CS_RUNGS_H

#include "model/progress.h"

typedef struct {
    cs_ladder *ladder;
    cs_rung *at; /* one for each of the ladder's nodes; the caller frees them */
    size_t count;

} cs_rungs;

CS_STATUS cs_rungs_open(cs_rungs *rungs, cs_ladder *ladder, commasim_error *error);
/* Fills in what follows this lambda. False if the ladder has no room for that. */
bool cs_rungs_connect(cs_rungs *rungs, cs_lambda_node *node);

static inline bool cs_rung_is_connected(const cs_rungs *rungs, const cs_lambda_node *node) {
    return node->number < rungs->count && rungs->at[node->number].offspring != CS_DEAD_END;
}

static inline cs_lambda_node *cs_rung_node(const cs_rungs *rungs, const cs_rung *rung) {
    return &rungs->ladder->nodes[rung - rungs->at];
}

/* The trial's lambda must be connected. */
CS_INLINE cs_tally cs_tally_start(const cs_rungs *rungs, const cs_progress *now, int64_t ones,
                                  int64_t slope) {
    return (cs_tally){.rung = &rungs->at[now->lambda->number],
                      .ones = ones,
                      .slope = slope,
                      .fall = now->best_fitness - now->fitness,
                      .deepest_fall = now->deepest_fall,
                      .max_lambda = now->max_lambda};
}

CS_INLINE void cs_tally_end(const cs_rungs *rungs, const cs_tally *tally, cs_progress *now,
                            int64_t *ones) {
    now->lambda = cs_rung_node(rungs, tally->rung);
    now->generations += tally->generations;
    now->evaluations += tally->evaluations;
    now->fallbacks += tally->fallbacks;
    now->fitness += (double)((tally->ones - *ones) * tally->slope);
    now->best_fitness = now->fitness + tally->fall;
    now->deepest_fall = tally->deepest_fall;
    now->max_lambda = tally->max_lambda;
    *ones = tally->ones;
}

#endif
