/* The prox operations that couple a block's coordinates through one multiplier. Each stretch of the
 * block tallies a trial value, the tallies are merged in shard order, and once the value is settled
 * each stretch finishes by itself. */
#ifndef EXG_RULE_H
#define EXG_RULE_H

#include "sets/simd.h"

/* The search for a block's multiplier. It starts as zeros, but for the last level found. */
typedef struct {
    double level;            /* the multiplier on trial, and in the end the one found */
    double shift, share;     /* what the rule's finish needs besides */
    double least, low, high; /* of a search by bisection */
    int round;
    bool is_below_root, is_settled;
} exg_search;

typedef struct {
    const exg_block_kernels *kernels;
    const exg_block *block;
    exg_stretch stretch;
    exg_search *search;
} exg_part;

typedef struct {
    bool is_euclidean; /* its stretches come restated */
    exg_tally (*tally)(const exg_part *part);
    /* Moves the search on, and tells whether it has ended. */
    bool (*settle)(const exg_part *part, const exg_tally *tallies, int64_t count);
    void (*finish)(const exg_part *part, const exg_tally *own);
} exg_rule;

/* Euclidean projections. A simplex's level is minus the gradient on its support. */
extern const exg_rule exg_simplex_rule, exg_ball_rule;
/* to = softmax(from - step gradient); the level is the log of the sum of exponentials. */
extern const exg_rule exg_softmax_rule;
/* to = argmin over the simplex of <gradient, y> + |y - from|_1^2 / (2 step) */
extern const exg_rule exg_l1_rule;

/* Adds the sums and keeps the nearest values. */
exg_tally exg_merge_tallies(const exg_tally *tallies, int64_t count);

#endif
