/* A trial's length is in its row, so a long trace is thinned evenly as it is made. */
#include "analysis/histories.h"
#include "analysis/replay.h"

#include <inttypes.h>

typedef struct {
    const cs_label *label;
    const cs_observation *stored;
    commasim_table *table;
    uint64_t stride, next;
    bool has_rate, has_rule;
} tracer;

static void see(void *user, const cs_progress *now) {
    tracer *self = user;
    if (now->generations < self->next &&
        (double)now->generations != self->stored->runtime[CS_GENERATIONS])
        return;
    self->next = (now->generations / self->stride + 1) * self->stride;
    cs_table_labels(self->table, self->label, ~(cs_fields)0);
    cs_table_label(self->table, "trial", cs_spell_count(self->stored->trial).text);
    cs_table_count(self->table, "generations", now->generations);
    cs_table_count(self->table, "evaluations", now->evaluations);
    cs_table_text(self->table, "fitness", cs_spell_real(now->fitness).text);
    cs_table_text(self->table, "best_fitness", cs_spell_real(now->best_fitness).text);
    cs_table_text(self->table, "current_lambda", cs_spell_real(now->node->shown).text);
    cs_table_real(self->table, "rate",
                  self->has_rate            ? now->rate
                  : now->node->strength.top ? cs_ratio_real(now->node->strength)
                                            : __builtin_nan(""));
    const cs_term_value state = now->node->key.state;
    cs_table_late_label(self->table, "current_state",
                        self->has_rule ? cs_spell_state(&state).text : "", "");
    cs_table_end_row(self->table);
}

static commasim_status find_trial(const cs_sample *sample, const commasim_options *options,
                                  const cs_observation **found, commasim_error *error) {
    uint64_t wanted = sample->at->trial;
    if (cs_option_given(options, CS_OPT_TRIAL))
        CS_TRY(cs_option_count(options, CS_OPT_TRIAL, 0, UINT64_MAX, &wanted, error));
    for (*found = sample->at; *found < sample->at + sample->count; ++*found)
        if ((*found)->trial == wanted)
            return COMMASIM_OK;
    return CS_REFUSE(error, "--trial %" PRIu64 ": there is no such trial", wanted);
}

commasim_status cs_tabulate_trace(const cs_samples *samples, size_t cell,
                                  const commasim_options *options, cs_progress_meter *meter,
                                  commasim_table *table, commasim_error *error) {
    tracer self = {.label = &samples->labels[cell], .table = table};
    uint64_t points;
    CS_TRY(cs_option_count(options, CS_OPT_POINTS, 16, 1000000, &points, error));
    CS_TRY(find_trial(&samples->cells[cell], options, &self.stored, error));
    self.stride = (uint64_t)(self.stored->runtime[CS_GENERATIONS] / (double)(points - 1)) + 1;
    cs_replay replay;
    commasim_trial row;
    commasim_status status = cs_replay_open(&replay, self.label, 1, options, meter, error);
    self.has_rate = !status && replay.sweep.cells->algorithm->rate_rule;
    self.has_rule = !status && replay.sweep.cells->rule;
    if (!status)
        status = cs_replay_trial(&replay, self.stored, &(cs_observer){see, &self}, &row, error);
    cs_replay_close(&replay);
    meter->done += samples->cells[cell].count;
    return status;
}
