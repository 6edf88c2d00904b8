/* An axis's range and ticks. */
#ifndef CS_AXIS_H
#define CS_AXIS_H

#include "figures/figure.h"

/* Widens the axis to show this value, if it can. Start with `from` above `to`. */
void cs_axis_cover(cs_axis *axis, double value);
/* Leaves a margin at both ends, and chooses about so many ticks. */
void cs_axis_settle(cs_axis *axis, double ticks);
/* Ticks are labelled all as 2×10⁵, or none is. */
bool cs_axis_needs_powers(const cs_axis *axis);
void cs_axis_label(cs_axis *axis, bool with_powers);

#endif
