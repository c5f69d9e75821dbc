#include "method/factor.h"

#include <stdlib.h>
#include <string.h>

#include "base/system.h"

enum { MOST_RANGES = 256, ANALYSIS_WORK = 100 };

void exg_factor_free(exg_factor *factor)
{
    if (!factor)
        return;
    cs_di_spfree(factor->K);
    exg_ordering_release(&factor->ordering);
    exg_ldl_release(&factor->ldl);
    exg_pool_release(&factor->pool);
    free(factor);
}

exg_factor_use exg_expected_use(const exg_engine *engine)
{
    const exg_parameters *P = exg_parameters_of(engine);
    return (exg_factor_use){P->expected_factorizations, P->expected_solves};
}

static exgap_error keep_if_whole(exg_engine *engine, exgap_error error)
{
    if (error != EXGAP_OK) {
        exg_factor_free(engine->factor);
        engine->factor = NULL;
    }
    return error;
}

exgap_error exg_factor_order(exg_engine *engine)
{
    exgap_context *context = engine->effort->context;
    const exgap_problem *model = engine->model;
    exg_factor *f = engine->factor;
    if (!f && (f = engine->factor = exg_allocate(1, sizeof *f)))
        f->K = exg_kkt_matrix(model->A, model->Q, model->sense);
    if (!f || !f->K)
        return keep_if_whole(engine, exg_out_of_memory(context));
    const exg_phase outer = exg_phase_enter(&context->phases, EXG_PHASE_FACTOR);
    const exgap_error error =
        exg_improve_order(context, f->K, (int32_t)model->A->n, exg_expected_use(engine),
                          &engine->effort->work, &f->ordering);
    exg_phase_enter(&context->phases, outer);
    return keep_if_whole(engine, error);
}

static exgap_error lay_out(exg_engine *engine)
{
    exgap_context *context = engine->effort->context;
    exg_factor *f = engine->factor;
    const int32_t size = f->K->n;
    const int64_t n = engine->side[EXGAP_COLUMNS].size;
    if (f->ordering.bytes > 1e7 && f->ordering.bytes > 0.9 * (double)exg_available_memory())
        return exg_fail(context, EXGAP_ERR_MEMORY,
                        "the factor needs %.3g GB, which this process may not use: "
                        "the metric diagonal needs none",
                        1e-9 * f->ordering.bytes);
    EXG_TRY(exg_ldl_create(context, engine->effort->machine.kernels->supernodes, f->K, &f->ordering,
                           &f->ldl));
    engine->effort->work += ANALYSIS_WORK * ((double)f->K->p[size] + size);
    f->K = cs_di_spfree(f->K);
    f->position = EXG_TAKE_UNSET(&f->pool, size, int32_t);
    f->is_row = EXG_TAKE(&f->pool, size, uint8_t);
    f->is_resting = EXG_TAKE(&f->pool, size, uint8_t);
    f->T = EXG_TAKE_UNSET(&f->pool, size, double);
    f->v = EXG_TAKE_UNSET(&f->pool, size, double);
    f->z = EXG_TAKE_UNSET(&f->pool, size, double);
    f->last_v = EXG_TAKE_UNSET(&f->pool, size, double);
    f->last_z = EXG_TAKE_UNSET(&f->pool, size, double);
    f->distance = EXG_TAKE_UNSET(&f->pool, size, float);
    f->force = EXG_TAKE_UNSET(&f->pool, size, float);
    if (f->pool.failed)
        return exg_out_of_memory(context);
    for (int32_t k = 0; k < size; k++) {
        const int32_t node = f->ordering.node[k];
        f->is_row[k] = node >= n;
        f->position[k] = engine->side[node >= n].layout.position_of[node >= n ? node - n : node];
    }
    const exg_parameters *P = &context->parameters;
    const bool pays = f->ordering.leaf_solve_work >= P->resting_share * f->ordering.solve_work &&
                      (double)engine->side[0].layout.nonzeros >= P->working_set_nonzeros;
    f->may_rest = pays && !engine->hessian.p ? f->ldl.leaves : 0;
    return EXGAP_OK;
}

exgap_error exg_factor_lay_out(exg_engine *engine)
{
    while (!engine->factor || isfinite(engine->factor->ordering.next_work))
        EXG_TRY(exg_factor_order(engine));
    if (!engine->factor->K)
        return EXGAP_OK;
    exg_phases *phases = &engine->effort->context->phases;
    const exg_phase outer = exg_phase_enter(phases, EXG_PHASE_FACTOR);
    const exgap_error error = lay_out(engine);
    exg_phase_enter(phases, outer);
    return keep_if_whole(engine, error);
}

void exg_factor_choose_members(exg_engine *engine)
{
    exg_factor *f = engine->factor;
    const exg_ordering *o = &f->ordering;
    const double out =
        f->may_rest ? exg_ldl_leave_out(engine->effort->machine.team, &f->ldl, f->is_resting, f->T)
                    : 0;
    engine->effort->work += f->may_rest ? o->leaf_solve_work : 0;
    f->factor_work = o->factor_work - out * o->leaf_factor_work;
    f->solve_work = o->solve_work - out * o->leaf_solve_work;
}

typedef struct {
    exg_engine *engine;
    exg_pivot_visitor *visit;
    double sums[MOST_RANGES][EXG_SUMS];
} pass;

static void visit_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    pass *p = argument;
    p->visit(p->engine, start, end, memset(p->sums[range], 0, sizeof p->sums[range]));
}

static void visit_all(exg_engine *engine, int64_t size, int64_t work_each, exg_pivot_visitor *visit,
                      double *totals)
{
    const int64_t work =
        exg_min_count(work_each * size, (int64_t)(MOST_RANGES - 1) * EXG_WORK_A_THREAD);
    pass p;
    p.engine = engine, p.visit = visit;
    exg_team_run_ranges(engine->effort->machine.team, size, work, visit_range, &p);
    engine->effort->work += (double)(2 * work_each * size);
    for (int i = 0; totals && i < EXG_SUMS; i++) {
        totals[i] = 0;
        for (int64_t range = 0; range < exg_range_count(size, work); range++)
            totals[i] += p.sums[range][i];
    }
}

void exg_factor_visit(exg_engine *engine, int64_t work_each, exg_pivot_visitor *visit,
                      double *totals)
{
    visit_all(engine, engine->factor->ldl.size, work_each, visit, totals);
}

void exg_factor_visit_members(exg_engine *engine, int64_t work_each, exg_pivot_visitor *visit,
                              double *totals)
{
    visit_all(engine, engine->factor->ldl.member_count, work_each, visit, totals);
}
