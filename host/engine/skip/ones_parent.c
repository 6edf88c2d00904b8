#include "engine/skip/ones_parent.h"

static bool tabulate_best(cs_ones_parent *parent) {
    uint64_t n = parent->base.cell->n;
    const int64_t *ranks = parent->base.cell->problem->ranks;
    int64_t *below = parent->best_below = malloc(2 * (n + 1) * sizeof *below);
    if (!below)
        return false;
    int64_t *above = parent->best_above = below + n + 1;
    below[0] = above[n] = INT64_MIN;
    for (uint64_t i = 1; i <= n; i++) {
        below[i] = CS_MAX(below[i - 1], ranks[i - 1]);
        above[n - i] = CS_MAX(above[n - i + 1], ranks[n - i + 1]);
    }
    return true;
}

commasim_status cs_ones_parent_open(cs_skip_parent *base, commasim_error *error) {
    cs_ones_parent *parent = (cs_ones_parent *)base;
    const cs_cell *cell = base->cell;
    for (uint64_t i = 0; i < CS_MIN(CS_COUNT(parent->unfair), cell->n); i++)
        parent->unfair[i] = (uint32_t)((UINT64_C(1) << 32) % (cell->n - i));
    if (cell->problem->ranks && !tabulate_best(parent))
        return CS_NO_MEMORY(error);
    return cs_law_cache_open(&parent->law_cache, cell, error);
}

void cs_ones_parent_close(cs_skip_parent *base) {
    cs_ones_parent *parent = (cs_ones_parent *)base;
    cs_law_cache_close(&parent->law_cache);
    free(parent->best_below);
}

static int64_t best_to_side(const cs_ones_parent *parent, bool is_above) {
    const cs_problem *problem = parent->base.cell->problem;
    if (problem->ranks)
        return (is_above ? parent->best_above : parent->best_below)[parent->ones];
    return is_above ? cs_best_rank_between(problem, parent->ones + 1, (int64_t)problem->n)
                    : cs_best_rank_between(problem, 0, parent->ones - 1);
}

/* Where just one value is hot, flips of the other lead away from the better side. */
cs_i128 cs_ones_parent_best_cold_order(const cs_skip_parent *base) {
    const cs_ones_parent *parent = (const cs_ones_parent *)base;
    return (cs_i128)best_to_side(parent, parent->hot_values == CS_HOT_ONES) - parent->rank;
}

void cs_find_hot_values(cs_ones_parent *parent) {
    const cs_problem *problem = parent->base.cell->problem;
    int64_t ones = parent->ones, n = (int64_t)problem->n, rank = parent->rank;
    int64_t below = best_to_side(parent, false), above = best_to_side(parent, true);
    parent->hot_values = (above > rank ? CS_HOT_ZEROS : 0) | (below > rank ? CS_HOT_ONES : 0);
    parent->base.idles = above != rank && below != rank;
    bool is_one_slope = cs_has_one_slope(problem);
    parent->valid_from = is_one_slope ? 0 : ones;
    parent->valid_to = is_one_slope ? n : ones;
}

void cs_ones_parent_start(cs_skip_parent *base, cs_key key) {
    cs_ones_parent *parent = (cs_ones_parent *)base;
    int64_t ones = cs_draw_start(&parent->law_cache, key);
    parent->rank = 0;
    parent->valid_to = -1;
    cs_ones_parent_advance(
        base, &(cs_child){.candidate.order = cs_rank_at(base->cell->problem, ones), .ones = ones});
}

void cs_ones_parent_serialize(cs_skip_parent *base, const cs_trial_state *current,
                              cs_archive *archive) {
    cs_ones_parent *parent = (cs_ones_parent *)base;
    CS_SERIALIZE(archive, parent->hot_values);
    CS_SERIALIZE(archive, parent->valid_from);
    CS_SERIALIZE(archive, parent->valid_to);
    CS_SERIALIZE(archive, parent->ones);
    CS_SERIALIZE(archive, parent->rank);
}
