/* Both engines take runs of ordinary generations in a tight loop, along one straight piece of a
 * landscape. The host decides beforehand how far such a run may go, and what follows each lambda.
 */
#ifndef CS_WALKER_H
#define CS_WALKER_H

#include <stdbool.h>
#include <stdint.h>

typedef struct cs_rung {
    uint64_t offspring; /* CS_DEAD_END until the host has filled in what follows */
    double lambda;
    const struct cs_rung *next[2]; /* after a failure, and after a success */
    const int16_t *rows;           /* the level engine's, by ones >> shift */
} cs_rung;

#define CS_DEAD_END (UINT64_C(1) << 62)

typedef struct {
    const cs_rung *rung;
    int64_t ones, slope;
    int64_t fall, deepest_fall;                   /* below the best so far, in halves */
    uint64_t generations, evaluations, fallbacks; /* of this run */
    double max_lambda;
    const int16_t *draws; /* the level engine's, for this run */
} cs_walker;

/* Counts a generation that changed the fitness by `gain`. Not its number, nor its offspring: each
 * loop has a cheaper way to know those. */
static inline __attribute__((always_inline)) void cs_walker_count(cs_walker *walker, int64_t gain,
                                                                  bool success) {
    const cs_rung *rung = walker->rung;
    int64_t fall = walker->fall - 2 * gain;
    walker->ones += gain * walker->slope;
    walker->fallbacks += gain < 0;
    walker->fall = fall > 0 ? fall : 0;
    walker->deepest_fall = fall > walker->deepest_fall ? fall : walker->deepest_fall;
    walker->max_lambda = walker->max_lambda > rung->lambda ? walker->max_lambda : rung->lambda;
    walker->rung = rung->next[success];
}

#endif
