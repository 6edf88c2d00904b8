/* Reads trials back from a study's folder, or from a CSV file that any program saved. */
#include "study/reader.h"

#include "study/cell_index.h"
#include "study/folder.h"
#include "study/rows.h"

#include <math.h>
#include <string.h>

enum { BATCH_TRIALS = 4096 };

typedef struct {
    cs_pulse pulse;
    commasim_batch_fn *sink;
    void *user;
    bool may_be_torn;
    cs_csv csv;
    cs_cell_index index;
    int columns[CS_COLUMN_COUNT];
    size_t cell, count;
    commasim_trial trials[BATCH_TRIALS];
} reader;

static commasim_status read_word(reader *in, cs_column column, uint64_t *word,
                                 commasim_error *error) {
    cs_u128 count = 0;
    if (in->columns[column] != CS_NO_COLUMN)
        CS_TRY(cs_csv_count(&in->csv, in->columns[column], &count, error));
    *word = (uint64_t)count;
    if (count > UINT64_MAX)
        return CS_BAD_LINE(&in->csv.lines, error, "%s is past 2^64", cs_column_names[column]);
    return COMMASIM_OK;
}

static commasim_status read_real(reader *in, cs_column column, double *value,
                                 commasim_error *error) {
    *value = NAN;
    return in->columns[column] == CS_NO_COLUMN
               ? COMMASIM_OK
               : cs_csv_real(&in->csv, in->columns[column], value, error);
}

static commasim_status read_outcome(reader *in, uint64_t *outcome, commasim_error *error) {
    const char *status = cs_csv_text(&in->csv, in->columns[CS_COLUMN_STATUS]);
    for (*outcome = 0; commasim_outcome_name(*outcome); ++*outcome)
        if (strcasecmp(status, commasim_outcome_name(*outcome)) == 0)
            return COMMASIM_OK;
    return CS_BAD_LINE(&in->csv.lines, error,
                       "status is \"%.60s\", not solved, generation-limit, "
                       "evaluation-limit or lambda-limit",
                       status);
}

/* A spreadsheet may have taken a fingerprint for a number. No statistic needs it, so it reads as 0.
 */
static uint64_t parse_fingerprint(const char *text) {
    return strspn(text, "0123456789abcdefABCDEF") == 16 && !text[16] ? strtoull(text, NULL, 16) : 0;
}

static commasim_status read_trial(reader *in, commasim_trial *trial, commasim_error *error) {
    cs_u128 evaluations;
    CS_TRY(read_word(in, CS_COLUMN_TRIAL, &trial->trial, error));
    CS_TRY(read_outcome(in, &trial->outcome, error));
    CS_TRY(read_word(in, CS_COLUMN_GENERATIONS, &trial->generations, error));
    CS_TRY(cs_csv_count(&in->csv, in->columns[CS_COLUMN_EVALUATIONS], &evaluations, error));
    CS_TRY(read_real(in, CS_COLUMN_BEST_FITNESS, &trial->best_fitness, error));
    CS_TRY(read_real(in, CS_COLUMN_FINAL_FITNESS, &trial->final_fitness, error));
    CS_TRY(read_real(in, CS_COLUMN_FINAL_LAMBDA, &trial->final_lambda, error));
    CS_TRY(read_real(in, CS_COLUMN_MAX_LAMBDA, &trial->max_lambda, error));
    CS_TRY(read_word(in, CS_COLUMN_FALLBACKS, &trial->fallbacks, error));
    CS_TRY(read_real(in, CS_COLUMN_DEEPEST_FALL, &trial->deepest_fall, error));
    trial->evaluations = (uint64_t)evaluations;
    trial->evaluations_high = (uint64_t)(evaluations >> 64);
    trial->fingerprint =
        parse_fingerprint(cs_csv_text(&in->csv, in->columns[CS_COLUMN_FINGERPRINT]));
    if (in->columns[CS_COLUMN_TRIAL] == CS_NO_COLUMN)
        trial->trial = in->csv.lines.number;
    return COMMASIM_OK;
}

static commasim_status pass_on(reader *in, commasim_error *error) {
    if (in->count == 0)
        return COMMASIM_OK;
    commasim_batch batch = {in->cell, &in->index.labels[in->cell], in->trials, in->count};
    in->pulse.done += in->count;
    in->count = 0;
    return in->sink(in->user, &batch) == 0 ? cs_pulse_beat(&in->pulse, error) : CS_CANCELLED(error);
}

static commasim_status read_rows(reader *in, const char *path, commasim_error *error) {
    static const char *const needed[] = {"problem", "n",           "algorithm",
                                         "status",  "generations", "evaluations"};
    int found;
    CS_TRY(cs_csv_open(&in->csv, path, "status", error));
    for (size_t i = 0; i < CS_COUNT(needed); i++)
        CS_TRY(cs_csv_require(&in->csv, needed[i], &found, error));
    for (cs_column column = 0; column < CS_COLUMN_COUNT; column++)
        in->columns[column] = cs_csv_find(&in->csv, cs_column_names[column]);
    cs_cell_index_open(&in->index, &in->csv, NULL);
    for (;;) {
        commasim_status status = cs_csv_next(&in->csv, error);
        bool is_torn = in->may_be_torn && !in->csv.lines.terminated && status != COMMASIM_NO_MEMORY;
        if (in->csv.at_end || is_torn)
            return pass_on(in, error);
        CS_TRY(status);
        CS_TRY(cs_cell_index_look_up(&in->index, &in->csv, error));
        if (in->index.cell != in->cell || in->count == BATCH_TRIALS)
            CS_TRY(pass_on(in, error));
        in->cell = in->index.cell;
        CS_TRY(read_trial(in, &in->trials[in->count++], error));
    }
}

static commasim_status read_folder(reader *in, const char *folder, commasim_error *error) {
    if (cs_has_manifest(folder)) {
        cs_manifest manifest;
        commasim_status status = cs_manifest_read(&manifest, folder, error);
        in->may_be_torn = !manifest.complete;
        cs_manifest_free(&manifest);
        CS_TRY(status);
    }
    if (in->may_be_torn)
        cs_notify(in->pulse.options,
                  "%s is not finished; this is about the trials that it has so far", folder);
    cs_path path = cs_trials_path(folder);
    return read_rows(in, path.text, error);
}

commasim_status cs_read_trials(const commasim_options *options, const char *path,
                               commasim_batch_fn *sink, void *user, commasim_error *error) {
    reader *in = calloc(1, sizeof *in);
    if (!in)
        return CS_NO_MEMORY(error);
    in->pulse.options = options;
    in->sink = sink;
    in->user = user;
    commasim_status status =
        cs_is_folder(path) ? read_folder(in, path, error) : read_rows(in, path, error);
    cs_cell_index_close(&in->index);
    cs_csv_close(&in->csv);
    free(in);
    return status;
}

commasim_status commasim_load(const char *path, commasim_batch_fn *sink, void *user,
                              commasim_error *error) {
    return cs_read_trials(&(commasim_options){0}, path, sink, user, error);
}
