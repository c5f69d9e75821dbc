/* What the workers that run an exg_iteration share. Each one's state starts with this. */
#ifndef EXG_DIAGONAL_H
#define EXG_DIAGONAL_H

#include "method/best_duals.h"
#include "method/iteration.h"
#include "workers/worker.h"

typedef struct {
    exg_assignment job;
    exg_engine *engine;
    exg_iteration iteration;
    exg_best_duals best_duals; /* of exg_diagonal_worker alone */
} exg_iterator;

/* Ends the iteration, and gives the engine, which it creates if need be, this pair. */
exgap_error exg_iterator_place(exg_iterator *self, const double *const point[2]);
/* To the next pricing, or the request's last pair. Fills in the report's part on the pairs. */
exgap_error exg_iterator_advance(exg_iterator *self, const exg_request *request,
                                 exg_report *report);
void exg_iterator_release(void *self);

/* exg_diagonal_worker's seed up to the start of the iteration, and its advance as far as the
 * offer of the engine's pair. */
exgap_error exg_diagonal_prepare(exg_iterator *self, const exg_candidate *from);
exgap_error exg_diagonal_advance(void *self, const exg_request *request, exg_candidate *out);

#endif
