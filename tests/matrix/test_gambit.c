#include "matrix/scratch.h"

#define PROLOGUE "NFG 1 R \"A title\" { \"One\" \"Two\" }\n"

static const good_file GOOD[] = {
    {.text = PROLOGUE "{ 3 2 }\n1 -1 2 -2 3 -3 4 -4 0 0 6 -6", "1 4; 2 0; 3 6"},
    {.text = "NFG 1 D \"\"{\"\"\"\"}{1 2}\"a {comment}\"1/3 2/3 -1.5 5/2", "0.333333333333 -1.5"},
    {.text = PROLOGUE "{ 1 2 } 0.1 0.2 0.3 0", "0.1 0.3"},
    {.text = PROLOGUE "{ 1 2 } 1e308 -1e308 -1e308 1e308", "1e+308 -1e+308"},
    {.text =
         PROLOGUE "{ { \"up\" \"down\" } { \"say \\\"hi\\\"\" \"a\\b\\\\\" } }\n\"two\nlines\"\n"
                  "{ { \"win\" 2, -2 } { \"\" -1/2 1/2 } { \"unused\" 9, 9 } }\n1 0 2 1\n",
     "2 -0.5; 0 2",
     "up|down",
     "say \"hi\"|a\\b\\"},
    {PROLOGUE "{ { \"\" } { \"a\" \"a\" \"a_2\" } } 1 0 2 -1 3 -2", "1 2 3", "R1", "a|a_2|a_2_3",
     "repeated names"}};

static const bad_file BAD[] = {
    {PROLOGUE "{ 2 2 }\n1 1\n0 2\n2 1\n1 1", 5, "3 in the cell of row 1 and column 2, but to 2"},
    {PROLOGUE "{ 1 2 } 1 0 1 1e-13", 2, "not constant-sum"},
    {PROLOGUE "{ 1 2 } 1e308 1e308 1e308 0", 2, "not constant-sum"},
    {PROLOGUE "{ 1 2 } { { \"\" 1, 1 } } 1 0", 2, "not constant-sum"},
    {"NFG 1 R \"\" { \"a\" \"b\" \"c\" } { 1 1 1 } 0 0 0", 1, "two-player"},
    {"NFG 2 R \"\" { \"a\" \"b\" }", 1, "strategic form"},
    {PROLOGUE "{ 1 2 }\n1 -1 2\n", 3, "truncated"},
    {PROLOGUE "{ 1 1 }\n1 -1\n2 -2", 4, "the end of the file"},
    {PROLOGUE "{ 1 1 } 1/0 0", 2, "'1/0'"},
    {PROLOGUE "{ 1 1 } { { \"\" 1, -1 } } 2", 2, "a listed outcome"},
    {PROLOGUE "{ 0 1 }", 2, "empty"},
    {PROLOGUE "{ { \"open } }\n1 1\n", 2, "never closed"}};

START_TEST(reads_each_variant) { assert_read("game", &GOOD[_i]); }
END_TEST

START_TEST(names_each_fault) { assert_refused("game.nfg", &BAD[_i]); }
END_TEST

SUITE(gambit)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, reads_each_variant, 0, LENGTH(GOOD));
    tcase_add_loop_test(tests, names_each_fault, 0, LENGTH(BAD));
}
