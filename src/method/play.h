/* Which lines K has. Near a solution the lines in play have a far cheaper factor than the whole
 * model. But the lines outside are heard only at a restart, which takes more periods, and K must
 * follow them. So the whole model is factored unless that is several times dearer. */
#ifndef EXG_PLAY_H
#define EXG_PLAY_H

#include "method/factored.h"

/* What holds from one seed to the next. Starts zeroed. */
typedef struct {
    double
        whole_work; /* of a period on all lines; 0 before their ordering, infinite if too large */
    exg_order_method method; /* that was best for the last set, or before any for all lines */
    double lines;            /* that it ordered */
    bool has_had_set;
} exg_play_knowledge;

/* Starts zeroed but for the first four. */
typedef struct {
    exg_factored *metric;
    exg_kkt *kkt;
    exg_play_knowledge known;
    double expected_periods; /* which tell what a better order of all lines is worth */
    bool is_whole;
    double compared_lines; /* that were in play when the two were last compared */
    double margin;
    double revised_at; /* the count of work at the last restart */
    double regret;     /* what the recent periods have cost beyond periods on all lines */
} exg_play;

/* Selects and orders the first K, at the engine's pair. */
exgap_error exg_play_begin(exg_play *play);
/* At a restart. *has_changed tells whether there is a new K, which is then to be analysed. */
exgap_error exg_play_revise(exg_play *play, bool *has_changed);
/* Runs the next stage of the search for an order. */
exgap_error exg_play_improve_order(exg_play *play);
/* The work of a period on all lines, or of as many on the lines in play as do as much. */
double exg_play_work(const exg_play *play);
/* The same for a matrix whose factor had no fill. */
double exg_least_period_work(double lines, double nonzeros);

#endif
