#include "model/problems/clauses.h"

#include <xxhash.h>

uint64_t cs_clauses_hash(const cs_clauses *all) {
    const cs_cnf *cnf = &all->cnf;
    uint64_t hash = XXH3_64bits(cnf->literals, cnf->count * sizeof(int32_t));
    return cnf->weights ? XXH3_64bits_withSeed(cnf->weights, cnf->clauses * sizeof(uint64_t), hash)
                        : hash;
}

/* A hard clause weighs one more than all soft ones together. */
static void weigh(cs_clauses *all) {
    for (int pass = 0; pass < 2; pass++) {
        all->hard_weight = pass ? all->total + 1 : 0;
        all->total = 0;
        for (uint32_t clause = 0; clause < all->cnf.clauses; clause++)
            all->total += cs_clause_weight(all, clause);
    }
}

/* Writes over the literals as they were read. `met_in` is clear room, for each literal. */
static void encode(cs_clauses *all, uint32_t *met_in) {
    bool is_always_true = false;
    for (uint32_t i = 0, clause = 0, kept = 0; i < all->cnf.count; i++) {
        int32_t literal = all->cnf.literals[i];
        if (literal == 0) {
            all->always += is_always_true ? cs_clause_weight(all, clause) : 0;
            kept = is_always_true ? all->starts[clause] : kept;
            all->starts[++clause] = kept;
            is_always_true = false;
            continue;
        }
        uint32_t code = 2 * ((uint32_t)abs(literal) - 1) + (literal > 0);
        is_always_true |= met_in[code ^ 1] == clause + 1;
        if (met_in[code] != clause + 1)
            all->literals[kept++] = code;
        met_in[code] = clause + 1;
    }
}

static void note_clause(cs_clauses *all, uint32_t clause) {
    const uint32_t *first = all->literals + all->starts[clause],
                   *end = all->literals + all->starts[clause + 1];
    cs_neighbours members = {0};
    for (const uint32_t *literal = first; literal < end; literal++)
        for (unsigned word = 0; word < 4; word++)
            members.words[word] |= cs_neighbour_bit(*literal / 2, word);
    for (const uint32_t *literal = first; literal < end; literal++) {
        all->clauses[all->first[*literal + 1]++] = clause;
        all->neighbours[*literal / 2].words |= members.words;
    }
}

bool cs_clauses_index(cs_clauses *all) {
    const cs_cnf *cnf = &all->cnf;
    size_t codes = 2 * (size_t)cnf->variables;
    uint32_t *met_in = calloc(codes, sizeof *met_in);
    all->literals = (uint32_t *)cnf->literals;
    all->starts = calloc((size_t)cnf->clauses + 1, sizeof(uint32_t));
    all->first = calloc(codes + 2, sizeof(uint32_t));
    all->clauses = calloc(cnf->count + 1, sizeof(uint32_t));
    all->neighbours = calloc(cnf->variables, sizeof(cs_neighbours));
    bool has_room = met_in && all->starts && all->first && all->clauses && all->neighbours;
    if (has_room) {
        weigh(all);
        encode(all, met_in);
        for (size_t i = 0; i < all->starts[cnf->clauses]; i++)
            all->first[all->literals[i] + 2]++;
        for (size_t code = 0; code < codes; code++)
            all->first[code + 2] += all->first[code + 1];
        for (uint32_t clause = 0; clause < cnf->clauses; clause++)
            note_clause(all, clause);
    }
    free(met_in);
    return has_room;
}

void cs_clauses_free(void *clauses) {
    cs_clauses *all = clauses;
    free(all->cnf.literals);
    free(all->cnf.weights);
    free(all->starts);
    free(all->first);
    free(all->clauses);
    free(all->neighbours);
    free(all);
}
