/* |v| <= radius. */
#include "sets/shared.h"

/* y = to spare / (1 + level spare); mass = |y|^2, and slope is minus half its derivative. */
static exg_tally tally_ball(const exg_segment *segment)
{
    const exg_stretch *s = &segment->stretch;
    double level = segment->search->round > 0 ? segment->search->level : 0;
    exg_tally tally = {0};
    for (int64_t i = 0; i < s->size; i++) {
        double slope = level > 0 ? s->spare[i] / (1 + level * s->spare[i]) : s->spare[i];
        double y = s->to[i] * slope;
        tally.mass += y * y;
        tally.slope += y * y * slope;
    }
    return tally;
}

/* Newton's steps on 1/|y| = 1/radius rise to the root (More and Sorensen). Without a quadratic term
 * all slopes are equal, and shrinking y is exact. */
static bool settle_ball(const exg_segment *segment, const exg_tally *tallies, int64_t count)
{
    exg_multiplier *search = segment->search;
    exg_tally total = exg_merge_tallies(tallies, count);
    double length = sqrt(total.mass), radius = segment->block->radius;
    if (search->round == 0)
        search->level = 0;
    search->share = length > radius ? radius / length : 1;
    if (!segment->stretch.quadratic || radius == 0 || !(length > radius * (1 + 1e-14)))
        return true;
    double next = search->level + (length / radius - 1) * total.mass / total.slope;
    bool has_risen = next > search->level;
    search->level = has_risen ? next : search->level;
    return !has_risen;
}

static void finish_ball(const exg_segment *segment, const exg_tally *own)
{
    (void)own;
    const exg_stretch *s = &segment->stretch;
    double level = segment->search->level, share = segment->search->share;
    for (int64_t i = 0; i < s->size; i++)
        s->to[i] *= share * (level > 0 ? s->spare[i] / (1 + level * s->spare[i]) : s->spare[i]);
}

static double diameter(const exg_axis *axis, const exg_block *block)
{
    (void)axis;
    return block->radius * block->radius / 2;
}

static double excess(const exg_view *view, const exg_smoothing *at)
{
    return exg_euclidean_excess(view, at, 0);
}

/* For the slopes g, the support is min over t >= 0 of t R^2/2 + sum g_i^2 / (2 (q_i + t)), and any
 * t bounds it. No |v_i| exceeds R, so t >= |g_i|/R - q_i; from there Newton's steps on 1/|v| = 1/R
 * rise to the root. */
static double support(const exg_view *view)
{
    long double R = view->block->radius, t = 0;
    if (R == 0)
        return 0;
    for (int64_t i = view->range.start; i < view->range.end; i++) {
        long double least = fabs(exg_slope(view, i)) / R - exg_curvature_at(view->axis, i);
        t = least > t ? least : t;
    }
    for (int step = 0;; step++) {
        long double bound = t * R * R / 2, squares = 0, rate = 0;
        for (int64_t i = view->range.start; i < view->range.end; i++) {
            const double g = exg_slope(view, i);
            if (g == 0)
                continue;
            long double inverse = 1 / (exg_curvature_at(view->axis, i) + t), v = g * inverse;
            bound += g * v / 2;
            squares += v * v;
            rate += v * v * inverse;
        }
        /* The bound's error is of the order of this one squared. */
        long double too_long = sqrtl(squares) / R - 1;
        if (!(too_long > 1e-10) || step == EXG_MOST_NEWTON_STEPS)
            return (double)bound;
        t += too_long * squares / rate;
    }
}

static void evaluate(const exg_view *view, exg_terms *terms)
{
    exg_evaluate_own(view, terms);
    terms->support += support(view);
}

/* It goes to the first index. */
static void violations(const exg_view *view, exg_violation_visitor visit, void *user)
{
    long double squares = 0;
    for (int64_t i = view->range.start; i < view->range.end; i++)
        squares += (long double)view->point[i] * view->point[i];
    double amount = (double)sqrtl(squares) - view->block->radius;
    if (amount > 0)
        visit(user, exg_side_of(view), view->range.start, amount, 1 + view->block->radius);
}

static const exg_projection projection = {true, tally_ball, settle_ball, finish_ball, NULL};
static const exg_prox_function euclidean = {&projection, &projection, diameter, excess};

const exg_set exg_ball = {.has_radius = true,
                          .has_one_metric = true,
                          .euclidean = &euclidean,
                          .centre = exg_centre_at_zero,
                          .evaluate = evaluate,
                          .violations = violations};
