#include "model/lambda.h"

/* Algorithm 1's update, with the optional reset at lambda_max. */
cs_lambda cs_success_rule(cs_ladder *ladder, const cs_lambda *lambda, bool success) {
    const cs_lambda one = cs_lambda_of(ladder, (cs_ratio){1, 1});
    uint64_t most = ladder->cell->lambda_max;
    if (success) {
        cs_lambda shrunk = cs_lambda_shrunk(ladder, lambda);
        return cs_lambda_reaches(ladder, &shrunk, 1) ? shrunk : one;
    }
    if (most && cs_lambda_reaches(ladder, lambda, most))
        return one;
    cs_lambda grown = cs_lambda_grown(ladder, lambda);
    if (most && cs_lambda_reaches(ladder, &grown, most))
        return cs_lambda_of(ladder, (cs_ratio){most, 1});
    return grown;
}
