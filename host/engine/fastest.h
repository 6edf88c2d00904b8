/* Which engine `fastest` and `auto` take. The rules look at the cell alone, so that rows depend on
 * neither the machine nor the number of trials. */
#ifndef CS_FASTEST_H
#define CS_FASTEST_H

#include "model/cell.h"

/* Gives a cell of either an engine. */
void cs_choose_engine(cs_cell *cell);

/* Whether it is worth a notice that the cell does not run on `fastest`. */
bool cs_has_far_faster_engine(const cs_cell *cell);
/* Whether `skip` must read through large generations that `fastest` would draw in one step. */
bool cs_skips_little(const cs_cell *cell);

#endif
