/* Which pivots of an elimination tree share a front, and which are simplicial. */
#ifndef EXG_ASSEMBLY_TREE_H
#define EXG_ASSEMBLY_TREE_H

#include "base/memory.h"

enum {
    EXG_DEEPEST = 32,       /* levels of a simplicial subtree */
    EXG_LONGEST = 127,      /* entries of a simplicial column */
    EXG_LARGE_FRONT = 240,  /* places, from which a team can share the factorization */
    EXG_MOST_PLACES = 65000 /* of a front, in 16 bits. Its triangle would take 16 GiB. */
};

/* Each has about this part of a factorization's work, or more. */
enum { EXG_MOST_SUMMING_FRONTS = 256 };

/* A simplicial column's level is its height above the leaves. A front is known by its last pivot.
 */
enum { EXG_LAST_OF_FRONT = EXG_DEEPEST, EXG_IN_FRONT };

/* In postorder. A pivot's column of L has `count` entries in all, and a root's parent is -1. */
typedef struct {
    int32_t size;
    int32_t *parent, *count;
} exg_elimination_tree;

/* By pivot. One more pivot, a front with no width, is the root of all. */
typedef struct {
    uint8_t *level;
    /* The front of a pivot within one. Else the simplicial column or the front that is above. */
    int32_t *up;
    /* Of a front. The height is a bound, if it has joined siblings. */
    int32_t *width, *height;
} exg_assembly_tree;

/* The pool fails if memory is short. */
exg_assembly_tree exg_amalgamate(const exg_elimination_tree *tree, exg_pool *pool);

/* Work is counted in the entries that a sparse product reads in the same time. That of a
 * factorization: for a simplicial column, for moving an update matrix, and for a front's pivots. */
static inline double exg_column_work(double length) { return 16 + length * (1.5 + 0.3 * length); }
static inline double exg_update_work(double height)
{
    return 200 + height * (6 + height * (height < 1000 ? 0.3 + 0.0005 * height : 0.8));
}
static inline double exg_elimination_work(double width, double height)
{
    const double size = width + height;
    return width * (30 + size + height) + 0.007 * (size * size * size - height * height * height);
}
static inline double exg_front_work(double width, double height)
{
    return exg_update_work(height) + exg_elimination_work(width, height);
}

/* That of a solve. */
static inline double exg_column_solve_work(double length) { return 3 + 1.3 * length; }
static inline double exg_front_solve_work(double width, double height)
{
    return 50 + 3 * height + width * (14 + 0.9 * (height + width / 2));
}

#endif
