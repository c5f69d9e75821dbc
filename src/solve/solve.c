#include "solve/solve.h"

#include <string.h>

#include "method/metrics/norm.h"
#include "model/measure.h"
#include "solve/convexity.h"
#include "solve/driver.h"

static bool is_same_matrix(const cs_dl *a, const cs_dl *b)
{
    return a == b || (a && b && a->m == b->m && a->n == b->n &&
                      memcmp(a->p, b->p, (size_t)(a->n + 1) * sizeof *a->p) == 0 &&
                      memcmp(a->i, b->i, (size_t)a->p[a->n] * sizeof *a->i) == 0 &&
                      memcmp(a->x, b->x, (size_t)a->p[a->n] * sizeof *a->x) == 0);
}

static exgap_error obtain_engine(exg_search *search, exg_engine **kept)
{
    exgap_problem *model = search->transform.model;
    const exgap_problem *old = *kept ? (*kept)->model : NULL;
    if (!old || old->is_lp != model->is_lp || !is_same_matrix(old->A, model->A) ||
        !is_same_matrix(old->Q, model->Q)) {
        exg_engine_free(*kept);
        EXG_TRY(exg_engine_create(&search->run->effort, model, kept));
    }
    search->engine = *kept;
    search->engine->effort = &search->run->effort;
    return exg_engine_load(search->engine, model);
}

static void fill_centres(const exg_axis *axis, bool is_middle, double *point)
{
    for (const exg_block *b = axis->blocks; b < axis->blocks + axis->block_count; b++)
        exg_set_of(b)->centre(axis, b, is_middle, point);
}

/* The solution's point if `is_warm`, or else the sets' centres. */
static void place_pair(exg_search *search, const exg_plan *plan, bool is_warm)
{
    exg_engine *engine = search->engine;
    if (is_warm) {
        exg_search_load_point(search);
        exg_unscale(engine);
        exg_engine_project_pair(engine);
        return;
    }
    for (int side = 0; side < 2; side++)
        fill_centres(&engine->side[side].axis, plan->keeps_promise, engine->side[side].point);
    exg_engine_multiply_pair(engine);
}

static exgap_error run_search(exg_search *search, exg_plan *plan, exg_engine **kept, bool is_warm)
{
    exgap_context *context = search->run->effort.context;
    exg_phase_enter(&context->phases, EXG_PHASE_PRESOLVE);
    EXG_TRY(exg_transform_create(context, exg_team_of(search), search->solution->problem,
                                 plan->form, plan->presolves, &search->transform));
    exg_phase_enter(&context->phases, EXG_PHASE_SETUP);
    if (exgap_problem_kind(search->transform.model) == EXGAP_GAME)
        search->half_spread = exg_half_spread(search->transform.model->A);
    const exg_tree *tree = search->transform.model->axis[0].blocks->tree;
    if (tree)
        search->half_spread = tree->most > tree->least ? (tree->most - tree->least) / 2 : 1;
    EXG_TRY(obtain_engine(search, kept));
    place_pair(search, plan, is_warm && !exg_plan_has_entropy(plan));
    return exg_drive(search, plan);
}

/* A limit becomes the status, unless there is a verdict. */
static exgap_error take_limit(exgap_solution *solution, exgap_error error)
{
    if (exg_status_of_stop(error) == EXGAP_UNSOLVED)
        return error;
    if (solution->status != EXGAP_OPTIMAL && !exg_is_ray(solution->status))
        solution->status = exg_status_of_stop(error);
    return EXGAP_OK;
}

/* Leaves in the plan whether presolve did anything. */
static exgap_error search_once(exg_run *run, exg_plan *plan, exg_engine **kept,
                               exgap_solution *solution, bool is_warm)
{
    exg_search search = {.run = run, .solution = solution, .needs_vertex = plan->needs_vertex};
    const exgap_error error = run_search(&search, plan, kept, is_warm);
    plan->presolves = search.transform.presolve != NULL;
    exg_transform_release(&search.transform);
    return take_limit(solution, error);
}

/* A start that is optimal already, or a few pivots from it. */
static exgap_error resume(exg_run *run, const exg_plan *plan, const exgap_solution *start,
                          exgap_solution *solution)
{
    if (!plan->needs_vertex && exg_solution_miss(solution, run->options) <= 1)
        solution->status = EXGAP_OPTIMAL;
    exg_search search = {.run = run, .solution = solution, .needs_vertex = plan->needs_vertex};
    exgap_error error = exg_transform_create(run->effort.context, NULL, solution->problem,
                                             EXG_AS_GIVEN, false, &search.transform);
    if (error == EXGAP_OK &&
        (start->basis[0] || (start->has_duals && solution->status == EXGAP_UNSOLVED)))
        error = exg_resume_from_vertex(&search, start);
    run->effort.work = 0; /* the search's budgets are shares of its own work */
    exg_transform_release(&search.transform);
    return error;
}

/* The start, within a program's bounds, or else the sets' centres. */
static void take_first_point(exg_run *run, const exg_plan *plan, const exgap_solution *start,
                             exgap_solution *solution)
{
    const exgap_problem *problem = solution->problem;
    for (int side = 0; side < 2; side++) {
        const exgap_part part = side == EXGAP_ROWS && problem->is_lp ? EXGAP_DUALS : EXGAP_VALUES;
        const exg_axis *axis = &problem->axis[side];
        double *point = solution->vectors[side][part];
        if (start)
            memcpy(point, start->vectors[side][part], (size_t)axis->size * sizeof *point);
        else
            fill_centres(axis, plan->keeps_promise, point);
        if (axis->blocks->tree)
            exg_to_behaviour(axis->blocks->tree, point);
        for (int64_t j = 0; start && problem->is_lp && side == EXGAP_COLUMNS && j < axis->size; j++)
            point[j] = exg_clip(point[j], axis->lower[j], axis->upper[j]);
    }
    const exg_phase outer = exg_phase_enter(&run->effort.context->phases, EXG_PHASE_VERIFY);
    exg_solution_measure(run->effort.machine.team, solution);
    exg_phase_enter(&run->effort.context->phases, outer);
}

static void warn_of_failure(exgap_context *context, const exgap_solution *solution)
{
    exg_warn(context,
             "the iteration stalled or overflowed, and its best point is kept: try a larger "
             "tolerance, or %s",
             solution->problem->is_lp
                 ? "rescale the rows and columns that `exgap info` names"
                 : "rescale the problem, or bound the sets if it may have no saddle point");
}

static void take_nearest_vertex(exg_run *run, exgap_solution *solution)
{
    run->nearest_vertex->status = solution->status;
    exg_solution_exchange(solution, run->nearest_vertex);
    exg_warn(run->effort.context,
             "the point is that of an optimal basis, but its rounding leaves a gap or residual of "
             "%.1e: try a larger tolerance, or smaller units",
             exg_solution_error(solution));
}

exgap_error exg_solve(exg_run *run, const exgap_solution *start, exg_engine **engine,
                      exgap_solution *solution)
{
    exgap_context *context = run->effort.context;
    exg_plan plan;
    EXG_TRY(exg_plan_solve(context, solution->problem, start != NULL, &plan));
    start = plan.keeps_promise ? NULL : start;
    solution->method = plan.step->name;
    if (exg_solution_claim_crossed_bounds(context, solution))
        return EXGAP_OK;
    take_first_point(run, &plan, start, solution);
    const double first_error = exg_solution_error(solution);
    if (atomic_load(&context->interrupted))
        return take_limit(solution, exg_poll(context));
    if (solution->problem->Q)
        EXG_TRY(take_limit(solution, exg_check_convexity(&run->effort, solution->problem)));
    if (start && solution->status == EXGAP_UNSOLVED)
        EXG_TRY(take_limit(solution, resume(run, &plan, start, solution)));
    if (solution->status != EXGAP_UNSOLVED)
        return EXGAP_OK;
    EXG_TRY(search_once(run, &plan, engine, solution, start != NULL));
    if (solution->status == EXGAP_NUMERICAL_FAILURE && plan.presolves) {
        solution->status = EXGAP_UNSOLVED;
        EXG_TRY(exg_plan_solve(context, solution->problem, true, &plan));
        plan.presolves = false;
        EXG_TRY(search_once(run, &plan, engine, solution, true));
    }
    if (solution->status == EXGAP_OPTIMAL || exg_is_ray(solution->status))
        return EXGAP_OK;
    if (!plan.keeps_promise && first_error < exg_solution_error(solution))
        take_first_point(run, &plan, start, solution);
    if (run->nearest_vertex &&
        exg_solution_error(run->nearest_vertex) < exg_solution_error(solution))
        take_nearest_vertex(run, solution);
    else if (solution->status == EXGAP_NUMERICAL_FAILURE)
        warn_of_failure(context, solution);
    return EXGAP_OK;
}
