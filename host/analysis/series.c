#include "analysis/series.h"

#include "base/names.h"

#include <string.h>

bool cs_field_varies(const cs_label *labels, size_t count, cs_field field) {
    const char *seen = "";
    for (size_t i = 0; i < count; i++) {
        const char *value = labels[i].fields[field];
        if (*value && *seen && strcmp(value, seen) != 0)
            return true;
        seen = *value ? value : seen;
    }
    return false;
}

/* Numbers the cells by the fields that are not ignored. Returns how many differ; 0 on failure. */
static size_t classify(const cs_series *series, size_t count, size_t *classes) {
    cs_names names = {0};
    cs_text key = {0};
    for (size_t i = 0; i < count && !key.failed; i++) {
        cs_text_clear(&key);
        for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
            cs_text_format(&key, "%s\n",
                           series->ignored[field] ? "" : series->labels[i].fields[field]);
        classes[i] = cs_names_add(&names, cs_text_string(&key), key.length);
        key.failed |= classes[i] == CS_NO_NAME;
    }
    size_t distinct = key.failed ? 0 : names.count;
    cs_names_free(&names);
    cs_text_free(&key);
    return distinct;
}

commasim_status cs_series_group(cs_series *series, const cs_label *labels, size_t count,
                                cs_field axis, commasim_error *error) {
    /* These may just follow from n or the algorithm. They count only if they tell cells apart. */
    static const cs_field followers[] = {
        CS_FIELD_MAX_GENERATIONS, CS_FIELD_MAX_EVALUATIONS, CS_FIELD_SEED,  CS_FIELD_ENGINE,
        CS_FIELD_LAMBDA_MAX,      CS_FIELD_LAMBDA,          CS_FIELD_TARGET};
    size_t *room = calloc(3 * count + 2, sizeof *room);
    *series = (cs_series){.labels = labels, .cells = room};
    if (!room)
        return CS_NO_MEMORY(error);
    size_t *classes = room + count, *first = series->first = room + 2 * count;
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
        series->varies[field] = cs_field_varies(labels, count, field);
    for (size_t i = 0; i < CS_COUNT(followers); i++) {
        series->ignored[followers[i]] = series->varies[followers[i]];
        series->ignored[followers[i]] =
            series->varies[followers[i]] && classify(series, count, classes) == count;
    }
    if (axis < CS_FIELD_COUNT)
        series->ignored[axis] = true;
    series->count = classify(series, count, classes);
    if (series->count == 0)
        return CS_NO_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        first[classes[i] + 2]++;
    for (size_t i = 0; i < series->count; i++)
        first[i + 2] += first[i + 1];
    for (size_t i = 0; i < count; i++)
        series->cells[first[classes[i] + 1]++] = i;
    return COMMASIM_OK;
}

void cs_series_free(cs_series *series) {
    free(series->cells);
    *series = (cs_series){0};
}

void cs_describe(const cs_label *label, const bool *chosen, bool with_defaults, cs_text *out) {
    static const char *const quiet[CS_FIELD_COUNT] = {
        [CS_FIELD_LAMBDA] = "1",        [CS_FIELD_C] = "1",
        [CS_FIELD_START] = "random",    [CS_FIELD_TARGET] = "optimum",
        [CS_FIELD_LAMBDA_MAX] = "none", [CS_FIELD_MAX_EVALUATIONS] = "none",
        [CS_FIELD_ARITHMETIC] = "exact"};
    const char *separator = "";
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++) {
        const char *value = label->fields[field];
        if (!chosen[field] || !*value ||
            (!with_defaults && quiet[field] && strcmp(value, quiet[field]) == 0))
            continue;
        if (field == CS_FIELD_PROBLEM || field == CS_FIELD_ALGORITHM)
            cs_text_format(out, "%s%s", separator, value);
        else
            cs_text_format(out, "%s%s = %s", separator, cs_field_names[field], value);
        separator = ", ";
    }
}

void cs_series_name(const cs_series *series, size_t index, cs_text *out) {
    bool chosen[CS_FIELD_COUNT];
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
        chosen[field] = series->varies[field] && !series->ignored[field];
    cs_describe(&series->labels[series->cells[series->first[index]]], chosen, true, out);
}

void cs_series_title(const cs_series *series, cs_text *out) {
    bool chosen[CS_FIELD_COUNT];
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
        chosen[field] = !series->varies[field] && field != CS_FIELD_ENGINE &&
                        field != CS_FIELD_SEED && field != CS_FIELD_MAX_GENERATIONS;
    cs_describe(series->labels, chosen, false, out);
}
