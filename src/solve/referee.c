#include "solve/referee.h"

#include <stdlib.h>
#include <string.h>

/* Tolerances of the objective's size: more than the violations of a feasible point should gain. */
static const double REFUTING_MARGIN = 3;

static exg_phase enter(const exg_referee *r, exg_phase phase)
{
    return exg_phase_enter(&r->context->phases, phase);
}

static void measure(const exg_referee *r, exgap_solution *solution)
{
    const exg_phase outer = enter(r, EXG_PHASE_VERIFY);
    exg_solution_measure(r->team, solution);
    enter(r, outer);
}

static void copy_point(const exgap_problem *problem, double *const from[2], double *const to[2])
{
    for (int side = 0; side < 2; side++)
        memcpy(to[side], from[side], (size_t)problem->axis[side].size * sizeof(double));
}

#define POINT_OF(solution)                                                                         \
    ((double *[]){exg_point_of(solution, EXGAP_COLUMNS), exg_point_of(solution, EXGAP_ROWS)})

/* ---- The point that is kept beside the solution ---- */

static exgap_error keep_solution(exg_referee *r, bool is_exact)
{
    const exgap_problem *problem = r->solution->problem;
    if (!r->kept[0]) {
        r->kept[0] = exg_allocate_unset(problem->A->n + problem->A->m, sizeof(double));
        if (!r->kept[0])
            return exg_out_of_memory(r->context);
        r->kept[1] = r->kept[0] + problem->A->n;
    }
    copy_point(problem, POINT_OF(r->solution), r->kept);
    r->kept_error = exg_solution_error(r->solution);
    r->kept_objective = r->solution->problem->sense * r->solution->numbers[EXGAP_OBJECTIVE];
    r->is_kept_exact = is_exact;
    return EXGAP_OK;
}

static exgap_error keep_if_nearer(exg_referee *r, bool is_exact)
{
    return exg_solution_error(r->solution) < r->kept_error ? keep_solution(r, is_exact) : EXGAP_OK;
}

static void take_kept(const exg_referee *r, exgap_solution *to)
{
    copy_point(to->problem, r->kept, POINT_OF(to));
    measure(r, to);
}

/* ---- From a candidate to the user's problem ---- */

static double *vector_by(const exg_referee *r, exg_indexing indexing, exgap_side side)
{
    return indexing == EXG_POSTSOLVED ? r->transform->full[side] : r->transform->reduced[side];
}

/* Into the transform's `reduced`, or for a postsolved vector its `full`. NULL stands for zeros. */
static void take_vector(const exg_referee *r, exg_indexing indexing, exgap_side which,
                        const double *vector)
{
    const exg_transform *t = r->transform;
    if (indexing == EXG_BY_POSITION) {
        const exg_side *side = &r->model->side[which];
        exg_side_export(r->team, side, vector, side->sign, t->reduced[which]);
    } else {
        const exgap_problem *problem = indexing == EXG_BY_LINE ? t->model : t->restated.problem;
        memcpy(vector_by(r, indexing, which), vector,
               (size_t)problem->axis[which].size * sizeof *vector);
    }
}

static void restore(const exg_referee *r, exg_indexing indexing, const double *const point[2],
                    exgap_solution *to)
{
    const exg_phase outer = enter(r, EXG_PHASE_POSTSOLVE);
    for (int side = 0; side < 2; side++)
        take_vector(r, indexing, side, point[side]);
    if (indexing != EXG_POSTSOLVED)
        exg_transform_postsolve(r->transform, r->team, NULL);
    exg_transform_deliver(r->transform, r->team, to);
    enter(r, outer);
    measure(r, to);
}

static double *restore_ray(const exg_referee *r, exg_indexing indexing, exgap_side side,
                           const double *ray)
{
    take_vector(r, indexing, side, ray);
    if (indexing != EXG_POSTSOLVED)
        exg_transform_postsolve_ray(r->transform, r->team, side);
    return r->transform->full[side];
}

static double minimized(const exgap_solution *solution)
{
    return solution->problem->sense * solution->numbers[EXGAP_OBJECTIVE];
}

static bool is_refuted(const exg_referee *r, double objective)
{
    return objective < r->least_optimum || objective > r->most_optimum;
}

static double miss_of(const exg_referee *r)
{
    return is_refuted(r, minimized(r->solution))
               ? INFINITY
               : exg_solution_miss(r->solution, &r->context->options);
}

static double primal_miss_of(const exg_referee *r)
{
    return exg_primal_miss(r->solution, &r->context->options);
}

/* The objective's error is the largest of its own and each column's. */
static void find_misses(const exg_referee *r, double misses[EXG_AIMS])
{
    const exgap_solution *s = r->solution;
    const double tolerance = r->context->options.tolerance, miss = miss_of(r);
    const double objective = s->numbers[EXGAP_OBJECTIVE_ERROR];
    misses[EXG_PRIMAL_FEASIBILITY] = misses[EXG_DUAL_FEASIBILITY] = 0;
    misses[EXG_OPTIMALITY] = miss;
    if (!s->problem->is_program || isinf(miss))
        return;
    misses[EXG_PRIMAL_FEASIBILITY] = primal_miss_of(r);
    misses[EXG_DUAL_FEASIBILITY] =
        exg_max(s->numbers[EXGAP_DUAL_RESIDUAL], s->column_error) / tolerance;
    misses[EXG_OPTIMALITY] =
        exg_max(s->numbers[EXGAP_GAP], objective > s->column_error ? objective : 0) / tolerance;
}

/* ---- Rays ---- */

/* A model that is infeasible by less than the tolerance has a point that meets it, and gets some
 * time to find that. */
static void judge_farkas_ray(exg_referee *r, exg_indexing indexing, const double *ray, double work)
{
    const exg_options *options = &r->context->options;
    if (r->standing.is_accurate || !r->solution->problem->is_program)
        return;
    const bool has_waited = r->standing.is_barely_infeasible &&
                            work >= r->context->parameters.ray_patience * r->barely_infeasible_at;
    const double margin = has_waited ? 0 : exg_min(options->tolerance, options->feasibility);
    const double gain = exg_solution_claim_infeasible(
        r->solution, restore_ray(r, indexing, EXGAP_ROWS, ray), margin);
    if (gain > 0 && !r->standing.is_barely_infeasible) {
        r->standing.is_barely_infeasible = true;
        r->barely_infeasible_at = work;
    }
}

/* An accurate point is feasible, and stays if the ray proves nothing. */
static exgap_error judge_descent_ray(exg_referee *r, const exg_candidate *c)
{
    if (!r->solution->problem->is_program)
        return EXGAP_OK;
    if (!r->standing.is_accurate && c->point[EXGAP_COLUMNS])
        restore(r, c->indexing, c->point, r->solution);
    if (primal_miss_of(r) > 1 && r->feasible)
        restore(r, EXG_BY_POSITION, (const double *[]){r->feasible, NULL}, r->solution);
    if (primal_miss_of(r) > 1)
        return EXGAP_OK;
    return exg_solution_claim_unbounded(r->context, r->solution,
                                        restore_ray(r, c->indexing, EXGAP_COLUMNS, c->ray));
}

static exgap_error judge_feasible_point(exg_referee *r, const exg_candidate *c)
{
    restore(r, c->indexing, c->point, r->solution);
    if (primal_miss_of(r) > 1)
        return EXGAP_OK;
    r->feasible = exg_duplicate(c->point[EXGAP_COLUMNS], r->model->side[EXGAP_COLUMNS].size,
                                sizeof *r->feasible);
    r->standing.has_feasible_point = r->feasible != NULL;
    return r->feasible ? EXGAP_OK : exg_out_of_memory(r->context);
}

/* ---- Points ---- */

static void judge_iterate(exg_referee *r, const exg_candidate *c, double work)
{
    exg_standing *standing = &r->standing;
    exg_rate_iterate(&r->rating, &c->estimate, standing);
    if (c->promise) {
        double *numbers = r->solution->numbers;
        numbers[EXGAP_NORM] = c->promise->norm;
        numbers[EXGAP_D1] = c->promise->diameters[EXGAP_COLUMNS];
        numbers[EXGAP_D2] = c->promise->diameters[EXGAP_ROWS];
        numbers[EXGAP_PROMISED_GAP] = c->promise->gap;
    }
    if (!c->report.is_priced)
        return;
    exg_keep_if_better(&r->rating, c, standing);
    const double *const *pair = exg_pair_to_verify(&r->rating, c, standing, work);
    if (pair) {
        restore(r, EXG_BY_POSITION, pair, r->solution);
        if ((standing->is_accurate = miss_of(r) <= 1))
            exg_keep_as_best(&r->rating, pair);
        double misses[EXG_AIMS];
        find_misses(r, misses);
        exg_learn_from_misses(&r->rating, misses, work, standing);
    }
    exg_share_scales(&r->rating, standing);
    if (exg_may_prove(c->report.rays[EXGAP_ROWS]))
        judge_farkas_ray(r, EXG_BY_POSITION, c->point[EXGAP_ROWS], work);
}

/* A feasible point bounds the optimum from above, and an exact one from both sides. */
static void bound_optimum(exg_referee *r, bool is_exact)
{
    const exgap_solution *s = r->solution;
    const double margin = REFUTING_MARGIN * r->context->options.tolerance * s->objective_size;
    const double own_error = fabs(s->numbers[EXGAP_OBJECTIVE] - s->numbers[EXGAP_BOUND]);
    if (primal_miss_of(r) > 1 || !(margin > 0))
        return;
    const double doubt = margin + (is_exact ? 2 * own_error : 0);
    r->most_optimum =
        is_exact ? minimized(s) + doubt : exg_min(minimized(s) + doubt, r->most_optimum);
    if (is_exact)
        r->least_optimum = minimized(s) - doubt;
}

/* The solution holds a point that has failed. The accurate point that it displaced comes back,
 * unless the failed one refutes it. */
static exgap_error settle_failure(exg_referee *r, bool is_exact)
{
    r->standing.exact_misses += is_exact;
    bound_optimum(r, is_exact);
    if (is_refuted(r, r->kept_objective)) {
        r->standing.is_accurate = false;
        return keep_solution(r, is_exact);
    }
    if (!r->standing.is_accurate)
        return keep_if_nearer(r, is_exact);
    take_kept(r, r->solution);
    return EXGAP_OK;
}

static exgap_error judge_finished_point(exg_referee *r, const exg_candidate *c)
{
    exg_standing *standing = &r->standing;
    const bool is_vertex = c->basis[EXGAP_COLUMNS] != NULL;
    const bool is_exact = c->kind == EXG_FINISHED;
    const bool is_presolved = c->indexing != EXG_POSTSOLVED && r->transform->reduction_count > 0;
    if (standing->is_accurate)
        EXG_TRY(keep_solution(r, false));
    restore(r, c->indexing, c->point, r->solution);
    if (miss_of(r) > 1)
        return settle_failure(r, is_exact);
    standing->is_accurate = true;
    standing->is_exact = is_exact;
    if (is_vertex && !is_presolved && r->solution->problem->is_program) {
        EXG_TRY(exg_solution_copy_basis(r->context, r->solution, c->basis));
        standing->has_basis = true;
    }
    return EXGAP_OK;
}

exgap_error exg_referee_offer(exg_referee *r, const exg_candidate *c, double work)
{
    exgap_error error = EXGAP_OK;
    if (c->kind == EXG_ITERATE)
        judge_iterate(r, c, work);
    else if (c->kind == EXG_FINISHED || c->kind == EXG_RIVAL)
        error = judge_finished_point(r, c);
    else if (c->kind == EXG_FEASIBLE && !r->standing.is_accurate)
        error = judge_feasible_point(r, c);
    else if (c->kind == EXG_FARKAS_RAY)
        judge_farkas_ray(r, c->indexing, c->ray, work);
    else if (c->kind == EXG_DESCENT_RAY)
        error = judge_descent_ray(r, c);
    r->standing.has_ray = exg_is_ray(r->solution->status);
    return error;
}

static exgap_error seed_postsolved(exg_referee *r, exg_candidate *seed)
{
    const cs_dl *A = r->transform->restated.problem->A, *reduced = r->transform->model->A;
    if (!r->statuses && !(r->statuses = exg_allocate_unset(A->n + A->m, sizeof *r->statuses)))
        return exg_out_of_memory(r->context);
    memcpy(r->statuses, seed->basis[EXGAP_COLUMNS], (size_t)reduced->n);
    memcpy(r->statuses + reduced->n, seed->basis[EXGAP_ROWS], (size_t)reduced->m);
    for (int side = 0; side < 2; side++)
        take_vector(r, EXG_BY_LINE, side, seed->point[side]);
    exg_transform_postsolve(r->transform, r->team, r->statuses);
    *seed = (exg_candidate){.point = {r->transform->full[0], r->transform->full[1]},
                            .statuses = r->statuses};
    return EXGAP_OK;
}

static exg_candidate seed_from_start(const exg_referee *r, exg_indexing indexing)
{
    exg_candidate seed = {.kind = EXG_START};
    exg_transform_reduce(r->transform, r->solution);
    for (int side = 0; side < 2; side++) {
        seed.point[side] = vector_by(r, indexing, side);
        if (indexing == EXG_POSTSOLVED)
            seed.basis[side] = r->start->basis[side];
        if (indexing != EXG_BY_POSITION)
            continue;
        const exg_side *s = &r->model->side[side];
        exg_side_import(r->team, s, seed.point[side], s->sign, s->scratch);
        seed.point[side] = s->scratch;
    }
    return seed;
}

exgap_error exg_referee_seed(exg_referee *r, exg_origin origin, exg_indexing indexing,
                             exg_candidate *seed)
{
    if (origin == EXG_FROM_POSTSOLVED)
        return seed_postsolved(r, seed);
    if (origin == EXG_FROM_START) {
        *seed = seed_from_start(r, indexing);
        return EXGAP_OK;
    }
    if (origin != EXG_FROM_LATEST)
        *seed = (exg_candidate){0};
    for (int side = 0; side < 2; side++) {
        if (origin == EXG_FROM_BEST && r->rating.has_best)
            seed->point[side] = r->rating.best[side];
        if (indexing == EXG_BY_LINE) {
            take_vector(r, EXG_BY_POSITION, side, seed->point[side]);
            seed->point[side] = r->transform->reduced[side];
        }
    }
    return EXGAP_OK;
}

/* ---- The course of a solve ---- */

exgap_error exg_referee_begin(exg_referee *r)
{
    const exgap_solution *start = r->start;
    exgap_solution *solution = r->solution;
    const exgap_problem *problem = solution->problem;
    r->kept_error = INFINITY;
    r->kept_objective = NAN;
    r->least_optimum = -INFINITY;
    r->most_optimum = INFINITY;
    if ((r->standing.has_ray = exg_solution_claim_crossed_bounds(r->context, solution)))
        return EXGAP_OK;
    if (start)
        copy_point(problem, POINT_OF(start), POINT_OF(solution));
    for (int side = 0; side < 2; side++) {
        const exg_axis *axis = &problem->axis[side];
        double *point = exg_point_of(solution, side);
        if (!start)
            exg_fill_centres(axis, r->keeps_last, point);
        if (axis->blocks->tree)
            exg_to_behaviour(axis->blocks->tree, point);
        for (int64_t j = 0; start && problem->is_program && side == EXGAP_COLUMNS && j < axis->size;
             j++)
            point[j] = exg_clip(point[j], axis->lower[j], axis->upper[j]);
    }
    measure(r, solution);
    r->standing.is_accurate = start && miss_of(r) <= 1;
    return start ? keep_solution(r, false) : EXGAP_OK;
}

exgap_error exg_referee_begin_search(exg_referee *r, exg_transform *transform,
                                     const exg_model *model)
{
    r->transform = transform;
    r->model = model;
    r->standing = (exg_standing){.errors = {NAN, {NAN, NAN}, NAN, NAN, NAN, NAN, {NAN, NAN, NAN}},
                                 .objective = r->solution->numbers[EXGAP_OBJECTIVE],
                                 .bound = r->solution->numbers[EXGAP_BOUND],
                                 .worst_row = NAN,
                                 .best_norms = INFINITY,
                                 .is_accurate = r->standing.is_accurate};
    r->rating = (exg_rating){.context = r->context,
                             .team = r->team,
                             .transform = transform,
                             .model = model,
                             .measured = r->solution,
                             .keeps_last = r->keeps_last};
    return model ? exg_rating_begin(&r->rating) : EXGAP_OK;
}

/* The centres at which a cold solve starts are no rival for an iterate. */
static void restore_best(const exg_referee *r, exgap_solution *to)
{
    if (r->rating.has_best)
        restore(r, EXG_BY_POSITION, (const double *const *)r->rating.best, to);
    if (r->kept[0] && (!r->rating.has_best || r->kept_error < exg_solution_error(to) ||
                       is_refuted(r, minimized(to))))
        take_kept(r, to);
}

void exg_referee_end_search(exg_referee *r)
{
    if (!r->standing.is_accurate && !r->standing.has_ray) {
        restore_best(r, r->solution);
        /* A QP's point would need the check of its active set. */
        r->standing.is_accurate = r->rating.has_best && !r->solution->problem->Q && miss_of(r) <= 1;
        if (r->rating.has_best)
            (void)keep_if_nearer(r, false); /* for another search, which can do without */
    }
    exg_rating_release(&r->rating);
    free(r->feasible);
    free(r->statuses);
    r->feasible = NULL;
    r->statuses = NULL;
}

void exg_referee_snapshot(exg_referee *referee, exgap_solution *to)
{
    exg_referee alone = *referee;
    alone.team = NULL;
    if (!alone.standing.is_accurate && (alone.rating.has_best || alone.kept[0])) {
        restore_best(&alone, to);
    } else {
        copy_point(to->problem, POINT_OF(alone.solution), POINT_OF(to));
        measure(&alone, to);
    }
}

static void warn_of_failure(const exg_referee *r)
{
    if (r->standing.is_accurate)
        exg_warn(r->context,
                 "the point meets the tolerance, but no optimal basis was found for it");
    else
        exg_warn(r->context,
                 "the iteration stalled or overflowed, and its best point is kept: try a larger "
                 "tolerance, or %s",
                 r->solution->problem->is_program
                     ? "rescale the rows and columns that `exgap info` names"
                     : "rescale the problem, or bound the sets if it may have no saddle point");
}

void exg_referee_conclude(exg_referee *r, exgap_status stop)
{
    const exg_standing *standing = &r->standing;
    if (standing->has_ray)
        return;
    const bool was_stopped = stop != EXGAP_NUMERICAL_FAILURE;
    const bool is_in_doubt = r->solution->problem->Q && !standing->is_exact && was_stopped;
    const bool is_optimal =
        standing->is_accurate && !is_in_doubt && (standing->has_basis || !r->needs_vertex);
    r->solution->status = is_optimal ? EXGAP_OPTIMAL : stop;
    if (!standing->is_accurate && r->is_kept_exact)
        exg_warn(r->context,
                 "the point is that of an optimal basis or active set, but its rounding leaves a "
                 "gap or residual "
                 "of %.1e: try a larger tolerance, or smaller units",
                 r->kept_error);
    else if (r->solution->status == EXGAP_NUMERICAL_FAILURE)
        warn_of_failure(r);
}

void exg_referee_release(exg_referee *r) { free(r->kept[0]); }
