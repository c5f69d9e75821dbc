/* The stopping rule's numbers at an engine's pair, from the products that it holds already. They
 * steer the solve; claims are decided on the user's model. */
#ifndef EXG_TERMINATION_H
#define EXG_TERMINATION_H

#include "method/engine.h"

typedef struct {
    double objective, bound; /* p and d of the minimization, without the offset */
    exg_terms terms[2];      /* by exgap_side */
} exg_estimate;

/* What the rule divides by. Each is infinite where its test is off. */
typedef struct {
    double gap, objective;
    double residuals[2]; /* by side: of the reduced costs, and of the activities */
    double worst_row;    /* the feasibility over the tolerance */
    double tolerance;
} exg_scales;

/* The tests of a program fall into three groups. The first two are each of one side of the pair. */
typedef enum { EXG_PRIMAL_FEASIBILITY, EXG_DUAL_FEASIBILITY, EXG_OPTIMALITY, EXG_AIMS } exg_aim;

/* Each is to be held against the tolerance, and infinite in place of NaN. */
typedef struct {
    double gap, residuals[2], worst_row, objective;
    double norms, total;     /* the largest of the gap and the residuals, and of all tests */
    double by_aim[EXG_AIMS]; /* the largest of each group */
    double imbalance;        /* the error that is due to the rows, over that due to the columns */
    double last_row; /* the worst row over the rows' error once all else is met, and else 1 */
} exg_errors;

/* What the referee tells a worker of the stopping rule, so that errors can steer it. */
typedef struct {
    exg_scales scales;        /* the gap's is NaN until a pair has been rated */
    double targets[EXG_AIMS]; /* the estimated errors at which a verification should pass */
    double last_column;       /* the duals' error over the rows' once all else is met, and else 1 */
} exg_goal;

exg_estimate exg_estimate_pair(exg_engine *engine);
exg_errors exg_errors_of(const exg_estimate *estimate, const exg_scales *scales);

static inline bool exg_do_rows_fail(const exg_errors *errors, const exg_goal *goal)
{
    return errors->by_aim[EXG_PRIMAL_FEASIBILITY] > goal->targets[EXG_PRIMAL_FEASIBILITY];
}

/* No x mends duals that are not. A verification that fails on them lowers this target. */
static inline bool exg_are_duals_feasible(const exg_errors *errors, const exg_goal *goal)
{
    return errors->by_aim[EXG_DUAL_FEASIBILITY] <= goal->targets[EXG_DUAL_FEASIBILITY];
}

#endif
