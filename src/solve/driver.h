/* The one loop: iterate, test, restart, finish, verify. */
#ifndef EXG_DRIVER_H
#define EXG_DRIVER_H

#include "finish/search.h"
#include "solve/plan.h"

/* Runs from the engine's pair, whose products are set, until the search is over. Leaves a verdict
 * or the best point in the solution. */
exgap_error exg_drive(exg_search *search, exg_plan *plan);

#endif
