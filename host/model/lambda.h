/* Lambda, its arithmetic, and the ladder that remembers which value follows which. */
#ifndef CS_LAMBDA_H
#define CS_LAMBDA_H

#include "model/cell.h"
#include "model/power.h"

/* In exact arithmetic, anchor * F^(exponent / p), where s = p/q; `value` is then its nearest
 * double. As a running product, `value` alone, and the rest is zero. */
struct cs_lambda {
    cs_i128 exponent;
    cs_ratio anchor;
    double value;
};

typedef struct cs_lambda_node {
    struct cs_lambda_node *next[2]; /* after a failure and after a success; NULL until taken */
    cs_u128 offspring;              /* round(lambda), or CS_U128_MAX from 2^127 on */
    double shown;                   /* as rows report it */
    size_t number;                  /* CS_SPARE_NODE outside the ladder */
    cs_lambda lambda;
} cs_lambda_node;

enum { CS_LADDER_NODES = 1 << 16, CS_SPARE_NODE = CS_LADDER_NODES };

/* Belongs to one thread. */
struct cs_ladder {
    const cs_cell *cell;
    long double log_step; /* ln(F) / p */
    double growth;        /* F^(1/s) */
    cs_power power;
    cs_lambda_node *nodes; /* node 0 is the first lambda */
    uint32_t *slots;
    size_t count;
};

/* Close the ladder even if this fails. */
CS_STATUS cs_ladder_open(cs_ladder *ladder, const cs_cell *cell, commasim_error *error);
/* Whether memory ran short since, which makes the ladder's answers void. */
CS_STATUS cs_ladder_check(const cs_ladder *ladder, commasim_error *error);
void cs_ladder_close(cs_ladder *ladder);

/* Once the ladder is full, a new value goes into `spare`, which may be `node` itself. */
cs_lambda_node *cs_ladder_extend(cs_ladder *ladder, cs_lambda_node *node, bool success,
                                 cs_lambda_node *spare);

static inline cs_lambda_node *cs_ladder_next(cs_ladder *ladder, cs_lambda_node *node, bool success,
                                             cs_lambda_node *spare) {
    cs_lambda_node *next = node->next[success];
    return __builtin_expect(next != NULL, 1) ? next
                                             : cs_ladder_extend(ladder, node, success, spare);
}

/* The arithmetic that rules are written in. */
void cs_lambda_arithmetic(cs_ladder *ladder, const cs_cell *cell);
cs_lambda cs_lambda_of(const cs_ladder *ladder, cs_ratio value);
/* anchor * F^(exponent / p), in exact arithmetic */
cs_lambda cs_lambda_at(const cs_ladder *ladder, cs_ratio anchor, cs_i128 exponent);
/* With more range than `value` has. */
long double cs_lambda_real(const cs_ladder *ladder, const cs_lambda *lambda);
cs_lambda cs_lambda_shrunk(const cs_ladder *ladder, const cs_lambda *lambda); /* over F */
cs_lambda cs_lambda_grown(const cs_ladder *ladder, const cs_lambda *lambda);  /* times F^(1/s) */
bool cs_lambda_reaches(cs_ladder *ladder, const cs_lambda *lambda, uint64_t bound);
cs_u128 cs_lambda_rounded(cs_ladder *ladder, const cs_lambda *lambda);

cs_lambda_rule cs_success_rule;

#endif
