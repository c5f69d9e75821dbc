#include "linsys/kkt.h"

#include <stdlib.h>
#include <string.h>

#include "base/system.h"

enum { ANALYSIS_WORK = 22, ANALYSIS_LINE_WORK = 150, SELECTION_WORK = 10 };

void exg_kkt_release(exg_kkt *kkt)
{
    exg_kkt_matrix_release(&kkt->matrix);
    exg_ordering_release(&kkt->order.best);
    kkt->order = (exg_order_search){0};
    exg_ldl_release(&kkt->ldl);
}

static exgap_error take_lines(exg_kkt *kkt, const uint8_t *in_play)
{
    const exgap_problem *problem = kkt->problem;
    const exg_phase outer = exg_phase_enter(&kkt->context->phases, EXG_PHASE_FACTOR);
    const exgap_error error =
        exg_kkt_matrix_create(kkt->context, kkt->team, problem, in_play, &kkt->matrix);
    exg_phase_enter(&kkt->context->phases, outer);
    EXG_TRY(error);
    const cs_di *K = kkt->matrix.K;
    kkt->analysis_work = ANALYSIS_WORK * (double)K->p[K->n] + ANALYSIS_LINE_WORK * (double)K->n;
    *kkt->work += SELECTION_WORK * (double)(K->p[K->n] + problem->A->n + problem->A->m);
    return EXGAP_OK;
}

static bool has_all_lines(const exg_kkt *kkt)
{
    return kkt->matrix.K->n == kkt->problem->A->n + kkt->problem->A->m;
}

static exgap_error take_kept_order(exg_kkt *kkt)
{
    const exg_phase outer = exg_phase_enter(&kkt->context->phases, EXG_PHASE_FACTOR);
    kkt->order = kkt->kept->search;
    const bool is_made =
        exg_ordering_create(kkt->team, kkt->matrix.K, kkt->kept->lines, &kkt->order.best);
    *kkt->work += exg_tree_work(kkt->matrix.K->n, kkt->matrix.K->p[kkt->matrix.K->n]);
    exg_phase_enter(&kkt->context->phases, outer);
    return is_made ? EXGAP_OK : exg_out_of_memory(kkt->context);
}

static exgap_error keep_order(const exg_kkt *kkt)
{
    exg_kept_order *kept = kkt->kept;
    if (!kept->lines && !(kept->lines = exg_allocate_unset(kkt->matrix.K->n, sizeof *kept->lines)))
        return exg_out_of_memory(kkt->context);
    memcpy(kept->lines, kkt->order.best.node, (size_t)kkt->matrix.K->n * sizeof *kept->lines);
    kept->search = kkt->order;
    kept->search.best = (exg_ordering){0};
    return EXGAP_OK;
}

exgap_error exg_kkt_select(exg_kkt *kkt, const uint8_t *in_play, exg_factor_use use,
                           exg_order_method first)
{
    exg_kkt_release(kkt);
    EXG_TRY(take_lines(kkt, in_play));
    if (kkt->kept && kkt->kept->lines && has_all_lines(kkt))
        return take_kept_order(kkt);
    kkt->order = (exg_order_search){.method = first, .next = first.stage};
    EXG_TRY(exg_kkt_improve_order(kkt, use));
    const bool goes_on = kkt->order.next == EXG_WHOLE_MATRIX && !kkt->order.is_put_off;
    return goes_on ? exg_kkt_improve_order(kkt, use) : EXGAP_OK;
}

exgap_error exg_kkt_improve_order(exg_kkt *kkt, exg_factor_use use)
{
    const exg_order_request request = {kkt->context,        kkt->team, kkt->matrix.K,
                                       kkt->matrix.columns, use,       kkt->work};
    const exg_phase outer = exg_phase_enter(&kkt->context->phases, EXG_PHASE_FACTOR);
    const exgap_error error = exg_improve_order(&request, &kkt->order);
    exg_phase_enter(&kkt->context->phases, outer);
    return error == EXGAP_OK && kkt->order.best.node && kkt->kept && has_all_lines(kkt)
               ? keep_order(kkt)
               : error;
}

exg_kkt_cost exg_kkt_cost_of(const exg_kkt *kkt)
{
    const exg_ordering *o = &kkt->order.best;
    return (exg_kkt_cost){o->pivots.size, o->entries,      o->flops,
                          o->bytes,       kkt->order.work, kkt->analysis_work,
                          o->factor_work, o->solve_work,   kkt->order.next_work};
}

exgap_error exg_kkt_check_fit(const exg_kkt *kkt)
{
    const double bytes = kkt->order.best.bytes;
    if (isinf(bytes))
        return exg_fail(kkt->context, EXGAP_ERR_MEMORY,
                        "the factor has a dense block of over %d rows, which is the limit: "
                        "the metric diagonal needs none",
                        EXG_MOST_PLACES);
    if (bytes > 1e7 && bytes > 0.9 * (double)exg_available_memory())
        return exg_fail(kkt->context, EXGAP_ERR_MEMORY,
                        "the factor needs %.3g GB, which this process may not use: "
                        "the metric diagonal needs none",
                        1e-9 * bytes);
    return EXGAP_OK;
}

static void name_lines(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const exg_kkt *kkt = argument;
    for (int64_t pivot = start; pivot < end; pivot++)
        kkt->ldl.node[pivot] = kkt->matrix.line_of[kkt->ldl.node[pivot]];
}

exgap_error exg_kkt_analyse(exg_kkt *kkt)
{
    while (kkt->order.is_put_off)
        EXG_TRY(exg_kkt_improve_order(kkt, (exg_factor_use){1, 1}));
    EXG_TRY(exg_kkt_check_fit(kkt));
    const exg_phase outer = exg_phase_enter(&kkt->context->phases, EXG_PHASE_FACTOR);
    const exgap_error error = exg_ldl_create(kkt->context, kkt->team, kkt->kernels, kkt->matrix.K,
                                             &kkt->order.best, &kkt->ldl);
    if (error == EXGAP_OK)
        exg_team_run_ranges(kkt->team, kkt->ldl.size, 4 * (int64_t)kkt->ldl.size, name_lines, kkt);
    *kkt->work += kkt->analysis_work;
    exg_pool_release(&kkt->order.best.pool); /* its costs stay */
    exg_kkt_matrix_release(&kkt->matrix);
    exg_phase_enter(&kkt->context->phases, outer);
    return error;
}

exgap_error exg_kkt_factor(exg_kkt *kkt, const double *diagonal)
{
    const exg_phase outer = exg_phase_enter(&kkt->context->phases, EXG_PHASE_FACTOR);
    const exgap_error error = exg_ldl_factor(kkt->context, kkt->team, &kkt->ldl, diagonal);
    *kkt->work += kkt->order.best.factor_work;
    exg_phase_enter(&kkt->context->phases, outer);
    return error;
}

int32_t exg_kkt_lost_pivot(const exg_kkt *kkt) { return exg_ldl_lost_pivot(&kkt->ldl); }

void exg_kkt_solve(const exg_kkt *kkt, double *b)
{
    exg_ldl_solve(kkt->team, &kkt->ldl, b);
    *kkt->work += kkt->order.best.solve_work;
}

void exg_kkt_sweep(const exg_kkt *kkt, double *b, exg_sweep sweep)
{
    exg_ldl_sweep(kkt->team, &kkt->ldl, b, sweep);
    *kkt->work += sweep.ends_solve * kkt->order.best.solve_work;
}
