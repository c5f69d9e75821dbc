#include "linsys/reduction.h"

#include <string.h>

#include "base/numeric.h"

enum { MOST_PARTS = 256, SCAN_WORK = 3, NODE_WORK = 30, MOST_DEGREE = 10, FEW_NODES = 1000 };

/* Of the nodes: a round takes no higher degree once it has the first share, and needs the second.
 */
static const double ENOUGH = 0.2, TOO_FEW = 0.12;

/* The neighbours of some consecutive nodes. */
typedef struct {
    int32_t *neighbours;
    int64_t count, capacity, scanned;
    bool has_failed;
} graph_part;

typedef struct {
    const exg_graph_reduction *reduction;
    exg_graph rest;
    /* A node's in the rest: -1 if it is eliminated, and the rest's size if it is postponed. */
    int32_t *number;
    int32_t *kept;  /* the inverse */
    int32_t *marks; /* by thread and number */
    int64_t part_count;
    graph_part parts[MOST_PARTS];
    exg_pool pool, rest_pool;
} elimination;

static int64_t start_of_part(const elimination *e, int64_t part)
{
    return e->rest.size * part / e->part_count;
}

/* Marks are the number of the node that last met a neighbour, plus 1. */
static bool add_neighbours(const elimination *e, graph_part *part, int32_t *marks, int32_t at)
{
    const int32_t *starts = e->reduction->graph.starts,
                  *neighbours = e->reduction->graph.neighbours;
    marks[at] = marks[e->rest.size] = at + 1;
    for (int32_t k = starts[e->kept[at]]; k < starts[e->kept[at] + 1]; k++) {
        const int32_t j = neighbours[k], start = e->number[j] < 0 ? starts[j] : k;
        const int32_t end = e->number[j] < 0 ? starts[j + 1] : k + 1;
        if ((!part->neighbours || part->count + end - start > part->capacity) &&
            !exg_reserve(&part->neighbours, &part->capacity, 2 * part->count + end - start + 4096,
                         sizeof(int32_t)))
            return false;
        for (int32_t edge = start; edge < end; edge++) {
            const int32_t other = part->neighbours[part->count] = e->number[neighbours[edge]];
            part->count += marks[other] != at + 1;
            marks[other] = at + 1;
        }
        part->scanned += end - start;
    }
    return true;
}

static void find_neighbours(void *argument, int64_t index)
{
    elimination *e = argument;
    graph_part part = {.has_failed = exg_must_stop(e->reduction->context)};
    int32_t *marks = e->marks + exg_team_member(e->reduction->team) * (e->rest.size + INT64_C(1));
    const int64_t end = start_of_part(e, index + 1);
    for (int64_t at = start_of_part(e, index); at < end && !part.has_failed; at++) {
        const int64_t before = part.count;
        part.has_failed = !add_neighbours(e, &part, marks, (int32_t)at);
        e->rest.starts[at + 1] = (int32_t)(part.count - before);
    }
    e->parts[index] = part;
}

static void copy_part(void *argument, int64_t index)
{
    elimination *e = argument;
    if (e->parts[index].count > 0)
        memcpy(e->rest.neighbours + e->rest.starts[start_of_part(e, index)],
               e->parts[index].neighbours, (size_t)e->parts[index].count * sizeof(int32_t));
}

static exgap_error join_parts(elimination *e)
{
    const exg_graph_reduction *r = e->reduction;
    int64_t edges = 0;
    for (const graph_part *part = e->parts; part < e->parts + e->part_count; part++) {
        e->rest_pool.failed |= part->has_failed;
        *r->work += SCAN_WORK * (double)part->scanned;
        edges += part->count;
    }
    EXG_TRY(exg_poll(r->context));
    if (edges > EXG_MOST_EDGES)
        return exg_fail(r->context, EXGAP_ERR_MEMORY,
                        "the factor's graph has %.3g edges, and the limit is %.3g", (double)edges,
                        (double)EXG_MOST_EDGES);
    e->rest.neighbours = EXG_TAKE_UNSET(&e->rest_pool, edges, int32_t);
    if (e->rest_pool.failed)
        return exg_out_of_memory(r->context);
    for (int32_t at = 0; at < e->rest.size; at++)
        e->rest.starts[at + 1] += e->rest.starts[at];
    exg_team_run(r->team, e->part_count, copy_part, e);
    return EXGAP_OK;
}

/* Numbers the nodes that are kept, and sorts the graph's part of the order by fate. */
static exgap_error sort_nodes(exg_graph_reduction *r, const uint8_t *fates, elimination *e)
{
    const int32_t size = r->graph.size;
    int32_t eliminated = 0, kept = 0;
    for (int32_t node = 0; node < size; node++) {
        eliminated += fates[node] == EXG_ELIMINATED;
        kept += fates[node] == EXG_KEPT;
    }
    int32_t *order = r->order + r->first, *nodes = EXG_TAKE_UNSET(&e->pool, size, int32_t);
    e->number = EXG_TAKE_UNSET(&e->pool, size, int32_t);
    e->marks = EXG_TAKE(&e->pool, exg_team_size(r->team) * (kept + INT64_C(1)), int32_t);
    e->rest = (exg_graph){.size = kept, .starts = EXG_TAKE(&e->rest_pool, kept + 1, int32_t)};
    if (e->pool.failed || e->rest_pool.failed)
        return exg_out_of_memory(r->context);
    int32_t next_kept = eliminated, next_eliminated = 0, next_postponed = eliminated + kept;
    for (int32_t node = 0; node < size; node++) {
        const bool is_kept = fates[node] == EXG_KEPT, is_eliminated = fates[node] == EXG_ELIMINATED;
        e->number[node] = is_kept ? next_kept - eliminated : is_eliminated ? -1 : kept;
        nodes[is_kept ? next_kept : is_eliminated ? next_eliminated : next_postponed] = node;
        next_kept += is_kept;
        next_eliminated += is_eliminated;
        next_postponed += !is_kept && !is_eliminated;
    }
    int32_t *old = EXG_TAKE_UNSET(&e->pool, size, int32_t);
    if (!old)
        return exg_out_of_memory(r->context);
    memcpy(old, order, (size_t)size * sizeof *old);
    for (int32_t k = 0; k < size; k++)
        order[k] = old[nodes[k]];
    e->kept = nodes + eliminated;
    r->first += eliminated;
    *r->work += NODE_WORK * (double)size;
    return EXGAP_OK;
}

exgap_error exg_eliminate_nodes(exg_graph_reduction *r, const uint8_t *fates)
{
    elimination e = {.reduction = r};
    exgap_error error = sort_nodes(r, fates, &e);
    if (error == EXGAP_OK) {
        e.part_count =
            exg_min_count(1 + r->graph.starts[r->graph.size] / EXG_WORK_A_THREAD, MOST_PARTS);
        exg_team_run(r->team, e.part_count, find_neighbours, &e);
        error = join_parts(&e);
    }
    for (int64_t k = 0; k < e.part_count; k++)
        free(e.parts[k].neighbours);
    exg_pool_release(&e.pool);
    exg_pool_release(&r->pool);
    r->pool = e.rest_pool;
    r->graph = e.rest;
    return error;
}

/* ---- Low degrees ---- */

/* Postpones the dense nodes, and leaves them out of the degrees. */
static void count_degrees(const exg_graph *graph, int32_t dense, uint8_t *degrees, uint8_t *fates)
{
    for (int32_t node = 0; node < graph->size; node++) {
        fates[node] = exg_degree(graph, node) > dense ? EXG_POSTPONED : EXG_KEPT;
        degrees[node] = (uint8_t)exg_min_count(exg_degree(graph, node), UINT8_MAX);
    }
    const uint8_t *end = fates + graph->size;
    for (const uint8_t *at = fates; (at = memchr(at, EXG_POSTPONED, (size_t)(end - at))); at++)
        for (int32_t k = graph->starts[at - fates]; k < graph->starts[at - fates + 1]; k++)
            degrees[graph->neighbours[k]] -= degrees[graph->neighbours[k]] < UINT8_MAX;
}

/* Greedily by degree. Returns the share of the nodes that go. */
static double choose_nodes(const exg_graph *graph, uint8_t *degrees, uint8_t *fates)
{
    const uint8_t *end = degrees + graph->size;
    int32_t chosen = 0;
    for (int degree = 0; degree <= MOST_DEGREE && chosen <= ENOUGH * graph->size; degree++)
        for (const uint8_t *at = degrees; (at = memchr(at, degree, (size_t)(end - at))); at++) {
            const int64_t node = at - degrees;
            if (fates[node] != EXG_KEPT)
                continue;
            fates[node] = EXG_ELIMINATED;
            chosen++;
            for (int32_t k = graph->starts[node]; k < graph->starts[node + 1]; k++)
                degrees[graph->neighbours[k]] = UINT8_MAX;
        }
    return (double)chosen / graph->size;
}

exgap_error exg_eliminate_low_degrees(exg_graph_reduction *r)
{
    uint8_t *degrees = exg_allocate_unset(2 * (int64_t)r->graph.size, 1);
    if (!degrees)
        return exg_out_of_memory(r->context);
    uint8_t *fates = degrees + r->graph.size;
    const int32_t dense = exg_dense_degree(&r->graph);
    exgap_error error = EXGAP_OK;
    while (error == EXGAP_OK && r->graph.size > FEW_NODES) {
        count_degrees(&r->graph, dense, degrees, fates);
        if (choose_nodes(&r->graph, degrees, fates) <= TOO_FEW)
            break;
        error = exg_eliminate_nodes(r, fates);
    }
    free(degrees);
    return error;
}
