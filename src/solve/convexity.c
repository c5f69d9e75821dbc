/* Whether Q + E is positive definite. E allows for printed digits: it is diagonal, and covers any
 * change of a small part in every entry. It is taken where Q has a unit diagonal, so the columns'
 * units have no say. */
#include "solve/convexity.h"

#include "base/random.h"
#include "base/system.h"
#include "linsys/kkt.h"
#include "sparse/product.h"

static const double ROUNDING = 1e-5;
/* Conjugate gradients take about this many products at worst, since E bounds the condition. */
static const double MOST_PRODUCTS = 3000;

typedef struct {
    exg_effort *effort;
    const exgap_problem *problem;
    double *diagonal, *sums; /* of Q, and of each row's magnitudes at a unit diagonal */
    exg_kkt kkt;
    exg_pool pool;
} test;

static exgap_error refuse(const test *t, int64_t column)
{
    char spare[EXGAP_SPARE_NAME_SIZE];
    return exg_fail(t->effort->context, EXGAP_ERR_INPUT,
                    "the quadratic objective is not %s: it curves the other way along a direction "
                    "that involves column '%.300s'",
                    t->problem->sense == EXGAP_MINIMIZE ? "convex" : "concave, as a maximum needs",
                    exgap_problem_name(t->problem, EXGAP_COLUMNS, column, spare));
}

typedef struct {
    const test *test;
    const double *scale, *direction;
    double *image;
} product;

/* With scale = (diagonal sums)^(-1/2) this matrix has eigenvalues from ROUNDING to about 1. The
 * direction comes times the scale. */
static void multiply_range(void *argument, int64_t start, int64_t end, void *curvature)
{
    const product *p = argument;
    const exgap_problem *problem = p->test->problem;
    for (int64_t j = start; j < end; j++) {
        const double own = p->direction[j] / p->scale[j];
        p->image[j] = problem->sense * p->scale[j] *
                          exg_column_dot(problem->Q, j, p->direction, &(double){0}) +
                      ROUNDING * own;
        *(double *)curvature += own * p->image[j];
    }
}

/* Lanczos steps, in the form of conjugate gradients. While every direction has a positive
 * curvature, no part of the residual along a negative eigenvalue shrinks. From a random start such
 * a part is under 1e-9 with a chance of about as much. */
static exgap_error search_curvature(test *t)
{
    const cs_dl *Q = t->problem->Q;
    double *scale = EXG_TAKE(&t->pool, Q->n, double), *residual = EXG_TAKE(&t->pool, Q->n, double);
    double *direction = EXG_TAKE(&t->pool, Q->n, double), *image = EXG_TAKE(&t->pool, Q->n, double);
    if (t->pool.failed)
        return exg_out_of_memory(t->effort->context);
    exg_rng random = exg_rng_seed(1);
    double squares = 0, kept = 0, sums[EXG_SUMS];
    for (int64_t j = 0; j < Q->n; j++) {
        scale[j] = t->sums[j] > 0 ? 1 / (sqrt(t->diagonal[j]) * sqrt(t->sums[j])) : 1;
        residual[j] = t->sums[j] > 0 ? exg_rng_uniform(&random, -1, 1) : 0;
        squares += residual[j] * residual[j];
    }
    while (squares > 1e-18) {
        EXG_TRY(exg_poll(t->effort->context));
        int64_t largest = 0;
        for (int64_t j = 0; j < Q->n; j++) {
            direction[j] = scale[j] * residual[j] + kept * direction[j];
            largest = fabs(direction[j] / scale[j]) > fabs(direction[largest] / scale[largest])
                          ? j
                          : largest;
        }
        exg_team_sum(t->effort->machine.team, Q->n, Q->p[Q->n], multiply_range,
                     &(product){t, scale, direction, image}, &exg_plain_sums, sums);
        if (!(sums[0] > 0))
            return refuse(t, largest);
        const double before = squares, step = squares / sums[0];
        squares = 0;
        for (int64_t j = 0; j < Q->n; j++) {
            residual[j] -= step * image[j];
            squares += residual[j] * residual[j];
        }
        kept = squares / before;
    }
    return EXGAP_OK;
}

/* It is positive definite if its LDL' loses no pivot. */
static exgap_error factor(test *t)
{
    static const exg_factor_use once = {1, 0};
    const cs_dl *Q = t->problem->Q;
    uint8_t *is_curved = EXG_TAKE(&t->pool, Q->n + t->problem->A->m, uint8_t);
    double *pivots = EXG_TAKE(&t->pool, Q->n, double);
    if (t->pool.failed)
        return exg_out_of_memory(t->effort->context);
    for (int64_t j = 0; j < Q->n; j++)
        is_curved[j] = t->sums[j] > 0;
    EXG_TRY(exg_kkt_select(&t->kkt, is_curved, once, (exg_order_method){0}));
    const exg_kkt_cost cost = exg_kkt_cost_of(&t->kkt);
    if (cost.factor_work > MOST_PRODUCTS * (double)(Q->p[Q->n] + 4 * Q->n) ||
        cost.bytes > 0.5 * (double)exg_available_memory())
        return search_curvature(t);
    EXG_TRY(exg_kkt_analyse(&t->kkt));
    for (int32_t k = 0; k < exg_kkt_size(&t->kkt); k++) {
        const int32_t j = exg_kkt_line(&t->kkt, k);
        pivots[k] = t->diagonal[j] * (1 + ROUNDING * t->sums[j]);
    }
    EXG_TRY(exg_kkt_factor(&t->kkt, pivots));
    const int32_t lost = exg_kkt_lost_pivot(&t->kkt);
    return lost < 0 ? EXGAP_OK : refuse(t, exg_kkt_line(&t->kkt, lost));
}

static exgap_error check(test *t)
{
    const cs_dl *Q = t->problem->Q;
    for (int64_t j = 0; j < Q->n; j++) {
        t->diagonal[j] = t->problem->sense * exg_diagonal_entry(Q, j);
        if (!(t->diagonal[j] > 0) && Q->p[j + 1] > Q->p[j])
            return refuse(t, j);
    }
    /* Diagonal dominance, in the model's units or at a unit diagonal, settles it. */
    bool is_dominant[2] = {true, true};
    for (int64_t j = 0; j < Q->n; j++) {
        double sum = 0;
        for (int64_t k = Q->p[j]; k < Q->p[j + 1]; k++) {
            const double entry = fabs(Q->x[k]) / sqrt(t->diagonal[j]) / sqrt(t->diagonal[Q->i[k]]);
            if (entry > 1 + 2 * ROUNDING)
                return refuse(t, j);
            t->sums[j] += entry;
            sum += fabs(Q->x[k]);
        }
        is_dominant[0] &= sum <= (2 + ROUNDING) * t->diagonal[j];
        is_dominant[1] &= t->sums[j] <= 2 + ROUNDING;
    }
    return is_dominant[0] || is_dominant[1] ? EXGAP_OK : factor(t);
}

exgap_error exg_check_convexity(const exg_effort *effort, const exgap_problem *problem)
{
    exg_effort own = *effort;
    test t = {&own, problem, .kkt = exg_kkt_for(&own, problem)};
    t.diagonal = EXG_TAKE(&t.pool, problem->Q->n, double);
    t.sums = EXG_TAKE(&t.pool, problem->Q->n, double);
    const exgap_error error = t.pool.failed ? exg_out_of_memory(effort->context) : check(&t);
    exg_kkt_release(&t.kkt);
    exg_pool_release(&t.pool);
    return error;
}
