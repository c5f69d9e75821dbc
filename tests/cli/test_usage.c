#include "cli/results.h"

static const char *const MISTAKES[][2] = {
    {"--tol 1e-3", "did you mean --tolerance?"},
    {"--time_limit=3", "did you mean --time-limit?"},
    {"--tolerence 1", "did you mean --tolerance?"},
    {"--time-limit 3x", "--time-limit must be"},
    {"--frobnicate", "unknown option '--frobnicate'"},
    {"--tolerance", "--tolerance needs a value"},
    {"--tolerance 1,5", "--tolerance must be"},
    {"--threads 0", "--threads must be"},
    {"--method simplex", "anchored"},
    {"--audit=no", "--audit takes no value"},
    {"--maximize --minimize", "exclude each other"},
    {"--norm 2", "--norm needs --paper"},
    {"--checkpoint 1", "add --solution"},
    {"--checkpoint 0 --solution a.csv", "--checkpoint must be"},
    {"--solution - --trace -", "standard output"},
    {"--x box:2:1", "--x must be"},
    {"--u ball:-1", "--u must be"},
    {"--x-quadratic nan", "--x-quadratic must be"},
    {"--x free", "is a linear program"},
    {"another.lp", "unexpected 'another.lp'"},
    {"--start missing.csv", "missing.csv"}};

START_TEST(a_mistake_is_named_in_text_and_in_json)
{
    assert_run(2, "exgap $FIXTURES/plan.lp %s", MISTAKES[_i][0]);
    assert_has("err", MISTAKES[_i][1]);
    ck_assert_str_eq(contents("out"), "");
    assert_run(2, "exgap $FIXTURES/plan.lp %s --json", MISTAKES[_i][0]);
    ck_assert_str_eq(result_text("status"), "error");
    ck_assert_ptr_nonnull(strstr(result_text("message"), MISTAKES[_i][1]));
    ck_assert_str_eq(result_text("line"), "absent");
}
END_TEST

START_TEST(a_mistyped_command_gets_the_nearest)
{
    assert_run(2, "exgap sovle $FIXTURES/plan.lp");
    assert_has("err", "did you mean solve?");
}
END_TEST

START_TEST(a_time_limit_takes_a_unit)
{
    assert_run(0,
               "for t in 90s 30m 1h 2d; do exgap $FIXTURES/plan.lp --time-limit $t || exit; done");
    assert_run(1, ENDLESS "--time-limit 0.005m --json");
    ck_assert_double_ge(result_number("seconds"), 0.29);
}
END_TEST

START_TEST(an_error_in_a_file_starts_with_its_place)
{
    save("bad.mps", "NAME\nROWS\n N obj\nCOLUMNS\n x nowhere 1\nENDATA\n");
    assert_run(2, "exgap bad.mps");
    ck_assert_int_eq(strncmp(contents("err"), "bad.mps:5: ", 11), 0);
    assert_run(2, "exgap info bad.mps --json");
    ck_assert_double_eq(result_number("line"), 5);
}
END_TEST

START_TEST(the_command_introduces_itself)
{
    assert_run(0, "exgap --version");
    ck_assert_str_eq(contents("out"), "exgap " PACKAGE_VERSION "\n");
    assert_run(0, "exgap --help");
    assert_has("out", "Examples:");
    assert_run(0, "exgap help check");
    assert_has("out", "Usage: exgap check");
    assert_run(2, "exgap");
    assert_has("err", "exgap solve MODEL");
}
END_TEST

static const char *const COMMANDS[] = {"solve",    "check", "info",  "convert",
                                       "generate", "batch", "report"};

START_TEST(every_option_is_in_the_manual_and_the_completion)
{
    assert_run(0,
               "set -e; . $EXGAP_SOURCE/src/cli/completion/exgap\n"
               "COMP_WORDS=(exgap %s --) COMP_CWORD=2; _exgap; test ${#COMPREPLY[@]} -gt 1\n"
               "sed 's/\\\\f.//g; s/\\\\//g' $EXGAP_SOURCE/src/cli/exgap.1 > manual\n"
               "for option in ${COMPREPLY[@]}; do echo $option >&2\n"
               "  grep -qw -e $option manual\n"
               "  grep -qw -e $option $EXGAP_SOURCE/docs/{command,batch}.md\n"
               "done",
               COMMANDS[_i]);
}
END_TEST

static const char *const COMPLETIONS[][2] = {{"gen", "generate\n"},
                                             {"--tol", "--tolerance\n"},
                                             {"solve m.lp --method b", "bregman\n"},
                                             {"solve m.lp --method = s", "strong\n"},
                                             {"generate t", "transport\n"},
                                             {"batch --shar", "--shard\n"}};

START_TEST(completion_knows_commands_options_and_values)
{
    assert_run(0,
               ". $EXGAP_SOURCE/src/cli/completion/exgap; COMP_WORDS=(exgap %s)\n"
               "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _exgap; echo ${COMPREPLY[@]}",
               COMPLETIONS[_i][0]);
    ck_assert_str_eq(contents("out"), COMPLETIONS[_i][1]);
}
END_TEST

START_TEST(generate_follows_its_seed)
{
    assert_run(0, "g() { exgap generate transport --nonzeros 1e3 \"$@\"; }; g --seed 7 -o a.mps && "
                  "g --seed=7 -o - | cmp - a.mps && ! g --seed 8 -o - | cmp -s - a.mps");
    assert_run(2, "exgap generate cover --nonzeros 1000 --seed -1 -o a.mps");
    assert_has("err", "--seed must be");
    assert_run(2, "exgap generate cover --nonzeros 1000");
    assert_has("err", "-o is missing");
}
END_TEST

SUITE(usage)
{
    work_in_scratch(tests);
    tcase_add_loop_test(tests, a_mistake_is_named_in_text_and_in_json, 0,
                        sizeof MISTAKES / sizeof *MISTAKES);
    tcase_add_test(tests, a_mistyped_command_gets_the_nearest);
    tcase_add_test(tests, a_time_limit_takes_a_unit);
    tcase_add_test(tests, an_error_in_a_file_starts_with_its_place);
    tcase_add_test(tests, the_command_introduces_itself);
    tcase_add_loop_test(tests, every_option_is_in_the_manual_and_the_completion, 0,
                        sizeof COMMANDS / sizeof *COMMANDS);
    tcase_add_loop_test(tests, completion_knows_commands_options_and_values, 0,
                        sizeof COMPLETIONS / sizeof *COMPLETIONS);
    tcase_add_test(tests, generate_follows_its_seed);
}
