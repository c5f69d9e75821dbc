#include "solve/search.h"

#include <stdio.h>

#include "method/play.h"
#include "simplex/simplex.h"
#include "solve/crew.h"

typedef struct {
    exg_monitor *monitor;
    exg_referee *referee;
    const exg_parameters *parameters;
    exg_crew crew;
    exg_history history;
} search;

static const char *stage_of(const search *s, exg_role role)
{
    return role == EXG_ENTROPY ? "entropy" : s->crew.posts[role].worker->stage;
}

/* Tells the user of a change of metric, and why. */
static void note_turn(search *s, const exg_turn *turn, const exg_outcome *outcome)
{
    const exg_kkt_cost *factor = &outcome->report.factor;
    const exg_role leader = s->history.leader;
    char *note = s->monitor->note;
    const size_t size = sizeof s->monitor->note;
    if (outcome->is_out_of_memory)
        (void)snprintf(note, size, "going on without the %s stage: %.150s", stage_of(s, turn->role),
                       s->referee->context->message);
    else if (turn->request.quotes && isinf(outcome->report.period_work))
        (void)snprintf(note, size, "no factor for now: %.150s", s->referee->context->message);
    else if (turn->request.quotes)
        return;
    else if (turn->role == EXG_FACTORED && leader == EXG_DIAGONAL)
        (void)snprintf(note, size,
                       "switching to the factored metric: %.0f rows and columns in play, %.1fM "
                       "entries, %.2f GiB",
                       factor->lines, 1e-6 * factor->entries, ldexp(factor->bytes, -30));
    else if (turn->role == EXG_DIAGONAL && leader == EXG_FACTORED)
        (void)snprintf(note, size, "back to the diagonal metric: the factored one has stalled");
}

/* A worker that runs out of memory retires. The error stands only if nobody can go on. */
static exgap_error take_turn(search *s, exg_turn *turn)
{
    exg_effort *total = &s->monitor->effort;
    const exg_effort before = *total;
    const bool begins_check = turn->role == EXG_ACTIVE_SET && turn->origin != EXG_GO_ON &&
                              s->referee->standing.is_accurate;
    const exg_candidate *candidate = &s->crew.last;
    exgap_error error = exg_crew_advance(&s->crew, s->referee, turn, total);
    exg_outcome outcome = {.work = total->work - before.work, .pairs = total->pairs - before.pairs};
    if (error == EXGAP_OK) {
        outcome.kind = candidate->kind;
        outcome.report = candidate->report;
        outcome.report.has_restarted |= turn->origin != EXG_GO_ON && before.pairs > 0;
        error = exg_referee_offer(s->referee, candidate, s->history.work + outcome.work);
    }
    if ((outcome.is_out_of_memory = error == EXGAP_ERR_MEMORY)) {
        exg_crew_dismiss(&s->crew, turn->role);
        outcome.kind = EXG_NO_CANDIDATE; /* its vectors were the worker's */
    } else {
        EXG_TRY(error);
    }
    note_turn(s, turn, &outcome);
    if (outcome.kind == EXG_ITERATE)
        s->monitor->method = exg_method_name(s->crew.posts[turn->role].assignment.scheme.method);
    const bool had_leader = s->history.leader != EXG_NOBODY;
    exg_record_turn(&s->history, s->parameters, turn, &outcome, &s->referee->standing);
    if (had_leader && s->history.leader == EXG_NOBODY)
        return error;
    /* A short check of an accurate point is part of its verification, and no stage. */
    if (turn->request.quotes || outcome.is_out_of_memory ||
        (begins_check && outcome.report.is_over))
        return EXGAP_OK;
    return exg_monitor_report(s->monitor, stage_of(s, turn->role), &outcome.report,
                              &s->referee->standing);
}

static exgap_error take_turns(search *s, exgap_status *stop)
{
    for (exg_turn turn; (turn = exg_schedule(&s->history, s->parameters)).role != EXG_NOBODY;) {
        const bool makes_pairs = !s->crew.posts[turn.role].worker->takes_lines;
        turn.request.pairs = exg_min_count(turn.request.pairs, exg_monitor_allowance(s->monitor));
        turn.request.goal = s->referee->rating.goal;
        if (turn.request.pairs <= 0 && (makes_pairs || !s->referee->standing.is_accurate) &&
            s->history.leader != EXG_NOBODY) {
            *stop = EXGAP_ITERATION_LIMIT;
            break;
        }
        EXG_TRY(exg_poll(s->referee->context));
        EXG_TRY(take_turn(s, &turn));
    }
    return EXGAP_OK;
}

static exg_setting hire(search *s, const exg_plan *plan, exg_transform *t, exg_model *model)
{
    exg_setting setting = {
        .leader = model ? plan->leader : EXG_NOBODY,
        .is_warm = plan->is_warm,
        .has_warm_basis = s->referee->start && s->referee->start->basis[0],
        .needs_vertex = plan->needs_vertex,
        .is_quadratic = t->model->Q != NULL,
        .gives_up = plan->gives_up,
        .tolerance = s->referee->context->options.tolerance,
        .ordering_work = t->model->is_program ? exg_ordering_work(t->model->A, t->model->Q) : 0,
        .least_period_work = exg_least_period_work((double)(t->model->A->n + t->model->A->m),
                                                   (double)exgap_problem_nonzeros(t->model)),
        .least_vertex_work = {exg_least_crossover_work(t->model),
                              exg_least_crossover_work(t->restated.problem)}};
    for (exg_role role = 0; role < EXG_NOBODY; role++) {
        exg_post *post = &s->crew.posts[role];
        const bool is_postsolved = role == EXG_POSTSOLVED_VERTEX;
        post->worker = exg_plan_worker(plan, t, role);
        post->effort =
            (exg_effort){.context = s->referee->context, .machine = s->monitor->effort.machine};
        post->assignment = (exg_assignment){
            &post->effort, model, is_postsolved ? t->restated.problem : t->model,
            role == EXG_ENTROPY ? plan->opening : plan->scheme, s->monitor->solve_within};
        setting.may_run[role] =
            post->worker && (model ? !is_postsolved || t->reduction_count > 0 : is_postsolved);
    }
    return setting;
}

exgap_error exg_search(exg_monitor *monitor, const exg_plan *plan, exg_transform *transform,
                       exg_model *model, exgap_status *stop)
{
    exg_referee *referee = monitor->referee;
    search s = {
        .monitor = monitor, .referee = referee, .parameters = &referee->context->parameters};
    *stop = EXGAP_NUMERICAL_FAILURE;
    exgap_error error = exg_referee_begin_search(referee, transform, model);
    if (error == EXGAP_OK) {
        const exg_setting setting = hire(&s, plan, transform, model);
        s.history = exg_history_begin(&setting, &referee->standing);
        error = take_turns(&s, stop);
    }
    const bool has_unpriced_iterate =
        s.crew.last.kind == EXG_ITERATE && !s.crew.last.report.is_priced;
    if (has_unpriced_iterate) /* a limit came before its test */
        exg_keep_if_better(&referee->rating, &s.crew.last, &referee->standing);
    exg_crew_release(&s.crew);
    exg_referee_end_search(referee);
    return error;
}
