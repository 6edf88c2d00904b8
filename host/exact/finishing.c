/* Steps the distribution of unfinished trials forward. Once its shape stops changing, a fixed share
 * finishes in each generation, and any later time follows in one step. */
#include "exact/runtime.h"

#include <math.h>
#include <string.h>

#define NEGLIGIBLE_SHARE 1e-40
#define SETTLED 1e-14
#define STEP_LIMIT UINT64_C(1000000000)

typedef struct {
    const cs_chain *chain;
    double *shares, *next, *finish; /* shares add up to 1 */
    double log_unfinished, hazard;
    uint64_t generation;
    bool settled;
} stepper;

static void step(stepper *self) {
    const cs_chain *chain = self->chain;
    double hazard = 0, total = 0, change = 0;
    for (size_t i = 0; i < chain->count; i++) {
        double share = self->shares[i], staying = 1 - self->finish[i];
        if (share < NEGLIGIBLE_SHARE)
            continue;
        const cs_edge *edge = chain->edges + chain->states[i].first_edge;
        for (const cs_edge *end = edge + chain->states[i].edge_count; edge < end; edge++) {
            self->next[edge->to] += share * edge->probability;
            staying -= edge->probability;
        }
        self->next[i] += share * CS_MAX(staying, 0);
        hazard += share * self->finish[i];
    }
    for (size_t i = 0; i < chain->count; i++)
        total += self->next[i];
    double scale = total > 0 ? 1 / total : 0;
    for (size_t i = 0; i < chain->count; i++) {
        change += fabs(self->next[i] * scale - self->shares[i]);
        self->shares[i] = self->next[i] * scale;
        self->next[i] = 0;
    }
    self->settled = change < SETTLED && fabs(hazard - self->hazard) <= 100 * SETTLED * hazard;
    self->hazard = fmin(hazard, 1);
    self->log_unfinished += log1p(-self->hazard);
    self->settled |= self->log_unfinished < -50;
    self->generation++;
}

static commasim_status walk(stepper *self, const cs_list *generations, double *probabilities,
                            cs_pulse *pulse, commasim_error *error) {
    for (size_t i = 0; i < generations->count; i++) {
        uint64_t wanted = generations->values[i].top;
        while (self->generation < wanted && !self->settled) {
            if (self->generation == STEP_LIMIT)
                return CS_REFUSE(
                    error,
                    "--within: this chain has not settled after 1e9 generations; ask for fewer");
            step(self);
            CS_TRY(cs_pulse_beat(pulse, error));
        }
        double rest = wanted > self->generation
                          ? (double)(wanted - self->generation) * log1p(-self->hazard)
                          : 0;
        probabilities[i] = -expm1(self->log_unfinished + rest);
    }
    return COMMASIM_OK;
}

commasim_status cs_finishing_probabilities(const cs_chain *chain, const cs_list *generations,
                                           double *probabilities, cs_pulse *pulse,
                                           commasim_error *error) {
    double *room = calloc(3 * chain->count + 1, sizeof *room),
           solved = fmin((double)cs_wide_real(chain->starts_solved), 1);
    if (!room)
        return CS_NO_MEMORY(error);
    stepper self = {chain, room, room + chain->count, room + 2 * chain->count, log1p(-solved),
                    0,     0,    solved == 1};
    for (size_t i = 0; i < chain->count && solved < 1; i++) {
        self.shares[i] = (double)cs_wide_real(chain->states[i].start) / (1 - solved);
        self.finish[i] = (double)cs_wide_real(chain->states[i].finish);
    }
    commasim_status status = walk(&self, generations, probabilities, pulse, error);
    free(room);
    return status;
}
