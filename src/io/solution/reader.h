/* A solution while its file is read: what the readers of its formats share. */
#ifndef EXG_SOLUTION_READER_H
#define EXG_SOLUTION_READER_H

#include "io/stream.h"
#include "io/text.h"
#include "model/solution.h"

typedef struct {
    bool *is_given;    /* by position in the model */
    int64_t following; /* the position after the last one found, and so the likeliest next */
} exg_side_tally;

typedef struct {
    exgap_context *context;
    exg_stream *stream;
    exgap_solution *solution; /* has_duals starts false */
    exgap_status status;      /* that the file states */
    double *point;            /* the columns' field of that name, beside an unbounded ray */
    bool is_basis_alone;      /* the file has no values */
    bool may_name_nothing; /* as the slack basis does, and a .sol that states the objective at 0 */
    exg_side_tally tallies[2];
    int64_t matched, unknown; /* names that the model has, and lacks */
    char first_unknown[128];
} exg_solution_reader;

/* Fails at the current line. */
#define EXG_REFUSE_LINE(reader, ...)                                                               \
    exg_fail_at((reader)->context, exg_stream_path((reader)->stream),                              \
                exg_stream_line_number((reader)->stream), __VA_ARGS__)

/* Whether the model has this name at a position, which may be out of range. */
bool exg_reader_matches(const exg_solution_reader *reader, exgap_side side, int64_t position,
                        exg_word name);
/* The position of a name in the model, or -1. */
int64_t exg_reader_find(const exg_solution_reader *reader, exgap_side side, exg_word name);
/* Counts a name, at the position that exg_reader_find gave. Refuses one that came before. */
exgap_error exg_reader_count(exg_solution_reader *reader, exgap_side side, exg_word name,
                             int64_t position);
exgap_error exg_reader_status(exg_solution_reader *reader, exg_word cell);
/* False for activities and reduced costs, which are computed afresh. */
bool exg_reader_takes(const exg_solution_reader *reader, exgap_side side, exgap_part part);
/* Where the numbers of a field go; NULL if they are not taken. Call it only for a field that has a
 * number. */
double *exg_reader_vector(exg_solution_reader *reader, exgap_side side, exgap_part part);
/* The exgap_basis_status that a word names, or -1. */
int exg_basis_status_of(exg_word word);
/* These set a status of the solution's basis, unless the problem can have none or the word is
 * empty. */
exgap_error exg_reader_set_basis(exg_solution_reader *reader, exgap_side side, int64_t position,
                                 exgap_basis_status status);
exgap_error exg_reader_basis(exg_solution_reader *reader, exgap_side side, int64_t position,
                             exg_word word);

#endif
