/* A trial's offspring, by their running number. Their flips do not depend on the parent, so they
 * are made a block at a time, whichever generations they fall in. */
#ifndef CS_BROOD_H
#define CS_BROOD_H

#include "engine/bit_string.h"

/* Past this, one generation would take most of a day. */
#define CS_BITS_OFFSPRING_LIMIT (UINT64_C(1) << 44)

enum { CS_CACHED_BITS = 1 << 22 }; /* a longer string spills from a core's own cache */

typedef struct {
    cs_mutation mutation;
    const cs_kernels *kernels;
    cs_key key;
    const cs_parent *parent; /* for prefetching */
    cs_block *blocks;        /* two, so that the best offspring's can be kept */
    uint64_t held[2];
    unsigned current, kept;
} cs_brood;

/* Release the brood with free(brood->blocks). */
CS_STATUS cs_brood_open(cs_brood *brood, const cs_cell *cell, const cs_kernels *kernels,
                        commasim_error *error);
void cs_brood_start(cs_brood *brood, cs_key key, const cs_string *string);
void cs_brood_fetch(cs_brood *brood, uint64_t index);

/* The block with this slot. It lasts until the next call, or longer if it is kept. */
CS_INLINE const cs_block *cs_brood_block(cs_brood *brood, uint64_t slot) {
    if (brood->held[brood->current] != slot / CS_BLOCK_SLOTS)
        cs_brood_fetch(brood, slot / CS_BLOCK_SLOTS);
    return &brood->blocks[brood->current];
}

CS_INLINE void cs_brood_keep(cs_brood *brood) {
    brood->kept = brood->current;
}

int64_t cs_brood_gain(cs_brood *brood, uint64_t offspring, const cs_parent *parent);
/* Turns the parent's words into the offspring's. */
void cs_brood_apply(cs_brood *brood, uint64_t offspring, uint32_t *words);
/* False if memory is short. */
COMMASIM_CHECKED bool cs_brood_list(cs_brood *brood, uint64_t offspring, cs_flips *flips);

#endif
