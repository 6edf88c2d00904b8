/* A figure, placed on its page, so that every renderer draws the same. Lengths are in points, from
 * the lower left corner. */
#ifndef CS_LAYOUT_H
#define CS_LAYOUT_H

#include "figures/figure.h"

typedef struct {
    double left, bottom, right, top;
} cs_frame;

/* Text, at the middle of its left end or at its centre; or a swatch of colour. */
typedef struct {
    enum { CS_LEFT_TEXT, CS_CENTRED_TEXT, CS_UPRIGHT_TEXT, CS_SWATCH } kind;
    cs_frame frame; /* of text, only the first two */
    cs_text text;
    unsigned rgb;
} cs_ornament;

typedef struct {
    cs_figure *figure;
    double width, height, type_size;
    cs_frame frames[CS_PANEL_LIMIT];
    cs_ornament *ornaments;
    size_t count, capacity;
    cs_figure legend; /* its samples, as curves in the page's units */
} cs_layout;

/* Sorts the curves' points, and settles the axes. Free the layout even if this fails. */
CS_STATUS cs_layout_make(cs_layout *layout, cs_figure *figure, double width, commasim_error *error);
void cs_layout_free(cs_layout *layout);

unsigned cs_layout_rgb(const cs_layout *layout, size_t colour);
/* These tell ten curves apart without their colours. */
enum { CS_MARKS = 10, CS_DASHES = 5, CS_DASH_PARTS = 5 };
size_t cs_layout_mark(const cs_curve *curve);
size_t cs_layout_dash(const cs_layout *layout, const cs_curve *curve);
double cs_layout_line_width(const cs_layout *layout, const cs_curve *curve);
/* Strokes and gaps in turn, in points, up to a 0. The first dash is a solid line. */
const double *cs_dash_lengths(size_t dash);

#endif
