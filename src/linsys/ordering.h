/* An order of elimination for a symmetric matrix, and what its factor will cost. */
#ifndef EXG_ORDERING_H
#define EXG_ORDERING_H

#include "base/team.h"
#include "linsys/assembly_tree.h"
#include "sparse/matrix.h"

typedef struct {
    exg_elimination_tree pivots;
    exg_assembly_tree tree;
    int32_t *node;         /* by pivot */
    double entries, flops; /* of L */
    double factor_work, solve_work;
    double span;  /* the part of factor_work that no team shortens */
    double bytes; /* infinite if a front would be too large */
    exg_pool pool;
} exg_ordering;

/* K has both triangles and no diagonal, and `order` lists its nodes. False if memory is short. */
bool exg_ordering_create(exg_team *team, const cs_di *K, const int32_t *order,
                         exg_ordering *ordering);
/* Its work. */
static inline double exg_tree_work(double nodes, double entries)
{
    return 120 * nodes + 30 * entries;
}
/* No order, only the costs of one dense front of this width. */
exg_ordering exg_ordering_guess(int32_t size, double width);
void exg_ordering_release(exg_ordering *ordering);

#endif
