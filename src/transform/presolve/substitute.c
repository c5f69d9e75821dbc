/* Substitution through an equation: doubletons, singleton columns and implied free columns. Adding
 * the equation to the other rows and to the costs leaves the column as the equation's slack. */
#include "transform/presolve/rules.h"

typedef struct {
    double multiplier;
    int32_t row;
} equation_record;

/* The equation's multiplier gathers what was added elsewhere, so no reduced cost changes. */
static void undo_equation(const void *data, exg_stacked_terms factors, exg_primal_dual *point)
{
    const equation_record *record = data;
    point->y[record->row] +=
        exg_datum(point, record->multiplier) + exg_terms_dot(factors, point->y);
}

static void apply_equation(const void *data, exg_stacked_terms factors, exg_primal_dual *point)
{
    const equation_record *record = data;
    point->y[record->row] -= record->multiplier + exg_terms_dot(factors, point->y);
}

static const exg_reduction_kind EQUATION = {sizeof(equation_record), undo_equation, apply_equation};

/* Adds factors[r] times an equation to each row r, and takes `price` times it from the costs. */
static void add_equation(exg_presolver *pre, int32_t row, exg_stacked_terms factors,
                         double multiplier)
{
    double side = exg_row(pre, row)->bound[EXG_LOWER];
    exg_stacked_terms terms = exg_copy_line(pre, EXGAP_ROWS, row, -1);
    exg_record(pre, &EQUATION, &(equation_record){multiplier, row}, factors);
    for (int32_t k = 0; multiplier != 0 && k < terms.count; k++) {
        exg_term term = terms.terms[k];
        pre->cost[term.index] = exg_cancelling_sum(pre->cost[term.index], -multiplier * term.value);
        exg_note_change(pre, EXGAP_COLUMNS, term.index);
    }
    pre->offset += multiplier * side;
    for (int32_t k = 0; k < factors.count; k++)
        exg_shift_row(pre, factors.terms[k].index, factors.terms[k].value * side);
    if (factors.count > 0)
        exg_add_rank_one(pre, factors, terms);
}

/* `pivot` is the column's entry in an equation. The row stays, to hold the column's bounds. */
static void substitute(exg_presolver *pre, int32_t column, exg_entry pivot)
{
    if (exg_is_curved(pre, column))
        return;
    exg_stacked_terms factors = exg_copy_line(pre, EXGAP_COLUMNS, column, pivot.index);
    exg_term *buffer = pre->side[EXGAP_ROWS].buffer;
    for (int32_t k = 0; k < factors.count; k++)
        buffer[k].value /= -pivot.value;
    if (factors.count > 0 || pre->cost[column] != 0)
        add_equation(pre, pivot.index, factors, pre->cost[column] / pivot.value);
    /* Only an overflow or underflow leaves more. */
    if (exg_column(pre, column)->length == 1 && pre->cost[column] == 0)
        exg_absorb_slack(pre, column);
    /* Along a chain, singleton rows left in the queue would pile up in one column. */
    if (exg_row(pre, pivot.index)->length == 1)
        exg_reduce_row(pre, pivot.index);
}

void exg_substitute_doubleton(exg_presolver *pre, int32_t row)
{
    const exg_entry *entries = exg_entries(pre, EXGAP_ROWS, row);
    /* The shorter column goes, unless its entry is much the smaller. */
    int goes =
        exg_column(pre, entries[1].index)->length < exg_column(pre, entries[0].index)->length;
    if (fabs(entries[goes].value) <
        pre->context->parameters.presolve_markowitz * fabs(entries[!goes].value))
        goes = !goes;
    substitute(pre, entries[goes].index, (exg_entry){.value = entries[goes].value, .index = row});
}

static double largest_entry(exg_presolver *pre, exgap_side side, int32_t line)
{
    const exg_entry *entries = exg_entries(pre, side, line);
    int32_t length = pre->side[side].lines[line].length;
    double largest = 0;
    for (int32_t k = 0; k < length; k++)
        largest = exg_max(fabs(entries[k].value), largest);
    pre->work += length;
    return largest;
}

static int64_t most_fill(const exg_presolver *pre, int32_t row, int32_t column)
{
    return exg_most_fill(exg_row(pre, row)->length, exg_column(pre, column)->length);
}

static bool is_good_pivot(exg_presolver *pre, int32_t column, exg_entry pivot)
{
    int64_t fill = most_fill(pre, pivot.index, column);
    double size = fabs(pivot.value), in_row = largest_entry(pre, EXGAP_ROWS, pivot.index);
    if (size < pre->context->parameters.presolve_pivot_share * in_row ||
        size < pre->context->parameters.presolve_markowitz *
                   exg_min(in_row, largest_entry(pre, EXGAP_COLUMNS, column)))
        return false;
    if (fill > 0)
        fill -= exg_count_overlap(pre, exg_copy_line(pre, EXGAP_COLUMNS, column, pivot.index),
                                  exg_copy_line(pre, EXGAP_ROWS, pivot.index, column));
    return fill <= 0;
}

/* The position in a column of its shortest equation, or -1. */
static int32_t shortest_equation(const exg_presolver *pre, int32_t column)
{
    const exg_entry *entries = exg_entries(pre, EXGAP_COLUMNS, column);
    int32_t best = -1, best_length = INT32_MAX;
    for (int32_t k = 0; k < exg_column(pre, column)->length; k++) {
        __builtin_prefetch(exg_row(pre, entries[k + EXG_ENTRIES_AHEAD].index));
        __builtin_prefetch(&pre->activity[entries[k + EXG_ENTRIES_AHEAD].index]);
        const exg_live_line *row = exg_row(pre, entries[k].index);
        if (exg_is_fixed(row) && row->length < best_length) {
            best = k;
            best_length = row->length;
        }
    }
    return best;
}

/* A row through which a column may go, and the rows that imply its bounds. */
typedef struct {
    exg_entry pivot;
    int32_t implication[2]; /* by end */
} opening;

static bool may_fill(const exg_presolver *pre, int32_t row, int32_t column)
{
    return most_fill(pre, row, column) <= (int64_t)pre->context->parameters.presolve_counted_fill;
}

/* An equation, for a column whose bounds the rows imply. */
static bool find_equation(const exg_presolver *pre, int32_t column, opening *found)
{
    int32_t position = shortest_equation(pre, column);
    if (position < 0)
        return false;
    found->pivot = exg_entries(pre, EXGAP_COLUMNS, column)[position];
    if (!may_fill(pre, found->pivot.index, column))
        return false;
    for (int end = 0; end < 2; end++)
        if ((found->implication[end] = exg_find_implication(pre, column, end)) == EXG_NOT_IMPLIED)
            return false;
    return true;
}

/* If the cost lets a column move towards `end`, and only one row and no bound can stop it, that
 * row is tight at some optimum. */
static bool find_tight_row(const exg_presolver *pre, int32_t column, int end, exg_locks locks,
                           opening *found)
{
    if (locks.count != 1 || !exg_cost_allows(pre->cost[column], end))
        return false;
    found->pivot = exg_entries(pre, EXGAP_COLUMNS, column)[locks.last];
    const exg_live_line *row = exg_row(pre, found->pivot.index);
    if (exg_is_fixed(row) || !may_fill(pre, found->pivot.index, column) ||
        (found->implication[end] = exg_find_implication(pre, column, end)) == EXG_NOT_IMPLIED)
        return false;
    found->implication[!end] = exg_find_implication(pre, column, !end);
    const bool row_may_stay = row->length == 2 || exg_column(pre, column)->length == 1;
    return found->implication[!end] != EXG_NOT_IMPLIED || row_may_stay;
}

void exg_substitute_column(exg_presolver *pre, int32_t column)
{
    if (exg_is_curved(pre, column))
        return;
    opening found;
    pre->work += 3 * (int64_t)exg_column(pre, column)->length;
    if (find_equation(pre, column, &found) && is_good_pivot(pre, column, found.pivot)) {
        for (int end = 0; end < 2; end++)
            exg_release_bound(pre, column, end, found.implication[end]);
        substitute(pre, column, found.pivot);
        return;
    }
    exg_locks locks[2];
    exg_count_locks(pre, column, locks);
    for (int end = 0; end < 2; end++) {
        if (!find_tight_row(pre, column, end, locks[end], &found) ||
            !is_good_pivot(pre, column, found.pivot))
            continue;
        exg_release_bound(pre, column, end, found.implication[end]);
        exg_release_bound(pre, column, !end, found.implication[!end]);
        const int32_t row = found.pivot.index;
        const int tight = exg_end_under(found.pivot.value, end);
        exg_set_bound(pre, EXGAP_ROWS, row, !tight, exg_row(pre, row)->bound[tight]);
        substitute(pre, column, found.pivot);
        return;
    }
}

bool exg_may_substitute_column(const exg_presolver *pre, int32_t column, const void *unused)
{
    (void)unused;
    opening found;
    exg_locks locks[2];
    if (find_equation(pre, column, &found))
        return true;
    exg_count_locks(pre, column, locks);
    return find_tight_row(pre, column, EXG_LOWER, locks[EXG_LOWER], &found) ||
           find_tight_row(pre, column, EXG_UPPER, locks[EXG_UPPER], &found);
}

/* A substitution can open the way for a column that it changes. */
void exg_substitute_columns(exg_presolver *pre)
{
    const exg_live_lines *columns = &pre->side[EXGAP_COLUMNS];
    exg_pick_lines(pre, EXGAP_COLUMNS, exg_may_substitute_column, NULL);
    for (int32_t j = 0; j < columns->size && exg_may_go_on(pre); j++)
        if ((columns->picks[j] || columns->lines[j].changes > 0) && columns->lines[j].length > 0)
            exg_substitute_column(pre, j);
}
