/* Gambit's .nfg: a title, the players, their strategies, and for each cell its payoffs or the
 * number of an outcome. Player 1 chooses the row, and that choice varies fastest. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "io/matrix/table.h"
#include "io/number.h"

enum { MAX_TOKEN = 16 << 20 };

typedef enum { END, OPEN, CLOSE, LABEL, WORD } token_kind;

typedef struct {
    double to[2]; /* by player */
} payoffs;

typedef struct {
    const exg_source *source;
    exg_table *table;
    const char *next, *end; /* what is left of the stream's chunk */
    int64_t line, token_line;
    token_kind kind; /* of the current token */
    char *text;
    int64_t length, capacity;
    int64_t sizes[2];  /* by player */
    payoffs *outcomes; /* NULL where the cells have payoffs of their own */
    int64_t outcome_count, outcome_capacity;
    payoffs first; /* of the first cell */
} gambit_reader;

#define REFUSE(reader, ...) EXG_REFUSE((reader)->source, (reader)->token_line, __VA_ARGS__)

static exgap_error refill(gambit_reader *reader)
{
    size_t size = 0;
    EXG_TRY(exg_stream_chunk(reader->source->stream, &reader->next, &size));
    reader->end = reader->next + size;
    return EXGAP_OK;
}

/* The next byte, which stays unread, or EOF. */
static inline exgap_error peek(gambit_reader *reader, int *byte)
{
    if (reader->next == reader->end)
        EXG_TRY(refill(reader));
    *byte = reader->next < reader->end ? (unsigned char)*reader->next : EOF;
    return EXGAP_OK;
}

static inline exgap_error skip_and_peek(gambit_reader *reader, int *byte)
{
    reader->line += *reader->next++ == '\n';
    return peek(reader, byte);
}

static inline exgap_error keep(gambit_reader *reader, int byte)
{
    if (reader->length == MAX_TOKEN)
        return REFUSE(reader, "a label or number is longer than %d MiB", MAX_TOKEN >> 20);
    if (reader->length == reader->capacity &&
        !exg_reserve(&reader->text, &reader->capacity, reader->length + 1, 1))
        return exg_out_of_memory(reader->source->context);
    reader->text[reader->length++] = (char)byte;
    return EXGAP_OK;
}

/* From an opening quote to the closing one. A backslash escapes a quote or a backslash. */
static exgap_error read_label(gambit_reader *reader)
{
    for (bool escaped = false;;) {
        int byte = 0;
        EXG_TRY(skip_and_peek(reader, &byte));
        if (byte == EOF || byte == '\0')
            return REFUSE(reader, "a label's quote is never closed");
        if (byte == '"' && !escaped)
            return skip_and_peek(reader, &byte);
        bool replaces = escaped && (byte == '"' || byte == '\\');
        reader->length -= replaces;
        escaped = byte == '\\' && !replaces;
        EXG_TRY(keep(reader, byte));
    }
}

/* Commas may stand between an outcome's payoffs. */
static bool separates(int byte) { return (byte > 0 && byte <= ' ') || byte == ','; }

static token_kind kind_starting_with(int byte)
{
    return byte == EOF   ? END
           : byte == '{' ? OPEN
           : byte == '}' ? CLOSE
           : byte == '"' ? LABEL
                         : WORD;
}

static exgap_error advance(gambit_reader *reader)
{
    int byte = 0;
    EXG_TRY(peek(reader, &byte));
    while (separates(byte))
        EXG_TRY(skip_and_peek(reader, &byte));
    reader->length = 0;
    reader->kind = kind_starting_with(byte);
    if (reader->kind == END)
        return EXGAP_OK;
    reader->token_line = reader->line;
    if (reader->kind == LABEL)
        return read_label(reader);
    do {
        EXG_TRY(keep(reader, byte));
        EXG_TRY(skip_and_peek(reader, &byte));
    } while (reader->kind == WORD && kind_starting_with(byte) == WORD && !separates(byte));
    return EXGAP_OK;
}

static exg_word token(const gambit_reader *reader)
{
    return (exg_word){reader->text ? reader->text : "", (size_t)reader->length};
}

static exgap_error unexpected(gambit_reader *reader, const char *wanted)
{
    if (reader->kind == END)
        return REFUSE(reader, "expected %s, but the file ends: it is truncated", wanted);
    return REFUSE(reader, "expected %s, not '%.*s'", wanted, EXG_SHOWN(token(reader)));
}

static exgap_error expect(gambit_reader *reader, token_kind kind, const char *wanted)
{
    return reader->kind == kind ? advance(reader) : unexpected(reader, wanted);
}

static exgap_error read_prologue(gambit_reader *reader)
{
    static const char *const words[] = {"nfg", "1", "r d"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        EXG_TRY(advance(reader));
        if (!exg_word_in(token(reader), words[i]))
            return unexpected(reader, "'NFG 1 R', which starts a game in strategic form");
    }
    EXG_TRY(advance(reader));
    EXG_TRY(expect(reader, LABEL, "the title in quotes"));
    EXG_TRY(expect(reader, OPEN, "'{' and the players"));
    int64_t players = 0;
    for (; reader->kind == LABEL; players++)
        EXG_TRY(advance(reader));
    if (reader->kind == CLOSE && players != 2)
        return REFUSE(reader, "only two-player games are solved, and this one has %lld",
                      (long long)players);
    return expect(reader, CLOSE, "a player in quotes, or '}'");
}

/* A count, or a list of names. */
static exgap_error read_strategies(gambit_reader *reader, int player)
{
    if (reader->kind == WORD && exg_parse_count(token(reader), &reader->sizes[player]))
        return advance(reader);
    EXG_TRY(expect(reader, OPEN, "the number or the names of a player's strategies"));
    for (; reader->kind == LABEL; reader->sizes[player]++) {
        EXG_TRY(exg_table_name(reader->source, reader->table,
                               player == 0 ? EXGAP_ROWS : EXGAP_COLUMNS, token(reader)));
        EXG_TRY(advance(reader));
    }
    return expect(reader, CLOSE, "a strategy in quotes, or '}'");
}

static exgap_error read_sizes(gambit_reader *reader)
{
    EXG_TRY(expect(reader, OPEN, "'{' and the strategies"));
    EXG_TRY(read_strategies(reader, 0));
    EXG_TRY(read_strategies(reader, 1));
    int64_t rows = reader->sizes[0], columns = reader->sizes[1];
    EXG_TRY(exg_table_check_size(reader->source, reader->token_line, rows, columns,
                                 (double)rows * (double)columns * sizeof(double)));
    EXG_TRY(expect(reader, CLOSE, "'}' after the two players' strategies"));
    return reader->kind == LABEL ? advance(reader) : EXGAP_OK; /* a comment */
}

/* Leaves the second payoff as the current token. */
static exgap_error read_payoffs(gambit_reader *reader, payoffs *pair)
{
    for (int player = 0; player < 2; player++) {
        if (player > 0)
            EXG_TRY(advance(reader));
        if (reader->kind != WORD || !exg_parse_fraction(token(reader), &pair->to[player]))
            return unexpected(reader, "a payoff that is a finite number");
    }
    return EXGAP_OK;
}

static exgap_error add_outcome(gambit_reader *reader, payoffs pair)
{
    if (!exg_reserve(&reader->outcomes, &reader->outcome_capacity, reader->outcome_count + 1,
                     sizeof pair))
        return exg_out_of_memory(reader->source->context);
    reader->outcomes[reader->outcome_count++] = pair;
    return EXGAP_OK;
}

static exgap_error read_outcomes(gambit_reader *reader)
{
    payoffs pair = {{0, 0}};
    EXG_TRY(add_outcome(reader, pair)); /* outcome 0 pays nothing */
    EXG_TRY(advance(reader));
    while (reader->kind == OPEN) {
        EXG_TRY(advance(reader));
        EXG_TRY(expect(reader, LABEL, "an outcome's name in quotes"));
        EXG_TRY(read_payoffs(reader, &pair));
        EXG_TRY(add_outcome(reader, pair));
        EXG_TRY(advance(reader));
        EXG_TRY(expect(reader, CLOSE, "'}' after an outcome's two payoffs"));
    }
    return expect(reader, CLOSE, "an outcome in braces, or '}'");
}

static exgap_error read_cell(gambit_reader *reader, payoffs *pair)
{
    if (!reader->outcomes)
        return read_payoffs(reader, pair);
    int64_t outcome = 0;
    if (reader->kind != WORD || !exg_parse_count(token(reader), &outcome) ||
        outcome >= reader->outcome_count)
        return unexpected(reader, "0 or the number of a listed outcome");
    *pair = reader->outcomes[outcome];
    return EXGAP_OK;
}

/* Sums may differ by the rounding of their terms. Quarters keep them from overflowing. */
static bool same_sum(payoffs a, payoffs b)
{
    double difference = 0, size = 0;
    for (int player = 0; player < 2; player++) {
        difference += a.to[player] / 4 - b.to[player] / 4;
        size += fabs(a.to[player]) / 4 + fabs(b.to[player]) / 4;
    }
    return fabs(difference) <= 4 * DBL_EPSILON * size;
}

static exgap_error read_cells(gambit_reader *reader)
{
    EXG_TRY(exg_table_begin(reader->source, reader->table, reader->sizes[0]));
    for (int64_t j = 0; j < reader->sizes[1]; j++)
        for (int64_t i = 0; i < reader->sizes[0]; i++) {
            payoffs pair = {{0, 0}};
            EXG_TRY(read_cell(reader, &pair));
            if (i == 0 && j == 0)
                reader->first = pair;
            if (!same_sum(pair, reader->first))
                return REFUSE(reader,
                              "the game is not constant-sum: the payoffs add up to %.15g in the "
                              "cell of row %lld and column %lld, but to %.15g in the first cell",
                              pair.to[0] + pair.to[1], (long long)i + 1, (long long)j + 1,
                              reader->first.to[0] + reader->first.to[1]);
            EXG_TRY(exg_table_put(reader->source, reader->table, i, pair.to[0]));
            EXG_TRY(advance(reader));
        }
    return EXGAP_OK;
}

static exgap_error read_game(gambit_reader *reader)
{
    EXG_TRY(read_prologue(reader));
    EXG_TRY(read_sizes(reader));
    if (reader->kind == OPEN)
        EXG_TRY(read_outcomes(reader));
    EXG_TRY(read_cells(reader));
    if (reader->kind != END)
        return unexpected(reader, "the end of the file after the last cell");
    return exg_table_end(reader->source, reader->table, EXGAP_COLUMNS);
}

exgap_error exg_read_gambit(const exg_source *source, exg_table *table)
{
    gambit_reader reader = {.source = source, .table = table, .line = 1, .token_line = 1};
    exgap_error error = read_game(&reader);
    free(reader.text);
    free(reader.outcomes);
    return error;
}
