/* Only the four basic operations are used, so that the tables are the same on every machine. */
#include "model/mutation.h"

#include <math.h>

#define SEGMENT_MEAN 4.5 /* darts in a slot, before allowing for misses */

enum { SERIES_TERMS = 64, POISSON_TERMS = 128 };

/* -ln(1 - p) for p up to 1/2: at this many darts a bit, one lands with probability p. */
static double darts_per_bit(double p) {
    double sum = 0;
    for (int k = SERIES_TERMS; k >= 1; k--)
        sum = p * (1.0 / k + sum);
    return sum;
}

static void tabulate_poisson(cs_mutation *mutation, double mean) {
    double weights[POISSON_TERMS] = {1}, from[POISSON_TERMS + 1] = {0};
    for (int k = 1; k < POISSON_TERMS; k++)
        weights[k] = weights[k - 1] * mean / k;
    for (int k = POISSON_TERMS - 1; k >= 0; k--)
        from[k] = from[k + 1] + weights[k];
    for (int k = 0; k < CS_DART_LIMIT; k++) {
        cs_u128 tail = (cs_u128)(from[k + 1] / from[0] * 0x1p80);
        mutation->coarse[k] = (uint16_t)(tail >> 64);
        mutation->fine[k] = (uint64_t)tail;
    }
    while (mutation->coarse[mutation->coarse_count++] != 0)
        continue;
}

cs_mutation cs_mutation_of(uint64_t n, cs_ratio c) {
    double rate = darts_per_bit(cs_ratio_real(c) / (double)n);
    uint64_t segments = (uint64_t)ceil(rate * (double)n / SEGMENT_MEAN);
    uint64_t bits = (n + segments - 1) / segments, words = UINT64_C(1) << 32;
    cs_mutation mutation = {.n = (uint32_t)n,
                            .segments = (uint32_t)((n + bits - 1) / bits),
                            .segment_bits = (uint32_t)bits,
                            .unfair = (uint32_t)(words % bits)};
    double landing = (double)(words - mutation.unfair) / (double)words;
    tabulate_poisson(&mutation, rate * (double)bits / landing);
    return mutation;
}
