#include "engine/bits/mutants.h"

#include "model/mutation.h"

#include <string.h>

commasim_status cs_mutants_open(cs_mutants *mutants, const cs_cell *cell, const cs_kernels *kernels,
                                commasim_error *error) {
    *mutants = (cs_mutants){.mutation = cs_mutation_of(cell->n, cell->c),
                            .kernels = kernels,
                            .blocks = aligned_alloc(_Alignof(cs_block), 2 * sizeof(cs_block))};
    if (!mutants->blocks)
        return CS_NO_MEMORY(error);
    memset(mutants->blocks, 0, 2 * sizeof(cs_block));
    return COMMASIM_OK;
}

void cs_mutants_start(cs_mutants *mutants, cs_key key, const cs_string *string) {
    mutants->key = key;
    mutants->held[0] = mutants->held[1] = UINT64_MAX;
    mutants->parent = &string->parent;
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

void cs_mutants_fetch(cs_mutants *mutants, uint64_t index) {
    if (mutants->held[!mutants->current] == index) {
        mutants->current = !mutants->current;
        return;
    }
    mutants->current = !mutants->kept;
    mutants->held[mutants->current] = index;
    cs_block *block = &mutants->blocks[mutants->current];
    bool prefetch = mutants->mutation.n > CS_CACHED_BITS && mutants->mutation.segments == 1 &&
                    !mutants->parent->filter;
    mutants->kernels->draw_block(&mutants->mutation, mutants->key, index,
                                 prefetch ? mutants->parent->words : NULL, block);
    if (mutants->mutation.segments > 1)
        spread_over_segments(&mutants->mutation, index, block);
}

int64_t cs_mutants_gain(cs_mutants *mutants, uint64_t offspring, const cs_parent *parent) {
    int64_t gain = 0;
    uint64_t segments = mutants->mutation.segments;
    for (uint64_t slot = offspring * segments; slot < (offspring + 1) * segments; slot++)
        gain += cs_slot_gain(parent, cs_mutants_block(mutants, slot), slot % CS_BLOCK_SLOTS);
    return gain;
}

typedef struct {
    const uint32_t *at, *end;
} darts;

CS_INLINE darts darts_of(cs_mutants *mutants, uint64_t slot) {
    const cs_block *block = cs_mutants_block(mutants, slot);
    const uint16_t *start = &block->start[slot % CS_BLOCK_SLOTS];
    return (darts){block->position + start[0], block->position + start[1]};
}

void cs_mutants_apply(cs_mutants *mutants, uint64_t offspring, uint32_t *words) {
    uint64_t segments = mutants->mutation.segments;
    for (uint64_t slot = offspring * segments; slot < (offspring + 1) * segments; slot++)
        for (darts own = darts_of(mutants, slot); own.at < own.end; own.at++)
            if (*own.at != mutants->mutation.n)
                cs_flip(words, *own.at);
}

/* Segments ascend, so no position moves past its own slot's. */
static void insert_in_order(cs_flips *flips, uint32_t position) {
    size_t i = flips->count++;
    for (; i > 0 && flips->at[i - 1] > position; i--)
        flips->at[i] = flips->at[i - 1];
    flips->at[i] = position;
}

bool cs_mutants_list(cs_mutants *mutants, uint64_t offspring, cs_flips *flips) {
    uint64_t segments = mutants->mutation.segments;
    flips->count = 0;
    for (uint64_t slot = offspring * segments; slot < (offspring + 1) * segments; slot++) {
        if (!CS_RESERVE(flips->at, flips->capacity, flips->count + CS_DART_LIMIT))
            return false;
        for (darts own = darts_of(mutants, slot); own.at < own.end; own.at++)
            if (*own.at != mutants->mutation.n)
                insert_in_order(flips, *own.at);
    }
    return true;
}
