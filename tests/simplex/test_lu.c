/* The basis's factors, their solves and their updates, against dense algebra. */
#include <math.h>
#include <string.h>

#include "simplex/simplex.h"

#include "simplex/dense.h"

static exg_simplex simplex; /* for its scaled matrix and its vectors */
static exg_lu *const lu = &simplex.lu;
static int32_t basic[MOST_ROWS];
static dense_table tableau;

static void begin(int seed)
{
    static const double densities[] = {0.04, 0.12, 0.7}; /* singletons, Markowitz, dense */
    const int rows = seed % 5 == 0 ? 1 + seed % 4 : MOST_ROWS - seed % 7;
    problem = random_lp(seed, rows, 2 * rows, densities[seed % 3]);
    ASSERT_OK(exg_simplex_create(context, problem, &simplex));
}

static void reduce_to_basis(void)
{
    tableau = (dense_table){.m = simplex.m, .size = simplex.size};
    for (int32_t j = 0; j < simplex.size; j++) {
        const exg_packed column = exg_line_of(&simplex.columns, j);
        for (int32_t k = 0; k < column.count; k++)
            tableau.entry[column.index[k]][j] = column.value[k];
    }
    ck_assert_msg(dense_reduce(&tableau, basic), "the basis is singular");
}

static void factor(const int32_t *candidates, int32_t count)
{
    ASSERT_OK(exg_lu_factor(context, lu, candidates, count, 1e-9, INFINITY));
    ck_assert_int_eq(lu->size, simplex.m);
    memcpy(basic, lu->variable, (size_t)simplex.m * sizeof *basic);
    reduce_to_basis();
}

static void factor_first_columns(int32_t count)
{
    int32_t candidates[MOST_VARIABLES];
    for (int32_t j = 0; j < count; j++)
        candidates[j] = j;
    factor(candidates, count);
}

/* B \ -I is in the last columns. */
static double inverse(int place, int row) { return (double)-tableau.entry[place][simplex.n + row]; }

static void assert_vector(const exg_packed *found, const double *expected, int size)
{
    double error[MOST_VARIABLES], largest = 1, worst = 0;
    for (int j = 0; j < size; j++)
        largest = fmax(largest, fabs(error[j] = expected[j]));
    for (int32_t k = 0; k < found->count; k++)
        error[found->index[k]] -= found->value[k];
    for (int j = 0; j < size; j++)
        worst = fabs(error[j]) <= worst ? worst : fabs(error[j]);
    ck_assert_double_le(worst, 1e-9 * largest);
}

/* With few entries, which the bit sets find, or with many, which a scan does. */
static void assert_solves(exg_rng *rng, double density)
{
    double forward[MOST_VARIABLES] = {0}, backward[MOST_VARIABLES] = {0};
    exg_packed *b = &simplex.column, *c = &simplex.inverse_row;
    b->count = c->count = 0;
    for (int i = 0; i < simplex.m; i++) {
        const double value = exg_rng_uniform(rng, -1, 1);
        if (exg_rng_uniform(rng, 0, 1) > density)
            continue;
        exg_packed_add(b, i, value);
        exg_packed_add(c, basic[i], value);
        for (int other = 0; other < simplex.m; other++) {
            forward[basic[other]] += inverse(other, i) * value;
            backward[other] += inverse(i, other) * value;
        }
    }
    exg_lu_solve(lu, b, 0, b);
    assert_vector(b, forward, simplex.size);
    exg_lu_solve_transposed(lu, c, 0, c);
    assert_vector(c, backward, simplex.m);
}

START_TEST(solves_match_the_dense_inverse)
{
    exg_rng rng = exg_rng_seed(_i);
    begin(_i);
    factor_first_columns(_i % 2 ? simplex.m : simplex.n);
    for (int round = 0; round < 10; round++)
        assert_solves(&rng, round % 2 ? 0.03 : 0.9);
    exg_simplex_release(&simplex);
}
END_TEST

START_TEST(every_candidate_that_is_left_out_depends_on_the_others)
{
    begin(_i);
    const int32_t count = simplex.m + simplex.m / 4;
    factor_first_columns(count);
    for (int place = 0; place < simplex.m; place++)
        for (int32_t j = 0; basic[place] >= count && j < count; j++)
            ck_assert_ldouble_lt(fabsl(tableau.entry[place][j]), 1e-8);
    exg_simplex_release(&simplex);
}
END_TEST

/* Brings in a random variable at its largest entry. Tells whether that was an update. */
static bool exchange(exg_rng *rng)
{
    const int32_t entering = (int32_t)exg_rng_below(rng, simplex.size);
    double expected[MOST_VARIABLES] = {0};
    int place = 0;
    for (int i = 0; i < simplex.m; i++) {
        expected[basic[i]] = (double)tableau.entry[i][entering];
        place = fabs(expected[basic[i]]) > fabs(expected[basic[place]]) ? i : place;
    }
    exg_lu_column(lu, entering, EXG_LU_DROP, &simplex.column);
    assert_vector(&simplex.column, expected, simplex.size);
    const int32_t leaving = basic[place];
    const double pivot = expected[leaving];
    if (leaving == entering || fabs(pivot) < 0.1)
        return false;
    if (exg_rng_below(rng, 2)) { /* an update reuses this solve, or makes it */
        for (int i = 0; i < simplex.m; i++)
            expected[i] = inverse(place, i);
        exg_lu_row(lu, leaving, &simplex.inverse_row);
        assert_vector(&simplex.inverse_row, expected, simplex.m);
    }
    basic[place] = entering;
    if (!exg_lu_update(lu, entering, leaving, pivot)) {
        factor(basic, simplex.m);
        return false;
    }
    reduce_to_basis();
    return true;
}

START_TEST(updates_match_the_dense_inverse)
{
    exg_rng rng = exg_rng_seed(_i);
    begin(3 * _i + 1 + _i % 2);
    factor_first_columns(simplex.m / 2);
    int updates = 0;
    for (int step = 0; step < 150; step++) {
        updates += exchange(&rng);
        assert_solves(&rng, step % 2 ? 0.03 : 0.9);
    }
    ck_assert(updates > 30 || simplex.m < 5);
    exg_simplex_release(&simplex);
}
END_TEST

START_TEST(an_update_whose_pivot_disagrees_is_refused)
{
    begin(2);
    factor_first_columns(simplex.m / 2);
    exg_lu_column(lu, simplex.n - 1, EXG_LU_DROP, &simplex.column);
    const int32_t leaving = simplex.column.index[0];
    ck_assert(!exg_lu_update(lu, simplex.n - 1, leaving, 1.001 * simplex.column.value[0]));
    ck_assert(exg_lu_update(lu, simplex.n - 1, leaving, simplex.column.value[0]));
    exg_simplex_release(&simplex);
}
END_TEST

/* With 1 on the diagonal and -growth below it, entry (i, j) of the inverse is growth^(i - j). */
START_TEST(columns_that_make_the_inverse_large_are_left_out)
{
    const double growth = _i == 0 ? 0.5 : 4;
    cs_dl *triplets = cs_dl_spalloc(MOST_ROWS, MOST_ROWS, 1, 1, 1);
    for (int j = 0; j < MOST_ROWS; j++)
        for (int i = j; i < MOST_ROWS && i <= j + 1; i++)
            cs_dl_entry(triplets, i, j, 1);
    problem = random_lp(0, MOST_ROWS, MOST_ROWS, 0);
    cs_dl_spfree(problem->A);
    problem->A = cs_dl_compress(triplets);
    cs_dl_spfree(triplets);
    ASSERT_OK(exg_simplex_create(context, problem, &simplex));
    for (int32_t j = 0; j < simplex.n; j++) { /* after the scaling, which would level them */
        const exg_packed column = exg_line_of(&simplex.columns, j);
        for (int32_t k = 0; k < column.count; k++)
            column.value[k] = column.index[k] == j ? 1 : -growth;
    }
    factor_first_columns(simplex.n);
    int32_t stable[MOST_ROWS];
    const int32_t count = exg_lu_list_stable(lu, 1e3, stable);
    ck_assert_int_eq(count == simplex.m, growth < 1);
    ck_assert_int_ge(count, simplex.m * 3 / 4);
    factor(stable, count);
    for (int place = 0; place < simplex.m; place++)
        for (int row = 0; row < simplex.m; row++)
            ck_assert_double_le(fabs(inverse(place, row)), 1e3 * growth);
    exg_simplex_release(&simplex);
}
END_TEST

SUITE(lu)
{
    add_fixture(tests);
    tcase_add_loop_test(tests, solves_match_the_dense_inverse, 0, 30);
    tcase_add_loop_test(tests, every_candidate_that_is_left_out_depends_on_the_others, 0, 30);
    tcase_add_loop_test(tests, updates_match_the_dense_inverse, 0, 8);
    tcase_add_loop_test(tests, columns_that_make_the_inverse_large_are_left_out, 0, 2);
    tcase_add_test(tests, an_update_whose_pivot_disagrees_is_refused);
}
