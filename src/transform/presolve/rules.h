/* The rules of presolve. Each turns the LP into an LP whose primal and dual feasible points map
 * back to feasible points with no wider gap, and records on the postsolve stack what that map
 * needs. */
#ifndef EXG_RULES_H
#define EXG_RULES_H

#include "transform/presolve/presolver.h"

/* Along a chain of rows that each fix columns, the multipliers can grow to 1e30 and more. A reduced
 * cost that should be 0 would then have a huge rounding error of either sign. This factor makes it
 * the right one. */
#define EXG_OVERSHOOT (1 + 1e-13)

/* Before any other rule: exg_turn_into_bounds for all singleton rows, on the team. */
void exg_turn_all_into_bounds(exg_presolver *pre);

/* Rules for one line, tried whenever it has changed. */
void exg_reduce_row(exg_presolver *pre, int32_t row);
void exg_reduce_column(exg_presolver *pre, int32_t column);
void exg_turn_into_bounds(exg_presolver *pre, int32_t row);
void exg_substitute_doubleton(exg_presolver *pre, int32_t row);
void exg_substitute_column(exg_presolver *pre, int32_t column);

/* Whether those rules might take a line as it is. The first also sums the row's activity. */
exg_line_test exg_may_reduce_row, exg_may_reduce_column, exg_may_substitute_column;

/* Rules that sweep the whole LP. */
void exg_substitute_columns(exg_presolver *pre);
void exg_merge_parallel_rows(exg_presolver *pre);
void exg_merge_parallel_columns(exg_presolver *pre);
void exg_drop_implied_rows(exg_presolver *pre);
void exg_fix_dominated_columns(exg_presolver *pre);

exgap_error exg_precheck(exgap_context *context, exg_team *team, const exgap_problem *lp,
                         bool *promising);

/* Reductions that several rules make. */

void exg_fix_column(exg_presolver *pre, int32_t column, double value);
/* Makes an end of a row infinite, which the rest of the LP implies. */
void exg_drop_row_end(exg_presolver *pre, int32_t row, int end);
/* Removes a column without cost that is in one row, and widens the row by its range. */
void exg_absorb_slack(exg_presolver *pre, int32_t column);
/* `ray` holds multipliers under which a few rows contradict the bounds. If the original agrees,
 * only those rows are kept, without costs, and presolve ends. */
void exg_keep_infeasible_rows(exg_presolver *pre, exg_stacked_terms ray);

/* The nonzeros that a substitution adds less those it removes, if nothing overlaps. */
static inline int64_t exg_most_fill(int64_t row_length, int64_t column_length)
{
    return (row_length - 1) * (column_length - 1) - (row_length + column_length - 1);
}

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

void exg_count_locks(const exg_presolver *pre, int32_t column, exg_locks locks[2]);

enum { EXG_NOT_IMPLIED = -1, EXG_ALREADY_OPEN = -2 };

/* The position in a column of a row that implies the column's bound, or one of the above. */
int32_t exg_find_implication(const exg_presolver *pre, int32_t column, int end);
/* Makes a bound infinite, given what exg_find_implication found. */
void exg_release_bound(exg_presolver *pre, int32_t column, int end, int32_t implication);

#endif
