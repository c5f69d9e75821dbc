/* Crossover as a finisher. It runs on the presolved model, and again from that vertex on the
 * user's, whose basis it is to be. */
#include <stdlib.h>

#include "finish/search.h"
#include "simplex/simplex.h"

/* The simplex method runs on one core and misses the cache, so its work counts for more. */
static const double WORK_RATIO = 3;

/* One run of the simplex method. */
typedef struct {
    exg_run *run;
    exg_simplex simplex;
    bool *hints;
    double push_work, cleanup_work; /* at most */
} attempt;

/* From a basis, or else from x and y. */
static exgap_error run_simplex(attempt *a, const exgap_problem *lp, int8_t *const basis[2],
                               double *const point[2])
{
    exg_effort *effort = &a->run->effort;
    exg_simplex *s = &a->simplex;
    exg_simplex_release(s);
    EXG_TRY(exg_simplex_create(effort->context, lp, s));
    s->most_work = a->push_work / WORK_RATIO;
    s->allowance = exg_min(a->run->options->tolerance, a->run->options->feasibility) / 2;
    if (basis)
        exg_simplex_load_basis(s, basis);
    else
        exg_simplex_cross_over(s, point[EXGAP_COLUMNS], point[EXGAP_ROWS], a->hints);
    s->most_work = exg_min(s->most_work, s->lu.work + a->cleanup_work / WORK_RATIO);
    exg_simplex_optimize(s);
    effort->work += WORK_RATIO * s->lu.work;
    effort->pivots += s->pivots;
    if (s->outcome == EXGAP_OPTIMAL || s->outcome == EXGAP_UNBOUNDED)
        exg_simplex_point(s, point[EXGAP_COLUMNS], point[EXGAP_ROWS]);
    return s->error;
}

/* Takes transform.full if it is optimal. Otherwise the run may keep it for a solve that fails. */
static exgap_error offer_point(exg_search *search, const exg_simplex *vertex)
{
    exgap_context *context = search->run->effort.context;
    exgap_solution *solution = search->solution, *trial = NULL;
    exgap_solution **nearest = &search->run->nearest_vertex;
    EXG_TRY(exg_solution_allocate(context, solution->problem, &trial));
    exg_transform_deliver(&search->transform, exg_team_of(search), trial);
    exg_solution_measure(exg_team_of(search), trial);
    exgap_error error = EXGAP_OK;
    if (exg_solution_miss(trial, search->run->options) <= 1) {
        if (vertex)
            error = exg_solution_copy_basis(
                context, trial, (const int8_t *[]){vertex->status, vertex->status + vertex->n});
        trial->status = error == EXGAP_OK ? EXGAP_OPTIMAL : solution->status;
        search->is_at_vertex = true;
        exg_solution_exchange(solution, trial);
    } else if (!*nearest || exg_solution_error(trial) < exg_solution_error(*nearest)) {
        exgap_solution *const worse = *nearest;
        *nearest = trial;
        trial = worse;
    }
    exgap_solution_free(trial);
    return error;
}

/* The ray goes through transform.reduced, unless it is of the restated problem already. */
static exgap_error offer_ray(exg_search *search, const exg_simplex *s, bool is_reduced)
{
    exg_transform *t = &search->transform;
    const exgap_side side = s->outcome == EXGAP_INFEASIBLE ? EXGAP_ROWS : EXGAP_COLUMNS;
    if (search->solution->status == EXGAP_OPTIMAL && side == EXGAP_ROWS)
        return EXGAP_OK;
    if (side == EXGAP_COLUMNS) {
        if (is_reduced)
            exg_transform_postsolve(t, exg_team_of(search));
        exg_transform_deliver(t, exg_team_of(search), search->solution);
        exg_solution_measure(exg_team_of(search), search->solution);
        search->solution->status = EXGAP_UNSOLVED;
    }
    exg_simplex_ray(s, is_reduced ? t->reduced[side] : t->full[side]);
    if (is_reduced)
        exg_transform_postsolve_ray(t, exg_team_of(search), side);
    return exg_search_claim_ray(search, side);
}

static exgap_error finish_on_original(exg_search *search, attempt *a, int8_t *const basis[2])
{
    exg_transform *t = &search->transform;
    EXG_TRY(run_simplex(a, t->restated.problem, basis, t->full));
    if (exg_is_ray(a->simplex.outcome))
        return offer_ray(search, &a->simplex, false);
    if (a->simplex.outcome != EXGAP_OPTIMAL)
        return EXGAP_OK;
    return offer_point(search, t->problem->is_lp ? &a->simplex : NULL);
}

/* The presolved model's basis, and the columns that presolve took out, which may be basic too. */
static exgap_error carry_basis(const exg_transform *t, attempt *a)
{
    const cs_dl *A = t->restated.problem->A;
    const exg_simplex *s = &a->simplex;
    if (!(a->hints = exg_allocate(A->n + A->m, sizeof *a->hints)))
        return exg_out_of_memory(s->context);
    for (int64_t j = 0; j < A->n; j++)
        a->hints[j] = true;
    for (int32_t j = 0; j < s->n; j++)
        a->hints[exg_presolve_origin(t->presolve, EXGAP_COLUMNS)[j]] = s->status[j] == EXGAP_BASIC;
    for (int32_t i = 0; i < s->m; i++)
        a->hints[A->n + exg_presolve_origin(t->presolve, EXGAP_ROWS)[i]] =
            s->status[s->n + i] == EXGAP_BASIC;
    return EXGAP_OK;
}

static exgap_error cross_over(exg_search *search, attempt *a)
{
    exg_transform *t = &search->transform;
    if (!t->presolve)
        return finish_on_original(search, a, NULL);
    EXG_TRY(run_simplex(a, t->model, NULL, t->reduced));
    if (exg_is_ray(a->simplex.outcome))
        EXG_TRY(offer_ray(search, &a->simplex, true));
    if (a->simplex.outcome != EXGAP_OPTIMAL)
        return EXGAP_OK;
    exg_transform_postsolve(t, exg_team_of(search));
    if (!search->needs_vertex)
        EXG_TRY(offer_point(search, NULL));
    if (search->needs_vertex || !exg_search_is_over(search))
        a->cleanup_work = a->push_work =
            exg_max(a->push_work, 10 * exg_least_crossover_work(t->restated.problem));
    else if (!t->problem->is_lp || a->push_work < exg_least_crossover_work(t->problem))
        return EXGAP_OK;
    EXG_TRY(carry_basis(t, a));
    return finish_on_original(search, a, NULL);
}

/* Short of memory, a vertex that was not asked for is done without. */
static exgap_error try_vertex(exg_search *search, int8_t *const basis[2], double push_work,
                              double cleanup_work)
{
    exg_phases *phases = &search->run->effort.context->phases;
    const exg_phase outer = exg_phase_enter(phases, EXG_PHASE_VERTEX);
    attempt a = {.run = search->run, .push_work = push_work, .cleanup_work = cleanup_work};
    const exgap_error error =
        basis ? finish_on_original(search, &a, basis) : cross_over(search, &a);
    exg_simplex_release(&a.simplex);
    free(a.hints);
    exg_phase_enter(phases, outer);
    return error == EXGAP_ERR_MEMORY && !search->needs_vertex ? EXGAP_OK : error;
}

static bool may_try(const exg_search *search)
{
    const exg_options *options = search->run->options;
    const exgap_problem *model = search->transform.model;
    return search->needs_vertex ||
           (model->is_lp && !model->Q && !search->transform.restated.problem->Q &&
            options->tolerance > 0 && options->vertex != EXG_VERTEX_NEVER && !options->paper);
}

/* A try that runs out of work is lost, which matters less on a model that the floor pays for. */
static bool may_succeed(const exg_search *search, double budget)
{
    const exg_parameters *P = &search->run->effort.context->parameters;
    const double least = exg_least_crossover_work(search->transform.model);
    const bool is_small = P->vertex_small_margin * least <= P->vertex_floor;
    return budget >= (is_small ? P->vertex_small_margin : P->vertex_margin) * least;
}

exgap_error exg_seek_vertex(exg_search *search, double *next)
{
    const exg_effort *effort = &search->run->effort;
    const exg_parameters *P = &effort->context->parameters;
    const exg_side *sides = search->engine->side;
    const bool is_ripe = search->is_accurate || search->errors.norms <= P->vertex_ripe;
    const bool is_due = search->needs_vertex && search->is_accurate;
    const double share = is_due                            ? P->vertex_needed_share
                         : search->needs_vertex && is_ripe ? P->vertex_wanted_share
                                                           : P->vertex_share;
    const double budget = share * effort->work + (is_ripe ? P->vertex_floor : 0);
    if (!may_try(search) || (!is_ripe && (double)effort->pairs < P->first_finish) ||
        (!is_due && !may_succeed(search, budget)))
        return EXGAP_OK;
    exg_search_export(search, sides[EXGAP_COLUMNS].point, sides[EXGAP_ROWS].point);
    EXG_TRY(try_vertex(search, NULL, is_due ? INFINITY : budget, budget));
    *next = P->vertex_interval * effort->work;
    return EXGAP_OK;
}

exgap_error exg_end_at_vertex(exg_search *search)
{
    const exg_effort *effort = &search->run->effort;
    const exg_parameters *P = &effort->context->parameters;
    const double budget = P->vertex_share * effort->work + P->vertex_floor;
    if (!may_try(search) || search->is_at_vertex || !may_succeed(search, budget))
        return EXGAP_OK;
    return try_vertex(search, NULL, budget, budget);
}

exgap_error exg_resume_from_vertex(exg_search *search, const exgap_solution *start)
{
    const exg_parameters *P = &search->run->effort.context->parameters;
    if (!may_try(search))
        return EXGAP_OK;
    const double budget =
        P->vertex_floor + (start->basis[0] ? P->warm_basis_work : P->warm_point_work) *
                              exg_least_crossover_work(start->problem);
    exg_transform_reduce(&search->transform, search->solution);
    return try_vertex(search, start->basis[0] ? start->basis : NULL, budget, budget);
}
