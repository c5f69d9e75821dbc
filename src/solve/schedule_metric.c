/* The metric "auto": rent before buying. It iterates in the diagonal metric, has K ordered once
 * that has cost several orderings, and factors once the work done and the work still expected
 * exceed that of a factored solve. A metric that fails to finish hands back, and its next lead is
 * longer. */
#include <string.h>

#include "solve/schedule_parts.h"

static const double MILESTONE_GROWTH = 1.2;
/* An iterate with so many times the least error, and as large a one, is no start for a factor. */
static const double RUN_OFF = 1e6;

static double least_error(const exg_history *h) { return sqrt(h->least_total * h->least_norms); }

/* From the least error to the tolerance, where four decades count as 1. */
static double way_left(const exg_history *h)
{
    return exg_clip(log10(least_error(h) / exg_max(h->setting.tolerance, 1e-12)) / 4, 0.05, 1);
}

/* At the linear rate since the work was about half. */
static double expected_work(const exg_history *h, const exg_parameters *P)
{
    const double *works = h->milestone_works, error = least_error(h);
    int k = 0;
    while (k + 1 < EXG_MILESTONES && works[k + 1] > 0 && works[k] > 0.6 * h->work)
        k++;
    const double way = log(exg_max(error / exg_max(h->setting.tolerance, 1e-12), 1));
    const double left = way / log(h->milestone_errors[k] / error) * (h->work - works[k]);
    const double most =
        P->choice_horizon * (h->setting.is_warm ? P->choice_warm : 1) * way_left(h) * h->work;
    return exg_min(left >= 0 ? left : INFINITY, most);
}

/* The nearer the point is, the fewer it takes. */
double exg_expected_periods(const exg_history *h, const exg_parameters *P)
{
    return P->expected_periods * (P->choice_base + (1 - P->choice_base) * way_left(h));
}

static double price_of(const exg_history *h, const exg_parameters *P, double period_work)
{
    return P->choice_price * exg_expected_periods(h, P) * period_work;
}

static exg_turn consider_factor(const exg_history *h, const exg_parameters *P)
{
    if (h->work - h->lead_began < h->least_diagonal_lead)
        return EXG_NO_TURN;
    const double left = expected_work(h, P);
    const double worth =
        exg_min(P->choice_done * h->work, 2 * left) + P->choice_trust * left + P->choice_floor;
    const bool has_just_quoted = h->last.request.quotes, has_quote = h->quote.period_work > 0;
    const bool has_run_off =
        h->standing.errors.norms > RUN_OFF * exg_max(h->standing.best_norms, 1);
    exg_turn turn = {.role = EXG_FACTORED,
                     .origin = has_just_quoted ? EXG_GO_ON
                               : has_run_off   ? EXG_FROM_BEST
                                               : EXG_FROM_LATEST};
    if (has_quote &&
        worth >= price_of(h, P, h->quote.period_work) + (has_just_quoted ? 0 : h->quote_work)) {
        turn.rests = exg_bit_of(EXG_DIAGONAL);
        return turn;
    }
    if (has_just_quoted)
        turn.request.quotes = worth >= P->choice_orderings * h->quote.factor.better_order_work;
    else if (has_quote)
        turn.request.quotes = h->work >= P->choice_interval * h->quoted_at &&
                              worth >= P->choice_orderings * h->quote_work;
    else
        turn.request.quotes =
            worth >= P->choice_orderings * h->setting.ordering_work &&
            worth >= P->choice_first * price_of(h, P, h->setting.least_period_work);
    return turn.request.quotes ? turn : EXG_NO_TURN;
}

/* Near the tolerance the patience is shorter: what stalls there is the rounding of the solves,
 * which the diagonal metric does not have. */
static double patience_of(const exg_history *h, const exg_parameters *P)
{
    const bool is_near = least_error(h) <= P->choice_near * h->setting.tolerance;
    return h->factored_patience * (is_near ? P->choice_near_turn : 1);
}

exg_turn exg_schedule_metric(const exg_history *h, const exg_parameters *P)
{
    if (h->leader == EXG_DIAGONAL)
        return consider_factor(h, P);
    return h->work - h->lead_began > patience_of(h, P)
               ? (exg_turn){EXG_DIAGONAL, EXG_FROM_BEST, .rests = exg_bit_of(EXG_FACTORED)}
               : EXG_NO_TURN;
}

static void record_milestone(exg_history *h)
{
    double *works = h->milestone_works, *errors = h->milestone_errors;
    if (h->work < MILESTONE_GROWTH * works[0])
        return;
    memmove(works + 1, works, (EXG_MILESTONES - 1) * sizeof *works);
    memmove(errors + 1, errors, (EXG_MILESTONES - 1) * sizeof *errors);
    works[0] = h->work;
    errors[0] = least_error(h);
}

void exg_record_metric(exg_history *h, const exg_parameters *P, double work)
{
    const exg_turn *turn = &h->last;
    if (turn->request.quotes) {
        h->quote = h->report;
        h->quoted_at = h->work;
        h->quote_work = (turn->origin == EXG_GO_ON ? h->quote_work : 0) + work;
        return;
    }
    if (h->report.is_priced)
        record_milestone(h);
    const bool has_changed = turn->role != h->leader;
    if (has_changed && turn->role == EXG_FACTORED)
        h->factored_patience =
            exg_max(2 * h->factored_patience,
                    exg_max(P->choice_turn * P->expected_periods * h->report.period_work, h->work));
    else if (has_changed)
        h->least_diagonal_lead = patience_of(h, P);
    /* Each gain renews the factored metric's lead. */
    if (has_changed ||
        (turn->role == EXG_FACTORED && least_error(h) < P->choice_gain * h->lead_error)) {
        h->lead_began = h->work;
        h->lead_error = least_error(h);
    }
}
