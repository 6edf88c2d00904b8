/* Makes blocks of offspring. */

enum { VECTOR_THRESHOLDS = 7, VECTOR_REACH = 5 };

typedef struct {
    __m256i each[VECTOR_THRESHOLDS], by_count; /* with the sign bit flipped, for signed compares */
} thresholds;

/* Right wherever a draw is above the threshold that follows its count; *unsure marks the others. */
CS_INLINE __m256i count_darts(const thresholds *limits, __m256i draws, uint32_t *unsure) {
    __m256i darts = _mm256_setzero_si256();
    draws ^= _mm256_set1_epi16(INT16_MIN);
#pragma GCC unroll 8
    for (size_t k = 0; k < VECTOR_THRESHOLDS; k++)
        darts = _mm256_sub_epi16(darts, _mm256_cmpgt_epi16(limits->each[k], draws));
    __m256i bytes = _mm256_add_epi16(_mm256_mullo_epi16(darts, _mm256_set1_epi16(0x0202)),
                                     _mm256_set1_epi16(0x0100));
    *unsure = ~(uint32_t)_mm256_movemask_epi8(
        _mm256_cmpgt_epi16(draws, _mm256_shuffle_epi8(limits->by_count, bytes)));
    return darts;
}

CS_INLINE void draw_counts(const cs_mutation *mutation, cs_key key, uint64_t index,
                           cs_block *block) {
    _Alignas(64) uint16_t draws[CS_BLOCK_SLOTS];
    uint32_t unsure[CS_BLOCK_SLOTS / CS_GROUP_SLOTS], any_unsure = 0;
    thresholds limits;
    random_words(key, CS_FOR_COUNTS, index, draws, CS_BLOCK_SLOTS / 2);
    for (size_t k = 0; k < VECTOR_THRESHOLDS; k++)
        limits.each[k] = _mm256_set1_epi16((int16_t)(mutation->coarse[k] ^ 0x8000));
    limits.by_count =
        _mm256_broadcastsi128_si256(load128(mutation->coarse)) ^ _mm256_set1_epi16(INT16_MIN);
    for (size_t group = 0; group < CS_BLOCK_SLOTS / CS_GROUP_SLOTS; group++) {
        size_t first = group * CS_GROUP_SLOTS;
        store256(block->flips + first,
                 count_darts(&limits, load256(draws + first), &unsure[group]));
        any_unsure |= unsure[group];
    }
    for (uint32_t group = 0; any_unsure && group < CS_BLOCK_SLOTS / CS_GROUP_SLOTS; group++)
        for (uint32_t lanes = unsure[group] & 0x55555555; lanes != 0; lanes &= lanes - 1) {
            uint32_t slot = group * CS_GROUP_SLOTS + (uint32_t)__builtin_ctz(lanes) / 2;
            block->flips[slot] = cs_slot_darts(mutation, key, index, slot, draws[slot]);
        }
}

/* Fills in the starts, and returns the most darts that a slot has. */
CS_INLINE uint32_t add_up_counts(cs_block *block) {
    const __m256i last_of_half = _mm256_set1_epi16(0x0f0e);
    __m256i before = _mm256_setzero_si256(), most = before;
    for (size_t first = 0; first < CS_BLOCK_SLOTS; first += CS_GROUP_SLOTS) {
        __m256i darts = load256(block->flips + first), sums = darts;
        most = _mm256_max_epu16(most, darts);
        sums = _mm256_add_epi16(sums, _mm256_slli_si256(sums, 2));
        sums = _mm256_add_epi16(sums, _mm256_slli_si256(sums, 4));
        sums = _mm256_add_epi16(sums, _mm256_slli_si256(sums, 8));
        __m256i totals = _mm256_shuffle_epi8(sums, last_of_half);
        __m256i swapped = _mm256_permute2x128_si256(totals, totals, 1);
        sums = _mm256_add_epi16(sums, _mm256_blend_epi32(_mm256_setzero_si256(), swapped, 0xf0));
        store256(block->start + first, _mm256_add_epi16(before, _mm256_sub_epi16(sums, darts)));
        block->group_start[first / CS_GROUP_SLOTS] = (uint16_t)_mm256_extract_epi16(before, 0);
        before = _mm256_add_epi16(before, _mm256_add_epi16(totals, swapped));
    }
    block->start[CS_BLOCK_SLOTS] = (uint16_t)_mm256_extract_epi16(before, 0);
    return UINT16_MAX - least_of(~most);
}

/* Which of 32 darts may have missed, or may equal one of the next `reach`. */
CS_INLINE uint32_t suspect_darts(const uint16_t *tags, size_t reach, __m256i miss) {
    __m256i equal[2];
#pragma GCC unroll 2
    for (size_t half = 0; half < 2; half++)
        equal[half] = _mm256_cmpeq_epi16(load256(tags + 16 * half), miss) |
                      equal_ahead(tags + 16 * half, reach);
    return mask_of_32(equal[0], equal[1]);
}

static void draw_block(const cs_mutation *mutation, cs_key key, uint64_t index,
                       const uint32_t *upcoming, cs_block *block) {
    draw_counts(mutation, key, index, block);
    uint32_t most = add_up_counts(block), darts = block->start[CS_BLOCK_SLOTS];
    random_places(mutation, key, index, block->position, darts);
    /* A tag is the low half of a position as drawn. */
    for (size_t first = 0; first < darts; first += 16) {
        const __m256i low = _mm256_set1_epi32(UINT16_MAX);
        __m256i packed = _mm256_packus_epi32(load256(block->position + first) & low,
                                             load256(block->position + first + 8) & low);
        store256(block->tag + first, _mm256_permute4x64_epi64(packed, 0xd8));
    }
    const __m256i miss = _mm256_set1_epi16((int16_t)mutation->segment_bits);
    for (uint32_t first = 0; first < darts; first += 32) {
        if (upcoming)
#pragma GCC unroll 8
            for (size_t dart = first; dart < first + 32; dart++)
                __builtin_prefetch(&upcoming[block->position[dart] >> 5]);
        uint32_t suspects = most <= VECTOR_REACH + 1
                                ? suspect_darts(block->tag + first, VECTOR_REACH, miss)
                                : suspect_darts(block->tag + first, most - 1, miss);
        for (; suspects != 0; suspects &= suspects - 1) {
            uint32_t dart = first + (uint32_t)__builtin_ctz(suspects);
            if (dart < darts)
                cs_settle_dart(block, slot_of_dart(block, dart), dart, mutation->segment_bits);
        }
    }
}
