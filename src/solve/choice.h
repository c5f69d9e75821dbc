/* The metric "auto": rent before buying. It iterates in the diagonal metric, orders K once that has
 * cost several orderings, and factors once the work done and the work still expected exceed that of
 * a factored solve. A metric that fails to finish hands back, and its next turn is longer. */
#ifndef EXG_CHOICE_H
#define EXG_CHOICE_H

#include "finish/search.h"

enum { EXG_MILESTONES = 8 };

/* Starts zeroed. */
typedef struct {
    bool is_factored, is_barred;
    double ordering_work;
    double turn_began, turn_work,
        least_turn;    /* the diagonal metric's turn lasts at least the third */
    double turn_error; /* the least error when the turn began */
    /* The least error so far, at works that grow by a factor; the newest is first. */
    double works[EXG_MILESTONES], errors[EXG_MILESTONES];
} exg_choice;

/* After a pricing: sets is_factored, and notes a change in the run's log. */
exgap_error exg_choose_metric(exg_choice *choice, exg_search *search, double least_error);

#endif
