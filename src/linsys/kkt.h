/* P K P' = L D L' for the quasi-definite K = [Q + D1, A'; A, -D2] on some of a program's lines.
 * Line j is column j, and line n + i is row i. Vectors are in the order of the pivots. */
#ifndef EXG_KKT_H
#define EXG_KKT_H

#include "linsys/kkt_matrix.h"
#include "linsys/ldl.h"
#include "linsys/order_search.h"
#include "model/problem.h"

/* Work is counted in the entries that a sparse product reads in the same time. */
typedef struct {
    double lines, entries, flops, bytes; /* of the factor */
    double order_work, analysis_work, factor_work, solve_work;
    double better_order_work; /* of exg_kkt_improve_order; infinite if no other order would pay */
} exg_kkt_cost;

/* The order of all lines, which is found only once. Starts zeroed; `lines` is to be freed. */
typedef struct {
    int32_t *lines;
    exg_order_search search; /* without its ordering */
} exg_kept_order;

/* Starts zeroed but for the first five, and perhaps `kept`. */
typedef struct {
    exgap_context *context;
    exg_team *team;
    const struct exg_ldl_kernels *kernels;
    const exgap_problem *problem;
    double *work; /* grows by the work of each call */

    exg_kept_order *kept;
    exg_kkt_matrix matrix; /* until the analysis */
    double analysis_work;
    exg_order_search order; /* after the analysis only its costs */
    exg_ldl ldl;
} exg_kkt;

/* Chooses the lines, all of them for NULL, and orders them. `first` is the method that was best for
 * lines much like these, or zeroed. An order that would take very long is put off: the cost is then
 * a guess, until exg_kkt_improve_order or the analysis. */
exgap_error exg_kkt_select(exg_kkt *kkt, const uint8_t *in_play, exg_factor_use use,
                           exg_order_method first);
exgap_error exg_kkt_improve_order(exg_kkt *kkt, exg_factor_use use);
exg_kkt_cost exg_kkt_cost_of(const exg_kkt *kkt);
/* Before the analysis: fails if the factor is past a limit, or the memory that the process may use.
 */
exgap_error exg_kkt_check_fit(const exg_kkt *kkt);
/* Finds the factor's pattern, and makes room for it if that fits in memory. */
exgap_error exg_kkt_analyse(exg_kkt *kkt);
void exg_kkt_release(exg_kkt *kkt);

/* After the analysis: the pivots, the tasks of a sweep, and a pivot's line. */
static inline int32_t exg_kkt_size(const exg_kkt *kkt) { return kkt->ldl.size; }
static inline int32_t exg_kkt_tasks(const exg_kkt *kkt)
{
    return exg_task_count(kkt->ldl.solve_stages);
}
static inline int32_t exg_kkt_line(const exg_kkt *kkt, int32_t pivot)
{
    return kkt->ldl.node[pivot];
}

/* `diagonal` is K's, with that of Q. */
exgap_error exg_kkt_factor(exg_kkt *kkt, const double *diagonal);
/* The first pivot that cancellation has lost, or -1. */
int32_t exg_kkt_lost_pivot(const exg_kkt *kkt);
/* b = K \ b */
void exg_kkt_solve(const exg_kkt *kkt, double *b);
void exg_kkt_sweep(const exg_kkt *kkt, double *b, exg_sweep sweep);

#endif
