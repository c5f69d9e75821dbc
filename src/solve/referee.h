/* The only writer of the solution. It postsolves and measures a candidate, keeps it if it is
 * better, and makes the claim. It knows nothing of how a candidate was made. */
#ifndef EXG_REFEREE_H
#define EXG_REFEREE_H

#include "solve/rating.h"

/* Starts zeroed but for the first six. */
typedef struct {
    exgap_context *context;
    exg_team *team;
    /* It always holds a measured point, and once there is an accurate one, that. */
    exgap_solution *solution;
    const exgap_solution *start; /* may be NULL */
    bool needs_vertex;           /* only a point with a basis is optimal */
    bool keeps_last;             /* iterate, in place of the best */

    exg_standing standing;
    double barely_infeasible_at; /* work */
    /* The best measured point that the rating does not hold, in the solution's own terms. */
    double *kept[2], kept_error, kept_objective;
    bool is_kept_exact;
    /* Where the optimum of a minimization lies, by points that have failed for other reasons. The
     * objective's error is only an estimate, which this overrules. */
    double least_optimum, most_optimum;

    /* Within a search. */
    exg_transform *transform;
    const exg_model *model; /* NULL in a search that only pivots */
    exg_rating rating;
    double *feasible; /* x by position */
    int8_t *statuses; /* the last basis of the presolved model, postsolved */
} exg_referee;

/* Where a worker starts. */
typedef enum {
    EXG_GO_ON,
    EXG_FROM_CENTRES,
    EXG_FROM_START,  /* the solution's point, as the search begins */
    EXG_FROM_LATEST, /* iterate */
    EXG_FROM_BEST,
    EXG_FROM_POSTSOLVED /* vertex of the presolved model */
} exg_origin;

/* Measures the start, or else the sets' centres. Crossed bounds are a verdict at once. */
exgap_error exg_referee_begin(exg_referee *referee);
/* Sets the solution's status: the claim if there is one, and else this reason to stop. */
void exg_referee_conclude(exg_referee *referee, exgap_status stop);
void exg_referee_release(exg_referee *referee);

/* exg_referee_end_search is due even if this fails. It leaves the best point in the solution. */
exgap_error exg_referee_begin_search(exg_referee *referee, exg_transform *transform,
                                     const exg_model *model);
void exg_referee_end_search(exg_referee *referee);

/* `work` is the search's so far. */
exgap_error exg_referee_offer(exg_referee *referee, const exg_candidate *candidate, double work);
/* Makes *seed, which comes as the candidate that the origin names, a seed in a worker's indexing.
 * Unless it is the latest iterate, its vectors are the referee's until the next call. */
exgap_error exg_referee_seed(exg_referee *referee, exg_origin origin, exg_indexing indexing,
                             exg_candidate *seed);
/* Measures the best point so far into another solution, on the calling thread alone. */
void exg_referee_snapshot(exg_referee *referee, exgap_solution *to);

#endif
