#include "model/models.h"

typedef struct {
    const char *model;
    double ray[3];
    bool proves;
    bool is_rough; /* good enough from a file, but not refined enough for a claim of ours */
} ray_case;

#define CLASH "min\n x\nst\n x + y >= 3\n x + y <= 1\n"

static const ray_case FARKAS_RAYS[] = {
    {CLASH "end", {1, -1}, true, false},
    {CLASH "end", {1e-300, -1e-300}, true, false},
    {CLASH "end", {1e308, -1e308}, true, false},
    {CLASH "end", {1, -1 + 1e-9}, true, true},
    {CLASH "end", {1, -1 + 1e-7}, false, false},
    {CLASH "end", {-1, 1}, false, false},
    {CLASH "end", {0, 0}, false, false},
    {CLASH "end", {1, NAN}, false, false},
    {CLASH "end", {INFINITY, -INFINITY}, false, false},
    {CLASH "bounds\n x <= 1e18\n y <= 1e18\nend", {1, -1}, true, false},
    {"max\n x\nst\n x >= 3\nbounds\n x <= 2\nend", {1}, true, false},
    /* Its violation is small beside its gain, but not beside the ray. */
    {"min\n x\nst\n x >= 2e8\nend", {1}, false, false},
    /* Feasible as written: 0.1 + 0.2 exceeds 0.3 only in binary. */
    {"min\n x\nst\n x >= 0.1\n y >= 0.2\n x + y <= 0.3\nend", {1, 1, -1}, false, false},
    {"min\n x\nst\n x + y <= 0.3\nbounds\n x >= 0.1\n y >= 0.2\nend", {-1}, false, false}};

START_TEST(only_a_farkas_ray_proves_infeasibility)
{
    const ray_case *c = &FARKAS_RAYS[_i];
    exgap_solution *s = point(model_from_text(c->model), NULL, NULL);
    ray_case copy = *c;
    exg_solution_claim_infeasible(s, copy.ray, 0);
    ck_assert_int_eq(s->status, c->proves && !c->is_rough ? EXGAP_INFEASIBLE : EXGAP_UNSOLVED);
    assert_ok(exg_solution_adopt_ray(context, s, EXGAP_INFEASIBLE, c->ray));
    ck_assert_int_eq(exgap_solution_holds(context, s), c->proves);
}
END_TEST

#define STRIP "x + y\nst\n x - y <= 1\n x - y >= -1\n"

static const ray_case DIRECTIONS[] = {
    {"max\n " STRIP "end", {1, 1}, true, false},
    {"max\n " STRIP "end", {1, 1 + 1e-9}, true, true},
    {"max\n " STRIP "end", {1, 1 + 1e-7}, false, false},
    {"max\n " STRIP "end", {1, NAN}, false, false},
    {"max\n " STRIP "bounds\n x <= 1e19\nend", {1, 1}, false, false},
    {"min\n " STRIP "end", {1, 1}, false, false},
    {"min\n " STRIP "end", {-1, -1}, false, false},
    {"min\n " STRIP "bounds\n x free\n y free\nend", {-1, -1}, true, false},
    {"max\n 1e9 x\nst\n x <= 1\nend", {1}, false, false},
    /* The point, which is 0, is not feasible. */
    {"max\n x\nst\n x >= 1\nend", {1}, false, false},
    {"max\n 0.1 x + 0.2 y - 0.3 z\nst\n x - z = 0\n y - z = 0\nend", {1, 1, 1}, false, false}};

START_TEST(only_a_direction_and_a_point_prove_unboundedness)
{
    const ray_case *c = &DIRECTIONS[_i];
    exgap_solution *s = point(model_from_text(c->model), NULL, NULL);
    ray_case copy = *c;
    if (s->numbers[EXGAP_PRIMAL_RESIDUAL] == 0)
        assert_ok(exg_solution_claim_unbounded(context, s, copy.ray));
    const bool proved = s->status == EXGAP_UNBOUNDED;
    ck_assert_int_eq(proved, c->proves && !c->is_rough);
    ck_assert_int_eq(exgap_solution_vector(s, EXGAP_COLUMNS, EXGAP_POINT) != NULL, proved);
    if (!proved)
        assert_ok(exg_solution_adopt_ray(context, s, EXGAP_UNBOUNDED, c->ray));
    ck_assert_int_eq(exgap_solution_holds(context, s), c->proves);
}
END_TEST

START_TEST(the_rows_and_bounds_of_a_ray_are_listed_by_weight)
{
    exgap_solution *s = point(
        model_from_text("min\n x\nst\n y <= 5\n 4 x >= 12\nbounds\n x <= 2\nend"), NULL, NULL);
    ck_assert_double_gt(exg_solution_claim_infeasible(s, (double[]){0, 8}, 0), 0);
    exgap_side sides[4];
    int64_t indices[4];
    double weights[4];
    ck_assert_int_eq(exgap_solution_worst(s, 4, sides, indices, weights), 2);
    ck_assert(sides[0] == EXGAP_COLUMNS && indices[0] == 0 && weights[0] == 4);
    ck_assert(sides[1] == EXGAP_ROWS && indices[1] == 1 && weights[1] == 1);
    assert_number(s, EXGAP_RAY_GAIN, 12 - 4 * 2);
}
END_TEST

START_TEST(crossed_bounds_are_named)
{
    exgap_problem *lp = dense_model(EXGAP_LP, 2, 1, VECTOR(1, 1));
    set_vector(lp, EXGAP_ROWS, EXGAP_UPPER, VECTOR(1, _i == 0 ? 1 : INFINITY));
    set_vector(lp, EXGAP_ROWS, EXGAP_LOWER, VECTOR(1, _i == 1 ? INFINITY : 2));
    exgap_solution *s = point(lp, NULL, NULL);
    bool cross = _i < 2;
    ck_assert_int_eq(exg_solution_claim_crossed_bounds(context, s), cross);
    ck_assert_int_eq(exgap_solution_holds(context, s), cross);
    ck_assert(cross ? strstr(exgap_warning(context, 0), "row 'R2'") != NULL
                    : exgap_warning(context, 0) == NULL);
}
END_TEST

SUITE(rays)
{
    use_context(tests);
    tcase_add_loop_test(tests, only_a_farkas_ray_proves_infeasibility, 0,
                        sizeof FARKAS_RAYS / sizeof *FARKAS_RAYS);
    tcase_add_loop_test(tests, only_a_direction_and_a_point_prove_unboundedness, 0,
                        sizeof DIRECTIONS / sizeof *DIRECTIONS);
    tcase_add_test(tests, the_rows_and_bounds_of_a_ray_are_listed_by_weight);
    tcase_add_loop_test(tests, crossed_bounds_are_named, 0, 3);
}
