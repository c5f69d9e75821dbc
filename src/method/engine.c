#include "method/engine.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "method/prox.h"
#include "sparse/product.h"

enum { SMALL_MODEL = 100000, STEPS_BETWEEN_POLLS = 32 };

/* An iteration reads so much. The figures are typical, so that every machine decides alike. */
static const double ENTRY_BYTES = 12, LINE_BYTES = 28, CACHE_BYTES = 16e6, MOST_SLOWDOWN = 2.2;

static exgap_error take_pair(exg_engine *engine)
{
    for (exg_side *side = engine->side; side < engine->side + 2; side++) {
        double **vectors[] = {&side->point, &side->product, &side->centre, &side->centre_product};
        for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
            *vectors[i] = EXG_TAKE_UNSET(&engine->pair_pool, side->size, double);
    }
    if (!engine->pair_pool.failed)
        return EXGAP_OK;
    exg_engine_drop_pair(engine);
    return exg_out_of_memory(engine->effort->context);
}

exgap_error exg_engine_create(exg_effort *effort, exg_model *model, exg_engine **out)
{
    exg_engine *engine = *out = exg_allocate(1, sizeof *engine);
    if (!engine)
        return exg_out_of_memory(effort->context);
    *engine = (exg_engine){.effort = effort,
                           .model = model,
                           .side = {model->side[0], model->side[1]},
                           .norm = NAN,
                           .weight = 1,
                           .hessian = model->hessian.p ? &model->hessian : NULL};
    for (exg_side *side = engine->side; side < engine->side + 2; side++) {
        side->metric = EXG_TAKE_UNSET(&engine->metric_pool, side->size, float);
        side->mean_move = EXG_TAKE_UNSET(&engine->metric_pool, side->size, float);
    }
    if (!engine->metric_pool.failed && take_pair(engine) == EXGAP_OK)
        return EXGAP_OK;
    exg_engine_free(engine);
    *out = NULL;
    return exg_out_of_memory(effort->context);
}

void exg_engine_drop_pair(exg_engine *engine)
{
    (void)exg_engine_use(engine, NULL);
    exg_pool_release(&engine->pair_pool);
    for (exg_side *side = engine->side; side < engine->side + 2; side++)
        side->point = side->product = side->centre = side->centre_product = NULL;
}

void exg_engine_free(exg_engine *engine)
{
    if (!engine)
        return;
    exg_engine_drop_pair(engine);
    exg_pool_release(&engine->metric_pool);
    free(engine);
}

exgap_error exg_engine_set_pair(exg_engine *engine, const double *const point[2])
{
    if (!engine->side->point)
        EXG_TRY(take_pair(engine));
    for (int which = 0; which < 2; which++) {
        const exg_side *side = &engine->side[which];
        if (!point[which])
            exg_fill_centres(&side->axis, false, side->point);
        else if (point[which] != side->point)
            exg_side_copy(engine->effort->machine.team, side, point[which], side->point);
    }
    return EXGAP_OK;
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

/* Of a product, as the data of an iteration outgrows the cache. */
static double slowdown_of(const exg_engine *engine)
{
    const double bytes = ENTRY_BYTES * (double)engine->side->layout.nonzeros +
                         LINE_BYTES * (double)(engine->side[0].size + engine->side[1].size);
    return exg_clip(sqrt(bytes / CACHE_BYTES), 1, MOST_SLOWDOWN);
}

void exg_engine_count_product(exg_engine *engine, exgap_side side)
{
    const exg_layout *layout = &engine->side[side].layout;
    engine->effort->products++;
    engine->effort->work +=
        ceil(slowdown_of(engine) *
             (double)(layout->nonzeros + EXG_LINE_WORK * layout->size + EXG_PASS_WORK));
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

typedef struct {
    const cs_dl *Q;
    const double *v;
    double factor, *to;
} hessian_product;

static void multiply_range(void *argument, int64_t start, int64_t end, void *sums)
{
    const hessian_product *p = argument;
    double sum = 0;
    for (int64_t j = start; j < end; j++) {
        const double Qv = exg_column_dot(p->Q, j, p->v, &(double){0});
        sum += Qv * p->v[j];
        if (p->to)
            p->to[j] += p->factor * Qv;
    }
    *(double *)sums = sum;
}

double exg_hessian_multiply(exg_engine *engine, const double *v, double factor, double *to)
{
    const cs_dl *Q = engine->hessian;
    const int64_t work = 2 * (Q->p[Q->n] + Q->n);
    double sums[EXG_SUMS];
    exg_team_sum(engine->effort->machine.team, Q->n, work, multiply_range,
                 &(hessian_product){Q, v, factor, to}, &exg_plain_sums, sums);
    engine->effort->work += (double)work;
    return sums[0];
}

void exg_engine_multiply_columns(exg_engine *engine)
{
    const exg_side *x = &engine->side[EXGAP_COLUMNS];
    exg_engine_multiply(engine, EXGAP_COLUMNS, engine->side[EXGAP_ROWS].point, x->product);
    engine->curvature = engine->hessian ? exg_hessian_multiply(engine, x->point, 1, x->product) : 0;
}

void exg_engine_multiply_pair(exg_engine *engine)
{
    exg_engine_multiply_columns(engine);
    exg_engine_multiply(engine, EXGAP_ROWS, engine->side[EXGAP_COLUMNS].point,
                        engine->side[EXGAP_ROWS].product);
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
        exg_side_copy(engine->effort->machine.team, side, side->point, side->centre);
        exg_side_copy(engine->effort->machine.team, side, side->product, side->centre_product);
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
    return engine->step->excess ? engine->step->excess(engine) : exg_sides_excess(engine);
}

bool exg_engine_must_stop(const exg_engine *engine)
{
    return (engine->side[0].layout.nonzeros > SMALL_MODEL ||
            engine->k % STEPS_BETWEEN_POLLS == 0) &&
           exg_must_stop(engine->effort->context);
}
