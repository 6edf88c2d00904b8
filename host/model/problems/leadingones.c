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

static double evaluate_flips(cs_point *parent, const cs_flips *flips) {
    uint64_t zero = (uint64_t)parent->fitness;
    for (size_t i = 0; i < flips->count && flips->at[i] <= zero; i++) {
        if (flips->at[i] < zero)
            return flips->at[i];
        zero = next_zero(parent->words, zero + 1);
    }
    return (double)zero;
}

const cs_problem_kind cs_leadingones = {
    .name = "leadingones", .evaluate = evaluate, .evaluate_flips = evaluate_flips};
