/* The level engine: a trial is its number of ones, and a generation is one draw. The kernel takes
 * the generations that the table settles, and `take_generation` takes the rest. */
#include "engine/engine.h"
#include "engine/level/burst_records.h"

#include <string.h>

enum { BLOCK_DRAWS = 2 * CS_WORD_BATCH };

typedef struct {
    cs_course course;
    int64_t ones;
    size_t row;
    bool is_under_way;
    uint64_t blocks[2]; /* of the draws: an even one, and an odd one */
    cs_observer own;    /* of the recorder */
    cs_recorder recorder;
    cs_lambda_node spare;
    int16_t draws[2 * BLOCK_DRAWS + CS_BURST]; /* a ring, whose start is repeated at its end */
} lane;

typedef struct {
    cs_lanes kernel;
    cs_engine_setup setup;
    cs_ladder ladder;
    cs_drawer drawer;
    cs_level_table table;
    cs_burst_records *sums; /* NULL until there are records to keep */
    cs_trials *trials;
    size_t started;
    lane room[CS_LANES], *lanes[CS_LANES];
} level;

/* With `count` more after it. */
static const int16_t *next_draw(level *self, lane *one, uint64_t count) {
    uint64_t generation = one->course.now.generations;
    for (uint64_t block = generation / BLOCK_DRAWS; block <= (generation + count) / BLOCK_DRAWS;
         block++) {
        if (one->blocks[block % 2] == block)
            continue;
        one->blocks[block % 2] = block;
        self->setup.backend->kernels->random_words(one->course.key, CS_FOR_LEVELS, block,
                                                   one->draws + block % 2 * BLOCK_DRAWS,
                                                   CS_WORD_BATCH);
        if (block % 2 == 0)
            memcpy(one->draws + 2 * BLOCK_DRAWS, one->draws, CS_BURST * sizeof *one->draws);
    }
    return &one->draws[generation % (2 * BLOCK_DRAWS)];
}

/* False if memory is short. */
static bool take_generation(level *self, lane *one) {
    const cs_cell *cell = self->setup.cell;
    cs_progress *now = &one->course.now;
    const cs_outcome *best = cs_draw_generation(&self->drawer, now, one->ones,
                                                *next_draw(self, one, 0), one->course.key);
    if (!best)
        return false;
    int64_t order = best->halves - cs_rank_at(cell->problem, one->ones);
    bool accepted = cs_accepts(cell, order);
    one->ones = accepted ? best->ones : one->ones;
    cs_count_generation(&self->ladder, now, order, accepted,
                        cs_fitness_at(cell->problem, one->ones), &one->spare);
    cs_observe(one->course.observer, now);
    return true;
}

static void start_trial(level *self, lane *one) {
    one->row = self->started++;
    one->course = cs_course_of(self->setup.cell, self->trials, one->row);
    one->ones = cs_draw_start(&self->drawer, one->course.key);
    one->course.now =
        cs_progress_start(&self->ladder, cs_fitness_at(self->setup.cell->problem, one->ones));
    one->is_under_way = false;
    one->blocks[0] = one->blocks[1] = UINT64_MAX;
    if (self->trials->records) {
        one->recorder.records = self->trials->records;
        one->recorder.level = CS_MIN(one->recorder.level, self->trials->records->count - 1);
        one->own = (cs_observer){cs_recorder_see, &one->recorder};
        one->course.observer = &one->own;
    }
    cs_observe(one->course.observer, &one->course.now);
}

/* Hands the lane to the kernel, for no more steps than are sure to fit the budgets. */
static bool load_lane(level *self, size_t i) {
    const cs_cell *cell = self->setup.cell;
    lane *one = self->lanes[i];
    const cs_progress *now = &one->course.now;
    const int16_t *draws = next_draw(self, one, CS_BURST - 1);
    uint64_t steps = CS_MIN(one->course.observer && !self->trials->records ? 1 : CS_BURST,
                            cell->max_generations - now->generations);
    cs_u128 evaluations_left = cell->max_evaluations - now->evaluations;
    if (evaluations_left < steps * self->table.most_offspring)
        steps = (uint64_t)evaluations_left / self->table.most_offspring;
    /* After a whole burst, the next row most likely decides too. If not, the kernel finds out. */
    const int16_t *row =
        one->is_under_way ? NULL : cs_level_table_row(&self->table, now->lambda, one->ones);
    if (steps == 0 || !(one->is_under_way || (row && cs_row_decides(row, *draws))))
        return one->is_under_way = false;
    cs_lanes *kernel = &self->kernel;
    kernel->steps[i] = (int32_t)steps;
    kernel->span[i] = (int32_t)(one->ones >> self->table.walk.span_shift);
    kernel->place[i] =
        (int32_t)(one->ones - ((int64_t)kernel->span[i] << self->table.walk.span_shift));
    kernel->falls[i] = -(cs_piece_at(&cell->problem->landscape, one->ones)->slope < 0);
    kernel->rung[i] = (int32_t)now->lambda->number;
    memcpy(kernel->draws[i], draws, sizeof kernel->draws[i]);
    return true;
}

static double largest_lambda(const level *self, size_t i, double largest) {
    const cs_lanes *kernel = &self->kernel;
    if (kernel->most_offspring[i] + 1 <= largest)
        return largest;
    if (kernel->rung_of_most[i] >= 0)
        return CS_MAX(largest, self->ladder.nodes[kernel->rung_of_most[i]].shown);
    for (int32_t step = 0; step < kernel->steps[i]; step++)
        largest = CS_MAX(largest, self->ladder.nodes[cs_logged_rung(kernel->log[step][i])].shown);
    return largest;
}

static void unload_lane(level *self, size_t i) {
    const cs_lanes *kernel = &self->kernel;
    lane *one = self->lanes[i];
    cs_progress *now = &one->course.now;
    double fall =
        CS_MAX(kernel->deepest_fall[i], now->best_fitness - now->fitness - kernel->trough[i]);
    one->ones = ((int64_t)kernel->span[i] << self->table.walk.span_shift) + kernel->place[i];
    now->lambda = &self->ladder.nodes[kernel->rung[i]];
    now->generations += (uint64_t)kernel->steps[i];
    now->evaluations += (uint32_t)kernel->evaluations[i];
    now->fallbacks += (uint64_t)kernel->fallbacks[i];
    now->deepest_fall = CS_MAX(now->deepest_fall, fall);
    now->best_fitness = CS_MAX(now->best_fitness, now->fitness + kernel->peak[i]);
    now->fitness += kernel->gain[i];
    one->is_under_way = kernel->steps[i] == CS_BURST;
    now->max_lambda = largest_lambda(self, i, now->max_lambda);
    if (self->trials->records) {
        cs_burst_records_add(self->sums, &one->recorder, &self->ladder, kernel, i);
        cs_recorder_note(&one->recorder, now);
    } else {
        cs_observe(one->course.observer, now);
    }
}

/* Runs the lane, and the trials that follow it there, until the kernel can take over. Clears
 * *is_loaded when no trial is left. */
static commasim_status serve(level *self, size_t i, bool *is_loaded, commasim_error *error) {
    lane *one = self->lanes[i];
    cs_trials *trials = self->trials;
    while (!cs_is_cancelled(&self->setup)) {
        int verdict = cs_verdict(self->setup.cell, &one->course.now, CS_WIDE_OFFSPRING_LIMIT);
        if (verdict != CS_RUNNING) {
            trials->rows[one->row] =
                cs_trial_row(one->course.now, one->course.trial, verdict, (uint64_t)one->ones);
            *is_loaded = self->started < trials->count;
            if (!*is_loaded)
                return COMMASIM_OK;
            start_trial(self, one);
        } else if ((*is_loaded = load_lane(self, i))) {
            return COMMASIM_OK;
        } else if (!take_generation(self, one)) {
            return CS_NO_MEMORY(error);
        }
    }
    return CS_CANCELLED(error);
}

static commasim_status run(void *opened, cs_trials *trials, commasim_error *error) {
    level *self = opened;
    if (trials->records && !self->sums && !(self->sums = calloc(1, sizeof *self->sums)))
        return CS_NO_MEMORY(error);
    self->trials = trials;
    self->started = trials->done = 0;
    size_t active = CS_MIN(trials->observer && !trials->records ? 1 : CS_LANES, trials->count);
    for (size_t i = 0; i < active; i++)
        start_trial(self, self->lanes[i] = &self->room[i]);
    while (active > 0) {
        for (size_t i = 0; i < active;) {
            bool is_loaded = false;
            CS_TRY(serve(self, i, &is_loaded, error));
            if (is_loaded)
                i++;
            else
                self->lanes[i] = self->lanes[--active];
        }
        self->setup.backend->kernels->walk(&self->table.walk, &self->kernel, active);
        for (size_t i = 0; i < active; i++)
            unload_lane(self, i);
        cs_show(&self->setup, &self->lanes[0]->course);
    }
    if (trials->records)
        cs_burst_records_flush(self->sums, trials->records);
    CS_TRY(cs_arithmetic_check(&self->ladder.arithmetic, error));
    trials->done = trials->count;
    return COMMASIM_OK;
}

static commasim_status open_level(void **opened, const cs_engine_setup *setup,
                                  commasim_error *error) {
    level *self = *opened = aligned_alloc(_Alignof(level), sizeof *self);
    if (!self)
        return CS_NO_MEMORY(error);
    memset(self, 0, sizeof *self);
    self->setup = *setup;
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
    free(self->sums);
    free(self);
}

const cs_engine cs_level_engine = {CS_LANES, open_level, run, close_level};
