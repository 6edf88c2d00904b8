#include "base/csv.h"

#include "base/number.h"

#include <string.h>

enum { LINES_BEFORE_HEADER = 20 };

/* Splits in place. Returns the number of fields; -1 for an open quote or too many. */
static int split(char *at, char separator, char **fields) {
    for (int count = 0; count < CS_CSV_COLUMN_LIMIT;) {
        while (*at == ' ' && separator != ' ')
            at++;
        char *field = at, *out = at;
        if (*at == '"') {
            for (at++; *at != '"' || at[1] == '"'; at += *at == '"' ? 2 : 1) {
                if (*at == '\0')
                    return -1;
                *out++ = *at;
            }
            at++;
        }
        while (*at && *at != separator)
            *out++ = *at++;
        bool last = *at++ == '\0';
        *out = '\0';
        bool padded = out > field &&
                      (out[-1] <= ' ' || *field <= ' ' || out[-1] == '\xa0' || *field == '\xc2');
        fields[count++] = padded ? cs_trim(field) : field;
        if (last)
            return count;
    }
    return -1;
}

/* People respell max_lambda as "Max Lambda", and R as max.lambda. */
static int folded(char letter) {
    return letter && strchr(" -.", letter)  ? '_'
           : letter >= 'A' && letter <= 'Z' ? letter | ' '
                                            : letter;
}

static bool is_same_name(const char *a, const char *b) {
    for (; *a && folded(*a) == folded(*b); a++)
        b++;
    return !*a && !*b;
}

int cs_csv_find(const cs_csv *csv, const char *name) {
    for (int column = 0; column < csv->columns; column++)
        if (is_same_name(csv->names[column], name))
            return column;
    return CS_NO_COLUMN;
}

commasim_status cs_csv_require(const cs_csv *csv, const char *name, int *column,
                               commasim_error *error) {
    *column = cs_csv_find(csv, name);
    if (*column == CS_NO_COLUMN)
        return CS_REFUSE(error, "%s has no column named %s", csv->lines.path, name);
    return COMMASIM_OK;
}

static bool try_header(cs_csv *csv, const char *line, const char *key_column) {
    for (const char *separator = ",;\t| "; *separator; separator++) {
        cs_text_clear(&csv->header);
        cs_text_add(&csv->header, line);
        if (csv->header.failed)
            return false;
        csv->separator = *separator;
        csv->columns = split(csv->header.data, *separator, csv->names);
        /* Among words, the key may just be part of a title. */
        bool plausible = *separator != ' ' || *line == '"';
        if (plausible && cs_csv_find(csv, key_column) != CS_NO_COLUMN)
            return true;
    }
    return false;
}

static commasim_status check_header(cs_csv *csv, commasim_error *error) {
    while (csv->names[csv->columns - 1][0] == '\0')
        csv->columns--;
    for (int column = 0; column < csv->columns; column++)
        if (csv->names[column][0] && cs_csv_find(csv, csv->names[column]) != column)
            return CS_BAD_LINE(&csv->lines, error, "two columns are named %s", csv->names[column]);
    return COMMASIM_OK;
}

commasim_status cs_csv_open(cs_csv *csv, const char *path, const char *key_column,
                            commasim_error *error) {
    memset(csv, 0, sizeof *csv);
    CS_TRY(cs_lines_open(&csv->lines, path, error));
    while (*key_column && csv->lines.number < LINES_BEFORE_HEADER) {
        char *line;
        CS_TRY(cs_lines_next(&csv->lines, &line, error));
        if (!line)
            break;
        if (try_header(csv, line, key_column))
            return check_header(csv, error);
    }
    return CS_REFUSE(error, "%s has no header with a column named %s", path, key_column);
}

/* Blank, a comment, or the header again, as in files joined by cat. */
static bool holds_no_data(const cs_csv *csv, int count) {
    int filled = 0, headings = 0;
    for (int column = 0; column < count && filled == headings; column++) {
        const char *field = csv->fields[column];
        filled += *field != '\0';
        headings += *field && column < csv->columns && strcmp(field, csv->names[column]) == 0;
    }
    return filled == headings || csv->fields[0][0] == '#';
}

commasim_status cs_csv_next(cs_csv *csv, commasim_error *error) {
    int count;
    do {
        char *line;
        CS_TRY(cs_lines_next(&csv->lines, &line, error));
        csv->at_end = !line;
        if (!line)
            return COMMASIM_OK;
        count = split(line, csv->separator, csv->fields);
        if (count < 0)
            return CS_BAD_LINE(&csv->lines, error,
                               "a quote is left open, or there are over %d fields",
                               CS_CSV_COLUMN_LIMIT);
    } while (holds_no_data(csv, count));
    while (count > csv->columns && csv->fields[count - 1][0] == '\0')
        count--;
    if (count != csv->columns)
        return CS_BAD_LINE(&csv->lines, error, "%d fields, but the header has %d%s", count,
                           csv->columns, csv->lines.terminated ? "" : "; the file seems cut short");
    return COMMASIM_OK;
}

void cs_csv_close(cs_csv *csv) {
    cs_lines_close(&csv->lines);
    cs_text_free(&csv->header);
}

const char *cs_csv_text(const cs_csv *csv, int column) {
    static const char *const missing[] = {"NA",   "N/A",  "NaN",  "nan",
                                          "NULL", "null", "<NA>", "#N/A"};
    if (column == CS_NO_COLUMN)
        return "";
    const char *field = csv->fields[column];
    for (size_t i = 0; i < CS_COUNT(missing); i++)
        if (*field == *missing[i] && strcmp(field, missing[i]) == 0)
            return "";
    return field;
}

const char *cs_csv_number_text(cs_csv *csv, int column) {
    const char *field = cs_csv_text(csv, column);
    char *comma = *field ? strchr(csv->fields[column], ',') : NULL;
    if (comma && !strchr(comma + 1, ',') && !strchr(field, '.'))
        *comma = '.';
    return field + (*field == '+');
}

commasim_status cs_csv_count(cs_csv *csv, int column, cs_u128 *value, commasim_error *error) {
    const char *field = cs_csv_text(csv, column), *mark = strpbrk(field, ".,");
    /* 24,000 and 24.000 are each 24 somewhere and 24000 somewhere else. */
    bool maybe_grouped = mark && strspn(mark + 1, "0123456789") == 3 && !strpbrk(mark, "eE");
    if (maybe_grouped || strchr(field, '/') ||
        !cs_parse_count(mark ? cs_csv_number_text(csv, column) : field + (*field == '+'), value))
        return CS_BAD_LINE(&csv->lines, error,
                           "%s is \"%.60s\", not a whole number without thousands separators",
                           csv->names[column], csv->fields[column]);
    return COMMASIM_OK;
}

commasim_status cs_csv_real(cs_csv *csv, int column, double *value, commasim_error *error) {
    if (!cs_parse_real(cs_csv_number_text(csv, column), value))
        return CS_BAD_LINE(&csv->lines, error, "%s is \"%.60s\", not a number", csv->names[column],
                           csv->fields[column]);
    return COMMASIM_OK;
}
