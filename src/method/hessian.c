#include "method/hessian.h"

#include "sparse/product.h"

static const double LEAST_STEP = 1e-6;

exgap_error exg_hessian_load(exg_engine *engine, const exgap_problem *model)
{
    const cs_dl *from = model->Q;
    if (!from || exg_is_diagonal(from))
        return EXGAP_OK;
    const exg_layout *layout = &engine->side[EXGAP_COLUMNS].layout;
    cs_dl *Q = &engine->hessian;
    if (!Q->p)
        *Q = (cs_dl){.m = from->m,
                     .n = from->n,
                     .p = EXG_TAKE(&engine->pool, from->n + 1, cs_long_t),
                     .i = EXG_TAKE(&engine->pool, from->p[from->n], cs_long_t),
                     .x = EXG_TAKE(&engine->pool, from->p[from->n], double)};
    if (engine->pool.failed)
        return exg_out_of_memory(engine->effort->context);
    for (int64_t at = 0, count = 0; at < Q->n; Q->p[++at] = count)
        for (int64_t k = from->p[layout->line_at[at]]; k < from->p[layout->line_at[at] + 1]; k++) {
            Q->i[count] = layout->position_of[from->i[k]];
            Q->x[count++] = model->sense * from->x[k];
        }
    return EXGAP_OK;
}

typedef struct {
    const cs_dl *Q;
    const double *v;
    double factor, *to, sums[EXG_MOST_RANGES];
} product;

static void multiply_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    product *p = argument;
    double sum = 0;
    for (int64_t j = start; j < end; j++) {
        const double Qv = exg_column_dot(p->Q, j, p->v, &(double){0});
        sum += Qv * p->v[j];
        if (p->to)
            p->to[j] += p->factor * Qv;
    }
    p->sums[range] = sum;
}

double exg_hessian_multiply(exg_engine *engine, const double *v, double factor, double *to)
{
    const cs_dl *Q = &engine->hessian;
    const int64_t work = 2 * (Q->p[Q->n] + Q->n);
    product p;
    p.Q = Q, p.v = v, p.factor = factor, p.to = to;
    exg_team_run_ranges(engine->effort->machine.team, Q->n, work, multiply_range, &p);
    engine->effort->work += (double)work;
    double sum = 0;
    for (int64_t range = 0; range < exg_range_count(Q->n, work); range++)
        sum += p.sums[range];
    return sum;
}

/* By Schur's test a column needs 1/metric to grow by (s / w) sum of |q| move over its own move. The
 * last run's distance, in the norms of x and p, is least at the s below. */
void exg_hessian_fit(exg_engine *engine)
{
    const cs_dl *Q = &engine->hessian;
    const exg_side *x = &engine->side[EXGAP_COLUMNS];
    double *loads = x->scratch, bound = 0;
    for (int64_t j = 0; j < Q->n; j++)
        x->scratch[j] = x->point[j] - x->centre[j];
    const double curvature = exg_hessian_multiply(engine, x->scratch, 0, NULL);
    for (int64_t j = 0; j < Q->n; j++) {
        double load = 0, move = x->point[j] - x->centre[j];
        for (int64_t k = Q->p[j]; k < Q->p[j + 1]; k++)
            load += fabs(Q->x[k]) * x->mean_move[Q->i[k]];
        loads[j] = load / x->mean_move[j];
        bound += loads[j] * move * move;
    }
    engine->hessian_step = bound > 0 ? sqrt(exg_max(curvature / bound, LEAST_STEP)) : 1;
    for (int64_t j = 0; j < Q->n; j++)
        x->metric[j] = (float)exg_max(
            1 / (1 / (double)x->metric[j] + engine->hessian_step / engine->weight * loads[j]),
            1e-35);
}
