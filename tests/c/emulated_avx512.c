/* The AVX-512 kernels, with their 512-bit instructions emulated. */
#include <immintrin.h>
#include <stdint.h>
#include <string.h>

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

/* Debian 12's SIMDe lacks these. */
typedef uint16_t shorts __attribute__((vector_size(64)));
typedef int16_t signed_shorts __attribute__((vector_size(64)));

typedef uint64_t longs __attribute__((vector_size(64)));

static simde__m512i gather(const void *offsets, const void *base, size_t scale, size_t bytes) {
    simde__m512i lanes;
    for (size_t i = 0; i < 64 / bytes; i++)
        memcpy((char *)&lanes + i * bytes,
               (const char *)base + ((const int32_t *)offsets)[i] * (long)scale, bytes);
    return lanes;
}

static simde__m512i swap_halves(simde__m512i lanes) {
    return (simde__m512i)((longs)lanes << 32 | (longs)lanes >> 32);
}

static simde__m512i align(simde__m512i high, simde__m512i low, int skipped) {
    longs joined;
    for (int i = 0; i < 8; i++)
        joined[i] = i + skipped < 8 ? ((longs)low)[i + skipped] : ((longs)high)[i + skipped - 8];
    return (simde__m512i)joined;
}

#define MASK(truths) simde_mm512_movepi16_mask((simde__m512i)(truths))

// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-suspicious-include)
#undef _mm512_i32gather_epi32
#define _mm512_i32gather_epi32(at, base, scale) gather((simde__m512i[]){at}, base, scale, 4)
#undef _mm512_i32gather_epi64
#define _mm512_i32gather_epi64(at, base, scale) gather((__m256i[]){at}, base, scale, 8)
#undef _mm512_shuffle_epi32
#define _mm512_shuffle_epi32(lanes, order) swap_halves(lanes)
#undef _mm512_alignr_epi64
#define _mm512_alignr_epi64 align
#undef _mm512_cmpeq_epi16_mask
#define _mm512_cmpeq_epi16_mask(a, b) MASK((shorts)(a) == (shorts)(b))
#undef _mm512_cmplt_epu16_mask
#define _mm512_cmplt_epu16_mask(a, b) MASK((shorts)(a) < (shorts)(b))
#undef _mm512_cmple_epu16_mask
#define _mm512_cmple_epu16_mask(a, b) MASK((shorts)(a) <= (shorts)(b))
#undef _mm512_cmpge_epi16_mask
#define _mm512_cmpge_epi16_mask(a, b) MASK((signed_shorts)(a) >= (signed_shorts)(b))
#define cs_avx512_kernels emulated_avx512_kernels
#include "avx512.c"
// NOLINTEND(bugprone-reserved-identifier,bugprone-suspicious-include)
