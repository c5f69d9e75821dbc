#include "solve/rating.h"

#include "model/measure.h"

/* Tolerances within which the norms are near enough for a verification now and then. */
static const double NEAR = 3;
/* Tolerances of estimated error at which only postsolve can be what fails. */
static const double ALL_BUT_EXACT = 1e-5;

exgap_error exg_rating_begin(exg_rating *r)
{
    const exgap_problem *problem = r->model->problem;
    const exg_tree *tree = problem->axis[0].blocks->tree;
    if (tree)
        r->half_spread = tree->most > tree->least ? (tree->most - tree->least) / 2 : 1;
    else if (exgap_problem_kind(problem) == EXGAP_GAME)
        r->half_spread = exg_half_spread(problem->A);
    const double tolerance = r->context->options.tolerance;
    r->goal = (exg_goal){{.gap = NAN}, {tolerance, tolerance, tolerance}, 1};
    r->best_errors = (exg_errors){.norms = INFINITY, .total = INFINITY};
    for (int side = 0; side < 2; side++) {
        r->best[side] = EXG_TAKE_UNSET(&r->pool, r->model->side[side].size, double);
        r->best_losses[side] = INFINITY;
    }
    return r->pool.failed ? exg_out_of_memory(r->context) : EXGAP_OK;
}

void exg_rating_release(exg_rating *r)
{
    exg_pool_release(&r->pool);
    *r = (exg_rating){0};
}

/* An objective that is negligible beside the tolerance is held to that, not to itself. */
static double objective_scale(const exg_rating *r, double gross, double objective)
{
    const exgap_solution *solution = r->measured;
    if (!solution->problem->is_program || solution->units.cost == 0)
        return INFINITY;
    const double varying = objective - solution->constant;
    const double zero = exg_negligible_objective(&solution->units);
    return fabs(varying) <= r->context->options.tolerance * zero
               ? zero
               : exg_objective_size(varying, gross, objective);
}

void exg_rate_iterate(exg_rating *r, const exg_estimate *estimate, exg_standing *standing)
{
    const exg_transform *transform = r->transform;
    const exg_options *options = &r->context->options;
    const double p = standing->objective = exg_transform_objective(transform, estimate->objective);
    const double d = standing->bound = exg_transform_objective(transform, estimate->bound);
    /* |b| depends on which bounds are near. After a transform it is that of the last verification.
     */
    const double b = transform->model == transform->problem ? sqrt(estimate->terms[EXGAP_ROWS].data)
                                                            : r->measured->data_norms[EXGAP_ROWS];
    const double scale = exg_transform_dual_scale(transform);
    r->scales = (exg_scales){
        .gap = r->half_spread > 0 ? r->half_spread : (1 + fabs(p) + fabs(d)) / scale,
        .objective = objective_scale(r, scale * estimate->terms[EXGAP_COLUMNS].gross, p) / scale,
        .residuals = {(1 + r->measured->data_norms[EXGAP_COLUMNS]) / scale, 1 + b},
        .worst_row = isinf(options->feasibility) ? INFINITY
                     : options->tolerance > 0    ? options->feasibility / options->tolerance
                                                 : 1,
        .tolerance = options->tolerance};
    standing->errors = exg_errors_of(estimate, &r->scales);
    standing->worst_row = estimate->terms[EXGAP_ROWS].worst;
}

/* The smaller objective scales the gap, since one that has run away would make it look small. */
void exg_share_scales(exg_rating *r, const exg_standing *standing)
{
    r->goal.scales = r->scales;
    if (r->half_spread == 0)
        r->goal.scales.gap = (1 + 2 * exg_min(fabs(standing->objective), fabs(standing->bound))) /
                             exg_transform_dual_scale(r->transform);
}

static bool keeps_sides_apart(const exg_rating *r) { return r->half_spread > 0 && !r->keeps_last; }

static void keep_side(exg_rating *r, exgap_side side, const double *point)
{
    if (point != r->best[side])
        exg_side_copy(r->team, &r->model->side[side], point, r->best[side]);
    r->has_best = true;
}

void exg_keep_as_best(exg_rating *r, const double *const point[2])
{
    for (int side = 0; side < 2; side++)
        keep_side(r, side, point[side]);
}

/* The stopping rule's norms rank the points. The other tests count only among those that meet the
 * norms: the worst row would rank x = 0, which misses no row by more than 1, above most pairs. */
static bool is_better(const exg_rating *r, const exg_errors *errors)
{
    const bool are_both_within =
        exg_max(errors->norms, r->best_errors.norms) <= r->context->options.tolerance;
    return are_both_within ? errors->total < r->best_errors.total
                           : errors->norms < r->best_errors.norms;
}

void exg_keep_if_better(exg_rating *r, const exg_candidate *iterate, exg_standing *standing)
{
    if (isinf(standing->errors.norms))
        return;
    if (keeps_sides_apart(r)) {
        const double losses[2] = {iterate->estimate.objective, -iterate->estimate.bound};
        for (int side = 0; side < 2; side++)
            if (losses[side] < r->best_losses[side]) {
                keep_side(r, side, iterate->point[side]);
                r->best_losses[side] = losses[side];
            }
        r->best_errors.norms = fabs(r->best_losses[0] + r->best_losses[1]) / r->half_spread;
    } else if (r->keeps_last || is_better(r, &standing->errors)) {
        exg_keep_as_best(r, iterate->point);
        r->best_errors = standing->errors;
    }
    standing->best_norms = r->best_errors.norms;
}

/* Only a program's tests are told apart. */
static double error_to_verify(const exg_rating *r, const exg_standing *standing, exg_aim aim)
{
    if (r->transform->problem->is_program)
        return standing->errors.by_aim[aim];
    return aim != EXG_OPTIMALITY  ? 0
           : keeps_sides_apart(r) ? r->best_errors.norms
                                  : standing->errors.total;
}

/* The estimate cannot tell rounding from error, so near the tolerance some work also calls for a
 * verification. And it lacks the test of each column, whose verdict a worker needs before it turns
 * to the last rows. */
const double *const *exg_pair_to_verify(const exg_rating *r, const exg_candidate *iterate,
                                        const exg_standing *standing, double work)
{
    const double tolerance = r->context->options.tolerance;
    const bool is_overdue =
        work >= r->next_verification && standing->errors.norms <= NEAR * tolerance;
    bool is_met[EXG_AIMS], are_all_met = true;
    for (exg_aim aim = 0; aim < EXG_AIMS; aim++)
        are_all_met &= is_met[aim] = error_to_verify(r, standing, aim) <= r->goal.targets[aim];
    const bool tests_columns = r->transform->problem->is_program && !r->is_column_target_tested &&
                               standing->errors.gap <= tolerance && is_met[EXG_DUAL_FEASIBILITY];
    if (tolerance == 0 || standing->is_accurate || !(are_all_met || is_overdue || tests_columns))
        return NULL;
    return keeps_sides_apart(r) ? (const double *const *)r->best : iterate->point;
}

void exg_learn_from_misses(exg_rating *r, const double misses[EXG_AIMS], double work,
                           exg_standing *standing)
{
    const exg_parameters *P = &r->context->parameters;
    const exgap_problem *problem = r->transform->problem;
    const double tolerance = r->context->options.tolerance;
    double worst_error = 0, worst_miss = 0;
    for (exg_aim aim = 0; aim < EXG_AIMS; aim++) {
        const double error = error_to_verify(r, standing, aim), miss = misses[aim];
        double *target = &r->goal.targets[aim];
        if (miss <= 1)
            *target = exg_max(*target, error);
        else if (aim == EXG_DUAL_FEASIBILITY && error > 0)
            *target = error / exg_min(2 * miss, P->weight_last_column);
        else if (error > 0)
            *target = exg_clip(error / miss, 0.1 * exg_min(error, *target), 0.95 * error);
        worst_error = exg_max(worst_error, error);
        worst_miss = exg_max(worst_miss, miss);
    }
    const double primal_miss = misses[EXG_PRIMAL_FEASIBILITY];
    r->goal.last_column = worst_error <= tolerance && primal_miss <= 1 && problem->is_program
                              ? exg_clip(worst_miss / primal_miss, 1, P->weight_last_column)
                              : 1;
    r->is_column_target_tested =
        misses[EXG_DUAL_FEASIBILITY] <= 1 || standing->errors.residuals[EXGAP_COLUMNS] == 0;
    r->next_verification =
        work + exg_max(P->verification_interval * (double)exgap_problem_nonzeros(problem),
                       P->verification_share * work);
    standing->is_lost_in_postsolve = worst_miss > 1 && r->transform->reduction_count > 0 &&
                                     worst_error <= ALL_BUT_EXACT * tolerance;
}
