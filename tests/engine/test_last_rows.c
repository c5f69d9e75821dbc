/* Once the rows are all that fails, both metrics hold on to their duals: the diagonal one keeps the
 * best, and the factored one polishes. */
#include <stdlib.h>
#include <unistd.h>

#include "engine/models.h"

typedef struct {
    double bound, worst_row; /* of the last report */
    int gains_with_same_duals;
} tail;

static int follow_tail(void *user, const exgap_progress *progress)
{
    tail *seen = user;
    seen->gains_with_same_duals +=
        progress->bound == seen->bound && progress->worst_row < seen->worst_row;
    seen->bound = progress->bound;
    seen->worst_row = progress->worst_row;
    return 0;
}

/* A planted optimum would be too easy: its duals never get worse. */
static exgap_problem *seeded_cover(uint64_t seed)
{
    char path[] = "cover-XXXXXX.mps";
    exgap_problem *lp = NULL;
    ck_assert_int_eq(close(mkstemps(path, 4)), 0);
    ck_assert_int_eq(exgap_generate(context, "cover", 4000, seed, path), EXGAP_OK);
    ck_assert_int_eq(exgap_problem_read(context, path, &lp), EXGAP_OK);
    ck_assert_int_eq(unlink(path), 0);
    return lp;
}

START_TEST(the_last_rows_come_in_under_the_same_duals)
{
    set("tolerance", "1e-4");
    set("feasibility", "1e-10");
    iterate_alone(_i == 0 ? "diagonal" : "factored");
    tail seen = {0};
    for (uint64_t seed = 1; seed <= 8; seed++) {
        exgap_problem *lp = seeded_cover(seed);
        exgap_solution *solution = solve_from(lp, NULL, follow_tail, &seen);
        ck_assert_int_eq(solution->status, EXGAP_OPTIMAL);
        ck_assert_double_le(solution->numbers[EXGAP_MAX_RELATIVE_VIOLATION], 1e-10);
        exgap_solution_free(solution);
        exgap_problem_free(lp);
    }
    ck_assert_int_gt(seen.gains_with_same_duals, 3);
}
END_TEST

SUITE(last_rows)
{
    add_context(tests);
    tcase_add_loop_test(tests, the_last_rows_come_in_under_the_same_duals, 0, 2);
}
