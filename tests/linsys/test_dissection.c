#include <string.h>

#include "linsys/graph.h"
#include "linsys/ordering.h"
#include "linsys/reduction.h"
#include "support/suite.h"

/* A grid of `side` nodes along each of its dimensions, in `copies` separate parts. With a hub, one
 * more node is next to all. */
static cs_di *grid(int side, int dimensions, int copies, bool has_hub)
{
    int size = copies;
    for (int d = 0; d < dimensions; d++)
        size *= side;
    cs_di *triplets = cs_di_spalloc(size + has_hub, size + has_hub, 1, 0, 1);
    for (int node = 0; node < size; node++)
        for (int d = 0, stride = 1; d < dimensions + has_hub;
             d++, stride *= d < dimensions ? side : 1) {
            const int other = d == dimensions ? size : node + stride;
            if (d == dimensions || node / stride % side + 1 < side) {
                cs_di_entry(triplets, node, other, 1);
                cs_di_entry(triplets, other, node, 1);
            }
        }
    cs_di *K = cs_di_compress(triplets);
    cs_di_spfree(triplets);
    return K;
}

static exg_graph graph_of(const cs_di *K) { return (exg_graph){K->n, K->p, K->i, NULL, NULL}; }

START_TEST(a_square_is_cut_along_a_line)
{
    enum { SIDE = 90 };
    cs_di *K = grid(SIDE, 2, 1, false);
    exgap_context *context = exgap_context_create();
    const exg_graph graph = graph_of(K);
    uint8_t part[SIDE * SIDE];
    int sizes[3] = {0}, crossings = 0;
    ck_assert(exg_find_separator(context, &graph, part));
    for (int node = 0; node < K->n; node++) {
        sizes[part[node]]++;
        for (int k = K->p[node]; k < K->p[node + 1]; k++)
            crossings += part[node] + part[K->i[k]] == 1;
    }
    ck_assert_int_eq(crossings, 0);
    ck_assert_int_le(sizes[EXG_SEPARATOR], 1.1 * SIDE);
    ck_assert(sizes[0] > K->n / 4 && sizes[1] > K->n / 4);
    exgap_context_free(context);
    cs_di_spfree(K);
}
END_TEST

static double flops_of(const cs_di *K, const int32_t *order)
{
    exg_ordering ordering;
    ck_assert(exg_ordering_create(NULL, K, order, &ordering));
    const double flops = ordering.flops;
    exg_ordering_release(&ordering);
    return flops;
}

/* A cube, with and without a hub; many cubes; a path; and no edges. */
static const int GRIDS[][4] = {
    {24, 3, 1, 0}, {24, 3, 1, 1}, {4, 3, 90, 0}, {3000, 1, 1, 0}, {1, 1, 700, 0}};

START_TEST(any_team_finds_the_same_permutation)
{
    cs_di *K = grid(GRIDS[_i][0], GRIDS[_i][1], GRIDS[_i][2], GRIDS[_i][3]);
    exgap_context *context = exgap_context_create();
    exg_team *team = exg_team_create(5);
    const exg_graph graph = graph_of(K);
    int32_t *alone = calloc(3 * (size_t)K->n, sizeof *alone), *shared = alone + K->n;
    int32_t *seen = shared + K->n, repeats = 0;
    ck_assert(!exg_dissect(context, NULL, &graph, alone));
    ck_assert(!exg_dissect(context, team, &graph, shared));
    ck_assert_mem_eq(alone, shared, (size_t)K->n * sizeof *alone);
    for (int k = 0; k < K->n; k++)
        repeats += seen[alone[k]]++;
    ck_assert_int_eq(repeats, 0);
    ck_assert(!exg_order_by_degree(context, &graph, shared));
    ck_assert_double_le(flops_of(K, alone), (_i < 2 ? 0.7 : 2.5) * flops_of(K, shared));
    free(alone);
    exg_team_free(team);
    exgap_context_free(context);
    cs_di_spfree(K);
}
END_TEST

static exg_graph_reduction reduced(exgap_context *context, exg_team *team, const cs_di *K)
{
    static double work;
    exg_graph_reduction reduction = {.context = context,
                                     .team = team,
                                     .work = &work,
                                     .order = calloc((size_t)K->n, sizeof(int32_t)),
                                     .graph = graph_of(K)};
    for (int32_t node = 0; node < K->n; node++)
        reduction.order[node] = node;
    ck_assert(!exg_eliminate_low_degrees(&reduction));
    return reduction;
}

/* What is left of a path is a path, whose nodes are still in line. A hub goes last. */
START_TEST(multiple_elimination_shortens_a_path)
{
    enum { LENGTH = 200000 };
    cs_di *K = grid(LENGTH, 1, 1, _i);
    exgap_context *context = exgap_context_create();
    exg_team *team = exg_team_create(5);
    exg_graph_reduction alone = reduced(context, NULL, K), shared = reduced(context, team, K);
    ck_assert_mem_eq(alone.order, shared.order, (size_t)K->n * sizeof(int32_t));
    ck_assert_int_lt(alone.graph.size, LENGTH / 10);
    ck_assert_int_eq(alone.graph.starts[alone.graph.size], 2 * (alone.graph.size - 1));
    ck_assert_int_eq(alone.first + alone.graph.size, LENGTH);
    ck_assert(!_i || alone.order[LENGTH] == LENGTH);
    ck_assert_double_lt(flops_of(K, alone.order), 20. * LENGTH);
    free(alone.order);
    free(shared.order);
    exg_pool_release(&alone.pool);
    exg_pool_release(&shared.pool);
    exg_team_free(team);
    exgap_context_free(context);
    cs_di_spfree(K);
}
END_TEST

START_TEST(an_interrupt_stops_a_dissection)
{
    cs_di *K = grid(20, 3, 1, false);
    exgap_context *context = exgap_context_create();
    const exg_graph graph = graph_of(K);
    int32_t *order = calloc((size_t)K->n, sizeof *order);
    exgap_interrupt(context);
    ck_assert_int_eq(exg_dissect(context, NULL, &graph, order), EXGAP_ERR_INTERRUPTED);
    free(order);
    exgap_context_free(context);
    cs_di_spfree(K);
}
END_TEST

SUITE(dissection)
{
    tcase_add_test(tests, a_square_is_cut_along_a_line);
    tcase_add_loop_test(tests, any_team_finds_the_same_permutation, 0,
                        sizeof GRIDS / sizeof *GRIDS);
    tcase_add_loop_test(tests, multiple_elimination_shortens_a_path, 0, 2);
    tcase_add_test(tests, an_interrupt_stops_a_dissection);
}
