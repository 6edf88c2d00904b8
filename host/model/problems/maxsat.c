/* MaxSAT: the number of satisfied clauses. A trial keeps each clause's number of true literals. */
#include "base/dimacs.h"
#include "model/problem.h"

#include <xxhash.h>

typedef struct {
    cs_cnf cnf;
    /* Literal l, coded as 2 * bit + its true value, is in clauses[first[l]] to clauses[first[l +
     * 1]]. */
    uint32_t *first, *clauses;
} maxsat;

static uint32_t code_of(int32_t literal) {
    return 2 * ((uint32_t)abs(literal) - 1) + (literal > 0);
}

static bool is_true(const uint32_t *words, int32_t literal) {
    return cs_bit(words, code_of(literal) / 2) == code_of(literal) % 2;
}

static bool index_clauses(maxsat *instance) {
    const cs_cnf *cnf = &instance->cnf;
    size_t codes = 2 * (size_t)cnf->variables;
    instance->first = calloc(codes + 2, sizeof(uint32_t));
    instance->clauses = calloc(cnf->count + 1, sizeof(uint32_t));
    if (!instance->first || !instance->clauses)
        return false;
    for (size_t i = 0; i < cnf->count; i++)
        if (cnf->literals[i] != 0)
            instance->first[code_of(cnf->literals[i]) + 2]++;
    for (size_t code = 0; code < codes; code++)
        instance->first[code + 2] += instance->first[code + 1];
    for (uint32_t i = 0, clause = 0; i < cnf->count; i++)
        if (cnf->literals[i] == 0)
            clause++;
        else
            instance->clauses[instance->first[code_of(cnf->literals[i]) + 1]++] = clause;
    return true;
}

static commasim_status prepare(cs_problem *problem, const char *path, commasim_error *error) {
    if (!path)
        return CS_REFUSE(error, "--problem maxsat: expected maxsat:FILE, in DIMACS CNF");
    maxsat *instance = problem->data = calloc(1, sizeof *instance);
    if (!instance)
        return CS_NO_MEMORY(error);
    cs_cnf *cnf = &instance->cnf;
    CS_TRY(cs_read_dimacs(path, cnf, error));
    CS_TRY(cs_problem_take_size(problem, cnf->variables, error));
    problem->optimum = cnf->clauses;
    problem->may_lack_optimum = true;
    problem->parameter = XXH3_64bits(cnf->literals, cnf->count * sizeof(int32_t));
    problem->state_bytes = cnf->clauses * sizeof(uint32_t);
    return index_clauses(instance) ? COMMASIM_OK : CS_NO_MEMORY(error);
}

static void release(void *data) {
    maxsat *instance = data;
    free(instance->cnf.literals);
    free(instance->first);
    free(instance->clauses);
    free(instance);
}

/* Also fills in `true_literals`, unless that is NULL. */
static double count_satisfied(const maxsat *instance, const uint32_t *words,
                              uint32_t *true_literals) {
    uint32_t satisfied = 0, in_clause = 0;
    for (size_t i = 0; i < instance->cnf.count; i++) {
        int32_t literal = instance->cnf.literals[i];
        if (literal != 0) {
            in_clause += is_true(words, literal);
            continue;
        }
        satisfied += in_clause > 0;
        if (true_literals)
            *true_literals++ = in_clause;
        in_clause = 0;
    }
    return satisfied;
}

static double evaluate(cs_point *point, const uint32_t *words) {
    return count_satisfied(point->problem->data, words, NULL);
}

static void start(cs_point *parent) {
    count_satisfied(parent->problem->data, parent->words, parent->state);
}

/* Makes or undoes the flips in the state, and returns the change in fitness. */
static int64_t shift_counts(cs_point *parent, const cs_flips *flips, bool undo) {
    const maxsat *instance = parent->problem->data;
    uint32_t *true_literals = parent->state;
    int64_t change = 0;
    for (size_t i = 0; i < flips->count; i++) {
        uint32_t lost = 2 * flips->at[i] + (cs_bit(parent->words, flips->at[i]) ^ undo),
                 won = lost ^ 1;
        for (uint32_t at = instance->first[won]; at < instance->first[won + 1]; at++)
            change += true_literals[instance->clauses[at]]++ == 0;
        for (uint32_t at = instance->first[lost]; at < instance->first[lost + 1]; at++)
            change -= --true_literals[instance->clauses[at]] == 0;
    }
    return change;
}

static double evaluate_flips(cs_point *parent, const cs_flips *flips) {
    int64_t change = shift_counts(parent, flips, false);
    shift_counts(parent, flips, true);
    return parent->fitness + (double)change;
}

static void adopt(cs_point *parent, const cs_flips *flips) {
    shift_counts(parent, flips, false);
}

const cs_problem_kind cs_maxsat = {.name = "maxsat",
                                   .takes_argument = true,
                                   .reads_file = true,
                                   .prepare = prepare,
                                   .release = release,
                                   .evaluate = evaluate,
                                   .evaluate_flips = evaluate_flips,
                                   .start = start,
                                   .adopt = adopt};
