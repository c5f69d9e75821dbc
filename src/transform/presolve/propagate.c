/* Bound propagation, on the LP and on its dual. Constraints give the variables tighter intervals,
 * under which other constraints hold anyway: a row is then redundant, and a column dominated. The
 * intervals are then forgotten, so nothing needs restoring. In the dual the variables are the
 * multipliers, and a column says A'y <= c if it has no upper bound, A'y >= c if no lower one. */
#include <stdlib.h>
#include <string.h>

#include "transform/presolve/rules.h"

typedef struct {
    double bound[2];
} interval;

/* What the constraints imply for a variable. */
typedef struct {
    double bound[2];
    int32_t source[2]; /* the constraints that gave it, plus 1 */
} implied_bounds;

/* A constraint over the known intervals. */
typedef struct {
    exg_activity range;
    double largest; /* entry */
    double widest;  /* range of a term */
} summary;

typedef struct {
    exg_presolver *pre;
    exgap_side side; /* of the constraints, which are marked if they gave a bound */
    interval *known;
    implied_bounds *found;
    summary *summaries; /* by constraint */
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

static void tighten(const propagation *run, int32_t line, int end, const summary *sum)
{
    double limit = constraint_bound(run, line, end);
    int32_t infinite = sum->range.infinite[!end];
    if (isinf(limit) || infinite > 1 ||
        (infinite == 0 && -exg_excess(sum->range.sum[!end], limit, end) >= sum->widest))
        return;
    const exg_entry *entries = exg_entries(run->pre, run->side, line);
    for (int32_t k = 0; k < run->pre->side[run->side].lines[line].length; k++) {
        double value = entries[k].value;
        int own_end = exg_end_under(value, end);
        double term = value * run->known[entries[k].index].bound[!own_end];
        bool finite = fabs(term) < EXG_HUGE_TERM;
        if (infinite > !finite ||
            fabs(value) < run->pre->context->parameters.presolve_entry_share * sum->largest)
            continue;
        double others = sum->range.sum[!end] - (finite ? term : 0);
        double bound = exg_cancelling_sum(limit, -others) / value;
        implied_bounds *found = &run->found[entries[k].index];
        if (exg_excess(found->bound[own_end], bound, own_end) > 0) {
            found->bound[own_end] = bound;
            found->source[own_end] = line + 1;
        }
    }
}

static bool stays_within(const exg_activity *range, double bound, int end)
{
    return range->infinite[end] == 0 &&
           exg_excess(range->sum[end], bound, end) <
               -EXG_REDUNDANCY_MARGIN * (fabs(range->sum[end]) + fabs(bound));
}

static bool may_give_bounds(const propagation *run, int32_t line)
{
    return isfinite(constraint_bound(run, line, EXG_LOWER)) ||
           isfinite(constraint_bound(run, line, EXG_UPPER));
}

static void find_bounds(const propagation *run, int32_t line)
{
    for (int end = 0; end < 2; end++)
        tighten(run, line, end, &run->summaries[line]);
}

/* A constraint that gave a bound stays, since the bound holds only while it does. */
static bool may_be_dropped(const propagation *run, int32_t line)
{
    const exg_lines *lines = &run->pre->side[run->side];
    return !lines->mark[line] && !exg_is_fixed(&lines->lines[line]) &&
           (run->side == EXGAP_ROWS || !exg_is_curved(run->pre, line));
}

static void drop_if_implied(const propagation *run, int32_t line)
{
    exg_presolver *pre = run->pre;
    const exg_line *own = &pre->side[run->side].lines[line];
    const exg_activity *range = &run->summaries[line].range;
    for (int end = 0; end < 2 && !own->removed; end++) {
        if (run->side == EXGAP_COLUMNS) {
            if (isfinite(own->bound[!end]) && stays_within(range, pre->cost[line], end))
                exg_fix_column(pre, line, own->bound[!end]);
        } else if (isfinite(own->bound[end]) && stays_within(range, own->bound[end], end)) {
            exg_drop_row_end(pre, line, end);
        }
    }
}

/* The team summarizes the constraints that `is_wanted` picks, and then each is visited in turn. A
 * visit changes no other constraint. */
typedef struct {
    const propagation *run;
    bool (*is_wanted)(const propagation *, int32_t);
    void (*visit)(const propagation *, int32_t);
} sweep;

static void keep_summary(const exg_presolver *pre, int32_t line, const void *argument)
{
    const sweep *s = argument;
    if (pre->side[s->run->side].lines[line].length > 0 && s->is_wanted(s->run, line))
        s->run->summaries[line] = summarize(s->run, line);
}

static void run_sweep(sweep s)
{
    exg_presolver *pre = s.run->pre;
    const exg_lines *lines = &pre->side[s.run->side];
    exg_for_lines(pre, s.run->side, keep_summary, &s);
    for (int32_t line = 0; line < lines->size && exg_may_go_on(pre); line++)
        if (lines->lines[line].length > 0 && s.is_wanted(s.run, line)) {
            pre->work += lines->lines[line].length;
            s.visit(s.run, line);
        }
}

/* Returns whether any bound was found. Bounds that cross are left to the solver. */
static bool accept_bounds(const propagation *run)
{
    bool any = false;
    for (int32_t k = 0; k < run->pre->side[!run->side].size; k++) {
        const implied_bounds *found = &run->found[k];
        for (int end = 0; end < 2; end++) {
            if (found->source[end] && found->bound[EXG_LOWER] <= found->bound[EXG_UPPER]) {
                run->known[k].bound[end] = found->bound[end];
                run->pre->side[run->side].mark[found->source[end] - 1] = 1;
                any = true;
            }
        }
    }
    return any;
}

static void start_intervals(const propagation *run)
{
    const exg_lines *variables = &run->pre->side[!run->side];
    for (int32_t k = 0; k < variables->size; k++) {
        const double *bound = variables->lines[k].bound;
        for (int end = 0; end < 2; end++) {
            double by_sign = isinf(bound[!end]) ? 0 : exg_open_end(end);
            run->known[k].bound[end] = run->found[k].bound[end] =
                run->side == EXGAP_ROWS ? bound[end] : by_sign;
        }
    }
}

static void propagate(exg_presolver *pre, exgap_side side)
{
    exg_pool pool = {0};
    propagation run = {pre, side, EXG_TAKE(&pool, pre->side[!side].size, interval),
                       EXG_TAKE(&pool, pre->side[!side].size, implied_bounds),
                       EXG_TAKE(&pool, pre->side[side].size, summary)};
    if (pool.failed) {
        pre->error = exg_out_of_memory(pre->context);
    } else {
        start_intervals(&run);
        run_sweep((sweep){&run, may_give_bounds, find_bounds});
        if (accept_bounds(&run)) {
            exg_begin_removals(pre);
            run_sweep((sweep){&run, may_be_dropped, drop_if_implied});
            exg_end_removals(pre, side);
        }
        memset(pre->side[side].mark, 0, pre->side[side].size * sizeof(int32_t));
    }
    exg_pool_release(&pool);
}

void exg_drop_implied_rows(exg_presolver *pre) { propagate(pre, EXGAP_ROWS); }

void exg_fix_dominated_columns(exg_presolver *pre) { propagate(pre, EXGAP_COLUMNS); }
