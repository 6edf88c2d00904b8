/* What the kernels in simd/ need from AVX-512 F, BW, DQ and VL. */
#include <immintrin.h>

#define VECTOR_BYTES 64
#include "simd/vector.h"

CS_INLINE v64 multiply_low(v64 a, v64 b) {
    return (v64)_mm512_mul_epu32((__m512i)a, (__m512i)b);
}

CS_INLINE v64 high_halves(v64 a) {
    return a >> 32;
}

CS_INLINE v64 join_low_halves(v64 low, v64 high) {
    return (v64)_mm512_mask_blend_epi32(0xaaaa, (__m512i)low, (__m512i)(high << 32));
}

CS_INLINE v64 join_high_halves(v64 low, v64 high) {
    return (v64)_mm512_mask_blend_epi32(0xaaaa, (__m512i)(low >> 32), (__m512i)high);
}

/* The order in which store_interleaved writes the lanes. */
CS_INLINE v64 interleaved_lanes(void) {
    return (v64){0, 4, 1, 5, 2, 6, 3, 7};
}

CS_INLINE void store_interleaved(char *out, v64 a, v64 b) {
    store(out, (v32)_mm512_unpacklo_epi64((__m512i)a, (__m512i)b));
    store(out + sizeof a, (v32)_mm512_unpackhi_epi64((__m512i)a, (__m512i)b));
}

CS_INLINE uint32_t lane_mask(v32 truth) {
    return _mm512_movepi32_mask((__m512i)truth);
}

CS_INLINE uint32_t gather_bits(const uint32_t *words, const uint32_t *at) {
    v32 positions = load(at);
    v32 gathered = (v32)_mm512_i32gather_epi32((__m512i)(positions >> 5), words, 4);
    return lane_mask(gathered << (~positions & 31));
}

#include "simd/all.h"

const cs_kernels cs_avx512_kernels = {"avx512", random_words, draw_block, pick_best, list_gains,
                                      climb,    count_ones,   walk,       add_scaled};
