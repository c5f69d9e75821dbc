/* The kernel table of one instruction set. */
#include <math.h>

#include "base/vectors.h"
#include "kernels/kernels.h"
#include "linsys/front.h"

/* In bytes of the matrix. The hardware's prefetcher falls behind on models beyond the cache. */
enum { FETCH_AHEAD = 1024 };

#define REAL double
#define ROUNDS_VALUES false
#include "kernels/product.inc"
#define REAL float
#define ROUNDS_VALUES true
#include "kernels/product.inc"

enum { FLOATS = EXG_VECTOR_BYTES / 4 };

EXG_INLINE vector_float larger(vector_float a, vector_float b)
{
    vector_bits is_a = a > b;
    return (vector_float)((is_a & (vector_bits)a) | (~is_a & (vector_bits)b));
}

EXG_INLINE vector_float fold_in(exg_fold fold, vector_float folded, vector_float term)
{
    vector_float size = (vector_float)((vector_bits)term & INT32_MAX);
    if (fold == EXG_ABS_SUM)
        return folded + size;
    if (fold == EXG_SQUARE_SUM)
        return folded + size * size;
    if (fold == EXG_INVERSE_MAX)
        size = (vector_float)((vector_bits)(1 / size) & (size > 0));
    return larger(folded, size);
}

/* The folds of scaling, which runs too seldom to need a loop for each form. */
EXG_INLINE void fold_sizes(exg_fold fold, const exg_piece *piece, const float *v, float *tile,
                           bool gathers)
{
    const uint8_t *values = piece->data + exg_index_bytes(piece->index_form, piece->steps);
    exg_value_form form = piece->value_form == EXG_VALUE_BYTE ? EXG_VALUE_BYTE : EXG_VALUE_SINGLE;
    vector_float folded[EXG_LANES / FLOATS] = {0};
    v += piece->base;
    EXG_HOLD(v);
    for (int64_t step = 0; step < piece->steps; step++) {
#pragma GCC unroll 4
        for (int lane = 0; lane < EXG_LANES; lane += FLOATS)
            folded[lane / FLOATS] =
                fold_in(fold, folded[lane / FLOATS],
                        entries_float(values, step * EXG_LANES + lane, form) *
                            operands_float(v, piece->data, step, lane, piece->index_form, gathers));
    }
    if (!exg_fold_is_max(fold)) {
        add_to_tile_float(piece, folded, tile);
        return;
    }
    tile += piece->slot;
    for (int lane = 0; lane < EXG_LANES; lane += FLOATS) {
        vector_float top = folded[lane / FLOATS];
        if (piece->along) {
            for (int i = 0; i < FLOATS; i++)
                *tile = top[i] > *tile ? top[i] : *tile;
        } else {
            top = larger(top, load_float(tile + lane));
            memcpy(tile + lane, &top, sizeof top);
        }
    }
}

EXG_INLINE void fold_pieces(const exg_folding *f, bool gathers)
{
    if (f->fold == EXG_PRODUCT)
        multiply_double(*f, gathers);
    else if (f->fold == EXG_PRODUCT_SINGLE)
        multiply_float(*f, gathers);
    else
        for (int64_t i = 0; i < f->count; i++)
            fold_sizes(f->fold, &f->pieces[i], f->vector, f->tile, gathers);
}

#ifdef EXG_AVX512
/* Filling two vectors of 256 bits by loads is quicker than filling one of 512. */
#define fold_by_loads exg_fold_by_loads_avx2
#else
#define fold_by_loads EXG_ISA(exg_fold_by_loads)
void fold_by_loads(const exg_folding *folding) { fold_pieces(folding, false); }
#endif

#ifdef EXG_HAS_GATHERS
static void fold_by_gathers(const exg_folding *folding) { fold_pieces(folding, true); }
#else
#define fold_by_gathers fold_by_loads
#endif

EXG_INLINE float clip(float v, float low, float high)
{
    v = v > low ? v : low;
    return v < high ? v : high;
}

/* step times metric is never formed: it can leave the range of floats where the move does not. */
static void reflect(const exg_reflection *r, int64_t start, int64_t count, float *product)
{
    float *reflected = r->reflected + start;
    const float *metric = r->metric + start, *first = r->terms[0] + start;
    const float *second = r->terms[1] + start, *third = r->terms[2] + start;
    const float own = r->own, other = r->other, step = r->step;
    if (r->is_support) {
#pragma omp simd simdlen(FLOATS)
        for (int64_t i = 0; i < count; i++) {
            float d = own * reflected[i], g = other * product[i];
            product[i] = clip(first[i], d - metric[i] * (step * (g + second[i])),
                              d - metric[i] * (step * (g + third[i])));
            reflected[i] = 2 * product[i] - d;
        }
    } else {
#pragma omp simd simdlen(FLOATS)
        for (int64_t i = 0; i < count; i++) {
            float d = own * reflected[i], g = other * product[i];
            product[i] = clip(d - metric[i] * (step * (g + first[i])), second[i], third[i]);
            reflected[i] = 2 * product[i] - d;
        }
    }
}

const exg_kernels EXG_ISA(exg_kernels) = {EXG_ISA_NAME,
                                          fold_by_loads,
                                          fold_by_gathers,
                                          reflect,
                                          &EXG_ISA(exg_splitting_kernels),
                                          &EXG_ISA(exg_block_kernels),
                                          &EXG_ISA(exg_ldl_kernels)};
