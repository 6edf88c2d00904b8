/* For fitness that is a sum, kept exactly in 128 bits. */
#ifndef CS_SUMS_H
#define CS_SUMS_H

#include "base/base.h"

#include <math.h>

/* Only the optimum may round to the optimum, since that ends a trial. */
static inline double cs_rounded_sum(cs_i128 sum, cs_i128 optimum) {
    if ((cs_u128)(sum + ((cs_i128)1 << 53)) >> 54 == 0)
        return (double)(int64_t)sum;
    double rounded = (double)sum;
    return sum < optimum && rounded == (double)optimum ? nextafter(rounded, -INFINITY) : rounded;
}

#endif
