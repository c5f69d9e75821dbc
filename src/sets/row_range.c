/* The rows lower <= Ax <= upper of an LP. Their u is minus the shadow price, and
 * h(u) = sup of <u, r> over lower <= r <= upper. */
#include "sets/shared.h"

static void project(const exg_segment *segment, const exg_tally *own)
{
    (void)own;
    const exg_stretch s = segment->stretch;
#pragma omp simd
    for (int64_t i = 0; i < s.size; i++) {
        double step = s.step * s.metric[i];
        s.to[i] = exg_clip(0, s.from[i] + step * (s.product[i] - s.upper[i]),
                           s.from[i] + step * (s.product[i] - s.lower[i]));
    }
}

static double diameter(const exg_axis *axis, const exg_block *block)
{
    (void)axis, (void)block;
    return INFINITY;
}

/* h(u) - u activity */
static double support(double u, double activity, double lower, double upper)
{
    return u == 0 ? 0 : u * ((u > 0 ? upper : lower) - activity);
}

static double excess(const exg_view *view, const exg_smoothing *at)
{
    const double *lower = view->axis->lower, *upper = view->axis->upper, *activity = view->product;
    double sum = 0;
    for (int64_t i = view->range.start; i < view->range.end; i++) {
        double u = view->point[i], y = at->y[i], away = y - at->centre[i];
        if (u * y > 0 || lower[i] == upper[i])
            sum += ((u > 0 ? upper[i] : lower[i]) - activity[i]) * (u - y);
        else
            sum += support(u, activity[i], lower[i], upper[i]) -
                   support(y, activity[i], lower[i], upper[i]);
        sum -= at->mu / 2 * away * away / at->metric[i];
    }
    return sum;
}

static void evaluate(const exg_view *view, exg_terms *terms)
{
    const double *u = view->point, *activity = view->product;
    const double *lower = view->axis->lower, *upper = view->axis->upper;
    double own = 0, residual = 0, outside = 0, data = 0, slack = 0, worth = 0, gross_worth = 0;
    double worst = 0;
#pragma omp simd reduction(+ : own, residual, outside, data, slack, worth, gross_worth)            \
    reduction(max : worst)
    for (int64_t i = view->range.start; i < view->range.end; i++) {
        double low = lower[i], high = upper[i], value = activity[i];
        double pressed = u[i] < 0 ? low : high, inside = exg_clip(value, low, high);
        double size = exg_near_bound_size(low, high, value), violation = value - inside;
        bool counts = exg_is_near(pressed, value);
        own += u[i] * (counts ? pressed : 0);
        residual += violation * violation;
        outside += u[i] * (counts ? 0 : u[i]);
        data += size * size;
        slack += fabs(u[i] * (inside - (counts ? pressed : 0)));
        worth -= u[i] * violation;
        gross_worth += fabs(u[i] * violation);
        worst = exg_max(worst, fabs(violation) / (1 + fabs(inside)));
    }
    exg_add_terms(terms, &(exg_terms){.own = own,
                                      .residual = residual,
                                      .outside = outside,
                                      .data = data,
                                      .error = {slack, worth, gross_worth},
                                      .worst = worst});
}

static void slacks(const exg_view *view, double *slack)
{
    const double *lower = view->axis->lower, *upper = view->axis->upper, *activity = view->product;
    for (int64_t i = view->range.start; i < view->range.end; i++) {
        double u = view->point[i];
        slack[i] = u == 0 ? exg_min(upper[i] - activity[i], activity[i] - lower[i])
                          : -fabs(activity[i] - (u > 0 ? upper[i] : lower[i]));
    }
}

static const exg_projection projection = {.finish = project};
static const exg_prox_function euclidean = {&projection, &projection, diameter, excess};

const exg_set exg_row_range = {.is_separable = true,
                               .is_polar = true,
                               .euclidean = &euclidean,
                               .centre = exg_centre_at_zero,
                               .evaluate = evaluate,
                               .violations = exg_bound_violations,
                               .slacks = slacks};
