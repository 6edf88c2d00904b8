/* A figure, written as data, a gnuplot script and an image. */
#ifndef CS_FIGURE_H
#define CS_FIGURE_H

#include "base/text.h"
#include "config/options.h"

/* A point is x and y, then for CS_INTERVALS its low and high ends, and for CS_BOXES the 5th, 25th,
 * 75th and 95th percentiles. */
typedef enum {
    CS_LINE,
    CS_DASHED,
    CS_STEPS,
    CS_MARKED,
    CS_INTERVALS,
    CS_BOXES,
    CS_BOUNDS,
    CS_RIGHT_AXIS
} cs_style;

enum { CS_POINT_VALUES = 6, CS_CURVE_LIMIT = 40 };

typedef struct {
    double values[CS_POINT_VALUES];
} cs_plot_point;

typedef struct {
    cs_text name;
    cs_style style;
    size_t colour;
    cs_plot_point *points;
    size_t count, capacity;
} cs_curve;

/* Zero it before use. A shortage of memory shows when it is written. */
typedef struct {
    cs_text title, x_label, y_label, right_label;
    cs_text settings; /* more of the script; never a user's text */
    bool log_x, log_y, failed;
    cs_curve **curves;
    size_t count, capacity, colours;
} cs_figure;

/* NULL if memory is short, which cs_curve_add accepts. */
cs_curve *cs_figure_add(cs_figure *figure, cs_style style, size_t colour, const char *name);
void cs_curve_add(cs_curve *curve, cs_plot_point point);
void cs_figure_free(cs_figure *figure);

CS_STATUS cs_figure_check_path(const char *path, commasim_error *error);
/* Writes NAME.dat and NAME.gp beside the image. Without gnuplot, says so and writes only those. */
CS_STATUS cs_figure_write(cs_figure *figure, const char *path, const commasim_options *options,
                          commasim_error *error);

#endif
