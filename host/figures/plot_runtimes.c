/* Figures of whole runtimes. Whatever censoring makes a lower bound is marked as one. */
#include "analysis/replay.h"
#include "figures/plot.h"

#include <string.h>

#define BOUND_LEGEND "lower bound (censored)"

enum { FIT_POINTS = 50 };

static const char *unit_of(const cs_plot *plot, const char *preset) {
    const char *given = cs_option_text(plot->options, CS_OPT_PER);
    return given ? given : preset;
}

static double divisor_at(const char *unit, double n) {
    return strcmp(unit, "n") == 0 ? n : strcmp(unit, "n-log-n") == 0 ? n * log2(n) : 1;
}

static double divisor(const cs_plot *plot, const char *unit, size_t cell) {
    const cs_label *label = &plot->samples.labels[cell];
    if (strcmp(unit, "budget") == 0)
        return cs_label_number(label, plot->measure == CS_GENERATIONS ? CS_FIELD_MAX_GENERATIONS
                                                                      : CS_FIELD_MAX_EVALUATIONS);
    return divisor_at(unit, cs_label_number(label, CS_FIELD_N));
}

static void label_runtime(const cs_plot *plot, const char *unit, cs_text *label) {
    cs_text_add(label, cs_measure_names[plot->measure]);
    if (strcmp(unit, "none") != 0)
        cs_text_format(label, " / %s", strcmp(unit, "n-log-n") == 0 ? "(n log₂ n)" : unit);
}

static commasim_status group(cs_plot *plot, cs_field axis, commasim_error *error) {
    return cs_plot_group(plot, plot->samples.labels, plot->samples.count, axis, error);
}

static commasim_status add_exact(cs_plot *plot, size_t cell, const char *within, double scale,
                                 commasim_error *error) {
    commasim_options *options;
    commasim_table *table = NULL;
    commasim_status status =
        cs_options_of_label(&plot->samples.labels[cell], plot->options, false, &options, error);
    if (!status)
        status = commasim_options_set(options, "within", within, error);
    if (!status)
        status = commasim_exact(options, &table, error);
    cs_curve *curve = cs_plot_add(plot, cell, CS_DASHED, "exact");
    if (curve && plot->series.count == 1)
        curve->colour = plot->figure.colours++;
    for (size_t row = 0; table && row < commasim_table_rows(table); row++)
        cs_curve_add(curve, (cs_plot_point){{cs_table_get_real(table, row, "within") / scale,
                                             cs_table_get_real(table, row, "probability")}});
    commasim_table_free(table);
    commasim_options_free(options);
    return status;
}

static commasim_status add_distribution(cs_plot *plot, size_t cell, const char *unit,
                                        bool with_exact, commasim_error *error) {
    cs_ranking ranking;
    CS_TRY(cs_rank(&ranking, &plot->samples.cells[cell], plot->measure, error));
    cs_curve *curve = cs_plot_add(plot, cell, CS_STEPS, with_exact ? "simulated" : "");
    cs_text within = {0};
    double scale = divisor(plot, unit, cell);
    for (cs_step step = {0}; cs_next_step(&ranking, &step);) {
        if (within.length == 0)
            cs_curve_add(curve, (cs_plot_point){{step.runtime / scale, 0}});
        cs_curve_add(curve, (cs_plot_point){{step.runtime / scale, step.solved_share}});
        cs_text_format(&within, "%s%s", within.length ? "," : "", cs_spell_real(step.runtime).text);
    }
    free(ranking.keys);
    plot->figure.failed |= within.failed;
    commasim_status status =
        with_exact ? add_exact(plot, cell, cs_text_string(&within), scale, error) : COMMASIM_OK;
    cs_text_free(&within);
    return status;
}

commasim_status cs_plot_distribution(cs_plot *plot, commasim_error *error) {
    const commasim_options *options = plot->options;
    const char *unit = unit_of(plot, "none");
    bool with_exact = cs_option_is(options, CS_OPT_WITH_EXACT, "true");
    if (with_exact && cs_option_given(options, CS_OPT_MEASURE) && plot->measure != CS_GENERATIONS)
        return CS_REFUSE(error, "--with-exact needs --measure generations");
    plot->measure = with_exact ? CS_GENERATIONS : plot->measure;
    CS_TRY(group(plot, CS_NO_FIELD, error));
    cs_moments means = {0};
    for (size_t cell = 0; cell < plot->samples.count; cell++) {
        CS_TRY(add_distribution(plot, cell, unit, with_exact, error));
        cs_moments_add(&means, cs_sample_moments(&plot->samples.cells[cell], plot->measure).mean /
                                   divisor(plot, unit, cell));
    }
    plot->figure.log_x = means.least > 0 && means.most > 10 * means.least;
    label_runtime(plot, unit, &plot->figure.x_label);
    cs_text_add(&plot->figure.y_label, "share of trials solved");
    cs_text_add(&plot->figure.settings, "set yrange [*:1]\n");
    return COMMASIM_OK;
}

/* Boxes stand in groups, one for each value on the axis, in order of first appearance. */
static size_t group_of(cs_plot *plot, cs_field axis, size_t cell, const char **groups,
                       size_t *count) {
    const char *value = plot->samples.labels[cell].fields[axis];
    size_t index = 0;
    while (index < *count && strcmp(groups[index], value) != 0)
        index++;
    if (index == *count && index < CS_CURVE_LIMIT) {
        groups[(*count)++] = value;
        cs_text_format(&plot->figure.settings, "set xtics add (\"%s\" %zu)\n", value, index);
    }
    return index;
}

static commasim_status add_box(cs_plot *plot, size_t cell, double x, cs_curve *boxes,
                               cs_curve *bounds, commasim_error *error) {
    static const double shares[] = {0.5, 0.05, 0.25, 0.75, 0.95};
    cs_ranking ranking;
    CS_TRY(cs_rank(&ranking, &plot->samples.cells[cell], plot->measure, error));
    cs_plot_point box = {{x}};
    for (size_t i = 0; i < CS_COUNT(shares); i++) {
        cs_quantile quantile = cs_quantile_of(&ranking, shares[i]);
        box.values[i + 1] = quantile.value / divisor(plot, unit_of(plot, "none"), cell);
        if (quantile.is_bound)
            cs_curve_add(bounds, (cs_plot_point){{x, box.values[i + 1]}});
    }
    cs_curve_add(boxes, box);
    free(ranking.keys);
    return COMMASIM_OK;
}

commasim_status cs_plot_box(cs_plot *plot, commasim_error *error) {
    const cs_samples *samples = &plot->samples;
    const cs_series *series = &plot->series;
    cs_fields varying = cs_varying_fields(samples->labels, samples->count);
    bool by_rate = !cs_has(varying, CS_FIELD_N) && cs_has(varying, CS_FIELD_S);
    cs_field axis = by_rate ? CS_FIELD_S : CS_FIELD_N;
    CS_TRY(group(plot, axis, error));
    const char *groups[CS_CURVE_LIMIT];
    size_t count = 0;
    double width = 0.8 / (double)series->count;
    cs_text_format(&plot->figure.settings, "set xtics ()\nset boxwidth %s absolute\n",
                   cs_spell_rounded(0.8 * width, 3).text);
    cs_curve *bounds = cs_figure_add(&plot->figure, CS_BOUNDS, 0, BOUND_LEGEND);
    for (size_t i = 0; i < series->count; i++) {
        cs_curve *boxes = cs_plot_add(plot, i, CS_BOXES, "");
        for (size_t at = series->first[i]; at < series->first[i + 1]; at++) {
            size_t index = group_of(plot, axis, series->cells[at], groups, &count);
            if (index == CS_CURVE_LIMIT)
                return CS_REFUSE(
                    error, "over %d groups of boxes are too many to read; choose some with --only",
                    CS_CURVE_LIMIT);
            CS_TRY(add_box(plot, series->cells[at], (double)index - 0.4 + ((double)i + 0.5) * width,
                           boxes, bounds, error));
        }
    }
    cs_text_format(&plot->figure.settings, "set xrange [-0.6:%zu - 0.4]\n", count);
    cs_text_format(&plot->figure.x_label, "%s (boxes: quartiles; whiskers: 5%% and 95%%)",
                   cs_parameters[axis].column);
    label_runtime(plot, unit_of(plot, "none"), &plot->figure.y_label);
    return COMMASIM_OK;
}

static commasim_status add_means(cs_plot *plot, cs_field axis, const char *unit,
                                 commasim_error *error) {
    const cs_series *series = &plot->series;
    CS_TRY(group(plot, axis, error));
    /* Against the budget, a capped mean shows for what it is. */
    cs_curve *bounds = strcmp(unit, "budget") == 0
                           ? NULL
                           : cs_figure_add(&plot->figure, CS_BOUNDS, 0, BOUND_LEGEND);
    for (size_t i = 0; i < series->count; i++) {
        cs_curve *curve = cs_plot_add(plot, i, CS_INTERVALS, "");
        for (size_t at = series->first[i]; at < series->first[i + 1]; at++) {
            size_t cell = series->cells[at];
            const cs_sample *sample = &plot->samples.cells[cell];
            cs_intervals intervals;
            CS_TRY(cs_bootstrap_intervals(&plot->bootstrap, sample, &intervals, error));
            double scale = divisor(plot, unit, cell), *interval = intervals.mean[plot->measure];
            cs_plot_point point = {{cs_label_number(&plot->samples.labels[cell], axis),
                                    cs_sample_moments(sample, plot->measure).mean / scale,
                                    interval[0] / scale, interval[1] / scale}};
            cs_curve_add(curve, point);
            cs_curve_add(sample->solved < sample->count ? bounds : NULL, point);
            CS_TRY(cs_pulse_beat(&plot->pulse, error));
        }
    }
    cs_text_format(&plot->figure.x_label, "%s (bars: %s%% bootstrap intervals)",
                   axis == CS_FIELD_S ? "success rate s" : "n",
                   cs_spell_rounded(100 * plot->bootstrap.confidence, 4).text);
    cs_text_add(&plot->figure.y_label, "mean ");
    label_runtime(plot, unit, &plot->figure.y_label);
    cs_text_add(&plot->figure.y_label, bounds ? "" : ", capped at 1");
    return COMMASIM_OK;
}

static void add_fit(cs_plot *plot, size_t index, const char *unit) {
    const size_t *cells = plot->series.cells + plot->series.first[index];
    size_t count = plot->series.first[index + 1] - plot->series.first[index];
    cs_fit fit = cs_fit_series(&plot->samples, cells, count, plot->measure);
    cs_moments logs = {0};
    for (size_t i = 0; i < count; i++)
        cs_moments_add(&logs, log(cs_label_number(&plot->samples.labels[cells[i]], CS_FIELD_N)));
    char name[3 * sizeof(cs_spelling)];
    snprintf(name, sizeof name, "%s n ln n %s %s n", cs_spell_rounded(fit.a, 4).text,
             fit.b < 0 ? "−" : "+", cs_spell_rounded(fabs(fit.b), 3).text);
    cs_curve *curve = cs_figure_add(&plot->figure, CS_DASHED, index, name);
    for (int i = 0; i <= FIT_POINTS; i++) {
        double n = exp(logs.least + (logs.most - logs.least) * i / FIT_POINTS);
        cs_curve_add(curve,
                     (cs_plot_point){{n, n * (fit.a * log(n) + fit.b) / divisor_at(unit, n)}});
    }
}

commasim_status cs_plot_scaling(cs_plot *plot, commasim_error *error) {
    const char *unit = unit_of(plot, "none");
    CS_TRY(add_means(plot, CS_FIELD_N, unit, error));
    for (size_t i = 0; i < plot->series.count && strcmp(unit, "budget") != 0; i++)
        add_fit(plot, i, unit);
    plot->figure.log_x = true;
    plot->figure.log_y = strcmp(unit, "none") == 0;
    return COMMASIM_OK;
}

commasim_status cs_plot_threshold(cs_plot *plot, commasim_error *error) {
    if (!cs_option_given(plot->options, CS_OPT_MEASURE))
        plot->measure = CS_GENERATIONS;
    const char *unit = unit_of(plot, isnan(divisor(plot, "budget", 0)) ? "n" : "budget");
    if (strcmp(unit, "budget") == 0)
        cs_text_add(&plot->figure.settings, "set yrange [*:1.05]\n");
    return add_means(plot, CS_FIELD_S, unit, error);
}
