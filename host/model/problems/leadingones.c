/* LeadingOnes: how many ones come before the first zero. */
#include "model/problem.h"

/* Bit n is zero, so there always is one. */
static uint64_t next_zero(const uint32_t *words, uint64_t from) {
    uint64_t word = from / 32;
    uint32_t zeros = ~words[word] & UINT32_MAX << from % 32;
    while (zeros == 0)
        zeros = ~words[++word];
    return 32 * word + (uint64_t)__builtin_ctz(zeros);
}

static double evaluate(cs_point *point, const uint32_t *words) {
    return (double)next_zero(words, 0);
}

static bool has(const cs_flips *flips, uint64_t position) {
    bool found = false;
    for (size_t i = 0; i < flips->count; i++)
        found |= flips->at[i] == position;
    return found;
}

static double evaluate_flips(cs_point *parent, const cs_flips *flips) {
    uint64_t zero = (uint64_t)(int64_t)parent->fitness, first_lost = parent->problem->n;
    for (size_t i = 0; i < flips->count; i++)
        if (cs_bit(parent->words, flips->at[i]))
            first_lost = CS_MIN(first_lost, flips->at[i]);
    while (zero < first_lost && has(flips, zero))
        zero = next_zero(parent->words, zero + 1);
    return (double)(int64_t)CS_MIN(zero, first_lost);
}

/* Only the first zero is hot. */
static void update_hot_bits(cs_point *parent, const cs_flips *flips, double before) {
    cs_hot_set(&parent->hot, (uint32_t)before, false);
    cs_hot_set(&parent->hot, (uint32_t)parent->fitness,
               parent->fitness < (double)parent->problem->n);
}

static cs_i128 first_zero(const cs_point *parent) {
    return (int64_t)parent->fitness;
}

const cs_problem_kind cs_leadingones = {.name = "leadingones",
                                        .ioh = {"LeadingOnes", 2},
                                        .evaluate = evaluate,
                                        .evaluate_flips = evaluate_flips,
                                        .update_hot_bits = update_hot_bits,
                                        .count_losing_bits = cs_count_scoring_ones,
                                        .has_few_hot_bits = true,
                                        .device = {CS_LEADING_ONES, .sum = first_zero}};
