#include <stdlib.h>
#include <string.h>

#include "base/context.h"
#include "base/memory.h"
#include "support/suite.h"

static exgap_context *context;

static void create(void) { context = exgap_context_create(); }

static void destroy(void) { exgap_context_free(context); }

static const char *const BAD_OPTIONS[][2] = {
    {"tolerance", "-1"}, {"tolerance", "nan"},       {"tolerance", "1,5"}, {"tolerance", ""},
    {"threads", "0"},    {"iteration-limit", "1.5"}, {"method", "anch"},   {"tol", "1"},
    {"paper", "maybe"},  {"feasibility", "0"}};

START_TEST(a_bad_option_is_named_and_changes_nothing)
{
    const char *name = BAD_OPTIONS[_i][0];
    ck_assert_int_eq(exgap_set_option(context, name, BAD_OPTIONS[_i][1]), EXGAP_ERR_ARGUMENT);
    ck_assert_ptr_nonnull(strstr(exgap_error_message(context), name));
    ck_assert_double_eq(context->options.tolerance, 1e-6);
    ck_assert_int_eq(context->options.iteration_limit, INT64_MAX);
}
END_TEST

START_TEST(a_count_may_have_an_exponent)
{
    ck_assert_int_eq(exgap_set_option(context, "iteration-limit", "1e5"), EXGAP_OK);
    ck_assert_int_eq(context->options.iteration_limit, 100000);
}
END_TEST

START_TEST(an_interrupt_stops_one_call)
{
    exgap_interrupt(context);
    ck_assert_int_eq(exg_poll(context), EXGAP_ERR_INTERRUPTED);
    ck_assert_int_eq(exg_poll(context), EXGAP_OK);
}
END_TEST

START_TEST(an_error_in_a_file_names_the_line)
{
    exg_fail_at(context, "a.mps", 7, "bad %s", "row");
    ck_assert_str_eq(exgap_error_message(context), "a.mps:7: bad row");
    ck_assert_int_eq(exgap_error_line(context), 7);
}
END_TEST

START_TEST(a_warning_is_not_repeated)
{
    exg_warn(context, "same");
    exg_warn(context, "same");
    ck_assert_str_eq(exgap_warning(context, 0), "same");
    ck_assert_ptr_null(exgap_warning(context, 1));
}
END_TEST

START_TEST(the_environment_overrides_parameters)
{
    setenv("EXGAP_PARAMETERS", "ruiz_passes=7,no_such=1,move_most=2.5", 1);
    exgap_context *own = exgap_context_create();
    unsetenv("EXGAP_PARAMETERS");
    ck_assert_double_eq(own->parameters.ruiz_passes, 7);
    ck_assert_double_eq(own->parameters.move_most, 2.5);
    ck_assert_ptr_nonnull(strstr(exgap_warning(own, 0), "no_such"));
    exgap_context_free(own);
}
END_TEST

START_TEST(arrays_of_any_item_size_may_share_a_capacity)
{
    char *bytes = NULL;
    double *numbers = NULL;
    for (int64_t capacity = 0, other = 0; capacity < 6000000;) {
        const int64_t needed = capacity + 1;
        ck_assert(exg_reserve(&bytes, &capacity, needed, 1));
        ck_assert(exg_reserve(&numbers, &other, needed, sizeof *numbers));
        ck_assert_int_eq(capacity, other);
        numbers[capacity - 1] = bytes[capacity - 1] = 1;
    }
    free(bytes);
    free(numbers);
}
END_TEST

SUITE(context)
{
    tcase_add_test(tests, arrays_of_any_item_size_may_share_a_capacity);
    tcase_add_test(tests, the_environment_overrides_parameters);
    tcase_add_checked_fixture(tests, create, destroy);
    tcase_add_loop_test(tests, a_bad_option_is_named_and_changes_nothing, 0,
                        sizeof BAD_OPTIONS / sizeof *BAD_OPTIONS);
    tcase_add_test(tests, a_count_may_have_an_exponent);
    tcase_add_test(tests, an_interrupt_stops_one_call);
    tcase_add_test(tests, an_error_in_a_file_names_the_line);
    tcase_add_test(tests, a_warning_is_not_repeated);
}
