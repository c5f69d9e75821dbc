/* Runs the rules until they stop paying, and carries points between the two LPs. */
#include "transform/presolve/presolve.h"

#include <stdlib.h>
#include <string.h>

#include "sparse/edit.h"
#include "sparse/product.h"
#include "transform/presolve/rules.h"

struct exg_presolve {
    exgap_problem *reduced;
    exg_postsolve_stack stack;
    int64_t size[2];    /* of the original, by side */
    int32_t *origin[2]; /* of each reduced line */
    bool *needs_z;      /* by reduced column */
    double *scratch[2]; /* by original line: the half of a point that the caller does not want */
    double *z;
    exg_pool pool;
};

static void (*const SWEEPS[])(exg_presolver *) = {
    exg_merge_parallel_rows, exg_merge_parallel_columns, exg_fix_dominated_columns,
    exg_substitute_columns, exg_drop_implied_rows};
enum { SWEEP_COUNT = sizeof SWEEPS / sizeof *SWEEPS, LONG_QUEUE = 1000 };

/* A sweep that found nothing waits for so many times the usual change. */
static const double IDLE_WAIT = 3;

/* Roughly what an iteration costs. */
static double size_of(const exg_presolver *pre)
{
    return (double)pre->nonzeros +
           2 * ((double)pre->side[EXGAP_ROWS].alive + pre->side[EXGAP_COLUMNS].alive);
}

/* The team first screens a long queue, since no rule takes most of its lines. */
static void reduce_queue(exg_presolver *pre, exgap_side side, bool takes_all)
{
    const exg_live_lines *lines = &pre->side[side];
    if (takes_all || lines->queue_length > LONG_QUEUE + lines->size / 8)
        exg_screen_lines(pre, side,
                         side == EXGAP_ROWS ? exg_may_reduce_row : exg_may_reduce_column);
    for (int32_t line; exg_may_go_on(pre) && (line = exg_dequeue(pre, side)) >= 0;)
        (side == EXGAP_ROWS ? exg_reduce_row : exg_reduce_column)(pre, line);
}

/* Tries the rules for one line on every line with changes, and on what that changes. */
static void run_fast_rules(exg_presolver *pre)
{
    for (bool is_first = true;
         exg_may_go_on(pre) && (is_first || pre->side[EXGAP_ROWS].queue_length > 0);
         is_first = false) {
        reduce_queue(pre, EXGAP_ROWS, is_first);
        reduce_queue(pre, EXGAP_COLUMNS, is_first);
    }
}

static void run_rules(exg_presolver *pre)
{
    const exg_parameters *P = &pre->context->parameters;
    double due_at[SWEEP_COUNT]; /* the size at which each sweep is worth running again */
    for (int s = 0; s < SWEEP_COUNT; s++)
        due_at[s] = INFINITY;
    const double first = size_of(pre);
    exg_turn_all_into_bounds(pre);
    run_fast_rules(pre);
    if (size_of(pre) != first) /* for long lines, which a few changes do not queue */
        run_fast_rules(pre);
    for (int turn = 0; turn < P->presolve_rounds * SWEEP_COUNT && exg_may_go_on(pre); turn++) {
        int s = turn % SWEEP_COUNT;
        double before = size_of(pre);
        if (before >= due_at[s])
            continue;
        SWEEPS[s](pre);
        if (size_of(pre) != before)
            run_fast_rules(pre);
        double after = size_of(pre);
        const double change = (after < before ? 1 : IDLE_WAIT) * P->presolve_sweep_change;
        due_at[s] = after < (1 - P->presolve_sweep_gain) * before ? INFINITY : (1 - change) * after;
    }
}

typedef struct {
    const exg_presolve *presolve;
    const exg_live_lines *lines;
    exgap_side side;
} mapping;

static void map_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const mapping *m = argument;
    for (int64_t k = start; k < end; k++) {
        const int32_t line = m->presolve->origin[m->side][k] = m->lines->queue[k];
        if (m->side == EXGAP_COLUMNS)
            m->presolve->needs_z[k] = m->lines->lines[line].needs_z;
    }
}

static exgap_error keep_maps(exg_presolve *presolve, const exg_presolver *pre)
{
    exg_pool *pool = &presolve->pool;
    for (int side = 0; side < 2; side++) {
        presolve->size[side] = pre->side[side].size;
        presolve->origin[side] = EXG_TAKE_UNSET(pool, pre->side[side].alive, int32_t);
        presolve->scratch[side] = EXG_TAKE_UNSET(pool, pre->side[side].size, double);
    }
    presolve->needs_z = EXG_TAKE(pool, pre->side[EXGAP_COLUMNS].alive, bool);
    presolve->z = EXG_TAKE_UNSET(pool, pre->side[EXGAP_COLUMNS].size, double);
    if (pool->failed)
        return exg_out_of_memory(pre->context);

    for (int side = 0; side < 2; side++)
        exg_team_run_ranges(pre->team, pre->side[side].alive, 4 * (int64_t)pre->side[side].alive,
                            map_range, &(mapping){presolve, &pre->side[side], side});
    return EXGAP_OK;
}

static exgap_error keep_hessian(exg_presolve *presolve, const exg_presolver *pre)
{
    const exg_live_lines *columns = &pre->side[EXGAP_COLUMNS];
    int64_t *number = exg_allocate(columns->size, sizeof *number);
    for (int32_t j = 0, count = 0; number && j < columns->size; j++)
        number[j] = columns->lines[j].removed ? -1 : count++;
    cs_dl *Q = presolve->reduced->Q =
        number ? exg_matrix_select(pre->team, pre->original->Q, columns->alive, columns->alive,
                                   number, number)
               : NULL;
    free(number);
    for (int64_t k = 0; Q && k < Q->p[Q->n]; k++)
        Q->x[k] *= pre->original->sense;
    return Q ? EXGAP_OK : exg_out_of_memory(pre->context);
}

/* Leaves presolve->reduced NULL if too little is gained. */
static exgap_error reduce(exg_presolve *presolve, exg_presolver *pre)
{
    double original_size = size_of(pre);
    run_rules(pre);
    EXG_TRY(pre->error);
    if (size_of(pre) >= (1 - pre->context->parameters.presolve_least_gain) * original_size)
        return EXGAP_OK;
    EXG_TRY(exg_presolver_extract(pre, &presolve->reduced));
    EXG_TRY(keep_maps(presolve, pre));
    return presolve->reduced && pre->original->Q ? keep_hessian(presolve, pre) : EXGAP_OK;
}

exgap_error exg_presolve_create(exgap_context *context, exg_team *team, const exgap_problem *lp,
                                exg_presolve **out)
{
    *out = NULL;
    bool promising = (double)lp->A->p[lp->A->n] < context->parameters.presolve_prechecked;
    if (!promising)
        EXG_TRY(exg_precheck(context, team, lp, &promising));
    if (!promising)
        return EXGAP_OK;
    exg_presolve *presolve = exg_allocate(1, sizeof *presolve);
    if (!presolve)
        return exg_out_of_memory(context);
    exg_presolver pre;
    exgap_error error = exg_presolver_load(context, team, lp, &presolve->stack, &pre);
    if (error == EXGAP_OK)
        error = reduce(presolve, &pre);
    exg_presolver_release(&pre);
    if (error == EXGAP_OK && presolve->reduced)
        *out = presolve;
    else
        exg_presolve_free(presolve);
    return error;
}

void exg_presolve_free(exg_presolve *presolve)
{
    if (!presolve)
        return;
    exgap_problem_free(presolve->reduced);
    exg_stack_release(&presolve->stack);
    exg_pool_release(&presolve->pool);
    free(presolve);
}

exgap_problem *exg_presolve_reduced(const exg_presolve *presolve) { return presolve->reduced; }

typedef struct {
    const int32_t *origin;
    int64_t count, size;
    const double *reduced;
    double *original;
} scattering;

/* The origins ascend, so a range also clears the lines between its own. */
static void scatter_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const scattering s = *(const scattering *)argument;
    const int64_t first = start > 0 ? s.origin[start - 1] + 1 : 0;
    const int64_t last = end <= s.count ? s.origin[end - 1] + 1 : s.size;
    memset(s.original + first, 0, (size_t)(last - first) * sizeof *s.original);
    for (int64_t k = start; s.reduced && k < exg_min_count(end, s.count); k++)
        s.original[s.origin[k]] = s.reduced[k];
}

/* A NULL `reduced` is 0. */
static void scatter(const exg_presolve *presolve, exg_team *team, exgap_side side,
                    const double *reduced, double *original)
{
    scattering s = {presolve->origin[side], presolve->reduced->axis[side].size,
                    presolve->size[side], reduced, original};
    exg_team_run_ranges(team, s.count + 1, 2 * s.size, scatter_range, &s);
}

typedef struct {
    const exg_presolve *presolve;
    const double *reduced_x, *reduced_y;
    exg_primal_dual *point;
} pricing;

static void price_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const exg_presolve *presolve = ((pricing *)argument)->presolve;
    const double *reduced_x = ((pricing *)argument)->reduced_x;
    const double *reduced_y = ((pricing *)argument)->reduced_y;
    exg_primal_dual *point = ((pricing *)argument)->point;
    const cs_dl *A = presolve->reduced->A;
    for (int64_t j = start; j < end; j++) {
        if (!presolve->needs_z[j])
            continue;
        double z = exg_datum(point, presolve->reduced->axis[EXGAP_COLUMNS].linear[j]);
        if (presolve->reduced->Q && reduced_x)
            z += exg_column_dot(presolve->reduced->Q, j, reduced_x, &(double){0});
        for (int64_t k = A->p[j]; k < A->p[j + 1]; k++)
            z -= A->x[k] * reduced_y[A->i[k]];
        point->z[presolve->origin[EXGAP_COLUMNS][j]] = z;
    }
}

static void price(const exg_presolve *presolve, exg_team *team, const double *reduced_x,
                  const double *reduced_y, exg_primal_dual *point)
{
    const cs_dl *A = presolve->reduced->A;
    scatter(presolve, team, EXGAP_COLUMNS, NULL, point->z);
    if (reduced_y)
        exg_team_run_ranges(team, A->n, A->p[A->n], price_range,
                            &(pricing){presolve, reduced_x, reduced_y, point});
}

static void postsolve(const exg_presolve *presolve, exg_team *team, const double *reduced_x,
                      const double *reduced_y, exg_primal_dual point)
{
    scatter(presolve, team, EXGAP_COLUMNS, reduced_x, point.x);
    scatter(presolve, team, EXGAP_ROWS, reduced_y, point.y);
    price(presolve, team, reduced_x, reduced_y, &point);
    exg_stack_undo(&presolve->stack, &point);
}

/* In place, from the last line down. */
static void spread_statuses(const exg_presolve *presolve, int8_t *statuses)
{
    const cs_dl *A = presolve->reduced->A;
    for (int side = EXGAP_ROWS; side >= EXGAP_COLUMNS; side--) {
        const int8_t *from = statuses + (side == EXGAP_ROWS ? A->n : 0);
        int8_t *to = statuses + (side == EXGAP_ROWS ? presolve->size[EXGAP_COLUMNS] : 0);
        const int8_t removed = side == EXGAP_ROWS ? EXGAP_BASIC : EXGAP_AT_LOWER;
        for (int64_t line = presolve->size[side] - 1, k = presolve->reduced->axis[side].size - 1;
             line >= 0; line--)
            to[line] = (int8_t)(k >= 0 && presolve->origin[side][k] == line ? from[k--] : removed);
    }
}

void exg_postsolve(exg_presolve *presolve, exg_team *team, const double *reduced_x,
                   const double *reduced_y, double *x, double *y, int8_t *statuses)
{
    int8_t *rows = statuses ? statuses + presolve->size[EXGAP_COLUMNS] : NULL;
    if (statuses)
        spread_statuses(presolve, statuses);
    postsolve(presolve, team, reduced_x, reduced_y,
              (exg_primal_dual){x, y, presolve->z, false, statuses, rows});
    for (int64_t j = 0; j < presolve->size[EXGAP_COLUMNS]; j++)
        x[j] += 0.0; /* not -0 */
}

void exg_postsolve_dual_ray(exg_presolve *presolve, exg_team *team, const double *reduced_y,
                            double *y)
{
    postsolve(presolve, team, NULL, reduced_y,
              (exg_primal_dual){presolve->scratch[EXGAP_COLUMNS], y, presolve->z, .is_ray = true});
}

void exg_postsolve_primal_ray(exg_presolve *presolve, exg_team *team, const double *reduced_x,
                              double *x)
{
    postsolve(presolve, team, reduced_x, NULL,
              (exg_primal_dual){x, presolve->scratch[EXGAP_ROWS], presolve->z, .is_ray = true});
}

void exg_presolve_reduce_point(exg_presolve *presolve, const double *x, const double *y,
                               double *reduced_x, double *reduced_y)
{
    exg_primal_dual point = {.x = presolve->scratch[EXGAP_COLUMNS],
                             .y = presolve->scratch[EXGAP_ROWS]};
    memcpy(point.x, x, presolve->size[EXGAP_COLUMNS] * sizeof *x);
    memcpy(point.y, y, presolve->size[EXGAP_ROWS] * sizeof *y);
    exg_stack_apply(&presolve->stack, &point);

    const exg_axis *columns = &presolve->reduced->axis[EXGAP_COLUMNS];
    for (int64_t j = 0; j < columns->size; j++)
        reduced_x[j] = exg_clip(point.x[presolve->origin[EXGAP_COLUMNS][j]], columns->lower[j],
                                columns->upper[j]);
    const exg_axis *rows = &presolve->reduced->axis[EXGAP_ROWS];
    for (int64_t i = 0; i < rows->size; i++) {
        double dual = point.y[presolve->origin[EXGAP_ROWS][i]];
        reduced_y[i] = isinf(dual > 0 ? rows->lower[i] : rows->upper[i]) ? 0 : dual;
    }
}
