/* Written models read back to the same doubles. */
#include <glob.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "engine/models.h"

static void assert_same_doubles(const double *a, const double *b, int64_t count)
{
    int64_t i = 0;
    while (i < count && a[i] == b[i])
        i++;
    ck_assert_int_eq(i, count);
}

static void assert_same_matrix(const cs_dl *a, const cs_dl *b)
{
    ck_assert_int_eq(!a, !b);
    if (!a || !b)
        return;
    ck_assert(a->m == b->m && a->n == b->n);
    ck_assert(memcmp(a->p, b->p, (size_t)(a->n + 1) * sizeof *a->p) == 0);
    ck_assert(memcmp(a->i, b->i, (size_t)a->p[a->n] * sizeof *a->i) == 0);
    assert_same_doubles(a->x, b->x, a->p[a->n]);
}

/* The caller frees the model that was read. */
static exgap_problem *assert_round_trip(const exgap_problem *model, const char *extension)
{
    char folder[] = "/tmp/exgap-convert-XXXXXX", path[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    (void)snprintf(path, sizeof path, "%s/model.%s", folder, extension);
    exgap_problem *copy = NULL;
    ck_assert_msg(!exgap_problem_write(context, model, path) &&
                      !exgap_problem_read(context, path, &copy),
                  "%s", exgap_error_message(context));
    ck_assert(unlink(path) == 0 && rmdir(folder) == 0);
    ck_assert(copy->sense == model->sense && copy->offset == model->offset);
    assert_same_matrix(copy->A, model->A);
    assert_same_matrix(copy->Q, model->Q);
    for (int side = 0; side < 2; side++)
        for (exgap_field field = side == EXGAP_ROWS; field <= EXGAP_UPPER; field++)
            assert_same_doubles(exgap_problem_vector(copy, side, field),
                                exgap_problem_vector(model, side, field), model->axis[side].size);
    return copy;
}

static const char *const EXTENSIONS[] = {"mps", "lp", "mps.gz", "lp.zst"};

START_TEST(a_random_model_reads_back)
{
    double optimum = 0;
    exgap_problem *lp = planted_lp(_i, (lp_shape){30, 40, 2, 0.5, 0}, &optimum);
    lp->offset = optimum;
    /* MPS holds a range as a difference, which is exact for these. */
    for (int64_t i = 0; _i % 2 == 0 && i < lp->A->m; i++) {
        lp->axis[EXGAP_ROWS].lower[i] = (float)lp->axis[EXGAP_ROWS].lower[i];
        lp->axis[EXGAP_ROWS].upper[i] = (float)lp->axis[EXGAP_ROWS].upper[i];
    }
    lp->sense = _i / 4 % 2 ? EXGAP_MAXIMIZE : EXGAP_MINIMIZE;
    exgap_problem *copy = assert_round_trip(lp, EXTENSIONS[_i % 4]);
    exgap_solution *theirs = solve(copy), *ours = solve(lp);
    ck_assert_int_eq(theirs->status, ours->status);
    ck_assert_int_eq(copy->axis[EXGAP_ROWS].blocks->size, lp->A->m);
    exgap_solution_free(theirs);
    exgap_solution_free(ours);
    exgap_problem_free(copy);
    exgap_problem_free(lp);
}
END_TEST

START_TEST(a_range_that_mps_must_round_gets_a_warning)
{
    exgap_problem *lp = NULL;
    ck_assert(!exgap_problem_from_dense(context, EXGAP_LP, 1, 1, (double[]){1}, &lp));
    lp->axis[EXGAP_ROWS].lower[0] = -nextafter(1, 2);
    lp->axis[EXGAP_ROWS].upper[0] = 1.5;
    exgap_problem_free(assert_round_trip(lp, "lp"));
    ck_assert_ptr_null(exgap_warning(context, 0));
    char path[] = "/tmp/exgap-convert-XXXXXX.mps";
    ck_assert(close(mkstemps(path, 4)) == 0 && !exgap_problem_write(context, lp, path));
    ck_assert_ptr_nonnull(strstr(exgap_warning(context, 0), "an .lp file is exact"));
    ck_assert_int_eq(unlink(path), 0);
    exgap_problem_free(lp);
}
END_TEST

START_TEST(a_name_that_a_format_cannot_hold_is_replaced)
{
    static const char *const NAMES[] = {"two words", "1st", "a\nENDATA", "x<=2", "plain", "end"};
    exgap_problem *lp = planted_lp(1, (lp_shape){3, 6, 2, 0.5, 0}, &(double){0});
    ck_assert(!exgap_problem_set_names(context, lp, EXGAP_COLUMNS, NAMES, 6));
    exgap_problem *copy = assert_round_trip(lp, EXTENSIONS[_i]);
    char spare[EXGAP_SPARE_NAME_SIZE];
    ck_assert_str_eq(exgap_problem_name(copy, EXGAP_COLUMNS, 4, spare), "plain");
    ck_assert_ptr_nonnull(strstr(exgap_warning(context, 0), "name"));
    exgap_problem_free(copy);
    exgap_problem_free(lp);
}
END_TEST

START_TEST(every_model_of_a_collection_reads_back)
{
    char pattern[PATH_MAX];
    (void)snprintf(pattern, sizeof pattern, "%s/%s/*.?ps*", getenv("EXGAP_INSTANCES"),
                   _i / 2 ? "qp" : "netlib");
    glob_t found;
    ck_assert_msg(glob(pattern, 0, NULL, &found) == 0, "nothing matches %s", pattern);
    for (size_t k = 0; k < found.gl_pathc; k++) {
        exgap_problem *model = NULL;
        ck_assert(!exgap_problem_read(context, found.gl_pathv[k], &model));
        exgap_problem_free(assert_round_trip(model, EXTENSIONS[_i % 2]));
        exgap_problem_free(model);
    }
    globfree(&found);
}
END_TEST

SUITE(convert)
{
    add_context(tests);
    tcase_add_loop_test(tests, a_random_model_reads_back, 0, 16);
    tcase_add_test(tests, a_range_that_mps_must_round_gets_a_warning);
    tcase_add_loop_test(tests, a_name_that_a_format_cannot_hold_is_replaced, 0, 2);
    if (getenv("EXGAP_INSTANCES"))
        tcase_add_loop_test(tests, every_model_of_a_collection_reads_back, 0, 4);
    else
        (void)fputs("skipped: converting collections, since EXGAP_INSTANCES is not set\n", stderr);
}
