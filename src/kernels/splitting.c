#include "kernels/splitting.h"

#include <math.h>

#include "base/numeric.h"
#include "base/vectors.h"

enum { FLOATS = EXG_VECTOR_BYTES / 4, FETCH_AHEAD = 24 };
static const double LARGEST_T = 1e36;
/* Within this part of its push t is put on the bound, where a penalty would magnify the rest. */
static const double PINNED = 1e-12;
/* The part of a reduced cost that holds a variable on its bound while polishing. */
static const float HOLD = 0.03F;

/* One comparison of this tells whether v is inside. GCC does not vectorize the two that it saves.
 */
EXG_INLINE float room_of(float v, float lower, float upper)
{
    return exg_smaller(v - lower, upper - v);
}

/* ---- The step ---- */

static void reflect(exg_splitting_vectors s, double relaxation, int64_t start, int64_t end,
                    double *solved)
{
    if (relaxation > 0) {
#pragma omp simd simdlen(FLOATS)
        for (int64_t i = start; i < end; i++)
            s.w[i] = (float)(s.w[i] + relaxation * (exg_splitting_t(&s, i, solved[i - start]) -
                                                    exg_splitting_v(&s, i)));
    }
#pragma omp simd simdlen(FLOATS)
    for (int64_t i = start; i < end; i++)
        solved[i - start] = exg_splitting_reflection(&s, i) / (s.T[i] < 0 ? 1 : s.T[i]);
}

static exg_splitting_residual measure(exg_splitting_vectors s, int64_t start, int64_t end,
                                      const double *solved)
{
    double primal = 0, dual = 0;
#pragma omp simd simdlen(FLOATS) reduction(+ : primal, dual)
    for (int64_t i = start; i < end; i++) {
        const float v = exg_splitting_v(&s, i);
        const double r = exg_splitting_t(&s, i, solved[i - start]) - v;
        const double term = r * r / fabsf(s.T[i]);
        const double room = room_of(v, s.lower[i], s.upper[i]);
        primal += room > 0 ? 0 : term;
        dual += room > 0 ? term : 0;
    }
    return (exg_splitting_residual){primal, dual};
}

/* ---- The fit ---- */

EXG_INLINE float clipped(float v, float lower, float upper)
{
    return exg_smaller(exg_larger(v, lower), upper);
}

/* T over scale unit^2: (distance / force)^(7/8). The whole quotient would trust the pair's guess at
 * the active set too far. */
EXG_INLINE float ratio_of(const exg_fit_rule *fit, float distance, float force, float lower,
                          float upper)
{
    const float quotient = distance / force, damped = quotient / sqrtf(sqrtf(sqrtf(quotient)));
    const float ratio = clipped(damped, fit->least_ratio, fit->most_ratio);
    const float unless_fixed = exg_smaller(-lower, upper) == INFINITY ? fit->most_ratio : ratio;
    return lower == upper ? fit->of_fixed : unless_fixed;
}

/* w at a pivot's centres, with which the period began. */
EXG_INLINE float first_w(const exg_splitting_vectors *s, const exg_members *m, int64_t k)
{
    const float offset = m->v_offset[k], push = s->push[k], pull = fabsf(s->T[k]) * m->z_offset[k];
    return clipped(offset, s->lower[k], s->upper[k]) + (fabsf(offset) < INFINITY ? push : -pull);
}

/* The last v and z of a pivot, and their moves in the period. An equation's z is left out. */
typedef struct {
    float v, z, v_move, z_move, room;
} outcome;

EXG_INLINE outcome outcome_of(const exg_splitting_vectors *s, const exg_members *m, int64_t k)
{
    const float lower = s->lower[k], upper = s->upper[k], per_T = 1 / fabsf(s->T[k]);
    const float w0 = first_w(s, m, k), push = s->push[k];
    const float v = exg_splitting_v(s, k), v0 = clipped(w0 - push, lower, upper);
    const float room = room_of(v, lower, upper), own = room > 0 ? -push : v - s->w[k];
    const float first = room_of(v0, lower, upper) > 0 ? -push : v0 - w0;
    return (outcome){v, (own + push) * per_T, v - v0, lower < upper ? (own - first) * per_T : 0,
                     room};
}

static void find_moves(void *argument, int64_t start, int64_t end, void *part)
{
    const exg_fitting *job = argument;
    const exg_splitting_vectors s = job->step;
    const exg_members m = job->members;
    const double *solved = job->solved;
    double *moves = (double *)job->lines;
    float v_moves = 0, v_count = 0, z_moves = 0, z_count = 0;
#pragma omp simd simdlen(FLOATS) reduction(+ : v_moves, v_count, z_moves, z_count)
    for (int64_t k = start; k < end; k++) {
        const outcome o = outcome_of(&s, &m, k);
        v_moves += fabsf(o.v_move / m.unit[k]);
        v_count += o.v_move != 0 ? 1.0F : 0.0F;
        z_moves += fabsf(o.z_move * m.unit[k]);
        z_count += o.z_move != 0 ? 1.0F : 0.0F;
    }
#pragma omp simd simdlen(FLOATS)
    for (int64_t k = start; k < end; k++) {
        const float v = exg_splitting_v(&s, k);
        const float beyond = v == s.lower[k] ? -INFINITY : v == s.upper[k] ? INFINITY : 0;
        const double reach = ((s.T[k] > 0) & (beyond != 0)) ? (float)PINNED * fabsf(s.push[k]) : 0;
        moves[k] = fabs(solved[k] - v) < reach ? beyond : solved[k];
    }
    memcpy(part, (double[]){v_moves, v_count, z_moves, z_count}, 4 * sizeof(double));
}

/* The centres come from w + relaxation (t - v), a last step that needs no solve. */
static void fit(void *argument, int64_t start, int64_t end, void *part)
{
    const exg_fitting *job = argument;
    const exg_splitting_vectors s = job->step;
    const exg_members m = job->members;
    const exg_fit_rule rule = job->rule;
    const double *solved = job->solved;
    double v_squares = 0, z_squares = 0;
#pragma omp simd simdlen(FLOATS) reduction(+ : v_squares, z_squares)
    for (int64_t k = start; k < end; k++) {
        const double t = exg_splitting_t(&s, k, solved[k]);
        const double reflection = exg_splitting_reflection(&s, k);
        s.w[k] += (float)(rule.relaxation * (t - exg_splitting_v(&s, k)));
        const outcome o = outcome_of(&s, &m, k);
        const float lower = s.lower[k], upper = s.upper[k], unit = fabsf(m.unit[k]);
        const float z_change = (float)((o.v - (double)s.w[k]) - (reflection - t));
        const float v_offset = o.v - (s.T[k] < 0 ? (float)t : clipped((float)t, lower, upper));
        m.v_offset[k] = o.room > 0 ? v_offset : o.v <= lower ? -INFINITY : INFINITY;
        m.z_offset[k] = lower < upper ? z_change / fabsf(s.T[k]) : 0;
        m.distance[k] = exg_smoothed(&rule, 0, m.distance[k], o.room / unit);
        m.force[k] = exg_smoothed(&rule, 1, m.force[k], fabsf(o.z) * unit);
        const float ratio = ratio_of(&rule, m.distance[k], m.force[k], lower, upper);
        const double v_move = o.v_move / unit, z_move = o.z_move * unit;
        v_squares += v_move * v_move / ratio;
        z_squares += z_move * z_move * ratio;
    }
    memcpy(part, (double[]){v_squares, z_squares}, 2 * sizeof(double));
}

/* The only costs left are those that press a variable on its bound, so any feasible point of that
 * face is optimal. The centres are the pair itself. */
static void drop_costs(exg_splitting_vectors s, exg_members m, int64_t start, int64_t end)
{
#pragma omp simd simdlen(FLOATS)
    for (int64_t k = start; k < end; k++) {
        const float offset = fabsf(m.v_offset[k]) < INFINITY ? 0 : m.v_offset[k];
        s.push[k] *= offset * s.push[k] < 0 ? HOLD : 0;
        m.v_offset[k] = offset;
        m.z_offset[k] = 0;
    }
}

static void load(void *argument, int64_t start, int64_t end, void *part)
{
    (void)part;
    const exg_fitting *job = argument;
    const exg_splitting_vectors s = job->step;
    const exg_members m = job->members;
    const exg_fit_rule rule = job->rule;
    const exg_line_state *lines = job->lines;
    double *diagonal = job->solved;
    for (int64_t k = start; k < end; k++) {
        __builtin_prefetch(lines + m.position[exg_min_count(k + FETCH_AHEAD, end - 1)]);
        const exg_line_state line = lines[m.position[k]];
        s.lower[k] = line.lower;
        s.upper[k] = line.upper;
        s.push[k] = line.gradient;
        s.T[k] = line.held;
    }
    if (rule.polishes)
        drop_costs(s, m, start, end);
#pragma omp simd simdlen(FLOATS)
    for (int64_t k = start; k < end; k++) {
        const double ratio = ratio_of(&rule, m.distance[k], m.force[k], s.lower[k], s.upper[k]);
        const float T = (float)exg_clip(rule.scale * (ratio * m.unit[k] * m.unit[k] + s.T[k]),
                                        1 / LARGEST_T, LARGEST_T);
        s.push[k] *= T;
        s.T[k] = m.unit[k] < 0 ? -T : T;
        s.w[k] = first_w(&s, &m, k);
    }
#pragma omp simd simdlen(FLOATS)
    for (int64_t k = start; k < end; k++) {
        const double T = s.T[k];
        diagonal[k] = T < 0 ? T : 1 / T;
    }
    for (int64_t k = start; m.curvature && k < end; k++)
        diagonal[k] += m.curvature[k];
}

const exg_splitting_kernels EXG_ISA(exg_splitting_kernels) = {reflect, measure, find_moves, fit,
                                                              load};
