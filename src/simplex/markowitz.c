/* Sparse elimination of the nucleus: the pivot with the least (row count - 1)(column count - 1)
 * among the shortest few lines, that is not small in its column. Entries that cancel stay as zeros.
 */
#include <math.h>
#include <string.h>

#include "base/numeric.h"
#include "simplex/elimination.h"

enum { NONE = -1, UNLINKED = -2, FEWEST_DENSE = 8 };
/* A larger nucleus misses the cache, and its work counts so many times more. */
enum { CACHED_ENTRIES = 100000, MISS_WORK = 3 };

static void link_line(exg_buckets *b, int32_t line, int32_t count)
{
    b->previous[line] = NONE;
    b->next[line] = b->first[count];
    if (b->first[count] != NONE)
        b->previous[b->first[count]] = line;
    b->first[count] = line;
}

static void unlink_line(exg_buckets *b, int32_t line, int32_t count)
{
    int32_t previous = b->previous[line], next = b->next[line];
    if (previous == UNLINKED)
        return;
    *(previous == NONE ? &b->first[count] : &b->next[previous]) = next;
    if (next != NONE)
        b->previous[next] = previous;
    b->previous[line] = UNLINKED;
}

static bool load_columns(exg_lu *lu)
{
    exg_elimination *e = lu->elimination;
    for (int32_t j = e->count - 1; j >= 0; j--) {
        if (e->pivot_of_column[j] == EXG_ACTIVE && e->column_count[j] == 0)
            e->pivot_of_column[j] = EXG_DEPENDENT;
        if (e->pivot_of_column[j] != EXG_ACTIVE)
            continue;
        if (!exg_lines_open(&e->columns, j, e->column_count[j] + 4))
            return false;
        exg_packed column = exg_line_of(lu->matrix, e->variable[j]);
        for (int32_t t = 0; t < column.count; t++)
            if (lu->pivot_of_row[column.index[t]] == EXG_ACTIVE)
                exg_lines_put(&e->columns, j, column.index[t], column.value[t]);
        e->largest[j] = -1;
        link_line(&e->column_buckets, j, e->column_count[j]);
        e->active_columns++;
        e->active_entries += e->column_count[j];
    }
    return true;
}

static bool load_rows(exg_lu *lu)
{
    exg_elimination *e = lu->elimination;
    for (int32_t i = 0; i < lu->m; i++) {
        if (lu->pivot_of_row[i] != EXG_ACTIVE || e->row_count[i] == 0)
            continue;
        if (!exg_lines_open(&e->rows, i, 2 * e->row_count[i] + 4))
            return false;
        exg_packed row = exg_line_of(&e->by_rows, i);
        for (int32_t t = 0; t < row.count; t++)
            if (e->pivot_of_column[row.index[t]] == EXG_ACTIVE)
                exg_lines_put(&e->rows, i, row.index[t], 0);
        e->row_count[i] = e->rows.line[i].count;
        link_line(&e->row_buckets, i, e->row_count[i]);
        e->active_rows += e->row_count[i] > 0;
    }
    return true;
}

static bool load(exg_lu *lu)
{
    exg_elimination *e = lu->elimination;
    memset(e->column_buckets.first, NONE, ((size_t)lu->m + 1) * sizeof(int32_t));
    memset(e->row_buckets.first, NONE, ((size_t)e->count + 1) * sizeof(int32_t));
    e->columns.used = e->rows.used = 0;
    e->active_rows = e->active_columns = e->active_entries = 0;
    bool has_memory = load_columns(lu) && load_rows(lu);
    lu->work += 20. * (double)e->active_entries;
    return has_memory;
}

static double largest_in(exg_elimination *e, int32_t j)
{
    if (e->largest[j] < 0) {
        exg_packed column = exg_line_of(&e->columns, j);
        double largest = 0;
        for (int32_t t = 0; t < column.count; t++)
            largest = exg_max(largest, fabs(column.value[t]));
        e->largest[j] = largest;
    }
    return e->largest[j];
}

/* Drops the columns that have left from a row's pattern, which then has row_count entries. */
static const int32_t *active_row(exg_elimination *e, int32_t i)
{
    int32_t *index = exg_pattern_of(&e->rows, i), count = e->rows.line[i].count, kept = 0;
    if (count == e->row_count[i])
        return index;
    for (int32_t t = 0; t < count; t++) {
        index[kept] = index[t];
        kept += e->pivot_of_column[index[t]] == EXG_ACTIVE;
    }
    e->rows.line[i].count = kept;
    return index;
}

static int32_t place_of(exg_packed column, int32_t row)
{
    int32_t t = 0;
    while (column.index[t] != row)
        t++;
    return t;
}

typedef struct {
    int32_t row, column; /* the row is NONE for a dependent column */
    double merit, size;
} choice;

static void consider(exg_elimination *e, choice *best, int32_t i, int32_t j, double merit,
                     double value)
{
    double size = fabs(value) / largest_in(e, j);
    if (size >= EXG_LU_THRESHOLD && fabs(value) > e->dependent &&
        (merit < best->merit || size > best->size))
        *best = (choice){i, j, merit, size};
}

static void search_column(exg_lu *lu, int32_t j, choice *best)
{
    exg_elimination *e = lu->elimination;
    exg_packed column = exg_line_of(&e->columns, j);
    for (int32_t t = 0; t < column.count; t++) {
        double merit = (column.count - 1.) * (e->row_count[column.index[t]] - 1);
        if (merit <= best->merit)
            consider(e, best, column.index[t], j, merit, column.value[t]);
    }
    lu->work += 20 + 6. * column.count;
}

static void search_row(exg_lu *lu, int32_t i, choice *best)
{
    exg_elimination *e = lu->elimination;
    const int32_t *index = active_row(e, i);
    for (int32_t t = 0; t < e->row_count[i]; t++) {
        exg_packed column = exg_line_of(&e->columns, index[t]);
        double merit = (column.count - 1.) * (e->row_count[i] - 1);
        if (merit >= best->merit)
            continue;
        consider(e, best, i, index[t], merit, column.value[place_of(column, i)]);
        lu->work += 20 + column.count;
    }
}

/* A row without any fit pivot is not searched again until it changes. */
static choice find_pivot(exg_lu *lu)
{
    exg_elimination *e = lu->elimination;
    choice best = {NONE, NONE, INFINITY, 0};
    int searched = 0;
    for (int32_t count = 0; count <= lu->m; count++) {
        double least = (count - 1.) * (count - 1.);
        for (int32_t j = e->column_buckets.first[count]; j != NONE; j = e->column_buckets.next[j]) {
            if (!(largest_in(e, j) > e->dependent))
                return (choice){NONE, j, 0, 0};
            search_column(lu, j, &best);
            if (++searched >= EXG_LU_SEARCH || best.merit <= least)
                return best;
        }
        int32_t i = count > 0 && count <= e->count ? e->row_buckets.first[count] : NONE;
        for (int32_t next = 0; i != NONE; i = next) {
            next = e->row_buckets.next[i];
            search_row(lu, i, &best);
            if (best.column == NONE)
                unlink_line(&e->row_buckets, i, count);
            else if (++searched >= EXG_LU_SEARCH || best.merit <= least + count - 1)
                return best;
        }
        if (searched >= e->active_columns + e->active_rows)
            break;
    }
    return best;
}

/* Takes column j out of the active submatrix, and its rows out of their buckets. */
static void remove_column(exg_elimination *e, int32_t j)
{
    exg_packed column = exg_line_of(&e->columns, j);
    unlink_line(&e->column_buckets, j, column.count);
    for (int32_t t = 0; t < column.count; t++)
        unlink_line(&e->row_buckets, column.index[t], e->row_count[column.index[t]]--);
    e->active_columns--;
    e->active_entries -= column.count;
}

static void relink_rows(exg_lu *lu, int32_t j)
{
    exg_elimination *e = lu->elimination;
    exg_packed column = exg_line_of(&e->columns, j);
    for (int32_t t = 0; t < column.count; t++) {
        int32_t i = column.index[t];
        e->place[i] = 0;
        if (lu->pivot_of_row[i] == EXG_ACTIVE && e->row_count[i] > 0)
            link_line(&e->row_buckets, i, e->row_count[i]);
        else
            e->active_rows--;
    }
}

/* Column j -= u times the multipliers. */
static bool subtract(exg_elimination *e, int32_t j, double u, exg_packed multipliers)
{
    exg_packed column = exg_line_of(&e->columns, j);
    int32_t fill = multipliers.count;
    for (int32_t t = 0; t < column.count; t++) {
        int32_t place = e->place[column.index[t]] - 1;
        if (place < 0)
            continue;
        double old = column.value[t], value = old - u * multipliers.value[place];
        column.value[t] = fabs(value) > EXG_LU_CANCELLED * fabs(old) ? value : 0;
        e->seen[place] = j;
        fill--;
    }
    if (fill == 0)
        return true;
    if (!exg_lines_widen(&e->columns, j, fill))
        return false;
    e->active_entries += fill;
    for (int32_t place = 0; place < multipliers.count; place++) {
        int32_t i = multipliers.index[place];
        if (e->seen[place] == j)
            continue;
        exg_lines_put(&e->columns, j, i, -u * multipliers.value[place]);
        if (!exg_lines_append(&e->rows, i, j, 0))
            return false;
        e->row_count[i]++;
    }
    return true;
}

/* Moves column j's entry in the row of pivot k to U, and eliminates with it. */
static bool update_column(exg_lu *lu, int32_t k, int32_t j)
{
    exg_elimination *e = lu->elimination;
    exg_packed column = exg_line_of(&e->columns, j), multipliers = exg_line_of(&lu->l_columns, k);
    unlink_line(&e->column_buckets, j, column.count);
    int32_t t = place_of(column, lu->row[k]), last = --e->columns.line[j].count;
    double u = column.value[t];
    column.index[t] = column.index[last];
    column.value[t] = column.value[last];
    e->active_entries--;
    e->largest[j] = -1;
    lu->work += 30 + t;
    if (u != 0)
        exg_lines_put(&lu->u_rows, k, j, u);
    if (u != 0 && multipliers.count > 0) {
        if (!subtract(e, j, u, multipliers))
            return false;
        lu->work += 3. * last + 5. * multipliers.count;
    }
    link_line(&e->column_buckets, j, e->columns.line[j].count);
    return true;
}

static bool eliminate(exg_lu *lu, int32_t i, int32_t j)
{
    exg_elimination *e = lu->elimination;
    exg_packed column = exg_line_of(&e->columns, j);
    double pivot = column.value[place_of(column, i)];
    int32_t k = exg_elimination_pivot(lu, i, j, pivot, column.count, e->row_count[i]);
    if (k < 0)
        return true;
    remove_column(e, j);
    for (int32_t t = 0, place = 0; t < column.count; t++) {
        if (column.index[t] == i || column.value[t] == 0)
            continue;
        exg_lines_put(&lu->l_columns, k, column.index[t], column.value[t] / pivot);
        e->seen[place] = NONE;
        e->place[column.index[t]] = ++place;
    }
    active_row(e, i);
    for (int32_t t = 0; t < e->row_count[i]; t++)
        if (!update_column(lu, k, exg_pattern_of(&e->rows, i)[t]))
            return false;
    relink_rows(lu, j);
    return true;
}

static bool is_dense(const exg_elimination *e)
{
    return e->active_rows >= FEWEST_DENSE &&
           (double)e->active_entries >
               EXG_LU_DENSE * (double)e->active_rows * (double)e->active_columns;
}

void exg_eliminate_sparse(exg_lu *lu)
{
    exg_elimination *e = lu->elimination;
    bool has_memory = load(lu);
    while (exg_elimination_continues(lu, has_memory) && e->active_columns > 0 && !is_dense(e)) {
        const double before = lu->work;
        choice pivot = find_pivot(lu);
        if (pivot.row != NONE) {
            has_memory = eliminate(lu, pivot.row, pivot.column);
        } else if (pivot.column != NONE) {
            e->pivot_of_column[pivot.column] = EXG_DEPENDENT;
            remove_column(e, pivot.column);
            relink_rows(lu, pivot.column);
        } else {
            return; /* only entries that are not finite are left */
        }
        if (e->active_entries > CACHED_ENTRIES)
            lu->work += MISS_WORK * (lu->work - before);
    }
}
