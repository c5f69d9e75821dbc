/* The readers of matrix files. Each gives a game. */
#ifndef EXG_MATRIX_H
#define EXG_MATRIX_H

#include "io/stream.h"
#include "model/problem.h"

/* The format that names itself in these first bytes of a file, or EXG_FORMAT_AUTO. */
exg_format exg_matrix_signature(const char *head, size_t size);
/* `format` is that of Matrix Market, CSV, NumPy or Gambit. */
exgap_error exg_read_matrix(exgap_context *context, exg_stream *stream, exg_format format,
                            exgap_problem **out);

#endif
