/* A simplex under the entropy: softmax, and the gradient mapping in the l1 norm. */
#include "sets/shared.h"

/* to = softmax(from - step gradient); the level is the log of the sum of exponentials. */
static exg_tally tally_softmax(const exg_segment *segment)
{
    return segment->kernels->exponentiate(&segment->stretch);
}

/* Each stretch took its own largest exponent out; they are merged in the log domain. */
static bool settle_softmax(const exg_segment *segment, const exg_tally *tallies, int64_t count)
{
    double top = exg_merge_tallies(tallies, count).below, mass = 0;
    for (int64_t i = 0; i < count; i++)
        mass += tallies[i].mass * exp(tallies[i].below - top);
    segment->search->shift = top;
    segment->search->share = mass;
    segment->search->level = top + log(mass);
    return true;
}

static void finish_softmax(const exg_segment *segment, const exg_tally *own)
{
    const exg_multiplier *search = segment->search;
    segment->kernels->scale(segment->stretch.to, segment->stretch.size,
                            exp(own->below - search->shift) / search->share);
}

static void softmax_each(const exg_segment *segment, int64_t count, double *levels)
{
    segment->kernels->softmax_each(&segment->stretch, segment->block, count, levels);
}

/* In the l1 mapping a mass, the level, moves to the least gradient. With d = step (g - least g) /
 * 4, it empties the coordinates with d > level and takes the rest from those with d = level. The
 * first round keeps `from` in `to` and step g / 4 in `spare`, and finds the least. */
static exg_tally begin_l1(const exg_stretch *s)
{
    exg_tally tally = {.above = INFINITY};
    for (int64_t i = 0; i < s->size; i++) {
        s->to[i] = s->from[i];
        s->spare[i] = s->step / 4 * (s->linear[i] + s->sign * s->product[i]);
        tally.above = exg_min(tally.above, s->spare[i]);
    }
    return tally;
}

/* mass is held where d > level, slope where d >= level; count is of d = 0. */
static exg_tally tally_l1(const exg_segment *segment)
{
    const exg_stretch *s = &segment->stretch;
    if (segment->search->round == 0)
        return begin_l1(s);
    const double level = segment->search->level, least = segment->search->least;
    exg_tally tally = {.above = INFINITY, .below = -INFINITY};
    for (int64_t i = 0; i < s->size; i++) {
        double d = s->spare[i] - least;
        tally.mass += d > level ? s->to[i] : 0;
        tally.slope += d >= level ? s->to[i] : 0;
        tally.count += d == 0;
        tally.above = exg_min(tally.above, d > level ? d : INFINITY);
        tally.below = exg_max(tally.below, d < level ? d : -INFINITY);
    }
    return tally;
}

/* Bisects for mass <= level <= slope; each round also narrows the bracket to the nearest d. */
static bool settle_l1(const exg_segment *segment, const exg_tally *tallies, int64_t count)
{
    exg_multiplier *search = segment->search;
    exg_tally total = exg_merge_tallies(tallies, count);
    if (search->round == 0) {
        *search = (exg_multiplier){.least = total.above, .high = 1};
        return false;
    }
    if (total.mass > search->level) {
        search->low = exg_min(total.mass, total.above);
        search->high = exg_min(search->high, total.mass);
    } else if (total.slope < search->level) {
        search->low = exg_max(search->low, total.slope);
        search->high = exg_max(total.slope, total.below);
    } else {
        double tied = total.slope - total.mass;
        search->share = tied > 0 ? (total.slope - search->level) / tied : 1;
        search->shift = search->level / total.count;
        return true;
    }
    search->level = exg_max(search->low, (search->low + search->high) / 2);
    return false;
}

static void finish_l1(const exg_segment *segment, const exg_tally *own)
{
    (void)own;
    const exg_stretch *s = &segment->stretch;
    const exg_multiplier *search = segment->search;
    for (int64_t i = 0; i < s->size; i++) {
        double d = s->spare[i] - search->least;
        double kept = d > search->level ? 0 : d == search->level ? search->share : 1;
        s->to[i] = kept * s->to[i] + (d == 0 ? search->shift : 0);
    }
}

static double diameter(const exg_axis *axis, const exg_block *block)
{
    (void)axis;
    return log((double)block->size);
}

/* <g, point> + mu log(mean of exp(-g / mu)) */
static double excess(const exg_view *view, const exg_smoothing *at)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = view->range.start; i < view->range.end; i++)
        sum += exg_slope(view, i) * view->point[i];
    if (view->range.start == view->block->start)
        sum += at->mu * (at->level - log((double)view->block->size));
    return sum;
}

static const exg_projection softmax = {false, tally_softmax, settle_softmax, finish_softmax,
                                       softmax_each};
static const exg_projection l1_mapping = {false, tally_l1, settle_l1, finish_l1, NULL};

const exg_prox_function exg_simplex_entropy = {&softmax, &l1_mapping, diameter, excess};
