/* v >= 0 with sum v = 1. Its multiplier, the level, is minus the gradient where v > 0. */
#include "sets/shared.h"

static exg_tally tally_simplex(const exg_segment *segment)
{
    return segment->kernels->tally_simplex(&segment->stretch, segment->search->level);
}

/* Michelot's method, from the last level, until a step crosses no value. That step stays apart as
 * the shift, so the sum is 1 even where the level has too few digits for it. A large mass would
 * cancel in the shift, so from there the level first moves up to the nearest value. */
static bool settle_simplex(const exg_segment *segment, const exg_tally *tallies, int64_t count)
{
    exg_multiplier *search = segment->search;
    exg_tally total = exg_merge_tallies(tallies, count);
    double level = search->level, shift = (total.mass - 1) / total.slope;
    bool is_accurate = total.mass <= 2, rises = shift > total.above - level;
    if (total.slope == 0)
        search->level = total.below;
    else if (rises)
        search->level = exg_max(level + shift, nextafter(total.above, INFINITY));
    else if (shift < total.below - level && !search->is_below_root)
        search->level = level + shift;
    else if (!is_accurate)
        search->level = total.above;
    else
        search->shift = shift;
    search->is_below_root = rises && is_accurate; /* as the mass is convex in the level */
    return search->level == level;
}

static void finish_simplex(const exg_segment *segment, const exg_tally *own)
{
    (void)own;
    segment->kernels->cut_simplex(&segment->stretch, segment->search->level,
                                  segment->search->shift);
}

static double diameter(const exg_axis *axis, const exg_block *block)
{
    (void)axis;
    return (1 - 1 / (double)block->size) / 2;
}

/* Adding the level changes only the rounding. */
static double excess(const exg_view *view, const exg_smoothing *at)
{
    return exg_euclidean_excess(view, at, at->level);
}

static void centre(const exg_axis *axis, const exg_block *block, bool is_middle, double *point)
{
    (void)axis, (void)is_middle;
    for (int64_t i = block->start; i < block->start + block->size; i++)
        point[i] = 1 / (double)block->size;
}

/* NaN if a slope is not finite. */
static double least_slope(const exg_view *view)
{
    double least = INFINITY, zero = 0;
#pragma omp simd reduction(min : least) reduction(+ : zero)
    for (int64_t i = view->range.start; i < view->range.end; i++) {
        least = exg_min(least, exg_slope(view, i));
        zero += 0 * exg_slope(view, i);
    }
    return least + zero;
}

/* With g = -slope, the support is min over t of t + sum (g_i - t)_+^2 / (2 q_i), and any t bounds
 * it. No v_i exceeds 1, so t >= g_i - q_i; from there Newton's steps rise to sum v_i = 1. */
static double curved_support(const exg_view *view)
{
    const double *q = view->axis->quadratic;
    double t = -INFINITY;
    for (int64_t i = view->range.start; i < view->range.end; i++)
        t = exg_max(t, -exg_slope(view, i) - q[i]);
    for (int step = 0;; step++) {
        long double bound = t, mass = 0, rate = 0;
        for (int64_t i = view->range.start; i < view->range.end; i++)
            if (-exg_slope(view, i) > t) {
                long double v = (-(long double)exg_slope(view, i) - t) / q[i];
                bound += q[i] * v * v / 2;
                mass += v;
                rate += 1.0L / q[i];
            }
        double next = mass > 1 ? (double)(t + (mass - 1) / rate) : t;
        if (!(next > t) || step == EXG_MOST_NEWTON_STEPS)
            return (double)bound;
        t = next;
    }
}

static void evaluate(const exg_view *view, exg_terms *terms)
{
    exg_evaluate_own(view, terms);
    terms->support += view->axis->quadratic ? curved_support(view) : 0 - least_slope(view);
}

/* A wrong sum goes to the first index. */
static void violations(const exg_view *view, exg_violation_visitor visit, void *user)
{
    const double *v = view->point;
    const int64_t first = view->range.start;
    long double mass = 0;
    for (int64_t i = first; i < view->range.end; i++) {
        mass += v[i];
        if (v[i] < 0 && i > first)
            visit(user, exg_side_of(view), i, -v[i], 1);
    }
    double amount = exg_max(fabs((double)mass - 1), -v[first]);
    if (amount > 0)
        visit(user, exg_side_of(view), first, amount, 1);
}

/* Beside the mean gradient of those in play. */
static void slacks(const exg_view *view, double *slack)
{
    const double *v = view->point;
    double mean = 0;
    for (int64_t i = view->range.start; i < view->range.end; i++) {
        slack[i] = exg_slope(view, i) + exg_curvature_at(view->axis, i) * v[i];
        mean += v[i] * slack[i];
    }
    for (int64_t i = view->range.start; i < view->range.end; i++)
        slack[i] = v[i] > 0 ? -fabs(slack[i] - mean) : slack[i] - mean;
}

static void keep_tangent(const exg_block *block, const float *metric, float *vector)
{
    double sum = 0, weight = 0;
#pragma omp simd reduction(+ : sum, weight)
    for (int64_t i = block->start; i < block->start + block->size; i++) {
        sum += vector[i];
        weight += metric[i];
    }
    const double mean = sum / weight;
#pragma omp simd
    for (int64_t i = block->start; i < block->start + block->size; i++)
        vector[i] = (float)(vector[i] - mean * metric[i]);
}

static const exg_projection projection = {true, tally_simplex, settle_simplex, finish_simplex,
                                          NULL};
static const exg_prox_function euclidean = {&projection, &projection, diameter, excess};

const exg_set exg_simplex = {.holds_strategies = true,
                             .euclidean = &euclidean,
                             .entropy = &exg_simplex_entropy,
                             .centre = centre,
                             .evaluate = evaluate,
                             .violations = violations,
                             .slacks = slacks,
                             .keep_tangent = keep_tangent};
