/* Fixed and empty columns, columns that no row stops, slacks, and bounds that rows imply. */
#include "transform/presolve/rules.h"

/* Each slack stores its row, so a long row absorbs only a few. */
enum { SHORT_ROW = 8, SLACKS_PER_LONG_ROW = 4 };

typedef struct {
    double value, cost;
    int32_t column;
    bool is_upper;
} fixed_record;

static void undo_fixed(const void *data, exg_stacked_terms column, exg_primal_dual *point)
{
    const fixed_record *record = data;
    point->x[record->column] = exg_datum(point, record->value);
    point->z[record->column] = exg_datum(point, record->cost) - exg_terms_dot(column, point->y);
    if (point->columns)
        point->columns[record->column] = exg_status_on(record->is_upper);
}

static const exg_reduction_kind FIXED = {sizeof(fixed_record), undo_fixed, NULL};

void exg_fix_column(exg_presolver *pre, int32_t column, double value)
{
    const exg_live_line *line = exg_column(pre, column);
    fixed_record record = {value, pre->cost[column], column, value > line->bound[EXG_LOWER]};
    if (line->needs_z)
        exg_record(pre, &FIXED, &record, exg_copy_line(pre, EXGAP_COLUMNS, column, -1));
    else if (value != 0)
        exg_record(pre, &FIXED, &record, (exg_stacked_terms){0});

    const exg_entry *entries = exg_entries(pre, EXGAP_COLUMNS, column);
    for (int32_t k = 0; value != 0 && k < line->length; k++)
        exg_shift_row(pre, entries[k].index, -entries[k].value * value);
    pre->offset += record.cost * value;
    exg_remove_line(pre, EXGAP_COLUMNS, column);
}

/* A column without cost is left to take up a row's slack. */
typedef struct {
    double value, row_bound[2], bound[2];
    int32_t row, column;
} slack_record;

/* If the row is basic, the column takes its place where the row is what stops it. Else both are on
 * their bounds. `x` is where the row alone would have the column. */
static void share_status(const slack_record *record, double x, const double needed[2],
                         exg_primal_dual *point)
{
    int8_t *column = &point->columns[record->column], *row = &point->rows[record->row];
    const int8_t own = exg_status_of(x, record->bound);
    if (*row != EXGAP_BASIC) {
        const int end = exg_held_end(*row, point->y[record->row]);
        *column = exg_status_on(exg_end_under(record->value, !end));
        return;
    }
    if (*column == EXGAP_BASIC)
        return;
    if (needed[EXG_LOWER] == needed[EXG_UPPER] ||
        (own == EXGAP_AT_ZERO && exg_status_of(x, needed) != EXGAP_AT_ZERO)) {
        *row = exg_status_on(exg_end_under(record->value, x > needed[EXG_LOWER]));
        *column = EXGAP_BASIC;
    } else {
        *column = own;
    }
}

/* The column moves, within its bounds, just as far as the row's other terms require. */
static void undo_slack(const void *data, exg_stacked_terms others, exg_primal_dual *point)
{
    const slack_record *record = data;
    double activity = exg_terms_dot(others, point->x), needed[2] = {0, 0};
    for (int end = 0; end < 2; end++)
        needed[exg_end_under(record->value, end)] =
            (exg_datum(point, record->row_bound[end]) - activity) / record->value;
    double x = exg_clip(point->x[record->column], needed[EXG_LOWER], needed[EXG_UPPER]);
    point->x[record->column] = exg_clip(x, exg_datum(point, record->bound[EXG_LOWER]),
                                        exg_datum(point, record->bound[EXG_UPPER]));
    point->z[record->column] = -record->value * point->y[record->row];
    if (point->columns)
        share_status(record, x, needed, point);
}

static const exg_reduction_kind SLACK = {sizeof(slack_record), undo_slack, NULL};

static void record_slack(exg_presolver *pre, int32_t column, exg_entry entry)
{
    const double *bound = exg_column(pre, column)->bound;
    const double *row_bound = exg_row(pre, entry.index)->bound;
    slack_record record = {entry.value,
                           {row_bound[EXG_LOWER], row_bound[EXG_UPPER]},
                           {bound[EXG_LOWER], bound[EXG_UPPER]},
                           entry.index,
                           column};
    exg_record(pre, &SLACK, &record, exg_copy_line(pre, EXGAP_ROWS, entry.index, column));
}

void exg_absorb_slack(exg_presolver *pre, int32_t column)
{
    exg_entry entry = *exg_entries(pre, EXGAP_COLUMNS, column);
    exg_live_line *row = exg_row(pre, entry.index);
    record_slack(pre, column, entry);
    exg_remove_line(pre, EXGAP_COLUMNS, column);
    row->slacks += row->slacks < SLACKS_PER_LONG_ROW;
    for (int end = 0; end < 2; end++) {
        double help =
            entry.value * exg_column(pre, column)->bound[exg_end_under(entry.value, !end)];
        exg_set_bound(pre, EXGAP_ROWS, entry.index, end,
                      exg_cancelling_sum(row->bound[end], -help));
    }
    if (isinf(row->bound[EXG_LOWER]) && isinf(row->bound[EXG_UPPER]))
        exg_remove_line(pre, EXGAP_ROWS, entry.index);
}

/* A column without cost that can go for ever in a direction that helps all its rows meets them. */
static void remove_with_rows(exg_presolver *pre, int32_t column)
{
    const exg_live_line *line = exg_column(pre, column);
    while (line->length > 0) {
        exg_entry entry = *exg_entries(pre, EXGAP_COLUMNS, column);
        record_slack(pre, column, entry);
        exg_remove_line(pre, EXGAP_ROWS, entry.index);
    }
    exg_fix_column(pre, column, exg_nearest_to_zero(line));
}

void exg_count_locks(const exg_presolver *pre, int32_t column, exg_locks locks[2])
{
    const exg_entry *entries = exg_entries(pre, EXGAP_COLUMNS, column);
    exg_locks found[2] = {{0}, {0}};
    for (int32_t k = 0; k < exg_column(pre, column)->length; k++) {
        const double *row_bound = exg_row(pre, entries[k].index)->bound;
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
static bool fix_if_unlocked(exg_presolver *pre, int32_t column)
{
    const double *bound = exg_column(pre, column)->bound;
    double cost = pre->cost[column];
    exg_locks locks[2];
    exg_count_locks(pre, column, locks);
    for (int end = 0; end < 2; end++) {
        if (locks[end].count > 0 || !exg_cost_allows(cost, end))
            continue;
        if (cost == 0 && (isinf(bound[end]) || locks[!end].count == 0)) {
            remove_with_rows(pre, column);
            return true;
        }
        /* Without a cost, a huge value would only drown the other columns in their rows. */
        if (fabs(bound[end]) < (cost == 0 ? EXG_HUGE_TERM : INFINITY)) {
            exg_fix_column(pre, column, bound[end]);
            return true;
        }
    }
    return false;
}

static bool may_absorb(const exg_presolver *pre, int32_t column)
{
    const exg_live_line *row = exg_row(pre, exg_entries(pre, EXGAP_COLUMNS, column)->index);
    return row->length <= SHORT_ROW || row->slacks < SLACKS_PER_LONG_ROW;
}

bool exg_may_reduce_column(const exg_presolver *pre, int32_t column, const void *unused)
{
    const exg_live_line *line = exg_column(pre, column);
    exg_locks locks[2];
    exg_count_locks(pre, column, locks);
    for (int end = 0; end < 2; end++)
        if (locks[end].count == 0 && exg_cost_allows(pre->cost[column], end))
            return true;
    return exg_is_fixed(line) ||
           (line->length == 1 &&
            (pre->cost[column] != 0 ? exg_may_substitute_column(pre, column, unused)
                                    : may_absorb(pre, column)));
}

void exg_reduce_column(exg_presolver *pre, int32_t column)
{
    const exg_live_line *line = exg_column(pre, column);
    if (exg_is_curved(pre, column))
        return;
    if (exg_is_fixed(line)) {
        exg_fix_column(pre, column, line->bound[EXG_LOWER]);
        return;
    }
    if (fix_if_unlocked(pre, column) || line->length != 1)
        return;
    if (pre->cost[column] != 0)
        exg_substitute_column(pre, column);
    else if (may_absorb(pre, column))
        exg_absorb_slack(pre, column);
}

int32_t exg_find_implication(const exg_presolver *pre, int32_t column, int end)
{
    const exg_live_line *line = exg_column(pre, column);
    if (isinf(line->bound[end]))
        return EXG_ALREADY_OPEN;
    const exg_entry *entries = exg_entries(pre, EXGAP_COLUMNS, column);
    for (int32_t k = 0; k < line->length; k++) {
        exg_entry entry = entries[k];
        if (exg_activity_implies(&pre->activity[entry.index], exg_row(pre, entry.index)->bound,
                                 entry.value, line->bound, end) &&
            fabs(entry.value) >= pre->context->parameters.presolve_entry_share)
            return k;
    }
    return EXG_NOT_IMPLIED;
}

typedef struct {
    double cost, value;
    int32_t row, end;
} release_record;

/* The implying row takes over a reduced cost that presses on the released bound. */
static void apply_release(const void *data, exg_stacked_terms column, exg_primal_dual *point)
{
    const release_record *record = data;
    double z = record->cost - exg_terms_dot(column, point->y);
    if (exg_pressed_end(z) == record->end)
        point->y[record->row] += z / record->value;
}

static const exg_reduction_kind RELEASE = {sizeof(release_record), NULL, apply_release};

void exg_release_bound(exg_presolver *pre, int32_t column, int end, int32_t implication)
{
    if (implication < 0)
        return;
    exg_entry entry = exg_entries(pre, EXGAP_COLUMNS, column)[implication];
    release_record record = {pre->cost[column], entry.value, entry.index, end};
    exg_record(pre, &RELEASE, &record, exg_copy_line(pre, EXGAP_COLUMNS, column, -1));
    exg_set_bound(pre, EXGAP_COLUMNS, column, end, exg_open_end(end));
}
