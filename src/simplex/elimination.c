#include "simplex/elimination.h"

static exg_buckets take_buckets(exg_pool *pool, int32_t lines, int32_t longest)
{
    return (exg_buckets){EXG_TAKE(pool, longest + 1, int32_t), EXG_TAKE(pool, lines, int32_t),
                         EXG_TAKE(pool, lines, int32_t)};
}

exg_elimination *exg_elimination_create(exg_lu *lu)
{
    exg_pool *pool = &lu->pool;
    exg_elimination *e = EXG_TAKE(pool, 1, exg_elimination);
    if (!e)
        return NULL;
    int32_t m = lu->m, n = lu->n;
    e->variable = EXG_TAKE(pool, n, int32_t);
    e->pivot_of_column = EXG_TAKE(pool, n, int32_t);
    e->row_count = EXG_TAKE(pool, m, int32_t);
    e->column_count = EXG_TAKE(pool, n, int32_t);
    e->by_rows.line = EXG_TAKE(pool, m, exg_line);
    e->queue = EXG_TAKE(pool, n + m, int32_t);
    e->columns.line = EXG_TAKE(pool, n, exg_line);
    e->rows = (exg_lines){.line = EXG_TAKE(pool, m, exg_line), .is_pattern = true};
    e->column_buckets = take_buckets(pool, n, m);
    e->row_buckets = take_buckets(pool, m, n);
    e->largest = EXG_TAKE(pool, n, double);
    e->place = EXG_TAKE(pool, m, int32_t);
    e->seen = EXG_TAKE(pool, m, int32_t);
    return e;
}

void exg_elimination_release(exg_elimination *e)
{
    if (!e)
        return;
    exg_lines_release(&e->by_rows);
    exg_lines_release(&e->columns);
    exg_lines_release(&e->rows);
}

bool exg_elimination_continues(exg_lu *lu, bool has_memory)
{
    exg_elimination *e = lu->elimination;
    if (e->is_stopped)
        return false;
    if (!has_memory) {
        e->error = exg_out_of_memory(e->context);
        e->is_stopped = true;
    } else if (lu->work > e->next_poll) {
        e->next_poll = lu->work + EXG_POLL_WORK;
        e->error = exg_poll(e->context);
        e->is_stopped = e->error != EXGAP_OK || lu->work > e->most_work;
    }
    return !e->is_stopped;
}

int32_t exg_elimination_pivot(exg_lu *lu, int32_t row, int32_t column, double value, int32_t l_room,
                              int32_t u_room)
{
    exg_elimination *e = lu->elimination;
    int32_t k = lu->size;
    bool has_memory =
        exg_lines_open(&lu->l_columns, k, l_room) && exg_lines_open(&lu->u_rows, k, u_room);
    if (!exg_elimination_continues(lu, has_memory))
        return -1;
    lu->row[k] = row;
    lu->pivot_of_row[row] = k;
    lu->variable[k] = column < 0 ? lu->n + row : e->variable[column];
    lu->inverse[k] = 1 / value;
    if (column >= 0)
        e->pivot_of_column[column] = k;
    lu->work += 40 + 8. * (l_room + u_room);
    return lu->size++;
}
