/* What the parts of the MPS reader share: mps.c follows the sections, mps_pipeline.c shares the
 * lines among threads, mps_lookahead.c looks names up early, mps_record.c makes sense of a line,
 * and mps_model.c enters it in the model. */
#ifndef EXG_MPS_H
#define EXG_MPS_H

#include "io/lp/builder.h"
#include "io/lp/mps_fields.h"

typedef enum {
    MPS_ROWS,
    MPS_COLUMNS,
    MPS_RHS,
    MPS_RANGES,
    MPS_BOUNDS,
    MPS_QUADRATIC,
    MPS_NAME,
    MPS_OBJSENSE,
    MPS_OBJNAME,
    MPS_UNSUPPORTED,
    MPS_ENDATA
} mps_section;

/* Positions of rows that are not the model's. */
enum { MPS_UNKNOWN = -1, MPS_OBJECTIVE = -2, MPS_DROPPED = -3 };

/* What a type of bound does. */
enum { MPS_SETS_LOWER = 1, MPS_SETS_UPPER = 2, MPS_HAS_VALUE = 4 };

typedef struct {
    const char *name;
    int effects;
    uint8_t marks;
} mps_bound_type;

/* Lines are cut so many at a time. */
enum { MPS_BATCH = EXG_NAMES_BATCH / 2 };

typedef struct {
    exg_word text;
    exg_fields words; /* cut at its blanks */
    int64_t rows[2];  /* that the words at mps_row_field name, or MPS_UNKNOWN if not yet known */
} mps_line;

static inline int mps_row_field(int entry) { return 1 + 2 * entry; }

/* A line of data, understood. */
typedef struct {
    char row_type;               /* 'n', 'e', 'l' or 'g' */
    const mps_bound_type *bound; /* in BOUNDS */
    exg_word owner;              /* the row declared, the column or the set; may be empty */
    int64_t column;              /* the owner, in a quadratic section */
    int count;
    struct {
        exg_word name;
        int64_t position; /* of a row; from BOUNDS on of a column, or MPS_UNKNOWN */
        double value;
    } entries[2];
} mps_record;

/* Of several sets of right-hand sides, ranges or bounds, the first is read. */
typedef struct {
    exg_names *names;
    int64_t current;
} mps_sets;

typedef struct {
    exg_builder builder;
    exg_format format;
    bool prefers_fixed; /* once a name had a space in it */
    mps_section section;
    const mps_line *line; /* the one being read */
    exg_names *free_rows;
    int64_t objective; /* among free_rows */
    int64_t column;    /* the latest in COLUMNS, or -1 */
    bool within_markers, has_offset;
    mps_sets sets[MPS_BOUNDS + 1];
    exg_occurrences other_sets, repeated_values, repeated_costs, new_columns;
} mps_reader;

/* Mostly a column has many lines, and the next one's name ends differently. */
static inline bool exg_seem_same(exg_word a, exg_word b)
{
    return a.length > 0 && a.length == b.length && a.text[a.length - 1] == b.text[b.length - 1];
}

/* Sets the lines' rows. */
void exg_mps_look_ahead(const mps_reader *reader, mps_line *lines, int count);
/* Makes sense of the reader's line, in whichever layout fits. The second fails silently, and also
 * where the line names a new column in BOUNDS. */
exgap_error exg_mps_parse(mps_reader *reader, mps_record *record);
bool exg_mps_try_parse(mps_reader *reader, mps_record *record);

/* A line of data; one that changes no section and no table of names; and any other. */
typedef enum { MPS_PLAIN, MPS_HARMLESS, MPS_OTHER } mps_line_kind;

typedef struct {
    mps_line_kind (*classify)(const mps_line *line, mps_section section);
    exgap_error (*read)(void *file, const mps_line *line); /* any line, by itself */
    void *file;
} mps_grammar;

/* To the end of the stream, on a team. */
exgap_error exg_mps_read_lines(mps_reader *reader, exg_stream *stream, mps_grammar grammar);
exgap_error exg_mps_enter(mps_reader *reader, const mps_record *record);
/* Settles what depends on several sections, and gives the warnings. */
exgap_error exg_mps_finish(mps_reader *reader, exgap_problem **out);

#endif
