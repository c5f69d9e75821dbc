/* Multiple elimination (Liu): nodes that are not neighbours of one another go at once, on the team,
 * and leave a smaller graph for the serial orderings. */
#ifndef EXG_REDUCTION_H
#define EXG_REDUCTION_H

#include "linsys/graph.h"

/* What becomes of a node. One that is postponed leaves no fill in the graph, and is ordered last.
 */
typedef enum { EXG_KEPT, EXG_ELIMINATED, EXG_POSTPONED } exg_fate;

/* Starts zeroed but for the first five. */
typedef struct {
    exgap_context *context;
    exg_team *team;
    double *work; /* grows by that of each call */
    /* The order of all nodes. The graph's are in between those that have gone first and last. */
    int32_t *order;
    exg_graph graph;
    int32_t first; /* where they start */
    exg_pool pool; /* of the graph, once it is not the caller's */
} exg_graph_reduction;

/* `fates` is by node of the graph. Polls. */
exgap_error exg_eliminate_nodes(exg_graph_reduction *reduction, const uint8_t *fates);
/* Postpones the dense nodes, and eliminates those of low degree for as long as they are many. */
exgap_error exg_eliminate_low_degrees(exg_graph_reduction *reduction);

#endif
