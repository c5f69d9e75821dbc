#include "method/play.h"

/* The work of a period without fill: for each line and entry of the model, and more for those in K.
 */
static const double LINE_WORK = 40, ENTRY_WORK = 4, PIVOT_WORK = 100, PIVOT_ENTRY_WORK = 25;

/* With its orderings and analyses, a line in play costs so many times what its periods do. */
static const double UPKEEP = 4;
/* All lines, once ordered, are kept unless they are dearer by this factor. */
static const double TIE = 1.5;

static double work_around_K(double lines, double nonzeros)
{
    return LINE_WORK * lines + ENTRY_WORK * nonzeros;
}

double exg_least_period_work(double lines, double nonzeros)
{
    return work_around_K(lines, nonzeros) + PIVOT_WORK * lines + PIVOT_ENTRY_WORK * nonzeros;
}

static const exg_parameters *parameters_of(const exg_play *p)
{
    return &p->kkt->context->parameters;
}
static double lines_of(const exg_play *p)
{
    return (double)(p->kkt->problem->A->n + p->kkt->problem->A->m);
}
static double nonzeros_of(const exg_play *p)
{
    return (double)exgap_problem_nonzeros(p->kkt->problem);
}

static double period_work(const exg_play *p)
{
    const exg_kkt_cost cost = exg_kkt_cost_of(p->kkt);
    return work_around_K(lines_of(p), nonzeros_of(p)) + cost.factor_work +
           (parameters_of(p)->factored_steps + 1) * (cost.solve_work + 4 * cost.lines);
}

/* A set of lines is ordered and analysed for a few periods only. */
double exg_play_work(const exg_play *p)
{
    const exg_parameters *P = parameters_of(p);
    const exg_kkt_cost cost = exg_kkt_cost_of(p->kkt);
    const double upkeep = (cost.order_work + cost.analysis_work) / P->play_periods;
    return p->is_whole ? period_work(p) : P->play_penalty * (period_work(p) + upkeep);
}

/* What exg_play_work would be at least, with so many lines in play. */
static double least_work(const exg_play *p, double in_play)
{
    const double around = work_around_K(lines_of(p), nonzeros_of(p));
    const double all = exg_least_period_work(lines_of(p), nonzeros_of(p));
    return parameters_of(p)->play_penalty *
           (around + UPKEEP * (all - around) * in_play / lines_of(p));
}

static exg_factor_use use_of(const exg_play *p)
{
    const exg_parameters *P = parameters_of(p);
    const double periods = p->is_whole ? p->expected_periods : 2 * P->play_periods;
    return (exg_factor_use){periods, periods * (P->factored_steps + 1)};
}

static void learn_from_order(exg_play *p)
{
    if (p->is_whole)
        p->known.whole_work = exg_kkt_check_fit(p->kkt) == EXGAP_OK ? period_work(p) : INFINITY;
    p->known.has_had_set |= !p->is_whole;
    if (!p->is_whole || !p->known.has_had_set) {
        p->known.method = p->kkt->order.method;
        p->known.lines = exg_kkt_cost_of(p->kkt).lines;
    }
}

exgap_error exg_play_improve_order(exg_play *p)
{
    EXG_TRY(exg_kkt_improve_order(p->kkt, use_of(p)));
    learn_from_order(p);
    return EXGAP_OK;
}

typedef enum { ALL, IN_PLAY, ADDED } selection;

/* A set starts with the method of the last, unless it is so much smaller that it may do without a
 * dissection. */
static exg_order_method first_method(const exg_play *p, selection which)
{
    const bool has_shrunk = p->compared_lines < parameters_of(p)->play_shrink * p->known.lines;
    return which == ALL                     ? (exg_order_method){0}
           : which == IN_PLAY && has_shrunk ? exg_by_degree(p->known.method)
                                            : p->known.method;
}

static exgap_error select_lines(exg_play *p, selection which)
{
    uint8_t *in_play =
        which == ALL ? NULL : exg_allocate_unset((int64_t)lines_of(p), sizeof *in_play);
    if (which != ALL && !in_play)
        return exg_out_of_memory(p->kkt->context);
    if (in_play)
        exg_factored_list_lines(p->metric, which != IN_PLAY, in_play);
    p->is_whole = which == ALL;
    const exgap_error error = exg_kkt_select(p->kkt, in_play, use_of(p), first_method(p, which));
    free(in_play);
    if (error == EXGAP_OK)
        learn_from_order(p);
    return error;
}

static exgap_error choose_lines(exg_play *p, double in_play)
{
    p->compared_lines = in_play;
    p->regret = p->revised_at = 0;
    const double least_whole = exg_least_period_work(lines_of(p), nonzeros_of(p));
    if (in_play == lines_of(p) ||
        exg_max(p->known.whole_work, least_whole) <= least_work(p, in_play)) {
        EXG_TRY(select_lines(p, ALL));
        if (p->known.whole_work <= least_work(p, in_play) || in_play == lines_of(p))
            return EXGAP_OK;
    }
    EXG_TRY(select_lines(p, IN_PLAY));
    const bool is_dearer = p->known.whole_work > 0 && isfinite(p->known.whole_work) &&
                           p->known.whole_work <= exg_play_work(p) &&
                           !isfinite(exg_kkt_cost_of(p->kkt).better_order_work);
    return is_dearer ? select_lines(p, ALL) : EXGAP_OK;
}

exgap_error exg_play_begin(exg_play *p)
{
    p->margin = parameters_of(p)->play_margin;
    return choose_lines(p, exg_factored_price(p->metric, p->margin).in_play);
}

/* Whether following the lines in play has by now cost what a change to all lines would. Until
 * those are ordered, their work is taken to be in proportion. */
static bool regrets_play(exg_play *p)
{
    const exg_kkt_cost cost = exg_kkt_cost_of(p->kkt);
    const double growth = lines_of(p) / cost.lines, spent = *p->kkt->work - p->revised_at;
    const double whole = p->known.whole_work > 0 ? p->known.whole_work : growth * period_work(p);
    if (p->revised_at > 0)
        p->regret = exg_max(p->regret + parameters_of(p)->play_penalty * spent - whole, 0);
    p->revised_at = *p->kkt->work;
    return p->regret > growth * (cost.order_work + cost.analysis_work);
}

exgap_error exg_play_revise(exg_play *p, bool *has_changed)
{
    const exg_parameters *P = parameters_of(p);
    *has_changed = false;
    if (p->is_whole && (p->known.whole_work = period_work(p)) <= least_work(p, 0))
        return EXGAP_OK;
    const exg_pricing pricing = exg_factored_price(p->metric, p->margin);
    const double held = p->is_whole ? p->compared_lines : exg_kkt_cost_of(p->kkt).lines;
    if (pricing.in_play < P->play_shrink * held &&
        (!p->is_whole || p->known.whole_work > least_work(p, pricing.in_play))) {
        *has_changed = true;
        return choose_lines(p, pricing.in_play);
    }
    if (p->is_whole)
        return EXGAP_OK;
    if (!regrets_play(p)) {
        *has_changed = pricing.staleness > P->play_stale;
        p->margin *= *has_changed ? P->play_growth : 1;
        return *has_changed ? select_lines(p, ADDED) : EXGAP_OK;
    }
    *has_changed = true;
    p->compared_lines = pricing.in_play;
    p->regret = p->revised_at = 0;
    const double play_work = exg_play_work(p);
    EXG_TRY(select_lines(p, ALL));
    if (p->known.whole_work <= TIE * play_work)
        return EXGAP_OK;
    return select_lines(p, ADDED);
}
