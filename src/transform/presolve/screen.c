#include "transform/presolve/screen.h"

#include <stdlib.h>

#include "transform/presolve/fingerprint.h"
#include "transform/presolve/rules.h"

/* The lines that some rule might take must hold this part of the nonzeros. It is small, since one
 * reduction leads to another. */
#define LEAST_SHARE 0.002

enum { COLUMNS_PER_POLL = 1 << 10, CACHED_KEYS = 1 << 15, MOST_SPARSITY = 16 };

/* The kind of a row has the bit 1 << end if that bound is finite, and this one. */
enum { IS_EQUATION = 4 };

typedef struct {
    exg_activity activity;
    exg_fingerprint print;
} row_summary;

typedef struct {
    exgap_context *context;
    const exgap_problem *lp;
    int32_t *lengths; /* of the rows */
    uint8_t *kinds;   /* of the rows, small enough for the cache */
    row_summary *rows;
    exg_fingerprint_table table;
    uint32_t sparsity; /* one key in this many goes into the table */
    double missing;    /* the nonzeros still to be found */
} screen;

typedef struct {
    double at[2];
} interval;

static interval bounds_of(const screen *look, exgap_side side, int64_t line)
{
    return (interval){{look->lp->axis[side].lower[line], look->lp->axis[side].upper[line]}};
}

static bool is_point(interval bound) { return bound.at[EXG_LOWER] == bound.at[EXG_UPPER]; }

/* Parallel lines share their key, so a sample of the keys, whose table stays in cache, will do. */
static void find_repeat(screen *look, const exg_fingerprint *print, int64_t length)
{
    uint32_t key = exg_fingerprint_key(print);
    if (key % look->sparsity != 0)
        return;
    int32_t *seen = exg_fingerprint_slot(&look->table, key);
    if (*seen)
        look->missing -= (double)(look->sparsity * (length + 1));
    *seen = 1;
}

static void find_short_rows(screen *look)
{
    const cs_dl *A = look->lp->A;
    for (int64_t k = 0; k < A->p[A->n]; k++)
        look->lengths[A->i[k]]++;
    for (int64_t i = 0; i < A->m; i++) {
        interval bound = bounds_of(look, EXGAP_ROWS, i);
        look->kinds[i] = is_point(bound) ? IS_EQUATION : 0;
        for (int end = 0; end < 2; end++)
            look->kinds[i] |= isfinite(bound.at[end]) ? 1 << end : 0;
        if (look->lengths[i] <= 1 + is_point(bound))
            look->missing -= look->lengths[i] + 1;
    }
}

/* Counts the rows that can stop a column on its way to each end, up to 2. */
static void count_locks(const screen *look, int64_t j, int locks[2])
{
    const cs_dl *A = look->lp->A;
    locks[EXG_LOWER] = locks[EXG_UPPER] = 0;
    for (int64_t k = A->p[j]; k < A->p[j + 1] && (locks[0] < 2 || locks[1] < 2); k++)
        for (int end = 0; end < 2; end++)
            locks[end] += look->kinds[A->i[k]] >> exg_end_under(A->x[k], end) & 1;
}

static bool cost_allows(const screen *look, int64_t j, int end)
{
    return exg_cost_allows(look->lp->sense * look->lp->axis[EXGAP_COLUMNS].linear[j], end);
}

/* Such a column can be fixed, or it bounds the multipliers of its rows. */
static bool is_unlocked(const screen *look, int64_t j, interval bound)
{
    int locks[2];
    count_locks(look, j, locks);
    for (int end = 0; end < 2; end++)
        if (locks[end] == 0 && (cost_allows(look, j, end) || isinf(bound.at[end])))
            return true;
    return false;
}

static bool summarize_column(screen *look, int64_t j)
{
    const cs_dl *A = look->lp->A;
    interval bound = bounds_of(look, EXGAP_COLUMNS, j);
    const int64_t last = A->p[A->n] - 1;
    exg_fingerprint print = {0};
    for (int64_t k = A->p[j]; k < A->p[j + 1]; k++) {
        __builtin_prefetch(&look->rows[A->i[exg_min_count(k + EXG_ENTRIES_AHEAD, last)]], 1);
        row_summary *row = &look->rows[A->i[k]];
        exg_activity_count(&row->activity, A->x[k], bound.at, 1);
        exg_fingerprint_add(&row->print, (int32_t)j, A->x[k]);
        exg_fingerprint_add(&print, (int32_t)A->i[k], A->x[k]);
    }
    find_repeat(look, &print, A->p[j + 1] - A->p[j]);
    return A->p[j + 1] - A->p[j] <= 1 || is_point(bound) || is_unlocked(look, j, bound);
}

static bool is_implied(const screen *look, int64_t j, int end)
{
    const cs_dl *A = look->lp->A;
    interval bound = bounds_of(look, EXGAP_COLUMNS, j);
    bool implied = isinf(bound.at[end]);
    for (int64_t k = A->p[j]; k < A->p[j + 1] && !implied; k++) {
        interval row = bounds_of(look, EXGAP_ROWS, A->i[k]);
        implied =
            exg_activity_implies(&look->rows[A->i[k]].activity, row.at, A->x[k], bound.at, end);
    }
    return implied;
}

static bool may_be_substituted(screen *look, int64_t j)
{
    const cs_dl *A = look->lp->A;
    bool in_short_row = false, in_short_equation = false;
    for (int64_t k = A->p[j]; k < A->p[j + 1] && !in_short_equation; k++) {
        if (exg_most_fill(look->lengths[A->i[k]], A->p[j + 1] - A->p[j]) <=
            EXG_MOST_FILL_TO_COUNT) {
            in_short_row = true;
            in_short_equation = look->kinds[A->i[k]] & IS_EQUATION;
        }
    }
    if (!in_short_row)
        return false;
    if (in_short_equation && is_implied(look, j, EXG_LOWER) && is_implied(look, j, EXG_UPPER))
        return true;
    int locks[2];
    count_locks(look, j, locks);
    for (int end = 0; end < 2; end++)
        if (locks[end] == 1 && cost_allows(look, j, end) && is_implied(look, j, end))
            return true;
    return false;
}

static exgap_error find_columns(screen *look, bool (*is_promising)(screen *, int64_t))
{
    const cs_dl *A = look->lp->A;
    for (int64_t j = 0; j < A->n && look->missing >= 0; j++) {
        if (j % COLUMNS_PER_POLL == 0)
            EXG_TRY(exg_poll(look->context));
        if (is_promising(look, j))
            look->missing -= (double)(A->p[j + 1] - A->p[j] + 1);
    }
    return EXGAP_OK;
}

/* Redundant, forcing and parallel rows; one that cannot be met is enough by itself. */
static void find_decided_rows(screen *look)
{
    for (int64_t i = 0; i < look->lp->A->m && look->missing >= 0; i++) {
        const exg_activity *activity = &look->rows[i].activity;
        interval bound = bounds_of(look, EXGAP_ROWS, i);
        bool redundant = true, forcing = false;
        for (int end = 0; end < 2; end++) {
            double least_violation = exg_excess(activity->sum[!end], bound.at[end], end);
            if (activity->infinite[!end] == 0 && least_violation > 0)
                look->missing = -1;
            forcing |= activity->infinite[!end] == 0 && least_violation == 0;
            redundant &=
                isinf(bound.at[end]) || (activity->infinite[end] == 0 &&
                                         exg_excess(activity->sum[end], bound.at[end], end) <= 0);
        }
        if (redundant || forcing)
            look->missing -= look->lengths[i] + 1;
        find_repeat(look, &look->rows[i].print, look->lengths[i]);
    }
}

/* Each stage runs only if those before it found too little. */
static exgap_error search(screen *look)
{
    const cs_dl *A = look->lp->A;
    if (!(look->lengths = exg_allocate(A->m, sizeof *look->lengths)) ||
        !(look->kinds = exg_allocate(A->m, sizeof *look->kinds)))
        return exg_out_of_memory(look->context);
    find_short_rows(look);
    if (look->missing < 0)
        return EXGAP_OK;
    look->sparsity = (uint32_t)exg_min_count(1 + (A->m + A->n) / CACHED_KEYS, MOST_SPARSITY);
    if (!(look->rows = exg_allocate(A->m, sizeof *look->rows)) ||
        !exg_fingerprint_table_create(&look->table, (A->m + A->n) / look->sparsity))
        return exg_out_of_memory(look->context);
    EXG_TRY(find_columns(look, summarize_column));
    find_decided_rows(look);
    return find_columns(look, may_be_substituted);
}

exgap_error exg_screen(exgap_context *context, const exgap_problem *lp, bool *promising)
{
    screen look = {
        .context = context, .lp = lp, .missing = LEAST_SHARE * (double)lp->A->p[lp->A->n]};
    exgap_error error = search(&look);
    *promising = look.missing < 0;
    free(look.lengths);
    free(look.kinds);
    free(look.rows);
    free(look.table.slots);
    return error;
}
