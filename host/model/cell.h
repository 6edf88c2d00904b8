/* A cell: everything that, with a trial's number, determines a row. */
#ifndef CS_CELL_H
#define CS_CELL_H

#include "base/number.h"
#include "base/table.h"
#include "model/problem.h"

typedef struct cs_ladder cs_ladder;
typedef struct cs_lambda cs_lambda;

/* Lambda after a generation. */
typedef cs_lambda cs_lambda_rule(cs_ladder *ladder, const cs_lambda *lambda, bool success);

typedef struct {
    const char *name;
    bool elitist;
    cs_lambda_rule *rule; /* NULL keeps lambda fixed */
} cs_algorithm;

/* NULL if there is none. */
const cs_algorithm *cs_algorithm_named(const char *name);

typedef enum { CS_ENGINE_BITS, CS_ENGINE_LEVEL } cs_engine_id;

#define CS_RANDOM_START UINT64_MAX

typedef struct {
    const cs_problem *problem;
    const cs_algorithm *algorithm;
    uint64_t n;
    cs_ratio s, F, c, lambda;
    uint64_t lambda_max; /* 0 for none */
    bool running_product;
    uint64_t start;
    double target;
    uint64_t max_generations; /* each budget is its type's maximum for none */
    cs_u128 max_evaluations;
    cs_engine_id engine;
    uint64_t seed;
} cs_cell;

/* The columns that describe a cell. Those before CS_FIELD_START lead a row; the rest close it. */
typedef enum {
    CS_FIELD_PROBLEM,
    CS_FIELD_N,
    CS_FIELD_ALGORITHM,
    CS_FIELD_S,
    CS_FIELD_F,
    CS_FIELD_LAMBDA,
    CS_FIELD_C,
    CS_FIELD_ENGINE,
    CS_FIELD_SEED,
    CS_FIELD_START,
    CS_FIELD_TARGET,
    CS_FIELD_LAMBDA_MAX,
    CS_FIELD_MAX_GENERATIONS,
    CS_FIELD_MAX_EVALUATIONS,
    CS_FIELD_ARITHMETIC, /* last, since a row cut short within a word is plain to see */
    CS_FIELD_COUNT
} cs_field;

extern const char *const cs_field_names[CS_FIELD_COUNT];

/* False for the engine, the seed and the budgets, which concern only a simulation. */
bool cs_is_model_field(cs_field field);

typedef struct {
    const char *fields[CS_FIELD_COUNT];
} cs_label;

/* A label, with the room that it points into. */
typedef struct {
    cs_label label;
    cs_spelling room[CS_FIELD_COUNT];
} cs_spelled_cell;

void cs_cell_spell(const cs_cell *cell, cs_spelled_cell *spelled);
/* Starts a row with the fields that concern the model, not a simulation of it. */
void cs_table_model(commasim_table *table, const cs_cell *cell);

/* The cell's share of its trials' keys. Budgets and targets do not enter. */
typedef struct {
    uint64_t low, high;
} cs_stream;

cs_stream cs_cell_stream(const cs_cell *cell);
cs_key cs_trial_key(cs_stream stream, uint64_t trial);

/* Whether selection takes an offspring that is worse (< 0), as good or better (> 0). */
static inline bool cs_accepts(const cs_cell *cell, int64_t order) {
    return !cell->algorithm->elitist | (order >= 0);
}

#endif
