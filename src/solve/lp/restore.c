/* The engine minimizes, holds its vectors by position, and has u = -y. */
#include <math.h>

#include "base/numeric.h"
#include "solve/lp/search.h"

static double *columns_of(const exgap_solution *solution)
{
    return solution->vectors[EXGAP_COLUMNS][EXGAP_VALUES];
}

static double *prices_of(const exgap_solution *solution)
{
    return solution->vectors[EXGAP_ROWS][EXGAP_DUALS];
}

/* Into the box, and to the signs that the rows' bounds allow. */
static void project_pair(exg_engine *engine)
{
    const exg_side *x = &engine->side[EXGAP_COLUMNS], *u = &engine->side[EXGAP_ROWS];
    for (int64_t j = 0; j < x->size; j++)
        x->point[j] = exg_clip(isfinite(x->point[j]) ? x->point[j] : 0, x->lower[j], x->upper[j]);
    for (int64_t i = 0; i < u->size; i++)
        if (!isfinite(u->point[i]) || isinf(u->point[i] > 0 ? u->upper[i] : u->lower[i]))
            u->point[i] = 0;
}

void exg_search_load_point(exg_lp_search *search, const exgap_solution *point)
{
    const exgap_problem *problem = point->problem;
    const double *x = columns_of(point);
    double *y = search->restored[EXGAP_ROWS];
    for (int64_t i = 0; i < problem->axis[EXGAP_ROWS].size; i++)
        y[i] = problem->sense * prices_of(point)[i];
    if (search->presolve) {
        exg_presolve_reduce_point(search->presolve, x, y, search->reduced[EXGAP_COLUMNS],
                                  search->reduced[EXGAP_ROWS]);
        x = search->reduced[EXGAP_COLUMNS];
        y = search->reduced[EXGAP_ROWS];
    }
    exg_side *sides = search->engine->side;
    exg_side_import(&sides[EXGAP_COLUMNS], x, 1, sides[EXGAP_COLUMNS].point);
    exg_side_import(&sides[EXGAP_ROWS], y, -1, sides[EXGAP_ROWS].point);
    project_pair(search->engine);
}

void exg_search_restore(exg_lp_search *search, const double *x, const double *u, exgap_solution *to)
{
    const exg_side *sides = search->engine->side;
    double *reduced_x = search->presolve ? search->reduced[EXGAP_COLUMNS] : columns_of(to);
    double *reduced_y = search->presolve ? search->reduced[EXGAP_ROWS] : prices_of(to);
    exg_side_export(&sides[EXGAP_COLUMNS], x, 1, reduced_x);
    exg_side_export(&sides[EXGAP_ROWS], u, -1, reduced_y);
    if (search->presolve)
        exg_postsolve(search->presolve, NULL, reduced_x, reduced_y, columns_of(to), prices_of(to));
    for (int64_t i = 0; i < to->problem->axis[EXGAP_ROWS].size; i++)
        prices_of(to)[i] = to->problem->sense * prices_of(to)[i] + 0.0; /* not -0 */
    exg_solution_measure(to);
}

double exg_bound_norm(const exgap_solution *solution)
{
    const exg_axis *rows = &solution->problem->axis[EXGAP_ROWS];
    const double *activity = solution->vectors[EXGAP_ROWS][EXGAP_VALUES];
    double squares = 0;
    for (int64_t i = 0; i < rows->size; i++) {
        double size = exg_near_bound_size(rows->lower[i], rows->upper[i], activity[i]);
        squares += size * size;
    }
    return sqrt(squares);
}

void exg_search_verify(exg_lp_search *search, const double *x, const double *u)
{
    exg_search_restore(search, x, u, search->solution);
    search->bound_norm = exg_bound_norm(search->solution);
    if (exg_solution_is_optimal(search->solution, search->run->options))
        search->solution->status = EXGAP_OPTIMAL;
}

const double *exg_search_restore_ray(exg_lp_search *search, exgap_side side, const double *ray)
{
    double *restored = search->restored[side];
    double *reduced = search->presolve ? search->reduced[side] : restored;
    exg_side_export(&search->engine->side[side], ray, search->engine->side[side].sign, reduced);
    if (search->presolve && side == EXGAP_ROWS)
        exg_postsolve_dual_ray(search->presolve, NULL, reduced, restored);
    else if (search->presolve)
        exg_postsolve_primal_ray(search->presolve, NULL, reduced, restored);
    return restored;
}

exgap_progress exg_search_measures(const exg_lp_search *search, const exg_estimate *estimate)
{
    double offset = search->model->sense * search->model->offset;
    double p = estimate->objective + offset, d = estimate->bound + offset;
    double bound_norm = search->presolve ? search->bound_norm : estimate->bound_norm;
    exgap_sense sense = search->solution->problem->sense;
    return (exgap_progress){.objective = sense * p,
                            .bound = sense * d,
                            .gap = fabs(p - d) / (1 + fabs(p) + fabs(d)),
                            .primal_residual = estimate->violation / (1 + bound_norm),
                            .dual_residual = estimate->stray / (1 + search->cost_norm)};
}

double exg_largest_error(const exgap_progress *measures)
{
    return isnan(measures->gap + measures->primal_residual + measures->dual_residual)
               ? INFINITY
               : exg_max(measures->gap,
                         exg_max(measures->primal_residual, measures->dual_residual));
}
