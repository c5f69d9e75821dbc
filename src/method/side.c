#include "method/side.h"

#include <string.h>

typedef struct {
    const int32_t *index;
    const double *from;
    double factor, *to;
} gather;

static void gather_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const gather g = *(const gather *)argument;
    for (int64_t i = start; i < end; i++)
        g.to[i] = g.from ? g.factor * g.from[g.index[i]] + 0.0 : 0; /* not -0 */
}

void exg_side_import(exg_team *team, const exg_side *side, const double *by_line, double factor,
                     double *by_position)
{
    exg_team_run_ranges(team, side->size, 2 * side->size, gather_range,
                        &(gather){side->layout.line_at, by_line, factor, by_position});
}

void exg_side_export(exg_team *team, const exg_side *side, const double *by_position, double factor,
                     double *by_line)
{
    exg_team_run_ranges(team, side->size, 2 * side->size, gather_range,
                        &(gather){side->layout.position_of, by_position, factor, by_line});
}

exgap_error exg_sides_load(exgap_context *context, exg_team *team, const exgap_problem *problem,
                           exg_side sides[2])
{
    for (int which = 0; which < 2; which++) {
        const exg_axis *from = &problem->axis[which];
        exg_side *side = &sides[which];
        exg_axis *to = &side->axis;
        const cs_dl *Q =
            which == EXGAP_COLUMNS && problem->Q && exg_is_diagonal(problem->Q) ? problem->Q : NULL;
        if (!from->quadratic && !Q)
            to->quadratic = NULL;
        else if (!to->quadratic)
            to->quadratic = EXG_TAKE(&side->pool, side->size, double);
        if (side->pool.failed)
            return exg_out_of_memory(context);
        if (from->quadratic)
            exg_side_import(team, side, from->quadratic, 1, to->quadratic);
        for (int64_t j = 0; Q && j < Q->n; j++)
            to->quadratic[side->layout.position_of[j]] =
                Q->p[j + 1] > Q->p[j] ? problem->sense * Q->x[Q->p[j]] : 0;
        exg_side_import(team, side, from->linear, problem->sense, to->linear);
        exg_side_import(team, side, from->lower, 1, to->lower);
        exg_side_import(team, side, from->upper, 1, to->upper);
        side->has_linear = false;
        for (int64_t i = 0; from->linear && !side->has_linear && i < side->size; i++)
            side->has_linear = from->linear[i] != 0;
        if (side->levels)
            memset(side->levels, 0, (size_t)to->block_count * sizeof *side->levels);
    }
    return EXGAP_OK;
}

static void take_vectors(exg_side *side)
{
    double **doubles[] = {&side->axis.linear, &side->axis.lower,    &side->axis.upper,
                          &side->point,       &side->product,       &side->centre,
                          &side->scratch,     &side->centre_product};
    float **floats[] = {&side->metric, &side->unit, &side->mean_move};
    for (size_t i = 0; i < sizeof doubles / sizeof *doubles; i++)
        *doubles[i] = EXG_TAKE_UNSET(&side->pool, side->size, double);
    for (size_t i = 0; i < sizeof floats / sizeof *floats; i++)
        *floats[i] = EXG_TAKE_UNSET(&side->pool, side->size, float);
    side->terms = EXG_TAKE(&side->pool, side->layout.shard_count, exg_terms);
    if (exg_is_separable(&side->axis))
        return;
    side->spare = EXG_TAKE(&side->pool, side->size, double);
    side->levels = EXG_TAKE(&side->pool, side->axis.block_count, double);
    side->searches = EXG_TAKE(&side->pool, side->layout.shard_count, exg_multiplier);
    side->tallies = EXG_TAKE(&side->pool, side->layout.shard_count, exg_tally);
}

exgap_error exg_sides_create(exgap_context *context, exg_team *team, const exgap_problem *problem,
                             exg_side sides[2])
{
    exg_layout layouts[2] = {0};
    exgap_error error = exg_layouts_create(context, team, problem, layouts);
    for (int which = 0; which < 2; which++) {
        const exg_axis *axis = &problem->axis[which];
        sides[which] = (exg_side){
            .layout = layouts[which],
            .axis = {.size = axis->size, .blocks = axis->blocks, .block_count = axis->block_count},
            .size = axis->size,
            .sign = which == EXGAP_COLUMNS ? 1 : -1,
            .is_program = problem->is_lp};
        if (error == EXGAP_OK)
            take_vectors(&sides[which]);
        if (sides[which].pool.failed)
            error = exg_out_of_memory(context);
    }
    return error;
}

void exg_side_release(exg_side *side)
{
    exg_layout_release(&side->layout);
    exg_pool_release(&side->pool);
}
