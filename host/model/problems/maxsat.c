/* MaxSAT: the weight of the satisfied clauses. A trial keeps each clause's number of true literals.
 */
#include "base/dimacs.h"
#include "model/problem.h"
#include "model/problems/sums.h"

#include <xxhash.h>

typedef struct {
    cs_cnf cnf;
    /* Literal l, coded as 2 * bit + its true value, is in clauses[first[l]] to clauses[first[l +
     * 1]]. */
    uint32_t *first, *clauses;
    cs_i128 hard_weight, total;
} maxsat;

typedef struct {
    cs_i128 sum;
    uint32_t true_literals[];
} state;

static cs_i128 weight_of(const maxsat *instance, uint32_t clause) {
    const uint64_t *weights = instance->cnf.weights;
    return !weights                            ? 1
           : weights[clause] == CS_HARD_CLAUSE ? instance->hard_weight
                                               : weights[clause];
}

/* A hard clause weighs one more than all soft ones together. */
static void weigh(maxsat *instance) {
    for (int pass = 0; pass < 2; pass++) {
        instance->hard_weight = pass ? instance->total + 1 : 0;
        instance->total = 0;
        for (uint32_t clause = 0; clause < instance->cnf.clauses; clause++)
            instance->total += weight_of(instance, clause);
    }
}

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

static commasim_status prepare(cs_problem *problem, const cs_arguments *arguments,
                               commasim_error *error) {
    const char *path = arguments->path;
    if (!path)
        return CS_REFUSE(error, "--problem maxsat: expected maxsat:FILE, in DIMACS CNF");
    maxsat *instance = problem->data = calloc(1, sizeof *instance);
    if (!instance)
        return CS_NO_MEMORY(error);
    cs_cnf *cnf = &instance->cnf;
    CS_TRY(cs_read_dimacs(path, cnf, error));
    CS_TRY(cs_problem_take_size(problem, cnf->variables, error));
    weigh(instance);
    problem->optimum = (double)instance->total;
    problem->may_lack_optimum = true;
    problem->parameter = XXH3_64bits(cnf->literals, cnf->count * sizeof(int32_t));
    if (cnf->weights)
        problem->parameter =
            XXH3_64bits_withSeed(cnf->weights, cnf->clauses * sizeof(uint64_t), problem->parameter);
    problem->state_bytes = sizeof(state) + cnf->clauses * sizeof(uint32_t);
    return index_clauses(instance) ? COMMASIM_OK : CS_NO_MEMORY(error);
}

static void release(void *data) {
    maxsat *instance = data;
    free(instance->cnf.literals);
    free(instance->cnf.weights);
    free(instance->first);
    free(instance->clauses);
    free(instance);
}

/* Also fills in `true_literals`, unless that is NULL. */
static cs_i128 satisfied_weight(const maxsat *instance, const uint32_t *words,
                                uint32_t *true_literals) {
    cs_i128 sum = 0;
    for (uint32_t i = 0, clause = 0, in_clause = 0; i < instance->cnf.count; i++) {
        int32_t literal = instance->cnf.literals[i];
        if (literal != 0) {
            in_clause += is_true(words, literal);
            continue;
        }
        sum += in_clause > 0 ? weight_of(instance, clause) : 0;
        if (true_literals)
            true_literals[clause] = in_clause;
        clause++;
        in_clause = 0;
    }
    return sum;
}

static double evaluate(cs_point *point, const uint32_t *words) {
    const maxsat *instance = point->problem->data;
    return cs_rounded_sum(satisfied_weight(instance, words, NULL), instance->total);
}

static void start(cs_point *parent) {
    state *own = parent->state;
    own->sum = satisfied_weight(parent->problem->data, parent->words, own->true_literals);
}

/* Makes or undoes the flips in the counts, and returns the change in fitness. */
static cs_i128 shift_counts(const cs_point *parent, const cs_flips *flips, bool undo) {
    const maxsat *instance = parent->problem->data;
    uint32_t *true_literals = ((state *)parent->state)->true_literals;
    cs_i128 change = 0;
    for (size_t i = 0; i < flips->count; i++) {
        uint32_t lost = 2 * flips->at[i] + (cs_bit(parent->words, flips->at[i]) ^ undo),
                 won = lost ^ 1;
        for (uint32_t at = instance->first[won]; at < instance->first[won + 1]; at++)
            if (true_literals[instance->clauses[at]]++ == 0)
                change += weight_of(instance, instance->clauses[at]);
        for (uint32_t at = instance->first[lost]; at < instance->first[lost + 1]; at++)
            if (--true_literals[instance->clauses[at]] == 0)
                change -= weight_of(instance, instance->clauses[at]);
    }
    return change;
}

static cs_i128 change_by(const cs_point *parent, const cs_flips *flips) {
    cs_i128 change = shift_counts(parent, flips, false);
    shift_counts(parent, flips, true);
    return change;
}

static double evaluate_flips(cs_point *parent, const cs_flips *flips) {
    const maxsat *instance = parent->problem->data;
    return cs_rounded_sum(((state *)parent->state)->sum + change_by(parent, flips),
                          instance->total);
}

static void adopt(cs_point *parent, const cs_flips *flips) {
    ((state *)parent->state)->sum += shift_counts(parent, flips, false);
}

static int compare(const cs_point *parent, const cs_flips *a, const cs_flips *b) {
    cs_i128 difference = change_by(parent, a) - change_by(parent, b);
    return CS_COMPARE(difference, 0);
}

const cs_problem_kind cs_maxsat = {.name = "maxsat",
                                   .takes_path = true,
                                   .reads_file = true,
                                   .prepare = prepare,
                                   .release = release,
                                   .evaluate = evaluate,
                                   .evaluate_flips = evaluate_flips,
                                   .start = start,
                                   .adopt = adopt,
                                   .compare = compare};
