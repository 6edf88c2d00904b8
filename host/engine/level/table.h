/* Rows that settle most generations from 16 random bits, for the walk kernel.
 *
 * A row covers one number of offspring and a span of levels. It names an outcome only for draws
 * that give that outcome at every level of the span, whatever their remaining bits. So the table
 * changes how fast a trial runs, and never how it ends. Rows are filled in when first met. */
#ifndef CS_LEVEL_TABLE_H
#define CS_LEVEL_TABLE_H

#include "engine/level/draw.h"
#include "engine/rungs.h"

enum { CS_COLUMN_LIMIT = 1024 };

typedef struct {
    cs_walk walk;
    cs_rungs rungs;
    cs_drawer *drawer;
    int16_t *bounds; /* column 0 stays empty */
    size_t spans, columns, column_limit;
    uint64_t column_offspring[CS_COLUMN_LIMIT];
    uint64_t most_offspring; /* no row is for more */
} cs_level_table;

/* Close the table even if this fails. */
CS_STATUS cs_level_table_open(cs_level_table *table, cs_ladder *ladder, cs_drawer *drawer,
                              uint64_t expected_trials, commasim_error *error);
void cs_level_table_close(cs_level_table *table);

/* NULL if the table has no rows for this lambda. */
const cs_rung *cs_level_table_rung(cs_level_table *table, cs_lambda_node *node);
/* Whether it had to fill in this row. */
bool cs_level_table_fill(cs_level_table *table, const cs_rung *rung, int64_t ones);

#endif
