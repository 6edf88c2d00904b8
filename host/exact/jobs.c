#include "exact/jobs.h"

#include "base/threads.h"

#include <stdatomic.h>
#include <string.h>

typedef struct {
    const cs_sweep *sweep;
    cs_job_fn *work;
    const void *user;
    double share;
    int threads_each;
    commasim_table **parts; /* NULL for one that has yet to be made alone */
    char **warnings;        /* of those parts; NULL for none */
    _Atomic size_t next, done, running;
    atomic_bool cancelled;
} pool;

static int is_cancelled(void *user, uint64_t done, uint64_t total) {
    return ((pool *)user)->cancelled;
}

/* A job that fails is left to the calling thread too, which then has its error. */
static void take_jobs(void *argument, int member) {
    pool *all = argument;
    const cs_watch watch = {.progress = is_cancelled, .user = all};
    all->running++;
    for (size_t i; !all->cancelled && (i = all->next++) < all->sweep->count;) {
        cs_cell_job job = {
            &all->sweep->cells[i], cs_table_new(), {&watch}, all->share, all->threads_each};
        if (all->work(all->user, &job, NULL) == COMMASIM_OK && !job.wants_more_memory) {
            all->parts[i] = job.table;
            all->warnings[i] = *job.warning.text ? strdup(job.warning.text) : NULL;
            all->done++;
        } else {
            commasim_table_free(job.table);
        }
    }
    all->running--;
}

static commasim_status run_side_by_side(pool *all, int threads, cs_progress_meter *meter,
                                        commasim_error *error) {
    cs_threads team = {take_jobs, all, threads};
    commasim_status status = COMMASIM_OK;
    CS_TRY(cs_threads_start(&team, error));
    while (!status && (all->next < all->sweep->count || all->running > 0)) {
        cs_sleep(0.002);
        meter->done = all->done;
        status = cs_report_progress(meter, error);
    }
    all->cancelled = true;
    cs_threads_join(&team);
    return status;
}

commasim_status cs_tabulate_cells(const commasim_options *options, const cs_sweep *sweep,
                                  double most_bytes, cs_job_fn *work, const void *user,
                                  commasim_table **table, commasim_error *error) {
    uint64_t threads;
    CS_TRY(cs_option_threads(options, &threads, error));
    cs_sweep_announce(sweep, &options->watch);
    int all_threads = (int)threads;
    threads = CS_MIN(threads, sweep->count);
    pool all = {sweep,
                work,
                user,
                most_bytes / (double)threads,
                all_threads / (int)threads,
                calloc(sweep->count, sizeof(commasim_table *)),
                calloc(sweep->count, sizeof(char *))};
    if (!all.parts || !all.warnings) {
        free(all.parts);
        free(all.warnings);
        return CS_NO_MEMORY(error);
    }
    commasim_table *whole = cs_table_new();
    cs_progress_meter meter = {&options->watch, 0, sweep->count};
    commasim_status status =
        threads > 1 ? run_side_by_side(&all, (int)threads, &meter, error) : COMMASIM_OK;
    for (size_t i = 0; i < sweep->count; i++) {
        if (!status && !all.parts[i]) {
            cs_cell_job job = {&sweep->cells[i], all.parts[i] = cs_table_new(), meter, most_bytes,
                               all_threads};
            status = work(user, &job, error);
            meter.done++;
            all.warnings[i] = *job.warning.text ? strdup(job.warning.text) : NULL;
        }
        if (!status && all.warnings[i])
            cs_warn(&options->watch, "%s", all.warnings[i]);
        free(all.warnings[i]);
        if (!status)
            cs_table_append(whole, all.parts[i]);
        commasim_table_free(all.parts[i]);
    }
    free(all.parts);
    free(all.warnings);
    return cs_table_finish(whole, status, table, error);
}
