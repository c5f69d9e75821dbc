#include "method/splitting.h"

#include <math.h>

#include "base/sums.h"

enum { STEP_WORK = 2 };

exgap_error exg_splitting_create(exg_kkt *kkt, const exg_splitting_kernels *kernels,
                                 exg_splitting *s)
{
    *s = (exg_splitting){.kkt = kkt, .kernels = kernels};
    exg_splitting_vectors *v = &s->vectors;
    float **floats[] = {&v->T, &v->push, &v->lower, &v->upper, &v->w};
    for (size_t i = 0; i < sizeof floats / sizeof *floats; i++)
        *floats[i] = EXG_TAKE_UNSET(&s->pool, exg_kkt_size(kkt), float);
    s->solved = EXG_TAKE_UNSET(&s->pool, exg_kkt_size(kkt), double);
    s->parts = EXG_TAKE(&s->pool, exg_kkt_tasks(kkt), exg_splitting_residual);
    return s->pool.failed ? exg_out_of_memory(kkt->context) : EXGAP_OK;
}

void exg_splitting_release(exg_splitting *s) { exg_pool_release(&s->pool); }

typedef struct {
    const exg_splitting *splitting;
    bool measures, reflects;
    double relaxation;
} visit;

static void visit_pivots(void *argument, int32_t task, int64_t start, int64_t end, double *solved)
{
    const visit *v = argument;
    const exg_splitting *s = v->splitting;
    if (v->measures)
        s->parts[task] = s->kernels->measure(s->vectors, start, end, solved);
    if (v->reflects)
        s->kernels->reflect(s->vectors, v->relaxation, start, end, solved);
}

static void sweep(exg_splitting *s, bool ends_solve, bool begins_solve)
{
    s->k += ends_solve;
    const double relaxed = s->k > 0 ? s->kkt->context->parameters.factored_step_relaxation : 0;
    visit v = {s, ends_solve && (s->k == 1 || !begins_solve), begins_solve,
               s->k % 2 == 1 ? 1 : relaxed};
    exg_kkt_sweep(s->kkt, s->solved, (exg_sweep){ends_solve, begins_solve, visit_pivots, &v});
    *s->kkt->work += STEP_WORK * (double)exg_kkt_size(s->kkt) * ends_solve;
    if (!v.measures)
        return;
    s->last = (exg_splitting_residual){0};
    for (int32_t task = 0; task < exg_kkt_tasks(s->kkt); task++) {
        s->last.primal += s->parts[task].primal;
        s->last.dual += s->parts[task].dual;
    }
    s->first = s->k == 1 ? s->last : s->first;
}

void exg_splitting_advance(exg_splitting *s, int64_t count)
{
    sweep(s, false, true);
    while (--count > 0 && !exg_must_stop(s->kkt->context))
        sweep(s, true, true);
    sweep(s, true, false);
}

/* The pair is v and the gradient g = c + Qt + B'u. v's side is exact, with y its smoothed
 * minimizer. g's side is bounded from above, by letting g range over all vectors. */
static void sum_excess(void *argument, int64_t start, int64_t end, void *part)
{
    const exg_splitting *splitting = argument;
    const exg_splitting_vectors *s = &splitting->vectors;
    const double mu = EXG_SPLITTING_MU;
    for (int64_t i = start; i < end; i++) {
        const double t = exg_splitting_t(s, i, splitting->solved[i]), v = exg_splitting_v(s, i);
        const double Tg = s->push[i] + (exg_splitting_reflection(s, i) - t);
        const double r = v - t; /* which is also T (g - g0) */
        const double y = exg_clip(v - Tg / mu, s->lower[i], s->upper[i]);
        *(double *)part +=
            (Tg * (v - y) - mu / 2 * (y - v) * (y - v) + r * r / (2 * mu) - r * r) / fabsf(s->T[i]);
    }
}

double exg_splitting_excess(const exg_splitting *s)
{
    const int64_t size = exg_kkt_size(s->kkt);
    double sums[EXG_SUMS];
    exg_team_sum(s->kkt->team, size, 4 * size, sum_excess, (void *)s, &exg_plain_sums, sums);
    return sums[0];
}
