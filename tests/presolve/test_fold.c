/* Folding, on LPs that are shuffled covers of a small one. */
#include <math.h>
#include <string.h>

#include "presolve/planted.h"
#include "support/suite.h"
#include "transform/fold.h"

enum { ROWS = 5, COLUMNS = 7, COPIES = 6 };
enum { OPTIMAL, INFEASIBLE, UNBOUNDED };

/* Each entry of a random LP becomes two shifts of an identity, so the copies do not fall apart.
 * Line k is a copy of the small LP's line k % its size. */
static exgap_problem *cover(int seed, int outcome)
{
    static double A[ROWS * COPIES][COLUMNS * COPIES];
    exg_rng rng = exg_rng_seed((uint64_t)seed);
    memset(A, 0, sizeof A);
    for (int i = 0; i < ROWS; i++)
        for (int j = 0; j < COLUMNS; j++) {
            const double value = exg_rng_uniform(&rng, 0.5, 2);
            const int shift = (int)exg_rng_below(&rng, COPIES);
            for (int copy = 0; copy < COPIES; copy++) {
                A[i + ROWS * copy][j + COLUMNS * ((copy + shift) % COPIES)] = value;
                A[i + ROWS * copy][j + COLUMNS * ((copy + shift + 1) % COPIES)] = 1;
            }
        }
    exgap_problem *lp = NULL;
    ck_assert(
        !exgap_problem_from_dense(context, EXGAP_LP, ROWS * COPIES, COLUMNS * COPIES, *A, &lp));
    lp->sense = seed % 2 ? EXGAP_MAXIMIZE : EXGAP_MINIMIZE;
    for (int j = 0; j < COLUMNS * COPIES; j++) {
        lp->axis[EXGAP_COLUMNS].linear[j] =
            lp->sense * (1 + j % COLUMNS) * (outcome == UNBOUNDED ? -1 : 1);
        lp->axis[EXGAP_COLUMNS].upper[j] = outcome == INFEASIBLE ? 0.01 : INFINITY;
    }
    for (int i = 0; i < ROWS * COPIES; i++) {
        lp->axis[EXGAP_ROWS].lower[i] = 10 + i % ROWS;
        lp->axis[EXGAP_ROWS].upper[i] = INFINITY;
    }
    return lp;
}

static exgap_solution *solve(exgap_problem *lp)
{
    exgap_solver *solver = NULL;
    exgap_solution *solution = NULL;
    ck_assert(!exgap_solver_create(context, lp, &solver));
    ck_assert(!exgap_solver_solve(context, solver, &solution));
    exgap_solver_free(solver);
    return solution;
}

START_TEST(a_cover_folds_to_its_base_and_back)
{
    exgap_problem *lp = cover(_i, OPTIMAL);
    exg_folded folded;
    ck_assert(!exg_fold_lp(context, NULL, lp, &folded));
    ck_assert(folded.reduced && folded.reduced->A->m == ROWS && folded.reduced->A->n == COLUMNS);
    exgap_solution *small = solve(folded.reduced), *whole = NULL;
    double point[2][COLUMNS * COPIES], back[COLUMNS];
    for (int side = 0; side < 2; side++) {
        exg_unfold(&folded, side, exg_point_of(small, side), point[side]);
        exg_fold_vector(&folded, side, point[side], back);
        for (int k = 0; k < folded.reduced->axis[side].size; k++)
            ck_assert_double_eq_tol(back[k], exg_point_of(small, side)[k], 1e-12);
    }
    ck_assert(!exgap_solution_create(context, lp, point[EXGAP_COLUMNS], point[EXGAP_ROWS], &whole));
    ck_assert_double_le(exg_solution_error(whole), 1e-12);
    exgap_solution_free(whole);
    exgap_solution_free(small);
    exg_folded_release(&folded);
    exgap_problem_free(lp);
}
END_TEST

START_TEST(a_solve_that_folds_gives_each_verdict_and_a_vertex)
{
    static const char *const verdicts[] = {"optimal", "infeasible", "unbounded"};
    exgap_problem *lp = cover(_i, _i % 3);
    context->parameters.fold_nonzeros = 0;
    context->options.vertex = EXG_VERTEX_ALWAYS;
    exgap_solution *solution = solve(lp);
    ck_assert_str_eq(exgap_status_name(solution->status), verdicts[_i % 3]);
    ck_assert(exgap_solution_holds(context, solution));
    int positive = 0;
    for (int j = 0; _i % 3 == OPTIMAL && j < COLUMNS * COPIES; j++)
        positive += exg_point_of(solution, EXGAP_COLUMNS)[j] > 0;
    ck_assert(_i % 3 != OPTIMAL || (solution->basis[0] && positive <= ROWS * COPIES));
    exgap_solution_free(solution);
    exgap_problem_free(lp);
}
END_TEST

START_TEST(one_changed_datum_splits_the_classes_and_fails_the_check)
{
    exgap_problem *lp = cover(_i, OPTIMAL);
    exg_colouring colouring;
    bool holds = false;
    ck_assert(!exg_refine_colours(context, NULL, lp, ROWS + COLUMNS, &colouring, &holds) && holds);
    ck_assert(!exg_check_colouring(context, NULL, lp, &colouring, &holds) && holds);
    double *data[] = {&lp->A->x[lp->A->p[COLUMNS + _i] + 1], &lp->axis[EXGAP_COLUMNS].linear[9],
                      &lp->axis[EXGAP_ROWS].lower[7], &lp->axis[EXGAP_COLUMNS].lower[20]};
    *data[_i % 4] = nextafter(*data[_i % 4], INFINITY);
    ck_assert(!exg_check_colouring(context, NULL, lp, &colouring, &holds) && !holds);
    exg_pool_release(&colouring.pool);
    ck_assert(!exg_refine_colours(context, NULL, lp, ROWS + COLUMNS, &colouring, &holds) && !holds);
    exg_pool_release(&colouring.pool);
    exgap_problem_free(lp);
}
END_TEST

/* The columns still have the same entries in each class of rows, but the rows do not. */
START_TEST(the_check_reads_the_rows_too)
{
    exgap_problem *lp = NULL;
    ck_assert(!exgap_problem_from_dense(context, EXGAP_LP, 2, 2, (double[]){1, 1, 2, 2}, &lp));
    int32_t zeros[] = {0, 0}, two = 2;
    const exg_colouring all_alike = {{1, 1}, {zeros, zeros}, {zeros, zeros}, {&two, &two}, {0}};
    bool holds = true;
    ck_assert(!exg_check_colouring(context, NULL, lp, &all_alike, &holds) && !holds);
    exgap_problem_free(lp);
}
END_TEST

SUITE(fold)
{
    add_context(tests);
    tcase_add_loop_test(tests, a_cover_folds_to_its_base_and_back, 0, 10);
    tcase_add_loop_test(tests, a_solve_that_folds_gives_each_verdict_and_a_vertex, 0, 12);
    tcase_add_loop_test(tests, one_changed_datum_splits_the_classes_and_fails_the_check, 0, 8);
    tcase_add_test(tests, the_check_reads_the_rows_too);
}
