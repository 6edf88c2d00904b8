#include "base/weights.h"

#include "base/lines.h"
#include "base/number.h"

#include <string.h>
#include <strings.h>

static char *unquoted(char *field) {
    field = cs_trim(field);
    size_t length = strlen(field);
    if (length < 2 || field[0] != '"' || field[length - 1] != '"')
        return field;
    field[length - 1] = '\0';
    return cs_trim(field + 1);
}

/* What programs write in place of a number. It must not pass for a comment or a heading. */
static bool is_missing_value(const char *line) {
    static const char *const words[] = {"nan",   "na",       "n/a",   "null",    "none",
                                        "inf",   "infinity", "#N/A",  "#DIV/0!", "#VALUE!",
                                        "#REF!", "#NUM!",    "#NAME?"};
    for (size_t i = 0; i < CS_COUNT(words); i++)
        if (strcasecmp(line, words[i]) == 0)
            return true;
    return false;
}

static bool is_heading(const char *line) {
    char first = (char)(line[*line == '"'] | ' ');
    const char *last_word = strrchr(line, ' ');
    double weight;
    return first >= 'a' && first <= 'z' && !(last_word && cs_parse_real(last_word + 1, &weight));
}

static commasim_status add_line(const cs_lines *lines, char *line, cs_weights *weights,
                                commasim_error *error) {
    bool decimal_comma = strchr(line, ';') != NULL;
    while (line) {
        char *field = unquoted(strsep(&line, decimal_comma ? ";" : ", \t"));
        char *comma = strchr(field, ',');
        if (*field == '\0')
            continue;
        if (comma)
            *comma = '.';
        if (weights->count == CS_WEIGHT_LIMIT)
            return CS_BAD_LINE(lines, error, "more than %d weights", CS_WEIGHT_LIMIT);
        if (!CS_RESERVE(weights->values, weights->capacity, weights->count + 1))
            return CS_NO_MEMORY(error);
        if (!cs_parse_real(field, &weights->values[weights->count++]))
            return CS_BAD_LINE(lines, error, "\"%.60s\" is not a finite number", field);
    }
    return COMMASIM_OK;
}

static commasim_status read_all(cs_lines *lines, cs_weights *weights, commasim_error *error) {
    for (size_t filled_lines = 0;;) {
        char *line;
        CS_TRY(cs_lines_next(lines, &line, error));
        if (!line)
            return COMMASIM_OK;
        line = cs_trim(line);
        if (is_missing_value(line))
            return CS_BAD_LINE(lines, error, "\"%s\" is not a finite number", line);
        line[strcspn(line, "#")] = '\0';
        line = cs_trim(line);
        if (weights->count == 0 && is_heading(line))
            continue;
        size_t before = weights->count;
        CS_TRY(add_line(lines, line, weights, error));
        filled_lines += weights->count > before;
        if (filled_lines > 1 && weights->count > filled_lines)
            return CS_BAD_LINE(lines, error,
                               "several lines, and several numbers on one; give one weight "
                               "to a line, with a decimal point and no index column");
    }
}

commasim_status cs_read_weights(const char *path, cs_weights *weights, commasim_error *error) {
    *weights = (cs_weights){0};
    cs_lines lines;
    commasim_status status = cs_lines_open(&lines, path, error);
    if (!status)
        status = read_all(&lines, weights, error);
    cs_lines_close(&lines);
    return status;
}
