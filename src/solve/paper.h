/* The constants of the schemes as published, and the gaps that they promise. */
#ifndef EXG_PAPER_H
#define EXG_PAPER_H

#include "method/run.h"

/* Sets the engine's weight for its step, and the solution's norm, D1 and D2. */
void exg_paper_begin(exg_engine *engine, exgap_solution *solution);
/* (6.9) or (7.10) for the engine's pair; NaN where the paper promises nothing. */
double exg_promised_gap(const exg_engine *engine, const exgap_solution *solution);

#endif
