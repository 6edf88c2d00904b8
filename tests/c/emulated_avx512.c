/* The AVX-512 kernels, with their 512-bit instructions emulated. */
#include <immintrin.h>
#include <simde/x86/avx512/blend.h>
#include <simde/x86/avx512/mov_mask.h>
#include <simde/x86/avx512/mul.h>
#include <simde/x86/avx512/unpackhi.h>
#include <simde/x86/avx512/unpacklo.h>

/* Debian 12's SIMDe has no gather. */
static simde__m512i gather(simde__m512i offsets, const void *base, size_t scale) {
    simde__m512i_private lanes = simde__m512i_to_private(offsets);
    for (size_t i = 0; i < 16; i++)
        lanes.i32[i] = *(const int32_t *)((const char *)base + lanes.i32[i] * (long)scale);
    return simde__m512i_from_private(lanes);
}

// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-suspicious-include)
#undef _mm512_mask_blend_epi32
#undef _mm512_i32gather_epi32
#define _mm512_i32gather_epi32 gather
#define _mm512_mask_blend_epi32 simde_mm512_mask_blend_epi32
#define _mm512_movepi32_mask simde_mm512_movepi32_mask
#define _mm512_mul_epu32 simde_mm512_mul_epu32
#define _mm512_unpackhi_epi64 simde_mm512_unpackhi_epi64
#define _mm512_unpacklo_epi64 simde_mm512_unpacklo_epi64
#define cs_avx512_kernels emulated_avx512_kernels
#include "avx512.c"
// NOLINTEND(bugprone-reserved-identifier,bugprone-suspicious-include)
