/* Bound propagation, on the LP and on its dual. Constraints give the variables tighter intervals,
 * under which other constraints hold anyway: a row is then redundant, and a column dominated. The
 * intervals are then forgotten, so nothing needs restoring. In the dual the variables are the
 * multipliers, and a column says A'y <= c if it has no upper bound, A'y >= c if no lower one. */
#include <string.h>

#include "transform/presolve/rules.h"

typedef struct {
    double bound[2];
} interval;

/* A constraint over the known intervals. */
typedef struct {
    exg_activity range;
    double largest;  /* entry */
    double widest;   /* range of a term */
    double limit[2]; /* by end: its bound if that may tighten an interval, and else NaN */
} summary;

typedef struct {
    exg_presolver *pre;
    exgap_side side; /* of the constraints, which are marked if they gave a bound */
    interval *known;
    summary *summaries; /* of the constraints that are picked */
    bool *has_found;
} propagation;

static summary summarize(const propagation *run, int32_t line)
{
    const exg_entry *entries = exg_entries(run->pre, run->side, line);
    int32_t length = run->pre->side[run->side].lines[line].length;
    summary sum = {0};
    for (int32_t k = 0; k < length && (sum.range.infinite[0] < 2 || sum.range.infinite[1] < 2);
         k++) {
        __builtin_prefetch(&run->known[entries[k + EXG_ENTRIES_AHEAD].index]);
        const double *bound = run->known[entries[k].index].bound;
        double size = fabs(entries[k].value);
        exg_activity_count(&sum.range, entries[k].value, bound, 1);
        sum.largest = exg_max(size, sum.largest);
        sum.widest = exg_max(size * (bound[EXG_UPPER] - bound[EXG_LOWER]), sum.widest);
    }
    return sum;
}

static double constraint_bound(const propagation *run, int32_t line, int end)
{
    double bound = run->pre->side[run->side].lines[line].bound[end];
    if (run->side == EXGAP_ROWS)
        return bound;
    return isinf(bound) && !exg_is_curved(run->pre, line) ? run->pre->cost[line]
                                                          : exg_open_end(end);
}

static bool may_tighten(const propagation *run, int32_t line, int end, const summary *sum)
{
    const double limit = constraint_bound(run, line, end);
    const int32_t infinite = sum->range.infinite[!end];
    return isfinite(limit) && infinite <= 1 &&
           (infinite == 1 || -exg_excess(sum->range.sum[!end], limit, end) < sum->widest);
}

static bool gives_bounds(const exg_presolver *pre, int32_t line, const void *argument)
{
    (void)pre;
    const propagation *run = argument;
    if (isinf(constraint_bound(run, line, EXG_LOWER)) &&
        isinf(constraint_bound(run, line, EXG_UPPER)))
        return false;
    summary sum = summarize(run, line);
    for (int end = 0; end < 2; end++)
        sum.limit[end] = may_tighten(run, line, end, &sum) ? constraint_bound(run, line, end) : NAN;
    const bool gives = !isnan(sum.limit[EXG_LOWER]) || !isnan(sum.limit[EXG_UPPER]);
    if (gives)
        run->summaries[line] = sum;
    return gives;
}

/* What this end of the entry's constraint implies for a variable within `known`; NaN if nothing. */
static double implied_bound(const propagation *run, exg_entry entry, int end, interval known)
{
    const summary *sum = &run->summaries[entry.index];
    const double term = entry.value * known.bound[!exg_end_under(entry.value, end)];
    const bool is_finite = fabs(term) < EXG_HUGE_TERM;
    if (isnan(sum->limit[end]) || sum->range.infinite[!end] > !is_finite ||
        fabs(entry.value) < run->pre->context->parameters.presolve_entry_share * sum->largest)
        return NAN;
    const double others = sum->range.sum[!end] - (is_finite ? term : 0);
    return exg_cancelling_sum(sum->limit[end], -others) / entry.value;
}

/* Marks the constraints that gave the new bounds. Bounds that cross are left to the solver. */
static void tighten(const exg_presolver *pre, int32_t variable, const void *argument)
{
    const propagation *run = argument;
    const exg_live_lines *constraints = &pre->side[run->side];
    const exg_entry *entries = exg_entries(pre, !run->side, variable);
    interval found = run->known[variable];
    int32_t source[2] = {-1, -1};
    for (int32_t k = 0; k < pre->side[!run->side].lines[variable].length; k++) {
        __builtin_prefetch(&run->summaries[entries[k + EXG_ENTRIES_AHEAD].index]);
        for (int end = 0; constraints->picks[entries[k].index] && end < 2; end++) {
            const int own_end = exg_end_under(entries[k].value, end);
            const double bound = implied_bound(run, entries[k], end, run->known[variable]);
            if (exg_excess(found.bound[own_end], bound, own_end) > 0) {
                found.bound[own_end] = bound;
                source[own_end] = entries[k].index;
            }
        }
    }
    for (int end = 0; end < 2 && found.bound[EXG_LOWER] <= found.bound[EXG_UPPER]; end++) {
        if (source[end] < 0)
            continue;
        run->known[variable].bound[end] = found.bound[end];
        __atomic_store_n(&constraints->mark[source[end]], 1, __ATOMIC_RELAXED);
        if (!__atomic_load_n(run->has_found, __ATOMIC_RELAXED))
            __atomic_store_n(run->has_found, true, __ATOMIC_RELAXED);
    }
}

static bool stays_within(const exg_activity *range, double bound, int end)
{
    return range->infinite[end] == 0 &&
           exg_excess(range->sum[end], bound, end) <
               -EXG_REDUNDANCY_MARGIN * (fabs(range->sum[end]) + fabs(bound));
}

/* Whether the row holds at this end anyway, or the column is dominated towards the other. */
static bool is_implied_at(const propagation *run, int32_t line, int end, const exg_activity *range)
{
    const double *bound = run->pre->side[run->side].lines[line].bound;
    return run->side == EXGAP_ROWS
               ? isfinite(bound[end]) && stays_within(range, bound[end], end)
               : isfinite(bound[!end]) && stays_within(range, run->pre->cost[line], end);
}

/* A constraint that gave a bound stays, since the bound holds only while it does. */
static bool is_implied(const exg_presolver *pre, int32_t line, const void *argument)
{
    const propagation *run = argument;
    const exg_live_lines *lines = &pre->side[run->side];
    if (lines->mark[line] || exg_is_fixed(&lines->lines[line]) ||
        (run->side == EXGAP_COLUMNS && exg_is_curved(pre, line)))
        return false;
    const summary sum = summarize(run, line);
    const bool is_picked = is_implied_at(run, line, EXG_LOWER, &sum.range) ||
                           is_implied_at(run, line, EXG_UPPER, &sum.range);
    if (is_picked)
        run->summaries[line] = sum;
    return is_picked;
}

/* Dropping one constraint changes no other. */
static void drop_picks(const propagation *run)
{
    exg_presolver *pre = run->pre;
    const exg_live_lines *lines = &pre->side[run->side];
    exg_begin_removals(pre);
    for (int32_t line = 0; line < lines->size && exg_may_go_on(pre); line++)
        for (int end = 0; lines->picks[line] && end < 2 && !lines->lines[line].removed; end++) {
            if (!is_implied_at(run, line, end, &run->summaries[line].range))
                continue;
            if (run->side == EXGAP_COLUMNS)
                exg_fix_column(pre, line, lines->lines[line].bound[!end]);
            else
                exg_drop_row_end(pre, line, end);
        }
    exg_end_removals(pre, run->side);
}

static void start_interval(const exg_presolver *pre, int32_t variable, const void *argument)
{
    const propagation *run = argument;
    const double *bound = pre->side[!run->side].lines[variable].bound;
    for (int end = 0; end < 2; end++) {
        const double by_sign = isinf(bound[!end]) ? 0 : exg_open_end(end);
        run->known[variable].bound[end] = run->side == EXGAP_ROWS ? bound[end] : by_sign;
    }
}

static void propagate(exg_presolver *pre, exgap_side side)
{
    exg_pool pool = {0};
    const propagation run = {pre, side, EXG_TAKE_UNSET(&pool, pre->side[!side].size, interval),
                             EXG_TAKE_UNSET(&pool, pre->side[side].size, summary), &(bool){false}};
    if (pool.failed)
        pre->error = exg_out_of_memory(pre->context);
    if (exg_for_lines(pre, !side, start_interval, &run) &&
        exg_pick_lines(pre, side, gives_bounds, &run) &&
        memchr(pre->side[side].picks, true, (size_t)pre->side[side].size) &&
        exg_for_lines(pre, !side, tighten, &run) && *run.has_found &&
        exg_pick_lines(pre, side, is_implied, &run))
        drop_picks(&run);
    memset(pre->side[side].mark, 0, pre->side[side].size * sizeof(int32_t));
    exg_pool_release(&pool);
}

void exg_drop_implied_rows(exg_presolver *pre) { propagate(pre, EXGAP_ROWS); }

void exg_fix_dominated_columns(exg_presolver *pre) { propagate(pre, EXGAP_COLUMNS); }
