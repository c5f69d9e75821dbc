/* The layering partition of Chepoi and Dragan. A cluster is the nodes of one breadth-first level
 * that are connected through that level and deeper ones. Clusters are separators that form a tree,
 * so they are small in a chain, a grid or a tree of blocks, and huge in a random graph. */
#include "base/numeric.h"
#include "linsys/graph.h"

/* A node with so many times the mean degree is a hub, which would bring all levels together. */
enum { HUB = 4, UNSEEN = -1, LEFT_OUT = -2 };

typedef struct {
    const exg_graph *graph;
    int32_t *level, *visits; /* by node, and the nodes by level within each component */
    int32_t count;           /* of the visits */
    int32_t *parent, *sizes; /* the clusters as disjoint sets */
} layering;

/* Returns the size of the largest level. */
static int32_t find_levels(layering *l)
{
    const exg_graph *g = l->graph;
    const int64_t hub = HUB * (int64_t)g->starts[g->size] / g->size;
    int32_t largest = 0;
    for (int32_t node = 0; node < g->size; node++)
        l->level[node] = exg_degree(g, node) > hub ? LEFT_OUT : UNSEEN;
    for (int32_t root = 0, depth = 0; root < g->size; root++) {
        if (l->level[root] != UNSEEN)
            continue;
        int32_t start = l->count;
        l->level[l->visits[l->count++] = root] = depth;
        for (int32_t end = l->count; start < end; end = l->count) {
            largest = (int32_t)exg_max_count(largest, end - start);
            for (depth++; start < end; start++)
                for (int32_t k = g->starts[l->visits[start]]; k < g->starts[l->visits[start] + 1];
                     k++)
                    if (l->level[g->neighbours[k]] == UNSEEN)
                        l->level[l->visits[l->count++] = g->neighbours[k]] = depth;
        }
    }
    return largest;
}

static int32_t root_of(const layering *l, int32_t node)
{
    while (l->parent[node] != node)
        node = l->parent[node] = l->parent[l->parent[node]];
    return node;
}

/* From the deepest level up. A node becomes the root of the sets that it meets. */
static int32_t largest_cluster(const layering *l)
{
    const exg_graph *g = l->graph;
    int32_t largest = 0;
    for (int32_t node = 0; node < g->size; node++)
        l->parent[node] = node;
    for (int32_t end = l->count, start = end; end > 0; end = start) {
        const int32_t level = l->level[l->visits[end - 1]];
        for (; start > 0 && l->level[l->visits[start - 1]] == level; start--) {
            const int32_t node = l->visits[start - 1], root = root_of(l, node);
            for (int32_t k = g->starts[node]; k < g->starts[node + 1]; k++)
                if (l->level[g->neighbours[k]] >= level)
                    l->parent[root_of(l, g->neighbours[k])] = root;
        }
        for (int32_t k = start; k < end; k++)
            l->sizes[root_of(l, l->visits[k])] = 0;
        for (int32_t k = start; k < end; k++)
            largest = (int32_t)exg_max_count(largest, ++l->sizes[root_of(l, l->visits[k])]);
    }
    return largest;
}

bool exg_find_width(const exg_graph *graph, double harmless, int32_t *width)
{
    *width = graph->size;
    if (*width <= harmless)
        return true;
    exg_pool pool = {0};
    layering l = {.graph = graph};
    int32_t **vectors[] = {&l.level, &l.visits, &l.parent, &l.sizes};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = EXG_TAKE_UNSET(&pool, graph->size, int32_t);
    const bool has_room = !pool.failed;
    if (has_room && (*width = find_levels(&l)) > harmless)
        *width = largest_cluster(&l);
    exg_pool_release(&pool);
    return has_room;
}
