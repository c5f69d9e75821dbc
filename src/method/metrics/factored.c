/* T is refitted at each restart, so that it tends to 0 on a variable at its bound and to infinity
 * on a basic one, as an interior point method's scaling does. Any T is safe. Weighing each
 * constraint by itself is from superADMM (Verheijen, Goswami and Lazar). */
#include "method/factor.h"
#include "method/metrics/metrics.h"

enum { REFIT_WORK = 10 };
static const double MOST_SCALE = 1e30;

/* Of v; that of z is its inverse. */
static double unit_at(const exg_engine *engine, int64_t k)
{
    const exg_factor *f = engine->factor;
    const double unit = engine->side[f->is_row[k]].unit[f->position[k]];
    return f->is_row[k] ? 1 / unit : unit;
}

/* v and z of the pair: the two parts of w = value - T gradient. */
static exg_coordinate split(const exg_engine *engine, int64_t k)
{
    exg_coordinate c = exg_coordinate_at(engine, k);
    const double T = engine->factor->T[k], w = c.value - T * (c.gradient + c.cost);
    const double v = exg_clip(w, c.lower, c.upper);
    c.gradient = v == w ? -c.cost : c.gradient + (v - c.value) / T;
    c.value = v;
    return c;
}

static exg_coordinate last_at(const exg_engine *engine, int64_t k)
{
    if (engine->factor->is_resting[k])
        return split(engine, k);
    exg_coordinate c = exg_coordinate_at(engine, k);
    c.value = engine->factor->last_v[k];
    c.gradient = engine->factor->last_z[k];
    return c;
}

/* T without its scale and unit. */
static double shape_at(const exg_engine *engine, int64_t k, exg_coordinate c)
{
    const exg_parameters *P = exg_parameters_of(engine);
    const exg_factor *f = engine->factor;
    const double least = P->factored_fixed * f->narrowing, most = P->factored_range / f->narrowing;
    return c.lower == c.upper ? least
           : isinf(c.lower) && isinf(c.upper)
               ? most
               : exg_clip((double)f->distance[k] / f->force[k],
                          exg_max(1 / P->factored_range, least), most);
}

/* T without its scale. */
static double unscaled_at(const exg_engine *engine, int64_t k, exg_coordinate c)
{
    const double unit = unit_at(engine, k);
    return shape_at(engine, k, c) * unit * unit;
}

static void sum_moves(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    const exg_factor *f = engine->factor;
    for (int64_t k = start; k < end; k++) {
        const exg_coordinate c = last_at(engine, k);
        const double unit = unit_at(engine, k);
        sums[0] += fabs(c.value - f->v[k]) / unit;
        sums[1] += c.value != f->v[k];
        sums[2] += fabs(c.gradient - f->z[k]) * unit;
        sums[3] += c.gradient != f->z[k];
    }
}

static float smoothed(const exg_parameters *P, float old, double size)
{
    const double wanted = exg_min(size + P->factored_least, P->factored_most);
    return isnan(size) ? old : (float)(old + P->factored_smoothing * (wanted - old));
}

static double in_moves(double size, double mean_move)
{
    return isnormal(mean_move) ? size / mean_move : NAN;
}

/* Takes the distance and the force of c in, and sets T without its scale. Returns that force. */
static double measure(const exg_engine *engine, int64_t k, exg_coordinate c)
{
    const exg_parameters *P = exg_parameters_of(engine);
    const exg_factor *f = engine->factor;
    const double unit = unit_at(engine, k), room = exg_min(c.value - c.lower, c.upper - c.value);
    const double force = in_moves(fabs(c.gradient + c.cost) * unit, f->mean_moves[1]);
    f->distance[k] = smoothed(P, f->distance[k], in_moves(room / unit, f->mean_moves[0]));
    f->force[k] = smoothed(P, f->force[k], force);
    f->T[k] = unscaled_at(engine, k, c);
    return force;
}

/* Also moves the centres, and sums the squares of their moves in the new norms without the scale.
 * A column that a great force has kept on its bound comes to rest there. */
static void reshape(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    const exg_parameters *P = exg_parameters_of(engine);
    const exg_factor *f = engine->factor;
    for (int64_t k = start; k < end; k++) {
        const exg_coordinate c = last_at(engine, k);
        const double force = measure(engine, k, c);
        sums[0] += (c.value - f->v[k]) * (c.value - f->v[k]) / f->T[k];
        sums[1] += (c.gradient - f->z[k]) * (c.gradient - f->z[k]) * f->T[k];
        f->is_resting[k] =
            k < f->may_rest && !f->is_row[k] && c.value == f->v[k] && force > P->resting_force;
        if (f->is_resting[k])
            engine->side[EXGAP_COLUMNS].point[f->position[k]] = c.value;
        f->v[k] = c.value;
        f->z[k] = c.gradient;
    }
}

static double curvature_at(const exg_engine *engine, int64_t at)
{
    const cs_dl *Q = &engine->hessian;
    for (int64_t k = Q->p ? Q->p[at] : 0; Q->p && k < Q->p[at + 1]; k++)
        if (Q->i[k] == at)
            return Q->x[k];
    const double *quadratic = engine->side[EXGAP_COLUMNS].axis.quadratic;
    return quadratic ? quadratic[at] : 0;
}

static void load_diagonal(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    (void)sums;
    const exg_factor *f = engine->factor;
    for (int64_t k = start; k < end; k++) {
        f->T[k] *= f->scale;
        f->ldl.pivots[k] = f->is_row[k]
                               ? -f->T[k]
                               : 1 / f->T[k] + exg_max(curvature_at(engine, f->position[k]), 0);
    }
}

static exgap_error factorize(exg_engine *engine)
{
    exg_effort *effort = engine->effort;
    exg_factor *f = engine->factor;
    const exg_phase outer = exg_phase_enter(&effort->context->phases, EXG_PHASE_FACTOR);
    exg_factor_choose_members(engine);
    exg_factor_visit(engine, 2, load_diagonal, NULL);
    const exgap_error error =
        exg_ldl_factor(effort->context, effort->machine.team, &f->ldl, f->ldl.pivots);
    effort->factorizations++;
    effort->work += f->factor_work;
    exg_phase_enter(&effort->context->phases, outer);
    return error;
}

static void shape_again(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    (void)sums;
    for (int64_t k = start; k < end; k++) {
        engine->factor->T[k] = unscaled_at(engine, k, exg_coordinate_at(engine, k));
        engine->factor->is_resting[k] = false;
    }
}

/* Exact solves would not let the residual grow, so that run is dropped. */
static exgap_error repeat_run(exg_engine *engine)
{
    for (int which = 0; which < 2; which++)
        exg_engine_copy(engine, which, engine->side[which].centre, engine->side[which].point);
    exg_engine_multiply_pair(engine);
    exg_factor_visit(engine, REFIT_WORK, shape_again, NULL);
    return factorize(engine);
}

static double residual(exg_engine *engine)
{
    return engine->residual / engine->factor->first_residual;
}

/* Once only feasibility is missing, a larger scale would chase differences in cost that no longer
 * matter, and each such move breaks bounds anew. */
static double next_scale(const exg_engine *engine, double distance_ratio, bool are_rows_left)
{
    const exg_parameters *P = exg_parameters_of(engine);
    const exg_factor *f = engine->factor;
    const double most = P->factored_most_change, change = distance_ratio / f->scale;
    double factor = isnan(change) ? 1 : pow(exg_clip(change, 1 / most, most), P->factored_damping);
    if (!isnan(f->imbalance))
        factor /= pow(exg_clip(f->imbalance, 1 / most, most), P->factored_balance);
    if (are_rows_left)
        factor = exg_min(factor, P->factored_last_rows);
    return exg_clip(factor * f->scale, 1 / MOST_SCALE, MOST_SCALE);
}

static exgap_error refit(exg_engine *engine, exg_balance balance)
{
    const exg_parameters *P = exg_parameters_of(engine);
    exg_factor *f = engine->factor;
    double sums[EXG_SUMS];
    const bool has_diverged =
        !(residual(engine) <= P->factored_divergence) && f->narrowing < P->most_narrowing;
    const double step = has_diverged                           ? P->narrowing_divergence
                        : exg_ldl_first_replaced(&f->ldl) >= 0 ? P->narrowing_lost_pivot
                                                               : 1 / P->factored_widening;
    f->narrowing = exg_clip(step * f->narrowing, 1, P->most_narrowing);
    if (has_diverged)
        return repeat_run(engine);
    exg_factor_visit(engine, REFIT_WORK, sum_moves, sums);
    f->mean_moves[0] = sums[0] / sums[1];
    f->mean_moves[1] = sums[2] / sums[3];
    exg_factor_visit(engine, REFIT_WORK, reshape, sums);
    if (f->may_rest > 0)
        exg_engine_multiply(engine, EXGAP_ROWS, engine->side[EXGAP_COLUMNS].point,
                            engine->side[EXGAP_ROWS].product);
    f->scale = next_scale(engine, sqrt(sums[0] / sums[1]), balance.are_rows_left);
    return factorize(engine);
}

/* Without moves to measure them by, all distances and forces start as 1. */
static void start_at_pair(exg_engine *engine, int64_t start, int64_t end, double sums[EXG_SUMS])
{
    (void)sums;
    const exg_factor *f = engine->factor;
    for (int64_t k = start; k < end; k++) {
        f->distance[k] = f->force[k] = 1;
        f->T[k] = f->scale * unit_at(engine, k) * unit_at(engine, k);
        const exg_coordinate c = split(engine, k);
        f->v[k] = c.value;
        f->z[k] = c.gradient;
        f->is_resting[k] = false;
        measure(engine, k, c);
    }
}

/* After another metric, its last run gives the mean moves and the scale. */
static exgap_error begin(exg_engine *engine)
{
    EXG_TRY(exg_diagonal_metric.begin(engine));
    EXG_TRY(exg_factor_lay_out(engine));
    exg_factor *f = engine->factor;
    for (int side = 0; side < 2; side++)
        f->mean_moves[side] = engine->effort->pairs > 0 ? exg_typical_move(engine, side) : NAN;
    f->scale = f->mean_moves[0] / f->mean_moves[1];
    if (!isnormal(f->scale)) {
        f->mean_moves[0] = f->mean_moves[1] = NAN;
        f->scale = exg_parameters_of(engine)->factored_first_scale / engine->weight;
    }
    f->narrowing = 1;
    exg_factor_visit(engine, REFIT_WORK, start_at_pair, NULL);
    return factorize(engine);
}

/* A dear factor gets more steps for its price. */
static exg_schedule schedule(const exg_engine *engine)
{
    const exg_parameters *P = exg_parameters_of(engine);
    const exg_factor *f = engine->factor;
    const double steps = exg_clip(P->factored_test_share * f->factor_work / f->solve_work,
                                  P->factored_test_fewest, P->factored_test_most);
    return (exg_schedule){
        0, steps, steps, P->factored_sufficient, P->restart_necessary, P->factored_artificial};
}

const exg_metric exg_factored_metric = {begin, refit, residual, schedule};
