/* The multifrontal LDL' against SuiteSparse's simplicial one. */
#include <ldl.h>
#include <math.h>
#include <string.h>

#include "kernels/kernels.h"
#include "linsys/front.h"
#include "linsys/kkt.h"
#include "saddle/problems.h"
#include "support/suite.h"

typedef struct {
    exgap_problem *problem;
    exg_kkt kkt;
    double work, *diagonal, *b;
    int32_t size;
    exg_pool pool;
} bench;

/* Columns, rows, entries a column: tiny, empty, sparse with fill, dense, tall, and a forest. */
static const int64_t SIZES[][3] = {{1, 1, 1},       {9, 7, 0},      {3000, 1300, 4},
                                   {200, 150, 150}, {30, 900, 200}, {30000, 40000, 1}};
enum { RANDOM = sizeof SIZES / sizeof *SIZES, TRANSPORT = RANDOM, PERIODS, SHAPE_COUNT };

/* Each source is a narrow supernode with all sinks below it, so siblings join. */
static cs_dl *transport(void)
{
    enum { SOURCES = 110, SINKS = 450 };
    cs_dl *A = exg_matrix_allocate(SOURCES + SINKS, SOURCES * SINKS, 2 * (int64_t)SOURCES * SINKS);
    for (int64_t j = 0; j < A->n; j++) {
        A->p[j + 1] = 2 * j + 2;
        A->i[2 * j] = j / SINKS, A->i[2 * j + 1] = SOURCES + j % SINKS;
        A->x[2 * j] = 1, A->x[2 * j + 1] = 0.5 + (double)(j % 7);
    }
    return A;
}

/* Long chains that share a few rows: deep simplicial subtrees under narrow fronts. */
static cs_dl *periods(void)
{
    enum { LENGTH = 30000, SHARED = 12 };
    cs_dl *A = exg_matrix_allocate(LENGTH + 1 + SHARED, LENGTH, 3 * (int64_t)LENGTH);
    for (int64_t j = 0; j < A->n; j++) {
        A->p[j + 1] = 3 * j + 3;
        A->i[3 * j] = j, A->i[3 * j + 1] = j + 1, A->i[3 * j + 2] = LENGTH + 1 + j * j / 7 % SHARED;
        A->x[3 * j] = 1, A->x[3 * j + 1] = -0.9, A->x[3 * j + 2] = 0.1;
    }
    return A;
}

static exgap_problem *problem_of(int shape_index)
{
    const int64_t *sizes = SIZES[shape_index < RANDOM ? shape_index : 0];
    exgap_problem *problem = random_problem((uint64_t)shape_index, (side_recipe){.size = sizes[0]},
                                            (side_recipe){.size = sizes[1]}, sizes[2]);
    if (shape_index >= RANDOM) {
        cs_dl_spfree(problem->A);
        problem->A = shape_index == TRANSPORT ? transport() : periods();
    }
    return problem;
}

/* A factor that is to be used very often gets every order tried. The diagonal is within
 * e^(+-spread). */
static void set_up(bench *b, int index, int threads, double uses, double spread)
{
    const exg_kernels *kernels = exg_kernels_at(index / SHAPE_COUNT);
    *b = (bench){.problem = problem_of(index % SHAPE_COUNT)};
    b->kkt = (exg_kkt){exgap_context_create(), exg_team_create(threads),
                       (kernels ? kernels : exg_kernels_at(0))->ldl, b->problem, .work = &b->work};
    ck_assert(!exg_kkt_select(&b->kkt, NULL, (exg_factor_use){uses, uses}, (exg_order_method){0}));
    while (isfinite(exg_kkt_cost_of(&b->kkt).better_order_work))
        ck_assert(!exg_kkt_improve_order(&b->kkt, (exg_factor_use){uses, uses}));
    ck_assert(!exg_kkt_analyse(&b->kkt));
    b->size = exg_kkt_size(&b->kkt);
    b->diagonal = EXG_TAKE(&b->pool, b->size, double);
    b->b = EXG_TAKE(&b->pool, b->size, double);
    exg_rng rng = exg_rng_seed(1);
    for (int32_t k = 0; k < b->size; k++) {
        const double sign = exg_kkt_line(&b->kkt, k) < b->problem->A->n ? 1 : -1;
        b->diagonal[k] = sign * exp(exg_rng_uniform(&rng, -spread, spread));
        b->b[k] = exg_rng_uniform(&rng, -1, 1);
    }
}

static void tear_down(bench *b)
{
    exg_kkt_release(&b->kkt);
    exg_team_free(b->kkt.team);
    exgap_context_free(b->kkt.context);
    exgap_problem_free(b->problem);
    exg_pool_release(&b->pool);
}

static double *copy_of_b(bench *b)
{
    return memcpy(EXG_TAKE(&b->pool, b->size, double), b->b, (size_t)b->size * sizeof *b->b);
}

static double *our_solution(bench *b)
{
    double *x = copy_of_b(b);
    ck_assert(!exg_kkt_factor(&b->kkt, b->diagonal));
    exg_kkt_solve(&b->kkt, x);
    return x;
}

/* K with its diagonal, in the order of the pivots. */
static cs_di *whole_matrix(bench *b)
{
    const cs_dl *A = b->problem->A;
    int *pivot_of = EXG_TAKE(&b->pool, b->size, int);
    cs_di *triplets = cs_di_spalloc(b->size, b->size, 1, 1, 1);
    for (int k = 0; k < b->size; k++) {
        pivot_of[exg_kkt_line(&b->kkt, k)] = k;
        cs_di_entry(triplets, k, k, b->diagonal[k]);
    }
    for (int64_t j = 0; j < A->n; j++)
        for (int64_t k = A->p[j]; k < A->p[j + 1]; k++) {
            cs_di_entry(triplets, pivot_of[j], pivot_of[A->n + A->i[k]], A->x[k]);
            cs_di_entry(triplets, pivot_of[A->n + A->i[k]], pivot_of[j], A->x[k]);
        }
    cs_di *K = cs_di_compress(triplets);
    cs_di_spfree(triplets);
    return K;
}

static double *simplicial_solution(bench *b, const cs_di *K, double **pivots)
{
    const int n = b->size;
    int *Lp = EXG_TAKE(&b->pool, 5 * n + 1, int), *parent = Lp + n + 1, *counts = parent + n;
    int *flags = counts + n;
    ldl_symbolic(n, K->p, K->i, Lp, parent, counts, flags, NULL, NULL);
    int *Li = EXG_TAKE(&b->pool, Lp[n], int);
    double *Lx = EXG_TAKE(&b->pool, Lp[n], double), *x = copy_of_b(b);
    double *D = *pivots = EXG_TAKE(&b->pool, 2 * n, double);
    ck_assert_int_eq(ldl_numeric(n, K->p, K->i, K->x, Lp, parent, counts, Li, Lx, D, D + n,
                                 flags + n, flags, NULL, NULL),
                     n);
    ldl_lsolve(n, x, Lp, Li, Lx);
    ldl_dsolve(n, x, D);
    ldl_ltsolve(n, x, Lp, Li, Lx);
    return x;
}

START_TEST(pivots_and_solution_agree_with_ldl)
{
    bench b;
    set_up(&b, _i, 1, _i % 3 ? 1 : 1e9, 3);
    cs_di *K = whole_matrix(&b);
    double *pivots = NULL, error = 0;
    const double *x = our_solution(&b), *expected = simplicial_solution(&b, K, &pivots);
    for (int32_t k = 0; k < b.size; k++)
        error += fabs(b.kkt.ldl.inverses[k] * pivots[k] - 1) +
                 fabs(x[k] - expected[k]) / (1 + fabs(expected[k]));
    ck_assert_double_le(error / b.size, 1e-10);
    ck_assert_int_eq(exg_kkt_lost_pivot(&b.kkt), -1);
    cs_di_spfree(K);
    tear_down(&b);
}
END_TEST

/* The mean of each equation's residual over its terms. */
static double backward_error(const bench *b, const cs_di *K, const double *x)
{
    double sum = 0;
    for (int j = 0; j < b->size; j++) {
        double residual = b->b[j], terms = fabs(b->b[j]);
        for (int k = K->p[j]; k < K->p[j + 1]; k++) {
            residual -= K->x[k] * x[K->i[k]];
            terms += fabs(K->x[k] * x[K->i[k]]);
        }
        sum += fabs(residual) / terms;
    }
    return sum / b->size;
}

/* The factored metric's T spans twenty decades. */
START_TEST(twenty_decades_are_solved_as_well_as_by_ldl)
{
    bench b;
    set_up(&b, SHAPE_COUNT + _i, 1, 1, log(1e10));
    cs_di *K = whole_matrix(&b);
    double *pivots = NULL;
    const double *x = our_solution(&b), *expected = simplicial_solution(&b, K, &pivots);
    ck_assert_double_le(backward_error(&b, K, x), 1e-14 + 10 * backward_error(&b, K, expected));
    int wrong_signs = 0;
    for (int32_t k = 0; k < b.size; k++)
        wrong_signs += !(b.kkt.ldl.inverses[k] * b.diagonal[k] > 0);
    ck_assert_int_eq(wrong_signs, 0);
    cs_di_spfree(K);
    tear_down(&b);
}
END_TEST

/* With more rows than columns, the normal equations are singular but for the rows' diagonal. */
START_TEST(a_pivot_that_cancels_is_replaced)
{
    bench b;
    set_up(&b, 2 * SHAPE_COUNT + TRANSPORT, 1, 1, 0);
    for (int64_t k = 0; k < b.problem->A->p[b.problem->A->n]; k++)
        b.problem->A->x[k] = 1;
    ck_assert(!exg_kkt_select(&b.kkt, NULL, (exg_factor_use){1, 1}, (exg_order_method){0}) &&
              !exg_kkt_analyse(&b.kkt));
    for (int32_t k = 0; k < b.size; k++)
        b.diagonal[k] = exg_kkt_line(&b.kkt, k) < b.problem->A->n ? 1 : -1e-30;
    const double *x = our_solution(&b);
    ck_assert_int_eq(exg_kkt_lost_pivot(&b.kkt), b.size - 1);
    ck_assert(b.kkt.ldl.inverses[b.size - 1] < 0 && isfinite(x[0]));
    tear_down(&b);
}
END_TEST

static exg_kkt_cost first_cost_of(exgap_problem *problem, double uses, bool *is_put_off)
{
    exg_kkt kkt = {exgap_context_create(), NULL, exg_kernels_at(0)->ldl, problem,
                   .work = &(double){0}};
    ck_assert(!exg_kkt_select(&kkt, NULL, (exg_factor_use){uses, uses}, (exg_order_method){0}));
    const exg_kkt_cost cost = exg_kkt_cost_of(&kkt);
    *is_put_off = kkt.order.is_put_off;
    while (isfinite(exg_kkt_cost_of(&kkt).better_order_work))
        ck_assert(!exg_kkt_improve_order(&kkt, (exg_factor_use){uses, uses}));
    ck_assert(kkt.order.best.node && !kkt.order.is_put_off);
    ck_assert_double_lt(kkt.order.best.span, kkt.order.best.factor_work / 4);
    exg_kkt_release(&kkt);
    exgap_context_free(kkt.context);
    exgap_problem_free(problem);
    return cost;
}

START_TEST(the_order_of_a_random_graph_is_put_off)
{
    const side_recipe side = {.size = 30000};
    bool is_put_off = false;
    const exg_kkt_cost cost = first_cost_of(random_problem(1, side, side, 5), 1e-9, &is_put_off);
    ck_assert(is_put_off && isfinite(cost.better_order_work));
    ck_assert_double_gt(cost.factor_work, 1e9);
}
END_TEST

/* Minimum degree eliminates a band from its ends, which is no work for a team. */
START_TEST(a_band_is_ordered_at_once_and_then_dissected)
{
    enum { LENGTH = 40000, BAND = 16 };
    exgap_problem *problem = problem_of(0);
    cs_dl_spfree(problem->A);
    cs_dl *A = problem->A = exg_matrix_allocate(LENGTH + BAND, LENGTH, (int64_t)BAND * LENGTH);
    for (int64_t k = 0; k < (int64_t)BAND * LENGTH; k++) {
        A->p[k / BAND + 1] = k + 1;
        A->i[k] = k / BAND + k % BAND;
        A->x[k] = 1;
    }
    bool is_put_off = true;
    const exg_kkt_cost cost = first_cost_of(problem, 1000, &is_put_off);
    ck_assert(!is_put_off && isfinite(cost.better_order_work));
}
END_TEST

START_TEST(any_team_gives_the_same_bits)
{
    static const int teams[] = {3, 7, 64};
    bench alone;
    set_up(&alone, 2 * SHAPE_COUNT + _i, 1, 1e9, 3);
    ck_assert_int_gt(exg_kkt_tasks(&alone.kkt), 1);
    const double *expected = our_solution(&alone);
    for (int i = 0; i < 3; i++) {
        bench b;
        set_up(&b, 2 * SHAPE_COUNT + _i, teams[i], 1e9, 3);
        ck_assert_mem_eq(our_solution(&b), expected, (size_t)b.size * sizeof *expected);
        tear_down(&b);
    }
    tear_down(&alone);
}
END_TEST

static void halve(void *argument, int32_t task, int64_t start, int64_t end, double *values)
{
    (void)argument, (void)task;
    for (int64_t k = 0; k < end - start; k++)
        values[k] /= 2;
}

START_TEST(a_sweep_ends_one_solve_and_begins_the_next)
{
    bench b;
    set_up(&b, _i, 2, 1, 3);
    double *apart = our_solution(&b), *joined = copy_of_b(&b);
    halve(NULL, 0, 0, b.size, apart);
    exg_kkt_solve(&b.kkt, apart);
    exg_kkt_sweep(&b.kkt, joined, (exg_sweep){.begins_solve = true});
    exg_kkt_sweep(&b.kkt, joined, (exg_sweep){true, true, halve, NULL});
    exg_kkt_sweep(&b.kkt, joined, (exg_sweep){.ends_solve = true});
    ck_assert_mem_eq(joined, apart, (size_t)b.size * sizeof *apart);
    tear_down(&b);
}
END_TEST

SUITE(ldl)
{
    tcase_add_loop_test(tests, pivots_and_solution_agree_with_ldl, 0, 3 * SHAPE_COUNT);
    tcase_add_loop_test(tests, twenty_decades_are_solved_as_well_as_by_ldl, 0, SHAPE_COUNT);
    tcase_add_test(tests, a_pivot_that_cancels_is_replaced);
    tcase_add_test(tests, the_order_of_a_random_graph_is_put_off);
    tcase_add_test(tests, a_band_is_ordered_at_once_and_then_dissected);
    tcase_add_loop_test(tests, any_team_gives_the_same_bits, 2, SHAPE_COUNT);
    tcase_add_loop_test(tests, a_sweep_ends_one_solve_and_begins_the_next, 0, SHAPE_COUNT);
}
