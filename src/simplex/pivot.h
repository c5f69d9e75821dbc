/* What the pushes and both simplex methods are made of. */
#ifndef EXG_PIVOT_H
#define EXG_PIVOT_H

#include "simplex/simplex.h"

/* Sizes of a pivot: usual, and as a last resort before a ray is reported. */
#define EXG_LEAST_PIVOT 1e-9
#define EXG_TINY_PIVOT 1e-13

static inline bool exg_simplex_may_pivot(exg_simplex *s)
{
    return exg_simplex_runs(s) && s->lu.work < s->pause_work;
}

/* Factors these variables, or for NULL those that are basic. The statuses follow the result. */
void exg_simplex_factor(exg_simplex *s, const int32_t *variables, int32_t count, double dependent);
/* Factors unless that is fresh, puts each nonbasic variable on a bound, and computes x and d: for
 * the columns at rest too if `prices_all`. */
void exg_simplex_refresh(exg_simplex *s, bool prices_all);
/* One round of iterative refinement of the basic values, which leaves their change in `spare`.
 * Returns the 1-norm of the residual before it. */
double exg_simplex_correct_values(exg_simplex *s);
/* Rebuilds `rows` from is_priced. */
void exg_simplex_index_rows(exg_simplex *s);

/* Fills `inverse_row` and `row`, which has the nonbasic variables that are priced. */
void exg_simplex_row(exg_simplex *s, int32_t basic);
/* Fills `column`, and returns its entry for a basic variable, if one is named. */
double exg_simplex_column(exg_simplex *s, int32_t variable, int32_t basic);
/* d -= step row, for the row of a basic variable, and x -= step column, for that of a nonbasic one.
 */
void exg_simplex_move_duals(exg_simplex *s, int32_t basic, double step);
void exg_simplex_move_values(exg_simplex *s, int32_t variable, double step);
/* False if the basis had to be factored anew, which may have changed it further. */
bool exg_simplex_exchange(exg_simplex *s, int32_t entering, int32_t leaving, double pivot);

typedef struct {
    int32_t variable; /* that blocks the step, or -1 */
    double entry, step;
} exg_ratio;

/* Harris's ratio tests, for steps up to `most` in the direction of `sign`. The dual one passes
 * bounds that can flip while *slope, the infeasibility that is left, stays positive. It reorders
 * `row`. */
exg_ratio exg_primal_ratio_test(exg_simplex *s, double sign, double most, double least_pivot);
exg_ratio exg_dual_ratio_test(exg_simplex *s, double sign, double most, double *slope,
                              double least_pivot);

/* Puts each variable on the bound that its entry of `d` presses on, or else clears that entry. */
void exg_make_complementary(exg_simplex *s, double *d);
/* Before the pushes: lets the basis take out the point's residual, if that breaks few bounds. */
void exg_settle_values(exg_simplex *s);
/* The same for the reduced costs, before the dual pushes. */
void exg_settle_duals(exg_simplex *s);
/* A first basis from the variables off their bounds and the hints, and the start of the pushes. */
void exg_crash(exg_simplex *s, const int8_t *hints);

/* Each method begins by shifting what it needs to start: the dual one costs, and the primal one
 * bounds. The pivots go on until a pause, or else until nothing is left to fix, which the result
 * tells. So do the pushes. */
void exg_begin_dual_simplex(exg_simplex *s);
void exg_begin_primal_simplex(exg_simplex *s);
bool exg_dual_simplex(exg_simplex *s);
bool exg_primal_simplex(exg_simplex *s);
void exg_begin_pushes(exg_simplex *s, exg_simplex_phase phase);
bool exg_push(exg_simplex *s);

/* A step that ignores a small entry can break a bound, which is then mended by a like step, and so
 * on for ever. After each sign of that, smaller entries count. */
static inline void exg_heed_smaller_pivots(exg_simplex *s)
{
    s->least_pivot = exg_max(s->least_pivot / 4, EXG_TINY_PIVOT);
}

/* Counts a pivot, and tells when so many have been of no length that a perturbation is due. */
static inline bool exg_has_stalled(exg_simplex *s, bool is_degenerate)
{
    if ((s->stalls += is_degenerate) <= s->patience)
        return false;
    s->patience = 2 * s->patience + s->m / 100.0;
    s->stalls = 0;
    return true;
}

/* c - a'y of a variable. Adds the magnitudes of a'y to *terms. */
static inline double exg_reduced_cost(const exg_simplex *s, int32_t j, const double *y,
                                      double *terms)
{
    const exg_packed column = exg_line_of(&s->columns, j);
    double d = s->now.cost[j];
    for (int32_t k = 0; k < column.count; k++) {
        d -= column.value[k] * y[column.index[k]];
        *terms += fabs(column.value[k] * y[column.index[k]]);
    }
    return d;
}

static inline int8_t exg_status_at(const exg_simplex *s, int32_t j)
{
    return (int8_t)(s->x[j] <= s->now.lower[j]   ? EXGAP_AT_LOWER
                    : s->x[j] >= s->now.upper[j] ? EXGAP_AT_UPPER
                                                 : EXGAP_AT_ZERO);
}

static inline double exg_nearest_bound(const exg_simplex *s, int32_t j)
{
    const double lower = s->now.lower[j], upper = s->now.upper[j];
    return isinf(lower) && isinf(upper) ? 0 : s->x[j] - lower <= upper - s->x[j] ? lower : upper;
}

/* How far a variable, or its reduced cost, is wrong; 0 within the tolerance. */
static inline double exg_primal_infeasibility(const exg_simplex *s, int32_t j)
{
    const double amount = exg_max(s->now.lower[j] - s->x[j], s->x[j] - s->now.upper[j]);
    return s->status[j] == EXGAP_BASIC && amount > s->tolerance + 1e-14 * fabs(s->x[j]) ? amount
                                                                                        : 0;
}

static inline double exg_dual_infeasibility(const exg_simplex *s, int32_t j)
{
    const double d = s->d[j];
    const bool may_move =
        s->status[j] != (d > 0 ? EXGAP_AT_LOWER : EXGAP_AT_UPPER) && s->status[j] != EXGAP_BASIC;
    return may_move && fabs(d) > s->tolerance + 1e-14 * fabs(s->now.cost[j]) &&
                   s->now.lower[j] < s->now.upper[j]
               ? fabs(d)
               : 0;
}

typedef double exg_infeasibility(const exg_simplex *s, int32_t j);

static inline void exg_list_if_infeasible(exg_simplex *s, exg_infeasibility *infeasibility,
                                          int32_t j)
{
    if (!s->is_listed[j] && infeasibility(s, j) > 0) {
        s->is_listed[j] = true;
        s->candidates[s->candidate_count++] = j;
    }
}

/* The listed variable whose infeasibility squared over its weight is largest, or -1. */
static inline int32_t exg_price(exg_simplex *s, exg_infeasibility *infeasibility)
{
    int32_t best = -1, kept = 0;
    double merit = 0;
    for (int32_t k = 0; k < s->candidate_count; k++) {
        const int32_t j = s->candidates[k];
        const double amount = infeasibility(s, j);
        s->candidates[kept] = j;
        kept += s->is_listed[j] = amount > 0;
        if (amount * amount > merit * s->weights[j]) {
            merit = amount * amount / s->weights[j];
            best = j;
        }
    }
    s->lu.work += 8. * s->candidate_count;
    s->candidate_count = kept;
    return best;
}

#endif
