/* The words of a CPLEX LP file. Lines may have any length: only a window of the file is held. */
#ifndef EXG_CPLEX_SCANNER_H
#define EXG_CPLEX_SCANNER_H

#include "io/lp/builder.h"

/* LP_EQUAL has the bits of both inequalities. */
typedef enum { LP_NO_COMPARISON, LP_AT_LEAST, LP_AT_MOST, LP_EQUAL } lp_comparison;

typedef struct {
    exg_builder *builder; /* its line follows `next` */
    exg_stream *stream;
    const char *next; /* the next word, whole; a NUL at the end of the file */
    const char *window, *refill_at, *end;
    int64_t offset;   /* of the window, in the stream */
    bool starts_line; /* whether `next` is the first word of its line */
    size_t indent;    /* of the line */
    bool in_objective, in_brackets;
    bool spaced_names; /* in Gurobi's files only a blank ends a name */
} lp_scanner;

exgap_error exg_scan_start(lp_scanner *s, exg_builder *builder, exg_stream *stream);
/* Between these two the stream stands at the next word, and may be moved on to another. */
void exg_scan_pause(lp_scanner *s);
exgap_error exg_scan_resume(lp_scanner *s);
/* Moves to the first word from `place` on. Earlier words become invalid. */
exgap_error exg_scan_from(lp_scanner *s, const char *place);
static inline exgap_error exg_scan_past(lp_scanner *s, exg_word word)
{
    return exg_scan_from(s, word.text + word.length);
}

/* These look at the text and move nothing. Where there is no such word, its length is 0. */
exg_word exg_scan_name(const lp_scanner *s, const char *text);
/* With no sign. */
exg_word exg_scan_number(const char *text);
/* A name that a colon follows; *end is past the colon. */
exg_word exg_scan_label(const char *text, const char **end);
lp_comparison exg_scan_comparison(const char *text, const char **end);
/* Past the blanks of this line. */
const char *exg_scan_spaces(const char *text);
/* Whether only blanks and a comment are left on the line. */
bool exg_scan_ends_line(const char *text);

/* The error that the next word is not the `expected` one. */
exgap_error exg_scan_refuse(const lp_scanner *s, const char *expected);

#endif
