/* Groups cells into series, whose members differ only along one axis, and names them. */
#ifndef CS_SERIES_H
#define CS_SERIES_H

#include "base/text.h"
#include "model/cell.h"

typedef struct {
    const cs_label *labels;
    size_t count;
    size_t *cells, *first; /* series i is cells[first[i]] up to cells[first[i + 1]] */
    bool varies[CS_FIELD_COUNT], ignored[CS_FIELD_COUNT];
} cs_series;

/* With CS_FIELD_COUNT for the axis, each cell is a series. Free the series even if this fails. */
CS_STATUS cs_series_group(cs_series *series, const cs_label *labels, size_t count, cs_field axis,
                          commasim_error *error);
void cs_series_free(cs_series *series);

bool cs_field_varies(const cs_label *labels, size_t count, cs_field field);
/* What sets one series apart, and what they all share. */
void cs_series_name(const cs_series *series, size_t index, cs_text *out);
void cs_series_title(const cs_series *series, cs_text *out);

/* "onemax, n = 100, ...", of the chosen fields that are not blank or at a quiet default. */
void cs_describe(const cs_label *label, const bool *chosen, bool with_defaults, cs_text *out);

#endif
