#include "finish/search.h"

void exg_search_load_point(exg_search *search)
{
    exg_transform_reduce(&search->transform, search->solution);
    for (int which = 0; which < 2; which++) {
        const exg_side *side = &search->engine->side[which];
        exg_side_import(exg_team_of(search), side, search->transform.reduced[which], side->sign,
                        side->point);
    }
}

static exg_phase enter(const exg_search *search, exg_phase phase)
{
    return exg_phase_enter(&search->run->effort.context->phases, phase);
}

void exg_search_export(exg_search *search, const double *x, const double *u)
{
    for (int which = 0; which < 2; which++) {
        const exg_side *side = &search->engine->side[which];
        exg_side_export(exg_team_of(search), side, which == EXGAP_COLUMNS ? x : u, side->sign,
                        search->transform.reduced[which]);
    }
}

static void postsolve(exg_search *search, const double *x, const double *u)
{
    const exg_phase outer = enter(search, EXG_PHASE_POSTSOLVE);
    exg_search_export(search, x, u);
    exg_transform_postsolve(&search->transform, exg_team_of(search));
    enter(search, outer);
}

static void measure(exg_search *search, exgap_solution *to)
{
    const exg_phase outer = enter(search, EXG_PHASE_VERIFY);
    exg_transform_deliver(&search->transform, exg_team_of(search), to);
    exg_solution_measure(exg_team_of(search), to);
    enter(search, outer);
}

void exg_search_restore(exg_search *search, const double *x, const double *u, exgap_solution *to)
{
    postsolve(search, x, u);
    measure(search, to);
}

double exg_search_verify_full(exg_search *search)
{
    measure(search, search->solution);
    const double miss = exg_solution_miss(search->solution, search->run->options);
    search->is_accurate |= miss <= 1;
    if (miss <= 1 && !search->needs_vertex)
        search->solution->status = EXGAP_OPTIMAL;
    return miss;
}

double exg_search_verify(exg_search *search, const double *x, const double *u)
{
    postsolve(search, x, u);
    return exg_search_verify_full(search);
}

/* A model that is infeasible by less than the tolerance has a point that meets it, and gets some
 * time to find that. */
static void claim_infeasible(exg_search *search)
{
    const exg_effort *effort = &search->run->effort;
    const exg_options *options = search->run->options;
    const bool has_waited =
        search->barely_infeasible_at > 0 &&
        effort->work >= effort->context->parameters.ray_patience * search->barely_infeasible_at;
    const double margin = has_waited ? 0 : exg_min(options->tolerance, options->feasibility);
    const double gain =
        exg_solution_claim_infeasible(search->solution, search->transform.full[EXGAP_ROWS], margin);
    if (gain > 0 && search->barely_infeasible_at == 0)
        search->barely_infeasible_at = effort->work;
}

exgap_error exg_search_claim_ray(exg_search *search, exgap_side side)
{
    if (!search->solution->problem->is_lp)
        return EXGAP_OK;
    const exg_phase outer = enter(search, EXG_PHASE_VERIFY);
    exgap_error error = EXGAP_OK;
    if (side == EXGAP_ROWS)
        claim_infeasible(search);
    else if (exg_primal_miss(search->solution, search->run->options) <= 1)
        error = exg_solution_claim_unbounded(search->run->effort.context, search->solution,
                                             search->transform.full[EXGAP_COLUMNS]);
    enter(search, outer);
    return error;
}

/* An objective that is negligible beside the tolerance is held to that, not to itself. */
static double objective_scale(const exg_search *search, double objective)
{
    const exgap_solution *solution = search->solution;
    if (!solution->problem->is_lp || solution->units.cost == 0)
        return INFINITY;
    const double varying = objective - solution->constant;
    const double zero = exg_negligible_objective(&solution->units);
    return fabs(varying) <= search->run->options->tolerance * zero
               ? zero
               : exg_objective_size(varying, search->estimate.terms[EXGAP_COLUMNS].gross,
                                    objective);
}

void exg_search_estimate(exg_search *search)
{
    const exg_transform *transform = &search->transform;
    const exg_options *options = search->run->options;
    search->estimate = exg_estimate_pair(search->engine);
    const double p = exg_transform_objective(transform, search->estimate.objective);
    const double d = exg_transform_objective(transform, search->estimate.bound);
    /* |b| depends on which bounds are near. After a transform it is that of the last verification.
     */
    const double b = transform->model == transform->problem
                         ? sqrt(search->estimate.terms[EXGAP_ROWS].data)
                         : search->solution->data_norms[EXGAP_ROWS];
    search->scales = (exg_scales){
        .gap = search->half_spread > 0 ? search->half_spread : 1 + fabs(p) + fabs(d),
        .objective = objective_scale(search, p),
        .residuals = {1 + search->solution->data_norms[EXGAP_COLUMNS], 1 + b},
        .worst_row = isinf(options->feasibility) ? INFINITY
                     : options->tolerance > 0    ? options->feasibility / options->tolerance
                                                 : 1,
        .tolerance = options->tolerance};
    search->errors = exg_errors_of(&search->estimate, &search->scales);
}

static double finite_or_nan(double error) { return isinf(error) ? NAN : error; }

void exg_search_report(exg_search *search, exg_iteration *iteration)
{
    const exg_errors *errors = &search->errors;
    const exgap_progress measures = {
        .objective = exg_transform_objective(&search->transform, search->estimate.objective),
        .bound = exg_transform_objective(&search->transform, search->estimate.bound),
        .gap = finite_or_nan(errors->gap),
        .primal_residual = finite_or_nan(errors->residuals[EXGAP_ROWS]),
        .dual_residual = finite_or_nan(errors->residuals[EXGAP_COLUMNS]),
        .recentred = iteration->has_restarted};
    iteration->has_restarted = false;
    const exgap_status limit =
        exg_run_report(search->run, exg_working_engine(&iteration->set), measures);
    if (!exg_search_is_over(search))
        search->solution->status = limit;
}
