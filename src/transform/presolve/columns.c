/* Fixed and empty columns, columns that no row stops, slacks, and bounds that rows imply. */
#include "base/numeric.h"
#include "transform/presolve/rules.h"

/* A row's violation, divided by the entry, is the violation of a bound that the row implies. */
#define LEAST_IMPLYING_ENTRY 1e-3

enum {
    /* Each slack stores its row, so a row longer than SHORT_ROW absorbs only a few. */
    SLACKS_PER_LONG_ROW = 4,
    SHORT_ROW = 8
};

typedef struct {
    double value, cost;
    int32_t column;
} fixed_step;

static void restore_fixed(const void *data, exg_terms column, exg_replay *replay)
{
    const fixed_step *step = data;
    replay->x[step->column] = exg_replayed(replay, step->value);
    replay->z[step->column] = exg_replayed(replay, step->cost) - exg_terms_dot(column, replay->y);
}

static const exg_step_kind FIXED = {sizeof(fixed_step), restore_fixed, NULL};

void exg_fix_column(exg_draft *draft, int32_t column, double value)
{
    const exg_line *line = exg_column(draft, column);
    fixed_step step = {value, draft->cost[column], column};
    if (line->priced)
        exg_draft_record(draft, &FIXED, &step, exg_draft_copy(draft, EXGAP_COLUMNS, column, -1));
    else if (value != 0)
        exg_draft_record(draft, &FIXED, &step, (exg_terms){0});

    const exg_entry *entries = exg_entries(draft, EXGAP_COLUMNS, column);
    for (int32_t k = 0; value != 0 && k < line->length; k++)
        exg_draft_shift_row(draft, entries[k].index, -entries[k].value * value);
    draft->offset += step.cost * value;
    exg_draft_remove(draft, EXGAP_COLUMNS, column);
}

/* A column without cost is left to take up a row's slack. */
typedef struct {
    double value, row_bound[2], bound[2];
    int32_t row, column;
} slack_step;

/* The column moves, within its bounds, just as far as the row's other terms require. */
static void restore_slack(const void *data, exg_terms others, exg_replay *replay)
{
    const slack_step *step = data;
    double activity = exg_terms_dot(others, replay->x), needed[2] = {0, 0};
    for (int end = 0; end < 2; end++)
        needed[exg_end_under(step->value, end)] =
            (exg_replayed(replay, step->row_bound[end]) - activity) / step->value;
    double x = exg_clip(replay->x[step->column], needed[EXG_LOWER], needed[EXG_UPPER]);
    replay->x[step->column] = exg_clip(x, exg_replayed(replay, step->bound[EXG_LOWER]),
                                       exg_replayed(replay, step->bound[EXG_UPPER]));
    replay->z[step->column] = -step->value * replay->y[step->row];
}

static const exg_step_kind SLACK = {sizeof(slack_step), restore_slack, NULL};

static void record_slack(exg_draft *draft, int32_t column, exg_entry entry)
{
    const double *bound = exg_column(draft, column)->bound;
    const double *row_bound = exg_row(draft, entry.index)->bound;
    slack_step step = {entry.value,
                       {row_bound[EXG_LOWER], row_bound[EXG_UPPER]},
                       {bound[EXG_LOWER], bound[EXG_UPPER]},
                       entry.index,
                       column};
    exg_draft_record(draft, &SLACK, &step, exg_draft_copy(draft, EXGAP_ROWS, entry.index, column));
}

void exg_absorb_slack(exg_draft *draft, int32_t column)
{
    exg_entry entry = *exg_entries(draft, EXGAP_COLUMNS, column);
    exg_line *row = exg_row(draft, entry.index);
    record_slack(draft, column, entry);
    exg_draft_remove(draft, EXGAP_COLUMNS, column);
    row->slacks += row->slacks < SLACKS_PER_LONG_ROW;
    for (int end = 0; end < 2; end++) {
        double help =
            entry.value * exg_column(draft, column)->bound[exg_end_under(entry.value, !end)];
        exg_draft_set_bound(draft, EXGAP_ROWS, entry.index, end,
                            exg_cancelling_sum(row->bound[end], -help));
    }
    if (isinf(row->bound[EXG_LOWER]) && isinf(row->bound[EXG_UPPER]))
        exg_draft_remove(draft, EXGAP_ROWS, entry.index);
}

/* A column without cost that can go for ever in a direction that helps all its rows meets them. */
static void remove_with_rows(exg_draft *draft, int32_t column)
{
    const exg_line *line = exg_column(draft, column);
    while (line->length > 0) {
        exg_entry entry = *exg_entries(draft, EXGAP_COLUMNS, column);
        record_slack(draft, column, entry);
        exg_draft_remove(draft, EXGAP_ROWS, entry.index);
    }
    exg_fix_column(draft, column, exg_nearest_to_zero(line));
}

void exg_count_locks(const exg_draft *draft, int32_t column, exg_locks locks[2])
{
    const exg_entry *entries = exg_entries(draft, EXGAP_COLUMNS, column);
    exg_locks found[2] = {{0}, {0}};
    for (int32_t k = 0; k < exg_column(draft, column)->length; k++) {
        const double *row_bound = exg_row(draft, entries[k].index)->bound;
        for (int end = 0; end < 2; end++)
            if (isfinite(row_bound[exg_end_under(entries[k].value, end)]))
                found[end] = (exg_locks){found[end].count + 1, k};
        if (found[EXG_LOWER].count > 1 && found[EXG_UPPER].count > 1)
            break;
    }
    locks[EXG_LOWER] = found[EXG_LOWER];
    locks[EXG_UPPER] = found[EXG_UPPER];
}

/* Dual fixing: a column goes as far as it can where neither its cost nor a row objects. */
static bool fix_if_unlocked(exg_draft *draft, int32_t column)
{
    const double *bound = exg_column(draft, column)->bound;
    double cost = draft->cost[column];
    exg_locks locks[2];
    exg_count_locks(draft, column, locks);
    for (int end = 0; end < 2; end++) {
        if (locks[end].count > 0 || !exg_cost_allows(cost, end))
            continue;
        if (cost == 0 && (isinf(bound[end]) || locks[!end].count == 0)) {
            remove_with_rows(draft, column);
            return true;
        }
        /* Without a cost, a huge value would only drown the other columns in their rows. */
        if (fabs(bound[end]) < (cost == 0 ? EXG_HUGE_TERM : INFINITY)) {
            exg_fix_column(draft, column, bound[end]);
            return true;
        }
    }
    return false;
}

void exg_flag_column(const exg_draft *draft, int32_t column, const void *unused)
{
    (void)unused;
    exg_line *line = exg_column(draft, column);
    exg_locks locks[2];
    exg_count_locks(draft, column, locks);
    line->changes = exg_is_fixed(line) || line->length == 1;
    for (int end = 0; end < 2; end++)
        line->changes |= locks[end].count == 0 && exg_cost_allows(draft->cost[column], end);
}

void exg_reduce_column(exg_draft *draft, int32_t column)
{
    const exg_line *line = exg_column(draft, column);
    if (exg_is_fixed(line)) {
        exg_fix_column(draft, column, line->bound[EXG_LOWER]);
        return;
    }
    if (fix_if_unlocked(draft, column) || line->length != 1)
        return;
    const exg_line *row = exg_row(draft, exg_entries(draft, EXGAP_COLUMNS, column)->index);
    if (draft->cost[column] != 0)
        exg_substitute_column(draft, column);
    else if (row->length <= SHORT_ROW || row->slacks < SLACKS_PER_LONG_ROW)
        exg_absorb_slack(draft, column);
}

int32_t exg_find_implication(exg_draft *draft, int32_t column, int end)
{
    const exg_line *line = exg_column(draft, column);
    if (isinf(line->bound[end]))
        return EXG_ALREADY_OPEN;
    const exg_entry *entries = exg_entries(draft, EXGAP_COLUMNS, column);
    draft->work += line->length;
    for (int32_t k = 0; k < line->length; k++) {
        exg_entry entry = entries[k];
        if (exg_activity_implies(&draft->activity[entry.index], exg_row(draft, entry.index)->bound,
                                 entry.value, line->bound, end) &&
            fabs(entry.value) >= LEAST_IMPLYING_ENTRY)
            return k;
    }
    return EXG_NOT_IMPLIED;
}

typedef struct {
    double cost, value;
    int32_t row, end;
} release_step;

/* The implying row takes over a reduced cost that presses on the released bound. */
static void reduce_release(const void *data, exg_terms column, exg_replay *replay)
{
    const release_step *step = data;
    double z = step->cost - exg_terms_dot(column, replay->y);
    if (exg_pressed_end(z) == step->end)
        replay->y[step->row] += z / step->value;
}

static const exg_step_kind RELEASE = {sizeof(release_step), NULL, reduce_release};

void exg_release_bound(exg_draft *draft, int32_t column, int end, int32_t implication)
{
    if (implication < 0)
        return;
    exg_entry entry = exg_entries(draft, EXGAP_COLUMNS, column)[implication];
    release_step step = {draft->cost[column], entry.value, entry.index, end};
    exg_draft_record(draft, &RELEASE, &step, exg_draft_copy(draft, EXGAP_COLUMNS, column, -1));
    exg_draft_set_bound(draft, EXGAP_COLUMNS, column, end, exg_open_end(end));
}
