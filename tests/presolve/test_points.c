/* Points carried between an LP and its reduction, judged on the unreduced model. */
#include <math.h>

#include "base/numeric.h"
#include "presolve/planted.h"
#include "support/suite.h"

enum { SEEDS = 50, MIXTURE_BATCHES = 20, MIXTURES_PER_BATCH = 500 };

#define EXACT 1e-10
#define NUDGE 1e-7
/* How much larger than the nudge the restored point's error may be. */
#define GROWTH 200

/* The error of a point; *objective gets its objective as a minimization. */
static double error_of(exgap_problem *lp, const double *x, const double *y, double *objective)
{
    exgap_solution *solution = measured(lp, x, y);
    double error = exg_solution_error(solution);
    *objective = lp->sense * solution->numbers[EXGAP_OBJECTIVE];
    exgap_solution_free(solution);
    return error;
}

/* Moves a point as an iteration would leave it: x within its bounds, y with the right signs. */
static void nudge(const exgap_problem *lp, exg_rng *rng, double *x, double *y)
{
    const exg_axis *columns = &lp->axis[EXGAP_COLUMNS], *rows = &lp->axis[EXGAP_ROWS];
    for (int j = 0; j < columns->size; j++)
        x[j] = exg_clip(x[j] + exg_rng_uniform(rng, -NUDGE, NUDGE), columns->lower[j],
                        columns->upper[j]);
    for (int i = 0; i < rows->size; i++) {
        y[i] += exg_rng_uniform(rng, -NUDGE, NUDGE);
        if (isinf(y[i] > 0 ? rows->lower[i] : rows->upper[i]))
            y[i] = 0;
    }
}

static void check_round_trip(exgap_problem *lp, exg_presolve *presolve, planted *model,
                             const double *best_y, int seed)
{
    exgap_problem *reduced = exg_presolve_reduced(presolve);
    double x[MOST_LINES], y[MOST_LINES], small_x[MOST_LINES], small_y[MOST_LINES];
    double optimum, objective;
    ck_assert_double_le(error_of(lp, model->x, best_y, &optimum), EXACT);

    exg_presolve_reduce_point(presolve, model->x, best_y, small_x, small_y);
    double error = error_of(reduced, small_x, small_y, &objective);
    ck_assert_msg(error <= EXACT, "seed %d: the warm start is off by %g", seed, error);
    ck_assert_double_eq_tol(objective, optimum, EXACT * (1 + fabs(optimum)));

    exg_postsolve(presolve, NULL, small_x, small_y, x, y, NULL);
    error = error_of(lp, x, y, &objective);
    ck_assert_msg(error <= EXACT, "seed %d: the restored optimum is off by %g", seed, error);

    nudge(reduced, &model->rng, small_x, small_y);
    double small_error = error_of(reduced, small_x, small_y, &objective);
    exg_postsolve(presolve, NULL, small_x, small_y, x, y, NULL);
    error = error_of(lp, x, y, &objective);
    ck_assert_msg(error <= GROWTH * exg_max(small_error, NUDGE),
                  "seed %d: an error of %g became %g", seed, small_error, error);
}

START_TEST(a_feature_is_removed_and_restored)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        planted model = plant_feature(_i, seed);
        double y[MOST_LINES];
        exgap_problem *lp = planted_problem(&model, y);
        exg_presolve *presolve = presolved(lp);
        ck_assert_msg(presolve, "%s, seed %d: nothing was removed", FEATURES[_i].name, seed);
        const cs_dl *A = exg_presolve_reduced(presolve)->A;
        ck_assert_msg(A->m <= CORE_ROWS + FEATURES[_i].rows_left &&
                          A->n <= CORE_COLUMNS + FEATURES[_i].columns_left,
                      "%s, seed %d: %d x %d is left", FEATURES[_i].name, seed, (int)A->m,
                      (int)A->n);
        check_round_trip(lp, presolve, &model, y, seed);
        exg_presolve_free(presolve);
        exgap_problem_free(lp);
    }
}
END_TEST

START_TEST(the_core_alone_is_not_reduced)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        planted model = plant_feature(-1, seed);
        double y[MOST_LINES];
        exgap_problem *lp = planted_problem(&model, y);
        exg_presolve *presolve = presolved(lp);
        ck_assert_ptr_null(presolve);
        exgap_problem_free(lp);
    }
}
END_TEST

START_TEST(features_are_restored_through_one_another)
{
    int reduced = 0;
    for (int seed = _i * MIXTURES_PER_BATCH; seed < (_i + 1) * MIXTURES_PER_BATCH; seed++) {
        planted model = plant_mixture(seed);
        double y[MOST_LINES];
        exgap_problem *lp = planted_problem(&model, y);
        exg_presolve *presolve = presolved(lp);
        if (presolve)
            check_round_trip(lp, presolve, &model, y, seed);
        reduced += presolve != NULL;
        exg_presolve_free(presolve);
        exgap_problem_free(lp);
    }
    ck_assert_int_ge(reduced, MIXTURES_PER_BATCH * 9 / 10);
}
END_TEST

SUITE(points)
{
    add_context(tests);
    tcase_add_loop_test(tests, a_feature_is_removed_and_restored, 0, FEATURE_COUNT);
    tcase_add_test(tests, the_core_alone_is_not_reduced);
    tcase_add_loop_test(tests, features_are_restored_through_one_another, 0, MIXTURE_BATCHES);
}
