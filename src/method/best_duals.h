/* The duals of an earlier pair, for the x of later ones. A large primal weight brings in the last
 * rows, and spoils the duals on the way. Those from before go on proving x optimal. */
#ifndef EXG_BEST_DUALS_H
#define EXG_BEST_DUALS_H

#include "method/termination.h"

/* Starts zeroed. */
typedef struct {
    double *u, *product; /* the second is A'u; both are NULL while there are none */
    exg_pool pool;
} exg_best_duals;

/* `estimate` is that of the engine's pair. Returns true, and replaces it, if the kept duals go
 * better with the engine's x. Else the engine's duals are kept if they are near the goal. */
bool exg_choose_duals(exg_best_duals *best, exg_engine *engine, const exg_goal *goal,
                      exg_estimate *estimate);
void exg_best_duals_release(exg_best_duals *best);
/* The error of all but the worst row, over its target. */
double exg_miss_but_for_rows(const exg_errors *errors, const exg_goal *goal);

#endif
