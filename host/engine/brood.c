#include "engine/brood.h"

#include "model/mutation.h"

#include <string.h>

commasim_status cs_brood_open(cs_brood *brood, const cs_cell *cell, const cs_kernels *kernels,
                              commasim_error *error) {
    *brood = (cs_brood){.mutation = cs_mutation_of(cell->n, cell->c),
                        .kernels = kernels,
                        .blocks = aligned_alloc(_Alignof(cs_block), 2 * sizeof(cs_block))};
    if (!brood->blocks)
        return CS_NO_MEMORY(error);
    memset(brood->blocks, 0, 2 * sizeof(cs_block));
    return COMMASIM_OK;
}

void cs_brood_start(cs_brood *brood, cs_key key, const cs_string *string) {
    brood->key = key;
    brood->held[0] = brood->held[1] = UINT64_MAX;
    brood->parent = &string->parent;
}

static void spread_over_segments(const cs_mutation *mutation, uint64_t index, cs_block *block) {
    uint32_t segment = (uint32_t)(index * CS_BLOCK_SLOTS % mutation->segments);
    for (uint32_t slot = 0; slot < CS_BLOCK_SLOTS; slot++) {
        uint16_t flips = 0;
        for (uint32_t dart = block->start[slot]; dart < block->start[slot + 1]; dart++) {
            block->position[dart] = cs_dart_position(mutation, segment, block->position[dart]);
            flips = (uint16_t)(flips + (block->position[dart] != mutation->n));
        }
        block->flips[slot] = flips;
        segment = segment + 1 == mutation->segments ? 0 : segment + 1;
    }
}

void cs_brood_fetch(cs_brood *brood, uint64_t index) {
    if (brood->held[!brood->current] == index) {
        brood->current = !brood->current;
        return;
    }
    brood->current = !brood->kept;
    brood->held[brood->current] = index;
    cs_block *block = &brood->blocks[brood->current];
    bool prefetch = brood->mutation.n > CS_CACHED_BITS && brood->mutation.segments == 1 &&
                    !brood->parent->sieve;
    brood->kernels->draw_block(&brood->mutation, brood->key, index,
                               prefetch ? brood->parent->words : NULL, block);
    if (brood->mutation.segments > 1)
        spread_over_segments(&brood->mutation, index, block);
}

int64_t cs_brood_gain(cs_brood *brood, uint64_t offspring, const cs_parent *parent) {
    int64_t gain = 0;
    uint64_t segments = brood->mutation.segments;
    for (uint64_t slot = offspring * segments; slot < (offspring + 1) * segments; slot++)
        gain += cs_slot_gain(parent, cs_brood_block(brood, slot), slot % CS_BLOCK_SLOTS);
    return gain;
}

typedef struct {
    const uint32_t *at, *end;
} darts;

CS_INLINE darts darts_of(cs_brood *brood, uint64_t slot) {
    const cs_block *block = cs_brood_block(brood, slot);
    const uint16_t *start = &block->start[slot % CS_BLOCK_SLOTS];
    return (darts){block->position + start[0], block->position + start[1]};
}

void cs_brood_apply(cs_brood *brood, uint64_t offspring, uint32_t *words) {
    uint64_t segments = brood->mutation.segments;
    for (uint64_t slot = offspring * segments; slot < (offspring + 1) * segments; slot++)
        for (darts own = darts_of(brood, slot); own.at < own.end; own.at++)
            if (*own.at != brood->mutation.n)
                cs_flip(words, *own.at);
}

/* Segments ascend, so no position moves past its own slot's. */
static void insert_in_order(cs_flips *flips, uint32_t position) {
    size_t i = flips->count++;
    for (; i > 0 && flips->at[i - 1] > position; i--)
        flips->at[i] = flips->at[i - 1];
    flips->at[i] = position;
}

bool cs_brood_list(cs_brood *brood, uint64_t offspring, cs_flips *flips) {
    uint64_t segments = brood->mutation.segments;
    flips->count = 0;
    for (uint64_t slot = offspring * segments; slot < (offspring + 1) * segments; slot++) {
        if (!CS_RESERVE(flips->at, flips->capacity, flips->count + CS_DART_LIMIT))
            return false;
        for (darts own = darts_of(brood, slot); own.at < own.end; own.at++)
            if (*own.at != brood->mutation.n)
                insert_in_order(flips, *own.at);
    }
    return true;
}
