/* The host owns the process. */
#include <fenv.h>
#include <float.h>
#include <locale.h>
#include <omp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/fixture.h"

enum { CHILD_SECONDS = 60 };

static int run_check(void *check, const exgap_progress *progress)
{
    (void)progress;
    (*(void (**)(void))check)();
    return 0;
}

static void solve_on_two_threads(void)
{
    set_option("threads", "2");
    set_option("iteration-limit", "50");
    ck_assert_int_eq(solve(), EXGAP_ITERATION_LIMIT);
    ck_assert_double_eq(number(EXGAP_THREADS), 2);
}

/* Writes, reads and solves a model large enough for threads. `check` runs in the callback too. */
static void use_the_library(void (*check)(void))
{
    char path[PATH_SIZE];
    check();
    path_in_folder(path, "a.mps");
    ASSERT_OK(exgap_generate(context, "cover", 200000, 1, path));
    ASSERT_OK(exgap_problem_read(context, path, &problem));
    check();
    load(problem);
    exgap_solver_set_callback(solver, run_check, (void *)&check);
    solve_on_two_threads();
    exgap_solver_set_callback(solver, NULL, NULL);
    path_in_folder(path, "a.csv");
    ASSERT_OK(exgap_solution_write(context, solution, path));
    check();
}

static struct sigaction actions[NSIG];

static void check_signals(void)
{
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    for (int number = 1; number <= SIGSYS; number++) {
        struct sigaction action = {0};
        sigaction(number, NULL, &action);
        ck_assert(action.sa_handler == actions[number].sa_handler);
        ck_assert_int_eq(sigismember(&blocked, number), number == SIGUSR2);
    }
}

START_TEST(signals_stay_as_they_were)
{
    sigset_t blocked, before;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGUSR2);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    for (int number = 1; number <= SIGSYS; number++)
        sigaction(number, NULL, &actions[number]);
    use_the_library(check_signals);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}
END_TEST

static void check_decimal_comma(void)
{
    char text[8];
    (void)snprintf(text, sizeof text, "%.1f", 0.5);
    ck_assert_str_eq(text, "0,5");
}

START_TEST(the_locale_stays_and_does_not_matter)
{
    if (!setlocale(LC_NUMERIC, "de_DE.UTF-8")) {
        puts("skipped: the locale de_DE.UTF-8 is not installed");
        return;
    }
    set_option("tolerance", "0.5e-6");
    use_the_library(check_decimal_comma);
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "C"));

    char path[PATH_SIZE];
    path_in_folder(path, "a.csv");
    exgap_solution *again = NULL;
    ASSERT_OK(exgap_solution_read(context, problem, path, &again));
    ck_assert(same_point(again, solution, problem));
    exgap_solution_free(again);
}
END_TEST

static void check_floating_point(void)
{
    volatile double least = DBL_MIN, one = 1, half = least / 2;
    ck_assert(half > 0 && half + half == least); /* denormals are not flushed */
    ck_assert(one + least > one);
    ck_assert_int_eq(fegetround(), FE_UPWARD);
}

START_TEST(the_floating_point_mode_stays)
{
    fesetround(FE_UPWARD);
    use_the_library(check_floating_point);
    fesetround(FE_TONEAREST);
}
END_TEST

static void check_openmp(void)
{
    omp_sched_t schedule = omp_sched_auto;
    int chunk = 0;
    omp_get_schedule(&schedule, &chunk);
    ck_assert(schedule == omp_sched_guided && chunk == 7);
    ck_assert_int_eq(omp_get_max_threads(), 5);
    ck_assert_int_eq(omp_get_max_active_levels(), 3);
    ck_assert(omp_get_dynamic());
    ck_assert_int_eq(omp_get_level(), 0);
}

START_TEST(openmp_settings_stay)
{
    omp_set_schedule(omp_sched_guided, 7);
    omp_set_num_threads(5);
    omp_set_max_active_levels(3);
    omp_set_dynamic(1);
    use_the_library(check_openmp);
}
END_TEST

START_TEST(the_host_sets_the_default_threads)
{
    omp_set_num_threads(1);
    ck_assert_int_eq(exgap_available_threads(), 1);
}
END_TEST

static void check_nothing(void) {}

static bool read_and_solve_again(void)
{
    char path[PATH_SIZE];
    path_in_folder(path, "a.mps");
    return exgap_problem_read(context, path, &problem) == EXGAP_OK &&
           exgap_solver_solve(context, solver, &solution) == EXGAP_OK && number(EXGAP_THREADS) == 2;
}

START_TEST(a_child_forked_after_a_solve_can_solve)
{
    use_the_library(check_nothing);
    pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGALRM, SIG_DFL);
        alarm(CHILD_SECONDS);
        _exit(read_and_solve_again() ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = -1;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
}
END_TEST

SUITE(host)
{
    add_fixture(tests);
    tcase_add_test(tests, signals_stay_as_they_were);
    tcase_add_test(tests, the_locale_stays_and_does_not_matter);
    tcase_add_test(tests, the_floating_point_mode_stays);
    tcase_add_test(tests, openmp_settings_stay);
    tcase_add_test(tests, the_host_sets_the_default_threads);
    tcase_add_test(tests, a_child_forked_after_a_solve_can_solve);
}
