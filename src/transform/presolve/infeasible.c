/* Rows that cannot be met. Among many other rows the iteration might need long to find them, so
 * they are all that is kept. Roundoff can feign them, so their ray is first tried on the original.
 */
#include "model/solution.h"
#include "transform/presolve/rules.h"

static exgap_error test_ray(exg_presolver *pre, exg_stacked_terms ray, exg_primal_dual *point,
                            bool *proved)
{
    for (int32_t t = 0; t < ray.count; t++) {
        exg_term term = ray.terms[t];
        const exg_entry *entries = exg_entries(pre, EXGAP_ROWS, term.index);
        point->y[term.index] = term.value;
        for (int32_t k = 0; k < exg_row(pre, term.index)->length; k++)
            point->z[entries[k].index] -= term.value * entries[k].value;
    }
    exg_stack_undo(pre->stack, point);

    /* A solution only counts a reference to its problem. */
    exgap_solution *solution;
    EXG_TRY(exg_solution_allocate(pre->context, (exgap_problem *)pre->original, &solution));
    const exg_options *options = &pre->context->options;
    exg_solution_measure(NULL, solution);
    (void)exg_solution_claim_infeasible(solution, point->y,
                                        exg_min(options->feasibility, options->tolerance));
    *proved = solution->status == EXGAP_INFEASIBLE;
    exgap_solution_free(solution);
    return EXGAP_OK;
}

static bool holds_on_original(exg_presolver *pre, exg_stacked_terms ray)
{
    exg_pool pool = {0};
    exg_primal_dual point = {EXG_TAKE(&pool, pre->side[EXGAP_COLUMNS].size, double),
                             EXG_TAKE(&pool, pre->side[EXGAP_ROWS].size, double),
                             EXG_TAKE(&pool, pre->side[EXGAP_COLUMNS].size, double),
                             .is_ray = true};
    bool proved = false;
    pre->error =
        pool.failed ? exg_out_of_memory(pre->context) : test_ray(pre, ray, &point, &proved);
    exg_pool_release(&pool);
    return proved;
}

static bool is_in(exg_stacked_terms ray, int32_t row)
{
    for (int32_t t = 0; t < ray.count; t++)
        if (ray.terms[t].index == row)
            return true;
    return false;
}

void exg_keep_infeasible_rows(exg_presolver *pre, exg_stacked_terms ray)
{
    if (pre->has_tested_ray || pre->error != EXGAP_OK)
        return;
    pre->has_tested_ray = true;
    if (!holds_on_original(pre, ray))
        return;
    for (int32_t i = 0; i < pre->side[EXGAP_ROWS].size && pre->error == EXGAP_OK; i++) {
        if (!exg_row(pre, i)->removed && !is_in(ray, i))
            exg_remove_line(pre, EXGAP_ROWS, i);
        exg_presolver_poll(pre);
    }
    exg_end_removals(pre, EXGAP_ROWS); /* if the merging of rows began a batch */
    for (int32_t j = 0; j < pre->side[EXGAP_COLUMNS].size; j++) {
        const exg_live_line *column = exg_column(pre, j);
        pre->cost[j] = 0;
        if (!column->removed && column->length == 0)
            exg_fix_column(pre, j, exg_nearest_to_zero(column));
    }
    pre->work_limit = 0;
}
