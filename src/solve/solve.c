#include "solve/solve.h"

#include <stdio.h>
#include <string.h>

#include "solve/convexity.h"
#include "solve/search.h"

/* In ordinary values. */
static const double HUGE_BOUND = 1e9;

/* A point that postsolve has left with a larger error is no start. */
static const double USEFUL_ERROR = 0.1;

typedef struct {
    exg_monitor *monitor;
    exg_referee referee;
    exg_plan plan;
    exg_model **model;
    exgap_status stop;
} solve;

static bool has_answer(const solve *s)
{
    const exg_standing *standing = &s->referee.standing;
    return standing->has_ray ||
           (standing->is_accurate && (standing->has_basis || !s->plan.needs_vertex));
}

/* A start that is optimal already, or a few pivots from it, needs no presolve. */
static exgap_error pivot_from_start(solve *s)
{
    const exgap_solution *start = s->referee.start;
    exg_transform transform;
    exgap_error error = exg_transform_create(s->referee.context, NULL, s->referee.solution,
                                             EXG_AS_GIVEN, false, &transform);
    if (error == EXGAP_OK && (start->basis[0] || start->has_duals))
        error = exg_search(s->monitor, &s->plan, &transform, NULL, &s->stop);
    exg_transform_release(&transform);
    return error;
}

/* A huge bound stands for none. From a start on one the point would stay out there, wherever the
 * optimal face reaches that far, and its rounding would fail every verification. */
static bool is_far_out(const exgap_solution *measured)
{
    const exg_axis *columns = &measured->problem->axis[EXGAP_COLUMNS];
    const double *x = exg_point_of(measured, EXGAP_COLUMNS);
    const double far = HUGE_BOUND * exg_max(measured->units.value, 1);
    for (int64_t j = 0; measured->problem->is_program && j < columns->size; j++)
        if (fabs(x[j]) >= far && (x[j] == columns->lower[j] || x[j] == columns->upper[j]) &&
            columns->lower[j] < columns->upper[j])
            return true;
    return false;
}

static void note_sizes(exg_monitor *monitor, const exg_transform *t)
{
    const int64_t sizes[] = {t->model->A->n, t->model->A->m, exgap_problem_nonzeros(t->model)};
    for (int i = 0; i < 3; i++)
        monitor->reduced[i] = sizes[i];
    const size_t used = strlen(monitor->note); /* by a caller's own note */
    if (t->reduction_count > 0)
        (void)snprintf(monitor->note + used, sizeof monitor->note - used,
                       "%spresolve left %lld rows, %lld columns and %lld nonzeros",
                       used ? "; " : "", (long long)sizes[1], (long long)sizes[0],
                       (long long)sizes[2]);
}

static exgap_error transform_and_search(solve *s, exg_transform *t)
{
    exgap_context *context = s->referee.context;
    exg_phase_enter(&context->phases, EXG_PHASE_PRESOLVE);
    exg_set_activity(context, "presolve", 0, 0);
    EXG_TRY(exg_transform_create(context, s->referee.team, s->referee.solution, s->plan.form,
                                 s->plan.presolves, t));
    note_sizes(s->monitor, t);
    exg_phase_enter(&context->phases, EXG_PHASE_SETUP);
    exg_set_activity(context, "setup", 0, 0);
    EXG_TRY(exg_model_load(context, s->referee.team, t->model, s->model));
    return exg_search(s->monitor, &s->plan, t, *s->model, &s->stop);
}

/* Leaves in the plan whether presolve did anything. */
static exgap_error iterate(solve *s)
{
    exg_transform transform = {0};
    const exgap_error error = transform_and_search(s, &transform);
    s->plan.presolves = transform.reduction_count > 0;
    exg_transform_release(&transform);
    return error;
}

static exgap_error run_searches(solve *s)
{
    exgap_context *context = s->referee.context;
    const exgap_problem *problem = s->referee.solution->problem;
    EXG_TRY(exg_referee_begin(&s->referee));
    if (s->referee.standing.has_ray)
        return EXGAP_OK;
    if (atomic_load(&context->interrupted))
        return exg_poll(context);
    if (problem->Q)
        EXG_TRY(exg_check_convexity(&s->monitor->effort, problem));
    s->plan.is_warm &= s->referee.standing.is_accurate || !is_far_out(s->referee.solution);
    if (s->referee.start && !problem->Q)
        EXG_TRY(pivot_from_start(s));
    if (!has_answer(s) || (problem->Q && !s->referee.standing.has_ray))
        EXG_TRY(iterate(s));
    if (has_answer(s) || s->stop != EXGAP_NUMERICAL_FAILURE || !s->plan.presolves ||
        s->referee.standing.is_accurate)
        return EXGAP_OK;
    s->plan.presolves = false;
    s->plan.is_warm = exg_solution_error(s->referee.solution) < USEFUL_ERROR;
    return iterate(s);
}

/* Under fixed options, and unseen by the host's callback. */
static exgap_error solve_within(exg_effort *effort, double most_work, exgap_solution *solution)
{
    exgap_context *context = effort->context;
    const exg_options own = context->options;
    const int warning_count = context->warning_count;
    exg_options *options = &context->options;
    *options = exg_default_options();
    options->tolerance = context->parameters.face_tolerance;
    options->feasibility = 10 * options->tolerance;
    options->vertex = EXG_VERTEX_NEVER;
    options->audit = own.audit;
    exg_monitor monitor = {.effort = {.context = context, .machine = effort->machine},
                           .most_work = most_work};
    exg_model *model = NULL;
    const exgap_error error = exg_solve(&monitor, NULL, &model, solution);
    exg_model_free(model);
    *options = own;
    context->warning_count = warning_count;
    effort->work += monitor.effort.work;
    effort->products += monitor.effort.products;
    effort->factorizations += monitor.effort.factorizations;
    EXG_TRY(error);
    if (solution->status == EXGAP_INTERRUPTED)
        exgap_interrupt(context); /* which the inner solve has taken */
    return exg_poll(context);
}

exgap_error exg_solve(exg_monitor *monitor, const exgap_solution *start, exg_model **model,
                      exgap_solution *solution)
{
    exgap_context *context = monitor->effort.context;
    solve s = {.monitor = monitor, .model = model};
    EXG_TRY(exg_plan_solve(context, solution->problem, start != NULL, &s.plan));
    s.referee = (exg_referee){.context = context,
                              .team = monitor->effort.machine.team,
                              .solution = solution,
                              .start = s.plan.keeps_promise ? NULL : start,
                              .needs_vertex = s.plan.needs_vertex,
                              .keeps_last = s.plan.keeps_promise};
    monitor->referee = &s.referee;
    monitor->solve_within = solve_within;
    monitor->method = exg_method_name(s.plan.scheme.method);
    exgap_error error = run_searches(&s);
    monitor->referee = NULL;
    exg_set_activity(context, NULL, 0, 0);
    if (error == EXGAP_ERR_TIME_LIMIT || error == EXGAP_ERR_INTERRUPTED) {
        s.stop = error == EXGAP_ERR_TIME_LIMIT ? EXGAP_TIME_LIMIT : EXGAP_INTERRUPTED;
        error = EXGAP_OK;
    } else if (error == EXGAP_ERR_MEMORY && s.referee.standing.is_accurate &&
               !solution->problem->Q) {
        s.stop = EXGAP_NUMERICAL_FAILURE;
        error = EXGAP_OK;
    }
    if (error == EXGAP_OK)
        exg_referee_conclude(&s.referee, s.stop);
    exg_referee_release(&s.referee);
    return error;
}
