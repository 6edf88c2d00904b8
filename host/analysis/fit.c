#include "analysis/statistics.h"

static bool is_uncensored(const cs_sample *sample) {
    return sample->solved == sample->count;
}

cs_fit cs_fit_series(const cs_samples *samples, const size_t *cells, size_t count, int measure) {
    cs_moments logs = {0};
    for (size_t i = 0; i < count; i++)
        if (is_uncensored(&samples->cells[cells[i]]))
            cs_moments_add(&logs, log(cs_label_number(&samples->labels[cells[i]], CS_FIELD_N)));
    cs_fit fit = {.sizes = (size_t)logs.count};
    if (!(logs.squares > 0))
        return (cs_fit){NAN, NAN, NAN, NAN, fit.sizes};
    /* Both coefficients are weighted sums of the means, so their errors follow from the means'. */
    for (size_t i = 0; i < count; i++) {
        const cs_sample *sample = &samples->cells[cells[i]];
        if (!is_uncensored(sample))
            continue;
        double n = cs_label_number(&samples->labels[cells[i]], CS_FIELD_N);
        cs_moments runtime = cs_sample_moments(sample, measure);
        double mean = runtime.mean / n,
               doubt = cs_moments_spread(&runtime) / sqrt(runtime.count) / n;
        double a_weight = (log(n) - logs.mean) / logs.squares,
               b_weight = 1 / logs.count - logs.mean * a_weight;
        fit.a += a_weight * mean;
        fit.b += b_weight * mean;
        fit.a_error = hypot(fit.a_error, a_weight * doubt);
        fit.b_error = hypot(fit.b_error, b_weight * doubt);
    }
    return fit;
}
