/* Empty, singleton, redundant and forcing rows. */
#include "base/numeric.h"
#include "transform/presolve/rules.h"

/* A singleton row has become bounds on its column. */
typedef struct {
    double value;
    int32_t row, column;
    bool gave[2]; /* by the column's end */
} singleton_step;

/* The row takes over a reduced cost that presses on a bound that it gave. */
static void restore_singleton(const void *data, exg_terms unused, exg_replay *replay)
{
    (void)unused;
    const singleton_step *step = data;
    double z = replay->z[step->column];
    if (step->gave[exg_pressed_end(z)]) {
        replay->y[step->row] = z / step->value;
        replay->z[step->column] = 0;
    }
}

static const exg_step_kind SINGLETON = {sizeof(singleton_step), restore_singleton, NULL};

static void turn_into_bounds(exg_draft *draft, int32_t row)
{
    exg_entry entry = *exg_entries(draft, EXGAP_ROWS, row);
    exg_line *column = exg_column(draft, entry.index);
    singleton_step step = {.value = entry.value, .row = row, .column = entry.index};
    double bound[2];
    for (int end = 0; end < 2; end++) {
        double given = exg_row(draft, row)->bound[exg_end_under(entry.value, end)] / entry.value;
        if (exg_excess(given, column->bound[!end], !end) > EXG_ROUNDOFF * fabs(given))
            return;
        bound[end] = exg_clip(given, column->bound[EXG_LOWER], column->bound[EXG_UPPER]);
        step.gave[end] = exg_excess(column->bound[end], given, end) > 0;
        if (step.gave[end] && fabs(given) >= EXG_INFINITE_BOUND)
            return;
    }
    exg_draft_remove(draft, EXGAP_ROWS, row);
    for (int end = 0; end < 2; end++)
        exg_draft_set_bound(draft, EXGAP_COLUMNS, entry.index, end, bound[end]);
    if (step.gave[EXG_LOWER] || step.gave[EXG_UPPER]) {
        column->priced = true;
        exg_draft_record(draft, &SINGLETON, &step, (exg_terms){0});
    }
}

typedef struct {
    int32_t row, end;
} row_end_step;

/* A forcing row, whose terms these are, gets the least multiplier that turns every column's
 * reduced cost towards the bound at which the row holds it. */
static void restore_forcing(const void *data, exg_terms row, exg_replay *replay)
{
    const row_end_step *step = data;
    double y = 0;
    for (int32_t k = 0; k < row.count; k++) {
        double ratio = replay->z[row.terms[k].index] / row.terms[k].value;
        y = step->end == EXG_LOWER ? exg_max(ratio, y) : exg_min(ratio, y);
    }
    if (y == 0)
        return;
    replay->y[step->row] = y;
    for (int32_t k = 0; k < row.count; k++)
        replay->z[row.terms[k].index] -= y * row.terms[k].value;
}

static const exg_step_kind FORCING = {sizeof(row_end_step), restore_forcing, NULL};

/* The row meets this end only with every column at a bound. */
static void force_columns(exg_draft *draft, int32_t row, int end)
{
    exg_terms terms = exg_draft_copy(draft, EXGAP_ROWS, row, -1);
    exg_draft_record(draft, &FORCING, &(row_end_step){row, end}, terms);
    exg_draft_remove(draft, EXGAP_ROWS, row);
    for (int32_t k = 0; k < terms.count; k++) {
        exg_term term = terms.terms[k];
        exg_line *column = exg_column(draft, term.index);
        column->priced = true;
        exg_fix_column(draft, term.index, column->bound[exg_end_under(term.value, !end)]);
    }
}

/* The columns' bounds take over a multiplier on an end that they imply. */
static void reduce_dropped_end(const void *data, exg_terms unused, exg_replay *replay)
{
    (void)unused;
    const row_end_step *step = data;
    if (exg_pressed_end(replay->y[step->row]) == step->end)
        replay->y[step->row] = 0;
}

static const exg_step_kind DROPPED_END = {sizeof(row_end_step), NULL, reduce_dropped_end};

void exg_drop_row_end(exg_draft *draft, int32_t row, int end)
{
    if (isinf(exg_row(draft, row)->bound[!end])) {
        exg_draft_remove(draft, EXGAP_ROWS, row);
        return;
    }
    exg_draft_record(draft, &DROPPED_END, &(row_end_step){row, end}, (exg_terms){0});
    exg_draft_set_bound(draft, EXGAP_ROWS, row, end, exg_open_end(end));
}

/* What the columns' bounds make of one end of a row. */
typedef enum { OPEN, REDUNDANT, BINDING, FORCING_END, CONTRADICTED } verdict;

/* size[end] is the sum of the magnitudes of that end's terms. */
static verdict judge_end(const exg_activity *activity, const double size[2], double bound, int end)
{
    if (isinf(bound))
        return OPEN;
    if (activity->infinite[end] == 0 &&
        exg_excess(activity->sum[end], bound, end) <= EXG_ROUNDOFF * size[end])
        return REDUNDANT;
    if (activity->infinite[!end] > 0)
        return BINDING;
    double least_violation = exg_excess(activity->sum[!end], bound, end);
    if (exg_is_contradiction(least_violation, size[!end]))
        return CONTRADICTED;
    return least_violation >= -EXG_ROUNDOFF * size[!end] ? FORCING_END : BINDING;
}

/* Sums the row's activity afresh. */
static void judge_row(const exg_draft *draft, int32_t row, verdict ends[2])
{
    const exg_entry *entries = exg_entries(draft, EXGAP_ROWS, row);
    exg_activity activity = {0};
    double low = 0, high = 0;
    for (int32_t k = 0; k < exg_row(draft, row)->length; k++) {
        __builtin_prefetch(exg_column(draft, entries[k + EXG_ENTRIES_AHEAD].index));
        double value = entries[k].value;
        const double *bound = exg_column(draft, entries[k].index)->bound;
        exg_activity_count(&activity, value, bound, 1);
        low += fabs(exg_min(value * bound[EXG_LOWER], value * bound[EXG_UPPER]));
        high += fabs(exg_max(value * bound[EXG_LOWER], value * bound[EXG_UPPER]));
    }
    draft->activity[row] = activity;
    for (int end = 0; end < 2; end++)
        ends[end] =
            judge_end(&activity, (double[]){low, high}, exg_row(draft, row)->bound[end], end);
}

void exg_flag_row(const exg_draft *draft, int32_t row, const void *unused)
{
    (void)unused;
    exg_line *line = exg_row(draft, row);
    verdict ends[2];
    judge_row(draft, row, ends);
    bool is_plain = ends[EXG_LOWER] == BINDING
                        ? ends[EXG_UPPER] == BINDING || ends[EXG_UPPER] == OPEN
                        : ends[EXG_LOWER] == OPEN && ends[EXG_UPPER] == BINDING;
    line->changes = !is_plain || line->length <= 1 + exg_is_fixed(line);
}

void exg_reduce_row(exg_draft *draft, int32_t row)
{
    const exg_line *line = exg_row(draft, row);
    verdict ends[2];
    judge_row(draft, row, ends);
    for (int end = 0; end < 2; end++) {
        if (ends[end] == CONTRADICTED) {
            exg_term ray = {end == EXG_LOWER ? 1 : -1, row};
            exg_isolate_contradiction(draft, (exg_terms){&ray, 1});
            return;
        }
        if (ends[end] == FORCING_END) {
            force_columns(draft, row, end);
            return;
        }
    }

    if (ends[EXG_LOWER] != BINDING && ends[EXG_UPPER] != BINDING) {
        exg_draft_remove(draft, EXGAP_ROWS, row);
    } else if (line->length == 1) {
        turn_into_bounds(draft, row);
    } else if (!exg_is_fixed(line)) {
        int end = ends[EXG_LOWER] == BINDING ? EXG_UPPER : EXG_LOWER;
        if (ends[end] == REDUNDANT)
            exg_drop_row_end(draft, row, end);
    } else if (line->length == 2) {
        exg_substitute_doubleton(draft, row);
    }
}
