/* Runs an engine from one pricing of the whole model to the next. On the way it restarts, and moves
 * to a working set where that pays. Its decisions fall on the same pairs however often it is
 * interrupted. */
#ifndef EXG_ITERATION_H
#define EXG_ITERATION_H

#include "method/termination.h"
#include "method/working_set.h"

typedef struct {
    exg_working_set set;
    exg_goal goal;    /* the caller may set it when the model is priced */
    double imbalance; /* likewise, for the refits until the next; NaN leaves them to the pair */
    double first_residual, last_fall;   /* of the period */
    double priced_error, priced_weight; /* the working set's, at the last pricing */
    int64_t pairs, last_test, next_test;
    double since_pricing, since_revision; /* work, in iterations on the whole model */
    bool is_priced, is_restart_due;
    bool has_restarted; /* the caller clears it */
} exg_iteration;

/* Starts from the engine's pair, whose products and metrics are set. exg_iteration_end is due even
 * if this fails. */
exgap_error exg_iteration_begin(exg_iteration *iteration, exg_engine *whole, const exg_step *step);
void exg_iteration_end(exg_iteration *iteration);
/* Makes from 1 to `most` pairs, or under an audit one, and leaves the last in the whole engine with
 * its products. `is_priced` tells whether it ended where it would have with no limit. */
exgap_error exg_iteration_advance(exg_iteration *iteration, int64_t most);
/* The rows' error over the columns', as the primal weight is to follow it. */
double exg_iteration_imbalance(const exg_iteration *iteration, const exg_errors *errors);
/* exg_engine_excess of the engine that iterates. No work is counted. */
double exg_iteration_excess(const exg_iteration *iteration);

#endif
