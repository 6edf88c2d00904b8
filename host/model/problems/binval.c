/* BinVal and Dynamic BinVal. Each weight outweighs all lighter ones together, so the heaviest bit
 * in which two strings differ decides. The reported fitness is the number of ones. */
#include "model/problem.h"

static double evaluate(cs_point *point, const uint32_t *words) {
    uint64_t ones = 0;
    for (uint64_t i = 0; 32 * i < point->problem->n; i++)
        ones += (uint64_t)__builtin_popcount(words[i]);
    return (double)ones;
}

static double evaluate_flips(cs_point *parent, const cs_flips *flips) {
    int64_t ones = (int64_t)parent->ones;
    for (size_t i = 0; i < flips->count; i++)
        ones += cs_flip_sign(parent->words, flips->at[i]);
    return (double)ones;
}

typedef cs_u128 rank_fn(const cs_point *parent, uint32_t position);

CS_INLINE int compare_by(rank_fn *rank, const cs_point *parent, const cs_flips *a,
                         const cs_flips *b) {
    int order = 0;
    cs_u128 heaviest = 0;
    for (size_t i = 0, j = 0; i < a->count || j < b->count;) {
        uint64_t in_a = i < a->count ? a->at[i] : UINT64_MAX;
        uint64_t in_b = j < b->count ? b->at[j] : UINT64_MAX;
        i += in_a <= in_b;
        j += in_b <= in_a;
        if (in_a == in_b)
            continue;
        uint32_t position = (uint32_t)CS_MIN(in_a, in_b);
        cs_u128 weight = rank(parent, position);
        if (weight >= heaviest) {
            heaviest = weight;
            order = cs_flip_sign(parent->words, position) * (in_a < in_b ? 1 : -1);
        }
    }
    return order;
}

static cs_u128 fixed_rank(const cs_point *parent, uint32_t position) {
    return position;
}

/* Philox is a bijection of its counter, so no two ranks are equal. */
static cs_u128 fresh_rank(const cs_point *parent, uint32_t position) {
    philox4x32_ctr_t words = cs_philox(parent->key, CS_FOR_WEIGHTS, parent->generation, position);
    return (cs_u128)cs_half(words, 1) << 64 | cs_half(words, 0);
}

static int compare_fixed(const cs_point *parent, const cs_flips *a, const cs_flips *b) {
    return compare_by(fixed_rank, parent, a, b);
}

static int compare_fresh(const cs_point *parent, const cs_flips *a, const cs_flips *b) {
    return compare_by(fresh_rank, parent, a, b);
}

const cs_problem_kind cs_binval = {.name = "binval",
                                   .evaluate = evaluate,
                                   .evaluate_flips = evaluate_flips,
                                   .compare = compare_fixed};
const cs_problem_kind cs_dynamic_binval = {.name = "dynamic-binval",
                                           .evaluate = evaluate,
                                           .evaluate_flips = evaluate_flips,
                                           .compare = compare_fresh};
