/* Vector types of VECTOR_BYTES, and what AVX2 and AVX-512 do alike with 256 bits. */
#include "kernels.h"

#include <string.h>

typedef uint16_t v16 __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t v32 __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t s32 __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t v64 __attribute__((vector_size(VECTOR_BYTES)));

enum { LANES16 = VECTOR_BYTES / 2, LANES32 = VECTOR_BYTES / 4, LANES64 = VECTOR_BYTES / 8 };

CS_INLINE v32 load(const void *from) {
    v32 vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

CS_INLINE void store(void *to, v32 vector) {
    memcpy(to, &vector, sizeof vector);
}

CS_INLINE __m256i load256(const void *from) {
    return _mm256_loadu_si256((const __m256i *)from);
}

CS_INLINE __m128i load128(const void *from) {
    return _mm_loadu_si128((const __m128i *)from);
}

CS_INLINE void store256(void *to, __m256i vector) {
    _mm256_storeu_si256((__m256i *)to, vector);
}

/* Of 16 unsigned 16-bit values, in the lowest lane. */
CS_INLINE __m128i least_in_vector(__m256i values) {
    return _mm_minpos_epu16(
        _mm_min_epu16(_mm256_castsi256_si128(values), _mm256_extracti128_si256(values, 1)));
}

CS_INLINE uint32_t least_of(__m256i values) {
    return (uint16_t)_mm_cvtsi128_si32(least_in_vector(values));
}

/* A bit for each of 32 truths of 16 bits. */
CS_INLINE uint32_t mask_of_32(__m256i low, __m256i high) {
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_permute4x64_epi64(_mm256_packs_epi16(low, high), 0xd8));
}

/* Whether each of 16 values equals one of the `reach` after it. */
CS_INLINE __m256i equal_ahead(const uint16_t *values, size_t reach) {
    __m256i own = load256(values), equal = _mm256_setzero_si256();
#pragma GCC unroll 64
    for (size_t ahead = 1; ahead <= reach; ahead++)
        equal |= _mm256_cmpeq_epi16(own, load256(values + ahead));
    return equal;
}

CS_INLINE __m256i popcount_bytes(__m256i bits) {
    const __m256i in_nibble =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i nibble = _mm256_set1_epi8(15);
    return _mm256_add_epi8(_mm256_shuffle_epi8(in_nibble, bits & nibble),
                           _mm256_shuffle_epi8(in_nibble, _mm256_srli_epi16(bits, 4) & nibble));
}

/* How many of 16 signed 16-bit values are at most `limit`. */
CS_INLINE uint32_t count_at_most(const void *values, int16_t limit) {
    __m256i above = _mm256_cmpgt_epi16(load256(values), _mm256_set1_epi16(limit));
    return 16 - (uint32_t)__builtin_popcount((uint32_t)_mm256_movemask_epi8(above)) / 2;
}

/* A truth is all ones or all zeros. */
CS_INLINE s32 choose(s32 truth, s32 then, s32 otherwise) {
    return (then & truth) | (otherwise & ~truth);
}

CS_INLINE uint32_t slot_of_dart(const cs_block *block, uint32_t dart) {
    uint32_t group = count_at_most(block->group_start, (int16_t)dart) +
                     count_at_most(block->group_start + 16, (int16_t)dart) - 1;
    uint32_t first = group * CS_GROUP_SLOTS;
    return first + count_at_most(block->start + first, (int16_t)dart) - 1;
}
