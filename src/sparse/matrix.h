/* A tidy matrix is compressed and finite, has no zeros or repeats, and lists the rows of each
 * column in ascending order. */
#ifndef EXG_MATRIX_FORM_H
#define EXG_MATRIX_FORM_H

#include <cs.h>

#include "base/context.h"

/* An empty compressed matrix with room for `nonzeros`, or NULL. cs_dl_spfree frees it. */
cs_dl *exg_matrix_allocate(int64_t rows, int64_t columns, int64_t nonzeros);
/* Tidies *A, triplet or compressed with indices in range. *repeats, if not
 * NULL, counts the entries that were summed. Polls the context, unless that is NULL. On failure
 * frees *A and sets it to NULL. */
exgap_error exg_matrix_tidy(exgap_context *context, cs_dl **A, int64_t *repeats);
bool exg_is_diagonal(const cs_dl *Q);

#endif
