/* What the kernels in simd/ need from AVX2. */
#include <immintrin.h>

#define VECTOR_BYTES 32
#include "simd/vector.h"

CS_INLINE v64 multiply_low(v64 a, v64 b) {
    return (v64)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

/* Into the low halves. A shuffle has more execution ports than a shift. */
CS_INLINE v64 high_halves(v64 a) {
    return (v64)_mm256_shuffle_epi32((__m256i)a, 0xb1);
}

CS_INLINE v64 join_low_halves(v64 low, v64 high) {
    return (v64)_mm256_blend_epi32((__m256i)low, (__m256i)high_halves(high), 0xaa);
}

CS_INLINE v64 join_high_halves(v64 low, v64 high) {
    return (v64)_mm256_blend_epi32((__m256i)high_halves(low), (__m256i)high, 0xaa);
}

/* The order in which store_interleaved writes the lanes. */
CS_INLINE v64 interleaved_lanes(void) {
    return (v64){0, 2, 1, 3};
}

CS_INLINE void store_interleaved(char *out, v64 a, v64 b) {
    store(out, (v32)_mm256_unpacklo_epi64((__m256i)a, (__m256i)b));
    store(out + sizeof a, (v32)_mm256_unpackhi_epi64((__m256i)a, (__m256i)b));
}

CS_INLINE uint32_t lane_mask(v32 truth) {
    return (uint32_t)_mm256_movemask_ps((__m256)truth);
}

CS_INLINE __m256i word_of(const uint32_t *words, uint32_t position) {
    return (__m256i)_mm256_broadcast_ss((const float *)&words[position >> 5]);
}

/* Plain loads, as the gather instruction is slower on AMD's cores. */
CS_INLINE uint32_t gather_bits(const uint32_t *words, const uint32_t *at) {
    __m256i a = _mm256_blend_epi32(word_of(words, at[0]), word_of(words, at[1]), 0x02);
    __m256i b = _mm256_blend_epi32(word_of(words, at[2]), word_of(words, at[3]), 0x08);
    __m256i c = _mm256_blend_epi32(word_of(words, at[4]), word_of(words, at[5]), 0x20);
    __m256i d = _mm256_blend_epi32(word_of(words, at[6]), word_of(words, at[7]), 0x80);
    __m256i all =
        _mm256_blend_epi32(_mm256_blend_epi32(a, b, 0x0c), _mm256_blend_epi32(c, d, 0xc0), 0xf0);
    return lane_mask((v32)_mm256_sllv_epi32(all, (__m256i)(~load(at) & 31)));
}

#include "simd/all.h"

const cs_kernels cs_avx2_kernels = {"avx2", random_words, draw_block, pick_best, list_gains,
                                    climb,  count_ones,   walk,       add_scaled};
