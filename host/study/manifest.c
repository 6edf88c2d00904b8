#include "study/manifest.h"

#include "base/files.h"
#include "base/names.h"
#include "study/rows.h"

#include <inttypes.h>
#include <jansson.h>
#include <string.h>

#define FORMAT_NAME "commasim-study"
#define CONTENT "problem_content"

static cs_path path_in(const char *folder) {
    return cs_path_of("%s/manifest.json", folder);
}

bool cs_has_manifest(const char *folder) {
    return cs_exists(path_in(folder).text);
}

static void add_distinct(cs_names *seen, cs_text *list, const char *value) {
    size_t before = seen->count;
    list->failed |= cs_names_add(seen, value, strlen(value)) == CS_NO_NAME;
    if (seen->count > before && *value)
        cs_text_format(list, "%s%s", list->length ? "," : "", value);
}

static bool add_cell(cs_manifest *manifest, const cs_label *label) {
    cs_text lead = {0}, tail = {0};
    cs_print_lead(label, CS_FORMAT_CSV, &lead);
    cs_print_tail(label, CS_FORMAT_CSV, &tail);
    bool ok = !lead.failed && !tail.failed &&
              json_array_append_new(manifest->cells, json_pack("[ss]", lead.data, tail.data)) == 0;
    cs_text_free(&lead);
    cs_text_free(&tail);
    return ok;
}

commasim_status cs_manifest_of_plan(cs_manifest *manifest, const cs_plan *plan,
                                    commasim_error *error) {
    *manifest =
        (cs_manifest){json_object(),      json_array(), plan->share, plan->sweep.cells[0].seed,
                      plan->with_records, false};
    cs_names seen[CS_FIELD_COUNT + 1] = {0};
    cs_text lists[CS_FIELD_COUNT + 1] = {0};
    bool ok = true;
    for (const cs_cell *cell = plan->sweep.cells;
         ok && cell < plan->sweep.cells + plan->sweep.count; cell++) {
        cs_spelled_cell spelled;
        cs_cell_spell(cell, &spelled);
        ok = add_cell(manifest, &spelled.label);
        for (cs_field field = 0; field < CS_FIELD_COUNT; field++)
            add_distinct(&seen[field], &lists[field], spelled.label.fields[field]);
        if (cell->problem->kind->reads_file)
            add_distinct(&seen[CS_FIELD_COUNT], &lists[CS_FIELD_COUNT],
                         cs_spell_count(cell->problem->parameter).text);
    }
    for (size_t i = 0; i <= CS_FIELD_COUNT; i++) {
        ok = ok && !lists[i].failed &&
             json_object_set_new(manifest->parameters,
                                 i < CS_FIELD_COUNT ? cs_field_names[i] : CONTENT,
                                 json_string(cs_text_string(&lists[i]))) == 0;
        cs_names_free(&seen[i]);
        cs_text_free(&lists[i]);
    }
    return ok ? COMMASIM_OK : CS_NO_MEMORY(error);
}

commasim_status cs_manifest_write(const cs_manifest *manifest, const char *folder,
                                  commasim_error *error) {
    const cs_share *share = &manifest->share;
    json_t *root =
        json_pack("{ss si si ss sO ss sI sI sI sb sb sO}", "format", FORMAT_NAME, "format_version",
                  CS_FORMAT_VERSION, "stream_version", CS_STREAM_VERSION, "written_by",
                  "commasim " COMMASIM_VERSION, "parameters", manifest->parameters, "first_trial",
                  cs_spell_count(share->first_trial).text, "trials", (json_int_t)share->trials,
                  "shard", (json_int_t)share->shard, "shards", (json_int_t)share->shards, "levels",
                  manifest->with_records, "complete", manifest->complete, "cells", manifest->cells);
    char *dumped = root ? json_dumps(root, JSON_INDENT(1)) : NULL;
    cs_text text = {.failed = !dumped};
    cs_text_format(&text, "%s\n", dumped ? dumped : "");
    commasim_status status = cs_write_file(path_in(folder).text, &text, error);
    cs_text_free(&text);
    free(dumped);
    json_decref(root);
    return status;
}

static commasim_status check_versions(const json_t *root, const char *path, commasim_error *error) {
    const char *format = json_string_value(json_object_get(root, "format"));
    if (!format || strcmp(format, FORMAT_NAME) != 0)
        return CS_REFUSE(error, "%s is not a commasim manifest", path);
    static const struct {
        const char *key, *words;
        int newest;
    } versions[] = {{"format_version", "format version", CS_FORMAT_VERSION},
                    {"stream_version", "stream version", CS_STREAM_VERSION}};
    for (size_t i = 0; i < CS_COUNT(versions); i++) {
        json_int_t version = json_integer_value(json_object_get(root, versions[i].key));
        if (version < 1)
            return CS_REFUSE(error, "%s is damaged: it has no %s", path, versions[i].key);
        if (version > versions[i].newest)
            return CS_REFUSE(
                error, "%s has %s %lld, which is newer than this commasim's %d: upgrade commasim",
                path, versions[i].words, (long long)version, versions[i].newest);
    }
    return COMMASIM_OK;
}

static bool parse_word(const char *text, uint64_t *value) {
    cs_u128 count = 0;
    bool ok = text && cs_parse_count(text, &count) && count <= UINT64_MAX;
    *value = (uint64_t)count;
    return ok;
}

static commasim_status unpack(cs_manifest *manifest, json_t *root, const char *path,
                              commasim_error *error) {
    CS_TRY(check_versions(root, path, error));
    const char *first_trial;
    json_t *parameters, *cells;
    json_int_t trials, shard, shards;
    int levels, complete;
    json_error_t why;
    if (json_unpack_ex(root, &why, 0, "{so ss sI sI sI sb sb so}", "parameters", &parameters,
                       "first_trial", &first_trial, "trials", &trials, "shard", &shard, "shards",
                       &shards, "levels", &levels, "complete", &complete, "cells", &cells) != 0)
        return CS_REFUSE(error, "%s is damaged: %s", path, why.text);
    *manifest = (cs_manifest){json_incref(parameters),
                              json_incref(cells),
                              {0, (uint64_t)trials, (uint64_t)shard, (uint64_t)shards},
                              0,
                              levels != 0,
                              complete != 0};
    bool ok = parse_word(first_trial, &manifest->share.first_trial) &&
              parse_word(json_string_value(json_object_get(parameters, "seed")), &manifest->seed) &&
              trials > 0 && (uint64_t)trials <= CS_TRIAL_LIMIT && shard >= 0 && shard < shards &&
              shards <= CS_SHARD_LIMIT && cs_manifest_cells(manifest) > 0;
    for (size_t cell = 0; ok && cell < cs_manifest_cells(manifest); cell++)
        ok = cs_manifest_lead(manifest, cell) && cs_manifest_tail(manifest, cell);
    return ok ? COMMASIM_OK : CS_REFUSE(error, "%s is damaged: a value is out of range", path);
}

commasim_status cs_manifest_read(cs_manifest *manifest, const char *folder, commasim_error *error) {
    *manifest = (cs_manifest){0};
    cs_path path = path_in(folder);
    FILE *file = fopen(path.text, "re");
    if (!file)
        return CS_UNREADABLE(error, path.text);
    json_error_t why;
    json_t *root = json_loadf(file, 0, &why);
    fclose(file);
    if (!root)
        return CS_REFUSE(error, "%s, line %d: %s", path.text, why.line, why.text);
    commasim_status status = unpack(manifest, root, path.text, error);
    json_decref(root);
    return status;
}

void cs_manifest_free(cs_manifest *manifest) {
    json_decref(manifest->parameters);
    json_decref(manifest->cells);
    *manifest = (cs_manifest){0};
}

size_t cs_manifest_cells(const cs_manifest *manifest) {
    return json_array_size(manifest->cells);
}

const char *cs_manifest_lead(const cs_manifest *manifest, size_t cell) {
    return json_string_value(json_array_get(json_array_get(manifest->cells, cell), 0));
}

const char *cs_manifest_tail(const cs_manifest *manifest, size_t cell) {
    return json_string_value(json_array_get(json_array_get(manifest->cells, cell), 1));
}

bool cs_manifest_has_row(const cs_manifest *manifest, size_t cell, uint64_t trial, const char *line,
                         size_t length) {
    const char *lead = cs_manifest_lead(manifest, cell), *tail = cs_manifest_tail(manifest, cell);
    char number[sizeof(cs_spelling)] = ",", *end = cs_put_count(number + 1, trial);
    *end++ = ',';
    size_t lead_length = strlen(lead), tail_length = strlen(tail),
           number_length = (size_t)(end - number);
    if (length <= lead_length + number_length + tail_length || line[length - 1] != '\n' ||
        memcmp(line, lead, lead_length) != 0 ||
        memcmp(line + lead_length, number, number_length) != 0 ||
        memcmp(line + length - 1 - tail_length, tail, tail_length) != 0)
        return false;
    size_t commas = 0, strays = 0;
    for (size_t i = lead_length; i < length - 1 - tail_length; i++) {
        commas += line[i] == ',';
        strays += line[i] <= ' ';
    }
    return commas == CS_COLUMN_COUNT + 1 && strays == 0;
}

commasim_status cs_manifest_match(const cs_manifest *stored, const char *folder,
                                  const cs_manifest *wanted, const char *other,
                                  commasim_error *error) {
    for (cs_field field = 0; field < CS_FIELD_COUNT; field++) {
        const char *has =
            json_string_value(json_object_get(stored->parameters, cs_field_names[field]));
        const char *wants =
            json_string_value(json_object_get(wanted->parameters, cs_field_names[field]));
        cs_path option = cs_path_of("%s", cs_field_names[field]);
        option.text[strcspn(option.text, "_")] = strchr(option.text, '_') ? '-' : '\0';
        if (has && wants && strcmp(has, wants) != 0)
            return CS_REFUSE(
                error,
                "%s holds a study with other parameters: --%s is %.200s there, but %.200s in %s",
                folder, option.text, has, wants, other);
    }
    if (!json_equal(json_object_get(stored->parameters, CONTENT),
                    json_object_get(wanted->parameters, CONTENT)))
        return CS_REFUSE(error,
                         "%s holds a study with other parameters: the file of --problem has other "
                         "content than in %s",
                         folder, other);
    if (stored->share.first_trial != wanted->share.first_trial)
        return CS_REFUSE(error,
                         "%s holds a study with other parameters: --first-trial is %" PRIu64
                         " there, but %" PRIu64 " in %s",
                         folder, stored->share.first_trial, wanted->share.first_trial, other);
    if (!json_equal(stored->cells, wanted->cells))
        return CS_REFUSE(
            error, "%s holds a study with other parameters: its cells differ from those in %s",
            folder, other);
    return COMMASIM_OK;
}
