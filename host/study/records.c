#include "study/records.h"

#include <math.h>

enum { EVEN_STEPS = 1024, LAMBDA_PLACES = 16 };

static void add_words(cs_sum *sum, cs_u128 low, uint64_t high) {
    cs_u128 total = ((cs_u128)sum->words[1] << 64 | sum->words[0]) + low;
    *sum =
        (cs_sum){{(uint64_t)total, (uint64_t)(total >> 64), sum->words[2] + high + (total < low)}};
}

static void add_sum(cs_sum *sum, cs_sum more) {
    add_words(sum, (cs_u128)more.words[1] << 64 | more.words[0], more.words[2]);
}

static void add_lambda(cs_sum *sum, double lambda) {
    if (lambda < 0x1p46)
        add_words(sum, ((uint64_t)(int64_t)(lambda * (2 << LAMBDA_PLACES)) + 1) / 2, 0);
    else
        add_words(sum, (cs_u128)lambda << LAMBDA_PLACES,
                  (uint64_t)((cs_u128)lambda >> (128 - LAMBDA_PLACES)));
}

static double real(cs_sum sum) {
    return ((double)sum.words[2] * 0x1p64 + (double)sum.words[1]) * 0x1p64 + (double)sum.words[0];
}

/* The spacing of the fitness values, or a fine one where that is unknown. */
static double fitness_unit(const cs_problem *problem, double range) {
    for (int64_t i = 0; i < problem->landscape.count; i++)
        if (problem->landscape.pieces[i].halves % 2 != 0)
            return 0.5;
    return range >= (double)problem->n / 2 || range == floor(range) ? 1 : range / CS_LEVEL_LIMIT;
}

size_t cs_thinned_levels(const cs_cell *cell, double *levels) {
    double top = isinf(cell->target) ? (double)cell->n : cell->target,
           bottom = cell->problem->lowest;
    if (bottom >= top)
        bottom = top - (double)cell->n;
    double unit = fitness_unit(cell->problem, top - bottom), span = ceil((top - bottom) / unit);
    double widest = span < CS_LEVEL_LIMIT ? 1 : ceil(span / EVEN_STEPS);
    double growth = expm1(log(span + 1) / EVEN_STEPS), below = span;
    size_t count = 0;
    while (below > 0 && count < CS_LEVEL_LIMIT - 1) {
        levels[count++] = top - below * unit;
        below -= fmin(widest, ceil(below * growth));
    }
    levels[count++] = top;
    return count;
}

void cs_records_start(cs_records *records, const cs_cell *cell) {
    double levels[CS_LEVEL_LIMIT];
    records->count = cs_thinned_levels(cell, levels);
    for (size_t i = 0; i < records->count; i++)
        records->at[i].fitness = levels[i];
}

void cs_records_add(cs_records *into, const cs_records *more) {
    into->trials += more->trials;
    into->count = more->count;
    for (size_t i = 0; i < more->count; i++) {
        cs_record *sum = &into->at[i];
        const cs_record *part = &more->at[i];
        sum->fitness = part->fitness;
        sum->change += part->change;
        sum->reached += part->reached;
        add_sum(&sum->generations, part->generations);
        add_sum(&sum->evaluations, part->evaluations);
        add_sum(&sum->lambda, part->lambda);
        add_sum(&sum->hit_generations, part->hit_generations);
        add_sum(&sum->hit_evaluations, part->hit_evaluations);
        add_sum(&sum->ended_evaluations, part->ended_evaluations);
    }
}

static size_t level_of(const cs_records *records, double fitness, size_t near) {
    while (near > 0 && fitness < records->at[near].fitness)
        near--;
    while (near + 1 < records->count && fitness >= records->at[near + 1].fitness)
        near++;
    return near;
}

void cs_recorder_see(void *user, const cs_progress *progress) {
    cs_recorder *recorder = user;
    cs_records *records = recorder->records;
    if (progress->generations == 0) {
        recorder->unreached = 0;
    } else {
        cs_record *record = &records->at[recorder->level];
        record->change += progress->fitness - recorder->fitness;
        add_words(&record->generations, 1, 0);
        add_words(&record->evaluations, recorder->offspring, 0);
        add_lambda(&record->lambda, recorder->lambda);
    }
    for (; recorder->unreached < records->count &&
           records->at[recorder->unreached].fitness <= progress->fitness;
         recorder->unreached++) {
        cs_record *record = &records->at[recorder->unreached];
        record->reached++;
        add_words(&record->hit_generations, progress->generations, 0);
        add_words(&record->hit_evaluations, progress->evaluations, 0);
    }
    recorder->level = level_of(records, progress->fitness, recorder->level);
    recorder->fitness = progress->fitness;
    recorder->lambda = progress->lambda->shown;
    recorder->offspring = progress->lambda->offspring;
}

void cs_records_end_trial(cs_records *records, const commasim_trial *trial) {
    size_t level = level_of(records, trial->best_fitness, records->count - 1);
    add_words(&records->at[level].ended_evaluations, cs_trial_evaluations(trial), 0);
    records->trials++;
}

const char cs_record_columns[] =
    "fitness,width,trials,reached,mean_hit_generations,mean_hit_evaluations,ert_evaluations,"
    "generations,evaluations,evaluation_share,mean_lambda,drift";

void cs_records_print(const cs_records *records, const char *lead, const char *tail, cs_text *out) {
    cs_sum spent = {0}, fell_short = {0};
    size_t first = records->count;
    for (size_t i = records->count; i-- > 0;) {
        add_sum(&spent, records->at[i].evaluations);
        first = real(records->at[i].generations) > 0 ? i : first;
    }
    for (size_t i = 0; i < records->count;
         add_sum(&fell_short, records->at[i++].ended_evaluations)) {
        const cs_record *at = &records->at[i];
        double reached = (double)at->reached, generations = real(at->generations);
        if (i < first || (reached == 0 && generations == 0))
            continue;
        const double values[] = {
            at->fitness,
            i + 1 < records->count ? at[1].fitness - at->fitness : (double)NAN,
            (double)records->trials,
            reached,
            real(at->hit_generations) / reached,
            real(at->hit_evaluations) / reached,
            (real(at->hit_evaluations) + real(fell_short)) / reached,
            generations,
            real(at->evaluations),
            real(at->evaluations) / real(spent) /
                (i + 1 < records->count ? fmax(at[1].fitness - at->fitness, 1) : 1),
            real(at->lambda) / (1 << LAMBDA_PLACES) / generations,
            at->change / generations};
        cs_text_add(out, lead);
        for (size_t column = 0; column < CS_COUNT(values); column++)
            cs_text_format(out, ",%s",
                           isfinite(values[column]) ? cs_spell_rounded(values[column], 15).text
                                                    : "");
        cs_text_format(out, ",%s\n", tail);
    }
}
