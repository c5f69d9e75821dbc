/* On an infeasible LP u runs off along a Farkas ray, and on an unbounded one x along a direction of
 * descent. Rays are the solutions of the LP without costs and bounds, so solving that LP
 * takes a point that has nearly become a ray to a ray nearby. */
#include "finish/search.h"

/* A side's point taken as a ray. */
typedef struct {
    double gain;
    double worst;   /* violation */
    double weighed; /* the violations times the other side's point: about `gain` at a solution */
} ray_quality;

static void add_violation(ray_quality *quality, double violation, double multiplier)
{
    quality->worst = exg_max(quality->worst, fabs(violation));
    quality->weighed += fabs(violation * multiplier);
}

/* `data` has the LP's costs and bounds, `at` the pair. */
static ray_quality dual_ray_quality(const exg_engine *data, const exg_engine *at)
{
    ray_quality quality = {0};
    const exg_side *columns = &data->side[EXGAP_COLUMNS], *rows = &data->side[EXGAP_ROWS];
    const double *g = at->side[EXGAP_COLUMNS].product, *u = at->side[EXGAP_ROWS].point;
    for (int64_t j = 0; j < columns->size; j++) {
        double pressed = g[j] > 0 ? columns->axis.lower[j] : columns->axis.upper[j];
        if (isinf(pressed))
            add_violation(&quality, g[j], columns->point[j]);
        else
            quality.gain += g[j] * pressed;
    }
    for (int64_t i = 0; i < rows->size; i++)
        if (u[i] != 0)
            quality.gain -= u[i] * (u[i] > 0 ? rows->axis.upper[i] : rows->axis.lower[i]);
    return quality;
}

static double beyond_cone(const exg_side *side, int64_t i, double value)
{
    return isinf(value > 0 ? side->axis.upper[i] : side->axis.lower[i]) ? 0 : value;
}

static ray_quality primal_ray_quality(const exg_engine *data, const exg_engine *at)
{
    ray_quality quality = {0};
    const exg_side *columns = &data->side[EXGAP_COLUMNS], *rows = &data->side[EXGAP_ROWS];
    const double *x = at->side[EXGAP_COLUMNS].point, *activity = at->side[EXGAP_ROWS].product;
    for (int64_t j = 0; j < columns->size; j++) {
        quality.gain -= columns->axis.linear[j] * x[j];
        add_violation(&quality, beyond_cone(columns, j, x[j]),
                      fabs(columns->axis.linear[j]) + fabs(columns->product[j]));
    }
    for (int64_t i = 0; i < rows->size; i++)
        add_violation(&quality, beyond_cone(rows, i, activity[i]), rows->point[i]);
    return quality;
}

static bool may_prove(ray_quality quality)
{
    return quality.gain > 0 && quality.worst <= EXG_RAY_OF_GAIN * quality.gain;
}

/* Ends the search if a side of the engine is a ray. */
static exgap_error claim(exg_search *search, const exg_engine *engine, exgap_side which,
                         ray_quality quality)
{
    if (!may_prove(quality))
        return EXGAP_OK;
    const exg_side *side = &engine->side[which];
    exg_side_export(exg_team_of(search), side, side->point, side->sign,
                    search->transform.reduced[which]);
    exg_transform_postsolve_ray(&search->transform, exg_team_of(search), which);
    return exg_search_claim_ray(search, which);
}

static exgap_error is_dual_ray_settled(exg_search *search, exg_engine *twin, bool *done)
{
    const ray_quality quality = dual_ray_quality(search->engine, twin);
    const double known = search->barely_infeasible_at;
    EXG_TRY(claim(search, twin, EXGAP_ROWS, quality));
    *done = !(quality.gain > 0) || search->barely_infeasible_at != known;
    return EXGAP_OK;
}

static exgap_error is_primal_ray_settled(exg_search *search, exg_engine *twin, bool *done)
{
    const ray_quality quality = primal_ray_quality(search->engine, twin);
    *done = !(quality.gain > 0);
    return claim(search, twin, EXGAP_COLUMNS, quality);
}

/* Leaves a feasible point in the solution, or else may prove that there is none. */
static exgap_error is_feasibility_settled(exg_search *search, exg_engine *twin, bool *done)
{
    const exg_estimate estimate = exg_estimate_pair(twin);
    if (exg_errors_of(&estimate, &search->scales).residuals[EXGAP_ROWS] >
        search->run->options->tolerance)
        return claim(search, twin, EXGAP_ROWS, dual_ray_quality(search->engine, twin));
    exg_search_restore(search, twin->side[EXGAP_COLUMNS].point, twin->side[EXGAP_ROWS].point,
                       search->solution);
    *done = exg_primal_miss(search->solution, search->run->options) <= 1;
    return EXGAP_OK;
}

static exgap_error refine_ray(exg_search *search, exgap_side side, double work)
{
    const exg_auxiliary homogeneous = {
        side, true,
        true, search->engine->side[side].point,
        work, side == EXGAP_ROWS ? is_dual_ray_settled : is_primal_ray_settled,
        NULL};
    return exg_solve_auxiliary(search, &homogeneous, &(bool){false});
}

exgap_error exg_seek_rays(exg_search *search, double *next)
{
    const exg_effort *effort = &search->run->effort;
    const exg_parameters *P = &effort->context->parameters;
    if ((double)effort->pairs < P->first_finish || !search->solution->problem->is_lp)
        return EXGAP_OK;
    const double work = P->ray_share * effort->work;
    const ray_quality dual = dual_ray_quality(search->engine, search->engine);
    const ray_quality primal = primal_ray_quality(search->engine, search->engine);
    const bool seems_infeasible = dual.gain > P->ray_gain * dual.weighed;
    const bool seems_unbounded = primal.gain > P->ray_gain * primal.weighed;
    if (seems_infeasible)
        EXG_TRY(claim(search, search->engine, EXGAP_ROWS, dual));
    if (seems_infeasible && !exg_search_is_over(search))
        EXG_TRY(refine_ray(search, EXGAP_ROWS, work));
    bool is_feasible = false;
    const exg_auxiliary feasibility = {EXGAP_COLUMNS,          true, false, NULL, work,
                                       is_feasibility_settled, NULL};
    if (seems_unbounded && !exg_search_is_over(search))
        EXG_TRY(exg_solve_auxiliary(search, &feasibility, &is_feasible));
    if (is_feasible && !exg_search_is_over(search))
        EXG_TRY(refine_ray(search, EXGAP_COLUMNS, work));
    *next = effort->work * (seems_infeasible || seems_unbounded ? 1.5 : 1.1);
    return EXGAP_OK;
}
