#include "engine/bits/filter.h"

#include <string.h>

/* One dart in this many may pass, before the trips to memory cost more than prefetching for all. */
enum { LEAST_RARITY = 24, WORD_SHIFT = 5 };

static void mark(cs_parent *parent, uint64_t position) {
    uint64_t group = position >> parent->filter_shift;
    parent->filter[group / 32] |= 1u << group % 32;
}

void cs_filter_offer(cs_filter *filter, cs_string *string) {
    cs_parent *parent = &string->parent;
    uint64_t lacking = cs_string_lacking(string);
    uint32_t shift = WORD_SHIFT;
    while (string->n >> shift >= 32 * CS_FILTER_WORDS)
        shift++;
    bool is_fresh = parent->filter && 4 * lacking >= 3 * filter->lacking;
    if (is_fresh || (LEAST_RARITY * lacking << shift) > string->n)
        return;
    filter->lacking = lacking;
    parent->filter = memset(filter->words, 0, sizeof filter->words);
    parent->filter_shift = shift;
    for (uint64_t word = 0; word <= string->n / 32; word++)
        if (parent->words[word] != -parent->wanted)
            mark(parent, 32 * word);
}

void cs_filter_note(cs_string *string, const cs_flips *flips) {
    for (size_t i = 0; i < flips->count; i++)
        mark(&string->parent, flips->at[i]);
    bool has_fallen_back =
        (LEAST_RARITY / 2 * cs_string_lacking(string) << string->parent.filter_shift) > string->n;
    if (has_fallen_back)
        string->parent.filter = NULL;
}
