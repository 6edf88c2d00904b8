#ifndef CS_GNUPLOT_H
#define CS_GNUPLOT_H

#include "base/text.h"

/* Adds a string literal in which nothing is run or substituted. */
void cs_gnuplot_quote(cs_text *script, const char *text);
/* Runs gnuplot in `folder`, without a shell. Its absence is no failure. */
CS_STATUS cs_gnuplot_run(const char *folder, const char *script, bool *found,
                         commasim_error *error);

#endif
