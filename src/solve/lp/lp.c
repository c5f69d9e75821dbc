#include <string.h>

#include "engine/adapt.h"
#include "engine/norm.h"
#include "engine/scaling.h"
#include "engine/steps/anchored.h"
#include "engine/steps/gradient.h"
#include "solve/lp/search.h"

void exg_lp_setup_release(exg_lp_setup *setup)
{
    exg_engine_free(setup->engine);
    exgap_problem_free(setup->model);
    *setup = (exg_lp_setup){0};
}

static exgap_error check_method(exgap_context *context)
{
    const exg_options *options = &context->options;
    if (options->method == EXG_METHOD_BREGMAN || options->method == EXG_METHOD_STRONG ||
        options->prox == EXG_PROX_ENTROPY)
        return exg_fail(
            context, EXGAP_ERR_ARGUMENT,
            "a linear program has neither a simplex nor a strongly convex side: use the "
            "method anchored or gradient, with the Euclidean prox-function");
    return EXGAP_OK;
}

static const exg_step *step_for(const exg_options *options)
{
    bool is_gradient = options->method == EXG_METHOD_GRADIENT ||
                       (options->method == EXG_METHOD_AUTO && options->paper);
    return is_gradient ? &exg_gradient_step : &exg_anchored_step;
}

static bool is_same_matrix(const cs_dl *a, const cs_dl *b)
{
    return a == b || (a->m == b->m && a->n == b->n &&
                      memcmp(a->p, b->p, (size_t)(a->n + 1) * sizeof *a->p) == 0 &&
                      memcmp(a->i, b->i, (size_t)a->p[a->n] * sizeof *a->i) == 0 &&
                      memcmp(a->x, b->x, (size_t)a->p[a->n] * sizeof *a->x) == 0);
}

static exgap_error build_engine(exg_run *run, exgap_problem *model, exg_engine **engine)
{
    EXG_TRY(exg_engine_create(&run->effort, model, engine));
    if (run->options->paper)
        return EXGAP_OK;
    EXG_TRY(exg_equilibrate(*engine));
    return exg_adaptation_create(*engine);
}

static exgap_error set_up(exg_run *run, exgap_problem *model, exg_lp_setup *setup)
{
    bool serves = setup->engine && is_same_matrix(setup->model->A, model->A) &&
                  run->options->paper == !setup->engine->travel[0];
    if (serves) {
        setup->engine->effort = &run->effort;
        return exg_sides_load(run->effort.context, model, setup->engine->side);
    }
    exg_lp_setup_release(setup);
    setup->model = exg_problem_retain(model);
    exgap_error error = build_engine(run, model, &setup->engine);
    if (error != EXGAP_OK)
        exg_lp_setup_release(setup);
    return error;
}

/* |c| / |b| in the dual norms, which is about |u| / |x|. */
static double first_weight(const exg_engine *engine)
{
    const exg_side *x = &engine->side[EXGAP_COLUMNS], *u = &engine->side[EXGAP_ROWS];
    double costs = 0, bounds = 0;
    for (int64_t j = 0; j < x->size; j++)
        costs += x->linear[j] * x->linear[j] * x->metric[j];
    for (int64_t i = 0; i < u->size; i++) {
        double size = exg_near_bound_size(u->lower[i], u->upper[i], u->product[i]);
        bounds += size * size * u->metric[i];
    }
    return (1 + sqrt(costs)) / (1 + sqrt(bounds));
}

static exgap_error start_engine(exg_lp_search *search, bool is_warm)
{
    exg_engine *engine = search->engine;
    const exg_side *x = &engine->side[EXGAP_COLUMNS], *u = &engine->side[EXGAP_ROWS];
    for (int64_t j = 0; j < x->size; j++)
        x->point[j] = exg_clip(0, x->lower[j], x->upper[j]);
    memset(u->point, 0, (size_t)u->size * sizeof *u->point);
    if (is_warm)
        exg_search_load_point(search, search->solution);
    exg_engine_multiply_pair(engine);
    if (search->run->options->paper) {
        engine->weight = 1;
        EXG_TRY(exg_paper_norm(engine, search->model));
        search->solution->numbers[EXGAP_NORM] = engine->norm;
    } else {
        exg_adaptation_reset(engine);
        engine->weight = first_weight(engine);
    }
    return EXGAP_OK;
}

static exgap_error take_vectors(exg_lp_search *search)
{
    for (int side = 0; side < 2; side++) {
        int64_t size = search->model->axis[side].size;
        search->best[side] = EXG_TAKE(&search->pool, size, double);
        search->reduced[side] = EXG_TAKE(&search->pool, size, double);
        search->restored[side] =
            EXG_TAKE(&search->pool, search->solution->problem->axis[side].size, double);
    }
    return search->pool.failed ? exg_out_of_memory(search->run->effort.context) : EXGAP_OK;
}

static exgap_error run_search(exg_lp_search *search, exg_lp_setup *setup, bool presolves,
                              bool is_warm)
{
    const exg_effort *effort = &search->run->effort;
    exgap_problem *model = search->solution->problem;
    const exg_axis *columns = &model->axis[EXGAP_COLUMNS];
    for (int64_t j = 0; j < columns->size; j++)
        search->cost_norm += columns->linear[j] * columns->linear[j];
    search->cost_norm = sqrt(search->cost_norm);
    search->bound_norm = exg_bound_norm(search->solution);
    if (presolves)
        EXG_TRY(
            exg_presolve_create(effort->context, effort->machine.team, model, &search->presolve));
    if (search->presolve)
        model = exg_presolve_reduced(search->presolve);
    search->model = model;
    EXG_TRY(set_up(search->run, model, setup));
    search->engine = setup->engine;
    EXG_TRY(take_vectors(search));
    EXG_TRY(start_engine(search, is_warm));
    return exg_search_iterate(search);
}

/* Starts from the solution's point if `is_warm`. *presolves says whether presolve did anything. */
static exgap_error search_once(exg_run *run, const exg_step *step, exg_lp_setup *setup,
                               exgap_solution *solution, bool *presolves, bool is_warm)
{
    exg_lp_search search = {.run = run, .solution = solution, .step = step};
    exgap_error error = run_search(&search, setup, *presolves, is_warm);
    *presolves = search.presolve != NULL;
    exg_presolve_free(search.presolve);
    exg_pool_release(&search.pool);
    if (exg_status_of_stop(error) == EXGAP_UNSOLVED)
        return error;
    if (solution->status != EXGAP_OPTIMAL)
        solution->status = exg_status_of_stop(error);
    return EXGAP_OK;
}

/* The start within its bounds, or else the point nearest 0. */
static void take_first_point(const exgap_solution *start, exgap_solution *solution)
{
    const exg_axis *axes = solution->problem->axis;
    double *x = solution->vectors[EXGAP_COLUMNS][EXGAP_VALUES];
    for (int64_t j = 0; j < axes[EXGAP_COLUMNS].size; j++)
        x[j] = exg_clip(start ? start->vectors[EXGAP_COLUMNS][EXGAP_VALUES][j] : 0,
                        axes[EXGAP_COLUMNS].lower[j], axes[EXGAP_COLUMNS].upper[j]);
    if (start)
        memcpy(solution->vectors[EXGAP_ROWS][EXGAP_DUALS], start->vectors[EXGAP_ROWS][EXGAP_DUALS],
               (size_t)axes[EXGAP_ROWS].size * sizeof(double));
    exg_solution_measure(solution);
}

exgap_error exg_solve_lp(exg_run *run, const exgap_solution *start, exg_lp_setup *setup,
                         exgap_solution *solution)
{
    exgap_context *context = run->effort.context;
    EXG_TRY(check_method(context));
    if (solution->problem->Q)
        return exg_fail(context, EXGAP_ERR_ARGUMENT, "a quadratic objective is not supported");
    const exg_step *step = step_for(run->options);
    solution->method = step->name;
    if (exg_solution_claim_crossed_bounds(context, solution))
        return EXGAP_OK;
    take_first_point(start, solution);
    if (start && exg_solution_is_optimal(solution, run->options)) {
        solution->status = EXGAP_OPTIMAL;
        return EXGAP_OK;
    }
    bool presolves = run->options->presolve && !run->options->paper;
    EXG_TRY(search_once(run, step, setup, solution, &presolves, start != NULL));
    if (solution->status == EXGAP_NUMERICAL_FAILURE && presolves) {
        solution->status = EXGAP_UNSOLVED;
        presolves = false;
        EXG_TRY(search_once(run, step, setup, solution, &presolves, true));
    }
    if (solution->status == EXGAP_NUMERICAL_FAILURE)
        exg_warn(context,
                 "the iteration stalled or overflowed, and its best point is kept: try a "
                 "larger tolerance, or rescale the rows and columns that `exgap info` names");
    return EXGAP_OK;
}
