/* Ridge. A string is ones followed by zeros exactly when its ones' positions have the least
 * possible sum, and flips update that sum without a look at their neighbours. */
#include "model/problem.h"

typedef struct {
    uint64_t ones, position_sum;
} tally;

static commasim_status prepare(cs_problem *problem, const cs_arguments *arguments,
                               commasim_error *error) {
    problem->optimum = 2 * (double)problem->n;
    problem->state_bytes = sizeof(tally);
    return COMMASIM_OK;
}

static double fitness(uint64_t n, uint64_t ones, bool on_ridge) {
    return (double)(on_ridge ? n + ones : n - ones);
}

static double evaluate(cs_point *point, const uint32_t *words) {
    uint64_t ones = 0, past_last_one = 0;
    for (uint64_t i = 0; 32 * i < point->problem->n; i++)
        if (words[i] != 0) {
            ones += (uint64_t)__builtin_popcount(words[i]);
            past_last_one = 32 * (i + 1) - (uint64_t)__builtin_clz(words[i]);
        }
    return fitness(point->problem->n, ones, past_last_one == ones);
}

static void start(cs_point *parent) {
    tally *sums = parent->state;
    sums->ones = parent->ones;
    for (uint64_t position = 0; position < parent->problem->n; position++)
        sums->position_sum += position * cs_bit(parent->words, (uint32_t)position);
}

static tally after(const cs_point *parent, const cs_flips *flips) {
    tally sums = *(const tally *)parent->state;
    for (size_t i = 0; i < flips->count; i++) {
        int64_t sign = cs_flip_sign(parent->words, flips->at[i]);
        sums.ones += (uint64_t)sign;
        sums.position_sum += (uint64_t)(sign * flips->at[i]);
    }
    return sums;
}

static double evaluate_flips(cs_point *parent, const cs_flips *flips) {
    tally sums = after(parent, flips);
    return fitness(parent->problem->n, sums.ones,
                   sums.position_sum == sums.ones * (sums.ones - 1) / 2);
}

static void adopt(cs_point *parent, const cs_flips *flips) {
    *(tally *)parent->state = after(parent, flips);
}

const cs_problem_kind cs_ridge = {.name = "ridge",
                                  .prepare = prepare,
                                  .evaluate = evaluate,
                                  .evaluate_flips = evaluate_flips,
                                  .start = start,
                                  .adopt = adopt};
