/* Feasibility polishing, after Applegate, Diaz, Hinder, Lu, Lubin, O'Donoghue and Schudy (PDLP).
 * Without costs, or without bounds, the iteration converges far sooner, and to a point near its
 * start, whose objective it therefore nearly keeps. */
#include "finish/search.h"
#include "method/steps/steps.h"

static exg_errors errors_at(const exg_search *search, exg_engine *twin)
{
    const exg_estimate estimate = exg_estimate_pair(twin);
    return exg_errors_of(&estimate, &search->scales);
}

static double goal(const exg_search *search)
{
    return exg_parameters_of(search->engine)->polish_margin * search->run->options->tolerance;
}

static exgap_error is_primal_feasible(exg_search *search, exg_engine *twin, bool *done)
{
    const exg_errors errors = errors_at(search, twin);
    *done = exg_max(errors.worst_row, errors.residuals[EXGAP_ROWS]) <= goal(search);
    return EXGAP_OK;
}

static exgap_error is_dual_feasible(exg_search *search, exg_engine *twin, bool *done)
{
    *done = errors_at(search, twin).residuals[EXGAP_COLUMNS] <= goal(search);
    return EXGAP_OK;
}

static exgap_error polish(exg_search *search, double work, double *x, double *u)
{
    const exg_side *sides = search->engine->side;
    const exg_auxiliary primal = {.side = EXGAP_COLUMNS,
                                  .drops_costs = true,
                                  .start = sides[EXGAP_COLUMNS].point,
                                  .work = work,
                                  .is_done = is_primal_feasible,
                                  .result = x,
                                  .keeps_metric = true};
    const exg_auxiliary dual = {.side = EXGAP_ROWS,
                                .drops_bounds = true,
                                .start = sides[EXGAP_ROWS].point,
                                .work = work,
                                .is_done = is_dual_feasible,
                                .result = u,
                                .keeps_metric = true};
    bool done = false;
    EXG_TRY(exg_solve_auxiliary(search, &primal, &done));
    if (!done || exg_search_is_over(search))
        return EXGAP_OK;
    if (search->errors.residuals[EXGAP_COLUMNS] <= search->run->options->tolerance) {
        exg_search_verify(search, x, dual.start);
        return EXGAP_OK;
    }
    EXG_TRY(exg_solve_auxiliary(search, &dual, &done));
    if (done && !exg_search_is_over(search))
        exg_search_verify(search, x, u);
    return EXGAP_OK;
}

exgap_error exg_polish(exg_search *search, double *next)
{
    const exg_effort *effort = &search->run->effort;
    const exg_parameters *P = &effort->context->parameters;
    const double tolerance = search->run->options->tolerance;
    if ((double)effort->pairs < P->first_finish || search->errors.gap > tolerance ||
        search->errors.worst_row <= tolerance || search->transform.model->Q ||
        search->step == &exg_splitting_step)
        return EXGAP_OK;
    if (*next == 0) { /* the primal weight usually settles the last rows sooner */
        *next = P->polish_wait * effort->work;
        return EXGAP_OK;
    }
    exg_pool pool = {0};
    double *x = EXG_TAKE(&pool, search->engine->side[EXGAP_COLUMNS].size, double);
    double *u = EXG_TAKE(&pool, search->engine->side[EXGAP_ROWS].size, double);
    const exgap_error error = pool.failed ? exg_out_of_memory(effort->context)
                                          : polish(search, P->polish_share * effort->work, x, u);
    exg_pool_release(&pool);
    *next = 2 * effort->work;
    return error;
}
