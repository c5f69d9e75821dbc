/* Estimates, without a copy of the LP, whether any rule would find enough to start from. */
#include <stdlib.h>

#include "transform/presolve/hash.h"
#include "transform/presolve/rules.h"

enum { COLUMNS_PER_POLL = 1 << 10, CACHED_KEYS = 1 << 15, MOST_SAMPLING = 16 };

/* The kind of a row has the bit 1 << end if that bound is finite, and this one. */
enum { IS_EQUATION = 4 };

typedef struct {
    exg_activity activity;
    exg_hash hash;
} row_summary;

typedef struct {
    exgap_context *context;
    const exgap_problem *lp;
    int32_t *lengths; /* of the rows */
    uint8_t *kinds;   /* of the rows, small enough for the cache */
    row_summary *rows;
    exg_hash_table table;
    uint32_t sampling; /* one key in this many goes into the table; a power of 2 */
    double missing;    /* the nonzeros still to be found */
} precheck;

typedef struct {
    double at[2];
} interval;

static interval bounds_of(const precheck *check, exgap_side side, int64_t line)
{
    return (interval){{check->lp->axis[side].lower[line], check->lp->axis[side].upper[line]}};
}

static bool is_point(interval bound) { return bound.at[EXG_LOWER] == bound.at[EXG_UPPER]; }

/* Parallel lines share their key, so a sample of the keys, whose table stays in cache, will do. */
static void find_repeat(precheck *check, const exg_hash *hash, int64_t length)
{
    uint32_t key = exg_hash_key(hash);
    if ((key & (check->sampling - 1)) != 0)
        return;
    int32_t *seen = exg_hash_slot(&check->table, key);
    if (*seen)
        check->missing -= (double)(check->sampling * (length + 1));
    *seen = 1;
}

static void find_short_rows(precheck *check)
{
    const cs_dl *A = check->lp->A;
    for (int64_t k = 0; k < A->p[A->n]; k++)
        check->lengths[A->i[k]]++;
    for (int64_t i = 0; i < A->m; i++) {
        interval bound = bounds_of(check, EXGAP_ROWS, i);
        check->kinds[i] = is_point(bound) ? IS_EQUATION : 0;
        for (int end = 0; end < 2; end++)
            check->kinds[i] |= isfinite(bound.at[end]) ? 1 << end : 0;
        if (check->lengths[i] <= 1 + is_point(bound))
            check->missing -= check->lengths[i] + 1;
    }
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

static bool summarize_column(precheck *check, int64_t j)
{
    const cs_dl *A = check->lp->A;
    interval bound = bounds_of(check, EXGAP_COLUMNS, j);
    const int64_t last = A->p[A->n] - 1;
    exg_hash hash = {0};
    for (int64_t k = A->p[j]; k < A->p[j + 1]; k++) {
        __builtin_prefetch(&check->rows[A->i[exg_min_count(k + EXG_ENTRIES_AHEAD, last)]], 1);
        row_summary *row = &check->rows[A->i[k]];
        exg_activity_count(&row->activity, A->x[k], bound.at, 1);
        exg_hash_add(&row->hash, (int32_t)j, A->x[k]);
        exg_hash_add(&hash, (int32_t)A->i[k], A->x[k]);
    }
    find_repeat(check, &hash, A->p[j + 1] - A->p[j]);
    return A->p[j + 1] - A->p[j] <= 1 || is_point(bound) || is_unlocked(check, j, bound);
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

static bool may_be_substituted(precheck *check, int64_t j)
{
    const cs_dl *A = check->lp->A;
    bool in_short_row = false, in_short_equation = false;
    for (int64_t k = A->p[j]; k < A->p[j + 1] && !in_short_equation; k++) {
        if (exg_most_fill(check->lengths[A->i[k]], A->p[j + 1] - A->p[j]) <=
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

static exgap_error find_columns(precheck *check, bool (*is_promising)(precheck *, int64_t))
{
    const cs_dl *A = check->lp->A;
    for (int64_t j = 0; j < A->n && check->missing >= 0; j++) {
        if (j % COLUMNS_PER_POLL == 0)
            EXG_TRY(exg_poll(check->context));
        if (is_promising(check, j))
            check->missing -= (double)(A->p[j + 1] - A->p[j] + 1);
    }
    return EXGAP_OK;
}

/* Redundant, forcing and parallel rows; one that cannot be met is enough by itself. */
static void find_decided_rows(precheck *check)
{
    for (int64_t i = 0; i < check->lp->A->m && check->missing >= 0; i++) {
        const exg_activity *activity = &check->rows[i].activity;
        interval bound = bounds_of(check, EXGAP_ROWS, i);
        bool redundant = true, forcing = false;
        for (int end = 0; end < 2; end++) {
            double least_violation = exg_excess(activity->sum[!end], bound.at[end], end);
            if (activity->infinite[!end] == 0 && least_violation > 0)
                check->missing = -1;
            forcing |= activity->infinite[!end] == 0 && least_violation == 0;
            redundant &=
                isinf(bound.at[end]) || (activity->infinite[end] == 0 &&
                                         exg_excess(activity->sum[end], bound.at[end], end) <= 0);
        }
        if (redundant || forcing)
            check->missing -= check->lengths[i] + 1;
        find_repeat(check, &check->rows[i].hash, check->lengths[i]);
    }
}

/* Each stage runs only if those before it found too little. */
static exgap_error search(precheck *check)
{
    const cs_dl *A = check->lp->A;
    if (!(check->lengths = exg_allocate(A->m, sizeof *check->lengths)) ||
        !(check->kinds = exg_allocate(A->m, sizeof *check->kinds)))
        return exg_out_of_memory(check->context);
    find_short_rows(check);
    if (check->missing < 0)
        return EXGAP_OK;
    check->sampling = 1;
    while (check->sampling < MOST_SAMPLING && check->sampling <= (A->m + A->n) / CACHED_KEYS)
        check->sampling *= 2;
    if (!(check->rows = exg_allocate(A->m, sizeof *check->rows)) ||
        !exg_hash_table_create(&check->table, (A->m + A->n) / check->sampling))
        return exg_out_of_memory(check->context);
    EXG_TRY(find_columns(check, summarize_column));
    find_decided_rows(check);
    return find_columns(check, may_be_substituted);
}

exgap_error exg_precheck(exgap_context *context, const exgap_problem *lp, bool *promising)
{
    precheck check = {.context = context,
                      .lp = lp,
                      .missing =
                          context->parameters.presolve_precheck_share * (double)lp->A->p[lp->A->n]};
    exgap_error error = search(&check);
    *promising = check.missing < 0;
    free(check.lengths);
    free(check.kinds);
    free(check.rows);
    free(check.table.slots);
    return error;
}
