/* What every solve has, whatever its problem: threads, limits, progress and the audit. */
#ifndef EXG_RUN_H
#define EXG_RUN_H

#include <fenv.h>

#include "method/engine.h"
#include "model/solution.h"

typedef struct {
    exg_effort effort;
    /* The context's, which are the solve's own. The host's take their place during a callback. */
    const exg_options *options;
    exg_options host_options;
    exg_phases first_phases;
    exg_phase host_phase;
    double started, max_excess;
    exgap_callback callback;
    void *user;
    fenv_t host_mode;
    bool is_abandoned;              /* the callback has freed the solver or the context */
    char note[200];                 /* for the next report */
    exgap_solution *nearest_vertex; /* of those that missed the tolerance, by rounding */
    /* Set by whoever iterates: writes the best point so far into a solution, and measures it. */
    void (*snapshot)(void *argument, exgap_solution *solution);
    void *snapshot_argument;
} exg_run;

/* Starts the clock and the threads, and enters the solver's floating-point mode until the end.
 * The end frees a context that the callback has freed. */
exgap_error exg_run_begin(exg_run *run, exgap_context *context, const exgap_problem *problem);
void exg_run_end(exg_run *run);

/* How many pairs the engine may make before it reports: at least 1. */
int64_t exg_run_allowance(const exg_run *run);
/* Audits the engine's pair if that is asked for, and calls back with `measures`, which needs only
 * the objectives, the gap, the residuals and `recentred`. Returns the limit that ends the solve, if
 * one does, or else EXGAP_UNSOLVED. */
exgap_status exg_run_report(exg_run *run, exg_engine *engine, exgap_progress measures);
/* The status for an error of exg_poll, and EXGAP_UNSOLVED for any other. */
exgap_status exg_status_of_stop(exgap_error error);
/* Fills in the solution's counts, time, threads, kernel and excess. */
void exg_run_sign(const exg_run *run, exgap_solution *solution);

#endif
