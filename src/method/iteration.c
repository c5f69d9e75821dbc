#include "method/iteration.h"

#include "method/prox.h"

static exg_restart_rule rule_of(const exg_iteration *it)
{
    const exg_engine *engine = exg_working_engine(&it->set);
    return engine->metric->restart_rule(engine);
}

static void plan_test(exg_iteration *it)
{
    const exg_restart_rule rule = rule_of(it);
    const double wait = exg_clip(rule.test_share * (double)it->pairs, rule.fewest, rule.most);
    it->next_test = it->pairs + (int64_t)exg_max(wait, 1);
}

/* sqrt(f_mu2(x) - phi_mu1(u)) with the centres at the current pair: 0 only at a saddle point. */
static double smoothed_residual(exg_engine *engine)
{
    double norm = exg_positive_norm(engine), gap = 0;
    const double mu[2] = {engine->weight * norm, norm / engine->weight};
    for (int side = 0; side < 2; side++)
        gap += exg_side_excess(&engine->effort->machine, &engine->side[side],
                               engine->side[side].point, mu[side]);
    return sqrt(exg_max(gap, 0));
}

static void begin_period(exg_iteration *it, exg_engine *engine)
{
    exg_engine_move_centres(engine);
    it->first_residual = engine->metric->refit ? smoothed_residual(engine) : NAN;
    it->last_fall = INFINITY;
    it->is_restart_due = false;
}

static bool is_restart_due(exg_iteration *it)
{
    exg_engine *engine = exg_working_engine(&it->set);
    if (!engine->metric->refit || engine->k <= 1)
        return false;
    const double earlier_fall = it->last_fall;
    it->last_fall = smoothed_residual(engine) / it->first_residual;
    const bool is_norm_too_low = engine->residual < 0 && !engine->side->is_program;
    return is_norm_too_low || exg_restart_is_due(rule_of(it), it->last_fall, earlier_fall,
                                                 (double)engine->k / (double)it->pairs);
}

exgap_error exg_iteration_begin(exg_iteration *it, exg_engine *whole, const exg_step *step)
{
    *it = (exg_iteration){.goal = {.scales.gap = NAN, .last_column = 1}, .imbalance = NAN};
    EXG_TRY(exg_working_set_create(&it->set, whole));
    EXG_TRY(exg_engine_use(whole, step));
    plan_test(it);
    it->since_revision =
        rule_of(it).fewest; /* the first revision removes most, so it comes sooner */
    begin_period(it, whole);
    return EXGAP_OK;
}

void exg_iteration_end(exg_iteration *it) { exg_working_set_release(&it->set); }

/* Of the engine that iterates; NaN without scales. */
static exg_errors working_errors(const exg_iteration *it)
{
    if (isnan(it->goal.scales.gap))
        return (exg_errors){.total = NAN, .imbalance = NAN};
    const exg_estimate estimate = exg_estimate_pair(exg_working_engine(&it->set));
    return exg_errors_of(&estimate, &it->goal.scales);
}

/* A small working set would converge long before its work pays for a pricing. So one is also due
 * once its error has fallen greatly. And its weight runs away if it is infeasible. */
static bool is_pricing_due(const exg_iteration *it)
{
    const exg_parameters *P = exg_parameters_of(it->set.whole);
    const double wait = rule_of(it).fewest * (it->is_restart_due ? P->pricing_at_restart : 1);
    return !it->set.part || it->since_pricing >= wait ||
           fabs(log(it->set.part->weight / it->priced_weight)) > log(P->pricing_weight) ||
           working_errors(it).total < P->pricing_fall * it->priced_error;
}

static bool has_paid_for_revision(const exg_iteration *it)
{
    const exg_parameters *P = exg_parameters_of(it->set.whole);
    return it->since_revision >= P->rebuilding_work * exg_working_share(&it->set);
}

/* The worst row is far above the norms all along, and leaning towards it early slows both. */
double exg_iteration_imbalance(const exg_iteration *it, const exg_errors *errors)
{
    const double last_row = exg_do_rows_fail(errors, &it->goal) ? errors->last_row : 1;
    return errors->imbalance *
           pow(last_row / it->goal.last_column, exg_parameters_of(it->set.whole)->weight_last_row);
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
    double imbalance = it->imbalance;
    if (isnan(imbalance)) {
        const exg_errors errors = working_errors(it);
        imbalance = exg_iteration_imbalance(it, &errors);
    }
    EXG_TRY(engine->metric->refit(engine, imbalance));
    begin_period(it, engine);
    it->has_restarted = true;
    return EXGAP_OK;
}

static void test(exg_iteration *it)
{
    const double work = (double)(it->pairs - it->last_test) * exg_working_share(&it->set);
    it->last_test = it->pairs;
    it->since_pricing += work;
    it->since_revision += work;
    plan_test(it);
    it->is_restart_due = is_restart_due(it);
    it->is_priced = is_pricing_due(it);
    if (it->is_priced)
        it->since_pricing = 0;
}

/* Up to the next test. An audit sees the very pairs that would have been made without it. */
static int64_t make_pairs(exg_iteration *it, int64_t most, bool is_audited)
{
    exg_engine *engine = exg_working_engine(&it->set);
    const int64_t before = engine->k, until_test = it->next_test - it->pairs;
    if (is_audited && until_test > 1 && engine->step->advance_audited)
        engine->step->advance_audited(engine);
    else
        engine->step->advance(engine, exg_min_count(most, until_test));
    return engine->k - before;
}

exgap_error exg_iteration_advance(exg_iteration *it, int64_t most)
{
    exg_effort *effort = it->set.whole->effort;
    const bool is_audited = effort->context->options.audit;
    most = is_audited ? 1 : most;
    do {
        if (it->is_priced)
            it->priced_weight = it->set.whole->weight;
        EXG_TRY(restart_if_due(it));
        if (it->is_priced && it->set.part)
            it->priced_error = working_errors(it).total;
        it->is_priced = false;
        const int64_t made = make_pairs(it, most, is_audited);
        it->pairs += made;
        most -= made;
        if (it->pairs < it->next_test)
            break;
        test(it);
    } while (most > 0 && !it->is_priced);
    const exg_effort before_lift = *effort;
    exg_working_set_lift(&it->set);
    if (!it->is_priced)
        *effort = before_lift;
    return EXGAP_OK;
}

double exg_iteration_excess(const exg_iteration *it)
{
    exg_engine *engine = exg_working_engine(&it->set);
    const exg_effort uncounted = *engine->effort;
    const double excess = exg_engine_excess(engine);
    *engine->effort = uncounted;
    return excess;
}
