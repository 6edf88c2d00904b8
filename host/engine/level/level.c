/* The level engine: a trial is its number of ones, and a generation is one draw. The walk kernel
 * takes the generations that the table settles, and `take_generation` takes the rest. */
#include "engine/engine.h"
#include "engine/level/table.h"

#define OFFSPRING_LIMIT ((cs_u128)1 << 127)

enum { BLOCK_DRAWS = 2 * CS_WORD_BATCH };

typedef struct {
    cs_progress now;
    cs_lambda_node spare;
    cs_key key;
    int64_t ones;
    size_t row;
    uint64_t block;
    uint64_t steps; /* that its tally may take */
    int16_t draws[BLOCK_DRAWS];
} lane;

typedef struct {
    cs_engine_setup setup;
    cs_stream stream;
    cs_ladder ladder;
    cs_drawer drawer;
    cs_level_table table;
    cs_trials *trials;
    size_t started;
    lane room[CS_LANES], *lanes[CS_LANES];
    cs_tally tallies[CS_LANES];
} level;

static const int16_t *next_draw(level *self, lane *one) {
    uint64_t block = one->now.generations / BLOCK_DRAWS;
    if (one->block != block)
        self->setup.backend->kernels->random_words(one->key, CS_FOR_LEVELS, block, one->draws,
                                                   CS_WORD_BATCH);
    one->block = block;
    return &one->draws[one->now.generations % BLOCK_DRAWS];
}

/* False if memory is short. */
static bool take_generation(level *self, lane *one) {
    const cs_cell *cell = self->setup.cell;
    double offspring = (double)one->now.lambda->offspring;
    const cs_law *law = cs_drawer_law(&self->drawer, one->ones, offspring);
    if (!law)
        return false;
    const cs_outcome *best =
        cs_draw_best(law, offspring, *next_draw(self, one), one->key, one->now.generations);
    int64_t order = best->halves - cs_halves_at(&cell->problem->landscape, one->ones);
    bool accepted = cs_accepts(cell, order);
    one->ones = accepted ? best->ones : one->ones;
    cs_count_generation(&self->ladder, &one->now, order, accepted,
                        cs_fitness_at(cell->problem, one->ones), &one->spare);
    cs_observe(self->trials->observer, &one->now);
    return true;
}

static void start_trial(level *self, lane *one) {
    one->row = self->started++;
    one->key = cs_trial_key(self->stream, self->trials->first + one->row * self->trials->stride);
    one->ones = cs_draw_start(&self->drawer, one->key);
    one->now =
        cs_progress_start(&self->ladder, cs_fitness_at(self->setup.cell->problem, one->ones));
    one->block = UINT64_MAX;
    cs_observe(self->trials->observer, &one->now);
}

/* Hands the lane to the kernel, for no more steps than are sure to fit the budgets. */
static bool start_walk(level *self, lane *one, cs_tally *tally) {
    const cs_cell *cell = self->setup.cell;
    const cs_progress *now = &one->now;
    const cs_rung *rung = cs_level_table_rung(&self->table, now->lambda);
    uint64_t steps = self->trials->observer ? 1 : BLOCK_DRAWS - now->generations % BLOCK_DRAWS;
    cs_u128 evaluations_left = cell->max_evaluations - now->evaluations;
    steps = CS_MIN(steps, cell->max_generations - now->generations);
    if (evaluations_left < (cs_u128)steps * self->table.most_offspring)
        steps = (uint64_t)evaluations_left / self->table.most_offspring;
    if (!rung || steps == 0)
        return false;
    int64_t slope = cs_piece_at(&cell->problem->landscape, one->ones)->slope;
    *tally = cs_tally_start(&self->table.rungs, now, one->ones, slope);
    tally->draws = next_draw(self, one);
    one->steps = steps;
    return true;
}

/* Runs the lane, and the trials that follow it there, until the kernel can take over. Clears
 * *walking when no trial is left. */
static commasim_status serve(level *self, size_t index, bool undecided, bool *walking,
                             commasim_error *error) {
    lane *one = self->lanes[index];
    cs_trials *trials = self->trials;
    while (!cs_is_cancelled(&self->setup)) {
        int verdict = cs_verdict(self->setup.cell, &one->now, OFFSPRING_LIMIT);
        if (verdict != CS_RUNNING) {
            trials->rows[one->row] = cs_trial_row(
                one->now, trials->first + one->row * trials->stride, verdict, (uint64_t)one->ones);
            *walking = self->started < trials->count;
            if (!*walking)
                return COMMASIM_OK;
            start_trial(self, one);
        } else if (!undecided && start_walk(self, one, &self->tallies[index])) {
            *walking = true;
            return COMMASIM_OK;
        } else if (!take_generation(self, one)) {
            return CS_NO_MEMORY(error);
        }
        undecided = false;
    }
    return CS_CANCELLED(error);
}

/* Walks until some lane needs the host, and returns that one. */
static size_t walk(level *self, size_t active, bool *undecided) {
    for (;;) {
        size_t nearest = 0, steps = SIZE_MAX;
        for (size_t i = 0; i < active; i++) {
            size_t left = self->lanes[i]->steps - self->tallies[i].generations;
            nearest = left < steps ? i : nearest;
            steps = CS_MIN(steps, left);
        }
        size_t stuck = steps ? self->setup.backend->kernels->walk(&self->table.walk, self->tallies,
                                                                  active, steps)
                             : active;
        *undecided = stuck < active;
        if (!*undecided)
            return nearest;
        const cs_tally *tally = &self->tallies[stuck];
        const cs_rung *rung =
            cs_level_table_rung(&self->table, cs_rung_node(&self->table.rungs, tally->rung));
        if (!rung || !cs_level_table_fill(&self->table, rung, tally->ones))
            return stuck;
    }
}

static commasim_status run(void *opened, cs_trials *trials, commasim_error *error) {
    level *self = opened;
    self->trials = trials;
    self->started = trials->done = 0;
    size_t active = 0, most = trials->observer ? 1 : CS_LANES;
    bool walking, undecided;
    while (active < most && self->started < trials->count) {
        self->lanes[active] = &self->room[active];
        start_trial(self, self->lanes[active]);
        CS_TRY(serve(self, active, false, &walking, error));
        active += walking;
    }
    while (active > 0) {
        size_t index = walk(self, active, &undecided);
        lane *one = self->lanes[index];
        cs_tally_end(&self->table.rungs, &self->tallies[index], &one->now, &one->ones);
        if (self->tallies[index].generations > 0)
            cs_observe(trials->observer, &one->now);
        CS_TRY(serve(self, index, undecided, &walking, error));
        if (!walking) {
            self->lanes[index] = self->lanes[--active];
            self->tallies[index] = self->tallies[active];
        }
    }
    CS_TRY(cs_arithmetic_check(&self->ladder.arithmetic, error));
    trials->done = trials->count;
    return COMMASIM_OK;
}

static commasim_status open_level(void **opened, const cs_engine_setup *setup,
                                  commasim_error *error) {
    level *self = *opened = calloc(1, sizeof *self);
    if (!self)
        return CS_NO_MEMORY(error);
    self->setup = *setup;
    self->stream = setup->cell->stream;
    CS_TRY(cs_ladder_open(&self->ladder, setup->cell, error));
    CS_TRY(cs_drawer_open(&self->drawer, setup->cell, error));
    return cs_level_table_open(&self->table, &self->ladder, &self->drawer, setup->expected_trials,
                               error);
}

static void close_level(void *opened) {
    level *self = opened;
    if (!self)
        return;
    cs_level_table_close(&self->table);
    cs_drawer_close(&self->drawer);
    cs_ladder_close(&self->ladder);
    free(self);
}

const cs_engine cs_level_engine = {CS_LANES, open_level, run, close_level};
