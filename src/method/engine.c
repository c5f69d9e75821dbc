#include "method/engine.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "method/factor.h"
#include "method/hessian.h"
#include "method/prox.h"

enum { SMALL_MODEL = 100000, STEPS_BETWEEN_POLLS = 32 };

exgap_error exg_engine_create(exg_effort *effort, exgap_problem *model, exg_engine **out)
{
    exg_engine *engine = *out = exg_allocate(1, sizeof *engine);
    if (!engine)
        return exg_out_of_memory(effort->context);
    engine->effort = effort;
    engine->model = exg_problem_retain(model);
    engine->norm = NAN;
    engine->weight = 1;
    exgap_error error =
        exg_sides_create(effort->context, effort->machine.team, model, engine->side);
    if (error != EXGAP_OK) {
        exg_engine_free(engine);
        *out = NULL;
    }
    return error;
}

exgap_error exg_engine_load(exg_engine *engine, const exgap_problem *model)
{
    EXG_TRY(
        exg_sides_load(engine->effort->context, engine->effort->machine.team, model, engine->side));
    return exg_hessian_load(engine, model);
}

static void *copy_into(exg_pool *pool, const void *items, int64_t count, size_t size)
{
    void *copy = items ? exg_pool_take(pool, count, size) : NULL;
    return copy ? memcpy(copy, items, (size_t)count * size) : NULL;
}

exgap_error exg_engine_twin(const exg_engine *engine, exg_engine **out)
{
    exg_engine *twin = *out = exg_duplicate(engine, 1, sizeof *engine);
    if (!twin)
        return exg_out_of_memory(engine->effort->context);
    twin->pool = twin->step_pool = (exg_pool){0};
    twin->step = NULL;
    twin->factor = NULL;
    exg_problem_retain(twin->model);
    for (int which = 0; which < 2; which++) {
        exg_side *s = &twin->side[which];
        s->pool = s->layout.pool = (exg_pool){0};
        double **doubles[] = {&s->axis.linear, &s->axis.lower, &s->axis.upper,    &s->point,
                              &s->product,     &s->centre,     &s->centre_product};
        float **floats[] = {&s->metric, &s->mean_move};
        for (size_t i = 0; i < sizeof doubles / sizeof *doubles; i++)
            *doubles[i] = copy_into(&twin->pool, *doubles[i], s->size, sizeof(double));
        for (size_t i = 0; i < sizeof floats / sizeof *floats; i++)
            *floats[i] = copy_into(&twin->pool, *floats[i], s->size, sizeof(float));
    }
    if (!twin->pool.failed)
        return EXGAP_OK;
    exg_engine_free(twin);
    *out = NULL;
    return exg_out_of_memory(engine->effort->context);
}

void exg_engine_free(exg_engine *engine)
{
    if (!engine)
        return;
    exg_side_release(&engine->side[0]);
    exg_side_release(&engine->side[1]);
    (void)exg_engine_use(engine, NULL);
    exg_factor_free(engine->factor);
    exg_pool_release(&engine->pool);
    exgap_problem_free(engine->model);
    free(engine);
}

exgap_error exg_engine_use(exg_engine *engine, const exg_step *step)
{
    exg_pool_release(&engine->step_pool);
    engine->state = NULL;
    engine->step = step;
    engine->k = 0;
    engine->residual = NAN;
    return step ? step->create(engine) : EXGAP_OK;
}

void exg_engine_count_product(exg_engine *engine, exgap_side side)
{
    const exg_layout *layout = &engine->side[side].layout;
    engine->effort->products++;
    engine->effort->work +=
        (double)(layout->nonzeros + EXG_LINE_WORK * layout->size + EXG_PASS_WORK);
}

void exg_engine_pass(exg_engine *engine, exgap_side side, exg_pass pass)
{
    if (pass.vector)
        exg_engine_count_product(engine, side);
    exg_run_pass(&engine->effort->machine, &engine->side[side].layout, pass);
}

static void store_tile(void *to, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)sums;
    memcpy((double *)to + shard->start, tile, (size_t)shard->size * sizeof(double));
}

void exg_engine_multiply(exg_engine *engine, exgap_side side, const double *vector, double *to)
{
    exg_engine_pass(engine, side, (exg_pass){store_tile, to, vector, EXG_PRODUCT, NULL});
}

void exg_engine_multiply_columns(exg_engine *engine)
{
    const exg_side *x = &engine->side[EXGAP_COLUMNS];
    exg_engine_multiply(engine, EXGAP_COLUMNS, engine->side[EXGAP_ROWS].point, x->product);
    engine->curvature =
        engine->hessian.p ? exg_hessian_multiply(engine, x->point, 1, x->product) : 0;
}

void exg_engine_multiply_pair(exg_engine *engine)
{
    exg_engine_multiply_columns(engine);
    exg_engine_multiply(engine, EXGAP_ROWS, engine->side[EXGAP_COLUMNS].point,
                        engine->side[EXGAP_ROWS].product);
}

typedef struct {
    const double *from;
    double *to;
} copy;

static void copy_shard(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const copy *c = argument;
    memcpy(c->to + shard->start, c->from + shard->start, (size_t)shard->size * sizeof(double));
}

void exg_engine_copy(exg_engine *engine, exgap_side side, const double *from, double *to)
{
    exg_engine_visit(engine, side, copy_shard, &(copy){from, to}, NULL);
}

/* A prox step against no gradient. That of a polar set would move a multiplier by its bound, so the
 * product is put on the bound that it presses on. */
static void load_projection(void *argument, const exg_shard *shard, const void *tile, double *from,
                            double *product)
{
    (void)tile;
    const exg_side *side = argument;
    const bool is_polar = exg_is_polar(side);
    for (int64_t i = 0; i < shard->size; i++) {
        const int64_t at = shard->start + i;
        const double v = isfinite(side->point[at]) ? side->point[at] : 0;
        const double lower = side->axis.lower[at], upper = side->axis.upper[at];
        const double pressed = v > 0 ? upper : lower;
        from[i] = is_polar && isinf(pressed) ? 0 : v;
        product[i] = !is_polar           ? -side->sign * side->axis.linear[at]
                     : isfinite(pressed) ? pressed
                                         : exg_clip(0, lower, upper);
    }
}

void exg_engine_project_pair(exg_engine *engine)
{
    for (int which = 0; which < 2; which++) {
        exg_side euclidean = engine->side[which];
        euclidean.is_entropic = false;
        exg_run_prox(&engine->effort->machine, &euclidean,
                     (exg_prox_pass){.load = load_projection,
                                     .step = 1,
                                     .is_linearised = true,
                                     .to = euclidean.point,
                                     .argument = &euclidean});
    }
    exg_engine_multiply_pair(engine);
}

void exg_engine_move_centres(exg_engine *engine)
{
    for (int which = 0; which < 2; which++) {
        const exg_side *side = &engine->side[which];
        exg_engine_copy(engine, which, side->point, side->centre);
        exg_engine_copy(engine, which, side->product, side->centre_product);
    }
    engine->k = 0;
}

double exg_sides_excess(exg_engine *engine)
{
    double excess = 0;
    for (int side = 0; side < 2; side++)
        excess += exg_side_excess(&engine->effort->machine, &engine->side[side],
                                  engine->side[side].centre, engine->mu[side]);
    return excess;
}

double exg_engine_excess(exg_engine *engine)
{
    const exg_effort before = *engine->effort; /* an audit must change no decision */
    const double excess =
        engine->step->excess ? engine->step->excess(engine) : exg_sides_excess(engine);
    engine->effort->work = before.work;
    return excess;
}

bool exg_engine_must_stop(const exg_engine *engine)
{
    return (engine->side[0].layout.nonzeros > SMALL_MODEL ||
            engine->k % STEPS_BETWEEN_POLLS == 0) &&
           exg_must_stop(engine->effort->context);
}
