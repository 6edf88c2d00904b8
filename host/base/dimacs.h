/* Reads a formula in DIMACS CNF. */
#ifndef CS_DIMACS_H
#define CS_DIMACS_H

#include "base/base.h"

enum { CS_VARIABLE_LIMIT = 50000000, CS_LITERAL_LIMIT = 500000000 };

typedef struct {
    uint32_t variables, clauses;
    int32_t *literals; /* each clause ends with 0 */
    size_t count, capacity;
} cs_cnf;

/* The caller frees the literals, even after a failure. */
CS_STATUS cs_read_dimacs(const char *path, cs_cnf *cnf, commasim_error *error);

#endif
