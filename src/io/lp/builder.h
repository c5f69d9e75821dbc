/* A linear program while it is being read, and the rules that all its formats share. */
#ifndef EXG_BUILDER_H
#define EXG_BUILDER_H

#include <math.h>

#include "io/lp/hessian.h"
#include "io/stream.h"
#include "io/text.h"
#include "model/problem.h"

enum { EXG_MAX_NAME = 65536 };

/* The marks of a row or column. A reader may use the bits from EXG_OWN_MARK up. */
enum { EXG_INTEGER = 1, EXG_BINARY = 2, EXG_OWN_MARK = 4 };

typedef struct {
    exg_names *names;
    double *lower, *upper, *cost; /* rows have no cost */
    uint8_t *marks;
    int64_t size, capacity;
} exg_builder_axis;

/* The entries come in runs, one for each member of the major side, in their order. */
typedef struct {
    exgap_side major;
    int64_t *starts, *minors;
    int64_t *majors; /* NULL until an entry comes out of turn */
    double *values;
    int64_t count, capacity;
} exg_builder_entries;

typedef struct exg_builder {
    /* Itself, unless it is a part, which holds a piece of the file and has no context. A part's
     * entries number its own lines of the minor side after the whole's. */
    const struct exg_builder *whole;
    bool continues; /* a part's first line is the last one before it, and is not appended */
    exgap_context *context;
    const char *path;
    int64_t line; /* where an error lies; the reader keeps it up to date */
    exgap_sense sense;
    double offset;
    exg_builder_axis rows, columns;
    exg_builder_entries entries;
    exg_hessian hessian;
} exg_builder;

#define EXG_ESCAPE_CODE "the line has a terminal's escape code, such as a colour"
#define EXG_REFUSE(builder, ...)                                                                   \
    (exg_fail_at((builder)->context, (builder)->path, (builder)->line, __VA_ARGS__),               \
     EXGAP_ERR_INPUT)

/* exg_builder_release is due even if this fails. */
exgap_error exg_builder_start(exg_builder *builder, exgap_context *context,
                              const exg_stream *stream, exgap_side major);
void exg_builder_release(exg_builder *builder);

/* Makes a zeroed or used builder an empty part. False when memory is short. */
bool exg_builder_start_part(exg_builder *part, const exg_builder *whole);
static inline bool exg_is_part(const exg_builder *builder) { return builder->whole != builder; }
/* Appends the parts' lines of the side `own`, their entries, and the names that they add to the
 * other side. Sets *count to 0 instead if an own name is not new. */
exgap_error exg_builder_join(exg_builder *whole, exg_team *team, exg_builder *const *parts,
                             int *count, exgap_side own);

static inline exg_builder_axis *exg_builder_side(exg_builder *builder, exgap_side side)
{
    return side == EXGAP_ROWS ? &builder->rows : &builder->columns;
}

/* Room for so many in all. False when memory is short. */
bool exg_builder_reserve_lines(exg_builder *builder, exg_builder_axis *axis, int64_t size);
bool exg_builder_reserve_entries(exg_builder_entries *entries, int64_t count);

static inline void exg_builder_clear_line(const exg_builder_axis *axis, int64_t i)
{
    axis->lower[i] = 0;
    axis->upper[i] = INFINITY;
    axis->marks[i] = 0;
    if (axis->cost)
        axis->cost[i] = 0;
}

/* exg_names_insert, with the limits and their messages. */
exgap_error exg_builder_name(exg_builder *builder, exg_names *names, exg_word name,
                             int64_t *position, bool *added);
/* Appends a row with the bounds 0 and infinity. Naming it is up to the caller. */
exgap_error exg_builder_add_row(exg_builder *builder);
/* The position of a column, which is appended if it is new. */
exgap_error exg_builder_column(exg_builder *builder, exg_word name, int64_t *column);
exgap_error exg_builder_entry(exg_builder *builder, int64_t major, int64_t minor, double value);
/* The error for content that is no LP or QP; `feature` is a plural. */
exgap_error exg_builder_unsupported(exg_builder *builder, const char *feature);
/* Moves what was read into a problem. *repeats counts the entries that were summed. */
exgap_error exg_builder_finish(exg_builder *builder, int64_t *repeats, exgap_problem **out);

static inline double exg_as_bound(double value)
{
    return fabs(value) < EXG_INFINITE_BOUND ? value : copysign(INFINITY, value);
}

/* The occasions for one warning, of which the first is shown. Starts zeroed. */
typedef struct {
    int64_t count, line;
    char name[80];
} exg_occurrences;

void exg_tally_add(exg_occurrences *tally, int64_t line, exg_word name);
/* "PATH:LINE: text: 'name' and N more", unless there was no occasion. */
void exg_tally_warn(const exg_occurrences *tally, const exg_builder *builder, const char *text);

#endif
