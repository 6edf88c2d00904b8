/* The bits engine on an OpenCL device. Trials advance side by side, and one launch serves them all.
 * The host keeps a copy of each parent, remakes the winner's flips, and sends them as patches. */
#include "engine/bits/mutants.h"
#include "engine/engine.h"

enum { PARENT_WORD_BUDGET = 32 << 20, LAUNCH_WORK = 1 << 26, FULL_RUN = 16 };

typedef struct {
    cs_string string;
    cs_progress now;
    cs_lambda_node spare;
    cs_key key;
    size_t row;
    bool running;
    uint64_t seen; /* offspring of this generation that launches have covered */
    cs_winner best;
} lane;

typedef struct {
    cs_engine_setup setup;
    cs_ladder ladder;
    cs_mutants mutants;
    cs_flips flips;
    cs_trials *trials;
    size_t lane_count, started;
    uint32_t patch_count;
    lane lanes[CS_JOB_LIMIT];
    cs_job jobs[CS_JOB_LIMIT];
    cs_winner winners[CS_JOB_LIMIT];
    cs_patch patches[CS_PATCH_LIMIT];
} launcher;

static size_t offset_of(const launcher *self, const lane *one) {
    return (size_t)(one - self->lanes) * one->string.word_count;
}

static commasim_status upload(launcher *self, const lane *one, commasim_error *error) {
    return cs_device_put_parent(self->setup.backend->device, offset_of(self, one),
                                one->string.parent.words, one->string.word_count, error);
}

/* Readies the lane's next generation, or ends its trial. */
static void look_ahead(launcher *self, lane *one) {
    cs_trials *trials = self->trials;
    cs_observe(trials->observer, &one->now);
    int verdict = cs_verdict(self->setup.cell, &one->now, CS_BITS_OFFSPRING_LIMIT);
    one->running = verdict == CS_RUNNING;

    one->seen = 0;
    one->best.halves = INT64_MIN;
    if (!one->running)
        trials->rows[one->row] = cs_trial_row(one->now, trials->first + one->row * trials->stride,
                                              verdict, cs_string_hash(&one->string));
}

static commasim_status fill_lane(launcher *self, lane *one, commasim_error *error) {
    const cs_cell *cell = self->setup.cell;
    if (one->running)
        return COMMASIM_OK;
    while (!one->running && self->started < self->trials->count) {
        one->row = self->started++;
        one->key =
            cs_trial_key(cell->stream, self->trials->first + one->row * self->trials->stride);
        cs_string_start(&one->string, cell, self->mutants.kernels, one->key);
        one->now = cs_progress_start(&self->ladder, cs_fitness_at(cell->problem, one->string.ones));
        look_ahead(self, one);
    }
    return one->running ? upload(self, one, error) : COMMASIM_OK;
}

static commasim_status adopt(launcher *self, lane *one, commasim_error *error) {
    cs_mutants_start(&self->mutants, one->key, &one->string);
    if (!cs_mutants_list(&self->mutants, one->best.offspring, &self->flips))
        return CS_NO_MEMORY(error);
    for (size_t i = 0; i < self->flips.count; i++) {
        one->string.ones += cs_flip_sign(one->string.parent.words, self->flips.at[i]);
        cs_flip(one->string.parent.words, self->flips.at[i]);
    }
    if (one->string.ones != one->best.ones)
        return CS_FAIL(error, COMMASIM_DEVICE_FAILED,
                       "OpenCL: the device and the host disagree on an offspring");
    return COMMASIM_OK;
}

static commasim_status send_flips(launcher *self, const lane *one, commasim_error *error) {
    if (self->patch_count + self->flips.count > CS_PATCH_LIMIT)
        return upload(self, one, error);
    for (size_t i = 0; i < self->flips.count; i++)
        self->patches[self->patch_count++] = (cs_patch){
            offset_of(self, one) + self->flips.at[i] / 32, 1u << self->flips.at[i] % 32, 0};
    return COMMASIM_OK;
}

static commasim_status end_generation(launcher *self, lane *one, commasim_error *error) {
    const cs_cell *cell = self->setup.cell;
    int64_t order = one->best.halves - cs_halves_at(&cell->problem->landscape, one->string.ones);
    bool accepted = cs_accepts(cell, order);
    if (accepted)
        CS_TRY(adopt(self, one, error));
    cs_count_generation(&self->ladder, &one->now, order, accepted,
                        cs_fitness_at(cell->problem, one->string.ones), &one->spare);
    look_ahead(self, one);
    return accepted && one->running ? send_flips(self, one, error) : COMMASIM_OK;
}

/* Launches are kept short, for the sake of Ctrl-C and of drivers' watchdogs. */
static cs_job next_job(const launcher *self, const lane *one) {
    bool in_full = self->setup.backend->in_full;
    uint64_t segments = self->mutants.mutation.segments;
    uint64_t cost = segments + (in_full ? one->string.word_count : 0);
    uint64_t share = CS_MAX(LAUNCH_WORK / self->lane_count / cost, 1);
    uint64_t count = CS_MIN((uint64_t)one->now.lambda->offspring - one->seen, share);
    uint64_t least = in_full ? FULL_RUN : 4 * CS_BLOCK_SLOTS / segments + 1;
    uint64_t run = CS_MAX(least, count / (CS_RUN_LIMIT / self->lane_count) + 1);
    return (cs_job){(uint64_t)one->now.evaluations + one->seen,
                    offset_of(self, one),
                    one->string.ones,
                    (uint32_t)count,
                    (uint32_t)run,
                    one->key,
                    0};
}

static commasim_status advance(launcher *self, size_t lanes, bool *busy, commasim_error *error) {
    cs_launch launch = {
        self->patches, self->jobs, self->patch_count, 0, 1, self->setup.backend->in_full};
    lane *served[CS_JOB_LIMIT];
    for (lane *one = self->lanes; one < self->lanes + lanes; one++) {
        CS_TRY(fill_lane(self, one, error));
        if (!one->running)
            continue;
        cs_job job = self->jobs[launch.job_count] = next_job(self, one);
        served[launch.job_count++] = one;
        launch.runs = CS_MAX(launch.runs, (job.count + job.run - 1) / job.run);
    }
    *busy = launch.job_count > 0;
    if (*busy)
        CS_TRY(cs_device_launch(self->setup.backend->device, &launch, self->winners, error));
    self->patch_count = 0;
    for (uint32_t job = 0; job < launch.job_count; job++) {
        lane *one = served[job];
        if (self->winners[job].halves > one->best.halves)
            one->best = self->winners[job];
        one->seen += self->jobs[job].count;
        if (one->seen == one->now.lambda->offspring)
            CS_TRY(end_generation(self, one, error));
    }
    return COMMASIM_OK;
}

static commasim_status run(void *opened, cs_trials *trials, commasim_error *error) {
    launcher *self = opened;
    self->trials = trials;
    self->started = trials->done = 0;
    for (bool busy = true; busy;) {
        if (cs_is_cancelled(&self->setup))
            return CS_CANCELLED(error);
        CS_TRY(advance(self, trials->observer ? 1 : self->lane_count, &busy, error));
    }
    CS_TRY(cs_arithmetic_check(&self->ladder.arithmetic, error));
    trials->done = trials->count;
    return COMMASIM_OK;
}

static commasim_status open_launcher(void **opened, const cs_engine_setup *setup,
                                     commasim_error *error) {
    const cs_cell *cell = setup->cell;
    launcher *self = *opened = calloc(1, sizeof *self);
    if (!self)
        return CS_NO_MEMORY(error);
    size_t words = cs_string_words(cell->n), wanted = CS_MIN(setup->expected_trials, CS_JOB_LIMIT);
    self->setup = *setup;
    self->lane_count = CS_MAX(CS_MIN(PARENT_WORD_BUDGET / words, wanted), 1);
    CS_TRY(cs_ladder_open(&self->ladder, cell, error));
    CS_TRY(cs_mutants_open(&self->mutants, cell, setup->backend->kernels, error));
    for (size_t i = 0; i < self->lane_count; i++)
        CS_TRY(cs_string_open(&self->lanes[i].string, cell->n, error));
    return cs_device_prepare(setup->backend->device, &self->mutants.mutation,
                             &cell->problem->landscape, self->lane_count * words, error);
}

static void close_launcher(void *opened) {
    launcher *self = opened;
    if (!self)
        return;
    for (size_t i = 0; i < self->lane_count; i++)
        free(self->lanes[i].string.parent.words);
    cs_ladder_close(&self->ladder);
    cs_mutants_close(&self->mutants);
    free(self->flips.at);
    free(self);
}

const cs_engine cs_device_engine = {CS_JOB_LIMIT, open_launcher, run, close_launcher};
