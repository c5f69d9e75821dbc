#include "simplex/lines.h"

#include <stdlib.h>
#include <string.h>

exg_packed exg_packed_take(exg_pool *pool, int64_t size)
{
    return (exg_packed){0, EXG_TAKE(pool, size, int32_t), EXG_TAKE(pool, size, double)};
}

void exg_lines_release(exg_lines *lines)
{
    free(lines->index);
    free(lines->value);
}

bool exg_lines_reserve(exg_lines *lines, int64_t more)
{
    int64_t needed = lines->used + more + 1, indices = lines->capacity, values = lines->capacity;
    if (needed <= lines->capacity)
        return true;
    if (needed > UINT32_MAX || !exg_reserve(&lines->index, &indices, needed, sizeof(int32_t)) ||
        !(lines->is_pattern || exg_reserve(&lines->value, &values, needed, sizeof(double))))
        return false;
    lines->capacity = indices;
    return true;
}

bool exg_lines_open(exg_lines *lines, int32_t k, int32_t room)
{
    if (lines->used + room >= lines->capacity && !exg_lines_reserve(lines, room))
        return false;
    lines->line[k] = (exg_line){.start = (uint32_t)lines->used, .room = room};
    lines->used += room;
    return true;
}

bool exg_lines_widen(exg_lines *lines, int32_t k, int32_t more)
{
    exg_line old = lines->line[k];
    if (old.count + more <= old.room)
        return true;
    int64_t room = (int64_t)old.count + more + old.count / 2 + 4;
    if (room > INT32_MAX || !exg_lines_open(lines, k, (int32_t)room))
        return false;
    exg_line *line = &lines->line[k];
    line->count = old.count;
    line->original = old.original;
    size_t count = (size_t)old.count;
    memcpy(lines->index + line->start, lines->index + old.start, count * sizeof(int32_t));
    if (!lines->is_pattern)
        memcpy(lines->value + line->start, lines->value + old.start, count * sizeof(double));
    return true;
}

bool exg_lines_lay_out(exg_lines *lines, int32_t count, int32_t spare)
{
    int64_t total = 0;
    for (int32_t k = 0; k < count; k++) {
        int32_t entries = lines->line[k].count;
        lines->line[k] = (exg_line){(uint32_t)total, 0, entries + spare, entries};
        total += entries + spare;
    }
    lines->used = 0;
    if (!exg_lines_reserve(lines, total))
        return false;
    lines->used = total;
    return true;
}

bool exg_lines_transpose(const exg_lines *from, int32_t from_count, exg_lines *to, int32_t to_count,
                         int32_t spare)
{
    memset(to->line, 0, (size_t)to_count * sizeof *to->line);
    for (int32_t k = 0; k < from_count; k++) {
        const int32_t *index = exg_pattern_of(from, k);
        for (int32_t e = 0, count = from->line[k].count; e < count; e++)
            to->line[index[e]].count++;
    }
    if (!exg_lines_lay_out(to, to_count, spare))
        return false;
    for (int32_t k = 0; k < from_count; k++) {
        exg_packed line = exg_line_of(from, k);
        for (int32_t e = 0; e < line.count; e++)
            exg_lines_put(to, line.index[e], k, line.value[e]);
    }
    return true;
}
