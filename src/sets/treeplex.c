/* A treeplex under the dilated entropy (Hoda, Gilpin, Pena and Sandholm), with weights of 1. Its
 * conjugate is the logarithm of the sum of exp <l, y> over all pure strategies y. So it is as
 * strongly convex as the entropy of the game's normal form, and |A| is the largest payoff. */
#include "sets/shared.h"

/* Makes a set's entries a distribution, times `mass`. */
static void normalize(const exg_information_set *set, double mass, double *v)
{
    double sum = 0;
    for (int32_t a = set->first; a < set->first + set->actions; a++)
        sum += v[a] = exg_max(v[a], 0);
    for (int32_t a = set->first; a < set->first + set->actions; a++)
        v[a] = mass * (sum > 0 ? v[a] / sum : 1.0 / set->actions);
}

void exg_to_behaviour(const exg_tree *tree, double *v)
{
    v[0] = 1;
    for (int32_t k = 0; k < tree->count; k++)
        normalize(&tree->sets[k], 1, v);
}

void exg_to_realization(const exg_tree *tree, double *v)
{
    v[0] = 1;
    for (int32_t k = 0; k < tree->count; k++)
        normalize(&tree->sets[k], v[tree->sets[k].parent], v);
}

typedef struct {
    const exg_tree *tree;
    double *v, levels[EXG_MOST_RANGES];
} softmax;

/* A softmax at each set from the leaves up, whose level adds to its parent's exponent. A range
 * takes the subtrees that start in it. */
static void soften_subtrees(void *argument, int64_t range, int64_t start, int64_t end)
{
    softmax *s = argument;
    const exg_information_set *sets = s->tree->sets;
    double *v = s->v, total = 0;
    while (start < end && sets[start].parent != 0)
        start++;
    while (start < end && end < s->tree->count && sets[end].parent != 0)
        end++;
    for (int64_t k = end - 1; k >= start; k--) {
        double *own = v + sets[k].first, top = own[0], mass = 0;
        for (int32_t a = 1; a < sets[k].actions; a++)
            top = exg_max(top, own[a]);
        for (int32_t a = 0; a < sets[k].actions; a++)
            mass += own[a] = exp(own[a] - top);
        *(sets[k].parent == 0 ? &total : &v[sets[k].parent]) += top + log(mass);
    }
    for (int64_t k = start; k < end; k++)
        normalize(&sets[k], v[sets[k].parent], v);
    s->levels[range] = total;
}

/* From the exponents to the plan. Returns the level. */
static double soften(exg_team *team, const exg_tree *tree, double *v)
{
    const int64_t work = 100 * (int64_t)tree->count;
    double level = v[0];
    softmax s;
    s.tree = tree, s.v = v;
    v[0] = 1;
    exg_team_run_ranges(team, tree->count, work, soften_subtrees, &s);
    for (int64_t range = 0; range < exg_range_count(tree->count, work); range++)
        level += s.levels[range];
    return level;
}

static exg_tally keep_exponents(const exg_segment *segment)
{
    const exg_stretch s = segment->stretch;
    for (int64_t i = 0; i < s.size; i++)
        s.to[i] = s.from[i] - s.step * s.sign * s.product[i];
    return (exg_tally){0};
}

static bool settle(const exg_segment *segment, const exg_tally *tallies, int64_t count)
{
    (void)tallies, (void)count;
    segment->search->level = soften(segment->team, segment->block->tree, segment->stretch.to);
    return true;
}

static void finish(const exg_segment *segment, const exg_tally *own) { (void)segment, (void)own; }

/* The sets from *next on that hang below a sequence: the logarithm of their number of pure
 * strategies, or with a view the least of sign <product, y> over those. */
// NOLINTNEXTLINE(misc-no-recursion): at most EXG_MOST_DEPTH deep
static double below(const exg_tree *tree, const exg_view *view, int32_t sequence, int32_t *next)
{
    double sum = view ? view->sign * view->product[sequence] : 0;
    while (*next < tree->count && tree->sets[*next].parent == sequence) {
        const exg_information_set *set = &tree->sets[(*next)++];
        double value = below(tree, view, set->first, next);
        for (int32_t a = set->first + 1; a < set->first + set->actions; a++) {
            const double other = below(tree, view, a, next);
            value = view ? exg_min(value, other)
                         : exg_max(value, other) + log1p(exp(-fabs(value - other)));
        }
        sum += value;
    }
    return sum;
}

double exg_log_pure_strategies(const exg_tree *tree) { return below(tree, NULL, 0, &(int32_t){0}); }

static double diameter(const exg_axis *axis, const exg_block *block)
{
    (void)axis;
    return block->tree->log_strategies;
}

static double excess(const exg_view *view, const exg_smoothing *at)
{
    double sum = 0;
    for (int64_t i = view->range.start; i < view->range.end; i++)
        sum += exg_slope(view, i) * view->point[i];
    return view->range.start > 0 ? sum
                                 : sum + at->mu * (at->level - view->block->tree->log_strategies);
}

static void centre(const exg_axis *axis, const exg_block *block, bool is_middle, double *point)
{
    exg_centre_at_zero(axis, block, is_middle, point);
    soften(NULL, block->tree, point);
}

static void evaluate(const exg_view *view, exg_terms *terms)
{
    terms->support -= below(view->block->tree, view, 0, &(int32_t){0});
}

/* Of a user's point, which is a behaviour strategy. */
static void violations(const exg_view *view, exg_violation_visitor visit, void *user)
{
    const exg_tree *tree = view->block->tree;
    for (const exg_information_set *set = tree->sets; set < tree->sets + tree->count; set++) {
        double sum = 0;
        for (int32_t a = set->first; a < set->first + set->actions; a++) {
            sum += view->point[a];
            if (view->point[a] < 0)
                visit(user, exg_side_of(view), a, -view->point[a], 1);
        }
        if (fabs(sum - 1) > EXG_ROUNDING)
            visit(user, exg_side_of(view), set->first, fabs(sum - 1), 1);
    }
}

static const exg_projection projection = {false, keep_exponents, settle, finish, NULL};
static const exg_prox_function entropy = {&projection, NULL, diameter, excess};

const exg_set exg_treeplex = {.keeps_order = true,
                              .entropy = &entropy,
                              .centre = centre,
                              .evaluate = evaluate,
                              .violations = violations};
