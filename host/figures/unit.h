/* What runtimes are divided by: the word or formula that --per gives. */
#ifndef CS_UNIT_H
#define CS_UNIT_H

#include "figures/plot.h"

/* Refuses a --per that has no positive value for some cell. */
CS_STATUS cs_check_unit(const cs_plot *plot, commasim_error *error);
/* That of --per, or else `preset`. */
const char *cs_plot_unit(const cs_plot *plot, const char *preset);
/* For a cell, as if it had this n; NaN if it has none. */
double cs_unit_at(const cs_plot *plot, const char *unit, size_t cell, double n);
double cs_plot_divisor(const cs_plot *plot, const char *unit, size_t cell);
void cs_plot_label_runtime(const cs_plot *plot, const char *unit, cs_text *label);

#endif
