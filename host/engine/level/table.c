#include "engine/level/table.h"

#include <math.h>
#include <sys/mman.h>

#define TABLE_BYTES ((size_t)32 << 20)
#define DRAWS 65536.0
#define MARGIN 1e-5 /* of a draw: far above the rounding errors of a law */

enum { SPAN_LIMIT = 1 << 14, OUTCOMES = CS_ROW_BOUNDS / 2 };

/* Wide spans leave more draws undecided; narrow ones need more rows. Balance the two costs. */
static unsigned choose_shift(uint64_t n, uint64_t trials) {
    double spans =
        n < SPAN_LIMIT ? SPAN_LIMIT : fmin(2 * sqrt((double)n * (double)trials), SPAN_LIMIT);
    unsigned shift = 0;
    while ((double)(n >> shift) >= spans)
        shift++;
    return shift;
}

commasim_status cs_level_table_open(cs_level_table *table, cs_ladder *ladder, cs_drawer *drawer,
                                    uint64_t expected_trials, commasim_error *error) {
    const cs_cell *cell = ladder->cell;
    *table = (cs_level_table){.drawer = drawer, .columns = 1};
    table->walk.shift = choose_shift(cell->n, CS_MAX(expected_trials, 1));
    for (int64_t gain = CS_LOWEST_GAIN; gain < CS_LOWEST_GAIN + OUTCOMES; gain++)
        table->walk.changes[gain - CS_LOWEST_GAIN] =
            cs_change_of(cs_accepts(cell, gain) ? gain : 0, gain > 0);
    table->spans = (cell->n >> table->walk.shift) + 1;
    table->column_limit =
        CS_MIN(TABLE_BYTES / (table->spans * CS_ROW_BOUNDS * sizeof(int16_t)), CS_COLUMN_LIMIT);
    /* A walk may take as many steps as the budget has room for this number of offspring. */
    table->most_offspring = (uint64_t)CS_MIN(cell->max_evaluations / 256 + 1, (cs_u128)1 << 48);

    /* Zero pages that cost nothing until they are written. */
    void *pages =
        mmap(NULL, TABLE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    table->bounds = pages == MAP_FAILED ? NULL : pages; // NOLINT(performance-no-int-to-ptr)
    return table->bounds ? cs_rungs_open(&table->rungs, ladder, table->bounds, error)
                         : CS_NO_MEMORY(error);
}

void cs_level_table_close(cs_level_table *table) {
    if (table->bounds)
        munmap(table->bounds, TABLE_BYTES);
    free(table->rungs.at);
}

static const int16_t *column_for(cs_level_table *table, uint64_t offspring) {
    size_t column = 1;
    while (column < table->columns && table->column_offspring[column] != offspring)
        column++;
    if (column == table->column_limit)
        return table->bounds;
    table->column_offspring[column] = offspring;
    table->columns = CS_MAX(table->columns, column + 1);
    return table->bounds + column * table->spans * CS_ROW_BOUNDS;
}

const cs_rung *cs_level_table_rung(cs_level_table *table, cs_lambda_node *node) {
    cs_rungs *rungs = &table->rungs;
    if (!cs_rung_is_connected(rungs, node)) {
        if (node->offspring > table->most_offspring || !cs_rungs_connect(rungs, node))
            return NULL;
        rungs->at[node->number].rows = column_for(table, (uint64_t)node->offspring);
    }
    const cs_rung *rung = &rungs->at[node->number];
    return rung->rows == table->bounds ? NULL : rung;
}

/* For each gain, the uniform draws that give it. */
typedef struct {
    double from[OUTCOMES], to[OUTCOMES];
} intervals;

/* Keeps only the draws that give each gain at this level too. Within one piece of the landscape
 * the intervals move one way as the level rises, so a span's two ends speak for all of it. */
static void narrow(cs_level_table *table, intervals *sure, int64_t ones, double offspring) {
    const cs_cell *cell = table->drawer->cell;
    const cs_landscape *landscape = &cell->problem->landscape;
    const cs_piece *piece = cs_piece_at(landscape, ones);
    const cs_law *law = cs_drawer_law(table->drawer, ones, offspring);
    bool usable =
        law && (table->walk.shift == 0 ||
                cs_slope_over(landscape, ones - (int64_t)law->count, ones + (int64_t)law->count));
    int64_t halves = cs_halves_at(landscape, ones) + 2 * CS_LOWEST_GAIN;
    size_t index = usable ? cs_law_count_below(law, halves) : 0, known = SIZE_MAX;
    double at_most = 0;
    for (int64_t i = 0; i < OUTCOMES; i++, halves += 2) {
        while (usable && index < law->count && law->outcomes[index].halves < halves)
            index++;
        if (!usable || index == law->count || 0.5 * (double)halves >= cell->target ||
            law->outcomes[index].ones != ones + piece->slope * (CS_LOWEST_GAIN + i) ||
            cs_piece_at(landscape, law->outcomes[index].ones) != piece ||
            cs_law_tie(law, index).end > index + 1) {
            sure->to[i] = 0;
            continue;
        }
        double below = known == index ? at_most : exp(offspring * cs_law_log_share(law, index));
        known = index + 1;
        at_most = exp(offspring * cs_law_log_share(law, known));
        sure->from[i] = CS_MAX(sure->from[i], below);
        sure->to[i] = CS_MIN(sure->to[i], at_most);
    }
}

bool cs_level_table_fill(cs_level_table *table, const cs_rung *rung, int64_t ones) {
    const cs_cell *cell = table->drawer->cell;
    int64_t span = ones >> table->walk.shift, low = span << table->walk.shift;
    int64_t high = CS_MIN(((span + 1) << table->walk.shift) - 1, (int64_t)cell->n);
    int16_t *row = table->bounds + (rung->rows - table->bounds) + span * CS_ROW_BOUNDS;
    if (row[0] != 0 || row[CS_ROW_BOUNDS - 1] != 0)
        return false;
    bool is_straight = cs_slope_over(&cell->problem->landscape, low, high) != 0;
    intervals sure = {0};
    for (size_t i = 0; i < OUTCOMES; i++)
        sure.to[i] = is_straight;
    for (int64_t end = low; is_straight && end <= high; end += CS_MAX(high - low, 1))
        narrow(table, &sure, end, (double)rung->offspring);
    int32_t bound = 0;
    for (size_t i = 0; i < OUTCOMES; i++) {
        int32_t from = (int32_t)(sure.from[i] * DRAWS + MARGIN) + 1,
                to = (int32_t)(sure.to[i] * DRAWS - MARGIN);
        bound = from < to ? CS_MAX(bound, from) : bound;
        row[2 * i] = (int16_t)(bound + INT16_MIN);
        bound = from < to ? CS_MAX(bound, to) : bound;
        row[2 * i + 1] = (int16_t)(bound + INT16_MIN);
    }
    return row[0] != 0 || row[CS_ROW_BOUNDS - 1] != 0;
}
