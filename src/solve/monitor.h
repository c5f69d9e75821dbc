/* What every solve has, whatever its problem: its machine, limits, counts and progress reports. */
#ifndef EXG_MONITOR_H
#define EXG_MONITOR_H

#include <fenv.h>

#include "solve/referee.h"

typedef struct {
    exg_effort effort;    /* of all workers */
    exg_referee *referee; /* while there is one, for snapshots */
    exgap_callback callback;
    void *user;
    bool is_abandoned;  /* the callback has freed the solver or the context */
    const char *method; /* of the leader */
    char note[200];     /* for the next report */
    double started, max_excess;
    double most_work; /* at which a solve stops as at an iteration limit */
    exg_inner_solver *solve_within;
    int64_t reduced[3]; /* the columns, rows and nonzeros that are iterated on */

    /* The context has the solve's own options. The host's take their place during a callback. */
    exg_options host_options;
    fenv_t host_mode;
    exg_phases first_phases;
    exg_phase host_phase;
} exg_monitor;

/* Starts the clock. The end frees a context that the callback has freed. */
exgap_error exg_monitor_begin(exg_monitor *monitor, exgap_context *context,
                              const exgap_problem *problem);
void exg_monitor_end(exg_monitor *monitor);
/* Runs the job on a team for this problem, in the solver's floating-point mode. */
exgap_error exg_monitor_run(exg_monitor *monitor, const exgap_problem *problem,
                            exgap_error (*job)(void *argument), void *argument);

/* How many more pairs the iteration limit allows. */
int64_t exg_monitor_allowance(const exg_monitor *monitor);
/* Calls back. A callback that asks to stop gives EXGAP_ERR_INTERRUPTED. */
exgap_error exg_monitor_report(exg_monitor *monitor, const char *stage, const exg_report *report,
                               const exg_standing *standing);
/* Fills in the solution's counts, time, threads, kernel and excess. */
void exg_monitor_sign(const exg_monitor *monitor, exgap_solution *solution);

#endif
