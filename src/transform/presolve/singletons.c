/* A row with one entry becomes bounds on its column. Modelling tools write half a model that way.
 */
#include "transform/presolve/rules.h"

/* What a row has done to its column's bounds, as bits: 1 << end for each that it gave, and these.
 */
enum { GAVE = 3, FIXES = 4, IS_TAKEN = 8 };

typedef struct {
    double value;
    uint64_t row : 31, column : 31, gave : 2;
} singleton_record;

/* The row takes over a reduced cost that presses on a bound that it gave. */
static void take_reduced_cost(const singleton_record *record, double factor, exg_primal_dual *point)
{
    const double z = point->z[record->column];
    if (point->columns)
        exg_pass_status(&point->columns[record->column], &point->rows[record->row], record->value,
                        z, record->gave);
    if (record->gave >> exg_pressed_end(z) & 1) {
        point->y[record->row] = factor * z / record->value;
        point->z[record->column] = z - factor * z;
    }
}

static void undo_bounds(const void *data, exg_stacked_terms unused, exg_primal_dual *point)
{
    (void)unused;
    take_reduced_cost(data, 1, point);
}

static void undo_fixing(const void *data, exg_stacked_terms unused, exg_primal_dual *point)
{
    (void)unused;
    take_reduced_cost(data, EXG_OVERSHOOT, point);
}

static const exg_reduction_kind BOUNDS = {sizeof(singleton_record), undo_bounds, NULL},
                                FIXING = {sizeof(singleton_record), undo_fixing, NULL};

/* Narrows a column's bounds by a row with this entry. 0 if they would cross, or be huge. */
static unsigned narrow(const double row_bound[2], double value, double bound[2])
{
    double narrowed[2];
    unsigned gave = 0;
    for (int end = 0; end < 2; end++) {
        const double given = row_bound[exg_end_under(value, end)] / value;
        const bool gives = exg_excess(bound[end], given, end) > 0;
        if (exg_excess(given, bound[!end], !end) > EXG_ROUNDOFF * fabs(given) ||
            (gives && fabs(given) >= EXG_INFINITE_BOUND))
            return 0;
        narrowed[end] = exg_clip(given, bound[EXG_LOWER], bound[EXG_UPPER]);
        gave |= (unsigned)gives << end;
    }
    bound[EXG_LOWER] = narrowed[EXG_LOWER];
    bound[EXG_UPPER] = narrowed[EXG_UPPER];
    return IS_TAKEN | gave | (gave != GAVE && bound[EXG_LOWER] == bound[EXG_UPPER] ? FIXES : 0);
}

/* The row's entry is still in its place. */
static void record(exg_presolver *pre, int32_t row, unsigned outcome)
{
    const exg_entry entry = *exg_entries(pre, EXGAP_ROWS, row);
    if (outcome & GAVE)
        exg_record(
            pre, outcome & FIXES ? &FIXING : &BOUNDS,
            &(singleton_record){entry.value, (uint32_t)row, (uint32_t)entry.index, outcome & GAVE},
            (exg_stacked_terms){0});
}

void exg_turn_into_bounds(exg_presolver *pre, int32_t row)
{
    const exg_entry entry = *exg_entries(pre, EXGAP_ROWS, row);
    exg_live_line *column = exg_column(pre, entry.index);
    double bound[2] = {column->bound[EXG_LOWER], column->bound[EXG_UPPER]};
    const unsigned outcome = narrow(exg_row(pre, row)->bound, entry.value, bound);
    if (!outcome)
        return;
    record(pre, row, outcome);
    column->needs_z |= (outcome & GAVE) != 0;
    exg_remove_line(pre, EXGAP_ROWS, row);
    for (int end = 0; end < 2; end++)
        exg_set_bound(pre, EXGAP_COLUMNS, entry.index, end, bound[end]);
}

static bool is_singleton(const exg_presolver *pre, int32_t row, const void *unused)
{
    (void)unused;
    return exg_row(pre, row)->length == 1;
}

/* Leaves each outcome in its row's mark. No activity has been summed yet. */
static void take_rows(const exg_presolver *pre, int32_t index, const void *unused)
{
    (void)unused;
    const exg_live_lines *rows = &pre->side[EXGAP_ROWS];
    exg_live_line *column = exg_column(pre, index);
    exg_entry *entries = exg_entries(pre, EXGAP_COLUMNS, index);
    int32_t kept = 0;
    for (int32_t k = 0; k < column->length; k++) {
        const exg_entry entry = entries[k];
        exg_live_line *row = &rows->lines[entry.index];
        const unsigned outcome =
            rows->picks[entry.index] ? narrow(row->bound, entry.value, column->bound) : 0;
        if (outcome) {
            rows->mark[entry.index] = (int32_t)outcome;
            column->needs_z |= (outcome & GAVE) != 0;
            row->length = 0;
            row->removed = true;
        } else if (kept++ < k) {
            entries[kept - 1] = entry;
            exg_entries(pre, EXGAP_ROWS, entry.index)[entry.twin].twin = kept - 1;
        }
    }
    column->length = kept;
}

/* A column has met its rows in their order, which is that of the records. */
void exg_turn_all_into_bounds(exg_presolver *pre)
{
    exg_live_lines *rows = &pre->side[EXGAP_ROWS];
    if (!exg_pick_lines(pre, EXGAP_ROWS, is_singleton, NULL))
        return;
    const int32_t count = exg_list_picks(rows, rows->queue);
    if (count == 0 || !exg_for_lines(pre, EXGAP_COLUMNS, take_rows, NULL))
        return;
    for (const int32_t *row = rows->queue; row < rows->queue + count; row++) {
        record(pre, *row, (unsigned)rows->mark[*row]);
        rows->alive -= rows->mark[*row] != 0;
        pre->nonzeros -= rows->mark[*row] != 0;
        rows->mark[*row] = 0;
    }
}
