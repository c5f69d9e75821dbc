/* The simplex method's scaled copy of an LP, and the way back. */
#include <string.h>

#include "base/quantile.h"
#include "simplex/pivot.h"

enum { SCALING_PASSES = 2, REACH = 1024 /* every scale is a power of 2, so bounds stay exact */ };
/* An entry under this part of its line's largest takes no part in the scaling. */
static const double NEGLIGIBLE = 1e-10;

static double power_of_two(double value)
{
    uint64_t bits = 0;
    value = exg_clip(1.4 * value, 1e-60, 1e60);
    memcpy(&bits, &value, sizeof bits);
    bits &= UINT64_C(0x7ff) << 52;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

static double middle(double smallest, double largest)
{
    return largest == 0                      ? 1
           : smallest < NEGLIGIBLE * largest ? largest
                                             : sqrt(smallest) * sqrt(largest);
}

/* Geometric means, and last the columns' largest entries. A row is divided by its logical's scale.
 */
static void find_scales(exg_simplex *s, const cs_dl *A)
{
    double *rows = s->scale + s->n, *smallest = s->x, *largest = s->d;
    for (int32_t j = 0; j < s->size; j++)
        s->scale[j] = 1;
    for (int pass = 1; pass <= SCALING_PASSES; pass++) {
        for (int32_t i = 0; i < s->m; i++)
            smallest[i] = INFINITY, largest[i] = 0;
        for (int32_t j = 0; j < s->n; j++)
            for (int64_t k = A->p[j]; k < A->p[j + 1]; k++) {
                smallest[A->i[k]] = exg_min(smallest[A->i[k]], fabs(A->x[k]) * s->scale[j]);
                largest[A->i[k]] = exg_max(largest[A->i[k]], fabs(A->x[k]) * s->scale[j]);
            }
        for (int32_t i = 0; i < s->m; i++)
            s->sums[i] = 1 / (rows[i] = power_of_two(middle(smallest[i], largest[i])));
        for (int32_t j = 0; j < s->n; j++) {
            double low = INFINITY, high = 0;
            for (int64_t k = A->p[j]; k < A->p[j + 1]; k++) {
                low = exg_min(low, fabs(A->x[k]) * s->sums[A->i[k]]);
                high = exg_max(high, fabs(A->x[k]) * s->sums[A->i[k]]);
            }
            s->scale[j] = 1 / power_of_two(middle(pass < SCALING_PASSES ? low : high, high));
        }
    }
}

static bool load_matrix(exg_simplex *s, const cs_dl *A)
{
    if (!exg_lines_reserve(&s->columns, A->p[A->n] + s->m))
        return false;
    for (int32_t j = 0; j < s->size; j++) {
        if (!exg_lines_open(&s->columns, j, j < s->n ? (int32_t)(A->p[j + 1] - A->p[j]) : 1))
            return false;
        for (int64_t k = j < s->n ? A->p[j] : 0; j < s->n && k < A->p[j + 1]; k++)
            exg_lines_put(&s->columns, j, (int32_t)A->i[k],
                          A->x[k] * s->scale[j] * s->sums[A->i[k]]);
        if (j >= s->n)
            exg_lines_put(&s->columns, j, j - s->n, -1);
    }
    memset(s->sums, 0, (size_t)s->m * sizeof *s->sums);
    return true;
}

/* The small bounds and costs come out near 1, whatever penalties or big-Ms the model has. */
static void load_vectors(exg_simplex *s, const exgap_problem *lp)
{
    exg_histogram values = {0}, costs = {0};
    for (int32_t j = 0; j < s->size; j++) {
        const exg_axis *axis = &lp->axis[j >= s->n];
        const int32_t at = j < s->n ? j : j - s->n;
        exg_histogram_add(&values, s->given.lower[j] = axis->lower[at] / s->scale[j]);
        exg_histogram_add(&values, s->given.upper[j] = axis->upper[at] / s->scale[j]);
        exg_histogram_add(&costs, s->given.cost[j] =
                                      j < s->n ? lp->sense * axis->linear[j] * s->scale[j] : 0);
    }
    const double value = exg_ordinary_size(&values, REACH, 1),
                 cost = exg_ordinary_size(&costs, REACH, 1);
    s->cost_scale = cost * value;
    for (int32_t j = 0; j < s->size; j++) {
        s->scale[j] *= value;
        s->now.lower[j] = s->given.lower[j] /= value;
        s->now.upper[j] = s->given.upper[j] /= value;
        s->now.cost[j] = s->given.cost[j] /= cost;
        s->is_priced[j] = s->given.lower[j] < s->given.upper[j];
        s->x[j] = s->d[j] = 0;
    }
}

double exg_least_crossover_work(const exgap_problem *lp)
{
    return 100.0 * (double)lp->A->p[lp->A->n] + 400.0 * (double)lp->A->n +
           2000.0 * (double)lp->A->m;
}

exgap_error exg_simplex_create(exgap_context *context, const exgap_problem *lp, exg_simplex *s)
{
    const cs_dl *A = lp->A;
    *s = (exg_simplex){.context = context,
                       .random = exg_rng_seed(1),
                       .most_work = INFINITY,
                       .pause_work = INFINITY,
                       .face_work = INFINITY,
                       .tolerance = context->parameters.simplex_tolerance};
    if (A->p[A->n] + 2 * A->m + A->n > INT32_MAX / 2)
        return exg_fail(context, EXGAP_ERR_MEMORY,
                        "a basis is limited to models of a billion nonzeros");
    s->m = (int32_t)A->m, s->n = (int32_t)A->n, s->size = s->m + s->n;
    exg_pool *pool = &s->pool;
    double **doubles[] = {&s->scale,    &s->given.cost, &s->given.lower, &s->given.upper,
                          &s->now.cost, &s->now.lower,  &s->now.upper,   &s->x,
                          &s->d,        &s->sums,       &s->weights};
    for (size_t i = 0; i < sizeof doubles / sizeof *doubles; i++)
        *doubles[i] = EXG_TAKE(pool, s->size, double);
    s->columns.line = EXG_TAKE(pool, s->size, exg_line);
    s->rows.line = EXG_TAKE(pool, s->m, exg_line);
    s->is_priced = EXG_TAKE(pool, s->size, uint8_t);
    s->is_listed = EXG_TAKE(pool, s->size, uint8_t);
    s->status = EXG_TAKE(pool, s->size, int8_t);
    s->candidates = EXG_TAKE(pool, s->size + 1, int32_t);
    s->order = EXG_TAKE(pool, s->size, int32_t);
    s->residuals = EXG_TAKE(pool, s->m, long double);
    if (!exg_lu_create(&s->lu, &s->columns, s->m, s->n))
        return exg_out_of_memory(context);
    s->column = exg_packed_take(pool, s->lu.most);
    s->inverse_row = exg_packed_take(pool, s->lu.most);
    s->spare = exg_packed_take(pool, s->lu.most);
    s->row = exg_packed_take(pool, s->size + 1);
    if (pool->failed)
        return exg_out_of_memory(context);
    s->least_pivot = EXG_LEAST_PIVOT;
    find_scales(s, A);
    if (!load_matrix(s, A))
        return exg_out_of_memory(context);
    load_vectors(s, lp);
    s->lu.work = 20.0 * (double)A->p[A->n] + 100.0 * s->size;
    return EXGAP_OK;
}

void exg_simplex_release(exg_simplex *s)
{
    exg_lines_release(&s->columns);
    exg_lines_release(&s->rows);
    exg_lu_release(&s->lu);
    exg_pool_release(&s->pool);
}

void exg_simplex_point(const exg_simplex *s, double *x, double *y)
{
    for (int32_t j = 0; j < s->n; j++) { /* a bound that is missed by rounding alone is met */
        const double inside = exg_clip(s->x[j], s->given.lower[j], s->given.upper[j]);
        x[j] = (fabs(inside - s->x[j]) < 1e-3 * s->tolerance ? inside : s->x[j]) * s->scale[j];
    }
    for (int32_t j = s->n; j < s->size; j++)
        y[j - s->n] = s->d[j] * s->cost_scale / s->scale[j];
}

void exg_simplex_ray(const exg_simplex *s, double *ray)
{
    const bool is_dual = s->outcome == EXGAP_INFEASIBLE;
    const exg_packed *v = is_dual ? &s->inverse_row : &s->column;
    memset(ray, 0, (size_t)(is_dual ? s->m : s->n) * sizeof *ray);
    for (int32_t k = 0; k < v->count; k++)
        if (is_dual)
            ray[v->index[k]] = s->ray_sign * v->value[k] / s->scale[s->n + v->index[k]];
        else if (v->index[k] < s->n)
            ray[v->index[k]] = -s->ray_sign * v->value[k] * s->scale[v->index[k]];
    if (!is_dual && s->ray_variable < s->n)
        ray[s->ray_variable] = s->ray_sign * s->scale[s->ray_variable];
}
