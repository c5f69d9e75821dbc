#include "solve/driver.h"

#include "method/metrics/metrics.h"
#include "solve/choice.h"
#include "solve/paper.h"

/* An error below this is mere rounding, so a stall there is soon given up. */
static const double ERROR_OF_ROUNDING = 1e-14;

static exg_finisher *const finishers[] = {exg_seek_vertex, exg_seek_rays, exg_polish};
enum { FINISHER_COUNT = sizeof finishers / sizeof *finishers };

typedef struct {
    exg_search *search;
    exg_plan *plan;
    const exg_parameters *parameters;
    exg_iteration iteration;
    exg_choice choice;

    /* The best pair, by position. A game's strategies may come from different pairs. */
    double *best[2], best_error;
    double losses[2]; /* of a game: f(x) and -phi(u) of the best */
    double least_total, least_norms, halved_error;
    int64_t improved_at, halved_at; /* pairs */

    double target; /* the estimated error at which a verification should pass */
    double next_verification, next_finish[FINISHER_COUNT]; /* work */
    int overflows;
} driver;

static bool keeps_sides_apart(const driver *d)
{
    return d->search->half_spread > 0 && !d->plan->keeps_promise;
}

static void keep_side(driver *d, exgap_side side)
{
    exg_engine *engine = d->search->engine;
    exg_engine_copy(engine, side, engine->side[side].point, d->best[side]);
}

static void keep_if_better(driver *d)
{
    const exg_search *search = d->search;
    const double losses[2] = {search->estimate.objective, -search->estimate.bound};
    /* The worst row alone would rank x = 0, which misses no row by more than 1, above most pairs.
     */
    const double before = d->best_error, norms = search->errors.norms;
    const double error = sqrt(norms) * sqrt(exg_max(norms, search->errors.worst_row));
    if (isinf(error))
        return;
    const bool is_better = error < before || d->plan->keeps_promise;
    for (int side = 0; side < 2; side++)
        if (keeps_sides_apart(d) ? losses[side] < d->losses[side] : is_better) {
            keep_side(d, side);
            d->losses[side] = losses[side];
        }
    if (keeps_sides_apart(d))
        d->best_error = fabs(d->losses[0] + d->losses[1]) / search->half_spread;
    else if (is_better)
        d->best_error = error;
    const int64_t pairs = search->run->effort.pairs;
    if (d->best_error < 0.99 * before || search->errors.total < 0.99 * d->least_total)
        d->improved_at = pairs;
    d->least_norms = exg_min(d->least_norms, search->errors.norms);
    d->least_total = exg_min(d->least_total, search->errors.total);
    if (d->best_error < d->halved_error / 2) {
        d->halved_error = d->best_error;
        d->halved_at = pairs;
    }
}

/* The estimate cannot tell rounding from error, so near the tolerance some work also calls for it.
 */
static void verify_if_promising(driver *d)
{
    exg_search *search = d->search;
    const exg_parameters *P = d->parameters;
    const double work = search->run->effort.work, tolerance = search->run->options->tolerance;
    const bool is_apart = keeps_sides_apart(d);
    const double error = is_apart ? d->best_error : search->errors.total;
    const bool is_overdue =
        work >= d->next_verification && search->errors.norms <= P->verification_reach * tolerance;
    if (tolerance == 0 || search->is_accurate || (error > d->target && !is_overdue))
        return;
    const exg_side *sides = search->engine->side;
    const double miss = is_apart ? exg_search_verify(search, d->best[0], d->best[1])
                                 : exg_search_verify(search, sides[0].point, sides[1].point);
    if (search->is_accurate)
        d->next_finish[0] = 0; /* a vertex is all that is missing */
    /* The estimate lacks the test of each column, so only this shows that the duals lag. */
    const double primal_miss = exg_primal_miss(search->solution, search->run->options);
    d->iteration.last_column =
        error <= tolerance && primal_miss <= 1 && search->transform.problem->is_lp
            ? exg_clip(miss / primal_miss, 1, P->weight_last_column)
            : 1;
    d->target = exg_clip(error / miss, 0.1 * exg_min(error, d->target), 0.95 * error);
    d->next_verification = work + exg_max(P->verification_interval * (double)exgap_problem_nonzeros(
                                                                         search->solution->problem),
                                          P->verification_share * work);
    if (!search->is_accurate && search->transform.presolve &&
        error <= P->lost_in_postsolve * tolerance)
        search->solution->status = EXGAP_NUMERICAL_FAILURE;
}

/* A solve from scratch would have learnt its metric on the way from 0 to this pair. */
static exgap_error fit_to_start(exg_engine *engine)
{
    for (int which = 0; which < 2; which++) {
        const exg_side *side = &engine->side[which];
        exg_set_of(side->axis.blocks)->centre(&side->axis, side->axis.blocks, false, side->centre);
    }
    for (int fit = 0; fit < exg_parameters_of(engine)->warm_fits; fit++)
        EXG_TRY(engine->metric->refit(engine, EXG_UNKNOWN_BALANCE));
    return EXGAP_OK;
}

/* From the engine's pair, under the plan's step and metric. */
static exgap_error begin_iteration(driver *d)
{
    exg_engine *engine = d->search->engine;
    exg_iteration_end(&d->iteration);
    for (int side = 0; side < 2; side++)
        engine->side[side].is_entropic = d->plan->is_entropic[side];
    d->search->step = d->plan->step;
    d->search->solution->method = d->plan->step->name;
    engine->metric = d->plan->metric;
    EXG_TRY(engine->metric->begin(engine));
    if (d->plan->is_warm && engine->metric == &exg_diagonal_metric)
        EXG_TRY(fit_to_start(engine));
    d->plan->is_warm = false;
    EXG_TRY(exg_iteration_begin(&d->iteration, engine, d->plan->step));
    d->iteration.has_restarted = engine->effort->pairs > 0;
    if (!d->plan->finishes)
        exg_paper_begin(engine, d->search->solution);
    return EXGAP_OK;
}

static exgap_error resume_from_best(driver *d)
{
    exg_engine *engine = d->search->engine;
    for (int side = 0; side < 2; side++)
        exg_engine_copy(engine, side, d->best[side], engine->side[side].point);
    exg_engine_multiply_pair(engine);
    return begin_iteration(d);
}

static bool has_stalled(const driver *d)
{
    const exg_parameters *P = d->parameters;
    const exg_engine *engine = exg_working_engine(&d->iteration.set);
    const double tolerance = d->search->run->options->tolerance, since = (double)d->improved_at;
    const double deadline =
        tolerance < d->best_error && d->best_error < ERROR_OF_ROUNDING
            ? P->stall_at_rounding * engine->metric->schedule(engine).fewest + 2 * since
            : P->stall_pairs + P->stall_factor * since;
    return tolerance > 0 && (double)engine->effort->pairs > deadline;
}

static exgap_error run_finishers(driver *d, int count)
{
    for (int i = 0; i < count && !exg_search_is_over(d->search); i++)
        if (d->search->run->effort.work >= d->next_finish[i])
            EXG_TRY(finishers[i](d->search, &d->next_finish[i]));
    return EXGAP_OK;
}

static exgap_error choose_metric(driver *d)
{
    const bool was_factored = d->choice.is_factored;
    EXG_TRY(exg_choose_metric(&d->choice, d->search, sqrt(d->least_total * d->least_norms)));
    if (d->choice.is_factored == was_factored)
        return EXGAP_OK;
    exg_plan_metric(d->plan, d->choice.is_factored);
    const exgap_error error = was_factored ? resume_from_best(d) : begin_iteration(d);
    if (error != EXGAP_ERR_MEMORY || was_factored)
        return error;
    exg_plan_metric(d->plan, d->plan->chooses_metric = false);
    return begin_iteration(d);
}

/* After a pricing that ended nothing. */
static exgap_error steer(driver *d)
{
    exg_search *search = d->search;
    const bool has_overflowed = isinf(search->errors.norms);
    if (d->plan->finishes
            ? has_stalled(d) || (has_overflowed && ++d->overflows > d->parameters->overflows)
            : has_overflowed)
        search->solution->status = EXGAP_NUMERICAL_FAILURE;
    if (exg_search_is_over(search))
        return EXGAP_OK;
    if (!d->plan->finishes)
        return search->is_accurate ? run_finishers(d, 1) : EXGAP_OK;
    if (has_overflowed)
        return resume_from_best(d);
    if (d->plan->is_opening &&
        (double)(search->run->effort.pairs - d->halved_at) >= d->parameters->opening_patience) {
        exg_plan_hand_over(d->plan);
        return begin_iteration(d);
    }
    if (search->transform.model->is_lp)
        EXG_TRY(run_finishers(d, FINISHER_COUNT));
    return d->plan->chooses_metric && !exg_search_is_over(search) ? choose_metric(d) : EXGAP_OK;
}

/* The smaller objective scales the gap, since one that has run away would make it look small. */
static void share_scales(driver *d)
{
    const exg_search *search = d->search;
    const double p = exg_transform_objective(&search->transform, search->estimate.objective);
    const double q = exg_transform_objective(&search->transform, search->estimate.bound);
    d->iteration.scales = search->scales;
    if (search->half_spread == 0)
        d->iteration.scales.gap = 1 + 2 * exg_min(fabs(p), fabs(q));
    d->iteration.target = d->target;
}

static exgap_error iterate(driver *d)
{
    exg_search *search = d->search;
    exg_phases *phases = &search->run->effort.context->phases;
    EXG_TRY(begin_iteration(d));
    exg_phase_enter(phases, EXG_PHASE_ITERATE);
    while (!exg_search_is_over(search)) {
        EXG_TRY(exg_iteration_advance(&d->iteration,
                                      d->plan->is_opening ? 1 : exg_run_allowance(search->run)));
        const bool is_priced = d->iteration.is_priced || d->plan->is_opening;
        exg_search_estimate(search);
        keep_if_better(d);
        if (is_priced) {
            verify_if_promising(d);
            share_scales(d);
        }
        if (search->solution->status == EXGAP_OPTIMAL)
            EXG_TRY(exg_end_at_vertex(search));
        exg_search_report(search, &d->iteration);
        if (is_priced && !exg_search_is_over(search))
            EXG_TRY(steer(d));
    }
    return EXGAP_OK;
}

static void snapshot(void *argument, exgap_solution *solution)
{
    driver *d = argument;
    exg_search_restore(d->search, d->best[EXGAP_COLUMNS], d->best[EXGAP_ROWS], solution);
}

exgap_error exg_drive(exg_search *search, exg_plan *plan)
{
    exg_run *run = search->run;
    driver d = {search,
                plan,
                &run->effort.context->parameters,
                .best_error = INFINITY,
                .losses = {INFINITY, INFINITY},
                .least_total = INFINITY,
                .least_norms = INFINITY,
                .halved_error = INFINITY,
                .improved_at = run->effort.pairs,
                .target = run->options->tolerance};
    exg_pool pool = {0};
    for (int side = 0; side < 2; side++)
        d.best[side] = EXG_TAKE_UNSET(&pool, search->engine->side[side].size, double);
    if (pool.failed) {
        exg_pool_release(&pool);
        return exg_out_of_memory(run->effort.context);
    }
    keep_side(&d, EXGAP_COLUMNS);
    keep_side(&d, EXGAP_ROWS);
    exg_search_estimate(search);
    keep_if_better(&d);
    run->snapshot = snapshot;
    run->snapshot_argument = &d;
    const exgap_error error = iterate(&d);
    run->snapshot = NULL;
    if (error == EXGAP_OK && plan->keeps_promise)
        search->solution->numbers[EXGAP_PROMISED_GAP] =
            exg_promised_gap(search->engine, search->solution);
    exg_iteration_end(&d.iteration);
    (void)exg_engine_use(search->engine, NULL);
    const exgap_status status = search->solution->status;
    if (status != EXGAP_OPTIMAL && !exg_is_ray(status))
        exg_search_verify(search, d.best[EXGAP_COLUMNS], d.best[EXGAP_ROWS]);
    exg_pool_release(&pool);
    return error;
}
