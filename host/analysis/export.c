/* Writes trials in the IOHprofiler format, a folder for each cell. That format counts the first
 * parent as evaluation 1, so its counts are ours plus one. */
#include "analysis/replay.h"
#include "analysis/series.h"
#include "base/files.h"
#include "engine/records.h"

#include <dirent.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <xxhash.h>

#define FORMAT_VERSION "0.3.23"

typedef struct {
    const commasim_options *options;
    cs_pulse pulse;
    const char *out;
    cs_replay replay;
    cs_draft index, data;
    double targets[CS_LEVEL_LIMIT];
    size_t target_count, next_target; /* no targets means every improvement */
    double best, best_lambda, most_evaluations, largest_n;
    cs_u128 best_at, written_at;
} exporter;

typedef struct {
    unsigned id;
    char name[80];
} function;

/* Neither holds any of the user's text, since both go into paths. */
static function function_of(const cs_problem *problem) {
    static const struct {
        const cs_problem_kind *kind;
        const char *name;
        unsigned id, ids; /* one for each parameter */
    } known[] = {{&cs_onemax, "OneMax", 1, 0},
                 {&cs_leadingones, "LeadingOnes", 2, 0},
                 {&cs_linear, "Linear", 3, 0},
                 {&cs_zeromax, "ZeroMax", 26, 0},
                 {&cs_twomax, "TwoMax", 27, 0},
                 {&cs_ridge, "Ridge", 28, 0},
                 {&cs_binval, "BinVal", 29, 0},
                 {&cs_dynamic_binval, "DynamicBinVal", 30, 0},
                 {&cs_trap, "Trap", 31, 0},
                 {&cs_adversarial_binval, "AdversarialBinVal", 32, 0},
                 {&cs_friendly_binval, "FriendlyBinVal", 33, 0},
                 {&cs_switching_binval, "SwitchingBinVal", 34, 0},
                 {&cs_jump, "Jump", 1000, 20000},
                 {&cs_cliff, "Cliff", 21000, 20000}};
    function found;
    for (size_t i = 0; i < CS_COUNT(known); i++)
        if (known[i].kind == problem->kind && problem->parameter <= known[i].ids) {
            found.id = known[i].id + (unsigned)problem->parameter;
            snprintf(found.name, sizeof found.name, "%s%s", known[i].name,
                     known[i].ids ? cs_spell_count(problem->parameter).text : "");
            return found;
        }
    found.id = 42000 + (unsigned)(XXH3_64bits_withSeed(problem->name, strlen(problem->name),
                                                       problem->parameter) %
                                  23000);
    snprintf(found.name, sizeof found.name, "%s%u", problem->kind->name, found.id);
    return found;
}

static void write_line(exporter *self, cs_u128 evaluations, double fitness, double lambda) {
    fprintf(self->data.file, "%s %s %s\n", cs_spell_count(evaluations).text,
            cs_spell_real(fitness).text, cs_spell_real(lambda).text);
    self->written_at = evaluations;
}

static void see(void *user, const cs_progress *progress) {
    exporter *self = user;
    bool starts = progress->generations == 0, passes_target = self->target_count == 0;
    if (!starts && progress->fitness <= self->best)
        return;
    self->best = progress->fitness;
    self->best_lambda = progress->lambda->shown;
    self->best_at = progress->evaluations + 1;
    for (self->next_target = starts ? 0 : self->next_target;
         self->next_target < self->target_count && self->targets[self->next_target] <= self->best;
         self->next_target++)
        passes_target = true;
    if (starts || passes_target)
        write_line(self, self->best_at, self->best, progress->lambda->shown);
}

/* The format wants a line for the last evaluation. IOHanalyzer looks lambda up by fitness and mixes
 * lines that share one, so this line stands just below the best, and has the best one's lambda. */
static void end_run(exporter *self, cs_u128 evaluations) {
    if (self->written_at != self->best_at)
        write_line(self, self->best_at, self->best, self->best_lambda);
    if (self->written_at != evaluations)
        write_line(self, evaluations, self->best - 1e-12 * fmax(fabs(self->best), 1),
                   self->best_lambda);
}

static commasim_status write_runs(exporter *self, const cs_sample *sample, commasim_error *error) {
    /* IOHanalyzer cannot load a cell whose lines are all at one evaluation. */
    bool is_instant = true;
    for (size_t i = 0; i < sample->count; i++)
        is_instant &= sample->at[i].runtime[CS_EVALUATIONS] == 0;
    for (size_t i = 0; i < sample->count; i++, self->pulse.done++) {
        commasim_trial row;
        fputs("evaluations raw_y lambda\n", self->data.file);
        CS_TRY(
            cs_replay_trial(&self->replay, &sample->at[i], &(cs_observer){see, self}, &row, error));
        cs_u128 evaluations = cs_trial_evaluations(&row) + 1;
        end_run(self, evaluations + is_instant);
        fprintf(self->index.file,
                "%s\n{\"instance\": 1, \"evals\": %s, \"best\": {\"evals\": %s, \"y\": %s%s, "
                "\"x\": []}}",
                i ? "," : "", cs_spell_count(evaluations).text, cs_spell_count(self->best_at).text,
                cs_spell_real(self->best).text,
                strpbrk(cs_spell_real(self->best).text, ".e") ? "" : ".0");
        self->most_evaluations = fmax(self->most_evaluations, (double)evaluations);
    }
    fputs("\n]}]}\n", self->index.file);
    return COMMASIM_OK;
}

/* Readers pool the runs of one algorithm name, so it holds what sets this algorithm apart. */
static commasim_status start_index(exporter *self, const cs_label *label, const function *f,
                                   const char *data_path, commasim_error *error) {
    const cs_cell *cell = self->replay.sweep.cells;

    cs_text name = {0}, info = {0}, text = {0};
    cs_fields unsaid = cs_fields_that_are(CS_OF_SIMULATION) | CS_ONLY(CS_FIELD_PROBLEM) |
                       CS_ONLY(CS_FIELD_N) | CS_ONLY(CS_FIELD_TARGET);
    cs_describe(label, ~unsaid, false, &name);
    cs_describe(label, ~(cs_fields)0, true, &info);
    cs_text_format(&text,
                   "{\"version\": \"" FORMAT_VERSION
                   "\", \"suite\": \"commasim\", \"function_id\": %u, "
                   "\"function_name\": \"%s\", \"maximization\": true,\n\"algorithm\": {\"name\": ",
                   f->id, f->name);
    cs_text_add_json_string(&text, cs_text_string(&name));
    cs_text_add(&text, ", \"info\": ");
    cs_text_add_json_string(&text, cs_text_string(&info));
    cs_text_format(&text,
                   "},\n\"attributes\": [\"evaluations\", \"raw_y\", \"lambda\"],\n"
                   "\"scenarios\": [{\"dimension\": %" PRIu64 ", \"path\": \"%s\", \"runs\": [",
                   cell->n, data_path);
    fputs(cs_text_string(&text), self->index.file);
    bool failed = name.failed || info.failed || text.failed;
    cs_text_free(&name);
    cs_text_free(&info);
    cs_text_free(&text);
    return failed ? CS_NO_MEMORY(error) : COMMASIM_OK;
}

static commasim_status write_cell(exporter *self, const cs_samples *samples, size_t number,
                                  commasim_error *error) {
    const cs_cell *cell = self->replay.sweep.cells;
    function f = function_of(cell->problem);
    cs_path folder = cs_path_of("%s/cell-%zu", self->out, number),
            data_folder = cs_path_of("data_f%u_%s", f.id, f.name);
    cs_path data =
        cs_path_of("%s/IOHprofiler_f%u_DIM%" PRIu64 ".dat", data_folder.text, f.id, cell->n);
    self->target_count = cs_option_is(self->options, CS_OPT_TARGETS, "all")
                             ? 0
                             : cs_thinned_levels(cell, self->targets);
    self->largest_n = fmax(self->largest_n, (double)cell->n);
    CS_TRY(cs_make_folders(cs_path_of("%s/%s", folder.text, data_folder.text).text, error));
    CS_TRY(cs_draft_open(&self->index,
                         cs_path_of("%s/IOHprofiler_f%u_%s.json", folder.text, f.id, f.name).text,
                         error));
    commasim_status status = start_index(self, &samples->labels[number], &f, data.text, error);
    if (!status)
        status =
            cs_draft_open(&self->data, cs_path_of("%s/%s", folder.text, data.text).text, error);
    if (!status)
        status =
            cs_draft_close(&self->data, write_runs(self, &samples->cells[number], error), error);
    return cs_draft_close(&self->index, status, error);
}

static bool has_files(const char *path) {
    DIR *folder = opendir(path);
    int entries = 0;
    while (folder && entries <= 2 && readdir(folder))
        entries++;
    if (folder)
        closedir(folder);
    return entries > 2;
}

static void warn_of_limits(const exporter *self) {
    const commasim_options *options = self->options;
    if (self->most_evaluations > 0x1p53)
        cs_notify(&options->watch,
                  "some counts pass 2^53, which IOHanalyzer and iohinspector cannot hold exactly");
    else if (self->most_evaluations > INT32_MAX)
        cs_notify(&options->watch,
                  "some counts pass 2^31 - 1, which parts of IOHanalyzer cannot hold");
    if (self->largest_n > UINT16_MAX)
        cs_notify(&options->watch, "n passes 65535, which iohinspector cannot hold%s",
                  self->target_count ? "" : "; for IOHanalyzer's sake, consider --targets thinned");
}

static commasim_status write_all(exporter *self, cs_samples *samples, const char *path,
                                 commasim_error *error) {
    const commasim_options *options = self->options;
    int targets;
    CS_TRY(cs_options_check(options, "export", error));
    CS_TRY(cs_option_choice(options, CS_OPT_TARGETS, &targets, error));
    CS_TRY(cs_option_required(options, CS_OPT_FOLDER_OUT, &self->out, error));
    if (has_files(self->out))
        return CS_REFUSE(
            error,
            "--out %s: expected a new or empty folder, since readers take in all that is there",
            self->out);
    CS_TRY(cs_samples_load(samples, options, path, error));
    for (size_t i = 0; i < samples->count; i++)
        self->pulse.total += samples->cells[i].count;
    for (size_t i = 0; i < samples->count; i++) {
        commasim_status status =
            cs_replay_open(&self->replay, &samples->labels[i], samples->cells[i].count, options,
                           &self->pulse, error);
        if (!status)
            status = write_cell(self, samples, i, error);
        cs_replay_close(&self->replay);
        CS_TRY(status);
    }
    warn_of_limits(self);
    return COMMASIM_OK;
}

commasim_status commasim_export(const commasim_options *options, const char *path,
                                commasim_error *error) {
    exporter self = {.options = options, .pulse = {.watch = &options->watch}};
    cs_samples samples = {0};
    commasim_status status = write_all(&self, &samples, path, error);
    cs_samples_free(&samples);
    return status;
}
