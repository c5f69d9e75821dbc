/* The splitting step in the factored metric. */
#include "method/metrics/norm.h"
#include "method/play.h"
#include "workers/worker.h"

/* This part of the tolerance. */
static const double WELL_WITHIN = 0.1;
/* The objective's error before polishing, over that after it; and over that at an earlier try. */
static const double OVERSTATED = 4, WELL_NEARER = 0.3;

typedef struct {
    exg_assignment job;
    exg_engine *engine;
    exg_factored metric;
    exg_kkt kkt;
    exg_kept_order kept_order;
    exg_play play;
    exg_splitting step;
    bool is_ordered, is_analysed;
    exg_estimate estimate; /* of the last pair */
    double row_error;      /* at the last restart */
    double polished_error; /* of the objective, when polishing last began; 0 before */
} state;

/* The order of all lines is kept, with what their factor costs. */
static void rest(void *self)
{
    state *w = self;
    exg_splitting_release(&w->step);
    exg_kkt_release(&w->kkt);
    exg_factored_release(&w->metric);
    exg_engine_free(w->engine);
    *w = (state){
        .job = w->job, .kept_order = w->kept_order, .play = {&w->metric, &w->kkt, w->play.known}};
}

static void release(void *self)
{
    rest(self);
    free(((state *)self)->kept_order.lines);
}

static exgap_error seed(void *self, const exg_candidate *from, const exg_request *request)
{
    state *w = self;
    exg_effort *effort = w->job.effort;
    rest(w);
    w->kkt = exg_kkt_for(effort, w->job.model->problem);
    w->kkt.kept = &w->kept_order;
    w->play.expected_periods = request->periods;
    EXG_TRY(exg_engine_create(effort, w->job.model, &w->engine));
    EXG_TRY(exg_factored_create(w->engine, &w->metric));
    if (from->earlier[0]) {
        EXG_TRY(exg_engine_set_pair(w->engine, from->earlier));
        exg_engine_multiply_pair(w->engine);
        exg_engine_move_centres(w->engine);
    }
    EXG_TRY(exg_engine_set_pair(w->engine, from->point));
    if (from->kind == EXG_START) {
        exg_unscale(w->engine);
        exg_engine_project_pair(w->engine);
    } else {
        exg_engine_multiply_pair(w->engine);
    }
    return exg_factored_begin(&w->metric, from->earlier[0] != NULL);
}

static exgap_error analyse(state *w)
{
    exg_splitting_release(&w->step);
    while (isfinite(exg_kkt_cost_of(&w->kkt).better_order_work))
        EXG_TRY(exg_play_improve_order(&w->play));
    EXG_TRY(exg_kkt_analyse(&w->kkt));
    EXG_TRY(exg_splitting_create(&w->kkt, w->job.effort->machine.kernels->splitting, &w->step));
    EXG_TRY(exg_factored_take_pivots(&w->metric, &w->kkt));
    w->is_analysed = true;
    return EXGAP_OK;
}

static double objective_error_of(const exg_terms *terms)
{
    return terms->error.slackness + terms->error.gross_worth;
}

static exg_period period_of(const state *w, const exg_goal *goal)
{
    const exg_errors e = exg_errors_of(&w->estimate, &goal->scales);
    const double tolerance = goal->scales.tolerance;
    const double row_error = exg_max(e.worst_row, e.residuals[EXGAP_ROWS]);
    const bool do_rows_spoil_objective =
        e.objective > tolerance && objective_error_of(&w->estimate.terms[EXGAP_ROWS]) >
                                       objective_error_of(&w->estimate.terms[EXGAP_COLUMNS]);
    return (exg_period){
        .imbalance = sqrt(w->step.last.primal / w->step.last.dual),
        .are_rows_left = e.gap <= tolerance && row_error > tolerance &&
                         e.residuals[EXGAP_COLUMNS] <= goal->targets[EXG_DUAL_FEASIBILITY],
        .are_columns_left = row_error <= WELL_WITHIN * tolerance && !do_rows_spoil_objective};
}

/* Once the rows are all that fails, x is polished for as long as each period halves their error.
 * Another try needs a pair that is well nearer to optimal. */
static bool should_polish(state *w, const exg_goal *goal)
{
    const exg_errors e = exg_errors_of(&w->estimate, &goal->scales);
    const double *errors = e.by_aim, *targets = goal->targets, earlier_rows = w->row_error;
    w->row_error = errors[EXG_PRIMAL_FEASIBILITY];
    if (w->job.model->problem->Q || w->row_error <= targets[EXG_PRIMAL_FEASIBILITY] ||
        !(exg_are_duals_feasible(&e, goal) &&
          exg_max(e.gap, e.objective / OVERSTATED) <= targets[EXG_OPTIMALITY]))
        return false;
    if (w->metric.polishes)
        return w->row_error <= earlier_rows / 2;
    if (w->polished_error > 0 && errors[EXG_OPTIMALITY] > WELL_NEARER * w->polished_error)
        return false;
    w->polished_error = errors[EXG_OPTIMALITY];
    return true;
}

static double norm_of(exg_splitting_residual r) { return sqrt(r.primal + r.dual); }

/* *has_changed tells whether there is a new K. */
static exgap_error end_period(state *w, const exg_goal *goal, bool *has_changed)
{
    const double growth = norm_of(w->step.last) / norm_of(w->step.first);
    *has_changed = false;
    if (!(growth <= exg_parameters_of(w->engine)->factored_divergence) &&
        exg_factored_narrow(&w->metric))
        return EXGAP_OK;
    exg_factored_refit(&w->metric, &w->step, period_of(w, goal));
    const bool polishes = should_polish(w, goal);
    if (polishes != w->metric.polishes)
        exg_factored_polish(&w->metric, &w->step, polishes);
    return polishes ? EXGAP_OK : exg_play_revise(&w->play, has_changed);
}

static exgap_error restart(state *w, const exg_goal *goal)
{
    bool has_changed = true;
    if (w->is_analysed)
        EXG_TRY(end_period(w, goal, &has_changed));
    if (has_changed)
        EXG_TRY(analyse(w));
    else
        exg_factored_describe_lines(&w->metric);
    return exg_factored_begin_period(&w->metric, &w->step);
}

static int64_t pairs_to_restart(const state *w)
{
    return (int64_t)exg_parameters_of(w->engine)->factored_steps - w->step.k;
}

static void make_pairs(state *w, int64_t most)
{
    const int64_t before = w->step.k;
    exg_splitting_advance(&w->step, exg_min_count(most, pairs_to_restart(w)));
    w->job.effort->pairs += w->step.k - before;
    /* A solve holds a product with A and one with A'. */
    w->job.effort->products += 2 * (w->step.k - before);
}

static exgap_error iterate(state *w, const exg_request *request, exg_candidate *out)
{
    const bool is_audited = w->kkt.context->options.audit;
    if (!w->is_analysed || pairs_to_restart(w) <= 0)
        EXG_TRY(restart(w, &request->goal));
    make_pairs(w, is_audited ? 1 : request->pairs);
    const bool is_priced = pairs_to_restart(w) <= 0;
    const exg_effort before_pricing = *w->job.effort;
    exg_factored_store_pair(&w->metric, &w->step);
    if (!is_priced)
        *w->job.effort = before_pricing;
    out->report = (exg_report){.has_pairs = true,
                               .is_priced = is_priced,
                               .has_restarted = true,
                               .mu = {EXG_SPLITTING_MU, EXG_SPLITTING_MU},
                               .excess = is_audited ? exg_splitting_excess(&w->step) : NAN};
    exg_offer_iterate(w->engine, request, out);
    w->estimate = out->estimate;
    return EXGAP_OK;
}

static exgap_error advance(void *self, const exg_request *request, exg_candidate *out)
{
    state *w = self;
    if (!w->is_ordered)
        EXG_TRY(exg_play_begin(&w->play));
    else if (request->quotes)
        EXG_TRY(exg_play_improve_order(&w->play));
    w->is_ordered = true;
    if (!request->quotes)
        EXG_TRY(iterate(w, request, out));
    out->report.factor = exg_kkt_cost_of(&w->kkt);
    out->report.period_work = request->quotes && exg_kkt_check_fit(&w->kkt) != EXGAP_OK
                                  ? INFINITY
                                  : exg_play_work(&w->play);
    return EXGAP_OK;
}

const exg_worker exg_factored_worker = {.stage = "factored",
                                        .phase = EXG_PHASE_ITERATE,
                                        .size = sizeof(state),
                                        .seed = seed,
                                        .advance = advance,
                                        .rest = rest,
                                        .release = release};
