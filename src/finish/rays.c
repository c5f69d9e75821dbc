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
typedef struct {
    const exg_engine *data, *at;
    exgap_side ray, side;
    ray_quality ranges[EXG_MOST_RANGES];
} rating;

static void add_to_dual_ray(const rating *r, int64_t i, ray_quality *quality)
{
    const exg_side *data = &r->data->side[r->side], *at = &r->at->side[r->side];
    const double multiplier = r->side == EXGAP_COLUMNS ? at->product[i] : -at->point[i];
    const double pressed = multiplier > 0 ? data->axis.lower[i] : data->axis.upper[i];
    if (r->side == EXGAP_COLUMNS && isinf(pressed))
        add_violation(quality, multiplier, data->point[i]);
    else if (multiplier != 0)
        quality->gain += multiplier * pressed;
}

static void add_to_primal_ray(const rating *r, int64_t i, ray_quality *quality)
{
    const exg_side *data = &r->data->side[r->side], *at = &r->at->side[r->side];
    const bool is_column = r->side == EXGAP_COLUMNS;
    const double move = is_column ? at->point[i] : at->product[i];
    quality->gain -= is_column ? data->axis.linear[i] * move : 0;
    if (isfinite(move > 0 ? data->axis.upper[i] : data->axis.lower[i]))
        add_violation(quality, move,
                      is_column ? fabs(data->axis.linear[i]) + fabs(data->product[i])
                                : data->point[i]);
}

static void rate_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    rating *r = argument;
    ray_quality quality = {0};
    for (int64_t i = start; i < end; i++)
        (r->ray == EXGAP_ROWS ? add_to_dual_ray : add_to_primal_ray)(r, i, &quality);
    r->ranges[range] = quality;
}

static ray_quality rate_ray(const exg_search *search, const exg_engine *at, exgap_side ray)
{
    ray_quality total = {0};
    rating r;
    r.data = search->engine, r.at = at, r.ray = ray;
    for (r.side = EXGAP_COLUMNS; r.side <= EXGAP_ROWS; r.side++) {
        const int64_t size = at->side[r.side].size;
        exg_team_run_ranges(exg_team_of(search), size, 4 * size, rate_range, &r);
        for (int64_t range = 0; range < exg_range_count(size, 4 * size); range++) {
            total.gain += r.ranges[range].gain;
            total.worst = exg_max(total.worst, r.ranges[range].worst);
            total.weighed += r.ranges[range].weighed;
        }
    }
    return total;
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
    const ray_quality quality = rate_ray(search, twin, EXGAP_ROWS);
    const double known = search->barely_infeasible_at;
    EXG_TRY(claim(search, twin, EXGAP_ROWS, quality));
    *done = !(quality.gain > 0) || search->barely_infeasible_at != known;
    return EXGAP_OK;
}

static exgap_error is_primal_ray_settled(exg_search *search, exg_engine *twin, bool *done)
{
    const ray_quality quality = rate_ray(search, twin, EXGAP_COLUMNS);
    *done = !(quality.gain > 0);
    return claim(search, twin, EXGAP_COLUMNS, quality);
}

/* Leaves a feasible point in the solution, or else may prove that there is none. */
static exgap_error is_feasibility_settled(exg_search *search, exg_engine *twin, bool *done)
{
    const exg_estimate estimate = exg_estimate_pair(twin);
    if (exg_errors_of(&estimate, &search->scales).residuals[EXGAP_ROWS] >
        search->run->options->tolerance)
        return claim(search, twin, EXGAP_ROWS, rate_ray(search, twin, EXGAP_ROWS));
    exg_search_restore(search, twin->side[EXGAP_COLUMNS].point, twin->side[EXGAP_ROWS].point,
                       search->solution);
    *done = exg_primal_miss(search->solution, search->run->options) <= 1;
    return EXGAP_OK;
}

/* Small entries are mostly left over from the way out, and slow to vanish. So the first try is
 * without them. */
static exgap_error refine_ray(exg_search *search, exgap_side side, double work)
{
    const exg_parameters *P = exg_parameters_of(search->engine);
    exg_auxiliary homogeneous = {.side = side,
                                 .drops_costs = true,
                                 .drops_bounds = true,
                                 .start = search->engine->side[side].point,
                                 .work = P->ray_cut_share * work,
                                 .is_done = side == EXGAP_ROWS ? is_dual_ray_settled
                                                               : is_primal_ray_settled,
                                 .cut = P->ray_cut};
    EXG_TRY(exg_solve_auxiliary(search, &homogeneous, &(bool){false}));
    homogeneous.work = work;
    homogeneous.cut = 0;
    return exg_search_is_over(search) ? EXGAP_OK
                                      : exg_solve_auxiliary(search, &homogeneous, &(bool){false});
}

exgap_error exg_seek_rays(exg_search *search, double *next)
{
    const exg_effort *effort = &search->run->effort;
    const exg_parameters *P = &effort->context->parameters;
    if ((double)effort->pairs < P->first_finish || !search->solution->problem->is_lp)
        return EXGAP_OK;
    const double work = P->ray_share * effort->work;
    const ray_quality dual = rate_ray(search, search->engine, EXGAP_ROWS);
    const ray_quality primal = rate_ray(search, search->engine, EXGAP_COLUMNS);
    const bool seems_infeasible = dual.gain > P->ray_gain * dual.weighed;
    const bool seems_unbounded = primal.gain > P->ray_gain * primal.weighed;
    if (seems_infeasible)
        EXG_TRY(claim(search, search->engine, EXGAP_ROWS, dual));
    if (seems_infeasible && !exg_search_is_over(search))
        EXG_TRY(refine_ray(search, EXGAP_ROWS, work));
    bool is_feasible = false;
    const exg_auxiliary feasibility = {.side = EXGAP_COLUMNS,
                                       .drops_costs = true,
                                       .work = work,
                                       .is_done = is_feasibility_settled};
    if (seems_unbounded && !exg_search_is_over(search))
        EXG_TRY(exg_solve_auxiliary(search, &feasibility, &is_feasible));
    /* While x runs off, it outweighs the gain of any dual ray. */
    const bool may_hide_ray = seems_unbounded && !seems_infeasible && dual.gain > 0;
    if ((is_feasible || may_hide_ray) && !exg_search_is_over(search))
        EXG_TRY(refine_ray(search, is_feasible ? EXGAP_COLUMNS : EXGAP_ROWS, work));
    /* A point that has run far off gains nothing by iterating, so the tries may have the work. */
    const bool is_far =
        dual.gain > P->ray_far * dual.weighed || primal.gain > P->ray_far * primal.weighed;
    *next = effort->work * (is_far ? 1.02 : seems_infeasible || seems_unbounded ? 1.5 : 1.1);
    return EXGAP_OK;
}
