/* The optimal face as an LP of its own (Ge, Wang, Xiong and Ye). Its variables are the moves from
 * the point in hand, so 0 is feasible however inexact that point is. */
#include <string.h>

#include "simplex/pivot.h"

/* The cost of a variable that may move draws it to its nearer bound, so the LP has an optimum. */
exgap_error exg_simplex_face(exg_simplex *s, exgap_problem *lp, exgap_problem **face)
{
    EXG_TRY(exg_problem_variant(s->context, lp, face));
    (*face)->sense = EXGAP_MINIMIZE;
    (*face)->offset = 0;
    double *costs = (*face)->axis[EXGAP_COLUMNS].linear, *row_costs = s->sums;
    for (int32_t j = 0; j < s->size; j++) {
        const exg_axis *axis = &(*face)->axis[j >= s->n];
        const int32_t at = j < s->n ? j : j - s->n;
        const double below = s->x[j] - s->now.lower[j], above = s->now.upper[j] - s->x[j];
        const bool moves = below > 0 && above > 0;
        const double sign = !moves || isinf(exg_min(below, above)) ? 0 : below <= above ? 1 : -1;
        axis->lower[at] = moves ? -below * s->scale[j] : 0;
        axis->upper[at] = moves ? above * s->scale[j] : 0;
        const double cost = sign * exg_rng_uniform(&s->random, 1, 2);
        (j < s->n ? costs : row_costs)[at] = cost / s->scale[j];
        (*face)->offset += cost == 0 ? 0 : fabs(cost) * exg_min(below, above);
    }
    for (int32_t j = 0; j < s->n; j++)
        for (int64_t k = lp->A->p[j]; k < lp->A->p[j + 1]; k++)
            costs[j] += lp->A->x[k] * row_costs[lp->A->i[k]];
    memset(row_costs, 0, (size_t)s->m * sizeof *row_costs);
    s->lu.work += 20. * s->size + 2. * (double)lp->A->p[lp->A->n];
    return EXGAP_OK;
}

/* The face's own reduced costs tell which variables have reached a bound. */
void exg_simplex_take_corner(exg_simplex *s, const exgap_solution *corner)
{
    double *d = s->weights; /* which have no use before the simplex method */
    for (int32_t j = 0; j < s->size; j++) {
        const exgap_side side = j >= s->n;
        const int32_t at = j < s->n ? j : j - s->n;
        const bool moves = exg_status_at(s, j) == EXGAP_AT_ZERO;
        s->x[j] += moves ? corner->vectors[side][EXGAP_VALUES][at] / s->scale[j] : 0;
        d[j] = moves ? corner->vectors[side][EXGAP_DUALS][at] * s->scale[j] : 0;
    }
    exg_make_complementary(s, d);
    exg_crash(s, NULL);
}
