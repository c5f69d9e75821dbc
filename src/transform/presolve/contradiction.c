/* Rows that cannot be met. Among many other rows the iteration might need long to find them, so
 * they are all that is kept. Roundoff can feign them, so their ray is first tried on the original.
 */
#include "model/solution.h"
#include "transform/presolve/rules.h"

static exgap_error test_ray(exg_draft *draft, exg_terms ray, exg_replay *replay, bool *proved)
{
    for (int32_t t = 0; t < ray.count; t++) {
        exg_term term = ray.terms[t];
        const exg_entry *entries = exg_entries(draft, EXGAP_ROWS, term.index);
        replay->y[term.index] = term.value;
        for (int32_t k = 0; k < exg_row(draft, term.index)->length; k++)
            replay->z[entries[k].index] -= term.value * entries[k].value;
    }
    exg_trail_restore(draft->trail, replay);

    /* A solution only counts a reference to its problem. */
    exgap_solution *solution;
    EXG_TRY(exg_solution_allocate(draft->context, (exgap_problem *)draft->original, &solution));
    exgap_error error = exg_solution_claim_infeasible(draft->context, solution, replay->y, proved);
    exgap_solution_free(solution);
    return error;
}

static bool holds_on_original(exg_draft *draft, exg_terms ray)
{
    exg_pool pool = {0};
    exg_replay replay = {EXG_TAKE(&pool, draft->side[EXGAP_COLUMNS].size, double),
                         EXG_TAKE(&pool, draft->side[EXGAP_ROWS].size, double),
                         EXG_TAKE(&pool, draft->side[EXGAP_COLUMNS].size, double), true};
    bool proved = false;
    draft->error =
        pool.failed ? exg_out_of_memory(draft->context) : test_ray(draft, ray, &replay, &proved);
    exg_pool_release(&pool);
    return proved;
}

static bool is_in(exg_terms ray, int32_t row)
{
    for (int32_t t = 0; t < ray.count; t++)
        if (ray.terms[t].index == row)
            return true;
    return false;
}

void exg_isolate_contradiction(exg_draft *draft, exg_terms ray)
{
    if (draft->contradiction_tried || draft->error != EXGAP_OK)
        return;
    draft->contradiction_tried = true;
    if (!holds_on_original(draft, ray))
        return;
    for (int32_t i = 0; i < draft->side[EXGAP_ROWS].size && draft->error == EXGAP_OK; i++) {
        if (!exg_row(draft, i)->removed && !is_in(ray, i))
            exg_draft_remove(draft, EXGAP_ROWS, i);
        exg_draft_poll(draft);
    }
    exg_draft_end_purge(draft, EXGAP_ROWS); /* if the merging of rows began one */
    for (int32_t j = 0; j < draft->side[EXGAP_COLUMNS].size; j++) {
        const exg_line *column = exg_column(draft, j);
        draft->cost[j] = 0;
        if (!column->removed && column->length == 0)
            exg_fix_column(draft, j, exg_nearest_to_zero(column));
    }
    draft->work_limit = 0;
}
