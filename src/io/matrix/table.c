#include "io/matrix/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/memory.h"
#include "sparse/transpose.h"

enum {
    BYTES_A_STRATEGY = 64, /* less than any solve needs for each row and column */
    MAX_NAME_LENGTH = 1 << 16,
    SUFFIX_SIZE = 24
};

void exg_table_release(exg_table *table)
{
    free(table->trees[EXGAP_COLUMNS]);
    free(table->trees[EXGAP_ROWS]);
    cs_dl_spfree(table->A);
    exg_names_free(table->names[EXGAP_COLUMNS]);
    exg_names_free(table->names[EXGAP_ROWS]);
    *table = (exg_table){0};
}

static double memory_limit(void)
{
    static const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    long pages = sysconf(_SC_PHYS_PAGES);
    double limit = pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
    for (size_t i = 0; i < sizeof resources / sizeof *resources; i++) {
        struct rlimit cap;
        if (getrlimit(resources[i], &cap) == 0 && cap.rlim_cur != RLIM_INFINITY)
            limit = fmin(limit, (double)cap.rlim_cur);
    }
    return limit;
}

exgap_error exg_table_check_size(const exg_source *source, int64_t line, int64_t rows,
                                 int64_t columns, double bytes)
{
    if (rows == 0 || columns == 0)
        return EXG_REFUSE(source, line, "the matrix is empty: it needs a row and a column");
    if (rows > EXG_MAX_SIDE || columns > EXG_MAX_SIDE)
        return EXG_REFUSE(source, line, "the matrix is too large: the limit is %d rows or columns",
                          EXG_MAX_SIDE);
    double needed = bytes + (double)(rows + columns) * BYTES_A_STRATEGY, limit = memory_limit();
    if (needed <= limit)
        return EXGAP_OK;
    (void)EXG_REFUSE(source, line,
                     "the header promises a %lld x %lld matrix that needs at least %.3g GB of "
                     "memory, and there is %.3g GB",
                     (long long)rows, (long long)columns, needed / 1e9, limit / 1e9);
    return EXGAP_ERR_MEMORY;
}

exgap_error exg_table_begin(const exg_source *source, exg_table *table, int64_t line_length)
{
    table->A = exg_matrix_allocate(line_length, 0, 1);
    table->line_capacity = 1;
    return table->A ? EXGAP_OK : exg_out_of_memory(source->context);
}

static bool make_room(cs_dl *A, int64_t needed)
{
    int64_t indices = A->nzmax, values = A->nzmax;
    if (!exg_reserve(&A->i, &indices, needed, sizeof *A->i) ||
        !exg_reserve(&A->x, &values, needed, sizeof *A->x))
        return false;
    A->nzmax = values;
    return true;
}

exgap_error exg_table_put(const exg_source *source, exg_table *table, int64_t position,
                          double value)
{
    cs_dl *A = table->A;
    if (table->nonzeros == A->nzmax && !make_room(A, table->nonzeros + 1))
        return exg_out_of_memory(source->context);
    A->i[table->nonzeros] = position;
    A->x[table->nonzeros] = value;
    table->nonzeros += value != 0;
    if (position < A->m - 1)
        return EXGAP_OK;
    if (!exg_reserve(&A->p, &table->line_capacity, A->n + 2, sizeof *A->p))
        return exg_out_of_memory(source->context);
    A->p[++A->n] = table->nonzeros;
    return EXGAP_OK;
}

exgap_error exg_table_end(const exg_source *source, exg_table *table, exgap_side lines)
{
    cs_dl *A = table->A;
    EXG_TRY(exg_table_check_size(source, 0, A->m, A->n, 0));
    if (lines == EXGAP_COLUMNS) {
        (void)cs_dl_sprealloc(A, 0); /* if this fails, the arrays only stay larger */
        return EXGAP_OK;
    }
    exgap_error error = exg_transpose(source->context, NULL, A, &table->A);
    cs_dl_spfree(A);
    return error;
}

/* Appends "_" and the name's own place, which no other repeat shares, until the name is new. */
static bool insert_renamed(exg_names *names, exg_word name)
{
    char *text = NULL;
    int64_t capacity = 0, length = (int64_t)name.length;
    bool added = false, fine = exg_reserve(&text, &capacity, length, 1);
    if (fine)
        memcpy(text, name.text, name.length);
    while (fine && !added && exg_reserve(&text, &capacity, length + SUFFIX_SIZE, 1)) {
        length +=
            snprintf(text + length, SUFFIX_SIZE, "_%lld", (long long)exg_names_count(names) + 1);
        fine = exg_names_insert(names, text, (size_t)length, &added) >= 0;
    }
    free(text);
    return fine && added;
}

exgap_error exg_table_name(const exg_source *source, exg_table *table, exgap_side side,
                           exg_word name)
{
    if (name.length > MAX_NAME_LENGTH)
        return EXG_REFUSE(source, exg_stream_line_number(source->stream),
                          "a name is longer than the limit of %d bytes", MAX_NAME_LENGTH);
    if (!table->names[side])
        table->names[side] = exg_names_create();
    exg_names *names = table->names[side];
    if (!names)
        return exg_out_of_memory(source->context);
    char spare[EXGAP_SPARE_NAME_SIZE];
    if (name.length == 0) {
        (void)snprintf(spare, sizeof spare, "%c%lld", side == EXGAP_ROWS ? 'R' : 'C',
                       (long long)exg_names_count(names) + 1);
        name = exg_word_of(spare);
    }
    bool added = false;
    if (exg_names_insert(names, name.text, name.length, &added) < 0 ||
        (!added && !insert_renamed(names, name)))
        return exg_out_of_memory(source->context);
    table->renamed += !added;
    return EXGAP_OK;
}

bool exg_parse_count(exg_word word, int64_t *count)
{
    int64_t sum = 0;
    for (size_t i = 0; i < word.length; i++) {
        if (!exg_is_digit(word.text[i]))
            return false;
        sum = sum < INT64_MAX / 10 - 1 ? 10 * sum + (word.text[i] - '0') : INT64_MAX;
    }
    *count = sum;
    return word.length > 0;
}
