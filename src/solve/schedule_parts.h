/* What the scheduler's files share. */
#ifndef EXG_SCHEDULE_PARTS_H
#define EXG_SCHEDULE_PARTS_H

#include "solve/history.h"

#define EXG_NO_TURN ((exg_turn){.role = EXG_NOBODY})

static inline unsigned exg_bit_of(exg_role role) { return 1U << role; }

/* A try for the first finisher that is due, or EXG_NO_TURN. */
exg_turn exg_schedule_finisher(const exg_history *history, const exg_parameters *parameters);
/* The same once iterating has failed. */
exg_turn exg_schedule_last_resort(const exg_history *history, const exg_parameters *parameters);
/* Sets when the finisher of the last turn, whose try has ended, is due again. */
void exg_end_try(exg_history *history);
/* Takes in the ratings of the last turn's iterate. */
void exg_record_rays(exg_history *history);

/* Of a factored solve from the best point so far. */
double exg_expected_periods(const exg_history *history, const exg_parameters *parameters);
/* A change of metric or a quote for one, or EXG_NO_TURN. */
exg_turn exg_schedule_metric(const exg_history *history, const exg_parameters *parameters);
/* After a turn of either metric. */
void exg_record_metric(exg_history *history, const exg_parameters *parameters, double work);

#endif
