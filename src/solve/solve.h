/* Solves any problem: transform, set up an engine, drive it. */
#ifndef EXG_SOLVE_H
#define EXG_SOLVE_H

#include "method/run.h"

/* `solution` is newly allocated for the problem, and `start` may be NULL. Leaves it measured, with
 * its status and method; a limit is a status in every phase, never an error. *engine is NULL or
 * what the last solve left, which serves again if the matrix is the same. The caller frees it. */
exgap_error exg_solve(exg_run *run, const exgap_solution *start, exg_engine **engine,
                      exgap_solution *solution);

#endif
