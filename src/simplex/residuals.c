/* Pushes on an inexact point end at a basis that is as inexact, and each pivot that mends it may
 * cost as much as a thousand pushes. So the first basis takes the residuals out. Where it is too
 * badly conditioned for that, they stay. */
#include <string.h>

#include "simplex/pivot.h"

void exg_settle_values(exg_simplex *s)
{
    const double residual = exg_simplex_correct_values(s);
    const exg_packed change = s->spare;
    double broken = 0;
    for (int32_t k = 0; k < change.count; k++) {
        const int32_t j = change.index[k];
        broken += fabs(s->x[j] - exg_clip(s->x[j], s->now.lower[j], s->now.upper[j]));
    }
    for (int32_t k = 0; k < change.count; k++) {
        const int32_t j = change.index[k];
        const double value = broken < residual ? s->x[j] : s->x[j] - change.value[k];
        s->x[j] = exg_clip(value, s->now.lower[j], s->now.upper[j]);
    }
}

/* The nearest reduced cost that the variable's value allows. */
static double complementary(const exg_simplex *s, int32_t j, double d)
{
    return exg_clip(d, s->x[j] >= s->now.upper[j] ? -INFINITY : 0,
                    s->x[j] <= s->now.lower[j] ? INFINITY : 0);
}

/* Fills `d` from the logicals' part, which is y. Returns the 1-norm of what the values forbid. */
static double price_all(exg_simplex *s, double *d)
{
    double broken = 0;
    for (int32_t j = 0; j < s->size; j++) {
        d[j] = exg_reduced_cost(s, j, d + s->n, &(double){0});
        broken += fabs(d[j] - complementary(s, j, d[j]));
    }
    s->lu.work += 2. * (double)s->columns.used + 10. * s->size;
    return broken;
}

void exg_settle_duals(exg_simplex *s)
{
    double *d = s->weights; /* which have no use before the simplex method */
    memcpy(d + s->n, s->d + s->n, (size_t)s->m * sizeof *d);
    const double residual = price_all(s, d);
    s->spare.count = 0;
    for (int32_t j = 0; j < s->size; j++)
        if (s->status[j] == EXGAP_BASIC && s->d[j] == 0 && d[j] != 0)
            exg_packed_add(&s->spare, j, d[j]);
    exg_lu_solve_transposed(&s->lu, &s->spare, 0, &s->spare);
    for (int32_t k = 0; k < s->spare.count; k++)
        d[s->n + s->spare.index[k]] += s->spare.value[k];
    if (!(price_all(s, d) < residual))
        return;
    for (int32_t j = 0; j < s->size; j++)
        s->d[j] = s->status[j] == EXGAP_BASIC && s->d[j] == 0 ? 0 : complementary(s, j, d[j]);
}
