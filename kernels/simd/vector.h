/* Vector types of VECTOR_BYTES, and what AVX2 and AVX-512 do alike with 256 bits. */
#include "kernels.h"

#include <string.h>

typedef uint16_t v16 __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t v32 __attribute__((vector_size(VECTOR_BYTES)));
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

CS_INLINE size_t bounds_passed(const int16_t *row, const int16_t *draw) {
    return count_at_most(row, *draw);
}

CS_INLINE uint32_t slot_of_dart(const cs_block *block, uint32_t dart) {
    uint32_t group = count_at_most(block->group_start, (int16_t)dart) +
                     count_at_most(block->group_start + 16, (int16_t)dart) - 1;
    uint32_t first = group * CS_GROUP_SLOTS;
    return first + count_at_most(block->start + first, (int16_t)dart) - 1;
}
