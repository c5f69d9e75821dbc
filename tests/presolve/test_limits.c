/* Large and awkward shapes, extreme numbers, interrupts and failed allocations. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "presolve/planted.h"
#include "support/suite.h"
#include "transform/presolve/rules.h"

enum { LONG = 100000, SITES = 40 };

/* The linker sends the library's allocations here. The one that counts down to 0 fails. */
static int allocations_left = -1;

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *items, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *items, size_t size);

static bool must_fail(void) { return allocations_left >= 0 && allocations_left-- == 0; }

void *__wrap_calloc(size_t count, size_t size)
{
    return must_fail() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *items, size_t size)
{
    return must_fail() ? NULL : __real_realloc(items, size);
}

START_TEST(every_failed_allocation_is_an_error)
{
    planted model = _i % 2 ? plant_mixture(_i) : plant_feature(_i / 2 - 1, _i);
    if (_i % 8 == 7)
        planted_add(&model, EXGAP_ROWS, (planted_line){-1, 2, 0});
    double y[MOST_LINES];
    exgap_problem *lp = planted_problem(&model, y);
    for (int fails = 0;; fails++) {
        exg_presolve *presolve;
        allocations_left = fails;
        exgap_error error = exg_presolve_create(context, NULL, lp, &presolve);
        bool failed = allocations_left < 0;
        allocations_left = -1;
        ck_assert_int_eq(error, failed ? EXGAP_ERR_MEMORY : EXGAP_OK);
        ck_assert(!failed || !presolve);
        exg_presolve_free(presolve);
        if (!failed)
            break;
    }
    exgap_problem_free(lp);
}
END_TEST

START_TEST(an_interrupt_stops_presolve)
{
    planted model = plant_mixture(1);
    double y[MOST_LINES];
    exgap_problem *lp = planted_problem(&model, y);
    exg_presolve *presolve;
    exgap_interrupt(context);
    ck_assert_int_eq(exg_presolve_create(context, NULL, lp, &presolve), EXGAP_ERR_INTERRUPTED);
    ck_assert_ptr_null(presolve);
    exgap_problem_free(lp);
}
END_TEST

static exgap_problem *from_triplets(cs_dl *triplets)
{
    exgap_problem *lp;
    ck_assert_int_eq(exgap_problem_from_cs_dl(context, EXGAP_LP, triplets, &lp), EXGAP_OK);
    cs_dl_spfree(triplets);
    return lp;
}

static void set_row(exgap_problem *lp, int row, double lower, double upper)
{
    lp->axis[EXGAP_ROWS].lower[row] = lower;
    lp->axis[EXGAP_ROWS].upper[row] = upper;
}

/* x_j = x_(j+1), and their sum is at least LONG. Each reduction changes the long row, so that
 * reading it each time would spend the work long before the end. */
START_TEST(a_long_chain_under_a_long_row_collapses)
{
    cs_dl *triplets = cs_dl_spalloc(LONG, LONG, 1, 1, 1);
    for (int j = 0; j < LONG; j++) {
        cs_dl_entry(triplets, 0, j, 1);
        if (j > 0) {
            cs_dl_entry(triplets, j, j - 1, 1);
            cs_dl_entry(triplets, j, j, -1);
        }
    }
    exgap_problem *lp = from_triplets(triplets);
    for (int j = 0; j < LONG; j++) {
        lp->axis[EXGAP_COLUMNS].linear[j] = 1;
        set_row(lp, j, j ? 0 : LONG, j ? 0 : INFINITY);
    }

    exg_presolve *presolve = presolved(lp);
    ck_assert_int_eq(exg_presolve_reduced(presolve)->A->n, 0);
    exgap_solution *solution;
    ck_assert_int_eq(exg_solution_allocate(context, lp, &solution), EXGAP_OK);
    exg_postsolve(presolve, NULL, NULL, NULL, solution->vectors[EXGAP_COLUMNS][EXGAP_VALUES],
                  solution->vectors[EXGAP_ROWS][EXGAP_DUALS], NULL);
    exg_solution_measure(NULL, solution);
    ck_assert_double_le(exg_solution_error(solution), 1e-12);
    ck_assert_double_eq(solution->numbers[EXGAP_OBJECTIVE], LONG);
    exgap_solution_free(solution);
    exg_presolve_free(presolve);
    exgap_problem_free(lp);
}
END_TEST

START_TEST(a_transport_model_is_not_copied)
{
    cs_dl *triplets = cs_dl_spalloc(2 * SITES, SITES * SITES, 1, 1, 1);
    for (int j = 0; j < SITES * SITES; j++) {
        cs_dl_entry(triplets, j / SITES, j, 1);
        cs_dl_entry(triplets, SITES + j % SITES, j, 1);
    }
    exgap_problem *lp = from_triplets(triplets);
    for (int j = 0; j < SITES * SITES; j++)
        lp->axis[EXGAP_COLUMNS].linear[j] = 1 + j % 7;
    for (int i = 0; i < SITES; i++) {
        set_row(lp, i, _i ? 3 : -INFINITY, 3);
        set_row(lp, SITES + i, 3, _i ? 3 : INFINITY);
    }
    bool promising;
    ck_assert_int_eq(exg_precheck(context, NULL, lp, &promising), EXGAP_OK);
    ck_assert(!promising);
    exgap_problem_free(lp);
}
END_TEST

START_TEST(the_precheck_sees_a_feature)
{
    planted model = plant_feature(_i, _i);
    double y[MOST_LINES];
    exgap_problem *lp = planted_problem(&model, y);
    bool promising;
    ck_assert_int_eq(exg_precheck(context, NULL, lp, &promising), EXGAP_OK);
    ck_assert_int_eq(promising, _i >= 0);
    exgap_problem_free(lp);
}
END_TEST

static void check_sound(const exgap_problem *lp)
{
    bool sound = isfinite(lp->offset);
    for (int j = 0; j < lp->A->n; j++) {
        sound &= isfinite(lp->axis[EXGAP_COLUMNS].linear[j]) != 0;
        for (int64_t k = lp->A->p[j]; k < lp->A->p[j + 1]; k++)
            sound &= isfinite(lp->A->x[k]) && lp->A->x[k] != 0 &&
                     (k == lp->A->p[j] || lp->A->i[k - 1] < lp->A->i[k]);
    }
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < lp->axis[side].size; k++)
            sound &= lp->axis[side].lower[k] <= lp->axis[side].upper[k];
    ck_assert(sound);
}

START_TEST(extreme_numbers_give_a_sound_lp_or_none)
{
    for (int seed = 0; seed < 1000; seed++) {
        planted model = plant_mixture(seed);
        double y[MOST_LINES], decades = seed % 2 ? 300 : 12;
        exgap_problem *lp = planted_problem(&model, y);
        for (int64_t k = 0; k < lp->A->p[lp->A->n]; k += 3)
            lp->A->x[k] *= pow(10, exg_rng_uniform(&model.rng, -decades, decades));
        exg_presolve *presolve = presolved(lp);
        if (presolve)
            check_sound(exg_presolve_reduced(presolve));
        exg_presolve_free(presolve);
        exgap_problem_free(lp);
    }
}
END_TEST

/* Short lines of every kind, some rows twice, and a long column that edits leave in disorder. */
static exgap_problem *large_reducible_lp(void)
{
    enum { ROWS = 8000, COLUMNS = 12000 };
    exg_rng rng = plant_mixture(1).rng;
    cs_dl *triplets = cs_dl_spalloc(ROWS, COLUMNS, 1, 1, 1);
    for (int i = 0; i < ROWS; i += 2) {
        bool is_repeated = exg_rng_below(&rng, 3) == 0;
        for (int64_t left = exg_rng_below(&rng, 24); left >= 0; left--) {
            int64_t j = left == 3 ? 0 : exg_rng_below(&rng, COLUMNS);
            double value = exg_rng_uniform(&rng, -2, 2);
            cs_dl_entry(triplets, i, j, value);
            cs_dl_entry(triplets, i + 1, is_repeated || j == 0 ? j : exg_rng_below(&rng, COLUMNS),
                        value);
        }
    }
    exgap_problem *lp = from_triplets(triplets);
    for (int j = 0; j < COLUMNS; j++)
        lp->axis[EXGAP_COLUMNS].linear[j] = (double)exg_rng_below(&rng, 5) - 1;
    for (int i = 0; i < ROWS; i++)
        set_row(lp, i, i % 5 ? -1 : -INFINITY, i % 3 ? 1 : INFINITY);
    return lp;
}

static void expect_same(const void *a, const void *b, int64_t words)
{
    ck_assert_int_eq(memcmp(a, b, (size_t)words * sizeof(double)), 0);
}

START_TEST(any_team_gives_the_same_reduced_lp)
{
    exgap_problem *lp = large_reducible_lp();
    exg_team *team = exg_team_create(_i);
    exg_presolve *alone = presolved(lp), *together;
    ck_assert_int_eq(exg_presolve_create(context, team, lp, &together), EXGAP_OK);
    const exgap_problem *a = exg_presolve_reduced(alone), *b = exg_presolve_reduced(together);
    check_sound(b);
    ck_assert(a->A->m == b->A->m && a->A->n == b->A->n && a->offset == b->offset);
    ck_assert(lp->A->m / 4 < a->A->m && a->A->m < lp->A->m * 3 / 4);
    expect_same(a->A->p, b->A->p, a->A->n + 1);
    expect_same(a->A->i, b->A->i, a->A->p[a->A->n]);
    expect_same(a->A->x, b->A->x, a->A->p[a->A->n]);
    expect_same(a->axis[EXGAP_COLUMNS].linear, b->axis[EXGAP_COLUMNS].linear, a->A->n);
    for (int side = 0; side < 2; side++) {
        expect_same(a->axis[side].lower, b->axis[side].lower, a->axis[side].size);
        expect_same(a->axis[side].upper, b->axis[side].upper, a->axis[side].size);
    }
    exg_presolve_free(alone);
    exg_presolve_free(together);
    exg_team_free(team);
    exgap_problem_free(lp);
}
END_TEST

SUITE(limits)
{
    add_context(tests);
    tcase_add_loop_test(tests, every_failed_allocation_is_an_error, 0, 2 * FEATURE_COUNT);
    tcase_add_test(tests, an_interrupt_stops_presolve);
    tcase_add_test(tests, a_long_chain_under_a_long_row_collapses);
    tcase_add_loop_test(tests, a_transport_model_is_not_copied, 0, 2);
    tcase_add_loop_test(tests, the_precheck_sees_a_feature, -1, FEATURE_COUNT - UNCHECKED_FEATURES);
    tcase_add_test(tests, extreme_numbers_give_a_sound_lp_or_none);
    tcase_add_loop_test(tests, any_team_gives_the_same_reduced_lp, 2, 5);
}
