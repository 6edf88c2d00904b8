/* Everything that `run` was asked to do, checked: the study, and the means to run it with. */
#ifndef CS_PLAN_H
#define CS_PLAN_H

#include "backend/backend.h"
#include "store/study.h"

typedef struct {
    cs_study study;
    cs_backend backend;
    uint64_t threads;
    double snapshot_seconds; /* between saves of a long trial; infinite if there are to be none */
} cs_plan;

/* The cells have the seed that was given, if any. Free the plan even if this fails. */
CS_STATUS cs_plan_make(cs_plan *plan, const commasim_options *options, commasim_error *error);
void cs_plan_free(cs_plan *plan);

/* Simulates a plan that stores nothing and has no cluster. It stays the caller's. */
CS_STATUS cs_run_planned(const cs_plan *plan, commasim_batch_fn *sink, void *user,
                         commasim_error *error);

#endif
