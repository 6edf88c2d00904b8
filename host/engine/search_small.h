/* Most generations have a few offspring, and for them a kernel call and a mispredicted loop would
 * cost more than the work. These look at a fixed number of darts, without branching on them. */
#ifndef CS_SEARCH_SMALL_H
#define CS_SEARCH_SMALL_H

#include "engine/search.h"

enum { CS_SMALL_GENERATION = 3, CS_SMALL_SLOT = 4 };

CS_INLINE bool cs_is_small_slot(const cs_block *block, size_t slot) {
    uint32_t darts = (uint32_t)(block->start[slot + 1] - block->start[slot]);
    return darts <= CS_SMALL_SLOT && darts == block->flips[slot];
}

CS_INLINE int64_t cs_small_gain(const cs_parent *parent, const cs_block *block, size_t slot) {
    if (__builtin_expect(!cs_is_small_slot(block, slot), 0))
        return cs_slot_gain(parent, block, (uint32_t)slot);
    const uint32_t *darts = block->position + block->start[slot];
    uint32_t flips = block->flips[slot], bits = 0;
#pragma GCC unroll 4
    for (size_t i = CS_SMALL_SLOT; i-- > 0;)
        bits = 2 * bits + cs_bit(parent->words, darts[i]);
    static const int8_t twice_popcount[16] = {0, 2, 2, 4, 2, 4, 4, 6, 2, 4, 4, 6, 4, 6, 6, 8};
    return twice_popcount[(bits ^ -parent->wanted) & ((1u << flips) - 1)] - (int64_t)flips;
}

CS_INLINE cs_best cs_small_best(cs_search *search, uint64_t first, uint64_t count, double fitness) {
    const cs_string *string = &search->string;
    size_t from = first % CS_BLOCK_SLOTS;
    if (string->ones < search->straight_from || string->ones > search->straight_to ||
        search->brood.held[search->brood.current] != (first + count - 1) / CS_BLOCK_SLOTS ||
        from + count > CS_BLOCK_SLOTS)
        return cs_landscape_best(search, first, count);
    const cs_block *block = &search->brood.blocks[search->brood.current];
    size_t slot = from;
    int64_t gain;
    if (count <= CS_SMALL_GENERATION) {
        gain = cs_small_gain(&string->parent, block, from);
        for (size_t next = from + 1; next < from + count; next++) {
            int64_t rival = cs_small_gain(&string->parent, block, next);
            slot = rival > gain ? next : slot;
            gain = CS_MAX(rival, gain);
        }
    } else {
        cs_pick pick =
            search->brood.kernels->pick_best(&string->parent, block, (uint32_t)from,
                                             (uint32_t)(from + count), (cs_pick){CS_NO_GAIN, 0});
        slot = pick.slot;
        gain = pick.gain;
    }
    return (cs_best){first - from + slot, gain, string->ones + search->slope * gain,
                     fitness + (double)gain};
}

CS_INLINE void cs_small_adopt(cs_search *search, const cs_best *best, bool accepted) {
    cs_brood *brood = &search->brood;
    uint32_t *words = search->string.parent.words;
    const cs_block *block = &brood->blocks[brood->current];
    size_t slot = best->offspring % CS_BLOCK_SLOTS;
    if (!accepted)
        return;
    search->string.ones = best->ones;
    if (__builtin_expect(brood->mutation.segments > 1 ||
                             brood->held[brood->current] != best->offspring / CS_BLOCK_SLOTS ||
                             !cs_is_small_slot(block, slot),
                         0)) {
        cs_brood_apply(brood, best->offspring, words);
        return;
    }
    const uint32_t *darts = block->position + block->start[slot];
    uint32_t flips = block->flips[slot];
#pragma GCC unroll 4
    for (uint32_t i = 0; i < CS_SMALL_SLOT; i++)
        words[darts[i] >> 5] ^= (uint32_t)(i < flips) << (darts[i] & 31);
}

#endif
