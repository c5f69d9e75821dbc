/* The factored metric. Each row gets a slack, so that v = (x, r) lies in a box and Bv = Ax - r = 0.
 * v is measured by a diagonal 1/T, and u by B T B', in which norms |B| = 1. Its inverse is a solve
 * with K = [Q + 1/Tx, A'; A, -Tr]. */
#ifndef EXG_FACTOR_H
#define EXG_FACTOR_H

#include "method/engine.h"
#include "sparse/ldl.h"

/* Vectors are in the order of K's pivots. */
struct exg_factor {
    cs_di *K; /* until the LDL' is laid out */
    exg_ordering ordering;
    exg_ldl ldl;
    int32_t *position; /* on its side */
    uint8_t *is_row;
    /* The working set. Columns among the first `may_rest` pivots, which are leaves, may rest on a
     * bound for a run and are then left out of K. ldl.members lists the other pivots. */
    int32_t may_rest;
    uint8_t *is_resting;
    double factor_work, solve_work; /* without them */
    double *T;
    /* The prox-centres: v in its box, and a reduced cost z that is 0 off the bounds. z and the
     * gradient are kept less the cost, so that a huge cost rounds nothing away. */
    double *v, *z;
    double *last_v, *last_z; /* the same at the last pair */
    /* The distance of v from its bounds, and |z|, each in mean moves and smoothed. */
    float *distance, *force;
    double scale, mean_moves[2]; /* of v and z, in units */
    double narrowing;            /* of T's range at each end, while the pivots are inexact */
    double first_residual,
        imbalance; /* the second is the last residual's primal over its dual part */
    exg_pool pool;
};

/* Runs one stage of the ordering; the second runs all that are left, and makes room for the
 * numbers. */
exgap_error exg_factor_order(exg_engine *engine);
exgap_error exg_factor_lay_out(exg_engine *engine);
void exg_factor_free(exg_factor *factor);
exg_factor_use exg_expected_use(const exg_engine *engine);

/* Leaves the resting columns out of K. Their part of B T B' is put on its diagonal, in the rows' T,
 * so that a row whose columns all rest keeps a step of the same length. */
void exg_factor_choose_members(exg_engine *engine);

/* A coordinate of v at the engine's pair, with its gradient and bounds. */
typedef struct {
    double value, gradient, cost, lower, upper;
} exg_coordinate;

static inline exg_coordinate exg_coordinate_at(const exg_engine *engine, int64_t pivot)
{
    const bool is_row = engine->factor->is_row[pivot];
    const int32_t i = engine->factor->position[pivot];
    const exg_side *s = &engine->side[is_row];
    const exg_axis *axis = &s->axis;
    if (is_row)
        return (exg_coordinate){s->product[i], -s->point[i], 0, axis->lower[i], axis->upper[i]};
    const double curved = axis->quadratic ? axis->quadratic[i] * s->point[i] : 0;
    return (exg_coordinate){s->point[i], s->product[i] + curved, axis->linear[i], axis->lower[i],
                            axis->upper[i]};
}

/* Visits the pivots, or places in the list of members, in ranges that may each leave sums. */
typedef void exg_pivot_visitor(exg_engine *engine, int64_t start, int64_t end,
                               double sums[EXG_SUMS]);
void exg_factor_visit(exg_engine *engine, int64_t work_each, exg_pivot_visitor *visit,
                      double *totals);
void exg_factor_visit_members(exg_engine *engine, int64_t work_each, exg_pivot_visitor *visit,
                              double *totals);

#endif
