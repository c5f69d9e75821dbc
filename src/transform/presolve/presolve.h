/* Presolve: a smaller LP with the same optimum, and the way back from its points and rays.
 * Throughout, y holds the rows' shadow prices signed as for a minimization. */
#ifndef EXG_PRESOLVE_H
#define EXG_PRESOLVE_H

#include "base/team.h"
#include "model/problem.h"

typedef struct exg_presolve exg_presolve;

/* `lp` has no crossed bounds and outlives the result. *out is NULL when too little can be removed
 * to pay for a second copy of the matrix. Presolve makes no claim: whatever shows the model to be
 * infeasible or unbounded stays in the reduced LP, whose bounds never cross. Polls the context. */
exgap_error exg_presolve_create(exgap_context *context, exg_team *team, const exgap_problem *lp,
                                exg_presolve **out);
void exg_presolve_free(exg_presolve *presolve);

/* A minimization without names, whose objective, offset included, is sense times the original's;
 * of a plainly infeasible model, only the rows at fault, without costs. It may have no rows or no
 * columns. The presolve owns it. */
exgap_problem *exg_presolve_reduced(const exg_presolve *presolve);

/* None of the following allocates or fails. */

/* From any point of the reduced LP within its column bounds, optimal or not, to the original.
 * `statuses` is NULL, or takes a basis along, as exg_transform_postsolve has it. */
void exg_postsolve(exg_presolve *presolve, exg_team *team, const double *reduced_x,
                   const double *reduced_y, double *x, double *y, int8_t *statuses);
/* A ray of the reduced LP to one of the original: a Farkas ray, or a direction of descent. */
void exg_postsolve_dual_ray(exg_presolve *presolve, exg_team *team, const double *reduced_y,
                            double *y);
void exg_postsolve_primal_ray(exg_presolve *presolve, exg_team *team, const double *reduced_x,
                              double *x);
/* A warm start: takes an optimum of the original to one of the reduced LP, a near point to a near
 * one. */
void exg_presolve_reduce_point(exg_presolve *presolve, const double *x, const double *y,
                               double *reduced_x, double *reduced_y);

#endif
