/* Verdicts on QPs whose residuals say little of their objective. Each has exact data. */
#include <math.h>
#include <string.h>

#include "engine/models.h"

enum { MOST = 16 };

/* min x'Qx/2 + c'x + offset over free x, with the rows of A at least `lower`. */
typedef struct {
    int n, m;
    double Q[MOST][MOST], A[MOST][MOST], c[MOST], lower[MOST], offset;
} dense_qp;

static exgap_problem *problem_of(const dense_qp *d)
{
    cs_dl *A = no_triplets(d->m, d->n), *triplets = no_triplets(d->n, d->n);
    for (int j = 0; j < d->n; j++) {
        for (int i = 0; i < d->m; i++)
            cs_dl_entry(A, i, j, d->A[i][j]);
        for (int i = 0; i < d->n; i++)
            cs_dl_entry(triplets, i, j, d->Q[i][j]);
    }
    exgap_problem *qp = lp_of(A);
    cs_dl *Q = cs_dl_compress(triplets);
    ck_assert(!exgap_problem_set_hessian(context, qp, Q->p, Q->i, Q->x));
    cs_dl_spfree(Q);
    cs_dl_spfree(triplets);
    memcpy(qp->axis[EXGAP_COLUMNS].linear, d->c, (size_t)d->n * sizeof *d->c);
    memcpy(qp->axis[EXGAP_ROWS].lower, d->lower, (size_t)d->m * sizeof *d->lower);
    for (int j = 0; j < d->n; j++)
        qp->axis[EXGAP_COLUMNS].lower[j] = -INFINITY;
    qp->offset = d->offset;
    return qp;
}

/* Adds (f'x - y)^2 to the objective. */
static void add_square(dense_qp *d, const double *f, double y)
{
    for (int j = 0; j < d->n; j++) {
        for (int i = 0; i < d->n; i++)
            d->Q[i][j] += 2 * f[i] * f[j];
        d->c[j] -= 2 * f[j] * y;
    }
    d->offset += y * y;
}

static void assert_solved(exgap_problem *qp, double optimum)
{
    exgap_solution *solution = solve(qp);
    ck_assert_str_eq(exgap_status_name(solution->status), "optimal");
    ck_assert_double_eq_tol(solution->numbers[EXGAP_OBJECTIVE], optimum, 1e-5 * fabs(optimum));
    exgap_solution_free(solution);
    exgap_problem_free(qp);
}

/* The errors 1, -1, -1, 1 are orthogonal to every line. */
START_TEST(a_line_fitted_far_from_the_origin_is_right)
{
    static const double errors[] = {1, -1, -1, 1};
    dense_qp d = {.n = 2};
    for (int k = 0; k < 12; k++)
        add_square(&d, (double[]){1, pow(10, 2 + _i) + k}, 3 * k + errors[k % 4]);
    assert_solved(problem_of(&d), 12);
}
END_TEST

/* The same errors, in a fit to two large and nearly equal features. One unit in the last place of
 * their weights makes a slope that the bounds, far as they are, turn into a gap. */
START_TEST(a_collinear_fit_within_far_bounds_is_solved)
{
    static const double errors[] = {1, -1, -1, 1};
    dense_qp d = {.n = 3};
    for (int k = 0; k < 16; k++) {
        const int group = k / 4;
        const double first = 3e4 + 1000 * _i + 7 * k, apart = group * group;
        add_square(&d, (double[]){first, first + apart, 1}, (7 * apart + 8) / 3 + errors[k % 4]);
    }
    exgap_problem *qp = problem_of(&d);
    for (int j = 0; j < d.n; j++) {
        qp->axis[EXGAP_COLUMNS].lower[j] = -100;
        qp->axis[EXGAP_COLUMNS].upper[j] = 100;
    }
    assert_solved(qp, 16);
}
END_TEST

/* Squares that vanish at x = 1 and, for `has_ray`, all along (1, -1, 1, -1, ...). */
static dense_qp random_squares(uint64_t seed, bool has_ray)
{
    exg_rng rng = exg_rng_seed(seed);
    dense_qp d = {.n = 4 + (int)exg_rng_below(&rng, 8)};
    for (int k = 0; k < d.n; k++) {
        double f[MOST] = {0}, sum = 0, along = 0;
        for (int j = 1; j < d.n; j++)
            along += (j % 2 ? -1 : 1) * (f[j] = (double)exg_rng_below(&rng, 5) - 2 + 9 * (j == k));
        f[0] = has_ray ? -along : 9 * (k == 0);
        for (int j = 0; j < d.n; j++)
            sum += f[j];
        add_square(&d, f, sum);
    }
    return d;
}

START_TEST(a_slight_slope_along_the_null_space_is_followed)
{
    const double slope = ldexp(1, -4 - _i % 8), cap = 1e7;
    dense_qp d = random_squares(_i, true);
    d.c[0] -= slope;
    exgap_problem *qp = problem_of(&d);
    exgap_solution *solution = solve(qp);
    ck_assert_str_eq(exgap_status_name(solution->status), "unbounded");
    ck_assert(exgap_solution_holds(context, solution));
    exgap_solution_free(solution);
    qp->axis[EXGAP_COLUMNS].upper[0] = cap;
    assert_solved(qp, -slope * cap);
}
END_TEST

/* x0 + x1 = 2 and x0 + (1 + e) x1 >= 2 + e say that x1 >= 1, which a cost of 5 presses on. */
START_TEST(nearly_parallel_rows_both_hold)
{
    const double e = ldexp(1, -10 - _i);
    dense_qp d = random_squares(_i, false);
    d.m = 2;
    d.A[0][0] = d.A[0][1] = d.A[1][0] = 1, d.A[1][1] = 1 + e;
    d.lower[0] = 2, d.lower[1] = 2 + e;
    d.c[1] += 5;
    exgap_problem *qp = problem_of(&d);
    qp->axis[EXGAP_ROWS].upper[0] = 2;
    assert_solved(qp, 5);
}
END_TEST

START_TEST(an_objective_of_any_size_is_solved)
{
    const double scale = ldexp(1, 50 * (_i - 4));
    dense_qp d = random_squares(_i, false);
    d.m = 1, d.A[0][0] = d.A[0][1] = 1, d.lower[0] = 2;
    d.c[0] += 3, d.c[1] += 3;
    d.offset *= scale;
    for (int j = 0; j < d.n; j++) {
        d.c[j] *= scale;
        for (int i = 0; i < d.n; i++)
            d.Q[i][j] *= scale;
    }
    assert_solved(problem_of(&d), 6 * scale);
}
END_TEST

START_TEST(the_objective_survives_cancellation)
{
    dense_qp d = {.n = 2};
    add_square(&d, (double[]){1, -1}, 0);
    exgap_problem *qp = problem_of(&d);
    exgap_solution *point = NULL;
    const double x[] = {1e15 + 0.125, 1e15 + 3};
    ck_assert(!exgap_solution_create(context, qp, x, NULL, &point));
    ck_assert_double_eq(point->numbers[EXGAP_OBJECTIVE], 2.875 * 2.875);
    exgap_solution_free(point);
    exgap_problem_free(qp);
}
END_TEST

static bool is_refused(exgap_problem *qp)
{
    exgap_solver *solver = NULL;
    exgap_solution *solution = NULL;
    set("iteration-limit", "0");
    ck_assert(!exgap_solver_create(context, qp, &solver));
    const exgap_error error = exgap_solver_solve(context, solver, &solution);
    ck_assert(!error || strstr(exgap_error_message(context), "not convex"));
    exgap_solution_free(solution);
    exgap_solver_free(solver);
    exgap_problem_free(qp);
    return error != EXGAP_OK;
}

/* Less a little of its diagonal, a singular Q is not convex. */
START_TEST(units_have_no_say_in_convexity)
{
    exg_rng rng = exg_rng_seed(_i);
    dense_qp d = random_squares(_i, true);
    for (int j = 0; j < d.n; j++) {
        const double unit = pow(10, (double)exg_rng_below(&rng, 13) - 6);
        d.Q[j][j] *= _i % 2 ? 0.999 : 1;
        for (int i = 0; i < d.n; i++)
            d.Q[i][j] *= unit, d.Q[j][i] *= unit;
    }
    ck_assert_int_eq(is_refused(problem_of(&d)), _i % 2);
}
END_TEST

/* F'F for a random sparse F with rows that sum to 0: singular, and with a dense factor. */
START_TEST(a_Q_too_dense_to_factor_is_still_judged)
{
    enum { SIZE = 30000 };
    exg_rng rng = exg_rng_seed(1);
    cs_dl *triplets = no_triplets(SIZE, SIZE);
    for (int64_t i = 0; i < SIZE; i++) {
        cs_dl_entry(triplets, i, i, 2);
        cs_dl_entry(triplets, i, exg_rng_below(&rng, SIZE), 1);
        cs_dl_entry(triplets, i, exg_rng_below(&rng, SIZE), -3);
    }
    cs_dl *F = cs_dl_compress(triplets), *Ft = cs_dl_transpose(F, 1), *Q = cs_dl_multiply(Ft, F);
    for (int64_t j = 0; j < SIZE; j++)
        for (int64_t k = Q->p[j]; k < Q->p[j + 1]; k++)
            Q->x[k] *= _i && Q->i[k] == j ? 0.9995 : 1;
    exgap_problem *qp = lp_of(no_triplets(0, SIZE));
    ck_assert(!exgap_problem_set_hessian(context, qp, Q->p, Q->i, Q->x));
    ck_assert_int_eq(is_refused(qp), _i);
    ck_assert_ptr_null(exgap_warning(context, 0));
    cs_dl *const spent[] = {triplets, F, Ft, Q};
    for (int i = 0; i < 4; i++)
        cs_dl_spfree(spent[i]);
}
END_TEST

/* The second column gains 1e-4 of its terms, and may go to 1e4. */
START_TEST(a_slight_slope_of_a_column_that_may_go_far_fails)
{
    exgap_problem *lp = NULL;
    ck_assert(
        !exgap_problem_from_dense(context, EXGAP_LP, 2, 3, (double[]){1, 1, 0, 0, 1, 0}, &lp));
    memcpy(lp->axis[EXGAP_COLUMNS].linear, (double[]){1, 1 - 1e-4, 1e3}, 3 * sizeof(double));
    lp->axis[EXGAP_ROWS].lower[0] = lp->axis[EXGAP_ROWS].upper[1] = 1e4;
    exgap_solution *point = NULL;
    ck_assert(!exgap_solution_create(context, lp, (double[]){1e4, 0, 0}, (double[]){1, 0}, &point));
    ck_assert_double_le(exg_solution_error(point), 1e-6);
    ck_assert(!exgap_solution_holds(context, point));
    exgap_solution_free(point);
    exgap_problem_free(lp);
}
END_TEST

SUITE(curvature)
{
    add_context(tests);
    tcase_add_loop_test(tests, a_line_fitted_far_from_the_origin_is_right, 0, 4);
    tcase_add_loop_test(tests, a_collinear_fit_within_far_bounds_is_solved, 0, 8);
    tcase_add_loop_test(tests, a_slight_slope_along_the_null_space_is_followed, 0, 72);
    tcase_add_loop_test(tests, nearly_parallel_rows_both_hold, 0, 14);
    tcase_add_loop_test(tests, an_objective_of_any_size_is_solved, 0, 9);
    tcase_add_test(tests, the_objective_survives_cancellation);
    tcase_add_loop_test(tests, units_have_no_say_in_convexity, 0, 40);
    tcase_add_loop_test(tests, a_Q_too_dense_to_factor_is_still_judged, 0, 2);
    tcase_add_test(tests, a_slight_slope_of_a_column_that_may_go_far_fails);
}
