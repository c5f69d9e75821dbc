/* The sparse vectors and matrices of the simplex method. */
#ifndef EXG_LINES_H
#define EXG_LINES_H

#include "base/memory.h"

/* The nonzeros of a vector, in any order. */
typedef struct {
    int32_t count;
    int32_t *index;
    double *value;
} exg_packed;

/* A row or a column. Its entries past the first `original` were appended. */
typedef struct {
    uint32_t start;
    int32_t count, room, original;
} exg_line;

/* Rows or columns that can grow: a full one moves to the end of the storage. Starts zeroed but for
 * `line`, which the owner provides. */
typedef struct {
    exg_line *line;
    int32_t *index;
    double *value; /* NULL under is_pattern */
    int64_t used, capacity;
    bool is_pattern;
} exg_lines;

exg_packed exg_packed_take(exg_pool *pool, int64_t size);

static inline void exg_packed_add(exg_packed *v, int32_t index, double value)
{
    v->index[v->count] = index;
    v->value[v->count++] = value;
}

/* Those that return bool give false when memory is short. */
void exg_lines_release(exg_lines *lines);
/* Room for `more` entries after the used ones. */
bool exg_lines_reserve(exg_lines *lines, int64_t more);
/* Makes line k a new, empty one with that much room. */
bool exg_lines_open(exg_lines *lines, int32_t k, int32_t room);
/* Room for `more` entries in line k. */
bool exg_lines_widen(exg_lines *lines, int32_t k, int32_t more);
/* Empties the first `count` lines, and gives each room for the count it had, and `spare` more. */
bool exg_lines_lay_out(exg_lines *lines, int32_t count, int32_t spare);
/* `to` gets `to_count` lines, with `spare` free places each. */
bool exg_lines_transpose(const exg_lines *from, int32_t from_count, exg_lines *to, int32_t to_count,
                         int32_t spare);

/* Line k must have room. */
static inline void exg_lines_put(exg_lines *lines, int32_t k, int32_t index, double value)
{
    int64_t place = (int64_t)lines->line[k].start + lines->line[k].count++;
    lines->index[place] = index;
    if (!lines->is_pattern)
        lines->value[place] = value;
}

static inline bool exg_lines_append(exg_lines *lines, int32_t k, int32_t index, double value)
{
    if (lines->line[k].count == lines->line[k].room && !exg_lines_widen(lines, k, 1))
        return false;
    exg_lines_put(lines, k, index, value);
    return true;
}

/* A view of line k, valid until the storage grows. */
static inline exg_packed exg_line_of(const exg_lines *lines, int32_t k)
{
    exg_line line = lines->line[k];
    return (exg_packed){line.count, lines->index + line.start, lines->value + line.start};
}

static inline int32_t *exg_pattern_of(const exg_lines *lines, int32_t k)
{
    return lines->index + lines->line[k].start;
}

#endif
