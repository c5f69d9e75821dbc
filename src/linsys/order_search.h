/* The search for a good order of K = [Q, A'; A, 0]. Short columns are eliminated first, which
 * leaves the normal equations and is the stable order. What remains is a graph. */
#ifndef EXG_ORDER_SEARCH_H
#define EXG_ORDER_SEARCH_H

#include "linsys/ordering.h"

/* What the factor is wanted for, which tells how much a better order is worth. */
typedef struct {
    double factorizations, solves;
} exg_factor_use;

/* What runs on one thread counts double. */
static inline double exg_work_of_use(const exg_ordering *ordering, exg_factor_use use)
{
    return use.factorizations * (ordering->factor_work + ordering->span) +
           use.solves * ordering->solve_work;
}

typedef enum { EXG_NORMAL_EQUATIONS, EXG_WHOLE_MATRIX, EXG_DISSECTION } exg_order_stage;

typedef struct {
    exg_order_stage stage;
    int32_t longest; /* column that is eliminated first */
} exg_order_method;

/* A minimum degree method for the same graph. */
exg_order_method exg_by_degree(exg_order_method method);

/* Starts zeroed, or with a method and its stage as the next. */
typedef struct {
    exg_ordering best;
    exg_order_method method; /* that gave it */
    double first_edges;      /* of the graph that its columns left */
    double nodes, edges;     /* of the graph that it then ordered */
    double work;             /* that it took */
    exg_order_stage next;
    double next_work; /* infinite if no further stage would pay */
    bool is_put_off;  /* there is no order yet, and `best` has only a guess at the costs */
} exg_order_search;

/* K has both triangles and no diagonal. Its first `columns` nodes are those of A. */
typedef struct {
    exgap_context *context;
    exg_team *team;
    const cs_di *K;
    int32_t columns;
    exg_factor_use use;
    double *work; /* grows by that of the search */
} exg_order_request;

/* Runs the next stage. The first two are by minimum degree. Polls. */
exgap_error exg_improve_order(const exg_order_request *request, exg_order_search *search);
/* About the work of the first stage. */
double exg_ordering_work(const cs_dl *A, const cs_dl *Q);

#endif
