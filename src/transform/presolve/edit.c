/* Edits to the LP. Each takes time in proportion to the lines that it names. */
#include "transform/presolve/presolver.h"

#include <stdlib.h>
#include <string.h>

enum {
    PREFETCHED_ENTRIES = 32,
    ENTRIES_PER_CHANGE = 16, /* a line is read again after one change for so many entries */
    BATCHED_PART = 32        /* removals are batched once one entry in so many is gone */
};

static void run_out_of_memory(exg_presolver *pre)
{
    if (pre->error == EXGAP_OK)
        pre->error = exg_out_of_memory(pre->context);
}

static void enqueue(exg_live_lines *lines, int32_t line)
{
    int64_t tail = (int64_t)lines->queue_head + lines->queue_length++;
    lines->queue[tail < lines->size ? tail : tail - lines->size] = line;
    lines->lines[line].queued = true;
}

void exg_note_change(exg_presolver *pre, exgap_side side, int32_t line)
{
    exg_live_line *touched = &pre->side[side].lines[line];
    if (touched->queued)
        touched->changes = 1;
    else if (++touched->changes > touched->length / ENTRIES_PER_CHANGE)
        enqueue(&pre->side[side], line);
}

typedef struct {
    const exg_live_lines *lines;
    exg_line_test *test;
} screening;

static void screen(const exg_presolver *pre, int32_t index, const void *argument)
{
    const screening *s = argument;
    exg_live_line *line = &s->lines->lines[index];
    const bool is_due = line->changes > 0 && !line->removed && s->test(pre, index, NULL);
    if (line->changes > 0)
        line->changes = line->queued = is_due;
    s->lines->picks[index] = is_due;
}

void exg_screen_lines(exg_presolver *pre, exgap_side side, exg_line_test *test)
{
    exg_live_lines *lines = &pre->side[side];
    pre->work += pre->nonzeros / 4;
    if (!exg_for_lines(pre, side, screen, &(screening){lines, test}))
        return;
    lines->queue_head = 0;
    lines->queue_length = exg_list_picks(lines, lines->queue);
}

int32_t exg_dequeue(exg_presolver *pre, exgap_side side)
{
    exg_live_lines *lines = &pre->side[side];
    while (lines->queue_length > 0) {
        int32_t next = lines->queue[lines->queue_head];
        lines->queue_head = lines->queue_head + 1 < lines->size ? lines->queue_head + 1 : 0;
        lines->queue_length--;
        exg_live_line *line = &lines->lines[next];
        line->queued = false;
        line->changes = 0;
        pre->work += line->length + 1;
        if (!line->removed)
            return next;
    }
    return -1;
}

exg_stacked_terms exg_copy_line(exg_presolver *pre, exgap_side side, int32_t line, int32_t except)
{
    const exg_entry *entries = exg_entries(pre, side, line);
    exg_term *buffer = pre->side[!side].buffer;
    int32_t length = pre->side[side].lines[line].length, count = 0;
    for (int32_t k = 0; k < length; k++)
        if (entries[k].index != except)
            buffer[count++] = (exg_term){entries[k].value, entries[k].index};
    pre->work += length;
    return (exg_stacked_terms){buffer, count};
}

void exg_record(exg_presolver *pre, const exg_reduction_kind *kind, const void *data,
                exg_stacked_terms vector)
{
    if (!exg_stack_push(pre->stack, kind, data, vector))
        run_out_of_memory(pre);
    if (pre->stack->term_count > pre->term_limit)
        pre->work_limit = 0;
}

/* Adds an entry of `line` to its row's activity (times = 1), or takes it out (-1). */
static void count_entry(exg_presolver *pre, exgap_side side, int32_t line, exg_entry entry,
                        int times)
{
    int32_t row = side == EXGAP_ROWS ? line : entry.index;
    int32_t column = side == EXGAP_ROWS ? entry.index : line;
    exg_activity_count(&pre->activity[row], entry.value, exg_column(pre, column)->bound, times);
}

void exg_set_bound(exg_presolver *pre, exgap_side side, int32_t line, int end, double bound)
{
    exg_live_line *changed = &pre->side[side].lines[line];
    double before[2] = {changed->bound[EXG_LOWER], changed->bound[EXG_UPPER]};
    if (bound == before[end])
        return;
    changed->bound[end] = bound;
    exg_note_change(pre, side, line);
    /* Of a row's bound, its columns see only whether it is finite. */
    if (side == EXGAP_ROWS && isfinite(bound))
        return;
    const exg_entry *entries = exg_entries(pre, side, line);
    for (int32_t k = 0; k < changed->length; k++) {
        if (side == EXGAP_COLUMNS) {
            exg_activity *activity = &pre->activity[entries[k].index];
            exg_activity_count(activity, entries[k].value, before, -1);
            exg_activity_count(activity, entries[k].value, changed->bound, 1);
        }
        exg_note_change(pre, !side, entries[k].index);
    }
    pre->work += changed->length;
}

void exg_shift_row(exg_presolver *pre, int32_t row, double shift)
{
    double *bound = exg_row(pre, row)->bound;
    for (int end = 0; end < 2; end++)
        bound[end] = exg_cancelling_sum(bound[end], shift);
}

/* Drops one of a nonzero's two copies; the line's last entry takes its place. */
static void close_gap(exg_presolver *pre, exgap_side side, int32_t line, int32_t position)
{
    exg_entry *entries = exg_entries(pre, side, line);
    int32_t last = --pre->side[side].lines[line].length;
    if (position != last) {
        entries[position] = entries[last];
        exg_entries(pre, !side, entries[last].index)[entries[last].twin].twin = position;
    }
    exg_note_change(pre, side, line);
}

void exg_remove_line(exg_presolver *pre, exgap_side side, int32_t line)
{
    exg_live_line *removed = &pre->side[side].lines[line];
    const exg_entry *entries = exg_entries(pre, side, line);
    const int32_t length = pre->nonzeros < pre->deferring_below ? 0 : removed->length;
    for (int32_t k = 0; k < length && k < PREFETCHED_ENTRIES; k++) {
        const exg_entry *crossing = exg_entries(pre, !side, entries[k].index);
        int32_t last = pre->side[!side].lines[entries[k].index].length - 1;
        __builtin_prefetch(&crossing[entries[k].twin]);
        __builtin_prefetch(&pre->side[side].lines[crossing[last].index]);
    }
    for (int32_t k = 0; k < length; k++) {
        if (side == EXGAP_COLUMNS)
            count_entry(pre, side, line, entries[k], -1);
        close_gap(pre, !side, entries[k].index, entries[k].twin);
    }
    pre->work += removed->length;
    pre->nonzeros -= removed->length;
    pre->side[side].alive--;
    removed->length = 0;
    removed->removed = true;
}

void exg_begin_removals(exg_presolver *pre)
{
    pre->deferring_below = pre->nonzeros - pre->nonzeros / BATCHED_PART;
}

static void drop_dead_entries(const exg_presolver *pre, int32_t line, const void *argument)
{
    const exgap_side side = *(const exgap_side *)argument;
    const bool *stays = pre->side[!side].picks;
    exg_entry *entries = exg_entries(pre, side, line);
    int32_t length = pre->side[side].lines[line].length, kept = 0;
    for (int32_t k = 0; k < length; k++) {
        entries[kept] = entries[k];
        kept += stays[entries[k].index];
    }
    for (int32_t k = 0; kept < length && k < kept; k++)
        exg_entries(pre, !side, entries[k].index)[entries[k].twin].twin = k;
    pre->side[side].lines[line].length = kept;
    pre->side[side].lines[line].changes += kept < length;
}

void exg_end_removals(exg_presolver *pre, exgap_side side)
{
    const exgap_side other = !side;
    if (pre->nonzeros < pre->deferring_below) {
        exg_pick_survivors(pre, side); /* which are small enough for the cache */
        exg_for_lines(pre, other, drop_dead_entries, &other);
    }
    pre->deferring_below = 0;
}

/* Moves the lines into a new array, without gaps, that has more than `needed` entries to spare. */
static bool repack(exg_presolver *pre, exg_live_lines *lines, int64_t needed)
{
    int64_t capacity = pre->nonzeros + pre->nonzeros / 2 + lines->size + needed, used = 0;
    exg_entry *entries = exg_allocate_entries(capacity);
    if (!entries)
        return false;
    for (int32_t k = 0; k < lines->size; k++) {
        exg_live_line *line = &lines->lines[k];
        memcpy(entries + used, lines->entries + line->start, line->length * sizeof *entries);
        line->start = used;
        line->room = line->length;
        used += line->length;
    }
    free(lines->entries);
    lines->entries = entries;
    lines->used = used;
    lines->capacity = capacity;
    pre->work += used;
    return true;
}

/* Makes room for one more entry, by moving a full line to the end. */
static bool make_room(exg_presolver *pre, exgap_side side, int32_t index)
{
    exg_live_lines *lines = &pre->side[side];
    exg_live_line *line = &lines->lines[index];
    if (line->length < line->room)
        return true;
    int64_t room = (int64_t)line->length + line->length / 2 + 2;
    room = room < INT32_MAX ? room : INT32_MAX;
    if (lines->used + room > lines->capacity && !repack(pre, lines, room))
        return false;
    memcpy(lines->entries + lines->used, lines->entries + line->start,
           line->length * sizeof(exg_entry));
    line->start = lines->used;
    line->room = (int32_t)room;
    lines->used += room;
    return true;
}

static void insert_entry(exg_presolver *pre, exgap_side side, int32_t line, int32_t index,
                         double value)
{
    if (!make_room(pre, side, line) || !make_room(pre, !side, index)) {
        run_out_of_memory(pre);
        return;
    }
    int32_t position = pre->side[side].lines[line].length++;
    exg_entry entry = {value, index, pre->side[!side].lines[index].length++};
    exg_entries(pre, side, line)[position] = entry;
    exg_entries(pre, !side, index)[entry.twin] = (exg_entry){value, line, position};
    count_entry(pre, side, line, entry, 1);
    pre->nonzeros++;
}

static void add_to_entry(exg_presolver *pre, exgap_side side, int32_t line, int32_t position,
                         double change)
{
    exg_entry *entry = &exg_entries(pre, side, line)[position];
    count_entry(pre, side, line, *entry, -1);
    entry->value = exg_cancelling_sum(entry->value, change);
    if (entry->value != 0) {
        exg_entries(pre, !side, entry->index)[entry->twin].value = entry->value;
        count_entry(pre, side, line, *entry, 1);
    } else {
        close_gap(pre, !side, entry->index, entry->twin);
        close_gap(pre, side, line, position);
        pre->nonzeros--;
    }
}

/* line += factor vector. The other side's marks hold each term's position plus 1, and are negated
 * while the line is known to have that term. */
static void add_to_line(exg_presolver *pre, exgap_side side, int32_t line, double factor,
                        exg_stacked_terms vector)
{
    int32_t *mark = pre->side[!side].mark;
    const exg_entry *entries = exg_entries(pre, side, line);
    for (int32_t k = pre->side[side].lines[line].length - 1; k >= 0; k--) {
        int32_t index = entries[k].index;
        if (mark[index] > 0) {
            add_to_entry(pre, side, line, k, factor * vector.terms[mark[index] - 1].value);
            mark[index] = -mark[index];
        }
    }
    for (int32_t k = 0; k < vector.count; k++) {
        exg_term term = vector.terms[k];
        if (mark[term.index] < 0)
            mark[term.index] = k + 1;
        else if (factor * term.value != 0)
            insert_entry(pre, side, line, term.index, factor * term.value);
    }
}

/* The side on which the lines that meet u v' are shorter in all. Marks the other side's terms. */
static exgap_side open_product(exg_presolver *pre, const exg_stacked_terms vectors[2])
{
    int64_t length[2] = {0, 0};
    for (int side = 0; side < 2; side++)
        for (int32_t k = 0; k < vectors[side].count; k++)
            length[side] += pre->side[side].lines[vectors[side].terms[k].index].length;
    exgap_side side = length[EXGAP_ROWS] <= length[EXGAP_COLUMNS] ? EXGAP_ROWS : EXGAP_COLUMNS;
    for (int32_t k = 0; k < vectors[!side].count; k++)
        pre->side[!side].mark[vectors[!side].terms[k].index] = k + 1;
    pre->work += length[side] + vectors[!side].count;
    return side;
}

static void unmark(exg_live_lines *lines, exg_stacked_terms vector)
{
    for (int32_t k = 0; k < vector.count; k++)
        lines->mark[vector.terms[k].index] = 0;
}

void exg_add_rank_one(exg_presolver *pre, exg_stacked_terms u, exg_stacked_terms v)
{
    const exg_stacked_terms vectors[2] = {[EXGAP_ROWS] = u, [EXGAP_COLUMNS] = v};
    exgap_side side = open_product(pre, vectors);
    for (int32_t k = 0; k < vectors[side].count; k++) {
        exg_term term = vectors[side].terms[k];
        add_to_line(pre, side, term.index, term.value, vectors[!side]);
    }
    unmark(&pre->side[!side], vectors[!side]);
    pre->work += (int64_t)u.count * v.count;
    for (int each = 0; each < 2; each++)
        for (int32_t k = 0; k < vectors[each].count; k++)
            exg_note_change(pre, each, vectors[each].terms[k].index);
}

int64_t exg_count_overlap(exg_presolver *pre, exg_stacked_terms u, exg_stacked_terms v)
{
    const exg_stacked_terms vectors[2] = {[EXGAP_ROWS] = u, [EXGAP_COLUMNS] = v};
    exgap_side side = open_product(pre, vectors);
    const int32_t *mark = pre->side[!side].mark;
    int64_t overlap = 0;
    for (int32_t t = 0; t < vectors[side].count; t++) {
        int32_t line = vectors[side].terms[t].index;
        const exg_entry *entries = exg_entries(pre, side, line);
        for (int32_t k = 0; k < pre->side[side].lines[line].length; k++)
            overlap += mark[entries[k].index] != 0;
    }
    unmark(&pre->side[!side], vectors[!side]);
    return overlap;
}
