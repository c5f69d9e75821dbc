/* Estimates, without a copy of the LP, whether any rule would find enough to start from. */
#include <stdlib.h>

#include "sparse/bands.h"
#include "sparse/product.h"
#include "transform/presolve/hash.h"
#include "transform/presolve/rules.h"

enum { ENTRY_WORK = 5, CACHED_KEYS = 1 << 15, MOST_SAMPLING = 16 };

/* The kind of a row has the bit 1 << end if that bound is finite, and this one. */
enum { IS_EQUATION = 4 };

typedef struct {
    exg_activity activity;
    exg_hash hash;
} row_summary;

typedef struct precheck {
    exgap_context *context;
    exg_team *team;
    const exgap_problem *lp;
    cs_long_t *starts; /* of the rows */
    uint8_t *kinds;    /* of the rows, small enough for the cache */
    row_summary *rows;
    int64_t row_ranges;
    uint32_t *keys; /* of the columns, and then of the rows */
    /* What a scan counts of a line. Sums of those are the same in any order. */
    int64_t (*reach)(const struct precheck *check, int64_t line);
    atomic_llong missing; /* the nonzeros still to be found */
} precheck;

typedef struct {
    double at[2];
} interval;

static interval bounds_of(const precheck *check, exgap_side side, int64_t line)
{
    return (interval){{check->lp->axis[side].lower[line], check->lp->axis[side].upper[line]}};
}

static bool is_point(interval bound) { return bound.at[EXG_LOWER] == bound.at[EXG_UPPER]; }

static int64_t row_length(const precheck *check, int64_t i)
{
    return check->starts[i + 1] - check->starts[i];
}

static int64_t column_length(const precheck *check, int64_t j)
{
    return check->lp->A->p[j + 1] - check->lp->A->p[j];
}

static int64_t reach_of_short_row(const precheck *check, int64_t i)
{
    interval bound = bounds_of(check, EXGAP_ROWS, i);
    check->kinds[i] = is_point(bound) ? IS_EQUATION : 0;
    for (int end = 0; end < 2; end++)
        check->kinds[i] |= isfinite(bound.at[end]) ? 1 << end : 0;
    return row_length(check, i) <= 1 + is_point(bound) ? row_length(check, i) + 1 : 0;
}

/* Counts the rows that can stop a column on its way to each end, up to 2. */
static void count_locks(const precheck *check, int64_t j, int locks[2])
{
    const cs_dl *A = check->lp->A;
    locks[EXG_LOWER] = locks[EXG_UPPER] = 0;
    for (int64_t k = A->p[j]; k < A->p[j + 1] && (locks[0] < 2 || locks[1] < 2); k++)
        for (int end = 0; end < 2; end++)
            locks[end] += check->kinds[A->i[k]] >> exg_end_under(A->x[k], end) & 1;
}

static bool cost_allows(const precheck *check, int64_t j, int end)
{
    return exg_cost_allows(check->lp->sense * check->lp->axis[EXGAP_COLUMNS].linear[j], end);
}

/* Such a column can be fixed, or it bounds the multipliers of its rows. */
static bool is_unlocked(const precheck *check, int64_t j, interval bound)
{
    int locks[2];
    count_locks(check, j, locks);
    for (int end = 0; end < 2; end++)
        if (locks[end] == 0 && (cost_allows(check, j, end) || isinf(bound.at[end])))
            return true;
    return false;
}

static int64_t reach_of_plain_column(const precheck *check, int64_t j)
{
    const cs_dl *A = check->lp->A;
    interval bound = bounds_of(check, EXGAP_COLUMNS, j);
    exg_hash hash = {0};
    for (int64_t k = A->p[j]; k < A->p[j + 1]; k++)
        exg_hash_add(&hash, (int32_t)A->i[k], A->x[k]);
    check->keys[j] = exg_hash_key(&hash);
    const int64_t length = column_length(check, j);
    return length <= 1 || is_point(bound) || is_unlocked(check, j, bound) ? length + 1 : 0;
}

static void summarize_rows(void *argument, int64_t range)
{
    const precheck *check = argument;
    const cs_dl *A = check->lp->A;
    const int64_t start = A->m * range / check->row_ranges,
                  end = A->m * (range + 1) / check->row_ranges;
    memset(check->rows + start, 0, (size_t)(end - start) * sizeof *check->rows);
    for (int64_t j = 0; j < A->n; j++)
        for (int64_t k = exg_first_entry(A, j, start); k < A->p[j + 1] && A->i[k] < end; k++) {
            __builtin_prefetch(
                &check->rows[A->i[exg_min_count(k + EXG_ENTRIES_AHEAD, A->p[A->n] - 1)]], 1);
            row_summary *row = &check->rows[A->i[k]];
            exg_activity_count(&row->activity, A->x[k], bounds_of(check, EXGAP_COLUMNS, j).at, 1);
            exg_hash_add(&row->hash, (int32_t)j, A->x[k]);
        }
}

static bool is_implied(const precheck *check, int64_t j, int end)
{
    const cs_dl *A = check->lp->A;
    interval bound = bounds_of(check, EXGAP_COLUMNS, j);
    bool implied = isinf(bound.at[end]);
    for (int64_t k = A->p[j]; k < A->p[j + 1] && !implied; k++) {
        interval row = bounds_of(check, EXGAP_ROWS, A->i[k]);
        implied =
            exg_activity_implies(&check->rows[A->i[k]].activity, row.at, A->x[k], bound.at, end);
    }
    return implied;
}

static bool may_be_substituted(const precheck *check, int64_t j)
{
    const cs_dl *A = check->lp->A;
    bool in_short_row = false, in_short_equation = false;
    for (int64_t k = A->p[j]; k < A->p[j + 1] && !in_short_equation; k++) {
        if (exg_most_fill(row_length(check, A->i[k]), column_length(check, j)) <=
            (int64_t)check->context->parameters.presolve_counted_fill) {
            in_short_row = true;
            in_short_equation = check->kinds[A->i[k]] & IS_EQUATION;
        }
    }
    if (!in_short_row)
        return false;
    if (in_short_equation && is_implied(check, j, EXG_LOWER) && is_implied(check, j, EXG_UPPER))
        return true;
    int locks[2];
    count_locks(check, j, locks);
    for (int end = 0; end < 2; end++)
        if (locks[end] == 1 && cost_allows(check, j, end) && is_implied(check, j, end))
            return true;
    return false;
}

static int64_t reach_of_substitution(const precheck *check, int64_t j)
{
    return may_be_substituted(check, j) ? column_length(check, j) + 1 : 0;
}

/* Redundant and forcing rows; one that cannot be met is enough by itself. */
static int64_t reach_of_decided_row(const precheck *check, int64_t i)
{
    const exg_activity *activity = &check->rows[i].activity;
    interval bound = bounds_of(check, EXGAP_ROWS, i);
    bool redundant = true, forcing = false;
    check->keys[check->lp->A->n + i] = exg_hash_key(&check->rows[i].hash);
    for (int end = 0; end < 2; end++) {
        double least_violation = exg_excess(activity->sum[!end], bound.at[end], end);
        if (activity->infinite[!end] == 0 && least_violation > 0)
            return check->starts[check->lp->A->m] + 1;
        forcing |= activity->infinite[!end] == 0 && least_violation == 0;
        redundant &=
            isinf(bound.at[end]) || (activity->infinite[end] == 0 &&
                                     exg_excess(activity->sum[end], bound.at[end], end) <= 0);
    }
    return redundant || forcing ? row_length(check, i) + 1 : 0;
}

static void scan_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    precheck *check = argument;
    const int64_t missing = exg_must_stop(check->context) ? -1 : check->missing;
    int64_t found = 0;
    for (int64_t line = start; line < end && found <= missing; line++)
        found += check->reach(check, line);
    check->missing -= found;
}

static exgap_error scan(precheck *check, exgap_side side,
                        int64_t (*reach)(const precheck *, int64_t))
{
    const cs_dl *A = check->lp->A;
    check->reach = reach;
    if (check->missing >= 0)
        exg_team_run_ranges(check->team, check->lp->axis[side].size,
                            ENTRY_WORK * (side == EXGAP_ROWS ? A->m : A->p[A->n]), scan_range,
                            check);
    return exg_poll(check->context);
}

/* Parallel lines share their key, so a sample of the keys, whose table stays in cache, will do. */
static exgap_error find_repeats(precheck *check)
{
    const cs_dl *A = check->lp->A;
    uint32_t sampling = 1;
    while (sampling < MOST_SAMPLING && sampling <= (A->m + A->n) / CACHED_KEYS)
        sampling *= 2;
    exg_hash_table table;
    if (!exg_hash_table_create(&table, (A->m + A->n) / sampling))
        return exg_out_of_memory(check->context);
    for (int64_t k = 0; k < A->n + A->m; k++) {
        if (check->keys[k] & (sampling - 1))
            continue;
        int32_t *seen = exg_hash_slot(&table, check->keys[k]);
        if (*seen)
            check->missing -=
                sampling * (1 + (k < A->n ? column_length(check, k) : row_length(check, k - A->n)));
        *seen = 1;
    }
    free(table.slots);
    return EXGAP_OK;
}

/* Each stage runs only if those before it found too little. */
static exgap_error search(precheck *check, exg_pool *pool)
{
    const cs_dl *A = check->lp->A;
    exg_bands bands = {0};
    check->starts = EXG_TAKE_UNSET(pool, A->m + 1, cs_long_t);
    check->kinds = EXG_TAKE_UNSET(pool, A->m, uint8_t);
    check->keys = EXG_TAKE_UNSET(pool, A->n + A->m, uint32_t);
    check->rows = EXG_TAKE_UNSET(pool, A->m, row_summary);
    if (pool->failed || !exg_bands_plan(check->team, A, check->starts, &bands))
        return exg_out_of_memory(check->context);
    free(bands.places);
    EXG_TRY(scan(check, EXGAP_ROWS, reach_of_short_row));
    EXG_TRY(scan(check, EXGAP_COLUMNS, reach_of_plain_column));
    check->row_ranges = exg_row_range_count(check->team, A);
    exg_team_run(check->team, check->missing < 0 ? 0 : check->row_ranges, summarize_rows, check);
    EXG_TRY(scan(check, EXGAP_ROWS, reach_of_decided_row));
    if (check->missing >= 0)
        EXG_TRY(find_repeats(check));
    return scan(check, EXGAP_COLUMNS, reach_of_substitution);
}

exgap_error exg_precheck(exgap_context *context, exg_team *team, const exgap_problem *lp,
                         bool *promising)
{
    const double needed = context->parameters.presolve_precheck_share * (double)lp->A->p[lp->A->n];
    precheck check = {.context = context, .team = team, .lp = lp, .missing = (int64_t)needed};
    exg_pool pool = {0};
    const exgap_error error = search(&check, &pool);
    *promising = check.missing < 0;
    exg_pool_release(&pool);
    return error;
}
