/* A figure, as data alone: panels of curves. layout.h places it, and render.h draws it. */
#ifndef CS_FIGURE_H
#define CS_FIGURE_H

#include "base/text.h"

/* A point is x and y, then for CS_INTERVALS and CS_BAND its low and high ends, and for CS_BOXES the
 * 5th, 25th, 75th and 95th percentiles. CS_BOUNDS marks a value that may be higher, and CS_ENDS one
 * that may lie further right. */
typedef enum {
    CS_LINE,
    CS_DASHED,
    CS_STEPS,
    CS_MARKED,
    CS_INTERVALS,
    CS_BOXES,
    CS_BAND,
    CS_BOUNDS,
    CS_ENDS
} cs_style;

enum { CS_POINT_VALUES = 6, CS_CURVE_LIMIT = 40, CS_PANEL_LIMIT = 12, CS_DISTINCT_COLOURS = 7 };

#define CS_BLACK SIZE_MAX

typedef struct {
    double values[CS_POINT_VALUES];
} cs_plot_point;

typedef struct {
    cs_text name; /* in the legend, unless it is empty or an earlier curve has it */
    cs_style style;
    size_t panel, colour;
    cs_plot_point *points;
    size_t count, capacity;
} cs_curve;

typedef struct {
    double at;
    cs_spelling label;
} cs_tick;

typedef struct {
    bool is_log, has_zero_line;
    bool is_whole;               /* no tick lies between whole numbers */
    bool has_floor, has_ceiling; /* beyond which data is cut off */
    double floor, ceiling;
    double from, to;               /* it shows at least these, if they differ */
    cs_tick ticks[CS_CURVE_LIMIT]; /* chosen in the layout, unless there are some */
    size_t tick_count;
} cs_axis;

typedef struct {
    cs_text title, y_label; /* the label, if the panels are stacked */
    cs_axis x, y;
} cs_panel;

/* Zero it before use. A shortage of memory shows in the layout. */
typedef struct {
    cs_text title, x_label, y_label;
    cs_panel panels[CS_PANEL_LIMIT];
    size_t panel_count; /* 0 stands for 1 */
    bool is_stacked;    /* the panels show different things over one x axis */
    cs_curve **curves;
    size_t count, capacity, colours;
    cs_text bar_label; /* with a colour bar, which has a value for each colour */
    cs_spelling *bar_values;
    double box_width; /* along the x axis */
    bool failed;      /* memory ran short */
} cs_figure;

/* NULL if memory is short, which cs_curve_add accepts. */
cs_curve *cs_figure_add(cs_figure *figure, cs_style style, size_t panel, size_t colour,
                        const char *name);
void cs_curve_add(cs_curve *curve, cs_plot_point point);
size_t cs_style_values(cs_style style);
/* The first curve of the legend's next entry; NULL past the last. Start *turn at 0. */
const cs_curve *cs_next_in_legend(const cs_figure *figure, size_t *turn);
/* Gives the legend's entries these names, which have semicolons between them. */
CS_STATUS cs_figure_rename(cs_figure *figure, const char *names, commasim_error *error);
void cs_figure_free(cs_figure *figure);

#endif
