#include "linsys/ordering.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/numeric.h"

typedef struct {
    const cs_di *K;
    const int32_t *order, *pivot_of;
    cs_di *upper;
} permuting;

static void count_upper(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const permuting *p = argument;
    for (int64_t node = start; node < end; node++) {
        const int32_t pivot = p->pivot_of[node];
        int32_t count = 0;
        for (int32_t k = p->K->p[node]; k < p->K->p[node + 1]; k++)
            count += p->pivot_of[p->K->i[k]] < pivot;
        p->upper->p[pivot + 1] = count;
    }
}

static void fill_upper(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const permuting *p = argument;
    for (int64_t node = start; node < end; node++) {
        const int32_t pivot = p->pivot_of[node], last = p->upper->p[pivot + 1];
        for (int32_t k = p->K->p[node], at = p->upper->p[pivot]; at < last; k++) {
            p->upper->i[at] = p->pivot_of[p->K->i[k]];
            at += p->upper->i[at] < pivot;
        }
    }
}

static cs_di *upper_pattern(exg_team *team, const cs_di *K, const int32_t *order,
                            const int32_t *pivot_of)
{
    permuting p = {K, order, pivot_of, cs_di_spalloc(K->n, K->n, K->p[K->n] / 2, 0, 0)};
    if (!p.upper)
        return NULL;
    const int64_t work = 2 * (int64_t)K->p[K->n] + 8 * (int64_t)K->n;
    exg_team_run_ranges(team, K->n, work, count_upper, &p);
    p.upper->p[0] = 0;
    for (int32_t k = 0; k < K->n; k++)
        p.upper->p[k + 1] += p.upper->p[k];
    exg_team_run_ranges(team, K->n, work, fill_upper, &p);
    return p.upper;
}

/* What lies below a pivot: the work of the subtrees that are too small for a task, and the longest
 * path of tasks through the others. */
typedef struct {
    float small, path;
} descendants;

/* The work of the factorization's critical path. A task takes the small subtrees that hang on its
 * fronts, so along a chain of hours that is all of it. A team shares a large front. */
static double span_of(const exg_ordering *o, descendants *below)
{
    const double least = o->factor_work / EXG_MOST_SUMMING_FRONTS;
    for (int32_t k = 0; k < o->pivots.size; k++) {
        if (o->tree.level[k] == EXG_IN_FRONT)
            continue;
        const bool is_front = o->tree.level[k] == EXG_LAST_OF_FRONT;
        const int32_t width = is_front ? o->tree.width[k] : 0;
        const int32_t height = is_front ? o->tree.height[k] : o->pivots.count[k] - 1;
        const double own = is_front ? exg_front_work(width, height) : exg_column_work(height);
        descendants *up = &below[o->tree.up[k]];
        if (below[k].path == 0 && below[k].small + own < least)
            up->small += (float)(below[k].small + own);
        else
            up->path = (float)exg_max(up->path, below[k].path + exg_min(below[k].small, least) +
                                                    (width + height < EXG_LARGE_FRONT ? own : 1));
    }
    return below[o->pivots.size].path;
}

static double front_values(double width, double height) { return width * (height + width / 2 + 4); }

/* `largest` is the places of the largest front. */
static double bytes_of(double values, double indices, double largest)
{
    return largest > EXG_MOST_PLACES ? INFINITY : 10 * values + 8 * indices + 4 * largest * largest;
}

static void add_costs(exg_ordering *o, double matrix_entries)
{
    double values = 0, indices = 0, largest = 0;
    for (int32_t k = 0; k < o->pivots.size; k++) {
        const double count = o->pivots.count[k];
        o->entries += count;
        o->flops += count * count;
        if (o->tree.level[k] < EXG_DEEPEST) {
            o->factor_work += exg_column_work(count - 1);
            o->solve_work += exg_column_solve_work(count - 1);
            values += count - 1;
            indices += count - 1;
        } else if (o->tree.level[k] == EXG_LAST_OF_FRONT) {
            const double width = o->tree.width[k], height = o->tree.height[k];
            o->factor_work += exg_front_work(width, height);
            o->solve_work += exg_front_solve_work(width, height);
            values += front_values(width, height);
            indices += height;
            largest = exg_max(largest, height + width);
        }
    }
    /* Whole numbers add up exactly, however a solve is cut into turns. */
    o->factor_work = ceil(o->factor_work);
    o->solve_work = ceil(o->solve_work);
    o->bytes = bytes_of(values, indices, largest) + 5 * matrix_entries + 100.0 * o->pivots.size;
}

exg_ordering exg_ordering_guess(int32_t size, double width)
{
    return (exg_ordering){.pivots.size = size,
                          .factor_work = exg_front_work(width, 0),
                          .solve_work = exg_front_solve_work(width, 0),
                          .bytes = bytes_of(front_values(width, 0), 0, width)};
}

bool exg_ordering_create(exg_team *team, const cs_di *K, const int32_t *order, exg_ordering *o)
{
    const int32_t n = K->n;
    *o = (exg_ordering){.pivots.size = n};
    int32_t *inverse = cs_di_pinv(order, n);
    cs_di *upper = inverse ? upper_pattern(team, K, order, inverse) : NULL;
    int32_t *parent = cs_di_etree(upper, 0), *post = cs_di_post(parent, n);
    int32_t *count = cs_di_counts(upper, parent, post, 0);
    cs_di_spfree(upper);
    o->node = EXG_TAKE_UNSET(&o->pool, n, int32_t);
    o->pivots.parent = EXG_TAKE_UNSET(&o->pool, n, int32_t);
    o->pivots.count = EXG_TAKE_UNSET(&o->pool, n, int32_t);
    o->pool.failed |= !count;
    const int32_t size = inverse && !o->pool.failed ? n : 0;
    for (int32_t k = 0; k < size; k++)
        inverse[post[k]] = k;
    for (int32_t k = 0; k < size; k++) {
        o->node[k] = order[post[k]];
        o->pivots.parent[k] = parent[post[k]] < 0 ? -1 : inverse[parent[post[k]]];
        o->pivots.count[k] = count[post[k]];
    }
    int32_t *vectors[] = {inverse, parent, post, count};
    for (int i = 0; i < 4; i++)
        cs_di_free(vectors[i]);
    o->tree = exg_amalgamate(&o->pivots, &o->pool);
    descendants *below = exg_allocate(n + 1, sizeof *below);
    if (!(o->pool.failed |= !below)) {
        add_costs(o, K->p[n]);
        o->span = span_of(o, below);
    }
    free(below);
    return !o->pool.failed;
}

void exg_ordering_release(exg_ordering *ordering)
{
    exg_pool_release(&ordering->pool);
    *ordering = (exg_ordering){0};
}
