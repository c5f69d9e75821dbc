/* The simplex method on min c'v over [A -I] v = 0 and bounds, where v is the columns and then a
 * logical for each row. It only finishes: it starts from a point near an optimum, or from a basis.
 * It makes no claim either, for its results are verified like any other. */
#ifndef EXG_SIMPLEX_H
#define EXG_SIMPLEX_H

#include "base/random.h"
#include "model/problem.h"
#include "simplex/lu.h"

/* Costs and bounds, by variable. */
typedef struct {
    double *cost, *lower, *upper;
} exg_simplex_data;

typedef struct {
    exgap_context *context;
    int32_t m, n, size;
    /* The model's value is scale times ours, and its reduced cost is cost_scale / scale times ours.
     */
    double *scale, cost_scale;
    exg_lines columns, rows; /* `rows` has the columns that are priced */
    uint8_t *is_priced;      /* the others rest, and their reduced costs are not kept up */
    bool has_resting;
    exg_simplex_data given, now; /* the second is shifted and perturbed on the way */

    exg_lu lu;      /* and all the work */
    int8_t *status; /* of exgap_basis_status; EXGAP_AT_ZERO is any value between the bounds */
    double *x, *d;
    bool is_fresh; /* they come from a new factorization, and no update */

    exg_packed column, inverse_row, row, spare; /* B \ a, B' \ e and [A -I]' times that */
    double *sums, *weights;
    long double *residuals;
    int32_t *candidates, candidate_count; /* may be infeasible; each is listed once */
    uint8_t *is_listed;
    int32_t *order;
    exg_rng random;

    double tolerance;
    double allowance; /* of 1 + |bound|: what cannot be met by less than this is let be */
    double most_work, next_poll;
    int64_t pivots;
    exgap_error error;
    /* Unsolved while it runs and once the work is spent. A ray is `inverse_row` or `column`. */
    exgap_status outcome;
    int32_t ray_variable;
    double ray_sign;
    exg_pool pool;
} exg_simplex;

/* exg_simplex_release is due even if this fails. */
exgap_error exg_simplex_create(exgap_context *context, const exgap_problem *lp, exg_simplex *s);
void exg_simplex_release(exg_simplex *s);
/* About the least work of a crossover on this model. */
double exg_least_crossover_work(const exgap_problem *lp);

/* Two ways to a first basis. y has the rows' shadow prices, signed as for a minimization.
 * `hints` is NULL, or tells by variable which are likely to be basic even on a bound. */
void exg_simplex_cross_over(exg_simplex *s, const double *x, const double *y, const bool *hints);
void exg_simplex_load_basis(exg_simplex *s, int8_t *const basis[2]);
/* From there to an outcome. */
void exg_simplex_optimize(exg_simplex *s);

/* In the model's units. */
void exg_simplex_point(const exg_simplex *s, double *x, double *y);
void exg_simplex_ray(const exg_simplex *s, double *ray);

#endif
