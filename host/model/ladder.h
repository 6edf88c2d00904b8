/* The ladder remembers which lambda follows which, so that exact arithmetic is paid for once. */
#ifndef CS_LADDER_H
#define CS_LADDER_H

#include "model/cell.h"

typedef struct cs_lambda_node {
    struct cs_lambda_node *next[2]; /* after a failure and after a success; NULL until taken */
    cs_u128 offspring;              /* lambda rounded, or CS_U128_MAX from 2^127 on */
    double shown;                   /* as rows report it */
    size_t number;                  /* CS_SPARE_NODE outside the ladder */
    cs_lambda lambda;
} cs_lambda_node;

enum { CS_LADDER_NODES = 1 << 16, CS_SPARE_NODE = CS_LADDER_NODES };

/* Belongs to one thread. */
typedef struct {
    const cs_cell *cell;
    cs_arithmetic arithmetic;
    cs_lambda_node *nodes; /* node 0 is the first lambda */
    uint32_t *slots;
    size_t count;
} cs_ladder;

/* Close the ladder even if this fails. */
CS_STATUS cs_ladder_open(cs_ladder *ladder, const cs_cell *cell, commasim_error *error);
void cs_ladder_close(cs_ladder *ladder);

/* Of any value; in `spare`, if it is new and the ladder is full. */
cs_lambda_node *cs_ladder_node(cs_ladder *ladder, const cs_lambda *lambda, cs_lambda_node *spare);
/* Once the ladder is full, a new value goes into `spare`, which may be `node` itself. */
cs_lambda_node *cs_ladder_extend(cs_ladder *ladder, cs_lambda_node *node, bool success,
                                 cs_lambda_node *spare);

static inline cs_lambda_node *cs_ladder_next(cs_ladder *ladder, cs_lambda_node *node, bool success,
                                             cs_lambda_node *spare) {
    cs_lambda_node *next = node->next[success];
    return __builtin_expect(next != NULL, 1) ? next
                                             : cs_ladder_extend(ladder, node, success, spare);
}

#endif
