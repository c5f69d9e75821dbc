/* Rows that are multiples of one another, and columns that are. */
#include <stdlib.h>

#include "base/numeric.h"
#include "transform/presolve/fingerprint.h"
#include "transform/presolve/rules.h"

/* Lines are merged only if their ratio lies between this and its inverse. */
#define LEAST_RATIO 1e-6

enum { LOOK_AHEAD = 8 }; /* lines whose slots are fetched early */

/* Row `gone` was `ratio` times row `kept`. */
typedef struct {
    double ratio;
    int32_t kept, gone;
    bool gave[2]; /* by the kept row's end */
} row_pair_step;

/* The multiplier goes to the row that gave the bound on which it presses. */
static void restore_row_pair(const void *data, exg_terms unused, exg_replay *replay)
{
    (void)unused;
    const row_pair_step *step = data;
    double y = replay->y[step->kept];
    if (step->gave[exg_pressed_end(y)]) {
        replay->y[step->gone] = y / step->ratio;
        replay->y[step->kept] = 0;
    }
}

static void reduce_row_pair(const void *data, exg_terms unused, exg_replay *replay)
{
    (void)unused;
    const row_pair_step *step = data;
    replay->y[step->kept] += step->ratio * replay->y[step->gone];
}

static const exg_step_kind ROW_PAIR = {sizeof(row_pair_step), restore_row_pair, reduce_row_pair};

static void merge_rows(exg_draft *draft, int32_t kept, int32_t gone, double ratio)
{
    row_pair_step step = {.ratio = ratio, .kept = kept, .gone = gone};
    double bound[2] = {exg_row(draft, kept)->bound[EXG_LOWER],
                       exg_row(draft, kept)->bound[EXG_UPPER]};
    for (int end = 0; end < 2; end++) {
        double given = exg_row(draft, gone)->bound[exg_end_under(ratio, end)] / ratio;
        step.gave[end] = exg_excess(bound[end], given, end) > 0;
        if (!step.gave[end])
            continue;
        double crossing = exg_excess(given, bound[!end], !end);
        if (exg_is_contradiction(crossing, fabs(given))) {
            double sign = end == EXG_LOWER ? 1 : -1;
            exg_term ray[] = {{sign / ratio, gone}, {-sign, kept}};
            exg_isolate_contradiction(draft, (exg_terms){ray, 2});
            return;
        }
        bound[end] = crossing > -EXG_ROUNDOFF * fabs(given) ? bound[!end] : given;
    }
    exg_draft_record(draft, &ROW_PAIR, &step, (exg_terms){0});
    exg_draft_remove(draft, EXGAP_ROWS, gone);
    for (int end = 0; end < 2; end++)
        exg_draft_set_bound(draft, EXGAP_ROWS, kept, end, bound[end]);
}

/* Column `gone` was `ratio` times column `kept`, which now stands for kept + ratio gone. */
typedef struct {
    double ratio, kept_bound[2], gone_bound[2];
    int32_t kept, gone;
} column_pair_step;

static double clip_to(const exg_replay *replay, double value, const double bound[2])
{
    return exg_clip(value, exg_replayed(replay, bound[EXG_LOWER]),
                    exg_replayed(replay, bound[EXG_UPPER]));
}

/* The kept column takes as much of the sum as it can, and whatever fits in neither. */
static void restore_column_pair(const void *data, exg_terms unused, exg_replay *replay)
{
    (void)unused;
    const column_pair_step *step = data;
    double sum = replay->x[step->kept], gone = clip_to(replay, 0, step->gone_bound);
    double rest = sum - step->ratio * gone, kept = clip_to(replay, rest, step->kept_bound);
    double wanted = gone + (rest - kept) / step->ratio;
    replay->x[step->gone] = clip_to(replay, wanted, step->gone_bound);
    replay->x[step->kept] = kept + step->ratio * (wanted - replay->x[step->gone]);
    replay->z[step->gone] = step->ratio * replay->z[step->kept];
}

static void reduce_column_pair(const void *data, exg_terms unused, exg_replay *replay)
{
    (void)unused;
    const column_pair_step *step = data;
    replay->x[step->kept] += step->ratio * replay->x[step->gone];
}

static const exg_step_kind COLUMN_PAIR = {sizeof(column_pair_step), restore_column_pair,
                                          reduce_column_pair};

static void add_columns(exg_draft *draft, int32_t kept, int32_t gone, double ratio)
{
    column_pair_step step = {.ratio = ratio, .kept = kept, .gone = gone};
    for (int end = 0; end < 2; end++) {
        step.kept_bound[end] = exg_column(draft, kept)->bound[end];
        step.gone_bound[end] = exg_column(draft, gone)->bound[end];
    }
    exg_draft_record(draft, &COLUMN_PAIR, &step, (exg_terms){0});
    exg_column(draft, kept)->priced |= exg_column(draft, gone)->priced;
    exg_draft_remove(draft, EXGAP_COLUMNS, gone);
    for (int end = 0; end < 2; end++)
        exg_draft_set_bound(draft, EXGAP_COLUMNS, kept, end,
                            step.kept_bound[end] +
                                ratio * step.gone_bound[exg_end_under(ratio, end)]);
}

/* Moving `column` to this end saves cost if `other` makes up for it, so fix it if `other` can. */
static bool fix_if_replaceable(exg_draft *draft, int32_t column, int end, int32_t other,
                               double ratio)
{
    double bound = exg_column(draft, column)->bound[end];
    if (isinf(bound) || isfinite(exg_column(draft, other)->bound[exg_end_under(ratio, !end)]))
        return false;
    exg_fix_column(draft, column, bound);
    return true;
}

static void merge_columns(exg_draft *draft, int32_t kept, int32_t gone, double ratio)
{
    double surcharge = exg_cancelling_sum(draft->cost[gone], -ratio * draft->cost[kept]);
    int end = exg_pressed_end(surcharge);
    if (surcharge == 0)
        add_columns(draft, kept, gone, ratio);
    else if (!fix_if_replaceable(draft, gone, end, kept, ratio))
        fix_if_replaceable(draft, kept, exg_end_under(ratio, !end), gone, ratio);
}

/* Line `b` over line `a`, or 0 if they are not parallel. */
static double ratio_of(exg_draft *draft, exgap_side side, int32_t a, int32_t b)
{
    int32_t length = draft->side[side].lines[a].length, *mark = draft->side[!side].mark;
    if (length != draft->side[side].lines[b].length)
        return 0;
    const exg_entry *first = exg_entries(draft, side, a), *second = exg_entries(draft, side, b);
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
    draft->work += length;
    return ratio;
}

typedef struct {
    exgap_side side;
    uint32_t *keys;
} keying;

static void write_key(const exg_draft *draft, int32_t line, const void *argument)
{
    const keying *job = argument;
    const exg_entry *entries = exg_entries(draft, job->side, line);
    exg_fingerprint print = {0};
    for (int32_t k = 0; k < draft->side[job->side].lines[line].length; k++)
        exg_fingerprint_add(&print, entries[k].index, entries[k].value);
    job->keys[line] = exg_fingerprint_key(&print);
}

typedef void pair_rule(exg_draft *draft, int32_t kept, int32_t gone, double ratio);

/* Offers each line to the last surviving one with its fingerprint. The line with the larger entries
 * is kept, so that the other's residual is no larger than the one that the solver sees. */
static void offer_lines(exg_draft *draft, keying keyed, const exg_fingerprint_table *table,
                        pair_rule *merge)
{
    const exgap_side side = keyed.side;
    const exg_lines *lines = &draft->side[side];
    exg_draft_begin_purge(draft);
    for (int32_t line = 0; line < lines->size; line++) {
        __builtin_prefetch(exg_fingerprint_home(table, keyed.keys[(int64_t)line + LOOK_AHEAD]));
        if (lines->lines[line].length == 0)
            continue;
        if (!exg_draft_may_go_on(draft))
            break;
        draft->work += lines->lines[line].length;
        int32_t *slot = exg_fingerprint_slot(table, keyed.keys[line]);
        int32_t earlier = *slot - 1;
        double ratio = earlier < 0 ? 0 : ratio_of(draft, side, earlier, line);
        if (fabs(ratio) >= LEAST_RATIO && fabs(ratio) <= 1)
            merge(draft, earlier, line, ratio);
        else if (fabs(ratio) > 1 && fabs(ratio) <= 1 / LEAST_RATIO)
            merge(draft, line, earlier, 1 / ratio);
        if (!lines->lines[line].removed)
            *slot = line + 1;
    }
    exg_draft_end_purge(draft, side);
}

/* Merging two lines changes the entries of no other line of their side, so the keys stay true. */
static void merge_parallel(exg_draft *draft, exgap_side side, pair_rule *merge)
{
    const exg_lines *lines = &draft->side[side];
    keying keyed = {side, exg_allocate((int64_t)lines->size + LOOK_AHEAD, sizeof *keyed.keys)};
    exg_fingerprint_table table = {0};
    if (!keyed.keys || !exg_fingerprint_table_create(&table, lines->alive))
        draft->error = exg_out_of_memory(draft->context);
    else if (exg_draft_scan(draft, side, write_key, &keyed))
        offer_lines(draft, keyed, &table, merge);
    free(table.slots);
    free(keyed.keys);
}

void exg_merge_parallel_rows(exg_draft *draft) { merge_parallel(draft, EXGAP_ROWS, merge_rows); }

void exg_merge_parallel_columns(exg_draft *draft)
{
    merge_parallel(draft, EXGAP_COLUMNS, merge_columns);
}
