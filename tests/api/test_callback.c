#include <math.h>
#include <pthread.h>

#include "api/fixture.h"

typedef struct {
    int calls, stop_at;
    pthread_t thread;
    exgap_progress last;
} observer;

static int observe(void *user, const exgap_progress *progress)
{
    observer *seen = user;
    ck_assert(pthread_equal(seen->thread, pthread_self()));
    ck_assert_int_ge(progress->iteration, seen->last.iteration);
    ck_assert_int_ge(progress->products, seen->last.products);
    ck_assert_double_ge(progress->seconds, seen->last.seconds);
    seen->last = *progress;
    return ++seen->calls == seen->stop_at;
}

START_TEST(a_callback_stops_the_solve_and_the_next_goes_on)
{
    observer seen = {.stop_at = 2, .thread = pthread_self()};
    load(make_cover(400, 1));
    exgap_solver_set_callback(solver, observe, &seen);
    ck_assert_int_eq(solve(), EXGAP_INTERRUPTED);
    ck_assert_int_eq(seen.calls, 2);
    ck_assert_double_eq(number(EXGAP_ITERATIONS), (double)seen.last.iteration);
    ck_assert_double_finite(number(EXGAP_OBJECTIVE));

    exgap_solver_set_callback(solver, NULL, NULL);
    ck_assert_int_eq(solve(), EXGAP_OPTIMAL);
    ck_assert_int_eq(seen.calls, 2);
}
END_TEST

static int take_snapshot(void *user, const exgap_progress *progress)
{
    (void)progress;
    exgap_solution *point = NULL;
    ASSERT_OK(exgap_solver_snapshot(context, solver, &point));
    ck_assert_int_eq(exgap_solution_status(point), EXGAP_UNSOLVED);
    ck_assert_double_finite(exgap_solution_number(point, EXGAP_OBJECTIVE));
    exgap_solution_free(point);
    ++*(int *)user;
    return 0;
}

START_TEST(snapshots_do_not_change_the_answer)
{
    int snapshots = 0;
    load(make_cover(400, 2));
    exgap_solution *unwatched = NULL;
    ASSERT_OK(exgap_solver_solve(context, solver, &unwatched));
    exgap_solver_free(solver);
    load(problem);
    exgap_solver_set_callback(solver, take_snapshot, &snapshots);
    ck_assert_int_eq(solve(), EXGAP_OPTIMAL);
    ck_assert_int_gt(snapshots, 1);
    ck_assert(same_point(solution, unwatched, problem));
    exgap_solution_free(unwatched);
}
END_TEST

static int meddle(void *user, const exgap_progress *progress)
{
    (void)progress;
    exgap_solution *nested = NULL;
    ck_assert_int_eq(exgap_solver_solve(context, solver, &nested), EXGAP_ERR_ARGUMENT);
    ck_assert_int_eq(exgap_solver_set_start(context, solver, NULL), EXGAP_ERR_ARGUMENT);
    ck_assert_int_eq(exgap_solver_update(context, solver, EXGAP_COLUMNS, EXGAP_LINEAR, user, 400),
                     EXGAP_ERR_ARGUMENT);
    return 1;
}

START_TEST(a_callback_cannot_change_the_solver)
{
    double cost[400] = {0};
    load(make_cover(400, 3));
    exgap_solver_set_callback(solver, meddle, cost);
    ck_assert_int_eq(solve(), EXGAP_INTERRUPTED);
}
END_TEST

START_TEST(an_early_interrupt_stops_one_solve)
{
    load(make_cover(400, 4));
    exgap_interrupt(context);
    ck_assert_int_eq(solve(), EXGAP_INTERRUPTED);
    ck_assert_int_eq(solve(), EXGAP_OPTIMAL);
}
END_TEST

static int change_options(void *user, const exgap_progress *progress)
{
    (void)user, (void)progress;
    set_option("method", "gradient");
    set_option("paper", "true");
    set_option("tolerance", "0.1");
    return 0;
}

START_TEST(a_solve_keeps_its_own_options)
{
    load(make_cover(400, 2));
    exgap_solution *plain = NULL;
    ASSERT_OK(exgap_solver_solve(context, solver, &plain));
    ASSERT_OK(exgap_solver_set_start(context, solver, NULL));
    exgap_solver_set_callback(solver, change_options, NULL);
    ck_assert_int_eq(solve(), EXGAP_OPTIMAL);
    ck_assert(same_point(solution, plain, problem));
    exgap_solution_free(plain);

    set_option("iteration-limit", "3");
    ASSERT_OK(exgap_solver_set_start(context, solver, NULL));
    solve();
    ck_assert_str_eq(exgap_solution_method(solution), "gradient");
}
END_TEST

static int read_a_file(void *path, const exgap_progress *progress)
{
    exgap_problem *other = NULL;
    (void)exgap_problem_read(context, path, &other);
    exgap_problem_free(other);
    return progress->seconds > 5;
}

START_TEST(reading_in_the_callback_keeps_the_deadline)
{
    char path[PATH_SIZE];
    path_in_folder(path, "small.mps");
    ASSERT_OK(exgap_generate(context, "cover", 100, 1, path));
    set_option("tolerance", "0");
    set_option("time-limit", "0.2");
    load(make_cover(400, 1));
    exgap_solver_set_callback(solver, read_a_file, path);
    ck_assert_int_eq(solve(), EXGAP_TIME_LIMIT);
}
END_TEST

static int free_the_solver(void *user, const exgap_progress *progress)
{
    (void)user, (void)progress;
    exgap_solver_free(solver);
    solver = NULL;
    return 0;
}

START_TEST(a_solver_freed_by_its_callback_stops_first)
{
    load(make_cover(400, 1));
    exgap_solver_set_callback(solver, free_the_solver, NULL);
    ck_assert_int_eq(solve(), EXGAP_INTERRUPTED);
    ck_assert_double_finite(number(EXGAP_OBJECTIVE));
}
END_TEST

static double error_now(void)
{
    return fmax(number(EXGAP_GAP),
                fmax(number(EXGAP_PRIMAL_RESIDUAL), number(EXGAP_DUAL_RESIDUAL)));
}

START_TEST(an_early_stop_is_no_worse_than_the_start)
{
    set_option("vertex", "false");
    set_option("tolerance", "1e-4");
    load(make_cover(400, (unsigned)_i));
    ck_assert_int_eq(solve(), EXGAP_OPTIMAL);
    const double before = error_now();
    set_option("tolerance", "0");
    set_option("iteration-limit", "1");
    ck_assert_int_eq(solve(), EXGAP_ITERATION_LIMIT);
    ck_assert_double_le(error_now(), before);
}
END_TEST

SUITE(callback)
{
    add_fixture(tests);
    tcase_add_test(tests, a_solve_keeps_its_own_options);
    tcase_add_test(tests, reading_in_the_callback_keeps_the_deadline);
    tcase_add_test(tests, a_solver_freed_by_its_callback_stops_first);
    tcase_add_loop_test(tests, an_early_stop_is_no_worse_than_the_start, 1, 5);
    tcase_add_test(tests, a_callback_stops_the_solve_and_the_next_goes_on);
    tcase_add_test(tests, snapshots_do_not_change_the_answer);
    tcase_add_test(tests, a_callback_cannot_change_the_solver);
    tcase_add_test(tests, an_early_interrupt_stops_one_solve);
}
