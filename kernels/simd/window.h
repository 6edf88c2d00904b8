/* Takes small generations from a window of 64 darts.
 *
 * Evaluated one after another, each would wait for the last one's flips, and mispredict its loops.
 * So the whole window is evaluated first, and a generation only finds the least of its keys. Flips
 * are applied at the end. One that a later dart of the window lands on too corrects that key. */

enum { WINDOW = 64, SMALL_GENERATION = 16, KEY_PER_GAIN = 256 };

/* Masks have a bit for each dart, or slot, from the window's first. */
typedef struct {
    uint32_t first_slot, first_dart;
    uint64_t hits, repeated, improving;
    /* (-CS_NO_GAIN - gain) * KEY_PER_GAIN + slot, so the least key is the first best slot's */
    _Alignas(32) uint16_t keys[WINDOW + SMALL_GENERATION];
} window;

/* For each of 16 darts, how many hits come before it: a count for whole bytes, and a popcount. */
CS_INLINE __m256i hits_before(const window *view, __m256i bytes_before, const uint16_t *darts) {
    __m256i offset = _mm256_min_epu16(
        _mm256_sub_epi16(load256(darts), _mm256_set1_epi16((int16_t)view->first_dart)),
        _mm256_set1_epi16(WINDOW));
    __m256i byte = _mm256_srli_epi16(offset, 3);
    __m256i below =
        _mm256_shuffle_epi8(_mm256_set1_epi64x(0x7f3f1f0f07030100), offset & _mm256_set1_epi16(7));
    __m256i bits = _mm256_shuffle_epi8(_mm256_set1_epi64x((int64_t)view->hits), byte) & below;
    return _mm256_add_epi8(_mm256_shuffle_epi8(bytes_before, byte), popcount_bytes(bits));
}

CS_INLINE void find_keys(window *view, const cs_block *block) {
    __m256i in_bytes = popcount_bytes(_mm256_set1_epi64x((int64_t)view->hits));
    uint64_t through = (uint64_t)in_bytes[0] * UINT64_C(0x0101010101010101);
    __m256i bytes_before = _mm256_broadcastsi128_si256(
        _mm_set_epi64x((int64_t)(through >> 56), (int64_t)(through << 8)));
    __m256i ties =
        _mm256_add_epi16(_mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
                         _mm256_set1_epi16(-CS_NO_GAIN * KEY_PER_GAIN));
    __m256i improves[WINDOW / 16];
#pragma GCC unroll 4
    for (size_t i = 0; i < WINDOW; i += 16, ties = _mm256_add_epi16(ties, _mm256_set1_epi16(16))) {
        const uint16_t *start = block->start + view->first_slot + i;
        __m256i hits = _mm256_sub_epi16(hits_before(view, bytes_before, start + 1),
                                        hits_before(view, bytes_before, start));
        __m256i gains = _mm256_sub_epi16(_mm256_add_epi16(hits, hits),
                                         load256(block->flips + view->first_slot + i));
        store256(view->keys + i, _mm256_sub_epi16(ties, _mm256_slli_epi16(gains, 8)));
        improves[i / 16] = _mm256_cmpgt_epi16(gains, _mm256_setzero_si256());
    }
    store256(view->keys + WINDOW, _mm256_setzero_si256());
    view->improving =
        mask_of_32(improves[0], improves[1]) | (uint64_t)mask_of_32(improves[2], improves[3]) << 32;
}

CS_INLINE void open_window(window *view, const cs_parent *parent, const cs_block *block,
                           size_t slot) {
    view->first_slot = (uint32_t)slot;
    view->first_dart = block->start[slot];
    view->hits = 0;
    __m256i repeated[WINDOW / 16];
#pragma GCC unroll 4
    for (size_t i = 0; i < WINDOW; i += 16) {
        view->hits |= (uint64_t)gather_hits(parent, block->position + view->first_dart + i) << i;
        repeated[i / 16] = equal_ahead(block->tag + view->first_dart + i, WINDOW - 1 - i);
    }
    view->repeated =
        mask_of_32(repeated[0], repeated[1]) | (uint64_t)mask_of_32(repeated[2], repeated[3]) << 32;
    find_keys(view, block);
}

static __attribute__((noinline)) void follow_flips(window *view, const cs_block *block,
                                                   uint64_t flipped, uint32_t miss) {
    const uint32_t *darts = block->position + view->first_dart;
    for (; flipped != 0; flipped &= flipped - 1) {
        uint32_t position = darts[__builtin_ctzll(flipped)];
        uint64_t same = 0;
#pragma GCC unroll 8
        for (size_t i = 0; i < WINDOW; i += LANES32)
            same |= (uint64_t)lane_mask((v32)(load(darts + i) == position)) << i;
        view->hits ^= position == miss ? 0 : same;
    }
    find_keys(view, block);
}

CS_INLINE uint64_t low_bits(uint64_t bits, uint64_t count) {
    return _bzhi_u64(bits, count);
}

/* Returns how many slots it used. */
CS_INLINE size_t climb_window(const cs_climb *rules, const cs_block *block, cs_tally *tally,
                              size_t first) {
    static const int16_t unused_from[2 * SMALL_GENERATION] = {
        [SMALL_GENERATION] = -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
    if (tally->rung->offspring > SMALL_GENERATION)
        return 0;
    window view;
    open_window(&view, &rules->parent, block, first);
    uint32_t past = view.first_dart + WINDOW;
    size_t end = past >= block->start[CS_BLOCK_SLOTS] ? CS_BLOCK_SLOTS : slot_of_dart(block, past);
    end = end < rules->to ? end - first : rules->to - first;
    end = end < WINDOW ? end : WINDOW;
    const uint16_t *start = block->start + first;
    uint64_t adopted = 0, count;
    size_t slot = 0;
    while ((count = tally->rung->offspring) <= SMALL_GENERATION && slot + count <= end &&
           cs_climb_goes_on(rules, tally)) {
        uint32_t key =
            least_of(load256(view.keys + slot) | load256(unused_from + SMALL_GENERATION - count));
        int64_t gain = -CS_NO_GAIN - (int64_t)(key / KEY_PER_GAIN),
                kept = -(int64_t)(gain >= rules->least_gain);
        size_t best = key % KEY_PER_GAIN;
        uint64_t flipped = low_bits((uint64_t)kept, start[best + 1] - view.first_dart) ^
                           low_bits((uint64_t)kept, start[best] - view.first_dart);
        /* The next lambda comes sooner from the mask than from the gain. */
        cs_tally_count(tally,
                       cs_change_of(gain & kept, low_bits(view.improving >> slot, count) != 0));
        tally->generations++;
        adopted |= flipped;
        slot += count;
        if (__builtin_expect((flipped & view.repeated) != 0, 0))
            follow_flips(&view, block, flipped & view.repeated, rules->miss);
    }
    for (; adopted != 0; adopted &= adopted - 1)
        cs_climb_flip(rules, block->position[view.first_dart + (uint32_t)__builtin_ctzll(adopted)]);
    return slot;
}
