/* Statistics of one cell. A censored trial's runtime is a lower bound, and is treated as one. */
#ifndef CS_STATISTICS_H
#define CS_STATISTICS_H

#include "analysis/moments.h"
#include "analysis/samples.h"

cs_moments cs_sample_moments(const cs_sample *sample, int measure);

/* A cell's runtimes in rising order, with solved trials first among equals. */
typedef struct {
    uint64_t *keys; /* the caller frees these */
    size_t count, first_censored;
} cs_ranking;

CS_STATUS cs_rank(cs_ranking *ranking, const cs_sample *sample, int measure, commasim_error *error);

typedef struct {
    double value;
    bool is_bound; /* censoring hides the quantile, which is at least `value` */
} cs_quantile;

/* Interpolates between neighbours, as R and NumPy do by default. */
cs_quantile cs_quantile_of(const cs_ranking *ranking, double share);

/* The share of trials known to have finished within `runtime`, and the most that can have. */
typedef struct {
    double runtime, solved_share, possible_share;
    size_t passed, solved;
} cs_step;

/* Moves to the next step of the empirical distribution, from a zeroed one at first. A long
 * distribution is thinned, most in its middle. False at the end. */
bool cs_next_step(const cs_ranking *ranking, cs_step *step);

typedef struct {
    double confidence;
    uint64_t seed;
} cs_bootstrap;

typedef struct {
    double mean[CS_MEASURES][2], ert[CS_MEASURES][2]; /* low and high */
} cs_intervals;

CS_STATUS cs_bootstrap_read(cs_bootstrap *bootstrap, const commasim_options *options,
                            commasim_error *error);
/* Percentile intervals. They do not depend on the order of the rows. */
CS_STATUS cs_bootstrap_intervals(const cs_bootstrap *bootstrap, const cs_sample *sample,
                                 cs_intervals *intervals, commasim_error *error);

/* runtime = a n ln n + b n, by least squares on runtime / n. */
typedef struct {
    double a, b, a_error, b_error;
    size_t sizes;
} cs_fit;

/* Over the cells of one series that have no censored trial. NaN with fewer than two sizes. */
cs_fit cs_fit_series(const cs_samples *samples, const size_t *cells, size_t count, int measure);

#endif
