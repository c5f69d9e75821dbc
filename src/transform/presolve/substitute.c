/* Substitution through an equation: doubletons, singleton columns and implied free columns. Adding
 * the equation to the other rows and to the costs leaves the column as the equation's slack. */
#include "base/numeric.h"
#include "transform/presolve/rules.h"

/* A pivot is at least this part of the largest entry of its row or of its column. */
#define PIVOT_SHARE 1e-2
/* It is at least this part of the largest entry of its row in any case. */
#define LEAST_PIVOT_SHARE 1e-6

/* A substitution may add this many more nonzeros than it removes. */
enum { MOST_FILL = 0 };

typedef struct {
    double price;
    int32_t row;
} equation_step;

/* The equation's multiplier gathers what was added elsewhere, so no reduced cost changes. */
static void restore_equation(const void *data, exg_terms factors, exg_replay *replay)
{
    const equation_step *step = data;
    replay->y[step->row] += exg_replayed(replay, step->price) + exg_terms_dot(factors, replay->y);
}

static void reduce_equation(const void *data, exg_terms factors, exg_replay *replay)
{
    const equation_step *step = data;
    replay->y[step->row] -= step->price + exg_terms_dot(factors, replay->y);
}

static const exg_step_kind EQUATION = {sizeof(equation_step), restore_equation, reduce_equation};

/* Adds factors[r] times an equation to each row r, and takes `price` times it from the costs. */
static void add_equation(exg_draft *draft, int32_t row, exg_terms factors, double price)
{
    double side = exg_row(draft, row)->bound[EXG_LOWER];
    exg_terms terms = exg_draft_copy(draft, EXGAP_ROWS, row, -1);
    exg_draft_record(draft, &EQUATION, &(equation_step){price, row}, factors);
    for (int32_t k = 0; price != 0 && k < terms.count; k++) {
        exg_term term = terms.terms[k];
        draft->cost[term.index] = exg_cancelling_sum(draft->cost[term.index], -price * term.value);
        exg_draft_touch(draft, EXGAP_COLUMNS, term.index);
    }
    draft->offset += price * side;
    for (int32_t k = 0; k < factors.count; k++)
        exg_draft_shift_row(draft, factors.terms[k].index, factors.terms[k].value * side);
    if (factors.count > 0)
        exg_draft_add_product(draft, factors, terms);
}

/* `pivot` is the column's entry in an equation. The row stays, to hold the column's bounds. */
static void substitute(exg_draft *draft, int32_t column, exg_entry pivot)
{
    exg_terms factors = exg_draft_copy(draft, EXGAP_COLUMNS, column, pivot.index);
    exg_term *buffer = draft->side[EXGAP_ROWS].buffer;
    for (int32_t k = 0; k < factors.count; k++)
        buffer[k].value /= -pivot.value;
    if (factors.count > 0 || draft->cost[column] != 0)
        add_equation(draft, pivot.index, factors, draft->cost[column] / pivot.value);
    /* Only an overflow or underflow leaves more. */
    if (exg_column(draft, column)->length == 1 && draft->cost[column] == 0)
        exg_absorb_slack(draft, column);
    /* Along a chain, singleton rows left in the queue would pile up in one column. */
    if (exg_row(draft, pivot.index)->length == 1)
        exg_reduce_row(draft, pivot.index);
}

void exg_substitute_doubleton(exg_draft *draft, int32_t row)
{
    const exg_entry *entries = exg_entries(draft, EXGAP_ROWS, row);
    /* The shorter column goes, unless its entry is much the smaller. */
    int goes =
        exg_column(draft, entries[1].index)->length < exg_column(draft, entries[0].index)->length;
    if (fabs(entries[goes].value) < PIVOT_SHARE * fabs(entries[!goes].value))
        goes = !goes;
    substitute(draft, entries[goes].index, (exg_entry){.value = entries[goes].value, .index = row});
}

static double largest_entry(exg_draft *draft, exgap_side side, int32_t line)
{
    const exg_entry *entries = exg_entries(draft, side, line);
    int32_t length = draft->side[side].lines[line].length;
    double largest = 0;
    for (int32_t k = 0; k < length; k++)
        largest = exg_max(fabs(entries[k].value), largest);
    draft->work += length;
    return largest;
}

static int64_t most_fill(const exg_draft *draft, int32_t row, int32_t column)
{
    return exg_most_fill(exg_row(draft, row)->length, exg_column(draft, column)->length);
}

static bool is_good_pivot(exg_draft *draft, int32_t column, exg_entry pivot)
{
    int64_t fill = most_fill(draft, pivot.index, column);
    if (fill > EXG_MOST_FILL_TO_COUNT)
        return false;
    double size = fabs(pivot.value), in_row = largest_entry(draft, EXGAP_ROWS, pivot.index);
    if (size < LEAST_PIVOT_SHARE * in_row ||
        size < PIVOT_SHARE * exg_min(in_row, largest_entry(draft, EXGAP_COLUMNS, column)))
        return false;
    if (fill > MOST_FILL)
        fill -= exg_draft_overlap(draft, exg_draft_copy(draft, EXGAP_COLUMNS, column, pivot.index),
                                  exg_draft_copy(draft, EXGAP_ROWS, pivot.index, column));
    return fill <= MOST_FILL;
}

/* The position in a column of its shortest equation, or -1. */
static int32_t shortest_equation(const exg_draft *draft, int32_t column)
{
    const exg_entry *entries = exg_entries(draft, EXGAP_COLUMNS, column);
    int32_t best = -1, best_length = INT32_MAX;
    for (int32_t k = 0; k < exg_column(draft, column)->length; k++) {
        const exg_line *row = exg_row(draft, entries[k].index);
        if (exg_is_fixed(row) && row->length < best_length) {
            best = k;
            best_length = row->length;
        }
    }
    return best;
}

/* Substitutes a column whose bounds the rows imply. */
static bool try_equation(exg_draft *draft, int32_t column)
{
    int32_t position = shortest_equation(draft, column), implication[2];
    if (position < 0)
        return false;
    exg_entry pivot = exg_entries(draft, EXGAP_COLUMNS, column)[position];
    if (most_fill(draft, pivot.index, column) > EXG_MOST_FILL_TO_COUNT)
        return false;
    for (int end = 0; end < 2; end++)
        if ((implication[end] = exg_find_implication(draft, column, end)) == EXG_NOT_IMPLIED)
            return false;
    if (!is_good_pivot(draft, column, pivot))
        return false;
    for (int end = 0; end < 2; end++)
        exg_release_bound(draft, column, end, implication[end]);
    substitute(draft, column, pivot);
    return true;
}

/* If the cost lets a column move towards `end`, and only one row and no bound can stop it, that
 * row is tight at some optimum. */
static bool try_tight_row(exg_draft *draft, int32_t column, int end, exg_entry pivot)
{
    const exg_line *row = exg_row(draft, pivot.index);
    if (exg_is_fixed(row) || most_fill(draft, pivot.index, column) > EXG_MOST_FILL_TO_COUNT)
        return false;
    int32_t ahead = exg_find_implication(draft, column, end);
    if (ahead == EXG_NOT_IMPLIED)
        return false;
    int32_t behind = exg_find_implication(draft, column, !end);
    bool row_may_stay = row->length == 2 || exg_column(draft, column)->length == 1;
    if ((behind == EXG_NOT_IMPLIED && !row_may_stay) || !is_good_pivot(draft, column, pivot))
        return false;
    exg_release_bound(draft, column, end, ahead);
    exg_release_bound(draft, column, !end, behind);
    int tight = exg_end_under(pivot.value, end);
    exg_draft_set_bound(draft, EXGAP_ROWS, pivot.index, !tight, row->bound[tight]);
    substitute(draft, column, pivot);
    return true;
}

void exg_substitute_column(exg_draft *draft, int32_t column)
{
    if (try_equation(draft, column))
        return;
    double cost = draft->cost[column];
    exg_locks locks[2];
    exg_count_locks(draft, column, locks);
    for (int end = 0; end < 2; end++)
        if (locks[end].count == 1 && exg_cost_allows(cost, end) &&
            try_tight_row(draft, column, end,
                          exg_entries(draft, EXGAP_COLUMNS, column)[locks[end].last]))
            return;
}

void exg_substitute_columns(exg_draft *draft)
{
    for (int32_t j = 0; j < draft->side[EXGAP_COLUMNS].size; j++) {
        if (exg_column(draft, j)->length == 0)
            continue;
        if (!exg_draft_may_go_on(draft))
            return;
        draft->work += exg_column(draft, j)->length;
        exg_substitute_column(draft, j);
    }
}
