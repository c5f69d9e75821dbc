#include "io/matrix/gambit_scanner.h"

#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "io/number.h"

enum { MAX_TOKEN = 16 << 20 };

static exgap_error refill(exg_gambit *reader)
{
    size_t size = 0;
    EXG_TRY(exg_stream_chunk(reader->source->stream, &reader->next, &size));
    reader->end = reader->next + size;
    return EXGAP_OK;
}

/* The next byte, which stays unread, or EOF. */
static inline exgap_error peek(exg_gambit *reader, int *byte)
{
    if (reader->next == reader->end)
        EXG_TRY(refill(reader));
    *byte = reader->next < reader->end ? (unsigned char)*reader->next : EOF;
    return EXGAP_OK;
}

static inline exgap_error skip_and_peek(exg_gambit *reader, int *byte)
{
    reader->line += *reader->next++ == '\n';
    return peek(reader, byte);
}

static inline exgap_error keep(exg_gambit *reader, int byte)
{
    if (reader->length == MAX_TOKEN)
        return EXG_GAMBIT_REFUSE(reader, "a label or number is longer than %d MiB",
                                 MAX_TOKEN >> 20);
    if (reader->length == reader->capacity &&
        !exg_reserve(&reader->text, &reader->capacity, reader->length + 1, 1))
        return exg_out_of_memory(reader->source->context);
    reader->text[reader->length++] = (char)byte;
    return EXGAP_OK;
}

/* From an opening quote to the closing one. A backslash escapes a quote or a backslash. */
static exgap_error read_label(exg_gambit *reader)
{
    for (bool escaped = false;;) {
        int byte = 0;
        EXG_TRY(skip_and_peek(reader, &byte));
        if (byte == EOF || byte == '\0')
            return EXG_GAMBIT_REFUSE(reader, "a label's quote is never closed");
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

static exg_gambit_kind kind_starting_with(int byte)
{
    return byte == EOF   ? EXG_END
           : byte == '{' ? EXG_OPEN
           : byte == '}' ? EXG_CLOSE
           : byte == '"' ? EXG_LABEL
                         : EXG_WORD;
}

exgap_error exg_gambit_advance(exg_gambit *reader)
{
    int byte = 0;
    EXG_TRY(peek(reader, &byte));
    while (separates(byte))
        EXG_TRY(skip_and_peek(reader, &byte));
    reader->length = 0;
    reader->kind = kind_starting_with(byte);
    if (reader->kind == EXG_END)
        return EXGAP_OK;
    reader->token_line = reader->line;
    if (reader->kind == EXG_LABEL)
        return read_label(reader);
    do {
        EXG_TRY(keep(reader, byte));
        EXG_TRY(skip_and_peek(reader, &byte));
    } while (reader->kind == EXG_WORD && kind_starting_with(byte) == EXG_WORD && !separates(byte));
    return EXGAP_OK;
}

exgap_error exg_gambit_unexpected(exg_gambit *reader, const char *wanted)
{
    if (reader->kind == EXG_END)
        return EXG_GAMBIT_REFUSE(reader, "expected %s, but the file ends: it is truncated", wanted);
    return EXG_GAMBIT_REFUSE(reader, "expected %s, not '%.*s'", wanted,
                             EXG_SHOWN(exg_gambit_token(reader)));
}

exgap_error exg_gambit_expect(exg_gambit *reader, exg_gambit_kind kind, const char *wanted)
{
    return reader->kind == kind ? exg_gambit_advance(reader)
                                : exg_gambit_unexpected(reader, wanted);
}

exgap_error exg_gambit_prologue(exg_gambit *reader, const char *format, const char *version,
                                const char *wanted)
{
    const char *const words[] = {format, version, "r d"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        EXG_TRY(exg_gambit_advance(reader));
        if (!exg_word_in(exg_gambit_token(reader), words[i]))
            return exg_gambit_unexpected(reader, wanted);
    }
    EXG_TRY(exg_gambit_advance(reader));
    EXG_TRY(exg_gambit_expect(reader, EXG_LABEL, "the title in quotes"));
    EXG_TRY(exg_gambit_expect(reader, EXG_OPEN, "'{' and the players"));
    int64_t players = 0;
    for (; reader->kind == EXG_LABEL; players++)
        EXG_TRY(exg_gambit_advance(reader));
    if (reader->kind == EXG_CLOSE && players != 2)
        return EXG_GAMBIT_REFUSE(reader, "only two-player games are solved, and this one has %lld",
                                 (long long)players);
    return exg_gambit_expect(reader, EXG_CLOSE, "a player in quotes, or '}'");
}

exgap_error exg_gambit_payoffs(exg_gambit *reader, exg_payoffs *pair)
{
    for (int player = 0; player < 2; player++) {
        if (player > 0)
            EXG_TRY(exg_gambit_advance(reader));
        if (reader->kind != EXG_WORD ||
            !exg_parse_fraction(exg_gambit_token(reader), &pair->to[player]))
            return exg_gambit_unexpected(reader, "a payoff that is a finite number");
    }
    return EXGAP_OK;
}

/* Quarters keep the sums from overflowing. */
bool exg_same_sum(exg_payoffs a, exg_payoffs b, double rounding)
{
    double difference = 0, size = 0;
    for (int player = 0; player < 2; player++) {
        difference += a.to[player] / 4 - b.to[player] / 4;
        size += fabs(a.to[player]) / 4 + fabs(b.to[player]) / 4;
    }
    return fabs(difference) <= rounding * size;
}
