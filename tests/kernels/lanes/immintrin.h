/* Stands in for the AVX-512 intrinsics that the kernels use, lane by lane as Intel's guide defines
 * them, so that those kernels are tested on any processor. */
#ifndef TEST_LANES_H
#define TEST_LANES_H

#include <stdint.h>
#include <string.h>

typedef union {
    int8_t bytes[64];
    uint16_t halves[32];
    int32_t words[16];
} lanes_integer;

static inline lanes_integer lanes_load(const void *from, size_t bytes)
{
    lanes_integer v = {{0}};
    memcpy(&v, from, bytes);
    return v;
}

#define LANES(type, count, expression)                                                             \
    __extension__({                                                                                \
        type lanes_out;                                                                            \
        for (int each_lane = 0; each_lane < (count); each_lane++)                                  \
            lanes_out[each_lane] = (expression);                                                   \
        lanes_out;                                                                                 \
    })

static inline lanes_integer lanes_widen(lanes_integer v, int count, size_t size)
{
    lanes_integer wide = {{0}};
    for (int each_lane = 0; each_lane < count; each_lane++)
        wide.words[each_lane] = size == 1 ? v.bytes[each_lane] : v.halves[each_lane];
    return wide;
}

#define _mm_loadl_epi64(p) lanes_load(p, 8)
#define _mm_loadu_si128(p) lanes_load(p, 16)
#define _mm256_loadu_si256(p) lanes_load(p, 32)
#define _mm512_loadu_si512(p) lanes_load(p, 64)
#define _mm256_cvtepu16_epi32(v) lanes_widen(v, 8, 2)
#define _mm512_cvtepu16_epi32(v) lanes_widen(v, 16, 2)
#define _mm256_cvtepi8_epi32(v) lanes_widen(v, 8, 1)
#define _mm512_cvtepi8_epi32(v) lanes_widen(v, 16, 1)
#define _mm512_cvtepi32_ps(v) LANES(vector_float, 16, (float)(v).words[each_lane])
#define _mm512_cvtepi32_pd(v) LANES(vector_double, 8, (v).words[each_lane])
#define _mm512_i32gather_ps(at, v, scale) LANES(vector_float, 16, (v)[(at).words[each_lane]])
#define _mm512_i32gather_pd(at, v, scale) LANES(vector_double, 8, (v)[(at).words[each_lane]])
#define _mm256_loadu_ps(p) (p)
#define _mm512_loadu_ps(p) LANES(vector_float, 16, (p)[each_lane])
#define _mm512_cvtps_pd(p) LANES(vector_double, 8, (p)[each_lane])
#define _mm512_fmadd_ps(a, b, c) ((a) * (b) + (c))
#define _mm512_fmadd_pd _mm512_fmadd_ps
#define __m128i void
#define __m256i void

#endif
