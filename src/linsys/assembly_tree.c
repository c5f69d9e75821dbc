/* Relaxed amalgamation (Ashcraft and Grimes), of a child with its parent or with its siblings. */
#include "linsys/assembly_tree.h"

#include <stdlib.h>

#include "base/numeric.h"

enum {
    ALWAYS_SIMPLICIAL = 6, /* entries of a column */
    MOST_SUBTREE = 16000   /* entries of a simplicial subtree, so that it fits a solve task */
};

/* That go with a factorization. */
static const double SOLVES = 9;

/* Siblings join if each has this part of the parent's rows. */
static const double SIBLING_SHARE = 0.6;

/* Pivots that may become a front. */
typedef struct {
    int32_t last, width, height, level;
    double simplicial_work; /* if they do not */
    double wasted_work;     /* on zeros, if they do */
} supernode;

typedef struct {
    const exg_elimination_tree *pivots;
    exg_assembly_tree *tree;
    int32_t *subtree_entries; /* by pivot until its visit; the widths then take their place */
    supernode *open;          /* a stack of those whose parent has not come yet */
    int64_t open_count, capacity;
} amalgamation;

static int32_t parent_of(const amalgamation *a, int32_t pivot)
{
    return a->pivots->parent[pivot] < 0 ? a->pivots->size : a->pivots->parent[pivot];
}

/* What a front costs however narrow it is. */
static double overhead_of(const supernode *s)
{
    return exg_update_work(s->height) + SOLVES * exg_front_solve_work(0, s->height);
}

static double work_of_zeros(double zeros, double height)
{
    return zeros * (0.9 * SOLVES + 0.04 * height);
}

static bool is_simplicial(const supernode *s)
{
    return s->level < EXG_DEEPEST &&
           s->simplicial_work < exg_front_work(s->width, s->height) +
                                    SOLVES * exg_front_solve_work(s->width, s->height);
}

/* `from` joins `to`, which then has this height, if the new zeros and the earlier ones cost less
 * than the front that is saved. */
static bool join(const amalgamation *a, const supernode *from, supernode *to, int32_t height,
                 double earlier_waste)
{
    const double zeros = (double)from->width * (to->width + height - from->height) +
                         (double)to->width * (height - to->height);
    const double waste = earlier_waste + work_of_zeros(zeros, height);
    const double saved = from->level < EXG_DEEPEST
                             ? exg_min(overhead_of(from), from->simplicial_work)
                             : overhead_of(from);
    if ((zeros > 0 && waste > saved) || from->width + to->width + height > EXG_MOST_PLACES)
        return false;
    a->tree->up[from->last] = to->last;
    *to = (supernode){to->last,
                      to->width + from->width,
                      height,
                      (int32_t)exg_max_count(to->level, from->level),
                      to->simplicial_work + from->simplicial_work,
                      waste};
    return true;
}

static bool join_parent(const amalgamation *a, const supernode *child, supernode *parent)
{
    return parent->width > 0 &&
           join(a, child, parent, parent->height, child->wasted_work + parent->wasted_work);
}

/* Siblings take all their parent's rows. Only the zeros between them grow with the group. */
static bool join_sibling(const amalgamation *a, const supernode *group, supernode *next,
                         int32_t rows)
{
    return rows > 0 &&
           join(a, group, next, rows, work_of_zeros(group->width * (group->width / 2.0), rows));
}

static void close_supernode(const amalgamation *a, const supernode *s, supernode *parent)
{
    if (is_simplicial(s))
        return;
    a->tree->level[s->last] = EXG_LAST_OF_FRONT;
    a->tree->width[s->last] = s->width;
    a->tree->height[s->last] = s->height;
    parent->level = EXG_DEEPEST;
}

/* The children are on top of the stack. One that has joined another is left with no width. */
static void take_children(amalgamation *a, supernode *own)
{
    supernode *end = a->open + a->open_count, *first = end, *tallest = end - 1, *sibling = NULL;
    for (; first > a->open && parent_of(a, first[-1].last) == own->last; first--)
        tallest = first[-1].height > tallest->height ? first - 1 : tallest;
    a->open_count = first - a->open;
    const int32_t rows = own->height + own->width;
    if (first < end && join_parent(a, tallest, own))
        tallest->width = 0;
    for (supernode *child = first; child < end; child++) {
        if (child->width == 0 || child->height < SIBLING_SHARE * rows)
            continue;
        if (sibling && join_sibling(a, sibling, child, rows))
            sibling->width = 0;
        sibling = child;
    }
    for (supernode *child = first; child < end; child++)
        if (child->width > 0 && !join_parent(a, child, own))
            close_supernode(a, child, own);
}

static bool visit(amalgamation *a, int32_t pivot)
{
    const int32_t length = a->pivots->count[pivot] - 1, parent = parent_of(a, pivot);
    uint8_t *level = a->tree->level;
    const int32_t entries = a->subtree_entries[pivot] + length + ALWAYS_SIMPLICIAL;
    supernode own = {pivot,
                     1,
                     length,
                     length > EXG_LONGEST || entries > MOST_SUBTREE ? EXG_DEEPEST : level[pivot],
                     exg_column_work(length) + SOLVES * exg_column_solve_work(length),
                     0};
    a->tree->up[pivot] = -1;
    if (a->open_count > 0 && parent_of(a, a->open[a->open_count - 1].last) == pivot)
        take_children(a, &own);
    level[pivot] = (uint8_t)exg_min_count(own.level, EXG_DEEPEST - 1);
    level[parent] = (uint8_t)exg_clip(own.level + 1, level[parent], EXG_DEEPEST);
    a->subtree_entries[parent] =
        (int32_t)exg_min_count(a->subtree_entries[parent] + entries, MOST_SUBTREE);
    if (own.width == 1 && length <= ALWAYS_SIMPLICIAL && own.level < EXG_DEEPEST)
        return true;
    if (!exg_reserve(&a->open, &a->capacity, a->open_count + 1, sizeof *a->open))
        return false;
    a->open[a->open_count++] = own;
    return true;
}

/* Until now `up` has the pivot that each has joined, or -1. */
static void link_upwards(const amalgamation *a)
{
    uint8_t *level = a->tree->level;
    int32_t *up = a->tree->up;
    level[a->pivots->size] = EXG_LAST_OF_FRONT;
    up[a->pivots->size] = -1;
    for (int32_t pivot = a->pivots->size - 1; pivot >= 0; pivot--) {
        const bool is_in_front = up[pivot] >= 0 && level[up[pivot]] >= EXG_LAST_OF_FRONT;
        const int32_t above = is_in_front ? up[pivot] : parent_of(a, pivot);
        up[pivot] = level[above] == EXG_IN_FRONT ? up[above] : above;
        level[pivot] = is_in_front ? EXG_IN_FRONT : level[pivot];
    }
}

exg_assembly_tree exg_amalgamate(const exg_elimination_tree *pivots, exg_pool *pool)
{
    const int32_t size = pivots->size;
    exg_assembly_tree tree = {
        EXG_TAKE(pool, size + 1, uint8_t), EXG_TAKE_UNSET(pool, size + 1, int32_t),
        EXG_TAKE(pool, size + 1, int32_t), EXG_TAKE_UNSET(pool, size + 1, int32_t)};
    amalgamation a = {pivots, &tree, tree.width, NULL, 0, 0};
    for (int32_t pivot = 0; !pool->failed && pivot < size; pivot++)
        pool->failed = !visit(&a, pivot);
    if (!pool->failed && a.open_count > 0)
        take_children(&a, &(supernode){.last = size});
    if (!pool->failed)
        link_upwards(&a);
    free(a.open);
    return tree;
}
