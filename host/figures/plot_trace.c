/* One trial's fitness and lambda, generation by generation. */
#include "analysis/replay.h"
#include "figures/plot.h"

#include <inttypes.h>

enum { TRACE_POINTS = 4096, TRACE_LIMIT = 3 };

typedef struct {
    cs_curve *fitness, *lambda;
    uint64_t stride;
} tracer;

static void halve(cs_curve *curve) {
    curve->count /= 2;
    for (size_t i = 0; i < curve->count; i++)
        curve->points[i] = curve->points[2 * i];
}

static void note(tracer *self, uint64_t generation, double fitness, double lambda) {
    cs_curve_add(self->fitness, (cs_plot_point){{(double)generation, fitness}});
    cs_curve_add(self->lambda, (cs_plot_point){{(double)generation, lambda}});
}

static void see(void *user, const cs_progress *progress) {
    tracer *self = user;
    if (progress->generations % self->stride != 0)
        return;
    if (self->fitness->count == TRACE_POINTS) {
        halve(self->fitness);
        halve(self->lambda);
        self->stride *= 2;
    }
    note(self, progress->generations, progress->fitness, progress->lambda->shown);
}

static commasim_status find_trial(const cs_plot *plot, const cs_sample *sample,
                                  const cs_observation **found, commasim_error *error) {
    uint64_t wanted = sample->at->trial;
    if (cs_option_given(plot->options, CS_OPT_TRIAL))
        CS_TRY(cs_option_count(plot->options, CS_OPT_TRIAL, 0, UINT64_MAX, &wanted, error));
    for (*found = sample->at; *found < sample->at + sample->count; ++*found)
        if ((*found)->trial == wanted)
            return COMMASIM_OK;
    return CS_REFUSE(error, "--trial %" PRIu64 ": %s has no such trial", wanted, plot->path);
}

static commasim_status add_trace(cs_plot *plot, size_t cell, commasim_error *error) {
    const cs_observation *stored;
    CS_TRY(find_trial(plot, &plot->samples.cells[cell], &stored, error));
    tracer self = {.stride = 1};
    self.lambda = cs_plot_add(plot, cell, CS_RIGHT_AXIS, "λ");
    self.fitness = cs_plot_add(plot, cell, CS_LINE, "fitness");
    if (!self.fitness || !self.lambda)
        return CS_NO_MEMORY(error);
    self.fitness->colour = 2 * cell;
    self.lambda->colour = 2 * cell + 1;
    plot->figure.colours = 2 * cell + 2;
    cs_replay replay;
    commasim_trial row;
    commasim_status status =
        cs_replay_open(&replay, &plot->samples.labels[cell], 1, plot->options, &plot->pulse, error);
    if (!status)
        status = cs_replay_trial(&replay, stored, &(cs_observer){see, &self}, &row, error);
    cs_replay_close(&replay);
    CS_TRY(status);
    if (row.generations % self.stride != 0)
        note(&self, row.generations, row.final_fitness, row.final_lambda);
    cs_text_format(&self.fitness->name, " (trial %" PRIu64 ", deepest fall %s)", row.trial,
                   cs_spell_rounded(row.deepest_fall, 6).text);
    return COMMASIM_OK;
}

commasim_status cs_plot_trace(cs_plot *plot, commasim_error *error) {
    if (plot->samples.count > TRACE_LIMIT)
        return CS_REFUSE(error,
                         "%zu traces are too many to read; choose up to %d cells with --only, such "
                         "as --only n=100,s=1",
                         plot->samples.count, TRACE_LIMIT);
    CS_TRY(cs_plot_group(plot, plot->samples.labels, plot->samples.count, CS_NO_FIELD, error));
    for (size_t cell = 0; cell < plot->samples.count; cell++)
        CS_TRY(add_trace(plot, cell, error));
    cs_text_add(&plot->figure.x_label, "generation");
    cs_text_add(&plot->figure.y_label, "fitness");
    cs_text_add(&plot->figure.right_label, "λ");
    cs_text_add(&plot->figure.settings, "set key below\n");
    return COMMASIM_OK;
}
