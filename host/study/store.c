#include "study/store.h"

#include <inttypes.h>
#include <unistd.h>

#define CHECKPOINT_SECONDS 5.0

static commasim_status check_stored(const cs_store *store, const cs_manifest *stored,
                                    commasim_error *error) {
    const cs_share *has = &stored->share, *wants = &store->manifest.share;
    CS_TRY(cs_manifest_match(stored, store->folder, &store->manifest, "this run", error));
    if (has->shard != wants->shard || has->shards != wants->shards)
        return CS_REFUSE(
            error, "%s holds --shard %" PRIu64 "/%" PRIu64 "; each shard needs a folder of its own",
            store->folder, has->shard, has->shards);
    if (has->trials > wants->trials)
        return CS_REFUSE(error,
                         "--trials %" PRIu64 ": %s holds a study of %" PRIu64
                         " trials, which can only grow",
                         wants->trials, store->folder, has->trials);
    return COMMASIM_OK;
}

static commasim_status agree_with_folder(cs_store *store, cs_plan *plan, commasim_error *error) {
    if (!cs_has_manifest(store->folder))
        return cs_manifest_of_plan(&store->manifest, plan, error);
    cs_manifest stored;
    commasim_status status = cs_manifest_read(&stored, store->folder, error);
    if (!status) {
        if (!cs_option_given(plan->options, CS_OPT_SEED))
            cs_plan_set_seed(plan, stored.seed);
        plan->with_records |= stored.with_records;
        status = cs_manifest_of_plan(&store->manifest, plan, error);
    }
    if (!status)
        status = check_stored(store, &stored, error);
    cs_manifest_free(&stored);
    return status;
}

commasim_status cs_store_open(cs_store **opened, cs_plan *plan, commasim_error *error) {
    cs_store *store = *opened = calloc(1, sizeof *store);
    if (!store)
        return CS_NO_MEMORY(error);
    store->folder = cs_option_text(plan->options, CS_OPT_STUDY_OUT);
    store->lock = -1;
    store->records_cell = SIZE_MAX;
    store->next_checkpoint = cs_seconds() + CHECKPOINT_SECONDS;
    store->records = malloc(cs_records_bytes(CS_LEVEL_LIMIT));
    if (!store->records)
        return CS_NO_MEMORY(error);
    CS_TRY(cs_folder_claim(store->folder, &store->lock, error));
    CS_TRY(agree_with_folder(store, plan, error));
    CS_TRY(cs_row_log_scan(&store->log, store->folder, &store->manifest, error));
    store->had_rows = store->log.stretch_count > 0;
    CS_TRY(cs_manifest_write(&store->manifest, store->folder, error));
    return cs_row_log_resume(&store->log, error);
}

static void turn_to_records(cs_store *store, size_t cell) {
    cs_records_load(store->records, store->folder, cell);
    store->records_cell = cell;
}

void cs_store_remaining(cs_store *store, size_t cell, cs_span *spans) {
    cs_span all = cs_share_of_cell(&store->manifest.share, cell);
    uint64_t rows = store->log.rows[cell], recorded = rows;
    if (store->manifest.with_records) {
        turn_to_records(store, cell);
        recorded = CS_MIN(store->records->trials, all.count);
    }
    uint64_t behind = CS_MIN(rows, recorded), ahead = CS_MAX(rows, recorded);
    spans[0] = (cs_span){cell, all.first + behind * all.stride, all.stride, ahead - behind,
                         recorded < rows};
    spans[1] = (cs_span){cell, all.first + ahead * all.stride, all.stride, all.count - ahead,
                         store->manifest.with_records};
}

static commasim_status save_records(cs_store *store, commasim_error *error) {
    if (store->records_changed)
        CS_TRY(cs_records_save(store->records, store->folder, store->records_cell, error));
    store->records_changed = false;
    return COMMASIM_OK;
}

commasim_status cs_store_add(cs_store *store, const commasim_batch *batch, cs_result *result,
                             commasim_error *error) {
    const cs_span *span = &result->task.span;
    cs_span all = cs_share_of_cell(&store->manifest.share, span->cell);
    if (span->first == all.first + store->log.rows[span->cell] * all.stride)
        CS_TRY(cs_row_log_append(&store->log, batch, error));
    /* An unfinished task's records hold part of a trial. */
    if (span->with_records && result->status == COMMASIM_OK) {
        if (store->records_cell != span->cell) {
            CS_TRY(save_records(store, error));
            turn_to_records(store, span->cell);
        }
        cs_records_add(store->records, cs_result_records(result));
        store->records_changed = true;
    }
    return cs_seconds() < store->next_checkpoint ? COMMASIM_OK : cs_store_checkpoint(store, error);
}

commasim_status cs_store_checkpoint(cs_store *store, commasim_error *error) {
    CS_TRY(cs_row_log_sync(&store->log, error));
    store->next_checkpoint = cs_seconds() + CHECKPOINT_SECONDS;
    return save_records(store, error);
}

commasim_status cs_store_finish(cs_store *store, commasim_error *error) {
    CS_TRY(cs_store_checkpoint(store, error));
    CS_TRY(cs_row_log_sort(&store->log, error));
    return cs_folder_finish(store->folder, &store->manifest, error);
}

void cs_store_close(cs_store *store) {
    if (!store)
        return;
    cs_row_log_close(&store->log);
    cs_manifest_free(&store->manifest);
    if (store->lock >= 0)
        close(store->lock);
    free(store->records);
    free(store);
}
