/* Solves $EXGAP_INSTANCES/netlib, whose reference.tsv has the columns file, rows, columns,
 * nonzeros, status and objective. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "engine/models.h"

START_TEST(netlib_gets_no_false_claim_and_nearly_all_its_optima)
{
    char path[PATH_MAX], line[1024], file[256], objective[64];
    const char *folder = getenv("EXGAP_INSTANCES");
    (void)snprintf(path, sizeof path, "%s/netlib/reference.tsv", folder);
    FILE *references = fopen(path, "r");
    ck_assert_msg(references && fgets(line, sizeof line, references), "cannot read %s", path);
    set("tolerance", "1e-8");
    set("iteration-limit", "20000");
    int models = 0, solved = 0;
    for (; fgets(line, sizeof line, references); models++) {
        ck_assert_int_eq(sscanf(line, "%255s %*s %*s %*s optimal %63s", file, objective), 2);
        (void)snprintf(path, sizeof path, "%s/netlib/%s", folder, file);
        exgap_problem *lp = NULL;
        ck_assert_int_eq(exgap_problem_read(context, path, &lp), EXGAP_OK);
        exgap_solution *solution = solve(lp);
        if (solution->status != EXGAP_ITERATION_LIMIT) {
            assert_optimum(solution, strtod(objective, NULL), 1e-7);
            if (solution->basis[EXGAP_COLUMNS])
                assert_vertex(solution);
            solved++;
        }
        exgap_solution_free(solution);
        exgap_problem_free(lp);
    }
    (void)fclose(references);
    ck_assert_int_gt(10 * solved, 9 * models);
}
END_TEST

SUITE(collection)
{
    add_context(tests);
    if (getenv("EXGAP_INSTANCES"))
        tcase_add_test(tests, netlib_gets_no_false_claim_and_nearly_all_its_optima);
    else
        (void)fputs("skipped: solving Netlib, since EXGAP_INSTANCES is not set\n", stderr);
}
