#include "solve/schedule.h"

#include "solve/schedule_parts.h"

/* An error below this is mere rounding, so a stall there is soon given up. */
static const double ERROR_OF_ROUNDING = 1e-14;
static const double STALL_PAIRS = 1e6, STALL_FACTOR = 20, STALL_PRICINGS = 200;
enum { OVERFLOWS = 3, EXACT_MISSES = 6, OPENING_PATIENCE = 2 };

exg_history exg_history_begin(const exg_setting *setting, const exg_standing *standing)
{
    return (exg_history){.setting = *setting,
                         .standing = *standing,
                         .last = EXG_NO_TURN,
                         .leader = setting->leader,
                         .is_priced = true,
                         .least_norms = INFINITY,
                         .least_total = INFINITY,
                         .halved_norms = INFINITY};
}

static bool has_stalled(const exg_history *h)
{
    const double error = h->standing.best_norms;
    if (h->setting.tolerance == 0 || !h->setting.gives_up)
        return false;
    if (h->standing.exact_misses >= EXACT_MISSES && h->setting.is_quadratic)
        return true;
    if (h->setting.tolerance < error && error < ERROR_OF_ROUNDING)
        return (double)h->pricings > STALL_PRICINGS + 2 * (double)h->improved_pricing;
    return (double)h->pairs > STALL_PAIRS + STALL_FACTOR * (double)h->improved_at;
}

static bool has_overflowed(const exg_history *h)
{
    return h->has_led && isinf(h->standing.errors.norms);
}

static exg_turn schedule_leader(const exg_history *h, const exg_parameters *P)
{
    exg_turn turn = {.role = h->leader};
    if (!h->has_led) {
        turn.origin = h->pricings > 0      ? EXG_FROM_BEST
                      : h->setting.is_warm ? EXG_FROM_START
                                           : EXG_FROM_CENTRES;
    } else if (!h->is_priced) {
        return turn;
    } else if (has_overflowed(h)) {
        if (!h->setting.gives_up || h->overflows > OVERFLOWS)
            return EXG_NO_TURN;
        turn.origin = EXG_FROM_BEST;
        turn.is_fresh = true;
    } else if (h->leader == EXG_ENTROPY && h->pairs - h->halved_at >= OPENING_PATIENCE) {
        return (exg_turn){EXG_DIAGONAL, EXG_FROM_LATEST, .rests = exg_bit_of(EXG_ENTROPY)};
    } else if (h->setting.may_run[EXG_DIAGONAL] && h->setting.may_run[EXG_FACTORED]) {
        const exg_turn change = exg_schedule_metric(h, P);
        turn = change.role == EXG_NOBODY ? turn : change;
    }
    return turn;
}

static exg_turn choose(const exg_history *h, const exg_parameters *P)
{
    const exg_standing *s = &h->standing;
    if (s->has_ray || s->has_basis)
        return EXG_NO_TURN;
    if (h->try_left > 0)
        return (exg_turn){.role = h->last.role, .request.work = h->try_left};
    if (h->is_priced &&
        (h->has_led ? !has_overflowed(h) || h->got == EXG_FINISHED : h->pricings == 0)) {
        const exg_turn finisher = exg_schedule_finisher(h, P);
        if (finisher.role != EXG_NOBODY)
            return finisher;
    }
    if (s->is_accurate && !(h->setting.needs_vertex && h->setting.may_run[EXG_VERTEX]))
        return EXG_NO_TURN;
    if (h->leader == EXG_NOBODY || s->is_lost_in_postsolve)
        return EXG_NO_TURN;
    exg_turn turn = has_stalled(h) ? EXG_NO_TURN : schedule_leader(h, P);
    if (turn.role == EXG_NOBODY)
        return exg_schedule_last_resort(h, P);
    turn.request.rates_rays = h->setting.may_run[EXG_FARKAS] && h->work >= h->rays_due &&
                              (double)h->pairs >= P->first_finish;
    return turn;
}

exg_turn exg_schedule(const exg_history *h, const exg_parameters *P)
{
    exg_turn turn = choose(h, P);
    turn.request.prices = turn.role == EXG_ENTROPY;
    turn.request.pairs = turn.request.prices ? 1 : INT64_MAX;
    turn.request.periods = exg_expected_periods(h, P);
    const exg_role last = h->last.role;
    if (last != EXG_NOBODY && last != turn.role && last != h->leader && !h->workers[last].is_paused)
        turn.rests |= exg_bit_of(last);
    return turn;
}

static void record_progress(exg_history *h, double earlier_best)
{
    const exg_errors *errors = &h->standing.errors;
    const double best = h->standing.best_norms;
    h->pricings++;
    h->overflows += isinf(errors->norms) != 0;
    if (best < 0.99 * earlier_best || errors->total < 0.99 * h->least_total) {
        h->improved_at = h->pairs;
        h->improved_pricing = h->pricings;
    }
    h->least_norms = exg_min(h->least_norms, errors->norms);
    h->least_total = exg_min(h->least_total, errors->total);
    if (best < h->halved_norms / 2) {
        h->halved_norms = best;
        h->halved_at = h->pairs;
    }
}

/* If a leader retires, the other metric takes over where it may. */
static void retire(exg_history *h, exg_role role)
{
    h->setting.may_run[role] = h->workers[role].is_paused = false;
    h->try_left = 0;
    if (role == h->leader || h->leader == EXG_ENTROPY) {
        const exg_role other = role == EXG_DIAGONAL ? EXG_FACTORED : EXG_DIAGONAL;
        h->leader = h->setting.may_run[other] ? other : EXG_NOBODY;
    } else if (!(h->last.rests & exg_bit_of(h->leader))) {
        return;
    }
    h->has_led = false;
    h->is_priced = true;
}

static void record_try(exg_history *h, const exg_standing *before, double work)
{
    exg_record *record = &h->workers[h->last.role];
    const bool has_news = h->standing.is_barely_infeasible != before->is_barely_infeasible ||
                          h->standing.has_feasible_point != before->has_feasible_point;
    const bool is_over = h->report.is_over || has_news;
    h->try_left = is_over ? 0 : h->last.request.work - work;
    if (h->try_left > 0)
        return;
    record->tries++;
    record->is_paused = !is_over;
    exg_end_try(h);
}

void exg_record_turn(exg_history *h, const exg_parameters *P, const exg_turn *turn,
                     const exg_outcome *outcome, const exg_standing *standing)
{
    const exg_standing before = h->standing;
    exg_record *record = &h->workers[turn->role];
    h->standing = *standing;
    h->last = *turn;
    h->report = outcome->report;
    h->got = outcome->kind;
    h->has_had_last_resort |= turn->is_last_resort;
    h->work += outcome->work;
    h->pairs += outcome->pairs;
    record->work += outcome->work;
    if (turn->origin != EXG_GO_ON)
        record->seed_error = standing->best_norms;
    if (standing->is_accurate && !before.is_accurate) /* only exactness is missing */
        for (exg_role role = EXG_VERTEX; role <= EXG_ACTIVE_SET; role++)
            h->workers[role].due = h->workers[role].tries = 0;
    if (outcome->is_out_of_memory) {
        retire(h, turn->role);
    } else if (exg_is_finisher(turn->role)) {
        record_try(h, &before, outcome->work);
    } else {
        if (outcome->kind == EXG_ITERATE && (h->is_priced = outcome->report.is_priced))
            record_progress(h, before.best_norms);
        if (turn->request.rates_rays && outcome->report.is_priced)
            exg_record_rays(h);
        exg_record_metric(h, P, outcome->work);
        h->leader = turn->request.quotes ? h->leader : turn->role;
        h->has_led = true;
    }
}
