#include "model/cell.h"

#include "model/lambda.h"

#include <stdio.h>
#include <string.h>
#include <xxhash.h>

static const cs_algorithm algorithms[] = {
    {"sa-comma", false, cs_success_rule},
    {"sa-plus", true, cs_success_rule},
    {"comma", false, NULL},
    {"plus", true, NULL},
};

const cs_algorithm *cs_algorithm_named(const char *name) {
    for (size_t i = 0; i < CS_COUNT(algorithms); i++)
        if (strcmp(algorithms[i].name, name) == 0)
            return &algorithms[i];
    return NULL;
}

const char *const cs_field_names[CS_FIELD_COUNT] = {"problem",
                                                    "n",
                                                    "algorithm",
                                                    "s",
                                                    "F",
                                                    "lambda",
                                                    "c",
                                                    "engine",
                                                    "seed",
                                                    "start",
                                                    "target",
                                                    "lambda_max",
                                                    "max_generations",
                                                    "max_evaluations",
                                                    "lambda_arithmetic"};

void cs_cell_spell(const cs_cell *cell, cs_spelled_cell *spelled) {
    cs_spelling *room = spelled->room;
    const char **fields = spelled->label.fields;
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
        fields[field] = room[field].text;
    fields[CS_FIELD_PROBLEM] = cell->problem->name;
    room[CS_FIELD_N] = cs_spell_count(cell->n);
    fields[CS_FIELD_ALGORITHM] = cell->algorithm->name;
    room[CS_FIELD_S] = cs_spell_ratio(cell->s);
    room[CS_FIELD_F] = cs_spell_ratio(cell->F);
    room[CS_FIELD_LAMBDA] = cs_spell_ratio(cell->lambda);
    room[CS_FIELD_C] = cs_spell_ratio(cell->c);
    fields[CS_FIELD_ENGINE] = cell->engine == CS_ENGINE_BITS ? "bits" : "level";
    room[CS_FIELD_SEED] = cs_spell_count(cell->seed);
    room[CS_FIELD_START] = cs_spell_count(cell->start);
    room[CS_FIELD_TARGET] = cs_spell_real(cell->target);
    room[CS_FIELD_LAMBDA_MAX] = cs_spell_count(cell->lambda_max);
    fields[CS_FIELD_ARITHMETIC] = cell->running_product ? "double" : "exact";
    room[CS_FIELD_MAX_GENERATIONS] = cs_spell_count(cell->max_generations);
    room[CS_FIELD_MAX_EVALUATIONS] = cs_spell_count(cell->max_evaluations);
    if (!cell->algorithm->rule)
        fields[CS_FIELD_S] = fields[CS_FIELD_F] = "";
    if (cell->start == CS_RANDOM_START)
        fields[CS_FIELD_START] = "random";
    if (cell->target == cell->problem->optimum)
        fields[CS_FIELD_TARGET] = "optimum";
    if (cell->lambda_max == 0)
        fields[CS_FIELD_LAMBDA_MAX] = "none";
    if (cell->max_generations == UINT64_MAX)
        fields[CS_FIELD_MAX_GENERATIONS] = "none";
    if (cell->max_evaluations == CS_U128_MAX)
        fields[CS_FIELD_MAX_EVALUATIONS] = "none";
}

static bool is_budget(cs_field field) {
    return field == CS_FIELD_MAX_GENERATIONS || field == CS_FIELD_MAX_EVALUATIONS;
}

bool cs_is_model_field(cs_field field) {
    return field != CS_FIELD_ENGINE && field != CS_FIELD_SEED && !is_budget(field);
}

void cs_table_model(commasim_table *table, const cs_cell *cell) {
    cs_spelled_cell spelled;
    cs_cell_spell(cell, &spelled);
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
        if (cs_is_model_field(field))
            cs_table_label(table, cs_field_names[field], spelled.label.fields[field]);
}

cs_stream cs_cell_stream(const cs_cell *cell) {
    cs_spelled_cell spelled;
    cs_cell_spell(cell, &spelled);
    const cs_problem_kind *kind = cell->problem->kind;
    char text[(CS_FIELD_COUNT + 2) * sizeof(cs_spelling)];
    char *end = text + snprintf(text, sizeof text, "%d,%s,%s", CS_STREAM_VERSION,
                                kind->stream_name ? kind->stream_name : kind->name,
                                cs_spell_count(cell->problem->parameter).text);
    for (cs_field field = CS_FIELD_N; field < CS_FIELD_COUNT; field++)
        if (field != CS_FIELD_TARGET && !is_budget(field))
            end = stpcpy(stpcpy(end, ","), spelled.label.fields[field]);
    XXH128_hash_t hash = XXH3_128bits(text, (size_t)(end - text));
    return (cs_stream){hash.low64, hash.high64};
}

cs_key cs_trial_key(cs_stream stream, uint64_t trial) {
    const uint64_t words[] = {stream.low, stream.high, trial};
    XXH128_hash_t hash = XXH3_128bits(words, sizeof words);
    return (cs_key){(uint32_t)hash.low64, (uint32_t)(hash.low64 >> 32), (uint32_t)hash.high64};
}
