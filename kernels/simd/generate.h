/* Makes blocks of offspring. The including file defines multiply_low, high_halves, join_halves,
 * store_interleaved, interleaved_lanes and lane_mask. */

/* Each Philox word lives in the low half of a 64-bit lane, so its product needs no shuffling. */
typedef struct {
    v64 word[4];
} philox_lanes;

enum { PHILOX_ROUNDS = 10, PHILOX_CHAINS = 4 };

CS_INLINE philox_lanes philox_round(philox_lanes in, v64 key_low, v64 key_high) {
    v64 first = multiply_low(in.word[0], (v64){0} + PHILOX_M4x32_0);
    v64 second = multiply_low(in.word[2], (v64){0} + PHILOX_M4x32_1);
    return (philox_lanes){{high_halves(second) ^ (in.word[1] ^ key_low), second,
                           high_halves(first) ^ (in.word[3] ^ key_high), first}};
}

static void random_words(cs_key key, uint32_t purpose, uint64_t block, void *words, size_t count) {
    v64 keys[PHILOX_ROUNDS][2];
    for (uint32_t round = 0; round < PHILOX_ROUNDS; round++) {
        keys[round][0] = (v64)((v32){0} + (key.low + round * PHILOX_W32_0));
        keys[round][1] = (v64)((v32){0} + (key.high + round * PHILOX_W32_1));
    }
    philox_lanes counter = {{interleaved_lanes(), (v64){0} + (key.salt ^ purpose), (v64){0} + block,
                             (v64){0} + (block >> 32)}};
    for (char *out = words, *end = out + 4 * count; out < end;) {
        philox_lanes chains[PHILOX_CHAINS];
#pragma GCC unroll 4
        for (size_t chain = 0; chain < PHILOX_CHAINS; chain++, counter.word[0] += LANES64)
            chains[chain] = counter;
#pragma GCC unroll 10
        for (size_t round = 0; round < PHILOX_ROUNDS; round++)
#pragma GCC unroll 4
            for (size_t chain = 0; chain < PHILOX_CHAINS; chain++)
                chains[chain] = philox_round(chains[chain], keys[round][0], keys[round][1]);
#pragma GCC unroll 4
        for (size_t chain = 0; chain < PHILOX_CHAINS; chain++, out += 2 * sizeof(v64)) {
            const v64 *word = chains[chain].word;
            store_interleaved(out, join_halves(word[0], word[1]), join_halves(word[2], word[3]));
        }
    }
}

enum { COUNT_CHAINS = 4, COUNT_STEP = COUNT_CHAINS * LANES16 };
typedef int16_t signed16 __attribute__((vector_size(VECTOR_BYTES)));

/* Counts the darts of COUNT_STEP slots. False if a draw ties with a threshold. */
CS_INLINE bool count_darts(const signed16 *thresholds, size_t count, const uint16_t *draws,
                           uint16_t *darts) {
    signed16 biased[COUNT_CHAINS], below[COUNT_CHAINS] = {0}, ties = {0};
#pragma GCC unroll 4
    for (size_t i = 0; i < COUNT_CHAINS; i++)
        biased[i] = (signed16)((v16)load(draws + i * LANES16) ^ 0x8000);
    for (size_t k = 0; k < count; k++)
#pragma GCC unroll 4
        for (size_t i = 0; i < COUNT_CHAINS; i++) {
            below[i] -= thresholds[k] > biased[i];
            ties |= thresholds[k] == biased[i];
        }
#pragma GCC unroll 4
    for (size_t i = 0; i < COUNT_CHAINS; i++)
        store(darts + i * LANES16, (v32)below[i]);
    return lane_mask((v32)((v32)ties != 0)) == 0;
}

CS_INLINE void draw_counts(const cs_mutation *mutation, cs_key key, uint64_t index,
                           cs_block *block) {
    _Alignas(v16) uint16_t draws[CS_BLOCK_SLOTS];
    signed16 thresholds[CS_DART_LIMIT + 1];
    for (size_t k = 0; k < mutation->coarse_count; k++)
        thresholds[k] = (signed16)((v16){0} + (uint16_t)(mutation->coarse[k] ^ 0x8000));
    random_words(key, CS_FOR_COUNTS, index, draws, CS_BLOCK_SLOTS / 2);
    for (uint32_t first = 0; first < CS_BLOCK_SLOTS; first += COUNT_STEP) {
        if (count_darts(thresholds, mutation->coarse_count, draws + first, block->flips + first))
            continue;
        for (uint32_t slot = first; slot < first + COUNT_STEP; slot++)
            if (draws[slot] == mutation->coarse[block->flips[slot]])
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
        __m256i swapped = _mm256_permute4x64_epi64(totals, 0x4e);
        sums = _mm256_add_epi16(sums, _mm256_blend_epi32(_mm256_setzero_si256(), swapped, 0xf0));
        _mm256_storeu_si256((__m256i *)(block->start + first),
                            _mm256_add_epi16(before, _mm256_sub_epi16(sums, darts)));
        block->group_start[first / CS_GROUP_SLOTS] = (uint16_t)_mm256_extract_epi16(before, 0);
        before = _mm256_add_epi16(before, _mm256_add_epi16(totals, swapped));
    }
    block->start[CS_BLOCK_SLOTS] = (uint16_t)_mm256_extract_epi16(before, 0);
    __m128i halves = _mm_max_epu16(_mm256_castsi256_si128(most), _mm256_extracti128_si256(most, 1));
    return (uint16_t)~_mm_cvtsi128_si32(_mm_minpos_epu16(~halves));
}

/* cs_dart_place, a vector at a time. */
CS_INLINE void place_darts(const cs_mutation *mutation, uint32_t *darts, size_t count) {
    const v32 bits = (v32){0} + mutation->segment_bits, unfair = (v32){0} + mutation->unfair;
    for (size_t first = 0; first < count; first += LANES32) {
        v64 words = (v64)load(darts + first);
        v64 even = multiply_low(words, (v64)bits),
            odd = multiply_low(high_halves(words), (v64)bits);
        v32 place = (v32)join_halves(high_halves(even), high_halves(odd));
        v32 lands = (v32)((v32)join_halves(even, odd) >= unfair);
        store(darts + first, (place & lands) | (bits & ~lands));
    }
}

enum { REPEAT_CHAINS = 32 / LANES32 };

/* Which of 32 darts missed, or equal one of the next `reach` - 1. */
CS_INLINE uint32_t suspect_darts(const uint32_t *darts, uint32_t reach, uint32_t miss) {
    v32 own[REPEAT_CHAINS], equal[REPEAT_CHAINS];
#pragma GCC unroll 4
    for (size_t i = 0; i < REPEAT_CHAINS; i++) {
        own[i] = load(darts + i * LANES32);
        equal[i] = (v32)(own[i] == miss);
    }
    for (size_t ahead = 1; ahead < reach; ahead++)
#pragma GCC unroll 4
        for (size_t i = 0; i < REPEAT_CHAINS; i++)
            equal[i] |= (v32)(own[i] == load(darts + i * LANES32 + ahead));
    uint32_t suspects = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < REPEAT_CHAINS; i++)
        suspects |= lane_mask(equal[i]) << i * LANES32;
    return suspects;
}

static void draw_block(const cs_mutation *mutation, cs_key key, uint64_t index,
                       const uint32_t *upcoming, cs_block *block) {
    draw_counts(mutation, key, index, block);
    uint32_t reach = add_up_counts(block), darts = block->start[CS_BLOCK_SLOTS];
    /* Whatever lies past the last dart may be looked up too, so it must be a position. */
    const uint32_t batch = PHILOX_CHAINS * 2 * LANES32, drawn = (darts + batch - 1) / batch * batch;
    random_words(key, CS_FOR_DARTS, index, block->position, drawn);
    place_darts(mutation, block->position, drawn);
    for (uint32_t first = 0; first < darts; first += 32) {
        if (upcoming)
#pragma GCC unroll 8
            for (size_t dart = first; dart < first + 32; dart++)
                __builtin_prefetch(&upcoming[block->position[dart] >> 5]);
        uint32_t suspects = suspect_darts(block->position + first, reach, mutation->segment_bits);
        for (; suspects != 0; suspects &= suspects - 1) {
            uint32_t dart = first + (uint32_t)__builtin_ctz(suspects);
            if (dart < darts)
                cs_settle_dart(block, slot_of_dart(block, dart), dart, mutation->segment_bits);
        }
    }
}
