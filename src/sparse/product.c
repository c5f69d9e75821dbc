#include "sparse/product.h"

#include <math.h>

#include "base/numeric.h"

typedef struct {
    const cs_dl *A;
    double shift;
    const double *x, *y;
    exg_product Ax, Aty;
    int64_t row_ranges, column_ranges;
} job;

static void multiply_rows(job b, int64_t start, int64_t end)
{
    const cs_dl A = *b.A;
    for (int64_t i = start; i < end; i++)
        b.Ax.sums[i] = b.Ax.terms[i] = 0;
    for (int64_t j = 0; j < A.n; j++) {
        const double x = b.x ? b.x[j] : 1;
        if (x == 0)
            continue;
        for (int64_t k = exg_first_entry(&A, j, start); k < A.p[j + 1] && A.i[k] < end; k++) {
            const double term = (A.x[k] - b.shift) * x;
            b.Ax.sums[A.i[k]] += term;
            b.Ax.terms[A.i[k]] += fabs(term);
        }
    }
}

static void multiply_columns(job b, int64_t start, int64_t end)
{
    const cs_dl A = *b.A;
    for (int64_t j = start; j < end; j++) {
        double sum = 0, terms = 0;
        for (int64_t k = A.p[j]; k < A.p[j + 1]; k++) {
            const double term = (A.x[k] - b.shift) * (b.y ? b.y[A.i[k]] : 1);
            sum += term;
            terms += fabs(term);
        }
        b.Aty.sums[j] = sum;
        b.Aty.terms[j] = terms;
    }
}

static void multiply_range(void *argument, int64_t index)
{
    const job *b = argument;
    const int64_t m = b->A->m, n = b->A->n, at = index - b->row_ranges;
    if (at < 0)
        multiply_rows(*b, m * index / b->row_ranges, m * (index + 1) / b->row_ranges);
    else
        multiply_columns(*b, n * at / b->column_ranges, n * (at + 1) / b->column_ranges);
}

int64_t exg_row_range_count(const exg_team *team, const cs_dl *A)
{
    const int64_t work = A->p[A->n];
    const int64_t useful = exg_min_count(exg_range_count(A->n, work), 4 * work / (A->n + 1));
    return exg_max_count(exg_min_count(exg_team_size(team), useful), 1);
}

void exg_multiply_both(exg_team *team, const cs_dl *A, double shift, const double *x,
                       const double *y, exg_product Ax, exg_product Aty)
{
    const int64_t work = A->p[A->n], ranges = exg_range_count(A->n, work);
    const int64_t row_ranges =
        exg_max_count(exg_row_range_count(team, A) / 2, 1); /* half the threads */
    job b = {A, shift, x, y, Ax, Aty, row_ranges, ranges};
    exg_team_run(ranges > 1 ? team : NULL, row_ranges + ranges, multiply_range, &b);
}
