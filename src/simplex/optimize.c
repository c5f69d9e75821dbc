/* The two simplex methods take turns, each taking back what the other has shifted. */
#include <string.h>

#include "simplex/pivot.h"

/* After so many rounds the tolerance doubles with each, and after twice as many it gives up. */
enum { ROUNDS = 10 };
enum { USUAL_ROUNDS = 2 };

void exg_simplex_load_basis(exg_simplex *s, const int8_t *const basis[2])
{
    memcpy(s->status, basis[EXGAP_COLUMNS], (size_t)s->n);
    memcpy(s->status + s->n, basis[EXGAP_ROWS], (size_t)s->m);
    s->lu.size = -1;
    exg_simplex_index_rows(s);
    exg_simplex_restart(s);
}

static void reset(exg_simplex *s)
{
    const size_t bytes = (size_t)s->size * sizeof(double);
    memcpy(s->now.cost, s->given.cost, bytes);
    memcpy(s->now.lower, s->given.lower, bytes);
    memcpy(s->now.upper, s->given.upper, bytes);
    memset(s->is_listed, 0, (size_t)s->size);
    s->candidate_count = 0;
    for (int32_t j = 0; j < s->size; j++)
        s->weights[j] = 1;
    exg_simplex_refresh(s, true);
}

static bool has_any(const exg_simplex *s, exg_infeasibility *infeasibility)
{
    for (int32_t j = 0; j < s->size; j++)
        if (infeasibility(s, j) > 0)
            return true;
    return false;
}

/* Columns at rest that have become attractive are priced from now on, as in sifting. */
static bool wake_columns(exg_simplex *s)
{
    bool has_woken = false;
    for (int32_t j = 0; j < s->size; j++)
        if (!s->is_priced[j] && exg_dual_infeasibility(s, j) > 0)
            s->is_priced[j] = has_woken = true;
    if (has_woken)
        exg_simplex_index_rows(s);
    return has_woken;
}

void exg_simplex_restart(exg_simplex *s)
{
    s->outcome = EXGAP_UNSOLVED;
    s->phase = EXG_BETWEEN_METHODS;
    s->round = 0;
    s->least_pivot = EXG_LEAST_PIVOT;
}

static void choose_method(exg_simplex *s)
{
    s->tolerance *= s->round > ROUNDS ? 2 : 1;
    if (s->round > USUAL_ROUNDS)
        exg_heed_smaller_pivots(s);
    reset(s);
    if (!exg_simplex_runs(s))
        return;
    s->stalls = 0;
    s->patience = s->context->parameters.simplex_patience;
    const bool is_feasible = !has_any(s, exg_primal_infeasibility);
    if (is_feasible && !has_any(s, exg_dual_infeasibility)) {
        double sum = 0;
        for (int32_t j = 0; j < s->size; j++)
            sum += s->x[j] + s->d[j];
        s->outcome = isfinite(sum) ? EXGAP_OPTIMAL : EXGAP_NUMERICAL_FAILURE;
    } else if (s->round++ == 2 * ROUNDS) {
        s->outcome = EXGAP_NUMERICAL_FAILURE;
    } else if (is_feasible) {
        s->round -= wake_columns(s);
        s->phase = EXG_PRIMAL_PIVOTS;
        exg_begin_primal_simplex(s);
    } else {
        s->phase = EXG_DUAL_PIVOTS;
        exg_begin_dual_simplex(s);
    }
}

void exg_simplex_advance(exg_simplex *s)
{
    while (exg_simplex_may_pivot(s)) {
        if (s->phase == EXG_BETWEEN_METHODS)
            choose_method(s);
        else if (s->phase == EXG_PRIMAL_PUSHES && exg_push(s))
            exg_begin_pushes(s, EXG_DUAL_PUSHES);
        else if ((s->phase == EXG_DUAL_PUSHES && exg_push(s)) ||
                 (s->phase == EXG_DUAL_PIVOTS && exg_dual_simplex(s)) ||
                 (s->phase == EXG_PRIMAL_PIVOTS && exg_primal_simplex(s)))
            s->phase = EXG_BETWEEN_METHODS;
    }
}
