/* The anchored step in the factored metric, which is Peaceman and Rachford's splitting:
 *     v = clip(w),   t = argmin of c't + t'Qt/2 + |t - (2v - w)|^2 / (2T) on Bt = 0,
 *     w = w0 + k/(k+1) (w + 2(t - v) - w0)
 * In this metric a longer run gains less than new centres do, so each pair is the first from its
 * centres w0. The next are w + t - v, and every other time w + relaxation (t - v).
 *
 * All vectors are offsets from the pair at the start of the period, where Bv = 0 and the gradient
 * is known. So each period is a round of iterative refinement, and floats serve outside the solve.
 */
#ifndef EXG_SPLITTING_H
#define EXG_SPLITTING_H

#include "kernels/splitting.h"
#include "linsys/kkt.h"

/* At 1 the condition (3.1) is tight, and rounding could break it. */
#define EXG_SPLITTING_MU 2.0

typedef struct {
    exg_kkt *kkt;
    const exg_splitting_kernels *kernels;
    exg_splitting_vectors vectors;      /* the caller sets them before each period */
    double *solved;                     /* by pivot: t on a column, and u on a row */
    int64_t k;                          /* pairs of the period */
    exg_splitting_residual first, last; /* of the period's pairs */
    exg_splitting_residual *parts;      /* by solve task */
    exg_pool pool;
} exg_splitting;

/* For an analysed KKT solver. exg_splitting_release is due even if this fails. */
exgap_error exg_splitting_create(exg_kkt *kkt, const exg_splitting_kernels *kernels,
                                 exg_splitting *splitting);
void exg_splitting_release(exg_splitting *splitting);

/* Makes `count` more pairs; fewer, but one at least, once the context must stop. */
void exg_splitting_advance(exg_splitting *splitting, int64_t count);
/* The last pair's f_mu2(x) - phi_mu1(u), from above. */
double exg_splitting_excess(const exg_splitting *splitting);

#endif
