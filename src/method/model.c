#include "method/model.h"

#include <stdlib.h>
#include <string.h>

static void take_vectors(exg_pool *pool, exg_side *side)
{
    double **doubles[] = {&side->axis.lower, &side->axis.upper, &side->scratch};
    for (size_t i = 0; i < sizeof doubles / sizeof *doubles; i++)
        *doubles[i] = EXG_TAKE_UNSET(pool, side->size, double);
    /* The rows of a program leave theirs untouched, so it takes no memory. */
    side->axis.linear = EXG_TAKE(pool, side->size, double);
    side->unit = EXG_TAKE_UNSET(pool, side->size, float);
    side->terms = EXG_TAKE(pool, side->layout.shard_count, exg_terms);
    if (exg_is_separable(&side->axis))
        return;
    side->spare = EXG_TAKE(pool, side->size, double);
    side->levels = EXG_TAKE(pool, side->axis.block_count, double);
    side->searches = EXG_TAKE(pool, side->layout.shard_count, exg_multiplier);
    side->tallies = EXG_TAKE(pool, side->layout.shard_count, exg_tally);
}

static exgap_error keep_unless_failed(exg_model **model, exgap_error error)
{
    if (error != EXGAP_OK) {
        exg_model_free(*model);
        *model = NULL;
    }
    return error;
}

exgap_error exg_model_create(exgap_context *context, exg_team *team, exgap_problem *problem,
                             exg_model **out)
{
    exg_model *model = *out = exg_allocate(1, sizeof *model);
    if (!model)
        return exg_out_of_memory(context);
    model->problem = exg_problem_retain(problem);
    exg_layout layouts[2] = {0};
    const exgap_error error = exg_layouts_create(context, team, problem, layouts);
    for (int which = 0; which < 2; which++) {
        const exg_axis *axis = &problem->axis[which];
        model->side[which] = (exg_side){
            .layout = layouts[which],
            .axis = {.size = axis->size, .blocks = axis->blocks, .block_count = axis->block_count},
            .size = axis->size,
            .sign = which == EXGAP_COLUMNS ? 1 : -1,
            .is_program = problem->is_program};
        if (error == EXGAP_OK)
            take_vectors(&model->pool, &model->side[which]);
    }
    return keep_unless_failed(out, model->pool.failed ? exg_out_of_memory(context) : error);
}

static void load_side(exg_team *team, const exgap_problem *problem, exgap_side which,
                      exg_model *model)
{
    const exg_axis *from = &problem->axis[which];
    exg_side *side = &model->side[which];
    exg_axis *to = &side->axis;
    const cs_dl *Q =
        which == EXGAP_COLUMNS && problem->Q && exg_is_diagonal(problem->Q) ? problem->Q : NULL;
    if (!from->quadratic && !Q)
        to->quadratic = NULL;
    else if (!to->quadratic && !(to->quadratic = EXG_TAKE(&model->pool, side->size, double)))
        return;
    if (from->quadratic)
        exg_side_import(team, side, from->quadratic, 1, to->quadratic);
    for (int64_t j = 0; Q && j < Q->n; j++)
        to->quadratic[side->layout.position_of[j]] =
            Q->p[j + 1] > Q->p[j] ? problem->sense * Q->x[Q->p[j]] : 0;
    if (from->linear || side->has_linear)
        exg_side_import(team, side, from->linear, problem->sense, to->linear);
    exg_side_import(team, side, from->lower, 1, to->lower);
    exg_side_import(team, side, from->upper, 1, to->upper);
    side->has_linear = false;
    for (int64_t i = 0; from->linear && !side->has_linear && i < side->size; i++)
        side->has_linear = from->linear[i] != 0;
    if (side->levels)
        memset(side->levels, 0, (size_t)to->block_count * sizeof *side->levels);
}

static void load_hessian(const exgap_problem *problem, exg_model *model)
{
    const cs_dl *from = problem->Q;
    const exg_layout *layout = &model->side[EXGAP_COLUMNS].layout;
    cs_dl *Q = &model->hessian;
    if (!Q->p)
        *Q = (cs_dl){.m = from->m,
                     .n = from->n,
                     .p = EXG_TAKE(&model->pool, from->n + 1, cs_long_t),
                     .i = EXG_TAKE(&model->pool, from->p[from->n], cs_long_t),
                     .x = EXG_TAKE(&model->pool, from->p[from->n], double)};
    for (int64_t at = 0, count = 0; !model->pool.failed && at < Q->n; Q->p[++at] = count)
        for (int64_t k = from->p[layout->line_at[at]]; k < from->p[layout->line_at[at] + 1]; k++) {
            Q->i[count] = layout->position_of[from->i[k]];
            Q->x[count++] = problem->sense * from->x[k];
        }
}

static bool is_same_matrix(const cs_dl *a, const cs_dl *b)
{
    return a == b || (a && b && a->m == b->m && a->n == b->n &&
                      memcmp(a->p, b->p, (size_t)(a->n + 1) * sizeof *a->p) == 0 &&
                      memcmp(a->i, b->i, (size_t)a->p[a->n] * sizeof *a->i) == 0 &&
                      memcmp(a->x, b->x, (size_t)a->p[a->n] * sizeof *a->x) == 0);
}

static void adopt_problem(exg_model *model, exgap_problem *problem)
{
    exg_problem_retain(problem);
    exgap_problem_free(model->problem);
    model->problem = problem;
    for (int side = 0; side < 2; side++)
        model->side[side].axis.blocks = problem->axis[side].blocks;
}

exgap_error exg_model_load(exgap_context *context, exg_team *team, exgap_problem *problem,
                           exg_model **model)
{
    const exgap_problem *old = *model ? (*model)->problem : NULL;
    if (old && old->is_program == problem->is_program && is_same_matrix(old->A, problem->A) &&
        is_same_matrix(old->Q, problem->Q)) {
        adopt_problem(*model, problem);
    } else {
        exg_model_free(*model);
        EXG_TRY(exg_model_create(context, team, problem, model));
    }
    for (int side = 0; side < 2; side++)
        load_side(team, problem, side, *model);
    if (problem->Q && !exg_is_diagonal(problem->Q))
        load_hessian(problem, *model);
    return keep_unless_failed(model, (*model)->pool.failed ? exg_out_of_memory(context) : EXGAP_OK);
}

void exg_model_free(exg_model *model)
{
    if (!model)
        return;
    for (int side = 0; side < 2; side++)
        exg_layout_release(&model->side[side].layout);
    exg_pool_release(&model->pool);
    exgap_problem_free(model->problem);
    free(model);
}
