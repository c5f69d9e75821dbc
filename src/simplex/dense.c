/* Dense elimination of the last part of the nucleus: left-looking, with partial pivoting. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "simplex/elimination.h"

typedef struct {
    int32_t height, rank;
    double *entries;        /* by columns: L below the diagonal, U on and above it */
    int32_t *rows, *places; /* the matrix's row at each place, and back */
    int32_t *columns;       /* the column of each pivot */
} dense_lu;

static double *column_at(const dense_lu *d, int32_t k)
{
    return d->entries + (int64_t)k * d->height;
}

/* v <- L \ v, four columns of L at a time. */
static void apply_l(const dense_lu *d, double *restrict v)
{
    int32_t k = 0, height = d->height;
    for (; k + 4 <= d->rank; k += 4) {
        const double *a = column_at(d, k), *b = a + height, *c = b + height, *e = c + height;
        double va = v[k], vb = v[k + 1] -= va * a[k + 1];
        double vc = v[k + 2] -= va * a[k + 2] + vb * b[k + 2];
        double ve = v[k + 3] -= va * a[k + 3] + vb * b[k + 3] + vc * c[k + 3];
        if (va == 0 && vb == 0 && vc == 0 && ve == 0)
            continue;
#pragma omp simd
        for (int32_t i = k + 4; i < height; i++)
            v[i] -= (va * a[i] + vb * b[i]) + (vc * c[i] + ve * e[i]);
    }
    for (; k < d->rank; k++) {
        const double *a = column_at(d, k);
        for (int32_t i = k + 1; i < height; i++)
            v[i] -= v[k] * a[i];
    }
}

static void swap_rows(dense_lu *d, int32_t a, int32_t b)
{
    for (int32_t k = 0; k <= d->rank; k++) {
        double *column = column_at(d, k), value = column[a];
        column[a] = column[b];
        column[b] = value;
    }
    int32_t row = d->rows[a];
    d->rows[a] = d->rows[b];
    d->rows[b] = row;
    d->places[d->rows[a]] = a;
    d->places[row] = b;
}

static void add_column(const exg_elimination *e, dense_lu *d, int32_t j)
{
    exg_packed column = exg_line_of(&e->columns, j);
    int32_t k = d->rank, best = k;
    double *v = column_at(d, k);
    memset(v, 0, (size_t)d->height * sizeof *v);
    for (int32_t t = 0; t < column.count; t++)
        v[d->places[column.index[t]]] = column.value[t];
    apply_l(d, v);
    for (int32_t i = k + 1; i < d->height; i++)
        if (fabs(v[i]) > fabs(v[best]))
            best = i;
    if (!(fabs(v[best]) > e->dependent))
        return;
    swap_rows(d, k, best);
    for (int32_t i = k + 1; i < d->height; i++)
        v[i] /= v[k];
    d->columns[d->rank++] = j;
}

static void store(exg_lu *lu, const dense_lu *d)
{
    for (int32_t k = 0; k < d->rank; k++) {
        const double *v = column_at(d, k);
        int32_t pivot =
            exg_elimination_pivot(lu, d->rows[k], d->columns[k], v[k], d->height - k, d->rank - k);
        if (pivot < 0)
            return;
        for (int32_t i = k + 1; i < d->height; i++)
            if (v[i] != 0)
                exg_lines_put(&lu->l_columns, pivot, d->rows[i], v[i]);
        for (int32_t later = k + 1; later < d->rank; later++)
            if (column_at(d, later)[k] != 0)
                exg_lines_put(&lu->u_rows, pivot, d->columns[later], column_at(d, later)[k]);
    }
}

void exg_eliminate_dense(exg_lu *lu)
{
    exg_elimination *e = lu->elimination;
    if (e->active_columns == 0)
        return;
    dense_lu d = {.rows = e->queue, .places = e->seen, .columns = e->column_count};
    for (int32_t i = 0; i < lu->m; i++)
        if (lu->pivot_of_row[i] == EXG_ACTIVE && e->row_count[i] > 0) {
            d.places[i] = d.height;
            d.rows[d.height++] = i;
        }
    d.entries = exg_allocate(d.height * exg_min_count(d.height, e->active_columns), sizeof(double));
    bool goes_on = exg_elimination_continues(lu, d.entries != NULL);
    for (int32_t j = 0; d.entries && goes_on && j < e->count && d.rank < d.height; j++) {
        if (e->pivot_of_column[j] != EXG_ACTIVE)
            continue;
        add_column(e, &d, j);
        lu->work += 6. * d.height + 0.4 * d.rank * (d.height - d.rank / 2.);
        goes_on = exg_elimination_continues(lu, true);
    }
    if (d.entries && goes_on)
        store(lu, &d);
    free(d.entries);
}
