/* What the kinds of figure share. */
#ifndef CS_PLOT_H
#define CS_PLOT_H

#include "analysis/series.h"
#include "analysis/statistics.h"
#include "figures/figure.h"

typedef struct {
    const commasim_options *options;
    cs_pulse pulse;
    const char *path;
    cs_figure figure;
    cs_samples samples;
    cs_series series;
    cs_bootstrap bootstrap;
    int measure;
    bool y_is_logarithm; /* because the values pass a double's range */
} cs_plot;

typedef commasim_status cs_plot_fn(cs_plot *plot, commasim_error *error);

cs_plot_fn cs_plot_distribution, cs_plot_box, cs_plot_scaling, cs_plot_threshold,
    cs_plot_fixed_target, cs_plot_lambda, cs_plot_time_per_level, cs_plot_trace, cs_plot_curve;

/* Groups the cells into series, and titles the figure. */
CS_STATUS cs_plot_group(cs_plot *plot, const cs_label *labels, size_t count, cs_field axis,
                        commasim_error *error);
/* A curve in the series' colour. Its name is the series', then `remark`. */
cs_curve *cs_plot_add(cs_plot *plot, size_t series, cs_style style, const char *remark);

#endif
