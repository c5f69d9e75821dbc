/* The rules of presolve. Each turns the draft into an LP whose primal and dual feasible points map
 * back to feasible points with no wider gap, and records on the trail what that map needs. */
#ifndef EXG_RULES_H
#define EXG_RULES_H

#include "transform/presolve/draft.h"

/* Rules for one line, tried whenever it has changed. */
void exg_reduce_row(exg_draft *draft, int32_t row);
void exg_reduce_column(exg_draft *draft, int32_t column);
void exg_substitute_doubleton(exg_draft *draft, int32_t row);
void exg_substitute_column(exg_draft *draft, int32_t column);

/* Scanners that give a line a change if those rules might take it as it is. */
exg_scanner exg_flag_row, exg_flag_column;

/* Rules that sweep the whole draft. */
void exg_substitute_columns(exg_draft *draft);
void exg_merge_parallel_rows(exg_draft *draft);
void exg_merge_parallel_columns(exg_draft *draft);
void exg_drop_implied_rows(exg_draft *draft);
void exg_fix_dominated_columns(exg_draft *draft);

/* Steps that several rules take. */

void exg_fix_column(exg_draft *draft, int32_t column, double value);
/* Makes an end of a row infinite, which the rest of the LP implies. */
void exg_drop_row_end(exg_draft *draft, int32_t row, int end);
/* Removes a column without cost that is in one row, and widens the row by its range. */
void exg_absorb_slack(exg_draft *draft, int32_t column);
/* `ray` holds multipliers under which a few rows contradict the bounds. If the original agrees,
 * only those rows are kept, without costs, and presolve ends. */
void exg_isolate_contradiction(exg_draft *draft, exg_terms ray);

/* The nonzeros that a substitution adds less those it removes, if nothing overlaps. */
static inline int64_t exg_most_fill(int64_t row_length, int64_t column_length)
{
    return (row_length - 1) * (column_length - 1) - (row_length + column_length - 1);
}

/* Above this, a substitution is not worth a closer look. */
enum { EXG_MOST_FILL_TO_COUNT = 64 };

/* Whether moving a column towards this end costs nothing. */
static inline bool exg_cost_allows(double cost, int end)
{
    return cost == 0 || exg_pressed_end(cost) == end;
}

/* The rows that can stop a column on its way to one end. */
typedef struct {
    int32_t count;
    int32_t last; /* as a position in the column */
} exg_locks;

void exg_count_locks(const exg_draft *draft, int32_t column, exg_locks locks[2]);

enum { EXG_NOT_IMPLIED = -1, EXG_ALREADY_OPEN = -2 };

/* The position in a column of a row that implies the column's bound, or one of the above. */
int32_t exg_find_implication(exg_draft *draft, int32_t column, int end);
/* Makes a bound infinite, given what exg_find_implication found. */
void exg_release_bound(exg_draft *draft, int32_t column, int end, int32_t implication);

#endif
