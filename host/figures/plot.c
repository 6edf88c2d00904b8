#include "figures/plot.h"

#include "base/files.h"

#include <string.h>

/* In the order of the option's words. */
static const struct {
    cs_plot_fn *draw;
    bool from_trials;
} kinds[] = {
    {cs_plot_distribution, true},    {cs_plot_box, true},           {cs_plot_scaling, true},
    {cs_plot_threshold, true},       {cs_plot_fixed_target, false}, {cs_plot_lambda, false},
    {cs_plot_time_per_level, false}, {cs_plot_trace, true},         {cs_plot_curve, false}};

commasim_status cs_plot_group(cs_plot *plot, const cs_label *labels, size_t count, cs_field axis,
                              commasim_error *error) {
    CS_TRY(cs_series_group(&plot->series, labels, count, axis, error));
    if (plot->series.count > CS_CURVE_LIMIT)
        return CS_REFUSE(error, "%zu curves are too many to read; choose up to %d with --only",
                         plot->series.count, CS_CURVE_LIMIT);
    cs_series_title(&plot->series, &plot->figure.title);
    return COMMASIM_OK;
}

cs_curve *cs_plot_add(cs_plot *plot, size_t series, cs_style style, const char *remark) {
    cs_text name = {0};
    cs_series_name(&plot->series, series, &name);
    cs_text_format(&name, "%s%s", name.length && *remark ? ", " : "", remark);
    cs_curve *curve = cs_figure_add(&plot->figure, style, series, cs_text_string(&name));
    plot->figure.failed |= name.failed;
    cs_text_free(&name);
    return curve;
}

static commasim_status check_if_given(const commasim_options *options, cs_option option,
                                      commasim_error *error) {
    int choice;
    return cs_option_given(options, option) ? cs_option_choice(options, option, &choice, error)
                                            : COMMASIM_OK;
}

static commasim_status draw(cs_plot *plot, commasim_error *error) {
    const commasim_options *options = plot->options;
    const char *axes = cs_option_text(options, CS_OPT_LOG),
               *out = cs_option_text(options, CS_OPT_FIGURE_OUT);
    int kind;
    CS_TRY(cs_options_check(options, "plot", error));
    CS_TRY(cs_option_choice(options, CS_OPT_KIND, &kind, error));
    CS_TRY(cs_option_choice(options, CS_OPT_MEASURE, &plot->measure, error));
    CS_TRY(check_if_given(options, CS_OPT_LOG, error));
    CS_TRY(check_if_given(options, CS_OPT_PER, error));
    CS_TRY(check_if_given(options, CS_OPT_WITH_EXACT, error));
    CS_TRY(cs_bootstrap_read(&plot->bootstrap, options, error));
    cs_path image =
        out ? cs_path_of("%s", out) : cs_path_of("%s.png", cs_option_text(options, CS_OPT_KIND));
    CS_TRY(cs_figure_check_path(image.text, error));
    if (kinds[kind].from_trials)
        CS_TRY(cs_samples_load(&plot->samples, options, plot->path, error));
    CS_TRY(kinds[kind].draw(plot, error));
    if (axes) {
        plot->figure.log_x = strchr(axes, 'x') != NULL;
        plot->figure.log_y = strchr(axes, 'y') != NULL && !plot->y_is_logarithm;
    }
    if (cs_option_given(options, CS_OPT_TITLE)) {
        cs_text_clear(&plot->figure.title);
        cs_text_add(&plot->figure.title, cs_option_text(options, CS_OPT_TITLE));
    }
    return cs_figure_write(&plot->figure, image.text, options, error);
}

commasim_status commasim_plot(const commasim_options *options, const char *path,
                              commasim_error *error) {
    cs_plot plot = {.options = options, .pulse = {.watch = &options->watch}, .path = path};
    commasim_status status = draw(&plot, error);
    cs_figure_free(&plot.figure);
    cs_series_free(&plot.series);
    cs_samples_free(&plot.samples);
    return status;
}
