/* The state of Gaussian elimination, which factor.c, markowitz.c and dense.c share. Columns are
 * numbered by their place among the structural candidates. Until the end, L's columns hold rows of
 * the matrix, and U's rows hold such numbers. */
#ifndef EXG_ELIMINATION_H
#define EXG_ELIMINATION_H

#include "simplex/lu.h"

/* Lines in doubly linked lists by their number of entries. */
typedef struct {
    int32_t *first, *next, *previous;
} exg_buckets;

struct exg_elimination {
    exgap_context *context;
    double dependent, most_work, next_poll;
    exgap_error error;
    bool is_stopped; /* by an error or by most_work */

    int32_t count;                     /* of columns */
    int32_t *variable;                 /* by column */
    int32_t *pivot_of_column;          /* or one of the two below */
    int32_t *row_count, *column_count; /* entries in the active submatrix */
    exg_lines by_rows;                 /* the candidates as given */
    int32_t *queue;

    exg_lines columns, rows; /* the active submatrix; `rows` keeps columns that have left it */
    exg_buckets column_buckets, row_buckets;
    double *largest; /* by column; negative when unknown */
    int32_t *place;  /* by row: 1 + its place in the pivot column, or 0 */
    int32_t *seen;   /* by place in the pivot column: the last column that had this row */
    int64_t active_rows, active_columns, active_entries;
};

enum { EXG_ACTIVE = -1, EXG_DEPENDENT = -2 };

/* From lu's pool. */
exg_elimination *exg_elimination_create(exg_lu *lu);
void exg_elimination_release(exg_elimination *e);

/* Whether elimination may go on. `has_memory` reports the caller's last allocation. */
bool exg_elimination_continues(exg_lu *lu, bool has_memory);
/* Records the next pivot, and opens its column of L and its row of U with this much room. Returns
 * its number, or -1 if elimination must stop. */
int32_t exg_elimination_pivot(exg_lu *lu, int32_t row, int32_t column, double value, int32_t l_room,
                              int32_t u_room);

/* Eliminates what the singletons left, until it is done or dense. */
void exg_eliminate_sparse(exg_lu *lu);
/* Eliminates what that left. */
void exg_eliminate_dense(exg_lu *lu);

#endif
