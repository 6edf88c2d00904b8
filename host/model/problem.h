/* Fitness functions. Each kind has a file in problems/ and a row in problem.c. */
#ifndef CS_PROBLEM_H
#define CS_PROBLEM_H

#include "base/base.h"
#include "kernels.h"

typedef struct cs_problem_kind cs_problem_kind;

typedef struct {
    const cs_problem_kind *kind;
    char *name;         /* as rows show it */
    uint64_t parameter; /* K, D or a hash of a file's content: enters the random stream */
    uint64_t n;
    double lowest, optimum; /* bounds on the fitness; the optimum is infinite when unknown */
    cs_landscape landscape; /* has pieces if the fitness depends on the number of ones alone */
    void *data;
    size_t state_bytes; /* zeroed room that each running trial gets */
    bool one_at_a_time;
    bool may_lack_optimum; /* no string need reach `optimum` */
} cs_problem;

/* Distinct positions, ascending. */
typedef struct {
    uint32_t *at;
    size_t count, capacity;
} cs_flips;

/* A trial's parent, as a problem sees it. */
typedef struct {
    const cs_problem *problem;
    const uint32_t *words; /* zero from bit n on */
    uint64_t ones;
    double fitness;
    cs_key key;
    uint64_t generation;
    void *state;
    commasim_error *error; /* for an evaluation that fails, and returns NaN */
} cs_point;

struct cs_problem_kind {
    const char *name;
    const char *stream_name; /* if it differs from the name */
    bool reads_file, takes_argument;
    /* Fills in the problem. Its n is 0 if none was given; `argument` is NULL without a colon. */
    commasim_status (*prepare)(cs_problem *problem, const char *argument, commasim_error *error);
    void (*release)(void *data); /* free, if NULL */

    /* A problem without a landscape has the next two. */
    double (*evaluate)(cs_point *point, const uint32_t *words);
    double (*evaluate_flips)(cs_point *parent, const cs_flips *flips);
    /* Optional: set up the state, and update it just before the parent's bits flip. */
    void (*start)(cs_point *parent);
    void (*adopt)(cs_point *parent, const cs_flips *flips);
    /* Optional: the sign of f(a) - f(b), where a double cannot tell. */
    int (*compare)(const cs_point *parent, const cs_flips *a, const cs_flips *b);
};

extern const cs_problem_kind cs_onemax, cs_zeromax, cs_twomax, cs_jump, cs_cliff, cs_ridge,
    cs_leadingones, cs_linear, cs_binval, cs_dynamic_binval, cs_maxsat, cs_plugin;

/* The kind that "NAME" or "NAME:ARGUMENT" names; NULL if there is none. */
const cs_problem_kind *cs_problem_kind_of(const char *spelling);
/* Free the problem even if these fail. */
CS_STATUS cs_problem_make(cs_problem *problem, const char *spelling, uint64_t n,
                          commasim_error *error);
CS_STATUS cs_problem_of_function(cs_problem *problem, const commasim_fitness *fitness, uint64_t n,
                                 commasim_error *error);
void cs_problem_free(cs_problem *problem);

/* For problems/: takes n from a file, unless it contradicts the one given. */
CS_STATUS cs_problem_take_size(cs_problem *problem, uint64_t n, commasim_error *error);

static inline bool cs_has_landscape(const cs_problem *problem) {
    return problem->landscape.count > 0;
}

static inline double cs_fitness_at(const cs_problem *problem, int64_t ones) {
    return 0.5 * (double)cs_halves_at(&problem->landscape, ones);
}

/* What flipping this bit adds to the number of ones. */
static inline int cs_flip_sign(const uint32_t *words, uint32_t position) {
    return 1 - 2 * (int)cs_bit(words, position);
}

#endif
