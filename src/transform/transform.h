/* From the user's problem to the model that is solved, by a restatement, presolve and folding, and
 * points and rays back. Throughout, y = -u: the rows' shadow prices, signed as for a minimization.
 */
#ifndef EXG_TRANSFORM_H
#define EXG_TRANSFORM_H

#include "base/memory.h"
#include "transform/fold.h"
#include "transform/presolve/presolve.h"
#include "transform/restate.h"

typedef enum {
    EXG_AS_GIVEN,
    EXG_AS_MODERATE_PAYOFFS,
    EXG_AS_MODERATE_OBJECTIVE,
    EXG_AS_PROGRAM
} exg_form;

/* A presolve or a fold, with x and y of the problem before it. */
typedef struct {
    exg_presolve *presolve;
    exg_folded folded;
    double *point[2];
} exg_reduction;

enum { EXG_MOST_REDUCTIONS = 3 };

typedef struct {
    exgap_problem *problem; /* the user's */
    exg_restatement restated;
    exg_reduction reductions[EXG_MOST_REDUCTIONS];
    int reduction_count;
    exgap_problem *model;
    /* x and y, by side: of the model, and of the restated problem. With no reduction they are one.
     */
    double *reduced[2], *full[2];
    exg_pool pool;
} exg_transform;

/* For the problem of any measured point. exg_transform_release is due even if this fails. */
exgap_error exg_transform_create(exgap_context *context, exg_team *team,
                                 const exgap_solution *measured, exg_form form, bool presolves,
                                 exg_transform *transform);
void exg_transform_release(exg_transform *transform);

/* The user's duals over the model's. */
static inline double exg_transform_dual_scale(const exg_transform *transform)
{
    return transform->problem->is_program ? transform->restated.scale : 1;
}

/* The user's objective, in its own sense, for the model's as a minimization without an offset. */
double exg_transform_objective(const exg_transform *transform, double objective);

/* From a measured point to `full`, and on to `reduced`. */
void exg_transform_reduce(exg_transform *transform, const exgap_solution *point);
/* From `reduced` to `full`. `statuses` is NULL, or has room for the restated problem's columns and
 * rows. It comes with a basis of the model, columns first, and leaves with one of that problem.
 * Folding or rounding may leave that with too many members. */
void exg_transform_postsolve(exg_transform *transform, exg_team *team, int8_t *statuses);
void exg_transform_postsolve_ray(exg_transform *transform, exg_team *team, exgap_side side);
/* From `full` to a solution, which is not yet measured. */
void exg_transform_deliver(const exg_transform *transform, exg_team *team, exgap_solution *to);

#endif
