/* Distorted OneMax. A string's hash is the exclusive or of a random value for each of its ones, so
 * flips update it. The trial's generator, at that hash, says whether the string is distorted. */
#include "base/digits.h"
#include "model/problem.h"

#include <math.h>

typedef struct {
    cs_ratio share;
    double height;
} distortion;

/* A trial's state is its parent's hash, and then that of each bit if those fit a cache. */
static uint64_t remembered_bits(const cs_problem *problem) {
    return problem->n <= 1 << 16 ? problem->n : 0;
}

static commasim_status prepare(cs_problem *problem, const cs_arguments *arguments,
                               commasim_error *error) {
    cs_ratio share = arguments->numbers[0];
    if (arguments->count != 2 || share.top > share.bottom)
        return CS_REFUSE(error, "--problem %s: expected distorted:P:D, with P from 0 to 1",
                         problem->name);
    double top = (double)problem->n + cs_ratio_real(arguments->numbers[1]);
    if (top >= CS_WHOLE_LIMIT || (arguments->numbers[1].bottom > 1 && top == floor(top)))
        return CS_REFUSE(error,
                         "--problem %s: a double would round n + D, since it holds 16 digits and "
                         "whole numbers up to 2^53",
                         problem->name);
    distortion *own = problem->data = malloc(sizeof *own);
    if (!own)
        return CS_NO_MEMORY(error);
    *own = (distortion){share, cs_ratio_real(arguments->numbers[1])};
    cs_problem_hash_numbers(problem, arguments);
    problem->excess = own->height;
    problem->state_bytes = (1 + remembered_bits(problem)) * sizeof(cs_u128);
    return COMMASIM_OK;
}

static __attribute__((noinline)) cs_u128 draw_hash_of_bit(const cs_point *point,
                                                          uint32_t position) {
    philox4x32_ctr_t words = cs_philox(point->key, CS_FOR_WEIGHTS, 0, position);
    return (cs_u128)cs_half(words, 1) << 64 | cs_half(words, 0);
}

CS_INLINE cs_u128 hash_of_bit(const cs_point *point, uint32_t position) {
    return remembered_bits(point->problem) ? ((const cs_u128 *)point->state)[1 + position]
                                           : draw_hash_of_bit(point, position);
}

static cs_u128 hash_of(const cs_point *point, const uint32_t *words) {
    cs_u128 hash = 0;
    for (uint32_t position = 0; position < point->problem->n; position++)
        if (cs_bit(words, position))
            hash ^= hash_of_bit(point, position);
    return hash;
}

/* Also brings the number of ones up to date. */
CS_INLINE cs_u128 hash_after(const cs_point *parent, const cs_flips *flips, int64_t *ones) {
    cs_u128 hash = *(const cs_u128 *)parent->state;
    for (size_t i = 0; i < flips->count; i++) {
        hash ^= hash_of_bit(parent, flips->at[i]);
        *ones += cs_flip_sign(parent->words, flips->at[i]);
    }
    return hash;
}

CS_INLINE double fitness(const cs_point *point, double ones, cs_u128 hash) {
    const distortion *own = point->problem->data;
    uint64_t draw =
        cs_half(cs_philox(point->key, CS_FOR_INSTANCE, (uint64_t)hash, (uint32_t)(hash >> 64)), 0);
    return (cs_u128)draw * own->share.bottom >> 64 < own->share.top ? ones + own->height : ones;
}

static double evaluate(cs_point *point, const uint32_t *words) {
    return fitness(point, cs_count_ones(point, words), hash_of(point, words));
}

static double evaluate_flips(cs_point *parent, const cs_flips *flips) {
    int64_t ones = (int64_t)parent->ones;
    cs_u128 hash = hash_after(parent, flips, &ones);
    return flips->count ? fitness(parent, (double)ones, hash) : parent->fitness;
}

static void start(cs_point *parent) {
    for (uint32_t position = 0; position < remembered_bits(parent->problem); position++)
        ((cs_u128 *)parent->state)[1 + position] = draw_hash_of_bit(parent, position);
    *(cs_u128 *)parent->state = hash_of(parent, parent->words);
}

static void adopt(cs_point *parent, const cs_flips *flips) {
    *(cs_u128 *)parent->state = hash_after(parent, flips, &(int64_t){0});
}

const cs_problem_kind cs_distorted = {.name = "distorted",
                                      .takes_numbers = 2,
                                      .prepare = prepare,
                                      .evaluate = evaluate,
                                      .evaluate_flips = evaluate_flips,
                                      .start = start,
                                      .adopt = adopt,
                                      .is_bounded_by_ones = true};
