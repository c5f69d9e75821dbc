/* What the files of the sets share. */
#ifndef EXG_SETS_SHARED_H
#define EXG_SETS_SHARED_H

#include "sets/set.h"

enum { EXG_MOST_NEWTON_STEPS = 200 };

extern const exg_set exg_box, exg_row_range, exg_simplex, exg_ball, exg_treeplex;
extern const exg_prox_function exg_simplex_entropy;

/* The gradient of the side's linear part. */
static inline double exg_slope(const exg_view *view, int64_t i)
{
    return view->axis->linear[i] + view->sign * view->product[i];
}

static inline double exg_curvature_at(const exg_axis *axis, int64_t i)
{
    return axis->quadratic ? axis->quadratic[i] : 0;
}

/* Adds `own`, `gross` and `data`. */
void exg_evaluate_own(const exg_view *view, exg_terms *terms);
/* The excess under d(y) = |y - centre|^2 / 2, with `level` added to the gradient. */
double exg_euclidean_excess(const exg_view *view, const exg_smoothing *at, double level);
void exg_bound_violations(const exg_view *view, exg_violation_visitor visit, void *user);
void exg_centre_at_zero(const exg_axis *axis, const exg_block *block, bool is_middle,
                        double *point);
/* Adds the sums and keeps the nearest values. */
exg_tally exg_merge_tallies(const exg_tally *tallies, int64_t count);

#endif
