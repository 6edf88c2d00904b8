/* Records for each fitness level. The sums are integers, so their order does not matter, and a
 * study that was resumed, sharded or spread over a cluster has the same ones. */
#ifndef CS_RECORDS_H
#define CS_RECORDS_H

#include "base/text.h"
#include "model/progress.h"

enum { CS_LEVEL_LIMIT = 2304 };

typedef struct {
    uint64_t words[3];
} cs_sum;

/* Covers the fitness from its own up to the next record's. */
typedef struct {
    double fitness;
    double change; /* in fitness, over the generations that started here */
    uint64_t reached;
    cs_sum generations, evaluations, lambda; /* lambda in units of 2^-16 */
    cs_sum hit_generations, hit_evaluations; /* until this fitness was first reached */
    cs_sum ended_evaluations;                /* of trials whose best fitness lies here */
} cs_record;

/* Plain data, of cs_records_bytes(count) bytes. */
typedef struct {
    uint64_t trials, count;
    cs_record at[];
} cs_records;

static inline size_t cs_records_bytes(uint64_t count) {
    return sizeof(cs_records) + count * sizeof(cs_record);
}

/* Every level if they are few. Otherwise evenly spaced ones, and ever closer ones towards the top.
 * Returns how many. */
size_t cs_thinned_levels(const cs_cell *cell, double *levels);

/* `records` must be zero, with room for CS_LEVEL_LIMIT. */
void cs_records_start(cs_records *records, const cs_cell *cell);
void cs_records_add(cs_records *into, const cs_records *more);

/* An observer's state. Set `records`, and zero the rest. */
typedef struct {
    cs_records *records;
    size_t level, unreached;
    double fitness, lambda;
    cs_u128 offspring;
} cs_recorder;

void cs_recorder_see(void *recorder, const cs_progress *progress);
void cs_records_end_trial(cs_records *records, const commasim_trial *trial);

extern const char cs_record_columns[];
/* A CSV row for each level that some trial met, between `lead` and `tail`. */
void cs_records_print(const cs_records *records, const char *lead, const char *tail, cs_text *out);

#endif
