/* The two simplex methods take turns, each taking back what the other has shifted. */
#include <string.h>

#include "simplex/pivot.h"

/* After so many rounds the tolerance doubles with each, and after twice as many it gives up. */
enum { ROUNDS = 10 };

void exg_simplex_load_basis(exg_simplex *s, int8_t *const basis[2])
{
    memcpy(s->status, basis[EXGAP_COLUMNS], (size_t)s->n);
    memcpy(s->status + s->n, basis[EXGAP_ROWS], (size_t)s->m);
    s->lu.size = -1;
    exg_simplex_index_rows(s);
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

void exg_simplex_optimize(exg_simplex *s)
{
    s->outcome = EXGAP_UNSOLVED;
    reset(s);
    for (int round = 0; exg_simplex_runs(s); round++) {
        const bool is_feasible = !has_any(s, exg_primal_infeasibility);
        if (is_feasible && !has_any(s, exg_dual_infeasibility)) {
            double sum = 0;
            for (int32_t j = 0; j < s->size; j++)
                sum += s->x[j] + s->d[j];
            s->outcome = isfinite(sum) ? EXGAP_OPTIMAL : EXGAP_NUMERICAL_FAILURE;
        } else if (round == 2 * ROUNDS) {
            s->outcome = EXGAP_NUMERICAL_FAILURE;
        } else if (is_feasible) {
            round -= wake_columns(s);
            exg_primal_simplex(s);
        } else {
            exg_dual_simplex(s);
        }
        s->tolerance *= round >= ROUNDS ? 2 : 1;
        if (exg_simplex_runs(s))
            reset(s);
    }
}
