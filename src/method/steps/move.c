#include "method/steps/move.h"

#include <math.h>
#include <string.h>

#include "method/prox.h"

/* One side's part in a step. Its smoothed minimizer goes to the side's scratch. */
typedef struct {
    const exg_mover *mover;
    exg_side *side;
    double *blend;
    double tau;
    double smoothing_step; /* 1 / mu1, or 0 at the centre */
} part;

/* to = (1-tau) from + tau towards */
static void mix(int64_t size, double tau, const double *from, const double *towards, double *to)
{
#pragma omp simd
    for (int64_t i = 0; i < size; i++)
        to[i] = (1 - tau) * from[i] + tau * towards[i];
}

static void smooth_at_tile(void *argument, const exg_shard *shard, const void *tile, double *from,
                           double *product)
{
    const exg_side *side = ((const part *)argument)->side;
    exg_mirror(side, shard, side->centre, 0, from);
    memcpy(product, tile, (size_t)shard->size * sizeof *product);
}

static void smooth_at_pair(void *argument, const exg_shard *shard, const void *tile, double *from,
                           double *product)
{
    const part *p = argument;
    double *own = p->side->product + shard->start;
    if (p->mover->is_stale[p->side->sign < 0])
        memcpy(own, tile, (size_t)shard->size * sizeof *own);
    smooth_at_tile(argument, shard, own, from, product);
}

static void mix_into_blend(void *argument, const exg_shard *shard, void *tile,
                           double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const part *p = argument;
    mix(shard->size, p->tau, p->side->point + shard->start, p->side->scratch + shard->start,
        p->blend + shard->start);
}

/* The tile is g = A'u^, and A'u+ is a mix of it. */
static void descend_by_tile(void *argument, const exg_shard *shard, const void *tile, double *from,
                            double *product)
{
    const part *p = argument;
    const exg_side *side = p->side;
    const double *blend = p->blend + shard->start;
    if (p->mover->is_bregman)
        exg_mirror(side, shard, side->scratch, p->smoothing_step, from);
    else
        memcpy(from, blend, (size_t)shard->size * sizeof *from);
    memcpy(product, tile, (size_t)shard->size * sizeof *product);
    mix(shard->size, p->tau, side->product + shard->start, tile, side->product + shard->start);
    for (int64_t i = 0; p->mover->is_linearised && side->axis.quadratic && i < shard->size; i++)
        product[i] += side->sign * side->axis.quadratic[shard->start + i] * blend[i];
}

static void mix_into_point(void *argument, const exg_shard *shard, void *tile,
                           double sums[EXG_SUMS])
{
    part p = *(const part *)argument;
    p.blend = p.side->point;
    mix_into_blend(&p, shard, tile, sums);
}

static void run(exg_engine *engine, exgap_side which, exg_prox_pass pass)
{
    if (pass.vector)
        exg_engine_count_product(engine, which);
    pass.fold = EXG_PRODUCT;
    exg_run_prox(&engine->effort->machine, &engine->side[which], pass);
}

/* From x^ on: the other side replies, and this side descends by `step`. */
static void reply_and_descend(exg_engine *engine, exg_mover *mover, exgap_side which, part own,
                              double step)
{
    part other = {.mover = mover, .side = &engine->side[!which], .tau = own.tau};
    run(engine, !which,
        (exg_prox_pass){.vector = own.blend,
                        .load = smooth_at_tile,
                        .step = 1 / engine->mu[!which],
                        .is_bregman = true,
                        .to = other.side->scratch,
                        .finish = mix_into_point,
                        .argument = &other});
    run(engine, which,
        (exg_prox_pass){.vector = other.side->scratch,
                        .load = descend_by_tile,
                        .step = step,
                        .is_bregman = mover->is_bregman,
                        .is_linearised = mover->is_linearised,
                        .to = mover->is_bregman ? own.side->scratch : own.side->point,
                        .finish = mover->is_bregman ? mix_into_point : NULL,
                        .argument = &own});
    mover->is_stale[which] = false;
    mover->is_stale[!which] = true;
}

exgap_error exg_mover_create(exg_engine *engine, exg_mover *mover, bool is_bregman,
                             bool is_linearised)
{
    if (mover) {
        *mover = (exg_mover){.is_bregman = is_bregman, .is_linearised = is_linearised};
        for (int side = 0; side < 2; side++)
            mover->blend[side] = EXG_TAKE(&engine->step_pool, engine->side[side].size, double);
    }
    return engine->step_pool.failed ? exg_out_of_memory(engine->effort->context) : EXGAP_OK;
}

void exg_move_from_centres(exg_engine *engine, exg_mover *mover, exgap_side side, double L)
{
    exg_side *own = &engine->side[side];
    if (mover->is_bregman)
        memcpy(own->scratch, own->centre, (size_t)own->size * sizeof(double));
    reply_and_descend(engine, mover, side, (part){mover, own, own->centre, 1, 0}, 1 / L);
}

void exg_move(exg_engine *engine, exg_mover *mover, exgap_side side, double tau, double L)
{
    part own = {mover, &engine->side[side], mover->blend[side], tau, 1 / engine->mu[side]};
    run(engine, side,
        (exg_prox_pass){.vector = mover->is_stale[side] ? engine->side[!side].point : NULL,
                        .load = smooth_at_pair,
                        .step = own.smoothing_step,
                        .is_bregman = true,
                        .to = own.side->scratch,
                        .finish = mix_into_blend,
                        .argument = &own});
    engine->mu[side] *= 1 - tau;
    reply_and_descend(engine, mover, side, own, mover->is_bregman ? tau / engine->mu[side] : 1 / L);
}

void exg_complete_pair(exg_engine *engine, exg_mover *mover)
{
    for (int side = 0; side < 2; side++) {
        if (mover->is_stale[side])
            exg_engine_multiply(engine, side, engine->side[!side].point,
                                engine->side[side].product);
        mover->is_stale[side] = false;
    }
}

exg_curvature exg_curvature_of(const exg_side *side)
{
    if (!side->axis.quadratic)
        return (exg_curvature){0, 0};
    exg_curvature curvature = {INFINITY, 0};
    for (int64_t i = 0; i < side->size; i++) {
        curvature.least = exg_min(curvature.least, side->axis.quadratic[i] * side->metric[i]);
        curvature.most = exg_max(curvature.most, side->axis.quadratic[i] * side->metric[i]);
    }
    return curvature;
}

/* Short of 1, so that mu stays positive. */
double exg_largest_tau(double mu, double L)
{
    return exg_min(2 / (1 + sqrt(1 + 4 * L / mu)), 0.99);
}
