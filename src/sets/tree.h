/* One player's decisions in an extensive-form game. A sequence is an action at an information set,
 * and sequence 0 is the empty one. The treeplex is the set of realization plans: y >= 0, y_0 = 1,
 * and each set's actions add up to its parent sequence. */
#ifndef EXG_TREE_H
#define EXG_TREE_H

#include <stdint.h>

/* Of a game tree, in moves. It bounds the recursion over a treeplex. */
enum { EXG_MOST_DEPTH = 1000 };

typedef struct {
    int32_t parent, first, actions;
} exg_information_set;

/* The sets are in preorder, and so are their sequences. One allocation, for free(). */
typedef struct exg_tree {
    double least, most; /* payoff of any play */
    double log_strategies;
    int32_t count;
    exg_information_set sets[];
} exg_tree;

double exg_log_pure_strategies(const exg_tree *tree);

/* In place, between a realization plan and each action's probability at its set. Either way the
 * result is valid, whatever the errors of the input; a set that is never reached plays evenly. */
void exg_to_behaviour(const exg_tree *tree, double *v);
void exg_to_realization(const exg_tree *tree, double *v);

#endif
