/* The anchored step in the factored metric, which is Peaceman and Rachford's splitting:
 *     v = clip(w),   t = argmin of c't + t'Qt/2 + |t - (2v - w)|^2 / (2T) on Bt = 0,
 *     w = w0 + k/(k+1) (w + 2(t - v) - w0)
 * All vectors are offsets from the pair at the restart, where Bv = 0 and the gradient is known. So
 * each restart is a round of iterative refinement for the solves. */
#include "method/factor.h"
#include "method/hessian.h"
#include "method/steps/steps.h"

enum { STEP_WORK = 3, PAIR_WORK = 8 };

/* mu = MARGIN / k. At 1 the condition (3.1) is tight, and the error of a solve could break it. */
static const double MARGIN = 2;

/* Within this part of its push t is put on the bound, where a penalty would magnify the rest. */
static const double PINNED = 1e-12;

/* By member, but for the last, which is by pivot. */
typedef struct {
    double *anchor, *push;  /* w0 + push, and T times the gradient at the restart */
    double *gradient;       /* at the restart, less the cost */
    double *lower, *upper;  /* the box */
    double *v, *reflection; /* and 2v - w - push */
    double *solved;         /* t on a column, and u on a row */
    double pull;
} state;

static exgap_error create(exg_engine *engine)
{
    state *s = engine->state = EXG_TAKE(&engine->step_pool, 1, state);
    if (s) {
        double **vectors[] = {&s->anchor, &s->push,       &s->lower,  &s->upper,
                              &s->v,      &s->reflection, &s->solved, &s->gradient};
        for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
            *vectors[i] = EXG_TAKE(&engine->step_pool, engine->factor->ldl.vector_size, double);
    }
    return engine->step_pool.failed ? exg_out_of_memory(engine->effort->context) : EXGAP_OK;
}

static void shift_to_pair(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    (void)sums;
    const exg_factor *f = engine->factor;
    const state *s = engine->state;
    for (int64_t m = start; m < end; m++) {
        const int32_t k = engine->factor->ldl.members[m];
        const exg_coordinate c = exg_coordinate_at(engine, k);
        s->anchor[m] = (f->v[k] - c.value) + f->T[k] * (c.gradient - f->z[k]);
        s->push[m] = f->T[k] * (c.gradient + c.cost);
        s->gradient[m] = c.gradient;
        s->lower[m] = c.lower - c.value;
        s->upper[m] = c.upper - c.value;
        s->reflection[m] = s->solved[k] = 0;
    }
}

static inline double t_of(bool is_row, double T, double reflection, double solved)
{
    return is_row ? reflection + T * solved : solved;
}

/* From the last solve to the next one's right-hand side. */
static void reflect(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    (void)sums;
    const state s = *(const state *)engine->state;
    const double *metric = engine->factor->T;
    const uint8_t *is_row = engine->factor->is_row;
    for (int64_t m = start; m < end; m++) {
        const int32_t k = engine->factor->ldl.members[m];
        const double T = metric[k], t = t_of(is_row[k], T, s.reflection[m], s.solved[k]);
        const double w = s.anchor[m] + s.pull * (2 * t - s.reflection[m] - s.anchor[m]);
        const double v = s.v[m] = exg_clip(w - s.push[m], s.lower[m], s.upper[m]);
        s.reflection[m] = 2 * v - w;
        s.solved[k] = is_row[k] ? 2 * v - w : (2 * v - w) / T;
    }
}

/* On a bound t - v is a primal error, and elsewhere T times a dual one. */
static void sum_residual(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    const state *s = engine->state;
    const exg_factor *f = engine->factor;
    for (int64_t m = start; m < end; m++) {
        const int32_t k = engine->factor->ldl.members[m];
        const double r = t_of(f->is_row[k], f->T[k], s->reflection[m], s->solved[k]) - s->v[m];
        sums[s->v[m] > s->lower[m] && s->v[m] < s->upper[m]] += r * r / f->T[k];
    }
}

/* t is the more nearly feasible of the two points, and u its multiplier. Each is put in its set. */
static void store_pair(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    const state *s = engine->state;
    const exg_factor *f = engine->factor;
    sum_residual(engine, start, end, sums);
    for (int64_t m = start; m < end; m++) {
        const int32_t k = engine->factor->ldl.members[m];
        const exg_side *side = &engine->side[f->is_row[k]];
        const int32_t i = f->position[k];
        const double lower = side->axis.lower[i], upper = side->axis.upper[i];
        const double origin = (f->is_row[k] ? side->centre_product : side->centre)[i], v = s->v[m];
        const bool is_inside = v > s->lower[m] && v < s->upper[m];
        f->last_v[k] = is_inside         ? exg_clip(origin + v, lower, upper)
                       : v > s->lower[m] ? upper
                                         : lower;
        f->last_z[k] = !is_inside     ? s->gradient[m] + (s->reflection[m] - v) / f->T[k]
                       : f->is_row[k] ? 0
                                      : -side->axis.linear[i];
        const bool is_pinned =
            !is_inside && !f->is_row[k] && fabs(s->solved[k] - v) < PINNED * fabs(s->push[m]);
        const double value = is_pinned ? f->last_v[k] : side->centre[i] + s->solved[k];
        side->point[i] = f->is_row[k] ? exg_clip(value, isinf(lower) ? 0 : -INFINITY,
                                                 isinf(upper) ? 0 : INFINITY)
                                      : exg_clip(value, lower, upper);
    }
}

static void advance(exg_engine *engine, int64_t count)
{
    state *s = engine->state;
    exg_factor *f = engine->factor;
    double sums[EXG_SUMS];
    if (engine->k == 0)
        exg_factor_visit_members(engine, PAIR_WORK, shift_to_pair, NULL);
    do {
        s->pull = (double)engine->k / (double)(engine->k + 1);
        exg_factor_visit_members(engine, STEP_WORK, reflect, NULL);
        exg_ldl_solve(engine->effort->machine.team, &f->ldl, s->solved);
        engine->effort->work += f->solve_work;
        engine->effort->products += 2; /* a solve holds one with A and one with A' */
        exg_engine_count_pair(engine);
        if (engine->k == 1) {
            exg_factor_visit_members(engine, STEP_WORK, sum_residual, sums);
            f->first_residual = sqrt(sums[0] + sums[1]);
        }
    } while (--count > 0 && !exg_must_stop(engine->effort->context));
    exg_factor_visit_members(engine, PAIR_WORK, store_pair, sums);
    engine->residual = sqrt(sums[0] + sums[1]);
    f->imbalance = sqrt(sums[0] / sums[1]);
    engine->mu[0] = engine->mu[1] = MARGIN / (double)engine->k;
    exg_engine_multiply_pair(engine);
}

/* The pair is v and the gradient g = c + Qt + B'u. v's side is exact, with y its smoothed
 * minimizer. g's side is bounded from above, by letting g range over all vectors. */
static void sum_excess(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    const state *s = engine->state;
    const exg_factor *f = engine->factor;
    const double mu = engine->mu[0];
    for (int64_t m = start; m < end; m++) {
        const int32_t k = engine->factor->ldl.members[m];
        const double T = f->T[k], t = t_of(f->is_row[k], T, s->reflection[m], s->solved[k]);
        const double v0 = exg_clip(s->anchor[m] - s->push[m], s->lower[m], s->upper[m]);
        const double Tg = s->push[m] + (s->reflection[m] - t), r = s->v[m] - t;
        const double moved = (s->reflection[m] - t) - (v0 - s->anchor[m]); /* T (g - g0) */
        const double y = exg_clip(v0 - Tg / mu, s->lower[m], s->upper[m]);
        sums[0] +=
            (Tg * (s->v[m] - y) - mu / 2 * (y - v0) * (y - v0) + r * r / (2 * mu) - r * moved) / T;
    }
}

static double excess(exg_engine *engine)
{
    double sums[EXG_SUMS];
    exg_factor_visit_members(engine, PAIR_WORK, sum_excess, sums);
    return sums[0];
}

const exg_step exg_splitting_step = {"anchored", create, advance, excess};
