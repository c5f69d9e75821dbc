#include "linsys/order_search.h"

#include <math.h>
#include <string.h>

#include "base/numeric.h"
#include "linsys/reduction.h"

enum { LONGEST = 1024, TRIVIAL = 3, FEW_EDGES = 100000 };

/* The whole matrix is ordered only if its graph has so many times fewer edges. */
static const double SPARSER = 1.5;
/* The normal equations are not ordered at all if theirs has so many times the entries of K. */
static const double FAR_DENSER = 3;
/* A graph is wide if the square of its width is so many times the usual work of its order. */
static const double WIDE = 2;
/* K itself is so if its width has this share of its nodes, which spares even their elimination. */
static const double PLAINLY_WIDE = 0.25;
/* Another order saves a small part of the work that is due to fill, which must be so many times
 * its own. */
static const double REPAYMENT = 6;

/* The work of each step, by what it is proportional to. A step on one thread counts double. */
static const double SCAN_WORK = 3, DEGREE_WORK = 65, DEGREE_NODE_WORK = 650, DISSECTION_WORK = 250,
                    DISSECTION_NODE_WORK = 2000;

/* The longest column that is not dense, from the counts by length. */
static int32_t dense_limit(const int64_t *counts, double entries, double columns)
{
    const double longest = exg_min(exg_max(40, 8 * entries / exg_max(columns, 1)), LONGEST);
    double products = 0;
    int32_t limit = 0;
    for (int32_t length = 1; length <= longest; length++) {
        products += (double)counts[length] * length * length;
        if (products > 100 * entries + 1e6)
            break;
        limit = counts[length] > 0 ? length : limit;
    }
    return limit;
}

double exg_ordering_work(const cs_dl *A, const cs_dl *Q)
{
    int64_t counts[LONGEST + 1] = {0};
    for (int64_t j = 0; j < A->n; j++)
        counts[exg_min_count(A->p[j + 1] - A->p[j], LONGEST)]++;
    const double entries = (double)(2 * A->p[A->n] + (Q ? Q->p[Q->n] : 0));
    double products = 0;
    for (int32_t length = dense_limit(counts, (double)A->p[A->n], (double)A->n); length > 0;
         length--)
        products += (double)counts[length] * length * length;
    const double edges =
        exg_min(products / 2 + entries / 4, (double)A->m * (double)A->m + entries / 4);
    return SCAN_WORK * products + DEGREE_WORK * edges +
           exg_tree_work((double)(A->n + A->m), entries) + DEGREE_NODE_WORK * (double)A->m;
}

/* ---- The graph that is left ---- */

/* A column with no entry of Q, whose neighbours are thus all rows; else -1. */
static int32_t length_of(const exg_order_request *request, int32_t j)
{
    const cs_di *K = request->K;
    return K->p[j + 1] > K->p[j] && K->i[K->p[j]] < request->columns ? -1 : K->p[j + 1] - K->p[j];
}

/* Eliminates the columns up to this length. */
static exgap_error eliminate_columns(const exg_order_request *request, int32_t longest,
                                     exg_graph_reduction *r)
{
    const cs_di *K = request->K;
    *r = (exg_graph_reduction){request->context, request->team, request->work,
                               exg_allocate_unset(K->n, sizeof *r->order),
                               .graph = {.size = K->n, .starts = K->p, .neighbours = K->i}};
    uint8_t *fates = EXG_TAKE_UNSET(&r->pool, K->n, uint8_t);
    if (!r->order || !fates)
        return exg_out_of_memory(request->context);
    for (int32_t j = 0; j < K->n; j++) {
        const int32_t length = j < request->columns ? length_of(request, j) : -1;
        r->order[j] = j;
        fates[j] = length >= 0 && length <= longest ? EXG_ELIMINATED : EXG_KEPT;
    }
    return exg_eliminate_nodes(r, fates);
}

static exgap_error order_the_rest(exg_graph_reduction *r, bool dissects)
{
    int32_t *rest = EXG_TAKE_UNSET(&r->pool, r->graph.size, int32_t), *order = r->order + r->first;
    if (!rest)
        return exg_out_of_memory(r->context);
    EXG_TRY(dissects ? exg_dissect(r->context, r->team, &r->graph, rest)
                     : exg_order_by_degree(r->context, &r->graph, rest));
    for (int32_t k = 0; k < r->graph.size; k++)
        rest[k] = order[rest[k]];
    memcpy(order, rest, (size_t)r->graph.size * sizeof *order);
    return EXGAP_OK;
}

/* ---- The stages ---- */

exg_order_method exg_by_degree(exg_order_method method)
{
    if (method.stage == EXG_DISSECTION)
        method.stage = method.longest == TRIVIAL ? EXG_WHOLE_MATRIX : EXG_NORMAL_EQUATIONS;
    return method;
}

static double dissection_work(double nodes, double edges)
{
    return DISSECTION_WORK * edges + DISSECTION_NODE_WORK * nodes;
}

static double degree_work(double nodes, double edges)
{
    return DEGREE_WORK * edges + DEGREE_NODE_WORK * nodes;
}

/* The work of minimum degree also grows with the square of a graph's width. This gives that width
 * where it outweighs the rest, as in a random graph, and has this share of the nodes; else 0. */
static exgap_error find_harmful_width(exgap_context *context, const exg_graph *graph,
                                      double least_share, int32_t *width)
{
    const double harmless =
        exg_max(sqrt(WIDE * degree_work(graph->size, graph->starts[graph->size])),
                least_share * graph->size);
    if (!exg_find_width(graph, harmless, width))
        return exg_out_of_memory(context);
    *width = *width > harmless ? *width : 0;
    return EXGAP_OK;
}

/* Such a factor is nearly always hopeless, so the caller first gets a guess at its cost. */
static void put_off(const exg_order_request *request, exg_order_search *s, double width)
{
    s->best = exg_ordering_guess(request->K->n, width);
    s->next_work = (1 + 1 / WIDE) * width * width;
    s->is_put_off = true;
}

/* An order of the whole matrix must be clearly better, since the first is the more stable. */
static exgap_error try_order(const exg_order_request *request, exg_graph_reduction *r,
                             exg_order_search *s, int32_t longest)
{
    const double before = *request->work;
    const bool dissects = s->next == EXG_DISSECTION;
    const bool has_alternative = s->next == EXG_NORMAL_EQUATIONS && longest > TRIVIAL;
    EXG_TRY(eliminate_columns(request, longest, r));
    const double first_edges = r->graph.starts[r->graph.size];
    if (s->next == EXG_WHOLE_MATRIX && s->best.node && SPARSER * first_edges > s->first_edges)
        return EXGAP_OK;
    if (has_alternative && first_edges > FAR_DENSER * request->K->p[request->K->n] + FEW_EDGES)
        return EXGAP_OK;
    EXG_TRY(exg_eliminate_low_degrees(r));
    const double nodes = r->graph.size, edges = r->graph.starts[r->graph.size];
    int32_t width = 0;
    if (!dissects)
        EXG_TRY(find_harmful_width(r->context, &r->graph, 0, &width));
    if (width > 0 && !s->is_put_off) {
        if (!has_alternative && !s->best.node)
            put_off(request, s, width);
        return EXGAP_OK;
    }
    EXG_TRY(order_the_rest(r, dissects));
    exg_pool_release(&r->pool);
    *request->work += (dissects ? dissection_work(nodes, edges) : degree_work(nodes, edges)) +
                      (double)width * width +
                      exg_tree_work(request->K->n, request->K->p[request->K->n]);
    exg_ordering tried;
    const bool is_made = exg_ordering_create(request->team, request->K, r->order, &tried);
    if (is_made &&
        (!s->best.node || exg_work_of_use(&tried, request->use) <
                              (dissects ? 1 : 0.9) * exg_work_of_use(&s->best, request->use))) {
        const exg_ordering worse = s->best;
        *s = (exg_order_search){tried, {s->next, longest},      first_edges, nodes,
                                edges, *request->work - before, s->next,     0,
                                false};
        tried = worse;
    }
    exg_ordering_release(&tried);
    return is_made ? exg_poll(request->context) : exg_out_of_memory(request->context);
}

/* The work that is due to fill, and so the most that another order could save. */
static double avoidable_work(const exg_order_request *request, const exg_ordering *best)
{
    const double entries = request->K->p[best->pivots.size];
    const exg_ordering least = {.factor_work = 8 * entries + 30.0 * best->pivots.size,
                                .solve_work = 2 * entries + 8.0 * best->pivots.size};
    return exg_work_of_use(best, request->use) - exg_work_of_use(&least, request->use);
}

static int32_t longest_for(const exg_order_request *request, const exg_order_search *s)
{
    if (s->next != EXG_NORMAL_EQUATIONS)
        return s->next == EXG_WHOLE_MATRIX ? TRIVIAL : s->method.longest;
    int64_t counts[LONGEST + 1] = {0};
    for (int32_t j = 0; j < request->columns; j++)
        counts[exg_min_count(exg_max_count(length_of(request, j), 0), LONGEST)]++;
    return dense_limit(counts, request->K->p[request->columns], request->columns);
}

exgap_error exg_improve_order(const exg_order_request *request, exg_order_search *s)
{
    const cs_di *K = request->K;
    int32_t width = 0;
    if (!s->best.node && !s->is_put_off && s->next == EXG_NORMAL_EQUATIONS)
        EXG_TRY(find_harmful_width(request->context, &(exg_graph){K->n, K->p, K->i, NULL, NULL},
                                   PLAINLY_WIDE, &width));
    if (width > 0) {
        put_off(request, s, width);
        return EXGAP_OK;
    }
    const int32_t longest = longest_for(request, s);
    const bool was_put_off = s->is_put_off;
    exg_graph_reduction r;
    const exgap_error error = try_order(request, &r, s, longest);
    free(r.order);
    exg_pool_release(&r.pool);
    if (error != EXGAP_OK || (s->is_put_off && !was_put_off))
        return error;
    const double avoidable = s->best.node ? avoidable_work(request, &s->best) : INFINITY;
    s->next_work = exg_tree_work(K->n, K->p[K->n]) + degree_work(K->n, K->p[K->n]);
    if (s->next == EXG_NORMAL_EQUATIONS && longest > TRIVIAL &&
        avoidable > REPAYMENT * s->next_work) {
        s->next = EXG_WHOLE_MATRIX;
        return EXGAP_OK;
    }
    s->next_work = dissection_work(s->nodes, s->edges);
    /* A dissection saves nearly all of the span. */
    const double saving = avoidable / REPAYMENT + request->use.factorizations * s->best.span;
    if (s->next == EXG_DISSECTION || saving <= s->next_work)
        s->next_work = INFINITY;
    s->next = EXG_DISSECTION;
    return EXGAP_OK;
}
