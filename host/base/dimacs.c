#include "base/dimacs.h"

#include "base/lines.h"

#include <string.h>
#include <strings.h>

#define BLANKS " \t\v\f\xc2\xa0"

typedef struct {
    cs_lines lines;
    cs_cnf *cnf;
    bool has_header;
    long promised;
} reader;

static bool parse_integer(const char *token, long *value) {
    if (!token)
        return false;
    char *end;
    *value = strtol(token, &end, 10);
    return end != token && *end == '\0';
}

static commasim_status read_header(reader *in, char *line, commasim_error *error) {
    char *rest;
    const char *p = strtok_r(line, BLANKS, &rest), *format = strtok_r(NULL, BLANKS, &rest);
    long variables;
    if (in->has_header)
        return CS_BAD_LINE(&in->lines, error, "a second header");
    if (format && strcasecmp(format, "wcnf") == 0)
        return CS_BAD_LINE(&in->lines, error, "weighted CNF is not supported");
    if (!format || p[1] || strcasecmp(format, "cnf") != 0 ||
        !parse_integer(strtok_r(NULL, BLANKS, &rest), &variables) ||
        !parse_integer(strtok_r(NULL, BLANKS, &rest), &in->promised) || variables < 0 ||
        in->promised < 0)
        return CS_BAD_LINE(&in->lines, error, "expected \"p cnf VARIABLES CLAUSES\"");
    if (variables > CS_VARIABLE_LIMIT || in->promised > CS_LITERAL_LIMIT)
        return CS_BAD_LINE(&in->lines, error, "the limits are %d variables and %d literals",
                           CS_VARIABLE_LIMIT, CS_LITERAL_LIMIT);
    in->cnf->variables = (uint32_t)variables;
    in->has_header = true;
    return COMMASIM_OK;
}

static bool in_clause(const cs_cnf *cnf) {
    return cnf->count > 0 && cnf->literals[cnf->count - 1] != 0;
}

static commasim_status add_literal(reader *in, long literal, commasim_error *error) {
    cs_cnf *cnf = in->cnf;
    if (cnf->clauses == in->promised) /* some generators close with a spare 0 */
        return literal == 0 ? COMMASIM_OK
                            : CS_BAD_LINE(&in->lines, error, "more clauses than the header's %ld",
                                          in->promised);
    if (literal > (long)cnf->variables || literal < -(long)cnf->variables)
        return CS_BAD_LINE(&in->lines, error, "literal %ld, but the header has %u variables",
                           literal, cnf->variables);
    if (cnf->count == CS_LITERAL_LIMIT)
        return CS_BAD_LINE(&in->lines, error, "more than %d literals", CS_LITERAL_LIMIT);
    if (!CS_RESERVE(cnf->literals, cnf->capacity, cnf->count + 1))
        return CS_NO_MEMORY(error);
    cnf->literals[cnf->count++] = (int32_t)literal;
    cnf->clauses += literal == 0;
    return COMMASIM_OK;
}

static commasim_status read_literals(reader *in, char *line, commasim_error *error) {
    if (!in->has_header)
        return CS_BAD_LINE(&in->lines, error, "expected the header \"p cnf VARIABLES CLAUSES\"");
    char *rest;
    for (char *token = strtok_r(line, BLANKS, &rest); token && strcmp(token, "c") != 0;
         token = strtok_r(NULL, BLANKS, &rest)) {
        long literal;
        if (!parse_integer(token, &literal))
            return CS_BAD_LINE(&in->lines, error, "\"%.40s\" is not a literal", token);
        CS_TRY(add_literal(in, literal, error));
    }
    return COMMASIM_OK;
}

static commasim_status read_all(reader *in, commasim_error *error) {
    for (;;) {
        char *line;
        CS_TRY(cs_lines_next(&in->lines, &line, error));
        if (!line)
            break;
        line += strspn(line, BLANKS);
        if (*line == '%')
            break;
        if (*line == 'p' || *line == 'P')
            CS_TRY(read_header(in, line, error));
        else if (!strchr("cC#", *line))
            CS_TRY(read_literals(in, line, error));
    }
    if (!in->has_header)
        return CS_BAD_LINE(&in->lines, error, "the file ends without a header \"p cnf ...\"");
    if (in_clause(in->cnf))
        CS_TRY(add_literal(in, 0, error));
    if (in->cnf->clauses != in->promised)
        return CS_BAD_LINE(&in->lines, error,
                           "the file ends after %u clauses, but the header has %ld",
                           in->cnf->clauses, in->promised);
    return COMMASIM_OK;
}

commasim_status cs_read_dimacs(const char *path, cs_cnf *cnf, commasim_error *error) {
    *cnf = (cs_cnf){0};
    reader in = {.cnf = cnf};
    commasim_status status = cs_lines_open(&in.lines, path, error);
    if (!status)
        status = read_all(&in, error);
    cs_lines_close(&in.lines);
    return status;
}
