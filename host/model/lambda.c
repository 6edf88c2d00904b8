/* The two arithmetics. Doubles decide whatever is clear, and wide integers decide the rest. */
#include "model/lambda.h"

#include <math.h>

#define DOUBT 1e-13 /* far above the relative error of `value` */

void cs_lambda_arithmetic(cs_ladder *ladder, const cs_cell *cell) {
    long double excess = (long double)(cell->F.top - cell->F.bottom) / cell->F.bottom;
    *ladder = (cs_ladder){.cell = cell,
                          .log_step = log1pl(excess) / cell->s.top,
                          .growth = pow(cs_ratio_real(cell->F), 1 / cs_ratio_real(cell->s)),
                          .power = {.base = cell->F, .degree = cell->s.top}};
}

cs_lambda cs_lambda_of(const cs_ladder *ladder, cs_ratio value) {
    return (cs_lambda){0, ladder->cell->running_product ? (cs_ratio){0, 0} : value,
                       cs_ratio_real(value)};
}

long double cs_lambda_real(const cs_ladder *ladder, const cs_lambda *lambda) {
    if (lambda->exponent == 0)
        return lambda->value;
    return expl(ladder->log_step * (long double)lambda->exponent) * lambda->anchor.top /
           lambda->anchor.bottom;
}

cs_lambda cs_lambda_at(const cs_ladder *ladder, cs_ratio anchor, cs_i128 exponent) {
    cs_lambda lambda = {exponent, anchor, cs_ratio_real(anchor)};
    lambda.value = (double)cs_lambda_real(ladder, &lambda);
    return lambda;
}

cs_lambda cs_lambda_shrunk(const cs_ladder *ladder, const cs_lambda *lambda) {
    if (ladder->cell->running_product)
        return (cs_lambda){.value = lambda->value / cs_ratio_real(ladder->cell->F)};
    return cs_lambda_at(ladder, lambda->anchor, lambda->exponent - ladder->cell->s.top);
}

cs_lambda cs_lambda_grown(const cs_ladder *ladder, const cs_lambda *lambda) {
    if (ladder->cell->running_product)
        return (cs_lambda){.value = lambda->value * ladder->growth};
    return cs_lambda_at(ladder, lambda->anchor, lambda->exponent + ladder->cell->s.bottom);
}

static cs_u128 whole_halves(cs_ladder *ladder, const cs_lambda *lambda) {
    if (lambda->exponent == 0)
        return (cs_u128)2 * lambda->anchor.top / lambda->anchor.bottom;
    return cs_power_halves(&ladder->power, lambda->anchor, lambda->exponent);
}

bool cs_lambda_reaches(cs_ladder *ladder, const cs_lambda *lambda, uint64_t bound) {
    if (ladder->cell->running_product ||
        fabs(lambda->value - (double)bound) > DOUBT * (double)bound)
        return lambda->value >= (double)bound;
    return whole_halves(ladder, lambda) / 2 >= bound;
}

cs_u128 cs_lambda_rounded(cs_ladder *ladder, const cs_lambda *lambda) {
    if (lambda->value >= 0x1p127)
        return CS_U128_MAX;
    double nearest = round(lambda->value);
    if (ladder->cell->running_product ||
        0.5 - fabs(lambda->value - nearest) > DOUBT * lambda->value)
        return (cs_u128)nearest;
    return (whole_halves(ladder, lambda) + 1) / 2;
}
