/* What the parts of the CPLEX LP reader share: cplex.c follows the sections, cplex_statement.c
 * reads what is in them, and cplex_pieces.c shares the text among threads. */
#ifndef EXG_CPLEX_H
#define EXG_CPLEX_H

#include "io/lp/cplex_scanner.h"
#include "io/lp/cplex_terms.h"
#include "io/pieces.h"

/* The mark of a row that has a label of its own. */
enum { LP_LABELLED = EXG_OWN_MARK };

/* A row with the label of an earlier one. */
typedef struct {
    int64_t row, label;
} lp_repeat;

typedef struct {
    exg_builder builder; /* until the end, the rows' names are only the labels given */
    lp_scanner scanner;
    lp_terms terms;
    lp_repeat *repeats;
    int64_t repeat_capacity;
    exg_occurrences repeated;
    size_t heading_indent;
    int64_t listed;     /* the last column that a bound or a list of integers named */
    exg_pieces *pieces; /* NULL in a part */
    exg_piece_schedule row_pieces, term_pieces;
} lp_reader;

extern const exg_piece_grammar exg_cplex_row_pieces, exg_cplex_term_pieces;
/* Before a row, or before a term of a long sum: lets the team read on, if that is due. */
exgap_error exg_cplex_read_pieces(lp_reader *reader, exg_piece_schedule *schedule);
/* Whether a part's text is all terms with names, which become entries of the whole's last row. */
bool exg_cplex_read_terms(lp_reader *part);

/* Whether the next word opens a section. */
bool exg_cplex_at_heading(const lp_reader *reader);

/* The column that a bound or a list of integers names, or -1. */
int64_t exg_cplex_listed_column(lp_reader *reader, exg_word name);

exgap_error exg_cplex_objective(lp_reader *reader);
exgap_error exg_cplex_row(lp_reader *reader);
exgap_error exg_cplex_bound(lp_reader *reader);

#endif
