/* A finisher gets a share of the work so far, when the iterates suggest it, and again at growing
 * intervals. */
#include "solve/schedule_parts.h"

/* A point whose gain as a ray is this many times what its violations explain is a likely ray, or is
 * far out along one. */
static const double LIKELY = 10, FAR_OUT = 1e4;
/* Of a try at a ray, for the try without its small entries that comes first. */
static const double CUT_SHARE = 0.3;

static exg_turn try_of(exg_role role, exg_origin origin, double work)
{
    return work > 0 ? (exg_turn){role, origin, .request.work = work} : EXG_NO_TURN;
}

/* Without a basis, crossover on a large model that is not presolved would cost more than it saves.
 */
static exg_turn vertex_from_start(const exg_history *h, const exg_parameters *P)
{
    const exg_setting *setting = &h->setting;
    const double least = setting->least_vertex_work[1];
    if (h->workers[EXG_POSTSOLVED_VERTEX].tries > 0)
        return EXG_NO_TURN;
    if (setting->has_warm_basis)
        return try_of(EXG_POSTSOLVED_VERTEX, EXG_FROM_START,
                      P->vertex_floor + P->warm_basis_work * least);
    return least > P->vertex_floor || (h->standing.is_accurate && !setting->needs_vertex)
               ? EXG_NO_TURN
               : try_of(EXG_POSTSOLVED_VERTEX, EXG_FROM_START,
                        P->vertex_floor + P->vertex_margin * least);
}

/* From the presolved model's vertex to the user's. */
static exg_turn postsolved_vertex(const exg_history *h, const exg_parameters *P)
{
    if (h->setting.leader == EXG_NOBODY)
        return vertex_from_start(h, P);
    if (h->last.role != EXG_VERTEX || h->got != EXG_FINISHED)
        return EXG_NO_TURN;
    const double least = h->setting.least_vertex_work[1];
    const double budget = P->vertex_share * h->work + P->vertex_floor;
    return try_of(EXG_POSTSOLVED_VERTEX, EXG_FROM_POSTSOLVED,
                  h->setting.needs_vertex ? INFINITY
                  : !h->standing.is_exact ? exg_max(budget, 10 * least)
                  : budget >= least       ? budget
                                          : 0);
}

/* The floor is work that a user does not notice. Far from the tolerance it at most doubles a share,
 * unless that share would not even pay for a tiny model's pivots. */
static double budget_of(double share, bool is_ripe, const exg_parameters *P)
{
    return share +
           (is_ripe ? P->vertex_floor : exg_clip(share, P->vertex_floor / 100, P->vertex_floor));
}

/* A try that runs out of work is lost, which matters less on a model that the floor pays for. */
static bool may_reach_vertex(const exg_history *h, const exg_parameters *P, double budget)
{
    const double least = h->setting.least_vertex_work[0];
    const bool is_small = P->vertex_small_margin * least <= P->vertex_floor;
    return budget >= (is_small ? P->vertex_small_margin : P->vertex_margin) * least;
}

/* A paused try goes on unless there is a far better point to start from. Tries from the best point
 * alternate with tries from the latest, which may have left a dead end or run far off. */
static exg_origin origin_of_exact(const exg_history *h, exg_role role)
{
    const exg_standing *s = &h->standing;
    const exg_record *record = &h->workers[role];
    return record->is_paused && s->best_norms > 0.1 * record->seed_error          ? EXG_GO_ON
           : h->pricings == 0                                                     ? EXG_FROM_START
           : (s->is_accurate || role == EXG_ACTIVE_SET) && record->tries % 2 == 0 ? EXG_FROM_BEST
                                                                                  : EXG_FROM_LATEST;
}

/* Before the tolerance is met a vertex cuts a slow tail short, and finds the rays that iterating
 * cannot refine. */
static exg_turn vertex(const exg_history *h, const exg_parameters *P)
{
    const exg_standing *s = &h->standing;
    const bool is_ripe = s->is_accurate || s->errors.norms <= P->vertex_ripe;
    const exg_origin origin = origin_of_exact(h, EXG_VERTEX);
    if (s->is_accurate && h->setting.needs_vertex) {
        exg_turn turn = try_of(EXG_VERTEX, origin, INFINITY);
        turn.request.face_work =
            P->face_share * exg_max(h->work, P->vertex_margin * h->setting.least_vertex_work[0]) +
            P->vertex_floor;
        return turn;
    }
    const double share = h->setting.needs_vertex && is_ripe && h->leader != EXG_FACTORED
                             ? P->vertex_wanted_share
                             : P->vertex_share;
    const double budget = budget_of(share * h->work, is_ripe, P);
    const bool is_early = !is_ripe && (double)h->pairs < P->first_finish;
    return s->is_exact || is_early || !may_reach_vertex(h, P, budget)
               ? EXG_NO_TURN
               : try_of(EXG_VERTEX, origin, budget);
}

/* The residuals of a QP say little of its objective along a flat direction, so an accurate point
 * gets far more than a vertex would. An LP that is to have no vertex gets only that check. */
static exg_turn active_set(const exg_history *h, const exg_parameters *P)
{
    const exg_standing *s = &h->standing;
    const bool is_ripe = s->is_accurate || s->best_norms <= P->vertex_ripe;
    const double share =
        h->setting.is_quadratic && s->is_accurate ? P->active_set_share : P->vertex_share;
    const double budget = budget_of(share * h->work, is_ripe, P);
    const bool is_early =
        h->setting.is_quadratic ? !is_ripe && (double)h->pairs < P->first_finish : !s->is_accurate;
    if (h->setting.is_quadratic && s->is_accurate && h->pricings == 0 && !s->is_exact)
        return try_of(EXG_ACTIVE_SET, EXG_FROM_START, budget + 4 * h->setting.ordering_work);
    return s->is_exact || is_early || budget < 2 * h->setting.ordering_work
               ? EXG_NO_TURN
               : try_of(EXG_ACTIVE_SET, origin_of_exact(h, EXG_ACTIVE_SET), budget);
}

static bool is_ray_by(const exg_history *h, exgap_side side, double factor)
{
    return h->rays[side].gain > factor * h->rays[side].weighed;
}

static exg_turn try_at_ray(const exg_history *h, const exg_parameters *P, exg_role role)
{
    const bool cuts = h->workers[role].tries % 2 == 0;
    exg_turn turn = try_of(role, EXG_FROM_LATEST, (cuts ? CUT_SHARE : 1) * P->ray_share * h->work);
    turn.request.cuts = cuts;
    return turn;
}

/* While x runs off, it outweighs the gain of any Farkas ray. */
static exg_turn farkas(const exg_history *h, const exg_parameters *P)
{
    const bool may_be_hidden = is_ray_by(h, EXGAP_COLUMNS, LIKELY) &&
                               h->rays[EXGAP_ROWS].gain > 0 &&
                               h->workers[EXG_FEASIBILITY].is_paused;
    return is_ray_by(h, EXGAP_ROWS, LIKELY) || may_be_hidden ? try_at_ray(h, P, EXG_FARKAS)
                                                             : EXG_NO_TURN;
}

static exg_turn feasibility(const exg_history *h, const exg_parameters *P)
{
    if (!is_ray_by(h, EXGAP_COLUMNS, LIKELY) || h->standing.has_feasible_point)
        return EXG_NO_TURN;
    return try_of(EXG_FEASIBILITY,
                  h->workers[EXG_FEASIBILITY].is_paused ? EXG_GO_ON : EXG_FROM_CENTRES,
                  P->ray_share * h->work);
}

static exg_turn descent(const exg_history *h, const exg_parameters *P)
{
    return is_ray_by(h, EXGAP_COLUMNS, LIKELY) && h->standing.has_feasible_point
               ? try_at_ray(h, P, EXG_DESCENT)
               : EXG_NO_TURN;
}

exg_turn exg_schedule_finisher(const exg_history *h, const exg_parameters *P)
{
    static exg_turn (*const rules[EXG_NOBODY])(const exg_history *, const exg_parameters *) = {
        [EXG_POSTSOLVED_VERTEX] = postsolved_vertex,
        [EXG_VERTEX] = vertex,
        [EXG_ACTIVE_SET] = active_set,
        [EXG_FARKAS] = farkas,
        [EXG_FEASIBILITY] = feasibility,
        [EXG_DESCENT] = descent};
    const exg_role last = h->standing.is_accurate ? EXG_ACTIVE_SET : EXG_DESCENT;
    for (exg_role role = EXG_POSTSOLVED_VERTEX; role <= last; role++) {
        const exg_turn turn = h->setting.may_run[role] && h->work >= h->workers[role].due
                                  ? rules[role](h, P)
                                  : EXG_NO_TURN;
        if (turn.role != EXG_NOBODY)
            return turn;
    }
    return EXG_NO_TURN;
}

exg_turn exg_schedule_last_resort(const exg_history *h, const exg_parameters *P)
{
    const exg_role role = h->setting.may_run[EXG_VERTEX] ? EXG_VERTEX : EXG_ACTIVE_SET;
    if (!h->setting.may_run[role] || h->has_had_last_resort || h->standing.is_accurate)
        return EXG_NO_TURN;
    exg_turn turn = try_of(role, EXG_FROM_BEST, h->work + P->vertex_floor);
    turn.is_last_resort = true;
    return turn;
}

/* A point that has run far off gains nothing by iterating, so the tries may have the work. */
static double ray_interval(const exg_history *h)
{
    if (is_ray_by(h, EXGAP_ROWS, FAR_OUT) || is_ray_by(h, EXGAP_COLUMNS, FAR_OUT))
        return 1.02;
    return is_ray_by(h, EXGAP_ROWS, LIKELY) || is_ray_by(h, EXGAP_COLUMNS, LIKELY) ? 1.5 : 1.1;
}

void exg_end_try(exg_history *h)
{
    const exg_role role = h->last.role;
    exg_record *record = &h->workers[role];
    record->is_paused &= role == EXG_VERTEX || role == EXG_ACTIVE_SET || role == EXG_FEASIBILITY;
    if (role == EXG_VERTEX || role == EXG_ACTIVE_SET) {
        record->due =
            h->standing.is_accurate && !h->setting.needs_vertex ? INFINITY : 2 * h->work + 1;
    } else if (role != EXG_POSTSOLVED_VERTEX) { /* until the next rating, unless that was the cut */
        record->due = role != EXG_FEASIBILITY && record->tries % 2 == 1 ? 0 : INFINITY;
        h->rays_due = ray_interval(h) * h->work;
    }
}

void exg_record_rays(exg_history *h)
{
    for (int side = 0; side < 2; side++)
        h->rays[side] = h->report.rays[side];
    h->rays_due = ray_interval(h) * h->work;
    h->workers[EXG_FARKAS].due = h->workers[EXG_FEASIBILITY].due = h->workers[EXG_DESCENT].due = 0;
}
