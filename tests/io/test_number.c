#include <math.h>

#include "base/random.h"
#include "io/fixture.h"
#include "io/number.h"

static double parse(const char *text)
{
    double value = NAN;
    return exg_parse_number(exg_word_of(text), &value) ? value : NAN;
}

static const char *const NOT_NUMBERS[] = {"",    "-",   ".",  "e5", "1e",  "1e+",   "1.2.3", "1,5",
                                          "nan", "0x1", "1 ", " 1", "--1", "1e2.5", "infi",  "1f"};

START_TEST(other_text_is_no_number) { ck_assert_double_nan(parse(NOT_NUMBERS[_i])); }
END_TEST

START_TEST(every_spelling_is_read)
{
    ck_assert(parse("+1.") == 1 && parse("-.5") == -0.5 && parse("2D+2") == 200);
    ck_assert(parse("-Infinity") == -INFINITY && parse("INF") == INFINITY);
    ck_assert(parse("1e99999999999999999999") == INFINITY && parse("1e-99999999999") == 0);
    ck_assert(parse("0e999") == 0 && signbit(parse("-0")) && parse("4.9e-324") > 0);
    double value = 0;
    ck_assert(exg_parse_number((exg_word){"1234", 2}, &value) && value == 12);
}
END_TEST

START_TEST(a_far_digit_decides_a_tie)
{
    ck_assert(parse("4503599627370496.5") == 4503599627370496.0);
    ck_assert(parse("4503599627370497.5") == 4503599627370498.0);
    ck_assert(parse("0004503599627370496.501") == 4503599627370497.0);
    char text[2048];
    (void)snprintf(text, sizeof text, "9007199254740993.%01500d", 0);
    ck_assert(parse(text) == 9007199254740992.0);
    (void)snprintf(text, sizeof text, "9007199254740993.%01500d", 1);
    ck_assert(parse(text) == 9007199254740994.0);
}
END_TEST

START_TEST(rounding_is_that_of_strtod)
{
    exg_rng rng = exg_rng_seed(1);
    for (int trial = 0; trial < 200000; trial++) {
        char text[64];
        int digits = 1 + (int)exg_rng_below(&rng, 22), point = (int)exg_rng_below(&rng, digits + 1);
        for (int k = 0; k <= digits; k++)
            text[k] = (char)(k == point ? '.' : '0' + exg_rng_below(&rng, 10));
        int span = trial % 4 ? 30 : 330;
        (void)snprintf(text + digits + 1, 16, "e%d", (int)exg_rng_below(&rng, 2 * span) - span);
        if (parse(text) != strtod(text, NULL))
            ck_abort_msg("%s is misread", text);
    }
}
END_TEST

SUITE(number)
{
    use_fixture(tests);
    tcase_add_loop_test(tests, other_text_is_no_number, 0, COUNT(NOT_NUMBERS));
    tcase_add_test(tests, every_spelling_is_read);
    tcase_add_test(tests, a_far_digit_decides_a_tie);
    tcase_add_test(tests, rounding_is_that_of_strtod);
}
