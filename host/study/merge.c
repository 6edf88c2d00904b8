/* Joins a study's shards into the folder that an unbroken run would have written. */
#include "study/folder.h"
#include "study/rows.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *folder;
    FILE *file;
    size_t lines_read;
} shard;

typedef struct {
    cs_pulse pulse;
    const char *out;
    int lock;
    cs_manifest whole;
    const char *first_folder;
    shard shards[CS_SHARD_LIMIT];
    cs_records *sum, *part;
    char *line;
    size_t capacity;
} merger;

static commasim_status check_shard(merger *self, const char *folder, const cs_manifest *part,
                                   commasim_error *error) {
    const cs_share *has = &part->share, *first = &self->whole.share;
    CS_TRY(cs_manifest_match(part, folder, &self->whole, self->first_folder, error));
    if (has->shards != first->shards)
        return CS_REFUSE(error,
                         "%s is a shard of %" PRIu64 " and %s a shard of %" PRIu64
                         ", so they may overlap",
                         folder, has->shards, self->first_folder, first->shards);
    if (self->shards[has->shard].folder)
        return CS_REFUSE(error, "%s and %s overlap: both are shard %" PRIu64 "/%" PRIu64,
                         self->shards[has->shard].folder, folder, has->shard, has->shards);
    if (has->trials != first->trials || part->with_records != self->whole.with_records)
        return CS_REFUSE(error, "%s and %s differ in %s", self->first_folder, folder,
                         has->trials != first->trials ? "--trials" : "--levels");
    if (!part->complete)
        return CS_REFUSE(error, "%s is not finished: run its command again", folder);
    self->shards[has->shard].folder = folder;
    return COMMASIM_OK;
}

static commasim_status check_shards(merger *self, const char *const *folders, size_t count,
                                    commasim_error *error) {
    self->first_folder = folders[0];
    CS_TRY(cs_manifest_read(&self->whole, folders[0], error));
    for (size_t i = 0; i < count; i++) {
        cs_manifest part;
        commasim_status status = cs_manifest_read(&part, folders[i], error);
        if (!status)
            status = check_shard(self, folders[i], &part, error);
        cs_manifest_free(&part);
        CS_TRY(status);
    }
    for (uint64_t i = 0; i < self->whole.share.shards; i++)
        if (!self->shards[i].folder)
            return CS_REFUSE(error, "shard %" PRIu64 "/%" PRIu64 " is missing", i,
                             self->whole.share.shards);
    return COMMASIM_OK;
}

static commasim_status copy_row(merger *self, size_t cell, uint64_t offset, FILE *to,
                                commasim_error *error) {
    const cs_share *share = &self->whole.share;
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a manifest has at least one shard
    shard *from = &self->shards[(cell + offset) % share->shards];
    ssize_t length = getline(&self->line, &self->capacity, from->file);
    from->lines_read++;
    if (length <= 0 || !cs_manifest_has_row(&self->whole, cell, share->first_trial + offset,
                                            self->line, (size_t)length))
        return CS_REFUSE(
            error,
            "%s, line %zu: trial %" PRIu64 " is missing or damaged; run that shard's command again",
            cs_trials_path(from->folder).text, from->lines_read, share->first_trial + offset);
    fputs(self->line, to);
    return ++self->pulse.done % 4096 ? COMMASIM_OK : cs_pulse_beat(&self->pulse, error);
}

static commasim_status copy_rows(merger *self, FILE *to, commasim_error *error) {
    for (shard *one = self->shards; one < self->shards + self->whole.share.shards; one++) {
        cs_path path = cs_trials_path(one->folder);
        one->file = fopen(path.text, "re");
        if (!one->file)
            return CS_UNREADABLE(error, path.text);
        if (getline(&self->line, &self->capacity, one->file) <= 0)
            return CS_REFUSE(error, "%s is empty", path.text);
        if (one == self->shards)
            fputs(self->line, to);
        one->lines_read = 1;
    }
    self->pulse.total = cs_manifest_cells(&self->whole) * self->whole.share.trials;
    for (size_t cell = 0; cell < cs_manifest_cells(&self->whole); cell++)
        for (uint64_t offset = 0; offset < self->whole.share.trials; offset++)
            CS_TRY(copy_row(self, cell, offset, to, error));
    return COMMASIM_OK;
}

static commasim_status add_records(merger *self, size_t cell, commasim_error *error) {
    cs_share share = self->whole.share;
    memset(self->sum, 0, cs_records_bytes(CS_LEVEL_LIMIT));
    for (share.shard = 0; share.shard < share.shards; share.shard++) {
        const char *folder = self->shards[share.shard].folder;
        cs_records_load(self->part, folder, cell);
        if (self->part->trials != cs_share_of_cell(&share, cell).count)
            return CS_REFUSE(error, "%s lacks records of cell %zu; run that shard's command again",
                             folder, cell);
        if (self->part->trials > 0)
            cs_records_add(self->sum, self->part);
    }
    return COMMASIM_OK;
}

static commasim_status write_study(merger *self, commasim_error *error) {
    size_t recorded_cells = self->whole.with_records ? cs_manifest_cells(&self->whole) : 0;
    /* The manifest goes first, once every check has passed: then a run can finish a broken merge.
     */
    cs_manifest merged = self->whole;
    merged.share.shard = 0;
    merged.share.shards = 1;
    merged.complete = false;
    for (size_t cell = 0; cell < recorded_cells; cell++)
        CS_TRY(add_records(self, cell, error));
    cs_draft draft;
    CS_TRY(cs_draft_open(&draft, cs_trials_path(self->out).text, error));
    commasim_status status = copy_rows(self, draft.file, error);
    CS_TRY(cs_draft_close(&draft, status ? status : cs_manifest_write(&merged, self->out, error),
                          error));
    for (size_t cell = 0; cell < recorded_cells; cell++) {
        CS_TRY(add_records(self, cell, error));
        CS_TRY(cs_records_save(self->sum, self->out, cell, error));
    }
    return cs_folder_finish(self->out, &merged, error);
}

static commasim_status merge(merger *self, const char *const *folders, size_t count,
                             commasim_error *error) {
    CS_TRY(cs_options_check(self->pulse.options, "merge", error));
    CS_TRY(cs_option_required(self->pulse.options, CS_OPT_FOLDER_OUT, &self->out, error));
    if (count == 0)
        return CS_REFUSE(error, "merge needs the shards' folders");
    self->sum = malloc(cs_records_bytes(CS_LEVEL_LIMIT));
    self->part = malloc(cs_records_bytes(CS_LEVEL_LIMIT));
    if (!self->sum || !self->part)
        return CS_NO_MEMORY(error);
    CS_TRY(check_shards(self, folders, count, error));
    CS_TRY(cs_folder_claim(self->out, &self->lock, error));
    if (cs_has_manifest(self->out))
        return CS_REFUSE(error, "--out %s: it holds a study already; choose a new folder",
                         self->out);
    return write_study(self, error);
}

commasim_status commasim_merge(const commasim_options *options, const char *const *shards,
                               size_t count, commasim_error *error) {
    merger self = {.pulse = {.options = options}, .lock = -1};
    commasim_status status = merge(&self, shards, count, error);
    for (size_t i = 0; i < CS_SHARD_LIMIT; i++)
        if (self.shards[i].file)
            fclose(self.shards[i].file);
    if (self.lock >= 0)
        close(self.lock);
    cs_manifest_free(&self.whole);
    free(self.sum);
    free(self.part);
    free(self.line);
    return status;
}
