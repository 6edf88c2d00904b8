/* A cell: everything that, with a trial's number, determines a row. */
#ifndef CS_CELL_H
#define CS_CELL_H

#include "model/lambda.h"
#include "model/problem.h"

typedef struct cs_cell cs_cell;

/* Lambda after a generation. */
typedef cs_lambda cs_lambda_rule(const cs_cell *cell, cs_arithmetic *arithmetic,
                                 const cs_lambda *lambda, bool success);

cs_lambda_rule cs_success_rule;

typedef struct {
    const char *name;
    bool elitist;
    cs_lambda_rule *rule; /* NULL keeps lambda fixed */
} cs_algorithm;

/* NULL if there is none. */
const cs_algorithm *cs_algorithm_named(const char *name);

enum { CS_ENGINE_BITS, CS_ENGINE_LEVEL };

#define CS_RANDOM_START UINT64_MAX

/* The cell's share of its trials' keys. */
typedef struct {
    uint64_t low, high;
} cs_stream;

struct cs_cell {
    const cs_problem *problem;
    const cs_algorithm *algorithm;
    uint64_t n;
    cs_ratio s, F, c, lambda;
    uint64_t lambda_max; /* 0 for none */
    int running_product;
    uint64_t start;
    double target;
    uint64_t max_generations; /* each budget is its type's maximum for none */
    cs_u128 max_evaluations;
    int engine;
    uint64_t seed;
    const char *formulas; /* that gave its values; they only group cells into series */
    cs_stream stream;
};

cs_key cs_trial_key(cs_stream stream, uint64_t trial);

static inline cs_arithmetic cs_cell_arithmetic(const cs_cell *cell) {
    return cs_arithmetic_of(cell->s, cell->F, cell->running_product);
}

/* Whether selection takes an offspring that is worse (< 0), as good or better (> 0). */
static inline bool cs_accepts(const cs_cell *cell, int64_t order) {
    return !cell->algorithm->elitist | (order >= 0);
}

#endif
