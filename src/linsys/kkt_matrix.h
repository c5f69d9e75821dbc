/* K = [Q, A'; A, 0] on some of a program's lines, with both triangles and no diagonal. */
#ifndef EXG_KKT_MATRIX_H
#define EXG_KKT_MATRIX_H

#include "base/team.h"
#include "model/problem.h"

/* The lines keep their order. So a column has its entries of Q first. */
typedef struct {
    cs_di *K;
    int32_t columns;  /* its first nodes */
    int32_t *line_of; /* by node */
} exg_kkt_matrix;

/* `in_play` is by line, or NULL for all. exg_kkt_matrix_release is due even if this fails. */
exgap_error exg_kkt_matrix_create(exgap_context *context, exg_team *team,
                                  const exgap_problem *problem, const uint8_t *in_play,
                                  exg_kkt_matrix *matrix);
void exg_kkt_matrix_release(exg_kkt_matrix *matrix);

#endif
