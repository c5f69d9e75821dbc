/* lower <= v <= upper, where a bound may be infinite. */
#include "sets/shared.h"

static void project(const exg_segment *segment, const exg_tally *own)
{
    (void)own;
    const exg_stretch s = segment->stretch;
    if (s.quadratic) {
#pragma omp simd
        for (int64_t i = 0; i < s.size; i++) {
            double pull = 1 / (s.step * s.metric[i]), slope = s.linear[i] + s.sign * s.product[i];
            s.to[i] = exg_clip((s.from[i] * pull - slope) / (pull + s.quadratic[i]), s.lower[i],
                               s.upper[i]);
        }
        return;
    }
#pragma omp simd
    for (int64_t i = 0; i < s.size; i++)
        s.to[i] = exg_clip(s.from[i] - s.step * s.metric[i] * (s.linear[i] + s.sign * s.product[i]),
                           s.lower[i], s.upper[i]);
}

static double diameter(const exg_axis *axis, const exg_block *block)
{
    double sum = 0;
    for (int64_t i = block->start; i < block->start + block->size; i++)
        sum += (axis->upper[i] - axis->lower[i]) * (axis->upper[i] - axis->lower[i]) / 8;
    return sum;
}

static double excess(const exg_view *view, const exg_smoothing *at)
{
    return exg_euclidean_excess(view, at, 0);
}

static void centre(const exg_axis *axis, const exg_block *block, bool is_middle, double *point)
{
    for (int64_t i = block->start; i < block->start + block->size; i++) {
        double lower = axis->lower[i], upper = axis->upper[i];
        point[i] =
            is_middle && isfinite(upper - lower) ? (lower + upper) / 2 : exg_clip(0, lower, upper);
    }
}

/* The minimizer of a coordinate is y = clip(-slope / q), or without a q the bound that the slope
 * presses on. Linearised, the slope is that at the point, and h loses q v^2 / 2. */
static inline __attribute__((always_inline)) void add_terms(const exg_view *view, exg_terms *terms,
                                                            const double *quadratic)
{
    const double *point = view->point, *product = view->product, *linear = view->axis->linear;
    const double *lower = view->axis->lower, *upper = view->axis->upper, sign = view->sign;
    const double far = view->is_program ? EXG_FAR : INFINITY, exact = view->is_program ? 0 : 1;
    double support = 0, residual = 0, slack = 0, worth = 0, gross_worth = 0, worst = 0;
#pragma omp simd reduction(+ : support, residual, slack, worth, gross_worth) reduction(max : worst)
    for (int64_t i = view->range.start; i < view->range.end; i++) {
        double v = point[i], low = lower[i], high = upper[i];
        double q = quadratic ? exact * quadratic[i] : 0;
        double dropped = quadratic ? (quadratic[i] - q) * v : 0;
        double slope = linear[i] + sign * product[i] + dropped, y = slope > 0 ? low : high;
        y = q > 0 ? exg_clip(-slope / q, low, high) : y;
        bool counts = fabs(y - v) < far * (1 + fabs(v));
        double left_out = counts ? 0 : slope;
        y = counts ? y : 0;
        support += dropped * v / 2 - y * (slope + q * y / 2);
        residual += left_out * left_out;
        slack += fabs((v - y) * (slope - left_out + q * (v + y) / 2));
        worth += left_out * v;
        gross_worth += fabs(left_out * v);
        worst = exg_max(worst, fabs(left_out) / (1 + fabs(linear[i])));
    }
    exg_add_terms(terms, &(exg_terms){.support = support,
                                      .residual = residual,
                                      .error = {slack, worth, gross_worth},
                                      .worst = worst});
}

static void evaluate(const exg_view *view, exg_terms *terms)
{
    exg_evaluate_own(view, terms);
    if (view->axis->quadratic)
        add_terms(view, terms, view->axis->quadratic);
    else
        add_terms(view, terms, NULL);
}

static void slacks(const exg_view *view, double *slack)
{
    const exg_axis *axis = view->axis;
    for (int64_t i = view->range.start; i < view->range.end; i++) {
        double v = view->point[i], g = exg_slope(view, i) + exg_curvature_at(axis, i) * v;
        slack[i] = exg_min(v > axis->lower[i] ? -g : INFINITY, v < axis->upper[i] ? g : INFINITY);
    }
}

static const exg_projection projection = {.finish = project};
static const exg_prox_function euclidean = {&projection, &projection, diameter, excess};

const exg_set exg_box = {.is_separable = true,
                         .euclidean = &euclidean,
                         .centre = centre,
                         .evaluate = evaluate,
                         .violations = exg_bound_violations,
                         .slacks = slacks};
