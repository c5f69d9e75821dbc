/* One side of a problem: its vectors, and its set as a product of consecutive blocks. */
#ifndef EXG_BLOCK_H
#define EXG_BLOCK_H

#include "exgap.h"
#include "sets/tree.h"

/* The kinds of set past exgap_set, which no caller can ask for. */
enum { EXG_ROW_RANGE = EXGAP_BALL + 1, EXG_TREEPLEX };

typedef struct {
    int set; /* an exgap_set, or one of the above */
    int64_t start, size;
    double radius;
    const exg_tree *tree; /* of a treeplex, which is a whole side */
} exg_block;

/* The columns or the rows. */
typedef struct {
    int64_t size;
    double *linear;        /* c in the user's sense, or b; NULL for an LP's rows */
    double *lower, *upper; /* they hold only within separable blocks */
    double *quadratic;     /* NULL when all zero */
    exg_block *blocks;
    int64_t block_count;
    struct exg_names *names; /* NULL when unnamed */
} exg_axis;

typedef struct {
    int64_t start, end;
} exg_range;

static inline exg_range exg_range_of(const exg_block *block)
{
    return (exg_range){block->start, block->start + block->size};
}

#endif
