#include "sparse/edit.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"

static int compare_changes(const void *first, const void *second)
{
    const exg_change *a = first, *b = second;
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

typedef struct {
    const cs_dl *from;
    cs_dl *to;
    int64_t read, written, column;
} merge;

static int64_t start_of(const cs_dl *A, int64_t column)
{
    return A->p[exg_min_count(column, A->n)];
}

/* Copies the entries before `end`, which lies in `column`. */
static void copy_until(merge *g, int64_t column, int64_t end)
{
    while (g->column < column) {
        g->column++;
        g->to->p[g->column] = start_of(g->from, g->column) + g->written - g->read;
    }
    size_t count = (size_t)(end - g->read);
    memcpy(g->to->i + g->written, g->from->i + g->read, count * sizeof *g->to->i);
    memcpy(g->to->x + g->written, g->from->x + g->read, count * sizeof *g->to->x);
    g->written += end - g->read;
    g->read = end;
}

cs_dl *exg_matrix_change(const cs_dl *A, int64_t rows, int64_t columns, exg_change *changes,
                         int64_t count)
{
    merge g = {.from = A, .to = exg_matrix_allocate(rows, columns, A->p[A->n] + count)};
    if (!g.to)
        return NULL;
    if (count > 1)
        qsort(changes, (size_t)count, sizeof *changes, compare_changes);
    for (int64_t k = 0; k < count;) {
        int64_t j = changes[k].column, i = changes[k].row, end = start_of(A, j + 1);
        double value = 0;
        for (; k < count && changes[k].column == j && changes[k].row == i; k++)
            value = changes[k].value + (changes[k].adds ? value : 0);
        int64_t place = exg_max_count(g.read, start_of(A, j));
        while (place < end && A->i[place] < i)
            place++;
        copy_until(&g, j, place);
        g.read += place < end && A->i[place] == i;
        if (value != 0) {
            g.to->i[g.written] = i;
            g.to->x[g.written++] = value;
        }
    }
    copy_until(&g, columns, A->p[A->n]);
    return g.to;
}

typedef struct {
    const cs_dl *from;
    const int64_t *new_row, *new_column;
    cs_dl *to;
    int64_t starts[EXG_MOST_RANGES + 1]; /* of each range's entries */
} selection;

static void count_selected(void *argument, int64_t range, int64_t start, int64_t end)
{
    selection *s = argument;
    const cs_dl A = *s->from;
    int64_t count = 0;
    for (int64_t j = start; j < end; j++) {
        if (s->new_column && s->new_column[j] < 0)
            continue;
        for (int64_t k = A.p[j]; k < A.p[j + 1]; k++)
            count += !s->new_row || s->new_row[A.i[k]] >= 0;
    }
    s->starts[range + 1] = count;
}

static void copy_selected(void *argument, int64_t range, int64_t start, int64_t end)
{
    const selection *s = argument;
    const cs_dl A = *s->from, B = *s->to;
    const int64_t *new_row = s->new_row, last = s->starts[range + 1];
    for (int64_t j = start, written = s->starts[range]; j < end; j++) {
        const int64_t column = s->new_column ? s->new_column[j] : j;
        if (column < 0)
            continue;
        for (int64_t k = A.p[j], stop = A.p[j + 1]; k < stop && written < last; k++) {
            const int64_t row = B.i[written] = new_row ? new_row[A.i[k]] : A.i[k];
            B.x[written] = A.x[k];
            written += row >= 0;
        }
        B.p[column + 1] = written;
    }
}

cs_dl *exg_matrix_select(exg_team *team, const cs_dl *A, int64_t rows, int64_t columns,
                         const int64_t *new_row, const int64_t *new_column)
{
    selection s = {.from = A, .new_row = new_row, .new_column = new_column};
    const int64_t work = 2 * (A->p[A->n] + A->n), ranges = exg_range_count(A->n, work);
    exg_team_run_ranges(team, A->n, work, count_selected, &s);
    for (int64_t range = 0; range < ranges; range++)
        s.starts[range + 1] += s.starts[range];
    if ((s.to = exg_matrix_allocate(rows, columns, s.starts[ranges])))
        exg_team_run_ranges(team, A->n, work, copy_selected, &s);
    return s.to;
}
