#include "analysis/replay.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const cs_option option_of_field[CS_FIELD_COUNT] = {CS_OPT_PROBLEM,
                                                          CS_OPT_N,
                                                          CS_OPT_ALGORITHM,
                                                          CS_OPT_S,
                                                          CS_OPT_F,
                                                          CS_OPT_LAMBDA,
                                                          CS_OPT_C,
                                                          CS_OPT_ENGINE,
                                                          CS_OPT_SEED,
                                                          CS_OPT_START,
                                                          CS_OPT_TARGET,
                                                          CS_OPT_LAMBDA_MAX,
                                                          CS_OPT_MAX_GENERATIONS,
                                                          CS_OPT_MAX_EVALUATIONS,
                                                          CS_OPT_ARITHMETIC};

static commasim_status choose_problem(const char *stored, const commasim_options *asked,
                                      const char **problem, commasim_error *error) {
    const char *given = cs_option_text(asked, CS_OPT_REPLAY_PROBLEM);
    const cs_problem_kind *kind = cs_problem_kind_of(stored);
    bool replaces = given && kind && (kind->reads_file || kind == &cs_plugin) &&
                    cs_problem_kind_of(given) == kind;
    *problem = replaces ? given : stored;
    if (!kind)
        return CS_REFUSE(error, "trials of %s cannot be run again: it is not built in", stored);
    /* A results file must not get to choose code to load. */
    if (kind == &cs_plugin && !replaces)
        return CS_REFUSE(
            error, "these trials used a plug-in; to let them run again, add --problem %s", stored);
    return COMMASIM_OK;
}

commasim_status cs_options_of_label(const cs_label *label, const commasim_options *asked,
                                    bool for_run, commasim_options **options,
                                    commasim_error *error) {
    *options = commasim_options_new();
    if (!*options)
        return CS_NO_MEMORY(error);
    commasim_options_watch(*options, asked->progress, asked->notice, asked->watcher);
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++) {
        const char *value = label->fields[field];
        if (field == CS_FIELD_PROBLEM)
            CS_TRY(choose_problem(value, asked, &value, error));
        if (*value && (for_run || cs_is_model_field(field)))
            CS_TRY(commasim_options_set(*options, cs_option_info(option_of_field[field])->name,
                                        value, error));
    }
    return COMMASIM_OK;
}

commasim_status cs_replay_open(cs_replay *replay, const cs_label *label, size_t trials,
                               cs_pulse *pulse, commasim_error *error) {
    *replay = (cs_replay){.pulse = pulse, .backend = {cs_best_kernels(), NULL, false}};
    CS_TRY(cs_options_of_label(label, pulse->options, true, &replay->options, error));
    CS_TRY(cs_sweep_make(&replay->sweep, replay->options, error));
    cs_cell *cell = replay->sweep.cells;
    if (replay->sweep.count != 1)
        return CS_REFUSE(error, "a row names %zu cells, not one", replay->sweep.count);
    CS_TRY(cs_option_count(replay->options, CS_OPT_SEED, 0, UINT64_MAX, &cell->seed, error));
    CS_TRY(cs_engine_check(cell, replay->options, error));
    replay->engine = cs_engine_for(cell, &replay->backend);
    return replay->engine->open(
        &replay->opened, &(cs_engine_setup){cell, &replay->backend, trials, &replay->cancelled},
        error);
}

static void see(void *user, const cs_progress *progress) {
    cs_replay *replay = user;
    cs_observe(replay->observer, progress);
    bool may_be_slow = progress->generations % 1024 == 0 || progress->lambda->offspring > 1024;
    if (may_be_slow && cs_pulse_beat(replay->pulse, NULL) != COMMASIM_OK)
        replay->cancelled = true;
}

commasim_status cs_replay_trial(cs_replay *replay, const cs_observation *stored,
                                const cs_observer *observer, commasim_trial *row,
                                commasim_error *error) {
    cs_trials one = {stored->trial, 1, 1, &(cs_observer){see, replay}, row, 0};
    replay->observer = observer;
    CS_TRY(replay->engine->run(replay->opened, &one, error));
    /* A spreadsheet keeps only the first digits of a large count. */
    double evaluations = (double)cs_trial_evaluations(row),
           slack = evaluations < 1e11 ? 0 : 1e-5 * evaluations;
    if ((double)row->generations != stored->runtime[CS_GENERATIONS] ||
        fabs(evaluations - stored->runtime[CS_EVALUATIONS]) > slack)
        return CS_REFUSE(
            error,
            "trial %" PRIu64
            " of %s does not run again as it is stored: its row or its problem has changed",
            stored->trial, replay->sweep.cells->problem->name);
    return replay->cancelled ? CS_CANCELLED(error) : COMMASIM_OK;
}

void cs_replay_close(cs_replay *replay) {
    if (replay->engine)
        replay->engine->close(replay->opened);
    cs_sweep_free(&replay->sweep);
    commasim_options_free(replay->options);
}
