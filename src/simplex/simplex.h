/* The simplex method on min c'v over [A -I] v = 0 and bounds, where v is the columns and then a
 * logical for each row. It only finishes: it starts from a point near an optimum, or from a basis.
 * It makes no claim either, for its results are verified like any other. */
#ifndef EXG_SIMPLEX_H
#define EXG_SIMPLEX_H

#include "base/random.h"
#include "model/solution.h"
#include "simplex/lu.h"

/* Costs and bounds, by variable. */
typedef struct {
    double *cost, *lower, *upper;
} exg_simplex_data;

/* What exg_simplex_advance does next. */
typedef enum {
    EXG_PRIMAL_PUSHES,
    EXG_DUAL_PUSHES,
    EXG_BETWEEN_METHODS,
    EXG_DUAL_PIVOTS,
    EXG_PRIMAL_PIVOTS
} exg_simplex_phase;

typedef struct {
    exgap_context *context;
    int32_t m, n, size;
    /* The model's value is scale times ours, and its reduced cost is cost_scale / scale times ours.
     */
    double *scale, cost_scale;
    exg_lines columns, rows; /* `rows` has the columns that are priced */
    uint8_t *is_priced;      /* the others rest, and their reduced costs are not kept up */
    bool has_resting;
    bool wants_face; /* it has paused, because the primal pushes would take over face_work */
    exg_simplex_data given, now; /* `now` is shifted and perturbed on the way */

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
    double allowance;  /* of 1 + |bound|: what cannot be met by less than this is let be */
    double most_work;  /* at which it gives up, even within a factorization */
    double pause_work; /* at which it pauses between two pivots */
    double face_work;  /* of solving the optimal face as an LP */
    double next_poll;

    exg_simplex_phase phase;
    int round; /* of the two methods */
    double least_pivot;
    int32_t next_push, stalls;      /* a place in the order of pushes; steps of no length */
    double patience;                /* stalls that lead to a perturbation */
    double pushes_done, pushes_due; /* of the phase */
    double pushes_began;            /* work */
    double pushes_left;             /* work, at their pace so far */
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
 * `hints` is NULL, or has by variable the statuses of what is nearly a basis of the point. */
void exg_simplex_cross_over(exg_simplex *s, const double *x, const double *y, const int8_t *hints);
void exg_simplex_load_basis(exg_simplex *s, const int8_t *const basis[2]);
/* Between primal pushes: the LP of the moves within the optimal face, with a generic cost. Its
 * optimum is a vertex, which the second takes in place of the pushes. */
exgap_error exg_simplex_face(exg_simplex *s, exgap_problem *lp, exgap_problem **face);
void exg_simplex_take_corner(exg_simplex *s, const exgap_solution *corner);
/* From there to an outcome or a pause. The pauses change no pivot. */
void exg_simplex_advance(exg_simplex *s);
/* Starts again from the basis in hand, after a change of the given costs or bounds. */
void exg_simplex_restart(exg_simplex *s);
/* Whether exg_simplex_advance has more to do: false after an error, an outcome or the last of the
 * work. Polls. */
bool exg_simplex_runs(exg_simplex *s);

/* In the model's units. */
void exg_simplex_point(const exg_simplex *s, double *x, double *y);
void exg_simplex_ray(const exg_simplex *s, double *ray);

#endif
