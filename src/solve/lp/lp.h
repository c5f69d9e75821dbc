/* Solves a linear program: presolve, scale, iterate, restore, verify. */
#ifndef EXG_LP_H
#define EXG_LP_H

#include "solve/run.h"
#include "transform/presolve/presolve.h"

/* What one solve leaves for the next. The engine, with its layout and scaling, serves as long as
 * presolve leaves the same matrix. Starts zeroed. */
typedef struct {
    exgap_problem *model; /* retained: the LP that the engine was built on */
    exg_engine *engine;
} exg_lp_setup;

void exg_lp_setup_release(exg_lp_setup *setup);

/* `solution` is newly allocated for the problem, and `start` may be NULL. Leaves it measured, with
 * its status and method; a limit is a status in every phase, never an error. */
exgap_error exg_solve_lp(exg_run *run, const exgap_solution *start, exg_lp_setup *setup,
                         exgap_solution *solution);

#endif
