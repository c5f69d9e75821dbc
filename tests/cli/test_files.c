/* Bases, ranges, subsystems, converted models and game trees, through the command. */
#include "cli/results.h"

START_TEST(a_solution_is_what_its_name_says)
{
    assert_run(0,
               "exgap $FIXTURES/plan.lp --solution a.json && exgap check $FIXTURES/plan.lp a.json");
    assert_has("a.json", "{\"name\": \"tables\", \"value\": 3, ");
    assert_run(0, "exgap $FIXTURES/plan.lp --solution a.bas --basis b.txt && cmp a.bas b.txt");
    assert_has("a.bas", "ENDATA");
    assert_run(0, "exgap $FIXTURES/plan.lp --vertex --solution a.csv");
    assert_has("a.csv", "row,wood,6,0,basic");
}
END_TEST

START_TEST(an_optimal_basis_needs_no_pivot)
{
    assert_run(0, "exgap generate transport --nonzeros 2000 -o m.mps && exgap m.mps --basis m.bas");
    assert_run(0, "exgap m.mps --start m.bas --json");
    ck_assert_str_eq(result_text("vertex"), "true");
    ck_assert_double_eq(result_number("pivots") + result_number("iterations"), 0);
}
END_TEST

START_TEST(ranges_are_those_of_the_textbook)
{
    assert_run(0, "exgap $FIXTURES/plan.lp --ranges r.csv");
    assert_has("r.csv", "column,tables,3,2,inf,");
    assert_has("r.csv", "column,chairs,2,0,3,");
    assert_has("r.csv", ",4,3,5\n");
}
END_TEST

START_TEST(a_subsystem_has_the_culprits_alone)
{
    assert_run(3, "exgap $FIXTURES/clash.lp --iis core.lp");
    assert_has("out", "north_capacity");
    assert_has("core.lp", "demand");
    assert_lacks("core.lp", "unrelated");
    assert_run(3, "exgap core.lp");
}
END_TEST

START_TEST(a_converted_model_has_the_same_optimum)
{
    assert_run(0,
               "exgap convert $FIXTURES/plan.lp -o a.mps.gz && exgap convert a.mps.gz -o b.lp && "
               "gzip -t a.mps.gz && exgap b.lp --json");
    ck_assert_double_eq(result_number("objective"), 11);
    assert_run(2, "exgap convert $FIXTURES/game.csv -o a.mps");
}
END_TEST

START_TEST(a_sol_file_may_leave_out_a_fixed_column)
{
    save("m.lp", "min\n x + 5 Constant\nst\n c: x >= 1\nbounds\n Constant = 1\nend\n");
    save("a.sol", "# Objective value = 6\nx 1\n");
    assert_run(0, "exgap check m.lp a.sol --json");
    ck_assert_double_eq(result_number("objective"), 6);
}
END_TEST

START_TEST(kuhn_poker_is_worth_minus_an_eighteenth)
{
    static const char *const WAYS[] = {"", "--metric factored", "--metric diagonal --no-vertex"};
    assert_run(0,
               "cp $EXGAP_SOURCE/instances/kuhn.efg .; exgap kuhn.efg --tolerance 1e-9 --json "
               "--solution a.csv %s",
               WAYS[_i]);
    ck_assert_double_eq_tol(result_number("value"), -1.0 / 18, 1e-8);
    ck_assert_double_le(result_number("exploitability"), 1e-8);
    assert_run(0, "exgap check kuhn.efg a.csv --tolerance 1e-9");
    assert_run(1, "sed -E 's/^(column,[^,]*),[^,]*/\\1,0.5/' a.csv | exgap check kuhn.efg -");
}
END_TEST

START_TEST(info_knows_trees_and_quadratic_programs)
{
    assert_run(0, "exgap info $EXGAP_SOURCE/instances/kuhn.efg --json");
    ck_assert_str_eq(result_text("kind"), "tree");
    save("q.lp", "min\n x + [ x ^ 2 ] / 2\nst\n c: x >= 1\nend\n");
    assert_run(0, "exgap info q.lp --json");
    ck_assert_str_eq(result_text("kind"), "qp");
}
END_TEST

START_TEST(the_published_scheme_keeps_its_promise_on_a_tree)
{
    assert_run(
        1, "exgap $EXGAP_SOURCE/instances/kuhn.efg --paper --audit --iteration-limit 500 --json");
    ck_assert_double_le(result_number("max_excess"), 1e-12);
    ck_assert_double_le(result_number("objective") - result_number("bound"),
                        result_number("promised_gap"));
    ck_assert_double_eq_tol(result_number("value"), -1.0 / 18, result_number("promised_gap"));
}
END_TEST

#define TREE "EFG 2 R \"\" { \"1\" \"2\" }\n"
#define CHOICE(player, set) "p \"\" " #player " " #set " \"\" { \"a\" \"b\" } 0\n"
#define LEAF "t \"\" 0\n"

static const char *const BAD_TREES[][2] = {
    {"EFG 2 R \"\" { \"1\" \"2\" \"3\" }\n" LEAF, "only two-player"},
    {TREE CHOICE(1, 1) LEAF "t \"\" 1 \"\" { 1 1 }\n", "not constant-sum"},
    {TREE CHOICE(1, 1) CHOICE(1, 2) LEAF LEAF CHOICE(1, 2) LEAF LEAF, "perfect recall"},
    {TREE "c \"\" 1 \"\" { \"a\" 1/2 \"b\" 1/3 } 0\n" LEAF LEAF, "add up to"},
    {TREE CHOICE(2, 1) LEAF, "end"}};

START_TEST(a_bad_tree_is_refused_with_its_cause)
{
    save("bad.efg", BAD_TREES[_i][0]);
    assert_run(2, "exgap bad.efg");
    assert_has("err", BAD_TREES[_i][1]);
}
END_TEST

START_TEST(a_tree_may_be_a_thousand_moves_deep)
{
    assert_run(_i ? 2 : 0,
               "{ echo 'EFG 2 R \"\" { \"1\" \"2\" }'; for k in $(seq %d); do "
               "echo \"p \\\"\\\" 1 $k \\\"\\\" { \\\"a\\\" } 0\"; done; "
               "echo 't \"\" 1 \"\" { 1 -1 }'; } | exgap -",
               _i ? 1001 : 1000);
    assert_has(_i ? "err" : "out", _i ? "more than 1000 moves deep" : "optimal");
}
END_TEST

SUITE(files)
{
    work_in_scratch(tests);
    tcase_add_test(tests, a_solution_is_what_its_name_says);
    tcase_add_test(tests, an_optimal_basis_needs_no_pivot);
    tcase_add_test(tests, ranges_are_those_of_the_textbook);
    tcase_add_test(tests, a_subsystem_has_the_culprits_alone);
    tcase_add_test(tests, a_converted_model_has_the_same_optimum);
    tcase_add_test(tests, a_sol_file_may_leave_out_a_fixed_column);
    tcase_add_loop_test(tests, kuhn_poker_is_worth_minus_an_eighteenth, 0, 3);
    tcase_add_test(tests, info_knows_trees_and_quadratic_programs);
    tcase_add_test(tests, the_published_scheme_keeps_its_promise_on_a_tree);
    tcase_add_loop_test(tests, a_bad_tree_is_refused_with_its_cause, 0,
                        sizeof BAD_TREES / sizeof *BAD_TREES);
    tcase_add_loop_test(tests, a_tree_may_be_a_thousand_moves_deep, 0, 2);
}
