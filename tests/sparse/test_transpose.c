#include "model/problem.h"
#include "saddle/problems.h"
#include "sparse/transpose.h"
#include "support/suite.h"

START_TEST(transpose_equals_that_of_cxsparse)
{
    static const int64_t shapes[][3] = {
        {1, 1, 1}, {9, 7, 0}, {3, 50, 400}, {500, 20, 6}, {30, 900, 2}};
    const int64_t *of = shapes[_i / 3];
    exgap_problem *problem =
        random_problem(1, (side_recipe){.size = of[0]}, (side_recipe){.size = of[1]}, of[2]);
    exg_team *team = exg_team_create(1 + 2 * (_i % 3));
    exgap_context *context = exgap_context_create();
    cs_dl *ours = NULL, *theirs = cs_dl_transpose(problem->A, 1);
    ck_assert_int_eq(exg_transpose(context, team, problem->A, &ours), EXGAP_OK);
    size_t count = (size_t)theirs->p[theirs->n];
    ck_assert(ours->m == theirs->m && ours->n == theirs->n);
    ck_assert_mem_eq(ours->p, theirs->p, (size_t)(theirs->n + 1) * sizeof *ours->p);
    ck_assert_mem_eq(ours->i, theirs->i, count * sizeof *ours->i);
    ck_assert_mem_eq(ours->x, theirs->x, count * sizeof *ours->x);
    cs_dl_spfree(ours);
    cs_dl_spfree(theirs);
    exg_team_free(team);
    exgap_context_free(context);
    exgap_problem_free(problem);
}
END_TEST

SUITE(transpose) { tcase_add_loop_test(tests, transpose_equals_that_of_cxsparse, 0, 15); }
