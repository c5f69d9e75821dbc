#include "io/lp/ranged_rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { JOINED = -1 };

static bool is_upper_side(const exg_axis *rows, int64_t i)
{
    if (i == 0 || isfinite(rows->lower[i]) || isinf(rows->lower[i - 1]) ||
        isfinite(rows->upper[i - 1]))
        return false;
    const char *name = exg_names_get(rows->names, i), *above = exg_names_get(rows->names, i - 1);
    size_t length = strlen(above);
    return strncmp(name, above, length) == 0 && strcmp(name + length, EXG_UPPER_SIDE) == 0;
}

/* Someone may have edited one row of a pair. `place` has an item past the last row. */
static void keep_unequal_pairs(const cs_dl *A, int64_t *place)
{
    for (int64_t j = 0; j < A->n; j++)
        for (int64_t k = A->p[j]; k < A->p[j + 1]; k++) {
            int64_t i = A->i[k];
            if (k + 1 == A->p[j + 1] || A->i[k + 1] != i + 1 || A->x[k + 1] != A->x[k])
                place[i + 1] = 0;
            if (k == A->p[j] || A->i[k - 1] != i - 1)
                place[i] = 0;
        }
}

/* Numbers the rows that stay, and returns their names, or NULL when memory is short. */
static exg_names *renumber(const exg_axis *rows, int64_t *place)
{
    exg_names *names = exg_names_create();
    for (int64_t i = 0; names && i < rows->size; i++) {
        const char *name = exg_names_get(rows->names, i);
        bool added = false;
        if (place[i] != JOINED &&
            (place[i] = exg_names_insert(names, name, strlen(name), &added)) < 0) {
            exg_names_free(names);
            return NULL;
        }
    }
    return names;
}

static void compact(cs_dl *A, exg_axis *rows, const int64_t *place)
{
    int64_t kept = 0;
    for (int64_t i = 0; i < A->m; i++) {
        if (place[i] != JOINED)
            rows->lower[kept++] = rows->lower[i];
        rows->upper[kept - 1] = rows->upper[i];
    }
    A->m = rows->size = rows->blocks->size = kept;
    for (int64_t j = 0, k = 0, used = 0; j < A->n; A->p[++j] = used)
        for (; k < A->p[j + 1]; k++)
            if (place[A->i[k]] != JOINED) {
                A->i[used] = place[A->i[k]];
                A->x[used++] = A->x[k];
            }
}

exgap_error exg_join_ranged_rows(exgap_context *context, exgap_problem *problem)
{
    exg_axis *rows = &problem->axis[EXGAP_ROWS];
    int64_t first = rows->names ? 0 : rows->size;
    while (first < rows->size && !is_upper_side(rows, first))
        first++;
    if (first == rows->size)
        return EXGAP_OK;
    int64_t *place = exg_allocate(rows->size + 1, sizeof *place);
    if (!place)
        return exg_out_of_memory(context);
    for (int64_t i = first; i < rows->size; i++)
        place[i] = is_upper_side(rows, i) ? JOINED : 0;
    keep_unequal_pairs(problem->A, place);
    exg_names *names = renumber(rows, place);
    if (names) {
        compact(problem->A, rows, place);
        exg_names_free(rows->names);
        rows->names = names;
    }
    free(place);
    return names ? EXGAP_OK : exg_out_of_memory(context);
}
