/* From a point near an optimum to a basis near an optimal one, after Megiddo, Bixby and Saltzman,
 * and Schork and Gondzio's IPX. Here the point is made complementary, and gets a first basis. */
#include <stdlib.h>

#include "base/quantile.h"
#include "simplex/pivot.h"

/* In tolerances: a nonbasic variable within this of a bound is on it. */
static const double DOUBT = 1e4;

/* A value is moved to its bound only if its reduced cost outweighs the move so clearly. The
 * residual of a wrong move costs far more pivots than that of a reduced cost wrongly cleared. */
static const double SURE = 1e-3;

static const double LARGEST_INVERSE = 1e6; /* of an entry of the first basis's inverse */
enum { CRASH_ROUNDS = 4 };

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
        for (int32_t k = 0; k < column.count; k++)
            activities[column.index[k]] += column.value[k] * value;
        s->d[j] = exg_reduced_cost(s, j, prices, &(double){0});
    }
    s->lu.work += 4. * (double)s->columns.used + 60. * s->size;
}

/* A typical distance from the bounds over a typical reduced cost: the geometric means of each, over
 * the variables for which it is the larger by the last such ratio. */
static double find_ratio(const exg_simplex *s, const double *d)
{
    const int32_t stride = s->size >> 14 | 1;
    double ratio = 1;
    for (int round = 0; round < 3; round++) {
        double logs[2] = {0, 0}, counts[2] = {0, 0};
        for (int32_t j = 0; j < s->size; j += stride) {
            const double room = exg_min(s->x[j] - s->now.lower[j], s->now.upper[j] - s->x[j]);
            const bool is_bound = ratio * fabs(d[j]) > exg_max(room, 0);
            const double size = is_bound ? fabs(d[j]) : room;
            if (s->is_priced[j] && size > 1e3 * s->tolerance && isfinite(size)) {
                logs[is_bound] += ilogb(size);
                counts[is_bound]++;
            }
        }
        ratio = exp2(logs[0] / exg_max(counts[0], 1) - logs[1] / exg_max(counts[1], 1));
    }
    return ratio;
}

void exg_make_complementary(exg_simplex *s, double *d)
{
    const double ratio = find_ratio(s, d);
    for (int32_t j = 0; j < s->size; j++) {
        const double pressed = exg_pressed_bound(d[j], s->now.lower[j], s->now.upper[j]);
        s->x[j] = exg_clip(s->x[j], s->now.lower[j], s->now.upper[j]);
        if (fabs(s->x[j] - pressed) < SURE * ratio * fabs(d[j]))
            s->x[j] = pressed;
        else
            d[j] = 0;
        if (fabs(s->x[j] - exg_nearest_bound(s, j)) <= s->tolerance)
            s->x[j] = exg_nearest_bound(s, j);
    }
}

/* Pivots that are each large enough still make an inverse that grows exponentially along a chain,
 * and residuals grow with it. The columns where it does are left to the pushes. */
static bool drop_unstable_columns(exg_simplex *s)
{
    const int32_t stable = exg_lu_list_stable(&s->lu, LARGEST_INVERSE, s->order);
    if (stable == s->m)
        return false;
    for (int32_t k = 0; k < s->m; k++)
        s->status[s->lu.variable[k]] = exg_status_at(s, s->lu.variable[k]);
    int32_t count = 0;
    for (int32_t k = 0; k < stable; k++)
        if (s->order[k] < s->n || s->status[s->order[k]] == EXGAP_AT_ZERO)
            s->order[count++] = s->order[k];
    exg_simplex_factor(s, s->order, count, EXG_CRASH_DEPENDENT);
    return true;
}

void exg_crash(exg_simplex *s, const int8_t *hints)
{
    int32_t count = 0;
    for (int32_t j = 0; j < s->size; j++) {
        s->status[j] = exg_status_at(s, j);
        if (s->status[j] == EXGAP_AT_ZERO ||
            (hints && hints[j] == EXGAP_BASIC && fabs(s->d[j]) <= s->tolerance))
            s->order[count++] = j;
    }
    exg_simplex_factor(s, s->order, count, EXG_CRASH_DEPENDENT);
    for (int round = 0; round < CRASH_ROUNDS && exg_simplex_runs(s); round++)
        if (!drop_unstable_columns(s))
            break;
    if (exg_simplex_runs(s))
        exg_settle_values(s);
    exg_begin_pushes(s, EXG_PRIMAL_PUSHES);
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

/* For hints that are a basis. What the point seems to say against them is mostly its rounding. */
static void take_hints(exg_simplex *s, const int8_t *hints)
{
    for (int32_t j = 0; j < s->size; j++) {
        const double bound = exg_nearest_bound(s, j);
        const bool is_basic = hints[j] == EXGAP_BASIC;
        if (!is_basic && fabs(s->x[j] - bound) <= DOUBT * s->tolerance * (1 + fabs(bound)))
            s->x[j] = bound;
        s->d[j] = is_basic ? 0 : s->d[j];
        s->status[j] = (int8_t)(is_basic ? EXGAP_BASIC : exg_status_at(s, j));
    }
    rest_columns(s);
    exg_simplex_factor(s, NULL, 0, EXG_SINGULAR);
    exg_begin_pushes(s, EXG_PRIMAL_PUSHES);
}

void exg_simplex_cross_over(exg_simplex *s, const double *x, const double *y, const int8_t *hints)
{
    load_point(s, x, y);
    int32_t hinted = 0;
    for (int32_t j = 0; hints && j < s->size; j++)
        hinted += hints[j] == EXGAP_BASIC;
    if (hints && hinted == s->m) {
        take_hints(s, hints);
    } else {
        exg_make_complementary(s, s->d);
        rest_columns(s);
        exg_crash(s, hints);
    }
    if (exg_simplex_runs(s))
        exg_simplex_index_rows(s);
}
