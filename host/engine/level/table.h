/* Rows that settle most generations from 16 random bits, and lambda's ladder, for the kernels.
 *
 * A row covers one number of offspring and a span of levels. It names an outcome only for draws
 * that give that outcome at every level of the span, whatever their remaining bits. So the table
 * changes how fast a trial runs, and never how it ends. Rows are filled in when first met. */
#ifndef CS_LEVEL_TABLE_H
#define CS_LEVEL_TABLE_H

#include "engine/level/draw.h"
#include "model/ladder.h"

enum { CS_LEAST_TABLE_BYTES = 1 << 20, CS_TABLE_BYTES = 64 << 20 };

typedef struct {
    cs_walk walk;
    cs_ladder *ladder;
    cs_drawer *drawer;
    int16_t *bounds;      /* column 0 stays empty */
    cs_level_rung *rungs; /* one for each of the ladder's nodes */
    size_t columns, column_limit;
    uint64_t changes; /* how often a rung or a row was filled in */
    uint32_t column_offspring[1 << CS_COLUMN_BITS];
    uint32_t most_offspring; /* no row is for more */
} cs_level_table;

/* Close the table even if this fails. */
CS_STATUS cs_level_table_open(cs_level_table *table, cs_ladder *ladder, cs_drawer *drawer,
                              uint64_t expected_trials, size_t bytes, commasim_error *error);
void cs_level_table_close(cs_level_table *table);

/* Makes the rung and the row for this lambda and level. NULL if the table has none for them. */
const int16_t *cs_level_table_row(cs_level_table *table, cs_lambda_node *node, int64_t ones);
/* Whether the row settles a generation with this draw. */
bool cs_row_decides(const int16_t *row, int16_t draw);

#endif
