/* What the solver finds on a reduced LP, restored and judged on the unreduced one. */
#include <math.h>
#include <string.h>

#include "presolve/planted.h"
#include "support/suite.h"

enum { BATCHES = 6, MODELS_PER_BATCH = 100 };

/* A restored ray violates at most this part of its gain. */
#define RAY_SLACK 1e-6

static exgap_solution *solve_unreduced(exgap_problem *lp)
{
    context->options.presolve = false;
    context->options.threads = 1;
    context->options.tolerance = 1e-9;
    context->options.iteration_limit = 200000;
    exgap_solver *solver;
    exgap_solution *solution;
    ck_assert_int_eq(exgap_solver_create(context, lp, &solver), EXGAP_OK);
    ck_assert_int_eq(exgap_solver_solve(context, solver, &solution), EXGAP_OK);
    exgap_solver_free(solver);
    return solution;
}

/* Columns get v, and rows A v. */
static void spread_columns(const planted *model, const double *v, double out[2][MOST_LINES])
{
    memset(out, 0, 2 * sizeof *out);
    for (int j = 0; j < model->size[EXGAP_COLUMNS]; j++) {
        out[EXGAP_COLUMNS][j] = v[j];
        for (int i = 0; i < model->size[EXGAP_ROWS]; i++)
            out[EXGAP_ROWS][i] += model->A[i][j] * v[j];
    }
}

/* Rows get y, and columns -A'y. */
static void spread_rows(const planted *model, const double *y, double out[2][MOST_LINES])
{
    memset(out, 0, 2 * sizeof *out);
    for (int i = 0; i < model->size[EXGAP_ROWS]; i++) {
        out[EXGAP_ROWS][i] = y[i];
        for (int j = 0; j < model->size[EXGAP_COLUMNS]; j++)
            out[EXGAP_COLUMNS][j] -= model->A[i][j] * y[i];
    }
}

static void leave_optimal(planted *model, exgap_problem *lp)
{
    (void)model;
    (void)lp;
}

static void check_optimum(const planted *model, exgap_problem *lp, exg_presolve *presolve,
                          const exgap_solution *found)
{
    (void)model;
    double x[MOST_LINES], y[MOST_LINES];
    exg_postsolve(presolve, NULL, found->vectors[EXGAP_COLUMNS][EXGAP_VALUES],
                  found->vectors[EXGAP_ROWS][EXGAP_DUALS], x, y, NULL);
    exgap_solution *solution = measured(lp, x, y);
    ck_assert_double_le(exg_solution_error(solution), 1e-7);
    exgap_solution_free(solution);
}

/* Tightens the bounds on which a random ray presses, and moves one row past the optimum. */
static void make_infeasible(planted *model, exgap_problem *lp)
{
    double y[MOST_LINES] = {1}, ray[2][MOST_LINES], point[2][MOST_LINES];
    for (int k = 0; k < 4; k++)
        y[1 + exg_rng_below(&model->rng, lp->A->m - 1)] = planted_entry(model);
    spread_rows(model, y, ray);
    spread_columns(model, model->x, point);
    for (int side = 0; side < 2; side++) {
        exg_axis *axis = &lp->axis[side];
        for (int k = 0; k < axis->size; k++)
            if (ray[side][k] != 0)
                (ray[side][k] > 0 ? axis->lower : axis->upper)[k] = point[side][k];
    }
    lp->axis[EXGAP_ROWS].lower[0] += 1;
    lp->axis[EXGAP_ROWS].upper[0] += 1;
}

static void check_farkas_ray(const planted *model, exgap_problem *lp, exg_presolve *presolve,
                             const exgap_solution *found)
{
    double y[MOST_LINES], ray[2][MOST_LINES], gain = 0, violation = 0;
    exg_postsolve_dual_ray(presolve, NULL, found->vectors[EXGAP_ROWS][EXGAP_DUALS], y);
    spread_rows(model, y, ray);
    for (int side = 0; side < 2; side++) {
        for (int k = 0; k < lp->axis[side].size; k++) {
            double bound = (ray[side][k] > 0 ? lp->axis[side].lower : lp->axis[side].upper)[k];
            gain += isinf(bound) ? 0 : ray[side][k] * bound;
            violation += isinf(bound) ? fabs(ray[side][k]) : 0;
        }
    }
    ck_assert_double_lt(violation, RAY_SLACK * gain);
}

/* Opens the bounds in the way of a random direction, and makes that direction pay. */
static void make_unbounded(planted *model, exgap_problem *lp)
{
    double x[MOST_LINES] = {1}, ray[2][MOST_LINES], *cost = lp->axis[EXGAP_COLUMNS].linear;
    for (int k = 0; k < 4; k++)
        x[1 + exg_rng_below(&model->rng, lp->A->n - 1)] = planted_entry(model);
    spread_columns(model, x, ray);
    for (int side = 0; side < 2; side++) {
        exg_axis *axis = &lp->axis[side];
        for (int k = 0; k < axis->size; k++)
            if (ray[side][k] != 0)
                (ray[side][k] > 0 ? axis->upper : axis->lower)[k] = ray[side][k] * INFINITY;
    }
    cost[0] = -lp->sense;
    for (int j = 1; j < lp->A->n; j++)
        cost[0] -= cost[j] * x[j];
}

static void check_descent(const planted *model, exgap_problem *lp, exg_presolve *presolve,
                          const exgap_solution *found)
{
    double x[MOST_LINES], ray[2][MOST_LINES], gain = 0, violation = 0;
    exg_postsolve_primal_ray(presolve, NULL, found->vectors[EXGAP_COLUMNS][EXGAP_VALUES], x);
    spread_columns(model, x, ray);
    for (int j = 0; j < lp->A->n; j++)
        gain -= lp->sense * lp->axis[EXGAP_COLUMNS].linear[j] * x[j];
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < lp->axis[side].size; k++)
            if (isfinite((ray[side][k] > 0 ? lp->axis[side].upper : lp->axis[side].lower)[k]))
                violation += fabs(ray[side][k]);
    ck_assert_double_lt(violation, RAY_SLACK * gain);
}

static const struct {
    exgap_status status;
    void (*spoil)(planted *, exgap_problem *);
    void (*check)(const planted *, exgap_problem *, exg_presolve *, const exgap_solution *);
} VERDICTS[] = {{EXGAP_OPTIMAL, leave_optimal, check_optimum},
                {EXGAP_INFEASIBLE, make_infeasible, check_farkas_ray},
                {EXGAP_UNBOUNDED, make_unbounded, check_descent}};
enum { VERDICT_COUNT = sizeof VERDICTS / sizeof *VERDICTS };

START_TEST(the_verdict_on_the_reduced_lp_holds_on_the_original)
{
    int verdict = _i % VERDICT_COUNT, judged = 0;
    for (int seed = _i * MODELS_PER_BATCH; seed < (_i + 1) * MODELS_PER_BATCH; seed++) {
        planted model =
            seed % 4 ? plant_mixture(seed) : plant_feature(seed / 4 % FEATURE_COUNT, seed);
        double y[MOST_LINES];
        exgap_problem *lp = planted_problem(&model, y);
        VERDICTS[verdict].spoil(&model, lp);
        exg_presolve *presolve = presolved(lp);
        exgap_solution *found = presolve ? solve_unreduced(exg_presolve_reduced(presolve)) : NULL;
        if (found && found->status != EXGAP_ITERATION_LIMIT) {
            ck_assert_msg(found->status == VERDICTS[verdict].status, "seed %d: status %d", seed,
                          (int)found->status);
            VERDICTS[verdict].check(&model, lp, presolve, found);
            judged++;
        }
        exgap_solution_free(found);
        exg_presolve_free(presolve);
        exgap_problem_free(lp);
    }
    ck_assert_int_ge(judged, MODELS_PER_BATCH * 9 / 10);
}
END_TEST

START_TEST(a_row_that_cannot_be_met_is_all_that_is_left)
{
    planted model = plant_feature(_i, _i);
    int row = planted_add(&model, EXGAP_ROWS, (planted_line){-100, INFINITY, 0});
    model.A[row][0] = model.A[row][1] = 1;
    double y[MOST_LINES];
    exgap_problem *lp = planted_problem(&model, y);

    exg_presolve *presolve = presolved(lp);
    ck_assert_int_eq(exg_presolve_reduced(presolve)->A->m, 1);
    exgap_solution *found = solve_unreduced(exg_presolve_reduced(presolve));
    ck_assert_int_eq(found->status, EXGAP_INFEASIBLE);
    check_farkas_ray(&model, lp, presolve, found);
    exgap_solution_free(found);
    exg_presolve_free(presolve);
    exgap_problem_free(lp);
}
END_TEST

START_TEST(a_basis_of_the_reduced_lp_becomes_one_of_the_original)
{
    context->options.vertex = EXG_VERTEX_ALWAYS;
    for (int seed = 0; seed < 20; seed++) {
        planted model = plant_feature(_i, seed);
        double x[MOST_LINES], y[MOST_LINES];
        int8_t statuses[2 * MOST_LINES];
        exgap_problem *lp = planted_problem(&model, y);
        exg_presolve *presolve = presolved(lp);
        exgap_problem *reduced = exg_presolve_reduced(presolve);
        exgap_solution *found = solve_unreduced(reduced);
        ck_assert_int_eq(found->status, EXGAP_OPTIMAL);
        memcpy(statuses, found->basis[EXGAP_COLUMNS], (size_t)reduced->A->n);
        memcpy(statuses + reduced->A->n, found->basis[EXGAP_ROWS], (size_t)reduced->A->m);
        exg_postsolve(presolve, NULL, found->vectors[EXGAP_COLUMNS][EXGAP_VALUES],
                      found->vectors[EXGAP_ROWS][EXGAP_DUALS], x, y, statuses);
        int basic = 0;
        for (int j = 0; j < lp->A->n + lp->A->m; j++)
            basic += statuses[j] == EXGAP_BASIC;
        ck_assert_int_eq(basic, lp->A->m);
        exgap_solution_free(found);
        exg_presolve_free(presolve);
        exgap_problem_free(lp);
    }
}
END_TEST

SUITE(solves)
{
    add_context(tests);
    tcase_add_loop_test(tests, the_verdict_on_the_reduced_lp_holds_on_the_original, 0,
                        BATCHES * VERDICT_COUNT);
    tcase_add_loop_test(tests, a_basis_of_the_reduced_lp_becomes_one_of_the_original, 0,
                        FEATURE_COUNT);
    tcase_add_loop_test(tests, a_row_that_cannot_be_met_is_all_that_is_left, 0, FEATURE_COUNT);
}
