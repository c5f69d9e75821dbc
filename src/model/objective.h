/* The test that an objective is right in any units, which the iteration's estimate and the
 * verification share. docs/stopping.md derives it. */
#ifndef EXG_OBJECTIVE_H
#define EXG_OBJECTIVE_H

#include "sets/set.h"

/* The sizes that stand where a relative test would have the number 1. Each is the lower quartile of
 * its kind in the model, so that no penalty or big-M can raise it. */
typedef struct {
    double *norms[2]; /* by side and line: sum of |a| */
    double value;     /* of a column's bound, or a row's over its norm */
    double cost;      /* 0 if the objective is constant */
    double price;     /* of a cost over its column's norm */
    bool are_known;
} exg_units;

/* To first order the objective is off by the slackness and the residuals' net worth. Their gross
 * worth bounds the second order, in which the multipliers are wrong too. */
static inline double exg_error_of(exg_error_terms terms)
{
    return terms.slackness + fabs(terms.worth) + 0.15 * terms.gross_worth;
}

/* What that error is divided by: the objective's varying part, unless that is all cancellation.
 * The factor allows for the caution of the estimate. */
static inline double exg_objective_size(double varying, double gross, double objective)
{
    return 3 * exg_min(exg_max(fabs(varying), 1e-3 * gross), 1 + fabs(objective));
}

/* An objective within a tolerance of this counts as 0. */
static inline double exg_negligible_objective(const exg_units *units)
{
    return 1e-4 * exg_min(units->cost * units->value, 1);
}

#endif
