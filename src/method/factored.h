/* The factored metric. Each row gets a slack, so that v = (x, r) lies in a box and Bv = Ax - r = 0.
 * v is measured by a diagonal 1/T, and u by B T B', in which norms |B| = 1. Its inverse is a solve
 * with K = [Q + 1/Tx, A'; A, -Tr], on the lines in play.
 *
 * T is refitted at each restart, so that it tends to 0 on a variable at its bound and to infinity
 * on a basic one, as an interior point method's scaling does. Any T is safe. Weighing each
 * constraint by itself is from superADMM (Verheijen, Goswami and Lazar). */
#ifndef EXG_FACTORED_H
#define EXG_FACTORED_H

#include "method/engine.h"
#include "method/splitting.h"

/* T = scale unit^2 (distance / force)^(7/8). Arrays are by position, with the rows after the
 * columns. */
typedef struct {
    exg_engine *engine;
    exg_members members;
    int32_t *pivot; /* negative for a line that is not in K */
    uint8_t *is_in_play;
    exg_line_state *lines;
    double scale, mean_moves[2]; /* of v and z, in units */
    double next_moves[2];        /* the same in the period so far */
    double narrowing;            /* of T's range at each end, while the pivots are inexact */
    bool polishes;               /* the periods seek a feasible x, and leave u as it is */
    double usual_moves[2];       /* the mean moves before that */
    exg_pool pool, member_pool;
} exg_factored;

/* exg_factored_release is due even if this fails. */
exgap_error exg_factored_create(exg_engine *engine, exg_factored *metric);
void exg_factored_release(exg_factored *metric);
/* For a start at the engine's pair. `has_centres` tells whether its centres are an earlier pair,
 * whose distance then gives the first moves. */
exgap_error exg_factored_begin(exg_factored *metric, bool has_centres);

/* What a period showed. */
typedef struct {
    double imbalance;   /* its last residual's primal part over its dual part */
    bool are_rows_left; /* the gap and the dual residual meet the tolerance, and the rows do not */
    bool are_columns_left; /* the rows are well within the tolerance */
} exg_period;

/* Moves the centres to the step's last pair, and fits T to the period that led there. */
void exg_factored_refit(exg_factored *metric, const exg_splitting *step, exg_period period);
/* After a refit: starts or stops polishing. */
void exg_factored_polish(exg_factored *metric, const exg_splitting *step, bool polishes);
/* After a period whose residual grew, as exact solves would not let it: goes back to its start,
 * with a narrower T. False if T is as narrow as it gets. */
bool exg_factored_narrow(exg_factored *metric);
/* Gives each newcomer to K, marked by a distance of 0, its centres and T from its line's state. */
void exg_factored_admit(const exg_factored *metric, const exg_kkt *kkt);
/* Sets the step's vectors from the lines' states, and factors K. */
exgap_error exg_factored_begin_period(exg_factored *metric, exg_splitting *step);
/* Sets the engine's pair from the step. */
void exg_factored_store_pair(exg_factored *metric, const exg_splitting *step);

/* ---- members.c: the lines of K ---- */

typedef struct {
    double in_play;   /* lines */
    double staleness; /* the residual of the lines outside K, over that of its members */
} exg_pricing;

/* Marks the lines in play: those that do not rest, or whose reduced cost or slack is within
 * `margin` times its recent change. */
exg_pricing exg_factored_price(exg_factored *metric, double margin);
/* Fills in_play, by line, for exg_kkt_select. */
void exg_factored_list_lines(const exg_factored *metric, bool keeps_members, uint8_t *in_play);
/* Takes the pivots of a new K. The other columns go to their bounds, and the rows' u to 0. */
exgap_error exg_factored_take_pivots(exg_factored *metric, const exg_kkt *kkt);
/* Sets the lines' states from the engine's pair. */
void exg_factored_describe_lines(exg_factored *metric);

#endif
