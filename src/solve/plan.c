#include "solve/plan.h"

#include "method/metrics/metrics.h"
#include "method/steps/steps.h"

typedef struct {
    bool is_strongly_convex, has_simplex, has_curved_simplex;
} traits;

static traits traits_of(const exg_axis *axis)
{
    traits t = {.is_strongly_convex = axis->quadratic != NULL};
    for (const exg_block *b = axis->blocks; b < axis->blocks + axis->block_count; b++) {
        const bool has_entropy = exg_set_of(b)->entropy != NULL;
        t.has_simplex |= has_entropy;
        for (int64_t i = b->start; axis->quadratic && i < b->start + b->size; i++) {
            t.is_strongly_convex &= axis->quadratic[i] > 0;
            t.has_curved_simplex |= has_entropy && axis->quadratic[i] > 0;
        }
    }
    return t;
}

static bool takes_entropy(traits t) { return t.has_simplex && !t.has_curved_simplex; }

static exgap_error check_request(exgap_context *context, traits x, traits u)
{
    const exg_options *options = &context->options;
    if (options->method == EXG_METHOD_STRONG && !x.is_strongly_convex && !u.is_strongly_convex)
        return exg_fail(context, EXGAP_ERR_ARGUMENT,
                        "the method strong needs a positive quadratic term on all of x or of u; "
                        "the method %s serves this problem",
                        options->paper || options->prox == EXG_PROX_ENTROPY ? "gradient"
                                                                            : "anchored");
    if (options->prox != EXG_PROX_ENTROPY || (!x.has_simplex && !u.has_simplex))
        return EXGAP_OK;
    if (!takes_entropy(x) && !takes_entropy(u))
        return exg_fail(context, EXGAP_ERR_ARGUMENT,
                        "the entropy does not take a quadratic term on its simplex; "
                        "the methods anchored and gradient serve it with the prox euclidean");
    if (options->method == EXG_METHOD_ANCHORED)
        return exg_fail(context, EXGAP_ERR_ARGUMENT,
                        "the method anchored needs the prox euclidean; "
                        "the methods bregman and gradient serve the entropy");
    if (x.has_curved_simplex || u.has_curved_simplex)
        exg_warn(context, "the entropy does not take a quadratic term, so %s stays Euclidean",
                 x.has_curved_simplex ? "x" : "u");
    return EXGAP_OK;
}

static exgap_error check_program(exgap_context *context)
{
    const exg_options *options = &context->options;
    if (options->method == EXG_METHOD_BREGMAN || options->method == EXG_METHOD_STRONG ||
        options->prox == EXG_PROX_ENTROPY)
        return exg_fail(
            context, EXGAP_ERR_ARGUMENT,
            "a linear program has neither a simplex nor a strongly convex side: use the "
            "method anchored or gradient, with the Euclidean prox-function");
    return EXGAP_OK;
}

/* A treeplex has the entropy's Bregman projection, and no other. */
static exgap_error check_tree(exgap_context *context)
{
    const exg_options *options = &context->options;
    const bool is_euclidean =
        options->method == EXG_METHOD_ANCHORED || options->prox == EXG_PROX_EUCLIDEAN;
    const bool is_entropic = options->paper || options->method == EXG_METHOD_BREGMAN ||
                             options->prox == EXG_PROX_ENTROPY;
    if (options->method == EXG_METHOD_GRADIENT || options->method == EXG_METHOD_STRONG ||
        (is_euclidean && is_entropic))
        return exg_fail(context, EXGAP_ERR_ARGUMENT,
                        "a game tree is served by the method bregman under the entropy, and "
                        "without paper by the method anchored");
    return EXGAP_OK;
}

static const exg_step *step_of(exg_method method)
{
    return method == EXG_METHOD_GRADIENT  ? &exg_gradient_step
           : method == EXG_METHOD_BREGMAN ? &exg_bregman_step
           : method == EXG_METHOD_STRONG  ? &exg_strong_step
                                          : &exg_anchored_step;
}

static void choose_entropy(exg_plan *plan, bool is_wanted, traits x, traits u)
{
    plan->is_entropic[EXGAP_COLUMNS] = is_wanted && takes_entropy(x);
    plan->is_entropic[EXGAP_ROWS] = is_wanted && takes_entropy(u);
}

static exg_plan published_plan(const exg_options *options, bool is_lp, traits x, traits u)
{
    exg_plan plan = {.metric = &exg_published_metric, .keeps_promise = !is_lp};
    choose_entropy(&plan,
                   options->prox == EXG_PROX_ENTROPY ||
                       (options->prox == EXG_PROX_AUTO && options->method != EXG_METHOD_ANCHORED),
                   x, u);
    plan.step = options->method != EXG_METHOD_AUTO             ? step_of(options->method)
                : x.is_strongly_convex || u.is_strongly_convex ? &exg_strong_step
                : exg_plan_has_entropy(&plan)                  ? &exg_bregman_step
                                                               : &exg_gradient_step;
    return plan;
}

void exg_plan_metric(exg_plan *plan, bool is_factored)
{
    plan->metric = is_factored ? &exg_factored_metric : &exg_diagonal_metric;
    plan->step = is_factored ? &exg_splitting_step : &exg_anchored_step;
}

static exg_plan fastest_plan(const exg_options *options, const exgap_problem *problem, bool is_warm,
                             traits x, traits u)
{
    const bool is_game = exgap_problem_kind(problem) == EXGAP_GAME;
    const bool is_auto = options->method == EXG_METHOD_AUTO,
               has_any_prox = options->prox == EXG_PROX_AUTO;
    exg_plan plan = {.form = is_game ? EXG_AS_MODERATE_PAYOFFS : EXG_AS_GIVEN,
                     .presolves = options->presolve,
                     .step = step_of(options->method),
                     .metric = is_game ? &exg_game_metric : &exg_spectral_metric,
                     .is_opening = is_game && is_auto && has_any_prox && !is_warm,
                     .is_warm = is_warm,
                     .finishes = true};
    choose_entropy(&plan,
                   options->prox == EXG_PROX_ENTROPY || plan.is_opening ||
                       (has_any_prox && options->method == EXG_METHOD_BREGMAN),
                   x, u);
    if (exg_plan_has_entropy(&plan)) {
        plan.metric = &exg_published_metric;
        plan.step =
            is_auto || options->method == EXG_METHOD_BREGMAN ? &exg_adaptive_step : plan.step;
    }
    if (!problem->is_lp && plan.step == &exg_anchored_step &&
        (exgap_problem_kind(problem) == EXGAP_TREE ||
         (exg_is_separable(&problem->axis[0]) && exg_is_separable(&problem->axis[1]))))
        plan.form = EXG_AS_PROGRAM;
    if (problem->is_lp || plan.form == EXG_AS_PROGRAM)
        plan.metric = &exg_diagonal_metric;
    if (plan.metric == &exg_diagonal_metric && plan.step == &exg_anchored_step) {
        plan.chooses_metric = options->metric == EXG_METRIC_AUTO;
        exg_plan_metric(&plan, options->metric == EXG_METRIC_FACTORED);
    }
    return plan;
}

exgap_error exg_plan_solve(exgap_context *context, const exgap_problem *problem, bool is_warm,
                           exg_plan *plan)
{
    const exg_options *options = &context->options;
    traits x = traits_of(&problem->axis[EXGAP_COLUMNS]), u = traits_of(&problem->axis[EXGAP_ROWS]);
    if (problem->Q && !exg_is_diagonal(problem->Q) &&
        (options->paper || options->method == EXG_METHOD_GRADIENT))
        return exg_fail(
            context, EXGAP_ERR_ARGUMENT,
            "the paper's schemes take only a diagonal Q: the method anchored serves this one");
    EXG_TRY(problem->is_lp                              ? check_program(context)
            : exgap_problem_kind(problem) == EXGAP_TREE ? check_tree(context)
                                                        : check_request(context, x, u));
    *plan = options->paper ? published_plan(options, problem->is_lp, x, u)
                           : fastest_plan(options, problem, is_warm, x, u);
    plan->needs_vertex = options->vertex == EXG_VERTEX_ALWAYS && problem->is_lp && !problem->Q &&
                         options->tolerance > 0;
    if (options->vertex == EXG_VERTEX_ALWAYS && (!problem->is_lp || problem->Q))
        exg_warn(context, "only a linear program has a vertex to end at");
    if (options->metric == EXG_METRIC_FACTORED && plan->metric != &exg_factored_metric)
        return exg_fail(context, EXGAP_ERR_ARGUMENT,
                        "the metric factored serves programs and saddle problems over boxes, "
                        "with the method anchored and without paper");
    return EXGAP_OK;
}

void exg_plan_hand_over(exg_plan *plan)
{
    *plan = (exg_plan){.form = plan->form,
                       .step = &exg_anchored_step,
                       .metric = &exg_game_metric,
                       .finishes = true};
}
