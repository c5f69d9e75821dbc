/* An undirected graph without loops, and the orders of elimination that are found on one. */
#ifndef EXG_GRAPH_H
#define EXG_GRAPH_H

#include "base/context.h"
#include "base/memory.h"
#include "base/team.h"

/* AMD needs room beside a graph's edges, within its 32-bit indices. */
enum { EXG_MOST_EDGES = 1500000000 };

typedef struct {
    int32_t size;
    int32_t *starts, *neighbours;         /* each edge is listed at both ends */
    int32_t *node_weights, *edge_weights; /* NULL, but for a separator's search */
} exg_graph;

static inline int32_t exg_degree(const exg_graph *graph, int32_t node)
{
    return graph->starts[node + 1] - graph->starts[node];
}

/* A node with more neighbours than this is dense, and is ordered last. */
int32_t exg_dense_degree(const exg_graph *graph);

/* These two fill `order` with the nodes, and poll. */
exgap_error exg_order_by_degree(exgap_context *context, const exg_graph *graph, int32_t *order);
exgap_error exg_dissect(exgap_context *context, exg_team *team, const exg_graph *graph,
                        int32_t *order);

/* Minimum degree on the first `count` nodes, while the others stay. False if memory is short. */
bool exg_order_within_halo(const exg_graph *graph, int32_t count, int32_t *order);

/* Gives each node a part: 0, 1 or EXG_SEPARATOR, with no edge between the first two. False if
 * memory is short, or the context must stop. */
enum { EXG_SEPARATOR = 2 };
bool exg_find_separator(const exgap_context *context, const exg_graph *graph, uint8_t *part);

/* Joins neighbours into coarse nodes of at most this weight, and lists each node's in `coarse_of`.
 * The pool fails if memory is short. */
exg_graph exg_coarsen(const exg_graph *graph, int32_t most_weight, int32_t *coarse_of,
                      exg_pool *pool);

/* The size of the largest separator of a layering, which tells how large a front may grow. Any
 * bound on it that is within `harmless` will do. False if memory is short. */
bool exg_find_width(const exg_graph *graph, double harmless, int32_t *width);

#endif
