/* What Gambit's two formats share: braces, labels in quotes, words, and the first line. */
#ifndef EXG_GAMBIT_SCANNER_H
#define EXG_GAMBIT_SCANNER_H

#include "io/matrix/table.h"

typedef enum { EXG_END, EXG_OPEN, EXG_CLOSE, EXG_LABEL, EXG_WORD } exg_gambit_kind;

typedef struct {
    const exg_source *source;
    const char *next, *end; /* what is left of the stream's chunk */
    int64_t line, token_line;
    exg_gambit_kind kind; /* of the current token */
    char *text;           /* the owner frees it */
    int64_t length, capacity;
} exg_gambit;

typedef struct {
    double to[2]; /* by player */
} exg_payoffs;

#define EXG_GAMBIT_REFUSE(reader, ...)                                                             \
    EXG_REFUSE((reader)->source, (reader)->token_line, __VA_ARGS__)

static inline exg_gambit exg_gambit_begin(const exg_source *source)
{
    return (exg_gambit){.source = source, .line = 1, .token_line = 1};
}

static inline exg_word exg_gambit_token(const exg_gambit *reader)
{
    return (exg_word){reader->text ? reader->text : "", (size_t)reader->length};
}

exgap_error exg_gambit_advance(exg_gambit *reader);
/* Refuses the current token, or passes it if it is of this kind. */
exgap_error exg_gambit_unexpected(exg_gambit *reader, const char *wanted);
exgap_error exg_gambit_expect(exg_gambit *reader, exg_gambit_kind kind, const char *wanted);
/* From the start of the file to the end of its list of two players. */
exgap_error exg_gambit_prologue(exg_gambit *reader, const char *format, const char *version,
                                const char *wanted);
/* Leaves the second payoff as the current token. */
exgap_error exg_gambit_payoffs(exg_gambit *reader, exg_payoffs *pair);
/* Sums may differ by this part of their terms. */
bool exg_same_sum(exg_payoffs a, exg_payoffs b, double rounding);

#endif
