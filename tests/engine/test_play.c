/* The factored metric on the lines in play. Most lines of these models rest, and their random
 * pattern gives the whole model a dense factor. */
#include <math.h>
#include <string.h>

#include "engine/models.h"
#include "support/memory_limit.h"

static const lp_shape SHAPES[] = {{600, 4000, 6, 0.05, 1}, {2000, 700, 12, 0.1, 1}};

/* An endless margin keeps every line in play. */
static exgap_solution *solve_with_margin(exgap_problem *lp, double factor)
{
    const double margin = context->parameters.play_margin;
    context->parameters.play_margin *= factor;
    set("presolve", "false");
    iterate_alone("factored");
    exgap_solution *solution = solve(lp);
    context->parameters.play_margin = margin;
    return solution;
}

START_TEST(the_lines_in_play_cost_less_than_all)
{
    double optimum = 0;
    exgap_problem *lp = planted_lp(_i, SHAPES[_i % 2], &optimum);
    set("tolerance", "1e-10");
    exgap_solution *in_play = solve_with_margin(lp, 1), *whole = solve_with_margin(lp, INFINITY);
    assert_optimum(in_play, optimum, 1e-8);
    assert_optimum(whole, optimum, 1e-8);
    ck_assert_double_lt(in_play->work, 0.9 * whole->work);
    exgap_solution_free(in_play);
    exgap_solution_free(whole);
    exgap_problem_free(lp);
}
END_TEST

/* So small a margin leaves out lines that the optimum needs. */
START_TEST(lines_that_were_left_out_come_back)
{
    double optimum = 0;
    exgap_problem *lp = planted_lp(_i, SHAPES[_i % 2], &optimum);
    set("audit", "true");
    exgap_solution *solution = solve_with_margin(lp, 0.01);
    assert_optimum(solution, optimum, 1e-5);
    ck_assert_double_le(solution->numbers[EXGAP_MAX_EXCESS], 1e-9);
    exgap_solution_free(solution);
    exgap_problem_free(lp);
}
END_TEST

typedef struct {
    bool has_lacked_room, has_factored;
} course;

static int follow_course(void *user, const exgap_progress *progress)
{
    course *seen = user;
    seen->has_lacked_room |= progress->note && strstr(progress->note, "no factor for now");
    seen->has_factored |= strcmp(progress->stage, "factored") == 0;
    return 0;
}

/* The factor of all lines would take over 100 MB. In the second case every line stays in play. */
START_TEST(a_solve_goes_on_with_what_fits)
{
    double optimum = 0;
    exgap_problem *lp = planted_lp(1, (lp_shape){5000, 30000, 6, 0.02, 1}, &optimum);
    set("presolve", "false");
    set("threads", "1");
    set("tolerance", "1e-10");
    iterate_alone("auto");
    context->parameters.choice_floor = 1e15; /* any factor is worth its price */
    context->parameters.play_margin = _i == 0 ? 0.1 : INFINITY;
    if (limit_growth(60 << 20)) {
        course seen = {false, false};
        exgap_solution *solution = solve_from(lp, NULL, follow_course, &seen);
        lift_limit();
        assert_optimum(solution, optimum, 1e-8);
        ck_assert(_i == 0 ? seen.has_factored : seen.has_lacked_room && !seen.has_factored);
        exgap_solution_free(solution);
    }
    exgap_problem_free(lp);
}
END_TEST

SUITE(play)
{
    add_context(tests);
    tcase_add_loop_test(tests, the_lines_in_play_cost_less_than_all, 0, 2);
    tcase_add_loop_test(tests, lines_that_were_left_out_come_back, 0, 2);
    tcase_add_loop_test(tests, a_solve_goes_on_with_what_fits, 0, 2);
}
