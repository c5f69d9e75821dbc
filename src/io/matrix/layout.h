/* Where a text table keeps its names and its payoffs, as its first records show. */
#ifndef EXG_LAYOUT_H
#define EXG_LAYOUT_H

#include "io/stream.h"

/* Lines count from 1, and 0 is none. Places count cells from 0, and -1 is none. */
typedef struct {
    char separator;
    int64_t first_line, header_line; /* of the payoffs, and of the columns' names */
    int64_t header_shift;            /* 1 if the header has no cell above the rows' names */
    int64_t dropped_line;            /* taken as a title, though it might be part of the table */
    int64_t left, right, name_place; /* the payoffs lie in [left, right) */
    bool row_counts, column_counts; /* the first ones, read as payoffs, are 0, 1, 2... or 1, 2... */
    /* Whether this is a game, damaged or not, rather than notes, results or a solution: in a file
     * whose name says that it is a table, and in any file. */
    bool may_be_game, is_game;
} exg_layout;

/* Leaves the stream unread. */
exgap_error exg_find_layout(exgap_context *context, exg_stream *stream, exg_table_names names,
                            exg_layout *layout);

#endif
