#include "transform/transform.h"

#include <string.h>

/* Keeps the reduction after the last if it has made a problem, which becomes the model. */
static exgap_error take_reduction(exgap_context *context, exg_transform *t, exgap_problem *reduced)
{
    exg_reduction *reduction = &t->reductions[t->reduction_count];
    if (!reduced) {
        exg_folded_release(&reduction->folded);
        return EXGAP_OK;
    }
    t->reduction_count++;
    t->model = reduced;
    for (int side = 0; side < 2; side++) {
        reduction->point[side] = t->reduced[side];
        t->reduced[side] = EXG_TAKE_UNSET(&t->pool, reduced->axis[side].size, double);
    }
    return t->pool.failed ? exg_out_of_memory(context) : EXGAP_OK;
}

static exgap_error presolve(exgap_context *context, exg_team *team, exg_transform *t)
{
    exg_presolve **made = &t->reductions[t->reduction_count].presolve;
    EXG_TRY(exg_presolve_create(context, team, t->model, made));
    return take_reduction(context, t, *made ? exg_presolve_reduced(*made) : NULL);
}

static exgap_error fold(exgap_context *context, exg_team *team, exg_transform *t)
{
    exg_folded *folded = &t->reductions[t->reduction_count].folded;
    if (t->model->Q || (double)exgap_problem_nonzeros(t->model) < context->parameters.fold_nonzeros)
        return EXGAP_OK;
    EXG_TRY(exg_fold_lp(context, team, t->model, folded));
    return take_reduction(context, t, folded->reduced);
}

static exgap_error reduce(exgap_context *context, exg_team *team, exg_transform *t)
{
    EXG_TRY(presolve(context, team, t));
    const int count = t->reduction_count;
    EXG_TRY(fold(context, team, t));
    return t->reduction_count > count ? presolve(context, team, t) : EXGAP_OK;
}

exgap_error exg_transform_create(exgap_context *context, exg_team *team,
                                 const exgap_solution *measured, exg_form form, bool presolves,
                                 exg_transform *t)
{
    exgap_problem *problem = measured->problem;
    *t = (exg_transform){.problem = problem, .restated.scale = 1};
    if (form == EXG_AS_MODERATE_PAYOFFS)
        EXG_TRY(exg_restate_payoffs(context, problem, &t->restated));
    else if (form == EXG_AS_MODERATE_OBJECTIVE)
        EXG_TRY(exg_restate_objective(context, measured, &t->restated));
    else if (form == EXG_AS_PROGRAM)
        EXG_TRY((exgap_problem_kind(problem) == EXGAP_TREE ? exg_restate_tree : exg_restate_boxes)(
            context, problem, &t->restated));
    else
        t->restated.problem = exg_problem_retain(problem);
    t->model = t->restated.problem;
    for (int side = 0; side < 2; side++)
        t->reduced[side] = t->full[side] =
            EXG_TAKE_UNSET(&t->pool, t->model->axis[side].size, double);
    if (t->pool.failed)
        return exg_out_of_memory(context);
    return presolves && t->model->is_program ? reduce(context, team, t) : EXGAP_OK;
}

void exg_transform_release(exg_transform *t)
{
    for (int k = EXG_MOST_REDUCTIONS - 1; k >= 0; k--) {
        exg_presolve_free(t->reductions[k].presolve);
        exg_folded_release(&t->reductions[k].folded);
    }
    exgap_problem_free(t->restated.problem);
    exg_pool_release(&t->pool);
}

double exg_transform_objective(const exg_transform *t, double objective)
{
    const double offset = t->model->sense * t->model->offset;
    return t->restated.shift + t->restated.scale * t->problem->sense * (objective + offset) + 0.0;
}

/* A solution's side of the point over `full`. */
static double factor_of(const exg_transform *t, exgap_side side)
{
    const exgap_problem *problem = t->problem;
    return side == EXGAP_COLUMNS ? 1
           : problem->is_program ? problem->sense * exg_transform_dual_scale(t)
                                 : -1;
}

static double *const *point_after(const exg_transform *t, const exg_reduction *reduction)
{
    return reduction + 1 < t->reductions + t->reduction_count ? reduction[1].point : t->reduced;
}

void exg_transform_reduce(exg_transform *t, const exgap_solution *point)
{
    for (int side = 0; side < 2; side++) {
        const double *from = exg_point_of(point, side), factor = 1 / factor_of(t, side);
        for (int64_t i = 0; i < t->restated.problem->axis[side].size; i++)
            t->full[side][i] = i < t->problem->axis[side].size ? factor * from[i] : 0;
    }
    if (exgap_problem_kind(t->problem) == EXGAP_TREE) {
        for (int64_t i = 0; i < t->problem->A->m; i++)
            t->full[EXGAP_ROWS][i] *= -1;
        for (int side = 0; side < 2; side++)
            exg_to_realization(t->problem->axis[side].blocks->tree, t->full[side]);
        for (int64_t i = 0; i < t->problem->A->m; i++)
            t->full[EXGAP_ROWS][i] *= -1;
    } else if (t->restated.problem->is_program && !t->problem->is_program)
        exg_extend_over_boxes(point, t->restated.problem, t->full[EXGAP_COLUMNS]);
    for (const exg_reduction *r = t->reductions; r < t->reductions + t->reduction_count; r++) {
        double *const *after = point_after(t, r);
        if (r->presolve)
            exg_presolve_reduce_point(r->presolve, r->point[0], r->point[1], after[0], after[1]);
        for (int side = 0; !r->presolve && side < 2; side++)
            exg_fold_vector(&r->folded, side, r->point[side], after[side]);
    }
}

/* Each line takes its class's. In place, from the last line down: no line's class has a later
 * number than the line. */
static void unfold_statuses(const exg_folded *folded, int8_t *statuses)
{
    const exg_colouring *c = &folded->colouring;
    for (int side = EXGAP_ROWS; side >= EXGAP_COLUMNS; side--) {
        const int8_t *from = statuses + (side == EXGAP_ROWS ? c->count[EXGAP_COLUMNS] : 0);
        int8_t *to = statuses + (side == EXGAP_ROWS ? folded->original->A->n : 0);
        for (int64_t line = folded->original->axis[side].size - 1; line >= 0; line--)
            to[line] = from[c->class_of[side][line]];
    }
}

void exg_transform_postsolve(exg_transform *t, exg_team *team, int8_t *statuses)
{
    for (const exg_reduction *r = t->reductions + t->reduction_count; r-- > t->reductions;) {
        double *const *after = point_after(t, r);
        if (r->presolve) {
            exg_postsolve(r->presolve, team, after[0], after[1], r->point[0], r->point[1],
                          statuses);
            continue;
        }
        for (int side = 0; side < 2; side++)
            exg_unfold(&r->folded, side, after[side], r->point[side]);
        if (statuses)
            unfold_statuses(&r->folded, statuses);
    }
}

void exg_transform_postsolve_ray(exg_transform *t, exg_team *team, exgap_side side)
{
    for (const exg_reduction *r = t->reductions + t->reduction_count; r-- > t->reductions;) {
        const double *after = point_after(t, r)[side];
        if (r->presolve)
            (side == EXGAP_ROWS ? exg_postsolve_dual_ray : exg_postsolve_primal_ray)(
                r->presolve, team, after, r->point[side]);
        else
            exg_unfold(&r->folded, side, after, r->point[side]);
    }
}

typedef struct {
    const double *from;
    double factor, *to;
} copy;

static void copy_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const copy c = *(const copy *)argument;
    for (int64_t i = start; i < end; i++)
        c.to[i] = c.factor * c.from[i] + 0.0; /* not -0 */
}

void exg_transform_deliver(const exg_transform *t, exg_team *team, exgap_solution *to)
{
    const exg_axis *axes = t->problem->axis;
    for (int side = 0; side < 2; side++) {
        copy c = {t->full[side], factor_of(t, side), exg_point_of(to, side)};
        exg_team_run_ranges(team, axes[side].size, axes[side].size, copy_range, &c);
        if (axes[side].blocks->tree)
            exg_to_behaviour(axes[side].blocks->tree, c.to);
    }
    if (t->problem->is_program || !t->restated.problem->is_program)
        return;
    double *u = to->vectors[EXGAP_ROWS][EXGAP_VALUES];
    for (int64_t i = 0; i < axes[EXGAP_ROWS].size; i++) /* the program held it by its duals alone */
        u[i] = exg_clip(u[i], axes[EXGAP_ROWS].lower[i], axes[EXGAP_ROWS].upper[i]);
}
