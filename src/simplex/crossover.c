/* From a point near an optimum to a basis near an optimal one, after Megiddo, Bixby and Saltzman,
 * and Schork and Gondzio's IPX. The point is first made complementary. The pushes keep it so, and
 * carry its residuals along unchanged. */
#include <stdlib.h>

#include "base/quantile.h"
#include "simplex/pivot.h"

enum { FEW_PUSHES = 100 };
static const double PUSH_PIVOT = 1e-6; /* the least */
/* A smaller entry of a push's column is what cancellation left. On a long column it would spread.
 */
static const double NOISE = 1e-10;

static void load_point(exg_simplex *s, const double *x, const double *y)
{
    double *activities = s->x + s->n, *prices = s->d + s->n;
    for (int32_t i = 0; i < s->m; i++) {
        activities[i] = 0;
        prices[i] = y[i] * s->scale[s->n + i] / s->cost_scale;
    }
    for (int32_t j = 0; j < s->n; j++) {
        const exg_packed column = exg_line_of(&s->columns, j);
        const double value = s->x[j] = x[j] / s->scale[j];
        double d = s->now.cost[j];
        for (int32_t k = 0; k < column.count; k++) {
            activities[column.index[k]] += column.value[k] * value;
            d -= column.value[k] * prices[column.index[k]];
        }
        s->d[j] = d;
    }
    s->lu.work += 4. * (double)s->columns.used + 60. * s->size;
}

/* The bound that the reduced cost presses on. */
static double pressed_bound(const exg_simplex *s, int32_t j)
{
    return s->d[j] > 0 ? s->now.lower[j] : s->now.upper[j];
}

/* A typical distance from the bounds over a typical reduced cost: the geometric means of each, over
 * the variables for which it is the larger by the last such ratio. */
static double find_ratio(const exg_simplex *s)
{
    const int32_t stride = s->size >> 14 | 1;
    double ratio = 1;
    for (int round = 0; round < 3; round++) {
        double logs[2] = {0, 0}, counts[2] = {0, 0};
        for (int32_t j = 0; j < s->size; j += stride) {
            const double room = exg_min(s->x[j] - s->now.lower[j], s->now.upper[j] - s->x[j]);
            const bool is_bound = ratio * fabs(s->d[j]) > exg_max(room, 0);
            const double size = is_bound ? fabs(s->d[j]) : room;
            if (s->is_priced[j] && size > 1e3 * s->tolerance && isfinite(size)) {
                logs[is_bound] += ilogb(size);
                counts[is_bound]++;
            }
        }
        ratio = exp2(logs[0] / exg_max(counts[0], 1) - logs[1] / exg_max(counts[1], 1));
    }
    return ratio;
}

/* Lists the variables for the first basis in `order`, and returns their number. */
static int32_t make_complementary(exg_simplex *s, const int8_t *hints)
{
    const double ratio = find_ratio(s);
    int32_t count = 0;
    for (int32_t j = 0; j < s->size; j++) {
        s->x[j] = exg_clip(s->x[j], s->now.lower[j], s->now.upper[j]);
        if (fabs(s->x[j] - pressed_bound(s, j)) < ratio * fabs(s->d[j]))
            s->x[j] = pressed_bound(s, j);
        else
            s->d[j] = 0;
        if (fabs(s->x[j] - exg_nearest_bound(s, j)) <= s->tolerance)
            s->x[j] = exg_nearest_bound(s, j);
        s->status[j] = exg_status_at(s, j);
        if (s->status[j] == EXGAP_AT_ZERO ||
            (hints && hints[j] == EXGAP_BASIC && fabs(s->d[j]) <= s->tolerance))
            s->order[count++] = j;
    }
    return count;
}

/* Of a wide model, only the columns with the smallest reduced costs are priced. */
static void rest_columns(exg_simplex *s)
{
    const double wanted = s->context->parameters.simplex_priced * s->m + 1000;
    if (s->n < s->context->parameters.simplex_wide * wanted)
        return;
    exg_histogram sizes = {0};
    for (int32_t j = 0; j < s->n; j++)
        exg_histogram_add(&sizes, s->is_priced[j] ? s->d[j] : INFINITY);
    int exponent = 0;
    for (int64_t below = sizes.counts[0]; (double)below < wanted && exponent < EXG_EXPONENTS - 2;)
        below += sizes.counts[++exponent];
    const double most = ldexp(1, exponent - 1022);
    for (int32_t j = 0; j < s->n; j++)
        s->is_priced[j] &= fabs(s->d[j]) < most;
    s->has_resting = true;
}

/* Brings a basic variable's reduced cost to 0, or takes the variable out of the basis. */
static void push_dual(exg_simplex *s, int32_t j)
{
    const double sign = s->d[j] > 0 ? 1 : -1;
    exg_simplex_row(s, j);
    const exg_ratio in = exg_dual_ratio_test(s, sign, fabs(s->d[j]), &(double){0}, PUSH_PIVOT);
    exg_simplex_move_duals(s, j, sign * in.step);
    if (in.variable < 0)
        return;
    exg_lu_spike(&s->lu, in.variable); /* no value moves, and the whole column is often dense */
    exg_simplex_exchange(s, in.variable, j, in.entry);
}

static exg_ratio ratio_towards(exg_simplex *s, int32_t j, double bound)
{
    return exg_primal_ratio_test(s, bound > s->x[j] ? 1 : -1, fabs(bound - s->x[j]), PUSH_PIVOT);
}

/* Brings a nonbasic variable to a bound, or takes it into the basis. A far bound stands for none,
 * and a vertex there would drown in its rounding, so the other way is tried too. */
static void push_primal(exg_simplex *s, int32_t j)
{
    double bound = exg_nearest_bound(s, j);
    exg_lu_column(&s->lu, j, NOISE, &s->column);
    exg_ratio out = ratio_towards(s, j, bound);
    if (!exg_is_near(s->x[j] + out.step, s->x[j])) {
        const double other = bound > s->x[j] ? s->now.lower[j] : s->now.upper[j];
        const exg_ratio back = ratio_towards(s, j, other);
        bound = back.step < out.step ? other : bound;
        out = back.step < out.step ? back : out;
    }
    const double sign = bound > s->x[j] ? 1 : -1;
    exg_simplex_move_values(s, j, sign * out.step);
    if (out.variable < 0) {
        s->x[j] = bound;
        s->status[j] = exg_status_at(s, j);
    } else {
        s->x[out.variable] = (sign * out.entry > 0 ? s->now.lower : s->now.upper)[out.variable];
        exg_simplex_exchange(s, j, out.variable, out.entry);
    }
}

static bool needs_push(const exg_simplex *s, int32_t j)
{
    return s->phase == EXG_DUAL_PUSHES
               ? s->status[j] == EXGAP_BASIC && fabs(s->d[j]) > s->tolerance
               : s->status[j] == EXGAP_AT_ZERO && s->x[j] != exg_nearest_bound(s, j);
}

void exg_begin_pushes(exg_simplex *s, exg_simplex_phase phase)
{
    s->phase = phase;
    s->next_push = s->size - 1;
    s->pushes_began = s->lu.work;
    s->pushes_done = s->pushes_due = 0;
    for (int32_t j = 0; j < s->size; j++)
        s->pushes_due += needs_push(s, j);
}

static int64_t greatest_common_divisor(int64_t a, int64_t b)
{
    return b == 0 ? a : greatest_common_divisor(b, a % b);
}

/* Pushes along a chain, such as a store's hours, would each lengthen one run of basic variables and
 * solve with all of it. Taken at this stride they spread evenly, and the runs stay short. */
static int64_t golden_stride(int64_t size)
{
    int64_t stride = (int64_t)(0.6180339887 * (double)size) + 1;
    while (greatest_common_divisor(stride, size) != 1)
        stride++;
    return stride;
}

/* Pushes grow dearer as they go, so it gives up once their pace shows that the work will not last.
 */
bool exg_push(exg_simplex *s)
{
    const int64_t stride = golden_stride(s->size);
    for (; s->next_push >= 0 && exg_simplex_may_pivot(s); s->next_push--) {
        const int32_t j = (int32_t)(s->next_push * stride % s->size);
        if (!needs_push(s, j))
            continue;
        (s->phase == EXG_DUAL_PUSHES ? push_dual : push_primal)(s, j);
        const double pace = (s->lu.work - s->pushes_began) / ++s->pushes_done;
        if (s->pushes_done > FEW_PUSHES &&
            (s->pushes_due - s->pushes_done) * pace > s->most_work - s->lu.work)
            s->most_work = 0;
    }
    return s->next_push < 0;
}

void exg_simplex_cross_over(exg_simplex *s, const double *x, const double *y, const int8_t *hints)
{
    load_point(s, x, y);
    const int32_t count = make_complementary(s, hints);
    rest_columns(s);
    exg_simplex_factor(s, s->order, count, EXG_CRASH_DEPENDENT);
    if (exg_simplex_runs(s))
        exg_simplex_index_rows(s);
    exg_begin_pushes(s, EXG_DUAL_PUSHES);
}
