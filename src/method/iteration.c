#include "method/iteration.h"

static exg_schedule schedule_of(const exg_iteration *it)
{
    const exg_engine *engine = exg_working_engine(&it->set);
    return engine->metric->schedule(engine);
}

static void plan_test(exg_iteration *it)
{
    const exg_schedule s = schedule_of(it);
    it->next_test =
        it->pairs + (int64_t)exg_max(exg_clip(s.share * (double)it->pairs, s.fewest, s.most), 1);
}

exgap_error exg_iteration_begin(exg_iteration *it, exg_engine *whole, const exg_step *step)
{
    *it = (exg_iteration){.scales.gap = NAN, .last_column = 1};
    EXG_TRY(exg_working_set_create(&it->set, whole));
    EXG_TRY(exg_engine_use(whole, step));
    plan_test(it);
    it->since_revision = schedule_of(it).fewest; /* the first removes most, so it may come sooner */
    it->restart = exg_restart_now(whole);
    return EXGAP_OK;
}

void exg_iteration_end(exg_iteration *it) { exg_working_set_release(&it->set); }

/* Of the engine that iterates; NaN without scales. */
static exg_errors working_errors(const exg_iteration *it)
{
    if (isnan(it->scales.gap))
        return (exg_errors){.total = NAN, .imbalance = NAN};
    const exg_estimate estimate = exg_estimate_pair(exg_working_engine(&it->set));
    return exg_errors_of(&estimate, &it->scales);
}

/* A small working set would converge long before its work pays for a pricing. So one is also due
 * once its error has fallen greatly, or somewhat and to the target. And its weight runs away if it
 * is infeasible. */
static bool is_pricing_due(const exg_iteration *it)
{
    const exg_parameters *P = exg_parameters_of(it->set.whole);
    const double wait = schedule_of(it).fewest * (it->is_restart_due ? P->pricing_at_restart : 1);
    return !it->set.part || it->since_pricing >= wait ||
           fabs(log(it->set.part->weight / it->set.whole->weight)) > log(P->pricing_weight) ||
           working_errors(it).total < exg_clip(it->target, P->pricing_great_fall * it->priced_error,
                                               P->pricing_some_fall * it->priced_error);
}

static bool has_paid_for_revision(const exg_iteration *it)
{
    const exg_parameters *P = exg_parameters_of(it->set.whole);
    return it->since_revision >= P->revision_work * schedule_of(it).fewest +
                                     P->rebuilding_work * exg_working_share(&it->set);
}

static exgap_error restart_if_due(exg_iteration *it)
{
    const bool is_stale = it->is_priced && exg_working_set_is_stale(&it->set);
    if (!it->is_restart_due && !is_stale)
        return EXGAP_OK;
    if (is_stale || (it->is_priced && has_paid_for_revision(it))) {
        EXG_TRY(exg_working_set_revise(&it->set));
        it->since_revision = 0;
    }
    exg_engine *engine = exg_working_engine(&it->set);
    /* The worst row is far above the norms all along, and leaning towards it early slows both. */
    const exg_errors errors = working_errors(it);
    const double lean =
        pow(errors.last_row / it->last_column, exg_parameters_of(engine)->weight_last_row);
    const double tolerance = it->scales.tolerance;
    const bool are_rows_left = exg_max(errors.gap, errors.residuals[EXGAP_COLUMNS]) <= tolerance &&
                               exg_max(errors.worst_row, errors.residuals[EXGAP_ROWS]) > tolerance;
    EXG_TRY(engine->metric->refit(engine, (exg_balance){errors.imbalance * lean, are_rows_left}));
    it->restart = exg_restart_now(engine);
    it->has_restarted = true;
    it->is_restart_due = false;
    return EXGAP_OK;
}

static void test(exg_iteration *it)
{
    const double work = (double)(it->pairs - it->last_test) * exg_working_share(&it->set);
    it->last_test = it->pairs;
    it->since_pricing += work;
    it->since_revision += work;
    plan_test(it);
    it->is_restart_due = exg_restart_is_due(&it->restart, exg_working_engine(&it->set), it->pairs);
    it->is_priced = is_pricing_due(it);
    if (it->is_priced)
        it->since_pricing = 0;
}

exgap_error exg_iteration_advance(exg_iteration *it, int64_t most)
{
    do {
        EXG_TRY(restart_if_due(it));
        if (it->is_priced && it->set.part)
            it->priced_error = working_errors(it).total;
        it->is_priced = false;
        exg_engine *engine = exg_working_engine(&it->set);
        const int64_t before = engine->k;
        engine->step->advance(engine, exg_min_count(most, it->next_test - it->pairs));
        it->pairs += engine->k - before;
        most -= engine->k - before;
        if (it->pairs < it->next_test)
            break;
        test(it);
    } while (most > 0 && !it->is_priced);
    exg_working_set_lift(&it->set);
    return EXGAP_OK;
}
