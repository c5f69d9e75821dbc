/* Rows that are multiples of one another, and columns that are. */
#include <stdlib.h>

#include "transform/presolve/hash.h"
#include "transform/presolve/rules.h"

enum { LOOK_AHEAD = 8 /* lines whose slots are fetched early */, BUCKETS_A_WORD = 16 };

/* Row `gone` was `ratio` times row `kept`. */
typedef struct {
    double ratio;
    int32_t kept, gone;
    bool gave[2]; /* by the kept row's end */
} row_pair_record;

/* The multiplier goes to the row that gave the bound on which it presses. */
static void undo_row_pair(const void *data, exg_stacked_terms unused, exg_primal_dual *point)
{
    (void)unused;
    const row_pair_record *record = data;
    double y = point->y[record->kept];
    if (point->rows)
        exg_pass_status(&point->rows[record->kept], &point->rows[record->gone], record->ratio, y,
                        record->gave[EXG_LOWER] | record->gave[EXG_UPPER] << EXG_UPPER);
    if (record->gave[exg_pressed_end(y)]) {
        point->y[record->gone] = y / record->ratio;
        point->y[record->kept] = 0;
    }
}

static void apply_row_pair(const void *data, exg_stacked_terms unused, exg_primal_dual *point)
{
    (void)unused;
    const row_pair_record *record = data;
    point->y[record->kept] += record->ratio * point->y[record->gone];
}

static const exg_reduction_kind ROW_PAIR = {sizeof(row_pair_record), undo_row_pair, apply_row_pair};

static void merge_rows(exg_presolver *pre, int32_t kept, int32_t gone, double ratio)
{
    row_pair_record record = {.ratio = ratio, .kept = kept, .gone = gone};
    double bound[2] = {exg_row(pre, kept)->bound[EXG_LOWER], exg_row(pre, kept)->bound[EXG_UPPER]};
    for (int end = 0; end < 2; end++) {
        double given = exg_row(pre, gone)->bound[exg_end_under(ratio, end)] / ratio;
        record.gave[end] = exg_excess(bound[end], given, end) > 0;
        if (!record.gave[end])
            continue;
        double crossing = exg_excess(given, bound[!end], !end);
        if (exg_is_infeasible(crossing, fabs(given))) {
            double sign = end == EXG_LOWER ? 1 : -1;
            exg_term ray[] = {{sign / ratio, gone}, {-sign, kept}};
            exg_keep_infeasible_rows(pre, (exg_stacked_terms){ray, 2});
            return;
        }
        bound[end] = crossing > -EXG_ROUNDOFF * fabs(given) ? bound[!end] : given;
    }
    exg_record(pre, &ROW_PAIR, &record, (exg_stacked_terms){0});
    exg_remove_line(pre, EXGAP_ROWS, gone);
    for (int end = 0; end < 2; end++)
        exg_set_bound(pre, EXGAP_ROWS, kept, end, bound[end]);
}

/* Column `gone` was `ratio` times column `kept`, which now stands for kept + ratio gone. */
typedef struct {
    double ratio, kept_bound[2], gone_bound[2];
    int32_t kept, gone;
} column_pair_record;

static double clip_to(const exg_primal_dual *point, double value, const double bound[2])
{
    return exg_clip(value, exg_datum(point, bound[EXG_LOWER]), exg_datum(point, bound[EXG_UPPER]));
}

/* The kept column takes as much of the sum as it can, and whatever fits in neither. */
static void undo_column_pair(const void *data, exg_stacked_terms unused, exg_primal_dual *point)
{
    (void)unused;
    const column_pair_record *record = data;
    double sum = point->x[record->kept], gone = clip_to(point, 0, record->gone_bound);
    double rest = sum - record->ratio * gone, kept = clip_to(point, rest, record->kept_bound);
    double wanted = gone + (rest - kept) / record->ratio;
    point->x[record->gone] = clip_to(point, wanted, record->gone_bound);
    point->x[record->kept] = kept + record->ratio * (wanted - point->x[record->gone]);
    point->z[record->gone] = record->ratio * point->z[record->kept];
    if (!point->columns)
        return;
    int8_t *status = &point->columns[record->kept], *other = &point->columns[record->gone];
    const int8_t own = exg_status_of(kept, record->kept_bound);
    *other = exg_status_of(point->x[record->gone], record->gone_bound);
    if (*status == EXGAP_BASIC && (own == EXGAP_AT_ZERO || *other != EXGAP_AT_ZERO))
        return;
    *other = (int8_t)(*status == EXGAP_BASIC ? EXGAP_BASIC : *other);
    *status = own;
}

static void apply_column_pair(const void *data, exg_stacked_terms unused, exg_primal_dual *point)
{
    (void)unused;
    const column_pair_record *record = data;
    point->x[record->kept] += record->ratio * point->x[record->gone];
}

static const exg_reduction_kind COLUMN_PAIR = {sizeof(column_pair_record), undo_column_pair,
                                               apply_column_pair};

static void add_columns(exg_presolver *pre, int32_t kept, int32_t gone, double ratio)
{
    column_pair_record record = {.ratio = ratio, .kept = kept, .gone = gone};
    for (int end = 0; end < 2; end++) {
        record.kept_bound[end] = exg_column(pre, kept)->bound[end];
        record.gone_bound[end] = exg_column(pre, gone)->bound[end];
    }
    exg_record(pre, &COLUMN_PAIR, &record, (exg_stacked_terms){0});
    exg_column(pre, kept)->needs_z |= exg_column(pre, gone)->needs_z;
    exg_remove_line(pre, EXGAP_COLUMNS, gone);
    for (int end = 0; end < 2; end++)
        exg_set_bound(pre, EXGAP_COLUMNS, kept, end,
                      record.kept_bound[end] +
                          ratio * record.gone_bound[exg_end_under(ratio, end)]);
}

/* Moving `column` to this end saves cost if `other` makes up for it, so fix it if `other` can. */
static bool fix_if_replaceable(exg_presolver *pre, int32_t column, int end, int32_t other,
                               double ratio)
{
    double bound = exg_column(pre, column)->bound[end];
    if (isinf(bound) || isfinite(exg_column(pre, other)->bound[exg_end_under(ratio, !end)]))
        return false;
    exg_fix_column(pre, column, bound);
    return true;
}

static void merge_columns(exg_presolver *pre, int32_t kept, int32_t gone, double ratio)
{
    if (exg_is_curved(pre, kept) || exg_is_curved(pre, gone))
        return;
    double extra_cost = exg_cancelling_sum(pre->cost[gone], -ratio * pre->cost[kept]);
    int end = exg_pressed_end(extra_cost);
    if (extra_cost == 0)
        add_columns(pre, kept, gone, ratio);
    else if (!fix_if_replaceable(pre, gone, end, kept, ratio))
        fix_if_replaceable(pre, kept, exg_end_under(ratio, !end), gone, ratio);
}

/* Line `b` over line `a`, or 0 if they are not parallel. */
static double ratio_of(exg_presolver *pre, exgap_side side, int32_t a, int32_t b)
{
    int32_t length = pre->side[side].lines[a].length, *mark = pre->side[!side].mark;
    if (length != pre->side[side].lines[b].length)
        return 0;
    const exg_entry *first = exg_entries(pre, side, a), *second = exg_entries(pre, side, b);
    for (int32_t k = 0; k < length; k++)
        mark[first[k].index] = k + 1;
    int32_t position = mark[second->index];
    double ratio = position ? second->value / first[position - 1].value : 0;
    for (int32_t k = 1; k < length && ratio != 0; k++) {
        position = mark[second[k].index];
        if (!position ||
            exg_cancelling_sum(second[k].value, -ratio * first[position - 1].value) != 0)
            ratio = 0;
    }
    for (int32_t k = 0; k < length; k++)
        mark[first[k].index] = 0;
    pre->work += length;
    return ratio;
}

/* The keys fall into buckets, each with two bits: for one line, and for more. */
typedef struct {
    exgap_side side;
    uint32_t *keys;
    _Atomic uint32_t *buckets;
    uint64_t words;
} hashing;

static _Atomic uint32_t *word_of(const hashing *job, uint32_t key)
{
    return &job->buckets[key * job->words >> 32];
}

static uint32_t first_bit(uint32_t key) { return UINT32_C(1) << 2 * (key % BUCKETS_A_WORD); }

static void write_key(const exg_presolver *pre, int32_t line, const void *argument)
{
    const hashing *job = argument;
    const exg_entry *entries = exg_entries(pre, job->side, line);
    const int32_t length = pre->side[job->side].lines[line].length;
    exg_hash hash = {0};
    for (int32_t k = 0; k < length; k++)
        exg_hash_add(&hash, entries[k].index, entries[k].value);
    job->keys[line] = exg_hash_key(&hash);
}

static void count_key(const exg_presolver *pre, int32_t line, const void *argument)
{
    const hashing *job = argument;
    const uint32_t key = job->keys[line], bit = first_bit(key);
    const int64_t ahead = exg_min_count((int64_t)line + LOOK_AHEAD, pre->side[job->side].size - 1);
    __builtin_prefetch((const void *)word_of(job, job->keys[ahead]), 1);
    if (pre->side[job->side].lines[line].length > 0 &&
        (atomic_fetch_or_explicit(word_of(job, key), bit, memory_order_relaxed) & 3 * bit) == bit)
        atomic_fetch_or_explicit(word_of(job, key), 2 * bit, memory_order_relaxed);
}

static bool shares_bucket(const exg_presolver *pre, int32_t line, const void *argument)
{
    (void)pre;
    const hashing *job = argument;
    const uint32_t key = job->keys[line];
    return atomic_load_explicit(word_of(job, key), memory_order_relaxed) & 2 * first_bit(key);
}

typedef void pair_rule(exg_presolver *pre, int32_t kept, int32_t gone, double ratio);

/* Offers each line to the last surviving one with its hash. The line with the larger entries
 * is kept, so that the other's residual is no larger than the one that the solver sees. */
static void merge_lines(exg_presolver *pre, hashing job, const exg_hash_table *table,
                        const int32_t *picked, int32_t count, pair_rule *merge)
{
    const exgap_side side = job.side;
    const exg_live_lines *lines = &pre->side[side];
    exg_begin_removals(pre);
    for (int32_t k = 0; k < count && exg_may_go_on(pre); k++) {
        const int32_t line = picked[k], ahead = picked[exg_min_count(k + LOOK_AHEAD, count - 1)];
        __builtin_prefetch(exg_hash_home(table, job.keys[ahead]));
        __builtin_prefetch(&lines->lines[ahead]);
        if (lines->lines[line].length == 0)
            continue;
        pre->work += lines->lines[line].length;
        int32_t *slot = exg_hash_slot(table, job.keys[line]);
        int32_t earlier = *slot - 1;
        double ratio = earlier < 0 ? 0 : ratio_of(pre, side, earlier, line);
        if (fabs(ratio) >= pre->context->parameters.presolve_least_ratio && fabs(ratio) <= 1)
            merge(pre, earlier, line, ratio);
        else if (fabs(ratio) > 1 &&
                 fabs(ratio) <= 1 / pre->context->parameters.presolve_least_ratio)
            merge(pre, line, earlier, 1 / ratio);
        if (!lines->lines[line].removed)
            *slot = line + 1;
    }
    exg_end_removals(pre, side);
}

/* Merging two lines changes the entries of no other line of their side, so the keys stay true. */
static void merge_parallel(exg_presolver *pre, exgap_side side, pair_rule *merge)
{
    const exg_live_lines *lines = &pre->side[side];
    exg_pool pool = {0};
    const hashing job = {side, EXG_TAKE_UNSET(&pool, lines->size, uint32_t),
                         EXG_TAKE(&pool, lines->alive + 1, _Atomic uint32_t), lines->alive + 1};
    int32_t *picked = EXG_TAKE_UNSET(&pool, lines->size, int32_t);
    if (pool.failed)
        pre->error = exg_out_of_memory(pre->context);
    if (exg_for_lines(pre, side, write_key, &job) && exg_for_lines(pre, side, count_key, &job) &&
        exg_pick_lines(pre, side, shares_bucket, &job)) {
        const int32_t count = exg_list_picks(lines, picked);
        exg_hash_table table = {0};
        if (exg_hash_table_create(&table, count))
            merge_lines(pre, job, &table, picked, count, merge);
        else
            pre->error = exg_out_of_memory(pre->context);
        free(table.slots);
    }
    exg_pool_release(&pool);
}

void exg_merge_parallel_rows(exg_presolver *pre) { merge_parallel(pre, EXGAP_ROWS, merge_rows); }

void exg_merge_parallel_columns(exg_presolver *pre)
{
    merge_parallel(pre, EXGAP_COLUMNS, merge_columns);
}
