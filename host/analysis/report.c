/* What `run` prints: rows as they come, or a few lines on each cell. */
#include "analysis/moments.h"

#include "config/options.h"
#include "study/audit.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const commasim_options *options;
    commasim_write_fn *write;
    void *user;
    commasim_status status;
    commasim_error *error;
    cs_text text;
    cs_row_printer printer;
    bool started;
    size_t cell;
    cs_moments generations, evaluations;
    uint64_t outcomes[CS_OUTCOMES];
} report;

static void print_heading(const cs_label *label, cs_text *out) {
    cs_describe(label, ~(cs_fields)0, false, out);
    cs_text_add(out, "\n");
}

static void print_moments(const char *name, const cs_moments *moments, bool censored,
                          cs_text *out) {
    double spread = cs_moments_spread(moments);
    cs_text_format(out, "  %-12s mean %s%s", name, censored ? "at least " : "",
                   cs_spell_rounded(moments->mean, moments->mean < 1e6 ? 6 : 10).text);
    if (moments->count > 1)
        cs_text_format(out, " (standard error %s), sd %s, from %s to %s",
                       cs_spell_rounded(spread / sqrt(moments->count), 3).text,
                       cs_spell_rounded(spread, 6).text, cs_spell_rounded(moments->least, 10).text,
                       cs_spell_rounded(moments->most, 10).text);
    cs_text_add(out, "\n");
}

static void end_cell(report *self) {
    uint64_t trials = (uint64_t)self->generations.count, solved = self->outcomes[COMMASIM_SOLVED];
    if (trials == 0)
        return;
    cs_text_format(&self->text, "  %-12s %" PRIu64 " of %" PRIu64 "\n", "solved", solved, trials);
    print_moments("generations", &self->generations, solved < trials, &self->text);
    print_moments("evaluations", &self->evaluations, solved < trials, &self->text);
    for (size_t outcome = 1; outcome < CS_OUTCOMES; outcome++)
        if (self->outcomes[outcome] > 0)
            cs_text_format(&self->text, "  %-12s %" PRIu64 ": %s\n", "censored",
                           self->outcomes[outcome], cs_censoring_advice[outcome]);
    self->generations = self->evaluations = (cs_moments){0};
    memset(self->outcomes, 0, sizeof self->outcomes);
}

static void summarise(report *self, const commasim_batch *batch) {
    if (!self->started || batch->cell != self->cell) {
        end_cell(self);
        cs_text_add(&self->text, self->started ? "\n" : "");
        print_heading(batch->label, &self->text);
    }
    self->cell = batch->cell;
    for (size_t i = 0; i < batch->count; i++) {
        cs_moments_add(&self->generations, (double)batch->trials[i].generations);
        cs_moments_add(&self->evaluations, (double)cs_trial_evaluations(&batch->trials[i]));
    }
}

static void open_rows(report *self, cs_fields columns) {
    if (!self->started && self->printer.format == CS_FORMAT_CSV)
        cs_print_header(columns, NULL, &self->text);
    if (!self->started && self->printer.format == CS_FORMAT_JSON)
        cs_text_add(&self->text, "[");
}

static int take_batch(void *user, const commasim_batch *batch) {
    report *self = user;
    open_rows(self, batch->columns);
    if (self->printer.format == CS_FORMAT_TABLE)
        summarise(self, batch);
    else
        cs_print_rows(&self->printer, batch, &self->text);
    self->started = true;
    for (size_t i = 0; i < batch->count; i++)
        self->outcomes[batch->trials[i].outcome]++;
    self->status = cs_text_flush(&self->text, self->write, self->user, self->error);
    return self->status != COMMASIM_OK;
}

/* The rows that were finished stay valid output, even after a failure. */
static commasim_status finish(report *self, commasim_error *error) {
    open_rows(self, CS_FIXED_COLUMNS);
    end_cell(self);
    cs_text_add(&self->text, self->printer.format == CS_FORMAT_JSON ? "\n]\n" : "");
    return cs_text_flush(&self->text, self->write, self->user, error);
}

commasim_status commasim_run_report(const commasim_options *options, commasim_write_fn *write,
                                    void *user, commasim_error *error) {
    int format;
    if (options->cluster.rank > 0)
        return commasim_run(options, NULL, NULL, error);
    commasim_error unwritten;
    report self = {.options = options, .write = write, .user = user, .error = &unwritten};
    /* The run refuses a bad format, and must be the one to, since other ranks wait for it. */
    if (cs_option_choice(options, CS_OPT_FORMAT, &format, NULL) == COMMASIM_OK)
        self.printer.format = (cs_format)format;
    commasim_status status = commasim_run(options, take_batch, &self, error);
    if (self.status) {
        status = CS_FAIL(error, self.status, "%s", unwritten.message);
    } else if (!status || self.started) {
        commasim_status finished = finish(&self, status ? NULL : error);
        status = status ? status : finished;
    }
    cs_row_printer_free(&self.printer);
    cs_text_free(&self.text);
    return status;
}

commasim_status commasim_table_report(const commasim_options *options, const commasim_table *table,
                                      commasim_write_fn *write, void *user, commasim_error *error) {
    int format;
    CS_TRY(cs_option_choice(options, CS_OPT_FORMAT, &format, error));
    cs_text text = {0};
    cs_table_print(table, (cs_format)format, &text);
    commasim_status status = cs_text_flush(&text, write, user, error);
    cs_text_free(&text);
    return status;
}
