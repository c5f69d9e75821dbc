/* Three batches of lines are under way at once: one is read or decompressed, the one before is
 * parsed in pieces, and the one before that is entered in the model, in order. A piece is parsed as
 * the reader stood at the time. If that has changed since, its lines are read again one by one, so
 * the result and the first error are those of a single thread. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/team.h"
#include "io/lp/mps.h"

enum {
    PIECE_LINES = 1024,
    PIECES_A_THREAD = 8,
    MOST_PIECES = 128,
    SERIAL_LINES = 30000,
    MOST_CATCH_UPS = 16,
    AHEAD = 16
};

/* What parsing depends on. */
typedef struct {
    mps_section section;
    bool prefers_fixed;
    int64_t names, objective;
} state;

typedef struct {
    char *text;
    int64_t capacity;
    int count;
    state parsed_in;
    exg_word lines[PIECE_LINES];
    uint8_t kinds[PIECE_LINES];
    mps_record records[PIECE_LINES];
} mps_piece;

typedef struct {
    mps_piece *pieces[MOST_PIECES];
    int count;
} batch;

typedef struct {
    mps_reader *reader, snapshot;
    exg_stream *stream;
    mps_grammar grammar;
    exg_team *team;
    batch batches[3], *fetched, *parsed, *entered;
    int next_piece, next_line; /* to enter */
    int catch_ups;
    bool has_ended;
    exgap_error fetch_error, enter_error;
    exgap_context *context, own_context; /* the second takes the errors of entering */
} pipeline;

static state state_of(const mps_reader *r)
{
    const exg_builder *b = &r->builder;
    const int64_t rows = b->rows.size + exg_names_count(r->free_rows);
    return (state){r->section, r->prefers_fixed,
                   r->section == MPS_ROWS    ? 0
                   : r->section < MPS_BOUNDS ? rows
                                             : b->columns.size,
                   r->objective};
}

static bool is_same(state a, state b)
{
    return a.section == b.section && a.prefers_fixed == b.prefers_fixed && a.names == b.names &&
           a.objective == b.objective;
}

static exgap_error fetch_piece(pipeline *p, mps_piece *to)
{
    EXG_TRY(exg_stream_lines(p->stream, PIECE_LINES, to->lines, &to->count));
    if (to->count == 0)
        return EXGAP_OK;
    const char *first = to->lines[0].text;
    const size_t size = (size_t)(to->lines[to->count - 1].text - first) +
                        to->lines[to->count - 1].length + EXG_STREAM_PADDING;
    if (!exg_reserve(&to->text, &to->capacity, (int64_t)size, 1))
        return exg_out_of_memory(p->context);
    memcpy(to->text, first, size);
    for (int k = 0; k < to->count; k++)
        to->lines[k].text = to->text + (to->lines[k].text - first);
    return EXGAP_OK;
}

static void fetch(pipeline *p)
{
    batch *b = p->fetched;
    const int64_t wanted =
        p->team ? exg_min_count(PIECES_A_THREAD * (int64_t)exg_team_size(p->team), MOST_PIECES) : 1;
    for (b->count = 0; b->count < wanted && !p->has_ended; b->count += !p->has_ended) {
        mps_piece **next = &b->pieces[b->count];
        if (!*next && (*next = malloc(sizeof **next))) {
            (*next)->text = NULL;
            (*next)->capacity = 0;
        }
        p->fetch_error = *next ? fetch_piece(p, *next) : exg_out_of_memory(p->context);
        p->has_ended = p->fetch_error != EXGAP_OK || (*next)->count == 0;
    }
}

static void parse(const pipeline *p, mps_piece *piece)
{
    mps_reader r = p->snapshot;
    mps_line lines[MPS_BATCH];
    for (int first = 0; first < piece->count; first += MPS_BATCH) {
        const int count = (int)exg_min_count(MPS_BATCH, piece->count - first);
        for (int k = 0; k < count; k++) {
            lines[k].text = piece->lines[first + k];
            exg_split_free(lines[k].text.text, lines[k].text.length, &lines[k].words);
        }
        exg_mps_look_ahead(&r, lines, count);
        for (int k = 0; k < count; k++) {
            mps_line_kind kind = p->grammar.classify(r.line = &lines[k], r.section);
            if (kind == MPS_PLAIN && (!exg_mps_try_parse(&r, &piece->records[first + k]) ||
                                      r.prefers_fixed != p->snapshot.prefers_fixed))
                kind = MPS_OTHER;
            piece->kinds[first + k] = (uint8_t)kind;
            r.prefers_fixed = p->snapshot.prefers_fixed;
        }
    }
}

static exgap_error read_by_itself(const pipeline *p, exg_word text)
{
    mps_line line = {.text = text, .rows = {MPS_UNKNOWN, MPS_UNKNOWN}};
    exg_split_free(text.text, text.length, &line.words);
    return p->grammar.read(p->grammar.file, &line);
}

static void prefetch_owner(const mps_reader *r, const mps_piece *piece, int k)
{
    if (k >= piece->count)
        return;
    const mps_record *record = &piece->records[k];
    if (piece->kinds[k] == MPS_PLAIN && r->section <= MPS_COLUMNS &&
        (piece->kinds[k - 1] != MPS_PLAIN || !exg_seem_same(record[-1].owner, record->owner)))
        exg_names_prefetch(r->section == MPS_ROWS ? r->builder.rows.names
                                                  : r->builder.columns.names,
                           record->owner.text, record->owner.length);
}

/* Parses again what is left of the two batches. */
static void parse_again(void *argument, int64_t task)
{
    const pipeline *p = argument;
    const int64_t at = p->next_piece + task;
    mps_piece *piece =
        at < p->entered->count ? p->entered->pieces[at] : p->parsed->pieces[at - p->entered->count];
    piece->parsed_in = state_of(&p->snapshot);
    parse(p, piece);
}

/* A new section would otherwise leave all of them to one thread. */
static void catch_up(pipeline *p)
{
    const mps_reader *r = p->reader;
    if (r->section > MPS_QUADRATIC || p->catch_ups == MOST_CATCH_UPS ||
        p->entered->pieces[p->next_piece]->parsed_in.section == r->section)
        return;
    p->catch_ups++;
    p->snapshot = *r;
    exg_team_run(p->team, p->entered->count - p->next_piece + p->parsed->count, parse_again, p);
}

/* Beside the parsers it stops at a line that could change what they read. */
static exgap_error enter(pipeline *p, bool is_alone)
{
    mps_reader *r = p->reader;
    for (; p->next_piece < p->entered->count; p->next_piece++, p->next_line = 0) {
        const mps_piece *piece = p->entered->pieces[p->next_piece];
        if (is_alone && p->team)
            catch_up(p);
        bool is_valid = r->section <= MPS_QUADRATIC && is_same(piece->parsed_in, state_of(r));
        for (int k = p->next_line; k < piece->count; k++) {
            if (is_valid && piece->kinds[k] == MPS_PLAIN) {
                r->builder.line++;
                prefetch_owner(r, piece, k + AHEAD);
                EXG_TRY(exg_mps_enter(r, &piece->records[k]));
            } else if (is_alone || (is_valid && piece->kinds[k] == MPS_HARMLESS)) {
                EXG_TRY(read_by_itself(p, piece->lines[k]));
                is_valid &= is_same(piece->parsed_in, state_of(r));
            } else {
                p->next_line = k;
                return EXGAP_OK;
            }
        }
    }
    return EXGAP_OK;
}

static void run_stage(void *argument, int64_t task)
{
    pipeline *p = argument;
    if (task == 0)
        p->enter_error = enter(p, false);
    else if (task == 1)
        fetch(p);
    else if (p->snapshot.section <= MPS_QUADRATIC)
        parse(p, p->parsed->pieces[task - 2]);
}

static exgap_error run(pipeline *p)
{
    mps_reader *r = p->reader;
    for (bool is_long = false; !p->has_ended || p->parsed->count + p->entered->count > 0;) {
        const bool was_long = is_long;
        is_long = r->builder.line > SERIAL_LINES;
        if (is_long && !was_long)
            p->team = exg_team_for_work(p->context, (int64_t)MOST_PIECES / 4 * EXG_WORK_A_THREAD);
        p->snapshot = *r;
        for (int k = 0; k < p->parsed->count; k++)
            p->parsed->pieces[k]->parsed_in = state_of(r);
        p->next_piece = p->next_line = 0;
        exg_team_run(p->team, 2 + p->parsed->count, run_stage, p);
        EXG_TRY(p->enter_error);
        EXG_TRY(enter(p, true));
        batch *spent = p->entered;
        p->entered = p->parsed;
        p->parsed = p->fetched;
        p->fetched = spent;
    }
    return EXGAP_OK;
}

exgap_error exg_mps_read_lines(mps_reader *reader, exg_stream *stream, mps_grammar grammar)
{
    exgap_context *context = reader->builder.context;
    pipeline *p = exg_allocate(1, sizeof *p);
    if (!p)
        return exg_out_of_memory(context);
    p->reader = reader, p->stream = stream, p->grammar = grammar, p->context = context;
    p->fetched = &p->batches[0], p->parsed = &p->batches[1], p->entered = &p->batches[2];
    p->own_context.c_locale = context->c_locale;
    reader->builder.context = &p->own_context;
    exgap_error error = run(p);
    reader->builder.context = context;
    if (error != EXGAP_OK) {
        exg_fail(context, error, "%s", p->own_context.message);
        context->line = p->own_context.line;
    }
    error = error != EXGAP_OK ? error : p->fetch_error;
    exg_team_free(p->team);
    for (int k = 0; k < 3 * MOST_PIECES; k++) {
        mps_piece *piece = p->batches[k / MOST_PIECES].pieces[k % MOST_PIECES];
        free(piece ? piece->text : NULL);
        free(piece);
    }
    free(p);
    return error;
}
