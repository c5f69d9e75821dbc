/* Empty, redundant and forcing rows. */
#include "transform/presolve/rules.h"

typedef struct {
    int32_t row, end;
} row_end_record;

/* A forcing row, whose terms these are, gets the least multiplier that turns every column's
 * reduced cost towards the bound at which the row holds it. */
static void undo_forcing(const void *data, exg_stacked_terms row, exg_primal_dual *point)
{
    const row_end_record *record = data;
    double y = 0;
    int32_t last_turned = -1;
    for (int32_t k = 0; k < row.count; k++) {
        const double ratio = point->z[row.terms[k].index] / row.terms[k].value;
        if (record->end == EXG_LOWER ? ratio > y : ratio < y) {
            y = ratio;
            last_turned = row.terms[k].index;
        }
    }
    if (last_turned < 0)
        return;
    if (point->columns) {
        point->columns[last_turned] = EXGAP_BASIC;
        point->rows[record->row] = exg_status_on(record->end);
    }
    y *= EXG_OVERSHOOT;
    point->y[record->row] = y;
    for (int32_t k = 0; k < row.count; k++)
        point->z[row.terms[k].index] -= y * row.terms[k].value;
}

static const exg_reduction_kind FORCING = {sizeof(row_end_record), undo_forcing, NULL};

/* The row meets this end only with every column at a bound. */
static void force_columns(exg_presolver *pre, int32_t row, int end)
{
    exg_stacked_terms terms = exg_copy_line(pre, EXGAP_ROWS, row, -1);
    for (int32_t k = 0; k < terms.count; k++)
        if (exg_is_curved(pre, terms.terms[k].index))
            return;
    exg_record(pre, &FORCING, &(row_end_record){row, end}, terms);
    exg_remove_line(pre, EXGAP_ROWS, row);
    for (int32_t k = 0; k < terms.count; k++) {
        exg_term term = terms.terms[k];
        exg_live_line *column = exg_column(pre, term.index);
        column->needs_z = true;
        exg_fix_column(pre, term.index, column->bound[exg_end_under(term.value, !end)]);
    }
}

/* The columns' bounds take over a multiplier on an end that they imply. */
static void apply_dropped_end(const void *data, exg_stacked_terms unused, exg_primal_dual *point)
{
    (void)unused;
    const row_end_record *record = data;
    if (exg_pressed_end(point->y[record->row]) == record->end)
        point->y[record->row] = 0;
}

static const exg_reduction_kind DROPPED_END = {sizeof(row_end_record), NULL, apply_dropped_end};

void exg_drop_row_end(exg_presolver *pre, int32_t row, int end)
{
    if (isinf(exg_row(pre, row)->bound[!end])) {
        exg_remove_line(pre, EXGAP_ROWS, row);
        return;
    }
    exg_record(pre, &DROPPED_END, &(row_end_record){row, end}, (exg_stacked_terms){0});
    exg_set_bound(pre, EXGAP_ROWS, row, end, exg_open_end(end));
}

/* What the columns' bounds make of one end of a row. */
typedef enum { OPEN, REDUNDANT, BINDING, FORCING_END, INFEASIBLE } end_status;

/* size[end] is the sum of the magnitudes of that end's terms. */
static end_status status_of_end(const exg_activity *activity, const double size[2], double bound,
                                int end)
{
    if (isinf(bound))
        return OPEN;
    if (activity->infinite[end] == 0 &&
        exg_excess(activity->sum[end], bound, end) <= EXG_ROUNDOFF * size[end])
        return REDUNDANT;
    if (activity->infinite[!end] > 0)
        return BINDING;
    double least_violation = exg_excess(activity->sum[!end], bound, end);
    if (exg_is_infeasible(least_violation, size[!end]))
        return INFEASIBLE;
    return least_violation >= -EXG_ROUNDOFF * size[!end] ? FORCING_END : BINDING;
}

/* Sums the row's activity afresh. */
static void classify_row(const exg_presolver *pre, int32_t row, end_status ends[2])
{
    const exg_entry *entries = exg_entries(pre, EXGAP_ROWS, row);
    exg_activity activity = {0};
    double low = 0, high = 0;
    for (int32_t k = 0; k < exg_row(pre, row)->length; k++) {
        __builtin_prefetch(exg_column(pre, entries[k + EXG_ENTRIES_AHEAD].index));
        double value = entries[k].value;
        const double *bound = exg_column(pre, entries[k].index)->bound;
        exg_activity_count(&activity, value, bound, 1);
        low += fabs(exg_min(value * bound[EXG_LOWER], value * bound[EXG_UPPER]));
        high += fabs(exg_max(value * bound[EXG_LOWER], value * bound[EXG_UPPER]));
    }
    pre->activity[row] = activity;
    for (int end = 0; end < 2; end++)
        ends[end] =
            status_of_end(&activity, (double[]){low, high}, exg_row(pre, row)->bound[end], end);
}

bool exg_may_reduce_row(const exg_presolver *pre, int32_t row, const void *unused)
{
    (void)unused;
    const exg_live_line *line = exg_row(pre, row);
    end_status ends[2];
    classify_row(pre, row, ends);
    bool is_plain = ends[EXG_LOWER] == BINDING
                        ? ends[EXG_UPPER] == BINDING || ends[EXG_UPPER] == OPEN
                        : ends[EXG_LOWER] == OPEN && ends[EXG_UPPER] == BINDING;
    return !is_plain || line->length <= 1 + exg_is_fixed(line);
}

void exg_reduce_row(exg_presolver *pre, int32_t row)
{
    const exg_live_line *line = exg_row(pre, row);
    end_status ends[2];
    classify_row(pre, row, ends);
    for (int end = 0; end < 2; end++) {
        if (ends[end] == INFEASIBLE) {
            exg_term ray = {end == EXG_LOWER ? 1 : -1, row};
            exg_keep_infeasible_rows(pre, (exg_stacked_terms){&ray, 1});
            return;
        }
        if (ends[end] == FORCING_END) {
            force_columns(pre, row, end);
            return;
        }
    }

    if (ends[EXG_LOWER] != BINDING && ends[EXG_UPPER] != BINDING) {
        exg_remove_line(pre, EXGAP_ROWS, row);
    } else if (line->length == 1) {
        exg_turn_into_bounds(pre, row);
    } else if (!exg_is_fixed(line)) {
        int end = ends[EXG_LOWER] == BINDING ? EXG_UPPER : EXG_LOWER;
        if (ends[end] == REDUNDANT)
            exg_drop_row_end(pre, row, end);
    } else if (line->length == 2) {
        exg_substitute_doubleton(pre, row);
    }
}
