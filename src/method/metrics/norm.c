/* Golub and Kahan's bidiagonalization, in the sides' norms. */
#include "method/metrics/norm.h"

#include <math.h>

#include "base/numeric.h"
#include "base/random.h"

enum { LEAST_PRODUCTS = 20, MOST_PRODUCTS = 300, BISECTIONS = 40 };

/* vector = metric (gain product) - loss vector */
typedef struct {
    const exg_side *side;
    float *vector;
    float gain, loss;
} recurrence;

static void recur(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    const recurrence *r = argument;
    const float *product = tile, *metric = r->side->metric + shard->start;
    const float gain = r->gain, loss = r->loss;
    float *vector = r->vector + shard->start;
    double squares = 0;
#pragma omp simd reduction(+ : squares)
    for (int64_t i = 0; i < shard->size; i++) {
        vector[i] = metric[i] * (gain * product[i]) - loss * vector[i];
        squares += (double)vector[i] * (vector[i] / metric[i]);
    }
    sums[0] = squares;
}

/* Of the tridiagonal matrix with a zero diagonal and these entries beside it, by Sturm's count. */
static double largest_eigenvalue(const double *entries, int count)
{
    double low = 0, high = 0;
    for (int i = 0; i < count; i++)
        high = exg_max(high, 2 * entries[i]);
    for (int round = 0; round < BISECTIONS; round++) {
        double middle = (low + high) / 2, pivot = middle;
        for (int i = 0; i < count && pivot > 0; i++)
            pivot = middle - entries[i] * entries[i] / pivot;
        *(pivot > 0 ? &high : &low) = middle;
    }
    return high;
}

/* Projects a side's vector on the directions within its sets, and returns its new length. */
static double keep_tangent(const exg_side *side)
{
    float *vector = (float *)side->scratch;
    for (const exg_block *b = side->axis.blocks; b < side->axis.blocks + side->axis.block_count;
         b++)
        if (exg_set_of(b)->keep_tangent)
            exg_set_of(b)->keep_tangent(b, side->metric, vector);
    double squares = 0;
#pragma omp simd reduction(+ : squares)
    for (int64_t i = 0; i < side->size; i++)
        squares += (double)vector[i] * (vector[i] / side->metric[i]);
    return sqrt(squares);
}

static bool is_constrained(const exg_side *side)
{
    for (int64_t b = 0; b < side->axis.block_count; b++)
        if (exg_set_of(&side->axis.blocks[b])->keep_tangent)
            return true;
    return false;
}

/* Random, and leaning to the positive vectors that matrices of one sign stretch most. */
static double start_vectors(exg_engine *engine)
{
    exg_rng rng = exg_rng_seed(1);
    double squares = 0;
    for (int which = 0; which < 2; which++) {
        const exg_side *side = &engine->side[which];
        for (int64_t i = 0; i < side->size; i++) {
            double entry = which == EXGAP_COLUMNS ? exg_rng_uniform(&rng, -0.5, 1.5) : 0;
            ((float *)side->scratch)[i] = (float)entry * sqrtf(side->metric[i]);
            squares += entry * entry;
        }
    }
    return sqrt(squares);
}

typedef struct {
    bool is_tangent[2];
    int64_t least_products;
    double accuracy;
} request;

static exgap_error bidiagonalize(exg_engine *engine, request wanted, double *norm)
{
    double entries[MOST_PRODUCTS], lengths[2] = {start_vectors(engine), 1};
    if (wanted.is_tangent[EXGAP_COLUMNS])
        lengths[EXGAP_COLUMNS] = keep_tangent(&engine->side[EXGAP_COLUMNS]);
    *norm = 0;
    for (int count = 0; count < MOST_PRODUCTS && lengths[EXGAP_COLUMNS] > 0; count++) {
        EXG_TRY(exg_poll(engine->effort->context));
        exgap_side which = count % 2 == 0 ? EXGAP_ROWS : EXGAP_COLUMNS;
        recurrence r = {&engine->side[which], (float *)engine->side[which].scratch,
                        (float)(1 / lengths[!which]),
                        count == 0 ? 0 : (float)(entries[count - 1] / lengths[which])};
        double totals[EXG_SUMS];
        exg_engine_pass(
            engine, which,
            (exg_pass){recur, &r, engine->side[!which].scratch, EXG_PRODUCT_SINGLE, totals});
        entries[count] = lengths[which] =
            wanted.is_tangent[which] ? keep_tangent(r.side) : sqrt(totals[0]);
        bool is_exhausted = !(entries[count] > 1e-5 * *norm);
        if (count % 2 == 1 && !is_exhausted)
            continue;
        double before = *norm;
        *norm = largest_eigenvalue(entries, count + 1);
        if (is_exhausted ||
            (count >= wanted.least_products && *norm - before <= wanted.accuracy * *norm))
            break;
    }
    return EXGAP_OK;
}

/* The steps only take differences of points, so within a simplex only those directions count. */
exgap_error exg_estimate_norm(exg_engine *engine, double accuracy, double *norm)
{
    request wanted = {{is_constrained(&engine->side[0]), is_constrained(&engine->side[1])},
                      LEAST_PRODUCTS,
                      accuracy};
    return bidiagonalize(engine, wanted, norm);
}

exgap_error exg_bound_spectral_norm(exg_engine *engine, double *norm)
{
    /* Twice the shorter side's products span the whole space. */
    int64_t rank = exg_min_count(engine->side[0].size, engine->side[1].size);
    request wanted = {.least_products = 2 * rank, .accuracy = 1e-6};
    EXG_TRY(bidiagonalize(engine, wanted, norm));
    *norm *= 1.01;
    return EXGAP_OK;
}
