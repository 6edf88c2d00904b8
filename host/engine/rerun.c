#include "engine/rerun.h"

commasim_status cs_rerun_open(cs_rerun *rerun, const cs_cell *cell, size_t expected_trials,
                              cs_progress_meter *meter, commasim_error *error) {
    *rerun = (cs_rerun){.cell = cell, .meter = meter, .backend = {cs_best_kernels(), NULL, false}};

    rerun->engine = cs_engine_for(cell, &rerun->backend, true);
    return rerun->engine->open(&rerun->opened,
                               &(cs_engine_setup){cell, &rerun->backend, expected_trials,
                                                  &rerun->cancelled, &rerun->worker},
                               error);
}

static void see(void *user, const cs_progress *progress) {
    cs_rerun *rerun = user;
    cs_observe(rerun->observer, progress);
    bool may_be_slow = progress->generations % 64 == 0 || progress->node->offspring > 64;
    if (may_be_slow && cs_report_progress(rerun->meter, NULL) != COMMASIM_OK)
        rerun->cancelled = true;
}

commasim_status cs_rerun_trial(cs_rerun *rerun, uint64_t trial, const cs_observer *observer,
                               commasim_trial *row, commasim_error *error) {
    cs_trials one = {.first = trial,
                     .stride = 1,
                     .count = 1,
                     .observer = &(cs_observer){see, rerun},
                     .rows = row};
    rerun->observer = observer;
    CS_TRY(cs_engine_run(rerun->engine, rerun->opened, rerun->cell, &one, error));
    return rerun->cancelled ? CS_CANCELLED(error) : COMMASIM_OK;
}

void cs_rerun_close(cs_rerun *rerun) {
    if (rerun->engine)
        rerun->engine->close(rerun->opened);
    rerun->engine = NULL;
}
