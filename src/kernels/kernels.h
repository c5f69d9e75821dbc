/* The loops that are built once for each instruction set. */
#ifndef EXG_KERNELS_H
#define EXG_KERNELS_H

#include "kernels/layout.h"
#include "kernels/splitting.h"

/* What a line with entries a makes of a vector v. All but the first work on floats. */
typedef enum {
    EXG_PRODUCT,        /* sum of a v, on doubles */
    EXG_PRODUCT_SINGLE, /* sum of a v */
    EXG_ABS_SUM,        /* sum of |a| v */
    EXG_SQUARE_SUM,     /* sum of (a v)^2 */
    EXG_ABS_MAX,        /* max of |a| v, or 0 */
    EXG_INVERSE_MAX     /* max of 1 / (|a| v), or 0 */
} exg_fold;

static inline bool exg_fold_is_max(exg_fold fold) { return fold >= EXG_ABS_MAX; }

/* One anchored step on a run of coordinates that do not interact, as offsets from their centres:
 *     d = own reflected,   reflected = 2 prox(d, other product, step metric) - d */
typedef struct {
    float *reflected;
    const float *metric;
    /* A box: prox = clip(d - s (g + terms[0]), terms[1], terms[2]).
     * A support function: prox = clip(terms[0], d - s (g + terms[1]), d - s (g + terms[2])). */
    const float *terms[3];
    float own, other, step;
    bool is_support;
} exg_reflection;

enum { EXG_STREAMS = 5 };

/* Pieces, to be folded into tile[their slots]. */
typedef struct {
    exg_fold fold;
    const exg_piece *pieces;
    int64_t count;
    const double *exact;
    const void *vector;
    void *tile;
    /* NULL, or EXG_STREAMS vectors that are read after the product, from `start` on. Fetching them
     * beside it overlaps the wait for memory with the work of gathering. The first is also written,
     * so other cores must give up their copies. */
    const float *const *streams;
    int64_t start;
} exg_folding;

typedef void exg_fold_kernel(const exg_folding *folding);

typedef struct {
    const char *name;
    exg_fold_kernel *fold_by_loads;
    exg_fold_kernel *fold_by_gathers; /* gives the same bits */
    /* Leaves the prox in `product`. */
    void (*reflect)(const exg_reflection *reflection, int64_t start, int64_t count, float *product);
    const exg_splitting_kernels *splitting;
    const exg_block_kernels *blocks;
    const struct exg_ldl_kernels *ldl;
} exg_kernels;

exg_fold_kernel exg_fold_by_loads_portable, exg_fold_by_loads_avx2, exg_fold_by_loads_neon;
extern const exg_kernels exg_kernels_portable, exg_kernels_avx2, exg_kernels_avx512,
    exg_kernels_neon;

/* Those that this processor has, from the portable ones at rank 0 to the fastest; then NULL. */
const exg_kernels *exg_kernels_at(int rank);
/* NULL if there are none by that name or this processor lacks them. */
const exg_kernels *exg_kernels_named(const char *name);
/* The fastest that the processor has, or those that EXGAP_KERNEL names. */
exgap_error exg_kernels_choose(exgap_context *context, const exg_kernels **out);
/* Gathers or loads, whichever runs faster here; a trial of some tens of microseconds decides. */
exg_fold_kernel *exg_faster_fold(const exg_kernels *kernels);

#endif
