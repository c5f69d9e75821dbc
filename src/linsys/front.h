/* The numeric work of an LDL', built once for each instruction set. */
#ifndef EXG_FRONT_H
#define EXG_FRONT_H

#include "linsys/factor.h"

enum {
    EXG_PADDING = 8,       /* a triangle's rows are whole vectors of the widest kind */
    EXG_PANEL = 160,       /* pivots that are eliminated together, at most */
    EXG_WIDEST_STRIP = 24, /* columns of a packed panel that lie together */
    EXG_COLUMNS_AHEAD = 12 /* simplicial columns whose entries are fetched early */
};

static inline int64_t exg_padded(int64_t count)
{
    return (count + EXG_PADDING - 1) / EXG_PADDING * EXG_PADDING;
}

/* Row r of a triangle has r + 1 entries, and its padding. */
static inline int64_t exg_row_start(uint64_t r)
{
    const uint64_t full = r / EXG_PADDING;
    return (int64_t)(EXG_PADDING * (full + 1) * (EXG_PADDING / 2 * full + r % EXG_PADDING));
}

static inline int32_t exg_front_size(const exg_front *front)
{
    return front->height + front->width;
}

/* Doubles of the update matrix, which is followed by a magnitude for each place. */
static inline int64_t exg_update_size(const exg_front *front)
{
    return exg_row_start((uint64_t)front->height) +
           exg_padded(exg_front_size(front) + front->depth);
}

/* Doubles for two packed copies of a panel, or else for the simplicial columns' rows and a pointer
 * to each row. */
static inline int64_t exg_scratch_size(const exg_front *front)
{
    const int64_t size = exg_front_size(front) + EXG_DEEPEST;
    const int64_t panel = front->width < EXG_PANEL ? front->width : EXG_PANEL;
    return size * (2 * panel > front->depth + 1 ? 2 * panel : front->depth + 1);
}

/* A team that is not NULL shares the large fronts. */
typedef struct {
    const exgap_context *context;
    exg_team *team;
    const exg_ldl *ldl;
    const double *diagonal;
    exg_factor_task *task;
    double *space;
} exg_factoring;

typedef struct {
    exg_team *team;
    const exg_ldl *ldl;
    const exg_solve_task *task;
    double *local, *scratch; /* the second has room for a front's places, and their padding */
} exg_substitution;

typedef struct exg_ldl_kernels {
    /* Ends early if the context must stop. */
    void (*factor)(const exg_factoring *factoring);
    /* local = (L D) \ local, and local = L' \ local, with a task's columns. */
    void (*forward)(const exg_substitution *substitution);
    void (*backward)(const exg_substitution *substitution);
} exg_ldl_kernels;

extern const exg_ldl_kernels exg_ldl_kernels_portable, exg_ldl_kernels_avx2, exg_ldl_kernels_avx512,
    exg_ldl_kernels_neon;

#endif
