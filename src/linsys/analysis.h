/* What the steps of exg_ldl_create share. The tree's pivots are those of the ordering, and are
 * called its nodes here. The factor numbers them anew, by solve task. */
#ifndef EXG_ANALYSIS_H
#define EXG_ANALYSIS_H

#include "linsys/front.h"

typedef struct {
    exgap_context *context;
    exg_team *team;
    const cs_di *K;
    const exg_ordering *ordering;
    exg_ldl *ldl;
    exg_assembly_tree tree;
    int32_t *pivot_of_node; /* by node of the tree */
    int32_t *front_of_node; /* likewise: the front that it ends, or works in */
    int64_t *entry_starts;  /* by pivot */
    int32_t *leaf_ends;     /* by solve task, whose first pivots are leaves */
    exg_pool pool;
} exg_analysis;

/* In the order of their calls. Each fails only if memory is short, or the context must stop. */

/* Numbers the pivots, and makes the solve tasks and the fronts that have pivots. */
exgap_error exg_plan_solves(exg_analysis *analysis);
/* Gives the fronts their simplicial columns, adds fronts that only sum, and makes the tasks. */
exgap_error exg_plan_factorization(exg_analysis *analysis);
/* The rows of all columns and fronts, and so the fronts' exact heights. */
exgap_error exg_find_pattern(exg_analysis *analysis);
/* Where the fronts' values and update matrices go. */
exgap_error exg_lay_out_fronts(exg_analysis *analysis);

static inline exgap_error exg_check_room(const exg_analysis *a)
{
    return a->pool.failed || a->ldl->pool.failed ? exg_out_of_memory(a->context) : EXGAP_OK;
}

/* Turns the counts at starts[1] to starts[count] into where each begins. */
static inline void exg_sum_counts(int32_t *starts, int64_t count)
{
    for (int64_t k = 0; k < count; k++)
        starts[k + 1] += starts[k];
}

#endif
