/* Edits to the draft. Each takes time in proportion to the lines that it names. */
#include "transform/presolve/draft.h"

#include <stdlib.h>
#include <string.h>

enum {
    PREFETCHED_ENTRIES = 32,
    PURGED_PART = 32, /* a pass over all entries pays once one in this many is gone */
    /* A line is read again after one change for this many entries, so that a long line that changes
     * often costs no more than a short one. */
    ENTRIES_PER_CHANGE = 16
};

static void run_out_of_memory(exg_draft *draft)
{
    if (draft->error == EXGAP_OK)
        draft->error = exg_out_of_memory(draft->context);
}

static void enqueue(exg_lines *lines, int32_t line)
{
    int64_t tail = (int64_t)lines->queue_head + lines->queue_length++;
    lines->queue[tail < lines->size ? tail : tail - lines->size] = line;
    lines->lines[line].queued = true;
}

void exg_draft_touch(exg_draft *draft, exgap_side side, int32_t line)
{
    exg_line *touched = &draft->side[side].lines[line];
    if (touched->queued)
        touched->changes = 1;
    else if (++touched->changes > touched->length / ENTRIES_PER_CHANGE)
        enqueue(&draft->side[side], line);
}

void exg_draft_queue_lines(exg_draft *draft, int32_t least_changes)
{
    for (int side = 0; side < 2; side++) {
        exg_lines *lines = &draft->side[side];
        for (int32_t k = 0; k < lines->size; k++)
            if (lines->lines[k].changes >= least_changes && !lines->lines[k].queued &&
                !lines->lines[k].removed)
                enqueue(lines, k);
    }
}

int32_t exg_draft_next(exg_draft *draft, exgap_side side)
{
    exg_lines *lines = &draft->side[side];
    while (lines->queue_length > 0) {
        int32_t next = lines->queue[lines->queue_head];
        lines->queue_head = lines->queue_head + 1 < lines->size ? lines->queue_head + 1 : 0;
        lines->queue_length--;
        exg_line *line = &lines->lines[next];
        bool is_due = line->changes > 0 && !line->removed;
        line->queued = false;
        line->changes = 0;
        draft->work += line->length + 1;
        if (is_due)
            return next;
    }
    return -1;
}

exg_terms exg_draft_copy(exg_draft *draft, exgap_side side, int32_t line, int32_t except)
{
    const exg_entry *entries = exg_entries(draft, side, line);
    exg_term *buffer = draft->side[!side].buffer;
    int32_t length = draft->side[side].lines[line].length, count = 0;
    for (int32_t k = 0; k < length; k++)
        if (entries[k].index != except)
            buffer[count++] = (exg_term){entries[k].value, entries[k].index};
    draft->work += length;
    return (exg_terms){buffer, count};
}

void exg_draft_record(exg_draft *draft, const exg_step_kind *kind, const void *data,
                      exg_terms vector)
{
    if (!exg_trail_push(draft->trail, kind, data, vector))
        run_out_of_memory(draft);
    if (draft->trail->term_count > draft->term_limit)
        draft->work_limit = 0;
}

/* Adds an entry of `line` to its row's activity (times = 1), or takes it out (-1). */
static void count_entry(exg_draft *draft, exgap_side side, int32_t line, exg_entry entry, int times)
{
    int32_t row = side == EXGAP_ROWS ? line : entry.index;
    int32_t column = side == EXGAP_ROWS ? entry.index : line;
    exg_activity_count(&draft->activity[row], entry.value, exg_column(draft, column)->bound, times);
}

void exg_draft_set_bound(exg_draft *draft, exgap_side side, int32_t line, int end, double bound)
{
    exg_line *changed = &draft->side[side].lines[line];
    double before[2] = {changed->bound[EXG_LOWER], changed->bound[EXG_UPPER]};
    if (bound == before[end])
        return;
    changed->bound[end] = bound;
    exg_draft_touch(draft, side, line);
    /* Of a row's bound, its columns see only whether it is finite. */
    if (side == EXGAP_ROWS && isfinite(bound))
        return;
    const exg_entry *entries = exg_entries(draft, side, line);
    for (int32_t k = 0; k < changed->length; k++) {
        if (side == EXGAP_COLUMNS) {
            exg_activity *activity = &draft->activity[entries[k].index];
            exg_activity_count(activity, entries[k].value, before, -1);
            exg_activity_count(activity, entries[k].value, changed->bound, 1);
        }
        exg_draft_touch(draft, !side, entries[k].index);
    }
    draft->work += changed->length;
}

void exg_draft_shift_row(exg_draft *draft, int32_t row, double shift)
{
    double *bound = exg_row(draft, row)->bound;
    for (int end = 0; end < 2; end++)
        bound[end] = exg_cancelling_sum(bound[end], shift);
}

/* Drops one of a nonzero's two copies; the line's last entry takes its place. */
static void close_gap(exg_draft *draft, exgap_side side, int32_t line, int32_t position)
{
    exg_entry *entries = exg_entries(draft, side, line);
    int32_t last = --draft->side[side].lines[line].length;
    if (position != last) {
        entries[position] = entries[last];
        exg_entries(draft, !side, entries[last].index)[entries[last].twin].twin = position;
    }
    exg_draft_touch(draft, side, line);
}

void exg_draft_remove(exg_draft *draft, exgap_side side, int32_t line)
{
    exg_line *removed = &draft->side[side].lines[line];
    const exg_entry *entries = exg_entries(draft, side, line);
    const bool defers = draft->nonzeros < draft->deferring_below;
    for (int32_t k = 0; !defers && k < removed->length && k < PREFETCHED_ENTRIES; k++) {
        const exg_entry *crossing = exg_entries(draft, !side, entries[k].index);
        int32_t last = draft->side[!side].lines[entries[k].index].length - 1;
        __builtin_prefetch(&crossing[entries[k].twin]);
        __builtin_prefetch(&draft->side[side].lines[crossing[last].index]);
    }
    for (int32_t k = 0; k < removed->length; k++) {
        if (side == EXGAP_COLUMNS)
            count_entry(draft, side, line, entries[k], -1);
        if (defers)
            exg_draft_touch(draft, !side, entries[k].index);
        else
            close_gap(draft, !side, entries[k].index, entries[k].twin);
    }
    draft->work += removed->length;
    draft->nonzeros -= removed->length;
    draft->side[side].alive--;
    removed->length = 0;
    removed->removed = true;
}

void exg_draft_begin_purge(exg_draft *draft)
{
    draft->deferring_below = draft->nonzeros - draft->nonzeros / PURGED_PART;
}

static void drop_dead_entries(const exg_draft *draft, int32_t line, const void *argument)
{
    const exgap_side side = *(const exgap_side *)argument;
    const uint8_t *stays = (const uint8_t *)draft->side[!side].buffer;
    exg_entry *entries = exg_entries(draft, side, line);
    int32_t length = draft->side[side].lines[line].length, kept = 0;
    for (int32_t k = 0; k < length; k++) {
        entries[kept] = entries[k];
        kept += stays[entries[k].index];
    }
    for (int32_t k = 0; kept < length && k < kept; k++)
        exg_entries(draft, !side, entries[k].index)[entries[k].twin].twin = k;
    draft->side[side].lines[line].length = kept;
}

void exg_draft_end_purge(exg_draft *draft, exgap_side side)
{
    const exgap_side other = !side;
    if (draft->nonzeros < draft->deferring_below) {
        uint8_t *stays = (uint8_t *)draft->side[side].buffer; /* small enough for the cache */
        for (int32_t k = 0; k < draft->side[side].size; k++)
            stays[k] = !draft->side[side].lines[k].removed;
        exg_draft_scan(draft, other, drop_dead_entries, &other);
    }
    draft->deferring_below = 0;
}

/* Moves the lines into a new array, without gaps, that has more than `needed` entries to spare. */
static bool repack(exg_draft *draft, exg_lines *lines, int64_t needed)
{
    int64_t capacity = draft->nonzeros + draft->nonzeros / 2 + lines->size + needed, used = 0;
    exg_entry *entries = exg_allocate_entries(capacity);
    if (!entries)
        return false;
    for (int32_t k = 0; k < lines->size; k++) {
        exg_line *line = &lines->lines[k];
        memcpy(entries + used, lines->entries + line->start, line->length * sizeof *entries);
        line->start = used;
        line->room = line->length;
        used += line->length;
    }
    free(lines->entries);
    lines->entries = entries;
    lines->used = used;
    lines->capacity = capacity;
    draft->work += used;
    return true;
}

/* Makes room for one more entry, by moving a full line to the end. */
static bool make_room(exg_draft *draft, exgap_side side, int32_t index)
{
    exg_lines *lines = &draft->side[side];
    exg_line *line = &lines->lines[index];
    if (line->length < line->room)
        return true;
    int64_t room = (int64_t)line->length + line->length / 2 + 2;
    room = room < INT32_MAX ? room : INT32_MAX;
    if (lines->used + room > lines->capacity && !repack(draft, lines, room))
        return false;
    memcpy(lines->entries + lines->used, lines->entries + line->start,
           line->length * sizeof(exg_entry));
    line->start = lines->used;
    line->room = (int32_t)room;
    lines->used += room;
    return true;
}

static void insert_entry(exg_draft *draft, exgap_side side, int32_t line, int32_t index,
                         double value)
{
    if (!make_room(draft, side, line) || !make_room(draft, !side, index)) {
        run_out_of_memory(draft);
        return;
    }
    int32_t position = draft->side[side].lines[line].length++;
    exg_entry entry = {value, index, draft->side[!side].lines[index].length++};
    exg_entries(draft, side, line)[position] = entry;
    exg_entries(draft, !side, index)[entry.twin] = (exg_entry){value, line, position};
    count_entry(draft, side, line, entry, 1);
    draft->nonzeros++;
}

static void add_to_entry(exg_draft *draft, exgap_side side, int32_t line, int32_t position,
                         double change)
{
    exg_entry *entry = &exg_entries(draft, side, line)[position];
    count_entry(draft, side, line, *entry, -1);
    entry->value = exg_cancelling_sum(entry->value, change);
    if (entry->value != 0) {
        exg_entries(draft, !side, entry->index)[entry->twin].value = entry->value;
        count_entry(draft, side, line, *entry, 1);
    } else {
        close_gap(draft, !side, entry->index, entry->twin);
        close_gap(draft, side, line, position);
        draft->nonzeros--;
    }
}

/* line += factor vector. The other side's marks hold each term's position plus 1, and are negated
 * while the line is known to have that term. */
static void add_to_line(exg_draft *draft, exgap_side side, int32_t line, double factor,
                        exg_terms vector)
{
    int32_t *mark = draft->side[!side].mark;
    const exg_entry *entries = exg_entries(draft, side, line);
    for (int32_t k = draft->side[side].lines[line].length - 1; k >= 0; k--) {
        int32_t index = entries[k].index;
        if (mark[index] > 0) {
            add_to_entry(draft, side, line, k, factor * vector.terms[mark[index] - 1].value);
            mark[index] = -mark[index];
        }
    }
    for (int32_t k = 0; k < vector.count; k++) {
        exg_term term = vector.terms[k];
        if (mark[term.index] < 0)
            mark[term.index] = k + 1;
        else if (factor * term.value != 0)
            insert_entry(draft, side, line, term.index, factor * term.value);
    }
}

/* The side on which the lines that meet u v' are shorter in all. Marks the other side's terms. */
static exgap_side open_product(exg_draft *draft, const exg_terms vectors[2])
{
    int64_t length[2] = {0, 0};
    for (int side = 0; side < 2; side++)
        for (int32_t k = 0; k < vectors[side].count; k++)
            length[side] += draft->side[side].lines[vectors[side].terms[k].index].length;
    exgap_side side = length[EXGAP_ROWS] <= length[EXGAP_COLUMNS] ? EXGAP_ROWS : EXGAP_COLUMNS;
    for (int32_t k = 0; k < vectors[!side].count; k++)
        draft->side[!side].mark[vectors[!side].terms[k].index] = k + 1;
    draft->work += length[side] + vectors[!side].count;
    return side;
}

static void unmark(exg_lines *lines, exg_terms vector)
{
    for (int32_t k = 0; k < vector.count; k++)
        lines->mark[vector.terms[k].index] = 0;
}

void exg_draft_add_product(exg_draft *draft, exg_terms u, exg_terms v)
{
    const exg_terms vectors[2] = {[EXGAP_ROWS] = u, [EXGAP_COLUMNS] = v};
    exgap_side side = open_product(draft, vectors);
    for (int32_t k = 0; k < vectors[side].count; k++) {
        exg_term term = vectors[side].terms[k];
        add_to_line(draft, side, term.index, term.value, vectors[!side]);
    }
    unmark(&draft->side[!side], vectors[!side]);
    draft->work += (int64_t)u.count * v.count;
    for (int each = 0; each < 2; each++)
        for (int32_t k = 0; k < vectors[each].count; k++)
            exg_draft_touch(draft, each, vectors[each].terms[k].index);
}

int64_t exg_draft_overlap(exg_draft *draft, exg_terms u, exg_terms v)
{
    const exg_terms vectors[2] = {[EXGAP_ROWS] = u, [EXGAP_COLUMNS] = v};
    exgap_side side = open_product(draft, vectors);
    const int32_t *mark = draft->side[!side].mark;
    int64_t overlap = 0;
    for (int32_t t = 0; t < vectors[side].count; t++) {
        int32_t line = vectors[side].terms[t].index;
        const exg_entry *entries = exg_entries(draft, side, line);
        for (int32_t k = 0; k < draft->side[side].lines[line].length; k++)
            overlap += mark[entries[k].index] != 0;
    }
    unmark(&draft->side[!side], vectors[!side]);
    return overlap;
}
