/* Changed copies of a tidy matrix. They are tidy too, or NULL when memory is short. */
#ifndef EXG_SPARSE_EDIT_H
#define EXG_SPARSE_EDIT_H

#include "base/team.h"
#include "sparse/matrix.h"

typedef struct {
    int64_t column, row;
    int64_t order; /* among the changes to one entry */
    double value;
    bool adds; /* to the earlier changes of its entry, instead of replacing them */
} exg_change;

/* A in a shape at least as large, with these entries replaced. Sorts `changes`. */
cs_dl *exg_matrix_change(const cs_dl *A, int64_t rows, int64_t columns, exg_change *changes,
                         int64_t count);
/* The rows and columns whose new index is not negative. They must keep their order. A NULL map
 * keeps all. */
cs_dl *exg_matrix_select(exg_team *team, const cs_dl *A, int64_t rows, int64_t columns,
                         const int64_t *new_row, const int64_t *new_column);

#endif
