/* The referee's cheap part: it rates iterates by their estimates, keeps the best, and tells when a
 * verification is worth its work. */
#ifndef EXG_RATING_H
#define EXG_RATING_H

#include "solve/standing.h"
#include "transform/transform.h"
#include "workers/worker.h"

typedef struct {
    exgap_context *context;
    exg_team *team;
    const exg_transform *transform;
    const exg_model *model;
    const exgap_solution *measured; /* any point of the user's problem, for its norms and units */
    bool keeps_last;                /* in place of the best */
    double half_spread;             /* of a game's payoffs in the model; 0 for any other problem */

    exg_goal goal;
    exg_scales scales;            /* of the latest iterate */
    double next_verification;     /* work */
    bool is_column_target_tested; /* each column passed its test at that dual residual */

    double *best[2]; /* x and u by position */
    bool has_best;
    exg_errors best_errors;
    double best_losses[2]; /* of a game, whose strategies may come from different pairs: f(x) and
                              -phi(u) */
    exg_pool pool;
} exg_rating;

/* Its first seven members but the half spread are set. exg_rating_release is due even if this
 * fails.
 */
exgap_error exg_rating_begin(exg_rating *rating);
void exg_rating_release(exg_rating *rating);

/* Sets the standing's errors and objectives. */
void exg_rate_iterate(exg_rating *rating, const exg_estimate *estimate, exg_standing *standing);
/* For the iterate that was rated last. */
void exg_keep_if_better(exg_rating *rating, const exg_candidate *iterate, exg_standing *standing);
void exg_keep_as_best(exg_rating *rating, const double *const point[2]);

/* The pair to verify now, or NULL. `work` is the search's so far. */
const double *const *exg_pair_to_verify(const exg_rating *rating, const exg_candidate *iterate,
                                        const exg_standing *standing, double work);
/* After that verification, in which the worst test of each group missed by these factors. */
void exg_learn_from_misses(exg_rating *rating, const double misses[EXG_AIMS], double work,
                           exg_standing *standing);
/* Gives the goal the latest iterate's scales. */
void exg_share_scales(exg_rating *rating, const exg_standing *standing);

#endif
