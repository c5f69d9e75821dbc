/* races.sh also runs these under ThreadSanitizer. */
#include <pthread.h>
#include <semaphore.h>

#include "api/fixture.h"

enum { WORKERS = 4 };

typedef struct {
    const char *path; /* or else the shared `problem` */
    exgap_solution *result;
    pthread_t thread;
} job;

static void *work(void *argument)
{
    job *task = argument;
    exgap_context *own = exgap_context_create();
    exgap_problem *model = NULL;
    exgap_solver *engine = NULL;
    if (exgap_set_option(own, "threads", "1") == EXGAP_OK &&
        (!task->path || exgap_problem_read(own, task->path, &model) == EXGAP_OK) &&
        exgap_solver_create(own, model ? model : problem, &engine) == EXGAP_OK)
        exgap_solver_solve(own, engine, &task->result);
    exgap_solver_free(engine);
    exgap_problem_free(model);
    exgap_context_free(own);
    return NULL;
}

static const char *const FILES[][2] = {{"cover", "a.mps.gz"}, {"game", "a.mtx"}};

START_TEST(solvers_side_by_side_give_the_bits_of_one_alone)
{
    char path[PATH_SIZE];
    path_in_folder(path, FILES[_i][1]);
    ASSERT_OK(exgap_generate(context, FILES[_i][0], 1000, 1, path));
    ASSERT_OK(exgap_problem_read(context, path, &problem));

    job jobs[WORKERS] = {{.path = path}, {.path = path}};
    for (int i = 0; i < WORKERS; i++)
        ck_assert_int_eq(pthread_create(&jobs[i].thread, NULL, work, &jobs[i]), 0);
    for (int i = 0; i < WORKERS; i++)
        ck_assert_int_eq(pthread_join(jobs[i].thread, NULL), 0);

    set_option("threads", "1");
    load(problem);
    ck_assert_int_eq(solve(), EXGAP_OPTIMAL);
    for (int i = 0; i < WORKERS; i++) {
        ck_assert_int_eq(exgap_solution_status(jobs[i].result), EXGAP_OPTIMAL);
        ck_assert(same_point(jobs[i].result, solution, problem));
        exgap_solution_free(jobs[i].result);
    }
}
END_TEST

static const struct {
    const char *family, *file, *metric;
} TEAM_CASES[] = {{"cover", "a.mps", "diagonal"},
                  {"transport", "a.mps.gz", "factored"},
                  {"game", "a.mtx", "auto"}};

/* From file to file, on a model large enough for every phase to use the team. */
START_TEST(any_team_gives_the_bits_of_one_thread)
{
    static const char *const THREADS[] = {"1", "3", "7", "64"};
    char path[PATH_SIZE], written[PATH_SIZE];
    path_in_folder(path, TEAM_CASES[_i].file);
    path_in_folder(written, "solution.csv.gz");
    ASSERT_OK(exgap_generate(context, TEAM_CASES[_i].family, 150000, 1, path));
    set_option("metric", TEAM_CASES[_i].metric);
    set_option("tolerance", "1e-14");
    set_option("iteration-limit", "48");
    exgap_solution *first = NULL;
    for (int i = 0; i < COUNT(THREADS); i++) {
        exgap_problem *model = NULL;
        exgap_solver *engine = NULL;
        exgap_solution *result = NULL;
        set_option("threads", THREADS[i]);
        ASSERT_OK(exgap_problem_read(context, path, &model));
        ASSERT_OK(exgap_solver_create(context, model, &engine));
        ASSERT_OK(exgap_solver_solve(context, engine, &result));
        ASSERT_OK(exgap_solution_write(context, result, written));
        ck_assert_int_eq(exgap_solution_number(result, EXGAP_THREADS) > 1, i > 0);
        first = first ? first : result;
        ck_assert(same_point(result, first, model));
        if (result != first)
            exgap_solution_free(result);
        exgap_solver_free(engine);
        exgap_problem_free(model);
    }
    exgap_solution_free(first);
}
END_TEST

static void *interrupt_when_told(void *under_way)
{
    sem_wait(under_way);
    exgap_interrupt(context);
    return NULL;
}

static int tell(void *under_way, const exgap_progress *progress)
{
    (void)progress;
    return sem_post(under_way);
}

START_TEST(another_thread_interrupts_a_solve)
{
    sem_t under_way;
    pthread_t thread;
    sem_init(&under_way, 0, 0);
    set_option("threads", "1");
    set_option("tolerance", "0");
    load(make_cover(4000, 1));
    exgap_solver_set_callback(solver, tell, &under_way);
    ck_assert_int_eq(pthread_create(&thread, NULL, interrupt_when_told, &under_way), 0);
    ck_assert_int_eq(solve(), EXGAP_INTERRUPTED);
    pthread_join(thread, NULL);
    sem_destroy(&under_way);
}
END_TEST

SUITE(threads)
{
    add_fixture(tests);
    tcase_add_loop_test(tests, solvers_side_by_side_give_the_bits_of_one_alone, 0, COUNT(FILES));
    tcase_add_loop_test(tests, any_team_gives_the_bits_of_one_thread, 0, COUNT(TEAM_CASES));
    tcase_add_test(tests, another_thread_interrupts_a_solve);
}
