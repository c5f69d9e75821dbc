/* Where the time goes, phase by phase. These figures are reported, and never decide anything.
 *
 *     exg_phase outer = exg_phase_enter(&context->phases, EXG_PHASE_VERIFY);
 *     ...
 *     exg_phase_enter(&context->phases, outer); */
#ifndef EXG_PHASES_H
#define EXG_PHASES_H

#include <stdint.h>

typedef enum {
    EXG_PHASE_NONE, /* outside the library */
    EXG_PHASE_READ,
    EXG_PHASE_PRESOLVE,
    EXG_PHASE_SETUP, /* layout and scaling */
    EXG_PHASE_ITERATE,
    EXG_PHASE_FACTOR,
    EXG_PHASE_VERTEX,
    EXG_PHASE_POSTSOLVE,
    EXG_PHASE_VERIFY,
    EXG_PHASE_WRITE,
    EXG_PHASE_COUNT
} exg_phase;

/* Starts zeroed. The arrays are running totals, by phase. */
typedef struct {
    exg_phase current;
    double entered, entered_cpu;
    double seconds[EXG_PHASE_COUNT];
    /* A benchmark sets this to measure work and span. Teams then claim to have up to so many
     * threads, but run their tasks on the caller and time each by its CPU clock. */
    int modelled_threads;
    double work[EXG_PHASE_COUNT];       /* CPU seconds */
    double overlapped[EXG_PHASE_COUNT]; /* work - span: every task but each loop's longest */
    int64_t loops[EXG_PHASE_COUNT];
} exg_phases;

/* Ends the current phase, and returns it. Costs one reading of the clock. */
exg_phase exg_phase_enter(exg_phases *phases, exg_phase phase);
/* One lower-case word, such as "presolve". */
const char *exg_phase_name(exg_phase phase);

#endif
