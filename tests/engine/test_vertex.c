#include <math.h>
#include <string.h>

#include "engine/models.h"

START_TEST(a_vertex_lies_exactly_on_its_bounds)
{
    double optimum = 0;
    const lp_shape shape = {30 + 40 * (_i % 3), 150 - 50 * (_i % 3), 4, 0.2 + 0.2 * (_i % 4),
                            _i % 11};
    exgap_problem *lp = planted_lp(_i, shape, &optimum);
    set("vertex", "true");
    set("presolve", _i % 2 ? "true" : "false");
    set("tolerance", _i % 5 ? "1e-6" : "1e-2");
    exgap_solution *solution = solve(lp);
    assert_optimum(solution, optimum, 1e-8);
    assert_vertex(solution);
    exgap_solution *again = solve_from(lp, solution, NULL, NULL);
    assert_vertex(again);
    ck_assert_double_eq(again->numbers[EXGAP_ITERATIONS] + again->numbers[EXGAP_PIVOTS], 0);
    exgap_solution_free(again);
    exgap_solution_free(solution);
    exgap_problem_free(lp);
}
END_TEST

START_TEST(bounds_of_far_different_sizes_stay_exact)
{
    enum { SIZE = 40 };
    cs_dl *triplets = no_triplets(1, SIZE);
    for (int j = 0; j < SIZE; j++)
        cs_dl_entry(triplets, 0, j, 1);
    exgap_problem *lp = lp_of(triplets);
    for (int j = 0; j < SIZE; j++) {
        lp->axis[EXGAP_COLUMNS].linear[j] = -1 - j;
        lp->axis[EXGAP_COLUMNS].upper[j] = j == 0 ? 1e-8 : 0.984 * j;
    }
    lp->axis[EXGAP_ROWS].upper[0] = 700;
    exgap_solution *solution = solve(lp);
    assert_vertex(solution);
    exgap_solution_free(solution);
    exgap_problem_free(lp);
}
END_TEST

/* Each of many equal optima is degenerate, and the iteration heads for their middle. */
START_TEST(an_assignment_is_whole_by_default)
{
    enum { SIZE = 30 };
    exg_rng rng = exg_rng_seed(_i);
    cs_dl *triplets = no_triplets(2 * SIZE, SIZE * SIZE);
    for (int j = 0; j < SIZE * SIZE; j++) {
        cs_dl_entry(triplets, j / SIZE, j, 1);
        cs_dl_entry(triplets, SIZE + j % SIZE, j, 1);
    }
    exgap_problem *lp = lp_of(triplets);
    for (int j = 0; j < SIZE * SIZE; j++)
        lp->axis[EXGAP_COLUMNS].linear[j] = (double)(1 + exg_rng_below(&rng, 3));
    for (int i = 0; i < 2 * SIZE; i++)
        lp->axis[EXGAP_ROWS].lower[i] = lp->axis[EXGAP_ROWS].upper[i] = 1;
    exgap_solution *solution = solve(lp);
    assert_vertex(solution);
    const double *x = solution->vectors[EXGAP_COLUMNS][EXGAP_VALUES];
    int ones = 0;
    for (int j = 0; j < SIZE * SIZE; j++)
        ones += x[j] == 1;
    ck_assert_int_eq(ones, SIZE);
    exgap_solution_free(solution);
    exgap_problem_free(lp);
}
END_TEST

/* A ring of covering rows, with one column that is in all of them. */
static double work_of_ring(int64_t size)
{
    exg_rng random = exg_rng_seed(1);
    cs_dl *triplets = no_triplets(size, size + 1);
    for (int64_t i = 0; i < size; i++) {
        cs_dl_entry(triplets, i, i, floor(exg_rng_uniform(&random, 1, 10)));
        cs_dl_entry(triplets, i, (i + 1) % size, floor(exg_rng_uniform(&random, 1, 10)));
        cs_dl_entry(triplets, i, size, 1);
    }
    exgap_problem *lp = lp_of(triplets);
    for (int64_t i = 0; i < size; i++) {
        lp->axis[EXGAP_COLUMNS].linear[i] = floor(exg_rng_uniform(&random, 1, 100));
        lp->axis[EXGAP_ROWS].lower[i] = floor(exg_rng_uniform(&random, 1, 10));
    }
    lp->axis[EXGAP_COLUMNS].linear[size] = 5 * (double)size;
    set("vertex", "true");
    exgap_solution *solution = solve(lp);
    assert_vertex(solution);
    const double work = solution->work;
    exgap_solution_free(solution);
    exgap_problem_free(lp);
    return work;
}

START_TEST(a_dense_column_does_not_make_crossover_quadratic)
{
    ck_assert_double_lt(work_of_ring(40000), 20 * work_of_ring(4000));
}
END_TEST

/* Any feasible point is optimal, so the iteration ends far from a vertex. */
static exgap_solution *solve_flat(exgap_problem *lp, double face_share)
{
    memset(lp->axis[EXGAP_COLUMNS].linear, 0, (size_t)lp->A->n * sizeof(double));
    context->parameters.face_share = face_share;
    context->parameters.vertex_share = context->parameters.vertex_wanted_share = 0;
    context->parameters.vertex_floor = 0;
    set("vertex", "true");
    set("audit", "true");
    exgap_solution *solution = solve(lp);
    ck_assert_int_eq(solution->status, EXGAP_OPTIMAL);
    assert_vertex(solution);
    ck_assert_double_le(solution->numbers[EXGAP_MAX_EXCESS], 1e-9);
    return solution;
}

START_TEST(solving_the_optimal_face_saves_pushes)
{
    double optimum = 0;
    exgap_problem *lp = planted_lp(_i, (lp_shape){400, 4000, 6, 0.9, 1}, &optimum);
    exgap_solution *pushed = solve_flat(lp, INFINITY), *walked = solve_flat(lp, 1e-3);
    ck_assert_double_lt(walked->numbers[EXGAP_PIVOTS], pushed->numbers[EXGAP_PIVOTS] / 2);
    exgap_solution_free(pushed);
    exgap_solution_free(walked);
    exgap_problem_free(lp);
}
END_TEST

SUITE(vertex)
{
    add_context(tests);
    tcase_add_test(tests, a_dense_column_does_not_make_crossover_quadratic);
    tcase_add_loop_test(tests, a_vertex_lies_exactly_on_its_bounds, 0, 66);
    tcase_add_loop_test(tests, solving_the_optimal_face_saves_pushes, 0, 2);
    tcase_add_test(tests, bounds_of_far_different_sizes_stay_exact);
    tcase_add_loop_test(tests, an_assignment_is_whole_by_default, 0, 4);
}
