/* When to move the centres to the current pair: one rule for every step and metric. */
#ifndef EXG_RESTART_H
#define EXG_RESTART_H

#include "method/engine.h"

typedef struct {
    double first; /* the smoothed residual at the centres */
    double last;  /* the share of it that was left at the last test */
} exg_restart;

/* Moves the centres to the pair. */
exg_restart exg_restart_now(exg_engine *engine);
/* Tests the current pair by the metric's schedule, after so many pairs in all. */
bool exg_restart_is_due(exg_restart *restart, exg_engine *engine, int64_t pairs);

#endif
