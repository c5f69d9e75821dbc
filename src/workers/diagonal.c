/* The engine under a scheme whose norms are diagonal. */
#include "workers/diagonal.h"

#include "method/metrics/norm.h"

exgap_error exg_iterator_place(exg_iterator *w, const double *const point[2])
{
    exg_iteration_end(&w->iteration);
    if (!w->engine)
        EXG_TRY(exg_engine_create(w->job.effort, w->job.model, &w->engine));
    return exg_engine_set_pair(w->engine, point);
}

exgap_error exg_iterator_advance(exg_iterator *w, const exg_request *request, exg_report *report)
{
    exg_iteration *it = &w->iteration;
    EXG_TRY(exg_iteration_advance(it, request->pairs));
    const exg_engine *working = exg_working_engine(&it->set);
    *report = (exg_report){
        .has_pairs = true,
        .is_priced = it->is_priced,
        .has_restarted = it->has_restarted,
        .mu = {working->mu[0], working->mu[1]},
        .excess = w->job.effort->context->options.audit ? exg_iteration_excess(it) : NAN};
    it->has_restarted = false;
    return EXGAP_OK;
}

void exg_iterator_release(void *self)
{
    exg_iterator *w = self;
    exg_iteration_end(&w->iteration);
    exg_best_duals_release(&w->best_duals);
    exg_engine_free(w->engine);
}

/* A solve from scratch would have learnt its metric on the way from 0 to this pair. */
static exgap_error fit_to_start(exg_engine *engine)
{
    for (const exg_side *side = engine->side; side < engine->side + 2; side++)
        exg_fill_centres(&side->axis, false, side->centre);
    for (int fit = 0; fit < engine->metric->warm_fits; fit++)
        EXG_TRY(engine->metric->refit(engine, NAN));
    return EXGAP_OK;
}

/* An engine that has iterated before keeps its metric. */
exgap_error exg_diagonal_prepare(exg_iterator *w, const exg_candidate *from)
{
    const bool has_metric = w->engine != NULL;
    EXG_TRY(exg_iterator_place(w, from->point));
    exg_engine *engine = w->engine;
    if (from->kind == EXG_START) {
        exg_unscale(engine);
        exg_engine_project_pair(engine);
    } else {
        exg_engine_multiply_pair(engine);
    }
    if (has_metric) {
        exg_engine_move_centres(engine);
        return engine->metric->refit(engine, NAN);
    }
    for (int side = 0; side < 2; side++)
        engine->side[side].is_entropic = w->job.scheme.is_entropic[side];
    engine->metric = w->job.scheme.metric;
    EXG_TRY(engine->metric->begin(engine));
    return from->kind == EXG_START && engine->metric->warm_fits > 0 ? fit_to_start(engine)
                                                                    : EXGAP_OK;
}

static exgap_error seed(void *self, const exg_candidate *from, const exg_request *request)
{
    (void)request;
    exg_iterator *w = self;
    EXG_TRY(exg_diagonal_prepare(w, from));
    exg_best_duals_release(&w->best_duals);
    return exg_iteration_begin(&w->iteration, w->engine, w->job.scheme.step);
}

exgap_error exg_diagonal_advance(void *self, const exg_request *request, exg_candidate *out)
{
    exg_iterator *w = self;
    w->iteration.goal = request->goal;
    EXG_TRY(exg_iterator_advance(w, request, &out->report));
    out->report.is_priced |= request->prices;
    exg_offer_iterate(w->engine, request, out);
    return EXGAP_OK;
}

/* Once the rows are all that fails, the weight follows the pair that is offered. */
static exgap_error advance(void *self, const exg_request *request, exg_candidate *out)
{
    exg_iterator *w = self;
    const exg_goal *goal = &request->goal;
    EXG_TRY(exg_diagonal_advance(w, request, out));
    if (!out->report.is_priced || !w->engine->side->is_program || w->engine->hessian ||
        isnan(goal->scales.gap))
        return EXGAP_OK;
    if (exg_choose_duals(&w->best_duals, w->engine, goal, &out->estimate))
        out->point[EXGAP_ROWS] = w->best_duals.u;
    const exg_errors errors = exg_errors_of(&out->estimate, &goal->scales);
    const bool are_rows_left =
        exg_miss_but_for_rows(&errors, goal) <= 1 && exg_do_rows_fail(&errors, goal);
    w->iteration.imbalance = are_rows_left ? exg_iteration_imbalance(&w->iteration, &errors) : NAN;
    return EXGAP_OK;
}

static void rest(void *self)
{
    exg_iterator *w = self;
    exg_iteration_end(&w->iteration);
    exg_best_duals_release(&w->best_duals);
    exg_engine_drop_pair(w->engine);
}

const exg_worker exg_diagonal_worker = {.stage = "diagonal",
                                        .phase = EXG_PHASE_ITERATE,
                                        .size = sizeof(exg_iterator),
                                        .seed = seed,
                                        .advance = advance,
                                        .rest = rest,
                                        .release = exg_iterator_release};
