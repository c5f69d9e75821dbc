/* The active-set finisher, which does for a QP what crossover does for an LP.
 *
 * Each line has a value v in its bounds, which is x or the activity, and a multiplier z that is 0
 * unless v is on a bound. Newton's step removes the residuals of c + Qx - A'y = z and Ax = v with
 * those bounds held. Where a value or multiplier would leave its range on the way, the line changes
 * sides. Many do at once if that lowers the residuals, as in a semismooth Newton method; otherwise
 * the step ends at the first, as in a parametric active-set method. */
#include <float.h>
#include <string.h>

#include "base/random.h"
#include "linsys/refinement.h"
#include "method/metrics/metrics.h"
#include "method/metrics/norm.h"
#include "workers/worker.h"

/* A residual under this part of its terms is the rounding of the point. */
static const double ROUNDING = 8 * DBL_EPSILON;
/* An entry of a flat direction under this part of the largest is the error of its solve. */
static const double NOISE = 1e-11;
/* Of a value: the most that it moves to cancel the rounding of others. */
static const double UNNOTICED = 1e-9;
/* Of a line's share in the residuals: the most that breaks a tie. */
static const double PERTURBATION = 0.01;

typedef struct {
    double *v, *z;
    uint8_t *place; /* of exg_place */
    double *residual, *terms, norm;
} point;

typedef struct {
    exg_assignment job;
    exg_refinement system;
    point now, trial;
    double *step;  /* of x and u */
    double *moves; /* of v for a line that is inside, and else of z */
    double *own, *partner;
    exg_rng random;
    bool is_factored, has_met_rows;
    double distance; /* of the last step, unless the active set has changed since */
    exg_pool pool;
} state;

static bool is_column(const state *w, int64_t k) { return k < w->system.columns; }

static double bound_of(const state *w, int64_t k, exg_place place)
{
    const exg_axis *axis = &w->job.problem->axis[!is_column(w, k)];
    return (place == EXG_ON_LOWER ? axis->lower
                                  : axis->upper)[is_column(w, k) ? k : k - w->system.columns];
}

/* v times this, and z over it, are in the units of the residuals. */
static double unit_of(const state *w, int64_t k)
{
    return is_column(w, k) ? w->system.scale[k] : 1 / w->system.scale[k];
}

static double scaled_move(const state *w, int64_t k)
{
    return w->now.place[k] == EXG_INSIDE ? w->moves[k] * unit_of(w, k)
                                         : w->moves[k] / unit_of(w, k);
}

static void evaluate(state *w, point *p)
{
    for (int64_t k = 0; k < w->system.size; k++) {
        w->own[k] = is_column(w, k) ? p->v[k] : -p->z[k];
        w->partner[k] = is_column(w, k) ? p->z[k] : p->v[k];
    }
    exg_refinement_multiply(&w->system, w->own, true, w->partner, p->residual, p->terms);
    p->norm = exg_refinement_norm(&w->system, p->residual, false);
}

static void hold(const state *w, point *p, int64_t k, exg_place place, double z)
{
    p->place[k] = place;
    p->v[k] = bound_of(w, k, place);
    p->z[k] = z;
}

/* Splits v - z, in the units of the residuals, into a value and a multiplier. */
static void place_line(const state *w, point *p, int64_t k)
{
    const double lower = bound_of(w, k, EXG_ON_LOWER), upper = bound_of(w, k, EXG_ON_UPPER);
    const double z = p->z[k], pushed = p->v[k] - z / (unit_of(w, k) * unit_of(w, k));
    if (lower == upper)
        hold(w, p, k, EXG_ON_LOWER, z);
    else if (pushed <= lower)
        hold(w, p, k, EXG_ON_LOWER, exg_max(z, 0));
    else if (pushed >= upper)
        hold(w, p, k, EXG_ON_UPPER, exg_min(z, 0));
    else {
        p->place[k] = EXG_INSIDE;
        p->v[k] = exg_clip(p->v[k], lower, upper);
        p->z[k] = 0;
    }
}

/* Moves a line that is at the end of its range a little into it. */
static void perturb(state *w, point *p, int64_t k, double norm)
{
    const double lower = bound_of(w, k, EXG_ON_LOWER), upper = bound_of(w, k, EXG_ON_UPPER);
    const double size =
        PERTURBATION * norm / (double)w->system.size * exg_rng_uniform(&w->random, 0.5, 1);
    const double room = exg_min(size / unit_of(w, k), (upper - lower) / 4);
    if (p->place[k] == EXG_INSIDE)
        p->v[k] += p->v[k] == lower ? room : p->v[k] == upper ? -room : 0;
    else if (p->z[k] == 0)
        p->z[k] = (p->place[k] == EXG_ON_LOWER ? size : -size) * unit_of(w, k);
}

static void release(void *self)
{
    state *w = self;
    exg_refinement_release(&w->system);
    exg_pool_release(&w->pool);
    *w = (state){.job = w->job};
}

static exgap_error create(state *w)
{
    exg_effort *effort = w->job.effort;
    const exg_side *columns = &w->job.model->side[EXGAP_COLUMNS];
    const int64_t size = columns->size + w->job.problem->A->m;
    double **vectors[] = {&w->now.v,          &w->now.z,       &w->now.residual,
                          &w->now.terms,      &w->trial.v,     &w->trial.z,
                          &w->trial.residual, &w->trial.terms, &w->step,
                          &w->moves,          &w->own,         &w->partner};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = EXG_TAKE(&w->pool, size, double);
    w->now.place = EXG_TAKE(&w->pool, size, uint8_t);
    w->trial.place = EXG_TAKE(&w->pool, size, uint8_t);
    if (w->pool.failed)
        return exg_out_of_memory(effort->context);
    w->random = exg_rng_seed(1);
    w->distance = INFINITY;
    w->system.kkt = exg_kkt_for(effort, w->job.problem);
    EXG_TRY(exg_find_units(effort, w->job.model));
    double *units = w->step;
    for (int64_t j = 0; j < columns->size; j++)
        units[j] = columns->unit[columns->layout.position_of[j]];
    return exg_refinement_create(
        &w->system, units, exg_first_weight(w->job.model->side, &effort->context->parameters));
}

static exgap_error seed(void *self, const exg_candidate *from, const exg_request *request)
{
    (void)request;
    state *w = self;
    release(w);
    EXG_TRY(create(w));
    point *p = &w->now;
    const int64_t n = w->system.columns;
    memcpy(p->v, from->point[EXGAP_COLUMNS], (size_t)n * sizeof *p->v);
    memcpy(p->z + n, from->point[EXGAP_ROWS], (size_t)(w->system.size - n) * sizeof *p->z);
    evaluate(w, p); /* with the other halves at 0, the residuals are what those should be */
    for (int64_t k = 0; k < w->system.size; k++) {
        *(is_column(w, k) ? &p->z[k] : &p->v[k]) = p->residual[k];
        place_line(w, p, k);
    }
    evaluate(w, p);
    for (int64_t k = 0; k < w->system.size; k++)
        perturb(w, p, k, p->norm);
    evaluate(w, p);
    return EXGAP_OK;
}

/* ---- The step ---- */

/* A member's x or u moves. So does the z or v of another line, which also takes up its residual. */
static void find_moves(state *w, bool removes_residuals)
{
    exg_refinement_multiply(&w->system, w->step, false, NULL, w->moves, NULL);
    for (int64_t k = 0; k < w->system.size; k++)
        w->moves[k] = w->system.is_member[k] ? (is_column(w, k) ? w->step[k] : -w->step[k])
                      : removes_residuals    ? w->moves[k] + w->now.residual[k]
                                             : w->moves[k];
}

/* If the step of x points almost at the origin, the length that brings x nearest to it; else 0. */
static double length_to_origin(const state *w)
{
    double step_squared = 0, x_squared = 0, product = 0;
    for (int64_t k = 0; k < w->system.columns; k++) {
        const double step = w->step[k] * w->system.scale[k], x = w->now.v[k] * w->system.scale[k];
        step_squared += step * step;
        x_squared += x * x;
        product += step * x;
    }
    return -product > 0.99 * sqrt(step_squared) * sqrt(x_squared) ? -product / step_squared : 0;
}

/* The side whose part of the step is so long that only the regularization ended it, or -1. Along
 * such a direction the objective, or the dual one, falls for ever. */
static int flat_side(const state *w)
{
    double slopes[2] = {0}, terms[2] = {0}, squares[2] = {0};
    for (int64_t k = 0; k < w->system.size; k++) {
        const int side = !is_column(w, k);
        slopes[side] += (side == EXGAP_ROWS ? 1 : -1) * w->now.residual[k] * w->step[k];
        terms[side] += w->now.terms[k] * fabs(w->step[k]);
        squares[side] += (w->step[k] * w->system.scale[k]) * (w->step[k] * w->system.scale[k]);
    }
    /* Far out along a flat direction the terms hide any slope, so the way back needs no margin. */
    if (length_to_origin(w) > 0)
        terms[EXGAP_COLUMNS] = 0;
    for (int side = EXGAP_ROWS; side >= EXGAP_COLUMNS; side--)
        if (slopes[side] > EXG_ROUNDING * terms[side] &&
            EXG_FLAT * squares[side] > slopes[side] / 2 && squares[side] > NOISE * squares[!side])
            return side;
    return -1;
}

/* Steps of inverse iteration leave the flat part alone, as an eigenvector of K. */
static exgap_error keep_flat_part(state *w, exgap_side side)
{
    const exg_refinement *system = &w->system;
    for (int64_t k = 0; k < system->size; k++)
        w->step[k] = is_column(w, k) == (side == EXGAP_COLUMNS) ? w->step[k] : 0;
    for (int round = 0; round < 2; round++) {
        exg_refinement_multiply(system, w->step, false, NULL, w->moves, NULL);
        EXG_TRY(exg_refinement_solve(&w->system, w->moves, w->own));
        for (int64_t k = 0; k < system->size; k++)
            w->step[k] -= w->own[k];
    }
    return EXGAP_OK;
}

/* Where the slope along the step ends, if it has any curvature beyond the data's rounding. That of
 * the duals is the square of an angle between rows. */
static double end_of_slope(state *w, exgap_side side)
{
    double slope = 0, curvature = 0, squares = 0;
    exg_refinement_multiply(&w->system, w->step, false, NULL, w->moves, NULL);
    for (int64_t k = 0; k < w->system.size; k++) {
        slope -= w->now.residual[k] * w->step[k];
        curvature += w->moves[k] * w->step[k];
        squares += (w->step[k] * w->system.scale[k]) * (w->step[k] * w->system.scale[k]);
    }
    const double least = side == EXGAP_COLUMNS ? ROUNDING : EXG_ROUNDING * EXG_ROUNDING;
    return fabs(curvature) > least * squares && slope / curvature > 0 ? slope / curvature
                                                                      : INFINITY;
}

static void drop_noise(state *w)
{
    double largest = 0;
    for (int64_t k = 0; k < w->system.size; k++)
        largest = exg_max(largest, fabs(scaled_move(w, k)));
    for (int64_t k = 0; k < w->system.size; k++)
        if (fabs(scaled_move(w, k)) < NOISE * largest)
            w->moves[k] = 0;
}

/* How far the step may go before this line reaches the end of its range. */
static double ratio_of(const state *w, int64_t k)
{
    const point *p = &w->now;
    const double move = w->moves[k];
    if (move == 0 || bound_of(w, k, EXG_ON_LOWER) == bound_of(w, k, EXG_ON_UPPER))
        return INFINITY;
    if (p->place[k] == EXG_INSIDE)
        return (bound_of(w, k, move < 0 ? EXG_ON_LOWER : EXG_ON_UPPER) - p->v[k]) / move;
    return (p->place[k] == EXG_ON_LOWER) == (move < 0) ? -p->z[k] / move : INFINITY;
}

static double first_ratio(const state *w)
{
    double least = INFINITY;
    for (int64_t k = 0; k < w->system.size; k++)
        least = exg_min(ratio_of(w, k), least);
    return least;
}

/* Each line that reaches the end of its range stops there, and changes sides. Those that would
 * tie at the next step are perturbed. */
static void try_step(state *w, double length)
{
    const point *from = &w->now;
    point *to = &w->trial;
    for (int64_t k = 0; k < w->system.size; k++) {
        const double ratio = ratio_of(w, k);
        const bool is_inside = from->place[k] == EXG_INSIDE, changes = ratio <= length;
        to->place[k] = changes ? EXG_INSIDE : from->place[k];
        to->v[k] = is_inside ? exg_clip(from->v[k] + length * w->moves[k],
                                        bound_of(w, k, EXG_ON_LOWER), bound_of(w, k, EXG_ON_UPPER))
                             : from->v[k];
        to->z[k] = is_inside || changes ? 0 : from->z[k] + length * w->moves[k];
        if (changes && is_inside)
            hold(w, to, k, w->moves[k] < 0 ? EXG_ON_LOWER : EXG_ON_UPPER, 0);
        if (changes && length != 1 && (ratio < length || ratio == 0))
            perturb(w, to, k, from->norm);
    }
    w->job.effort->work += 40 * (double)w->system.size;
    evaluate(w, to);
}

static void accept_step(state *w)
{
    const point old = w->now;
    w->is_factored = memcmp(old.place, w->trial.place, (size_t)w->system.size) == 0;
    w->now = w->trial;
    w->trial = old;
}

/* Returns the length. */
static double search_line(state *w)
{
    enum { TRIES = 3 };
    const double first = first_ratio(w);
    double length = 1;
    for (int tries = 0; length > first && tries < TRIES; tries++, length /= 4) {
        try_step(w, length);
        if (w->trial.norm <= (1 - length / 4) * w->now.norm)
            return length;
    }
    try_step(w, exg_min(first, 1));
    return exg_min(first, 1);
}

/* ---- The worker ---- */

/* Of the lines from `first` on. */
static bool is_exact(const state *w, int64_t first)
{
    for (int64_t k = first; k < w->system.size; k++)
        if (!(fabs(w->now.residual[k]) <= ROUNDING * w->now.terms[k]))
            return false;
    return true;
}

static double step_length(const state *w)
{
    double largest = 0;
    for (int64_t k = 0; k < w->system.size; k++)
        largest = exg_max(largest, fabs(w->step[k] * w->system.scale[k]));
    return largest;
}

static bool is_in_no_held_row(const state *w, int64_t j)
{
    const cs_dl *A = w->job.problem->A;
    for (int64_t k = A->p[j]; k < A->p[j + 1]; k++)
        if (w->now.place[A->n + A->i[k]] != EXG_INSIDE)
            return false;
    return true;
}

/* Where the curvature is large, rounding x leaves a slope, and far bounds make that a gap. A column
 * of less curvature can cancel it: this is a sweep of coordinate descent on the slope's norm. */
static void absorb_rounding(state *w)
{
    const cs_dl *Q = w->job.problem->Q;
    point *p = &w->now;
    for (int64_t j = 0; Q && j < Q->n; j++) {
        if (p->place[j] != EXG_INSIDE || !is_in_no_held_row(w, j))
            continue;
        double product = 0, squares = 0;
        for (int64_t k = Q->p[j]; k < Q->p[j + 1]; k++) {
            const double entry = p->place[Q->i[k]] == EXG_INSIDE ? Q->x[k] : 0;
            product += entry * p->residual[Q->i[k]];
            squares += entry * entry;
        }
        const double to = exg_clip(p->v[j] - product / squares, bound_of(w, j, EXG_ON_LOWER),
                                   bound_of(w, j, EXG_ON_UPPER));
        const double move = to - p->v[j];
        if (!(squares > 0 && fabs(move) <= UNNOTICED * fabs(p->v[j])))
            continue;
        p->v[j] = to;
        for (int64_t k = Q->p[j]; k < Q->p[j + 1]; k++)
            p->residual[Q->i[k]] += Q->x[k] * move;
    }
}

static void offer_point(const state *w, exg_candidate_kind kind, bool is_over, exg_candidate *out)
{
    out->kind = kind;
    out->point[EXGAP_COLUMNS] = w->now.v;
    out->point[EXGAP_ROWS] = w->now.z + w->system.columns;
    out->report.is_over = is_over;
}

static exgap_error follow_flat_direction(state *w, exgap_side side, exg_candidate *out)
{
    EXG_TRY(keep_flat_part(w, side));
    const double back = side == EXGAP_COLUMNS ? length_to_origin(w) : 0;
    const double end = exg_min(end_of_slope(w, side), back > 0 ? back : INFINITY);
    find_moves(w, false);
    if (isinf(end))
        drop_noise(w);
    const double length = exg_min(first_ratio(w), end);
    if (isfinite(length)) {
        w->has_met_rows = false;
        try_step(w, length);
        accept_step(w);
        return EXGAP_OK;
    }
    offer_point(w, side == EXGAP_ROWS ? EXG_FARKAS_RAY : EXG_DESCENT_RAY, true, out);
    for (int64_t k = 0; k < w->system.size; k++)
        w->step[k] *= is_column(w, k) ? 1 : -1;
    out->ray = w->step + (side == EXGAP_ROWS ? w->system.columns : 0);
    return EXGAP_OK;
}

/* A ray of descent needs a feasible point, so the rows' residuals go first. */
static exgap_error meet_rows(state *w)
{
    find_moves(w, true);
    const double length = exg_min(first_ratio(w), 1);
    try_step(w, length);
    accept_step(w);
    w->has_met_rows = length == 1;
    return EXGAP_OK;
}

static exgap_error solve_for_residuals(state *w)
{
    for (int64_t k = 0; k < w->system.size; k++)
        w->moves[k] = -w->now.residual[k];
    return exg_refinement_solve(&w->system, w->moves, w->step);
}

static exgap_error take_step(state *w, double most_work, exg_candidate *out)
{
    for (int64_t k = 0; k < w->system.size; k++)
        w->system.is_member[k] = (w->now.place[k] == EXG_INSIDE) == is_column(w, k);
    if (!w->is_factored)
        EXG_TRY(exg_refinement_factor(&w->system, most_work, &w->is_factored));
    if ((out->report.is_over = !w->is_factored))
        return EXGAP_OK;
    EXG_TRY(solve_for_residuals(w));
    int flat = flat_side(w);
    if (flat == EXGAP_COLUMNS && !w->has_met_rows && !is_exact(w, w->system.columns)) {
        memset(w->now.residual, 0, (size_t)w->system.columns * sizeof *w->now.residual);
        EXG_TRY(solve_for_residuals(w));
        if ((flat = flat_side(w)) < 0)
            return meet_rows(w);
    }
    if (flat >= 0)
        return follow_flat_direction(w, flat, out);
    find_moves(w, true);
    const double before = w->now.norm, length = search_line(w);
    accept_step(w);
    const double rounding = EXG_ROUNDING * exg_refinement_norm(&w->system, w->now.terms, false);
    const double distance = step_length(w), last_distance = w->distance;
    w->distance = w->is_factored ? distance : INFINITY;
    const bool is_rounding = w->now.norm <= rounding;
    const bool has_settled =
        w->now.norm > before / 2 && length == 1 && !(distance < last_distance / 2);
    if (is_exact(w, 0) ||
        (is_rounding && (has_settled || (length < 1 && w->now.norm > before / 2)))) {
        absorb_rounding(w);
        offer_point(w, EXG_FINISHED, true, out);
    } else if (has_settled || !isfinite(w->now.norm)) {
        offer_point(w, EXG_RIVAL, true, out);
    }
    return EXGAP_OK;
}

/* A point that it has not finished with may still show that an earlier one was not optimal. */
static exgap_error advance(void *self, const exg_request *request, exg_candidate *out)
{
    state *w = self;
    const double began = w->job.effort->work;
    double spent = 0;
    for (; !out->report.is_over && spent < exg_min(request->work, EXG_WORK_BETWEEN_PAUSES);
         spent = w->job.effort->work - began)
        EXG_TRY(take_step(w, request->work - spent, out));
    if (!out->report.is_over && spent >= request->work)
        offer_point(w, EXG_RIVAL, false, out);
    return EXGAP_OK;
}

const exg_worker exg_active_set_worker = {.stage = "active set",
                                          .phase = EXG_PHASE_VERTEX,
                                          .takes_lines = true,
                                          .size = sizeof(state),
                                          .seed = seed,
                                          .advance = advance,
                                          .release = release};
