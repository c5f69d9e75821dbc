#include "linsys/kkt_matrix.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/numeric.h"
#include "sparse/bands.h"
#include "sparse/edit.h"

/* K from its blocks. */
typedef struct {
    const cs_dl *A, *Q; /* Q has no diagonal, and may be NULL */
    double sense;
    cs_long_t *row_starts;
    exg_bands bands;
    cs_di *K;
} assembly;

static int64_t start_of_column(const assembly *a, int64_t j)
{
    return a->A->p[j] + (a->Q ? a->Q->p[j] : 0);
}

static void copy_band(void *argument, int64_t band)
{
    const assembly *a = argument;
    const cs_dl A = *a->A, *Q = a->Q;
    const cs_di K = *a->K;
    const int64_t end = exg_band_start(&a->bands, band + 1),
                  first_of_rows = start_of_column(a, A.n);
    int64_t *places = a->bands.places + band * A.m;
    for (int64_t j = exg_band_start(&a->bands, band); j < end; j++) {
        int64_t at = K.p[j] = (int32_t)start_of_column(a, j);
        for (int64_t k = Q ? Q->p[j] : 0; Q && k < Q->p[j + 1]; k++, at++) {
            K.i[at] = (int32_t)Q->i[k];
            K.x[at] = a->sense * Q->x[k];
        }
        for (int64_t k = A.p[j], stop = A.p[j + 1]; k < stop; k++, at++) {
            const int64_t place = first_of_rows + places[A.i[k]]++;
            K.i[at] = (int32_t)(A.n + A.i[k]);
            K.i[place] = (int32_t)j;
            K.x[at] = K.x[place] = A.x[k];
        }
    }
}

static exgap_error assemble(exgap_context *context, exg_team *team, assembly *a, cs_di **out)
{
    const int64_t n = a->A->n, m = a->A->m, entries = start_of_column(a, n) + a->A->p[n];
    if (entries > INT32_MAX)
        return exg_fail(context, EXGAP_ERR_MEMORY,
                        "the matrix to factor has %.3g entries, and the limit is 2^31",
                        (double)entries);
    cs_di *K = *out = a->K = cs_di_calloc(1, sizeof *K);
    if (K)
        *K = (cs_di){.nzmax = (int32_t)entries,
                     .m = (int32_t)(n + m),
                     .n = (int32_t)(n + m),
                     .p = exg_allocate_unset(n + m + 1, sizeof *K->p),
                     .i = exg_allocate_unset(entries, sizeof *K->i),
                     .x = exg_allocate_unset(entries, sizeof *K->x),
                     .nz = -1};
    a->row_starts = exg_allocate_unset(m + 1, sizeof *a->row_starts);
    if (!K || !K->p || !K->i || !K->x || !a->row_starts ||
        !exg_bands_plan(team, a->A, a->row_starts, &a->bands))
        return exg_out_of_memory(context);
    exg_team_run(entries > EXG_WORK_A_THREAD ? team : NULL, a->bands.count, copy_band, a);
    for (int64_t i = 0, first = start_of_column(a, n); i <= m; i++)
        K->p[n + i] = (int32_t)(first + a->row_starts[i]);
    return EXGAP_OK;
}

static cs_long_t is_off_diagonal(cs_long_t row, cs_long_t column, double value, void *unused)
{
    (void)value, (void)unused;
    return row != column;
}

/* Lists a side's lines in play from line_of on, and gives each its number among them, or -1. */
static int32_t number_lines(const uint8_t *in_play, int64_t first, int64_t end, int64_t *numbers,
                            int32_t *line_of)
{
    int32_t count = 0;
    for (int64_t line = first; line < end; line++) {
        const int32_t is_member = !in_play || in_play[line];
        line_of[count] = (int32_t)line;
        if (numbers)
            numbers[line] = count | (is_member - 1);
        count += is_member;
    }
    return count;
}

exgap_error exg_kkt_matrix_create(exgap_context *context, exg_team *team,
                                  const exgap_problem *problem, const uint8_t *in_play,
                                  exg_kkt_matrix *matrix)
{
    const int64_t n = problem->A->n, lines = n + problem->A->m;
    *matrix = (exg_kkt_matrix){0};
    if (lines >= INT32_MAX)
        return exg_fail(context, EXGAP_ERR_MEMORY,
                        "a factor's limit is 2^31 rows and columns together");
    int64_t *numbers = NULL;
    if (!(matrix->line_of = exg_allocate_unset(lines, sizeof *matrix->line_of)) ||
        (in_play && !(numbers = exg_allocate_unset(lines, sizeof *numbers))))
        return exg_out_of_memory(context);
    const int32_t columns = matrix->columns = number_lines(in_play, 0, n, numbers, matrix->line_of);
    const int32_t rows = number_lines(in_play, n, lines, numbers, matrix->line_of + columns);
    cs_dl *A =
        numbers ? exg_matrix_select(team, problem->A, rows, columns, numbers + n, numbers) : NULL;
    cs_dl *Q =
        problem->Q ? exg_matrix_select(team, problem->Q, columns, columns, numbers, numbers) : NULL;
    free(numbers);
    if (Q)
        cs_dl_fkeep(Q, is_off_diagonal, NULL);
    assembly a = {.A = in_play ? A : problem->A, .Q = Q, .sense = problem->sense};
    const exgap_error error = !a.A || (problem->Q && !Q) ? exg_out_of_memory(context)
                                                         : assemble(context, team, &a, &matrix->K);
    cs_dl_spfree(A);
    cs_dl_spfree(Q);
    free(a.row_starts);
    free(a.bands.places);
    return error;
}

void exg_kkt_matrix_release(exg_kkt_matrix *matrix)
{
    cs_di_spfree(matrix->K);
    free(matrix->line_of);
    *matrix = (exg_kkt_matrix){0};
}
