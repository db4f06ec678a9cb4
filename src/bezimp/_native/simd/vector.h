/* Vectors of doubles, with as many lanes as this compilation's flags allow. `vec` takes + - * /, and `mask` takes & | ~. */
#ifndef BEZIMP_VECTOR_H
#define BEZIMP_VECTOR_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "inline.h"

#if defined(__AVX512F__) || (defined(__AVX2__) && defined(__FMA__))
#include <immintrin.h>
#endif

#if defined(__AVX512F__)

#define WIDTH 8
#define HAS_FMA 1
typedef __m512d vec;
typedef __mmask8 mask;
#define splat _mm512_set1_pd
#define load _mm512_loadu_pd
#define store _mm512_storeu_pd
#define fmadd _mm512_fmadd_pd
#define fnmadd _mm512_fnmadd_pd
#define vabs _mm512_abs_pd
#define vmin _mm512_min_pd
#define vmax _mm512_max_pd
#define vsqrt _mm512_sqrt_pd
#define vand _mm512_and_pd
#define less(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ)
#define at_most(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ)
#define same(a, b) _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ)
#define choose(m, a, b) _mm512_mask_blend_pd(m, b, a)
#define lane_bits(m) ((int)(mask)(m))

static inline void transpose_quads(vec *r)
{
    const __m512i low = _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), high = _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15);
    vec a = _mm512_unpacklo_pd(r[0], r[1]), b = _mm512_unpackhi_pd(r[0], r[1]);
    vec c = _mm512_unpacklo_pd(r[2], r[3]), d = _mm512_unpackhi_pd(r[2], r[3]);
    r[0] = _mm512_permutex2var_pd(a, low, c), r[1] = _mm512_permutex2var_pd(b, low, d);
    r[2] = _mm512_permutex2var_pd(a, high, c), r[3] = _mm512_permutex2var_pd(b, high, d);
}

static inline void transpose(vec *r)
{
    transpose_quads(r);
    transpose_quads(r + 4);
    for (int i = 0; i < 4; i++) {
        vec a = r[i], b = r[i + 4];
        r[i] = _mm512_shuffle_f64x2(a, b, 0x44), r[i + 4] = _mm512_shuffle_f64x2(a, b, 0xEE);
    }
}

#elif defined(__AVX2__) && defined(__FMA__)

#define WIDTH 4
#define HAS_FMA 1
typedef __m256d vec;
typedef __m256i mask;
#define splat _mm256_set1_pd
#define load _mm256_loadu_pd
#define store _mm256_storeu_pd
#define fmadd _mm256_fmadd_pd
#define fnmadd _mm256_fnmadd_pd
#define vabs(a) _mm256_andnot_pd(splat(-0.0), a)
#define vmin _mm256_min_pd
#define vmax _mm256_max_pd
#define vsqrt _mm256_sqrt_pd
#define vand _mm256_and_pd
#define less(a, b) ((mask)_mm256_cmp_pd(a, b, _CMP_LT_OQ))
#define at_most(a, b) ((mask)_mm256_cmp_pd(a, b, _CMP_LE_OQ))
#define same(a, b) ((mask)_mm256_cmp_pd(a, b, _CMP_EQ_OQ))
#define choose(m, a, b) _mm256_blendv_pd(b, a, (vec)(m))
#define lane_bits(m) _mm256_movemask_pd((vec)(m))

static inline void transpose(vec *r)
{
    vec a = _mm256_unpacklo_pd(r[0], r[1]), b = _mm256_unpackhi_pd(r[0], r[1]);
    vec c = _mm256_unpacklo_pd(r[2], r[3]), d = _mm256_unpackhi_pd(r[2], r[3]);
    r[0] = _mm256_permute2f128_pd(a, c, 0x20), r[1] = _mm256_permute2f128_pd(b, d, 0x20);
    r[2] = _mm256_permute2f128_pd(a, c, 0x31), r[3] = _mm256_permute2f128_pd(b, d, 0x31);
}

#else /* The portable path. */

#if defined(__GNUC__) && !defined(BEZIMP_SCALAR) /* SSE2 or NEON, which every 64-bit x86 or ARM has. */
#define WIDTH 2
typedef double vec __attribute__((vector_size(16)));
typedef int64_t mask __attribute__((vector_size(16)));
static inline vec splat(double a) { return (vec){a, a}; }
static inline vec vsqrt(vec a) { return (vec){sqrt(a[0]), sqrt(a[1])}; }
static inline vec vfused(vec a, vec b, vec c) { return (vec){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])}; }
static inline vec vand(vec a, vec b) { return (vec)((mask)a & (mask)b); }
static inline vec vabs(vec a) { return (vec)((mask)a & ~(mask)splat(-0.0)); }
static inline vec choose(mask m, vec a, vec b) { return (vec)((m & (mask)a) | (~m & (mask)b)); }
static inline int lane_bits(mask m) { return (int)((m[0] & 1) | (m[1] & 2)); }
#define less(a, b) ((mask)((a) < (b)))
#define at_most(a, b) ((mask)((a) <= (b)))
#define same(a, b) ((mask)((a) == (b)))

static inline void transpose(vec *r)
{
    vec a = r[0], b = r[1];
    r[0] = (vec){a[0], b[0]}, r[1] = (vec){a[1], b[1]};
}
#else
#define WIDTH 1
typedef double vec;
typedef int mask;
#define splat(a) ((double)(a))
#define vsqrt sqrt
#define vfused fma
#define vabs fabs
#define choose(m, a, b) ((m) ? (a) : (b))
#define lane_bits(m) ((m) & 1)
#define less(a, b) (-((a) < (b)))
#define at_most(a, b) (-((a) <= (b)))
#define same(a, b) (-((a) == (b)))
#define transpose(r) ((void)0)

static inline vec vand(vec a, vec b)
{
    uint64_t i, j;
    memcpy(&i, &a, 8), memcpy(&j, &b, 8);
    i &= j;
    memcpy(&a, &i, 8);
    return a;
}
#endif

static inline vec load(const double *from) { vec a; memcpy(&a, from, sizeof a); return a; }
static inline void store(double *to, vec a) { memcpy(to, &a, sizeof a); }
static inline vec vmin(vec a, vec b) { return choose(less(a, b), a, b); }
static inline vec vmax(vec a, vec b) { return choose(less(b, a), a, b); }

/* Without the instruction these round twice, which every error bound allows for. */
#if defined(__aarch64__)
#define HAS_FMA 1
static inline vec fmadd(vec a, vec b, vec c) { return vfused(a, b, c); }
#else
#define HAS_FMA 0
static inline vec fmadd(vec a, vec b, vec c) { return a * b + c; }
#endif
static inline vec fnmadd(vec a, vec b, vec c) { return fmadd(-a, b, c); }

#endif

#ifdef __GNUC__
#define prefetch(address) __builtin_prefetch(address)
#else
#define prefetch(address) ((void)(address))
#endif

#endif
