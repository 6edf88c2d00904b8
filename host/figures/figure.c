#include "figures/figure.h"

#include <math.h>
#include <string.h>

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

static bool is_first_of_name(const cs_figure *figure, size_t index) {
    const cs_curve *curve = figure->curves[index];
    for (size_t i = 0; i < index && curve->name.length > 0; i++)
        if (figure->curves[i]->count > 0 &&
            !strcmp(cs_text_string(&figure->curves[i]->name), cs_text_string(&curve->name)))
            return false;
    return curve->count > 0 && curve->name.length > 0;
}

/* Marks of censoring come last. */
const cs_curve *cs_next_in_legend(const cs_figure *figure, size_t *turn) {
    while (*turn < 2 * figure->count) {
        bool wants_mark = *turn >= figure->count;
        size_t index = (*turn)++ - (wants_mark ? figure->count : 0);
        if ((figure->curves[index]->style >= CS_BOUNDS) == wants_mark &&
            is_first_of_name(figure, index))
            return figure->curves[index];
    }
    return NULL;
}

commasim_status cs_figure_rename(cs_figure *figure, const char *names, commasim_error *error) {
    const char **renamed = calloc(figure->count + 1, sizeof *renamed);
    if (!renamed)
        return CS_NO_MEMORY(error);
    size_t turn = 0, entries = 0;
    for (const cs_curve *entry; names && (entry = cs_next_in_legend(figure, &turn)); entries++) {
        names += strspn(names, " ");
        for (size_t i = 0; *names && *names != ';' && i < figure->count; i++)
            if (strcmp(cs_text_string(&figure->curves[i]->name), cs_text_string(&entry->name)) == 0)
                renamed[i] = names;
        names = strchr(names, ';') ? strchr(names, ';') + 1 : NULL;
    }
    for (size_t i = 0; i < figure->count; i++)
        if (renamed[i]) {
            cs_text_clear(&figure->curves[i]->name);
            cs_text_add_bytes(&figure->curves[i]->name, renamed[i], strcspn(renamed[i], ";"));
        }
    free(renamed);
    return names && *names
               ? CS_REFUSE(error,
                           "--legend has more names than the legend has entries, which is %zu",
                           entries)
               : COMMASIM_OK;
}
