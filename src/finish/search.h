/* One search for a problem's answer, on one transform of it. A finisher takes the engine's pair to
 * a better one or to a ray, which is verified like any other. */
#ifndef EXG_SEARCH_H
#define EXG_SEARCH_H

#include "method/iteration.h"
#include "method/run.h"
#include "transform/transform.h"

typedef struct {
    exg_run *run;
    exgap_solution *solution; /* of the user's problem; any status but unsolved ends the search */
    exg_transform transform;
    exg_engine *engine;
    const exg_step *step;
    double half_spread; /* of a game's payoffs in the model; 0 for any other problem */

    /* At the engine's pair. */
    exg_estimate estimate;
    exg_scales scales;
    exg_errors errors;

    bool needs_vertex; /* only one of those is optimal */
    bool is_accurate;  /* a point has met the tolerance */
    bool is_at_vertex; /* of the model at least */

    /* The work when a ray first showed an infeasibility within the tolerance, or 0. */
    double barely_infeasible_at;
} exg_search;

static inline bool exg_search_is_over(const exg_search *search)
{
    return search->solution->status != EXGAP_UNSOLVED;
}

static inline exg_team *exg_team_of(const exg_search *search)
{
    return search->run->effort.machine.team;
}

/* ---- verify.c: between the engine's positions and the user's problem ---- */

/* Starts the engine's pair from the solution's point. */
void exg_search_load_point(exg_search *search);
/* Writes x and u to transform.reduced. */
void exg_search_export(exg_search *search, const double *x, const double *u);
/* Writes x and u into a solution, and measures it. */
void exg_search_restore(exg_search *search, const double *x, const double *u, exgap_solution *to);
/* Restores into the search's solution, and ends the search if that is optimal. Returns its miss. */
double exg_search_verify(exg_search *search, const double *x, const double *u);
/* The same from transform.full. */
double exg_search_verify_full(exg_search *search);
/* Ends the search if transform.full holds a ray on this side. For a primal ray the solution must
 * hold a feasible point. */
exgap_error exg_search_claim_ray(exg_search *search, exgap_side side);

/* Sets the estimate, the scales and the errors. */
void exg_search_estimate(exg_search *search);
/* Audits the iteration, reports the search's estimate, and ends the search at a limit. */
void exg_search_report(exg_search *search, exg_iteration *iteration);

/* ---- auxiliary.c ---- */

/* A relative of the program, solved on a twin of the engine from a start on one side, with the
 * other side at 0. */
typedef struct {
    exgap_side side;
    bool drops_costs, drops_bounds; /* a dropped bound becomes 0 unless it is infinite */
    const double *start;            /* by position; NULL for 0 */
    double work;                    /* at most */
    /* Asked at each pricing. */
    exgap_error (*is_done)(exg_search *search, exg_engine *twin, bool *done);
    double *result;    /* NULL, or gets the side's last point */
    double cut;        /* entries of the start below this part of the largest stay at 0 */
    bool keeps_metric; /* not for rays: one that has followed a point far out is of no use */
} exg_auxiliary;

exgap_error exg_solve_auxiliary(exg_search *search, const exg_auxiliary *auxiliary, bool *done);

/* ---- The finishers ---- */

/* Tries to end the search if the pair looks ripe. *next gets the work at which to ask again. */
typedef exgap_error exg_finisher(exg_search *search, double *next);

/* By making the pair feasible, a side at a time; by a ray; and by crossover. */
exg_finisher exg_polish, exg_seek_rays, exg_seek_vertex;
/* Once the search is optimal, with that point in transform.reduced: a vertex if it costs little. */
exgap_error exg_end_at_vertex(exg_search *search);
/* Before any iteration, and on a transform that does nothing: from the start's basis, or from the
 * solution's point. */
exgap_error exg_resume_from_vertex(exg_search *search, const exgap_solution *start);

#endif
