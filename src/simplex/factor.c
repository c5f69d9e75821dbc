/* The factorization: logicals, column singletons, row singletons, then the nucleus (Suhl and Suhl,
 * "Computing sparse LU factorizations for large-scale linear programming bases", 1990). */
#include <math.h>
#include <string.h>

#include "base/numeric.h"
#include "simplex/elimination.h"

enum { LOGICAL = -1, SPARE = 2 };

static exg_packed column_of(const exg_lu *lu, int32_t column)
{
    return exg_line_of(lu->matrix, lu->elimination->variable[column]);
}

/* Numbers the structural candidates, and copies them by rows. */
static bool load(exg_lu *lu, const int32_t *candidates, int32_t count)
{
    exg_elimination *e = lu->elimination;
    memset(e->by_rows.line, 0, (size_t)lu->m * sizeof(exg_line));
    e->count = 0;
    for (int32_t k = 0; k < count; k++) {
        if (candidates[k] >= lu->n)
            continue;
        exg_packed column = exg_line_of(lu->matrix, candidates[k]);
        for (int32_t t = 0; t < column.count; t++)
            e->by_rows.line[column.index[t]].count++;
        e->variable[e->count] = candidates[k];
        e->pivot_of_column[e->count] = EXG_ACTIVE;
        e->column_count[e->count++] = column.count;
    }
    for (int32_t i = 0; i < lu->m; i++) {
        e->row_count[i] = e->by_rows.line[i].count;
        lu->pivot_of_row[i] = EXG_ACTIVE;
    }
    if (!exg_lines_lay_out(&e->by_rows, lu->m, 0))
        return false;
    for (int32_t j = 0; j < e->count; j++) {
        exg_packed column = column_of(lu, j);
        for (int32_t t = 0; t < column.count; t++)
            exg_lines_put(&e->by_rows, column.index[t], j, column.value[t]);
    }
    lu->work += 10. * (double)e->by_rows.used + 10. * lu->m;
    return exg_lines_reserve(&lu->l_columns, 0) &&
           exg_lines_reserve(&lu->u_rows, e->by_rows.used + (int64_t)SPARE * lu->m);
}

/* A pivot alone in its column: its row goes to U as it is. New singletons join the queue. */
static void pivot_on_column_singleton(exg_lu *lu, int32_t i, int32_t j, double value,
                                      int32_t *queued)
{
    exg_elimination *e = lu->elimination;
    exg_packed row = exg_line_of(&e->by_rows, i);
    int32_t k = exg_elimination_pivot(lu, i, j, value, 0, row.count + SPARE);
    for (int32_t t = 0; k >= 0 && t < row.count; t++) {
        int32_t other = row.index[t];
        if (e->pivot_of_column[other] != EXG_ACTIVE)
            continue;
        exg_lines_put(&lu->u_rows, k, other, row.value[t]);
        if (--e->column_count[other] == 1 && queued)
            e->queue[(*queued)++] = other;
    }
}

static void eliminate_column_singletons(exg_lu *lu)
{
    exg_elimination *e = lu->elimination;
    int32_t queued = 0;
    for (int32_t j = 0; j < e->count; j++)
        if (e->column_count[j] == 1)
            e->queue[queued++] = j;
    for (int32_t next = 0; next < queued && !e->is_stopped; next++) {
        int32_t j = e->queue[next], t = 0;
        if (e->column_count[j] == 0)
            continue;
        exg_packed column = column_of(lu, j);
        while (lu->pivot_of_row[column.index[t]] != EXG_ACTIVE)
            t++;
        if (fabs(column.value[t]) > e->dependent)
            pivot_on_column_singleton(lu, column.index[t], j, column.value[t], &queued);
        else
            e->pivot_of_column[j] = EXG_DEPENDENT;
    }
}

static double largest_active(const exg_lu *lu, exg_packed column)
{
    double largest = 0;
    for (int32_t t = 0; t < column.count; t++)
        if (lu->pivot_of_row[column.index[t]] == EXG_ACTIVE)
            largest = exg_max(largest, fabs(column.value[t]));
    return largest;
}

/* A pivot alone in its row changes no other column, so it needs no threshold unless the rows are
 * more or fewer than the columns, and there is a choice. */
static void eliminate_row_singletons(exg_lu *lu, bool has_choice)
{
    exg_elimination *e = lu->elimination;
    int32_t queued = 0;
    for (int32_t i = 0; i < lu->m; i++)
        if (e->row_count[i] == 1 && lu->pivot_of_row[i] == EXG_ACTIVE)
            e->queue[queued++] = i;
    for (int32_t next = 0; next < queued && !e->is_stopped; next++) {
        int32_t i = e->queue[next], t = 0;
        exg_packed row = exg_line_of(&e->by_rows, i);
        while (t < row.count && e->pivot_of_column[row.index[t]] != EXG_ACTIVE)
            t++;
        if (t == row.count)
            continue;
        int32_t j = row.index[t];
        exg_packed column = column_of(lu, j);
        double pivot = row.value[t];
        if (fabs(pivot) <= e->dependent ||
            (has_choice && fabs(pivot) < EXG_LU_THRESHOLD * largest_active(lu, column)))
            continue;
        int32_t k = exg_elimination_pivot(lu, i, j, pivot, e->column_count[j], 0);
        for (t = 0; k >= 0 && t < column.count; t++) {
            int32_t other = column.index[t];
            if (lu->pivot_of_row[other] != EXG_ACTIVE)
                continue;
            exg_lines_put(&lu->l_columns, k, other, column.value[t] / pivot);
            if (--e->row_count[other] == 1)
                e->queue[queued++] = other;
        }
    }
}

/* Replaces each index by its pivot, and drops those that have none. */
static void renumber(exg_lines *lines, int32_t count, const int32_t *pivot_of)
{
    for (int32_t k = 0; k < count; k++) {
        exg_packed line = exg_line_of(lines, k), kept = {0, line.index, line.value};
        for (int32_t t = 0; t < line.count; t++)
            if (pivot_of[line.index[t]] >= 0)
                exg_packed_add(&kept, pivot_of[line.index[t]], line.value[t]);
        lines->line[k].count = lines->line[k].original = kept.count;
    }
}

static bool finish(exg_lu *lu)
{
    int32_t m = lu->m;
    renumber(&lu->l_columns, m, lu->pivot_of_row);
    renumber(&lu->u_rows, m, lu->elimination->pivot_of_column);
    for (int32_t k = 0; k < m; k++)
        lu->pivot_of_variable[lu->variable[k]] = k;
    lu->work += 30. * m + 10. * (double)(lu->l_columns.used + lu->u_rows.used);
    return exg_lines_transpose(&lu->l_columns, m, &lu->l_rows, m, 0) &&
           exg_lines_transpose(&lu->u_rows, m, &lu->u_columns, m, 0);
}

exgap_error exg_lu_factor(exgap_context *context, exg_lu *lu, const int32_t *candidates,
                          int32_t count, double dependent, double most_work)
{
    exg_elimination *e = lu->elimination;
    double work_before = lu->work;
    e->context = context;
    e->dependent = dependent;
    e->most_work = most_work;
    e->next_poll = lu->work + EXG_POLL_WORK;
    e->error = EXGAP_OK;
    e->is_stopped = false;
    lu->size = 0;
    lu->l_columns.used = lu->u_rows.used = 0;
    lu->eta_variable = -1;
    if (!load(lu, candidates, count))
        return exg_out_of_memory(context);
    for (int32_t k = 0; k < count; k++)
        if (candidates[k] >= lu->n)
            pivot_on_column_singleton(lu, candidates[k] - lu->n, LOGICAL, -1, NULL);
    eliminate_column_singletons(lu);
    eliminate_row_singletons(lu, count != lu->m || dependent >= EXG_CRASH_DEPENDENT);
    if (!e->is_stopped && lu->size < lu->m)
        exg_eliminate_sparse(lu);
    if (!e->is_stopped && lu->size < lu->m)
        exg_eliminate_dense(lu);
    for (int32_t i = 0; i < lu->m && lu->size < lu->m; i++)
        if (lu->pivot_of_row[i] == EXG_ACTIVE)
            exg_elimination_pivot(lu, i, LOGICAL, -1, 0, 0);
    if (e->is_stopped) {
        lu->size = 0;
        return e->error;
    }
    if (!finish(lu))
        return exg_out_of_memory(context);
    lu->factor_work = lu->work - work_before;
    lu->update_work = 0;
    return EXGAP_OK;
}

/* With U's diagonal taken out, pivot k adds to the inverse the product of column k of U's inverse
 * and row k of L's, over the pivot. Solves with signs that never cancel estimate their sizes. */
int32_t exg_lu_list_stable(exg_lu *lu, double most, int32_t *variables)
{
    double *of_u = lu->x, *of_l = lu->between.value;
    int32_t count = 0;
    memset(of_l, 0, (size_t)lu->m * sizeof *of_l);
    for (int32_t k = 0; k < lu->m; k++) {
        const double u = of_u[k] + copysign(1, of_u[k]), l = of_l[k] + copysign(1, of_l[k]);
        of_u[k] = 0;
        if (lu->variable[k] < lu->n && !(fabs(u * l * lu->inverse[k]) <= most))
            continue;
        variables[count++] = lu->variable[k];
        const exg_packed row = exg_line_of(&lu->u_rows, k), column = exg_line_of(&lu->l_columns, k);
        for (int32_t t = 0; t < row.count; t++)
            of_u[row.index[t]] -= row.value[t] * lu->inverse[k] * u;
        for (int32_t t = 0; t < column.count; t++)
            of_l[column.index[t]] -= column.value[t] * l;
    }
    lu->work += 10. * lu->m + 2. * (double)(lu->l_columns.used + lu->u_rows.used);
    return count;
}
