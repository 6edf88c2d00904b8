#include "figures/figure.h"

#include <math.h>

cs_curve *cs_figure_add(cs_figure *figure, cs_style style, size_t panel, size_t colour,
                        const char *name) {
    bool has_room =
        cs_reserve(&figure->curves, &figure->capacity, figure->count + 1, sizeof(cs_curve *));
    cs_curve *curve = has_room ? calloc(1, sizeof *curve) : NULL;
    figure->failed |= !curve;
    if (!curve)
        return NULL;
    *curve = (cs_curve){.style = style, .panel = panel, .colour = colour};
    cs_text_add(&curve->name, name);
    figure->colours = CS_MAX(figure->colours, colour == CS_BLACK ? 0 : colour + 1);
    return figure->curves[figure->count++] = curve;
}

void cs_curve_add(cs_curve *curve, cs_plot_point point) {
    if (!curve || !isfinite(point.values[0]) || !isfinite(point.values[1]))
        return;
    if (CS_RESERVE(curve->points, curve->capacity, curve->count + 1))
        curve->points[curve->count++] = point;
    else
        curve->name.failed = true;
}

size_t cs_style_values(cs_style style) {
    return style == CS_BOXES ? 6 : style == CS_INTERVALS || style == CS_BAND ? 4 : 2;
}

void cs_figure_free(cs_figure *figure) {
    for (size_t i = 0; i < figure->count; i++) {
        cs_text_free(&figure->curves[i]->name);
        free(figure->curves[i]->points);
        free(figure->curves[i]);
    }
    for (size_t i = 0; i < CS_PANEL_LIMIT; i++) {
        cs_text_free(&figure->panels[i].title);
        cs_text_free(&figure->panels[i].y_label);
    }
    free(figure->curves);
    free(figure->bar_values);
    cs_text_free(&figure->title);
    cs_text_free(&figure->x_label);
    cs_text_free(&figure->y_label);
    cs_text_free(&figure->bar_label);
}
