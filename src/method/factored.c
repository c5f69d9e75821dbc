#include "method/factored.h"

#include <string.h>

#include "base/sums.h"
#include "method/metrics/metrics.h"
#include "method/metrics/norm.h"

enum { PIVOT_WORK = 8 };
static const double MOST_SCALE = 1e30, MOST_QUOTIENT = 1e12;

exgap_error exg_factored_create(exg_engine *engine, exg_factored *f)
{
    const int64_t lines = engine->side[EXGAP_COLUMNS].size + engine->side[EXGAP_ROWS].size;
    *f = (exg_factored){.engine = engine};
    f->pivot = EXG_TAKE_UNSET(&f->pool, lines, int32_t);
    f->is_in_play = EXG_TAKE_UNSET(&f->pool, lines, uint8_t);
    if (f->pool.failed)
        return exg_out_of_memory(engine->effort->context);
    memset(f->pivot, -1, (size_t)lines * sizeof *f->pivot);
    return EXGAP_OK;
}

void exg_factored_release(exg_factored *f)
{
    exg_pool_release(&f->member_pool);
    exg_pool_release(&f->pool);
}

exgap_error exg_factored_begin(exg_factored *f, bool has_centres)
{
    exg_engine *engine = f->engine;
    const exg_parameters *P = exg_parameters_of(engine);
    EXG_TRY(exg_equilibrate(engine));
    if (!has_centres)
        exg_engine_move_centres(engine);
    for (int side = 0; side < 2; side++) {
        f->mean_moves[side] = exg_typical_move(engine, side);
        memset(engine->side[side].mean_move, 0, (size_t)engine->side[side].size * sizeof(float));
    }
    f->scale = f->mean_moves[0] / f->mean_moves[1];
    if (!isnormal(f->scale)) {
        f->mean_moves[0] = f->mean_moves[1] = NAN;
        f->scale = P->factored_first_scale / exg_first_weight(engine->side, P);
    }
    f->narrowing = 1;
    return EXGAP_OK;
}

/* ---- T ---- */

/* A size is left as it is until there is a mean move to measure it by. */
static exg_fit_rule fit_of(const exg_factored *f)
{
    const exg_parameters *P = exg_parameters_of(f->engine);
    exg_fit_rule fit = {.least = (float)P->factored_least,
                        .most = (float)P->factored_most,
                        .of_fixed = (float)(P->factored_fixed * f->narrowing),
                        .least_ratio =
                            (float)exg_max(1 / P->factored_range, P->factored_fixed * f->narrowing),
                        .most_ratio = (float)(P->factored_range / f->narrowing),
                        .scale = f->scale,
                        .relaxation = P->factored_relaxation,
                        .polishes = f->polishes};
    for (int k = 0; k < 2; k++)
        if (isnormal((float)(1 / f->mean_moves[k]))) {
            fit.per_move[k] = (float)(1 / f->mean_moves[k]);
            fit.smoothing[k] = (float)P->factored_smoothing;
        }
    return fit;
}

static void visit_pivots(const exg_factored *f, const exg_splitting *step, exg_sum_task *task,
                         double sums[EXG_SUMS])
{
    const int64_t size = exg_kkt_size(step->kkt);
    exg_fitting job = {step->vectors, f->members, fit_of(f), step->solved, f->lines};
    f->engine->effort->work += (double)(PIVOT_WORK * size);
    exg_team_sum(step->kkt->team, size, PIVOT_WORK * size / 2, task, &job, &exg_plain_sums, sums);
}

static void admit_newcomers(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const exg_factored *f = argument;
    const exg_members *m = &f->members;
    const exg_fit_rule fit = fit_of(f);
    for (int64_t k = start; k < end; k++) {
        if (m->distance[k] != 0)
            continue;
        const exg_line_state *line = &f->lines[m->position[k]];
        const float unit = fabsf(m->unit[k]);
        const double T = f->scale * unit * unit, w = -T * line->gradient;
        const float v = (float)exg_clip(w, line->lower, line->upper);
        m->v_offset[k] = w <= line->lower ? -INFINITY : w >= line->upper ? INFINITY : v;
        m->z_offset[k] = line->lower < line->upper ? (float)(v / T) : 0;
        const float z = isinf(m->v_offset[k]) ? line->gradient + m->z_offset[k] : 0;
        m->distance[k] =
            exg_smoothed(&fit, 0, 1, exg_smaller(v - line->lower, line->upper - v) / unit);
        m->force[k] = exg_smoothed(&fit, 1, 1, fabsf(z) * unit);
    }
}

void exg_factored_admit(const exg_factored *f, const exg_kkt *kkt)
{
    const int64_t size = exg_kkt_size(kkt);
    exg_team_run_ranges(kkt->team, size, 4 * size, admit_newcomers, (void *)f);
}

/* ---- The end of a period ---- */

typedef struct {
    const exg_side *side;
    const int32_t *pivot;
    const double *moves; /* by pivot; the zero before the first serves the lines outside K */
} storing;

/* t is the more nearly feasible of the two points, and u its multiplier. Each is put in its set. */
static void store_point(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)sums;
    const storing *j = argument;
    const exg_side side = *j->side;
    const int32_t *pivot = j->pivot + shard->start;
    double *moves = tile;
    for (int64_t i = 0; i < shard->size; i++)
        moves[i] = j->moves[pivot[i]];
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        const double value = side.centre[i] + moves[i - shard->start];
        side.point[i] = side.sign < 0
                            ? exg_clip_multiplier(value, side.axis.lower[i], side.axis.upper[i])
                            : exg_clip(value, side.axis.lower[i], side.axis.upper[i]);
    }
}

void exg_factored_store_pair(exg_factored *f, const exg_splitting *step)
{
    exg_engine *engine = f->engine;
    double sums[EXG_SUMS];
    visit_pivots(f, step, step->kernels->find_moves, sums);
    f->next_moves[0] = sums[0] / sums[1];
    f->next_moves[1] = sums[2] / sums[3];
    const int32_t *pivot = f->pivot;
    for (int side = 0; side < 2; side++) {
        const exg_side *s = &engine->side[side];
        if (f->polishes && side == EXGAP_ROWS)
            exg_side_copy(step->kkt->team, s, s->centre, s->point);
        else
            exg_engine_visit(engine, side, store_point, &(storing){s, pivot, (double *)f->lines},
                             NULL);
        engine->effort->work += (double)(PIVOT_WORK * engine->side[side].size);
        pivot += engine->side[side].size;
    }
    exg_engine_multiply_pair(engine);
}

static double power_of(double quotient, double exponent)
{
    return isnan(quotient) ? 1
                           : pow(exg_clip(quotient, 1 / MOST_QUOTIENT, MOST_QUOTIENT), exponent);
}

/* A larger scale favours the costs over feasibility. A sudden fall would send the duals far out
 * along a face that has no end, where their rounding spoils the gap for good. Once only feasibility
 * is missing, a large scale would chase differences in cost that no longer matter, and each such
 * move breaks bounds anew. */
static double next_scale(const exg_factored *f, double distance_ratio, exg_period period)
{
    const exg_parameters *P = exg_parameters_of(f->engine);
    double factor = power_of(distance_ratio / f->scale, P->factored_damping) /
                    power_of(period.imbalance, P->factored_balance);
    factor = exg_clip(factor, 1 / P->factored_most_change, P->factored_most_change);
    if (period.are_rows_left)
        factor = exg_min(factor, P->factored_last_rows);
    if (period.are_columns_left)
        factor = exg_max(factor, P->factored_last_columns);
    return exg_clip(factor * f->scale, 1 / MOST_SCALE, MOST_SCALE);
}

/* One period's moves are erratic, so the means follow them part of the way. Their quotient is drawn
 * towards the scale, which it equals in a balanced period. */
static void update_mean_moves(exg_factored *f)
{
    const exg_parameters *P = exg_parameters_of(f->engine);
    double *mean = f->mean_moves;
    if (f->polishes && isnormal(f->next_moves[0])) { /* they fall by decades */
        mean[0] = f->next_moves[0];
        mean[1] = mean[0] / f->scale;
        return;
    }
    for (int k = 0; k < 2; k++)
        if (isnormal(f->next_moves[k]))
            mean[k] = isnormal(mean[k]) ? sqrt(mean[k] * f->next_moves[k]) : f->next_moves[k];
    if (isnormal(mean[0] * mean[1])) {
        const double pull = pow(f->scale * mean[1] / mean[0], P->factored_move_balance);
        mean[0] *= pull;
        mean[1] /= pull;
    }
}

static void narrow_by(exg_factored *f, double factor)
{
    f->narrowing = exg_clip(factor * f->narrowing, 1, exg_parameters_of(f->engine)->most_narrowing);
}

void exg_factored_refit(exg_factored *f, const exg_splitting *step, exg_period period)
{
    const exg_parameters *P = exg_parameters_of(f->engine);
    double sums[EXG_SUMS];
    narrow_by(f, 1 / P->factored_widening);
    update_mean_moves(f);
    visit_pivots(f, step, step->kernels->fit, sums);
    if (!f->polishes)
        f->scale = next_scale(f, sqrt(sums[0] / sums[1]), period);
}

/* Polishing fits T to moves that are tiny beside those to an optimum, so T then starts afresh. */
void exg_factored_polish(exg_factored *f, const exg_splitting *step, bool polishes)
{
    f->polishes = polishes;
    if (polishes) {
        memcpy(f->usual_moves, f->mean_moves, sizeof f->mean_moves);
        return;
    }
    memcpy(f->mean_moves, f->usual_moves, sizeof f->mean_moves);
    memset(f->members.distance, 0, (size_t)exg_kkt_size(step->kkt) * sizeof(float));
    exg_factored_describe_lines(f);
    exg_factored_admit(f, step->kkt);
}

/* Swaps the engine's pair and centres. In place of a refit, that takes the period back. */
static void swap_centres(exg_factored *f)
{
    for (exg_side *side = f->engine->side; side < f->engine->side + 2; side++) {
        double *point = side->point, *product = side->product;
        side->point = side->centre;
        side->product = side->centre_product;
        side->centre = point;
        side->centre_product = product;
    }
}

bool exg_factored_narrow(exg_factored *f)
{
    const exg_parameters *P = exg_parameters_of(f->engine);
    if (f->narrowing >= P->most_narrowing)
        return false;
    narrow_by(f, P->narrowing_divergence);
    swap_centres(f);
    return true;
}

/* ---- The start of a period ---- */

exgap_error exg_factored_begin_period(exg_factored *f, exg_splitting *step)
{
    swap_centres(f);
    visit_pivots(f, step, step->kernels->load, NULL);
    step->k = 0;
    f->engine->effort->factorizations++;
    return exg_kkt_factor(step->kkt, step->solved);
}
