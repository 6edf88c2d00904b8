#include "engine/sieve.h"

#include <string.h>

/* One dart in this many may pass, before the trips to memory cost more than prefetching for all. */
enum { LEAST_RARITY = 24, WORD_SHIFT = 5 };

static void mark(cs_parent *parent, uint64_t position) {
    uint64_t group = position >> parent->sieve_shift;
    parent->sieve[group / 32] |= 1u << group % 32;
}

static uint64_t count_lacking(const cs_string *string) {
    return (uint64_t)(string->parent.wanted ? string->n - string->ones : string->ones);
}

void cs_sieve_offer(cs_sieve *sieve, cs_string *string) {
    cs_parent *parent = &string->parent;
    uint64_t lacking = count_lacking(string);
    uint32_t shift = WORD_SHIFT;
    while (string->n >> shift >= 32 * CS_SIEVE_WORDS)
        shift++;
    bool is_fresh = parent->sieve && 4 * lacking >= 3 * sieve->lacking;
    if (is_fresh || (LEAST_RARITY * lacking << shift) > string->n)
        return;
    sieve->lacking = lacking;
    parent->sieve = memset(sieve->words, 0, sizeof sieve->words);
    parent->sieve_shift = shift;
    for (uint64_t word = 0; word <= string->n / 32; word++)
        if (parent->words[word] != -parent->wanted)
            mark(parent, 32 * word);
}

void cs_sieve_note(cs_string *string, const cs_flips *flips) {
    for (size_t i = 0; i < flips->count; i++)
        mark(&string->parent, flips->at[i]);
    bool has_fallen_back =
        (LEAST_RARITY / 2 * count_lacking(string) << string->parent.sieve_shift) > string->n;
    if (has_fallen_back)
        string->parent.sieve = NULL;
}
