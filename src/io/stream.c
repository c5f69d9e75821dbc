#include "io/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/numeric.h"
#include "base/system.h"
#include "io/decoder.h"

enum {
    BLOCK = 128 << 10, /* read or decoded at a time: it stays in the cache */
    MAX_LAYERS = 4,    /* the file, two compressions, as a download may add one, and wide text */
    WAIT_MILLISECONDS = 50
};

/* Layer 0 has the bytes of the file; each further one decodes the one before. */
typedef struct {
    char *bytes; /* unread from `start` to `end`, where a NUL stands */
    size_t start, end;
    int64_t capacity, dropped; /* the second counts the bytes before these */
    bool exhausted, has_carriage_return;
    exg_decoder *decoder;
} layer;

struct exg_stream {
    exgap_context *context;
    int descriptor;
    bool is_standard_input;
    int64_t line_number, file_size; /* the second is 0 for a pipe */
    layer layers[MAX_LAYERS], *top;
    char path[];
};

static size_t unread(const layer *l) { return l->end - l->start; }

static exgap_error fail_from_errno(exg_stream *s, int number)
{
    if (number == ENOMEM)
        return exg_out_of_memory(s->context);
    return exg_fail_at(s->context, s->path, 0, "cannot read the file: %s",
                       exg_error_text(s->context, number));
}

/* Waits in short spells, so that a stalled pipe hides no time limit or interrupt. */
static exgap_error read_file(exg_stream *s, exg_span *room)
{
    for (;;) {
        EXG_TRY(exg_poll(s->context));
        struct pollfd request = {.fd = s->descriptor, .events = POLLIN};
        int ready = poll(&request, 1, WAIT_MILLISECONDS);
        if (ready == 0)
            continue;
        ssize_t size = ready > 0 ? read(s->descriptor, room->next, room->size) : -1;
        if (size >= 0) {
            room->size -= (size_t)size;
            return EXGAP_OK;
        }
        if (errno != EINTR && errno != EAGAIN)
            return fail_from_errno(s, errno);
    }
}

static exgap_error explain(exg_stream *s, const layer *l, exg_decoding result)
{
    const char *name = exg_decoder_name(l->decoder);
    switch (result) {
    case EXG_DECODED:
        return EXGAP_OK;
    case EXG_DECODER_OUT_OF_MEMORY:
        return exg_fail(s->context, EXGAP_ERR_MEMORY, "%s: out of memory for the %s data", s->path,
                        name);
    case EXG_DECODER_TRUNCATED:
        return exg_fail_at(s->context, s->path, 0, "the %s data end early: the file is truncated",
                           name);
    default:
        return exg_fail_at(s->context, s->path, 0, "the %s data are corrupt", name);
    }
}

static exgap_error gather(exg_stream *s, layer *l, size_t wanted);

/* Fills some of the room, or none at the end. */
static exgap_error decode(exg_stream *s, layer *l, exg_span *room)
{
    layer *source = l - 1;
    for (size_t whole = room->size; room->size == whole;) {
        EXG_TRY(exg_poll(s->context));
        EXG_TRY(gather(s, source, EXG_SIGNATURE_SIZE));
        exg_span in = {source->bytes + source->start, unread(source)};
        EXG_TRY(explain(s, l, exg_decode(l->decoder, &in, source->exhausted, room)));
        if (in.size == unread(source))
            break;
        source->start = source->end - in.size;
    }
    return EXGAP_OK;
}

static exgap_error make_room(exg_stream *s, layer *l, size_t size)
{
    if (l->start > 0) {
        memmove(l->bytes, l->bytes + l->start, unread(l) + EXG_STREAM_PADDING);
        l->dropped += (int64_t)l->start;
        l->end -= l->start;
        l->start = 0;
    }
    return exg_reserve(&l->bytes, &l->capacity, (int64_t)(l->end + size) + EXG_STREAM_PADDING, 1)
               ? EXGAP_OK
               : exg_out_of_memory(s->context);
}

static exgap_error refill(exg_stream *s, layer *l)
{
    EXG_TRY(make_room(s, l, BLOCK));
    exg_span room = {l->bytes + l->end, BLOCK};
    exgap_error error = l->decoder ? decode(s, l, &room) : read_file(s, &room);
    size_t size = BLOCK - room.size;
    l->has_carriage_return |= memchr(l->bytes + l->end, '\r', size) != NULL;
    l->end += size;
    memset(l->bytes + l->end, 0, EXG_STREAM_PADDING);
    l->exhausted = size == 0 || error != EXGAP_OK;
    return error;
}

static exgap_error gather(exg_stream *s, layer *l, size_t wanted)
{
    while (unread(l) < wanted && !l->exhausted)
        EXG_TRY(refill(s, l));
    return EXGAP_OK;
}

static exgap_error open_file(exg_stream *s, const char *path)
{
    /* Without O_NONBLOCK a named pipe would wait here for its writer. */
    s->descriptor =
        s->is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (s->descriptor < 0 || fstat(s->descriptor, &status) != 0)
        return fail_from_errno(s, errno);
    if (S_ISDIR(status.st_mode))
        return exg_fail_at(s->context, s->path, 0, "this is a directory (a folder), not a file");
    s->file_size = S_ISREG(status.st_mode) ? status.st_size : 0;
    return EXGAP_OK;
}

static exgap_error stack_layers(exg_stream *s)
{
    for (;;) {
        EXG_TRY(gather(s, s->top, EXG_SIGNATURE_SIZE));
        const exg_encoding *encoding = exg_recognize_encoding(s->top->bytes, s->top->end);
        if (!encoding)
            break;
        if (s->top == s->layers + MAX_LAYERS - 1)
            return exg_fail_at(s->context, s->path, 0, "the file is compressed too many times");
        s->top++;
        s->top->decoder = exg_decoder_create(encoding);
        if (!s->top->decoder)
            return exg_out_of_memory(s->context);
    }
    if (strncmp(s->top->bytes, "\xef\xbb\xbf", 3) == 0)
        s->top->start = 3;
    return EXGAP_OK;
}

exgap_error exg_stream_open(exgap_context *context, const char *path, exg_stream **out)
{
    *out = NULL;
    bool is_standard_input = strcmp(path, "-") == 0;
    const char *shown = is_standard_input ? "<stdin>" : path;
    size_t size = strlen(shown) + 1;
    exg_stream *s = exg_allocate(1, sizeof *s + size);
    if (!s)
        return exg_out_of_memory(context);
    memcpy(s->path, shown, size);
    s->context = context;
    s->is_standard_input = is_standard_input;
    s->top = s->layers;
    exgap_error error = open_file(s, path);
    if (error == EXGAP_OK)
        error = stack_layers(s);
    if (error == EXGAP_OK)
        *out = s;
    else
        exg_stream_close(s);
    return error;
}

void exg_stream_close(exg_stream *stream)
{
    if (!stream)
        return;
    for (layer *l = stream->layers; l <= stream->top; l++) {
        exg_decoder_free(l->decoder);
        free(l->bytes);
    }
    if (!stream->is_standard_input && stream->descriptor >= 0)
        close(stream->descriptor);
    free(stream);
}

const char *exg_stream_path(const exg_stream *stream) { return stream->path; }

int64_t exg_stream_line_number(const exg_stream *stream) { return stream->line_number; }

exgap_error exg_stream_peek(exg_stream *stream, size_t wanted, const char **bytes, size_t *size)
{
    exgap_error error = gather(stream, stream->top, wanted);
    *bytes = stream->top->bytes + stream->top->start;
    *size = unread(stream->top);
    return error;
}

static bool is_plain_file(const exg_stream *s) { return s->file_size > 0 && s->top == s->layers; }

typedef struct {
    int descriptor;
    char *bytes;
    off_t offset;
    atomic_bool is_short, has_carriage_return;
} reading;

static void read_block(void *argument, int64_t index)
{
    reading *r = argument;
    char *block = r->bytes + index * BLOCK;
    if (pread(r->descriptor, block, BLOCK, r->offset + index * BLOCK) != BLOCK)
        r->is_short = true;
    else if (memchr(block, '\r', BLOCK))
        r->has_carriage_return = true;
}

/* Whatever goes wrong here is left for the next plain read to find. */
static void read_blocks(exg_stream *s, exg_team *team, size_t size)
{
    layer *l = s->top;
    reading r = {s->descriptor, l->bytes + l->end, lseek(s->descriptor, 0, SEEK_CUR), false, false};
    const int64_t blocks = exg_min_count((int64_t)size, s->file_size - r.offset) / BLOCK;
    exg_team_run(team, blocks, read_block, &r);
    if (blocks > 0 && !r.is_short && lseek(s->descriptor, blocks * BLOCK, SEEK_CUR) >= 0) {
        l->end += (size_t)blocks * BLOCK;
        l->has_carriage_return |= r.has_carriage_return;
    }
    memset(l->bytes + l->end, 0, EXG_STREAM_PADDING);
}

exgap_error exg_stream_peek_far(exg_stream *stream, exg_team *team, size_t least, size_t most,
                                const char **bytes, size_t *size)
{
    const bool is_low = unread(stream->top) < least;
    if (!stream->top->exhausted && (is_low || !is_plain_file(stream)))
        EXG_TRY(make_room(stream, stream->top, (is_plain_file(stream) ? 1 : 2) * most + BLOCK));
    if (!stream->top->exhausted && is_low && is_plain_file(stream))
        read_blocks(stream, team, most);
    return exg_stream_peek(stream, is_low ? most : least, bytes, size);
}

exgap_error exg_stream_read_on(exg_stream *stream, size_t wanted)
{
    return is_plain_file(stream) ? EXGAP_OK : gather(stream, stream->top, wanted);
}

int64_t exg_stream_position(const exg_stream *stream)
{
    return stream->top->dropped + (int64_t)stream->top->start;
}

int64_t exg_stream_expected_size(const exg_stream *stream)
{
    enum { USUAL_COMPRESSION = 5, PIPED = 16 << 20 };
    return stream->file_size == 0
               ? PIPED
               : stream->file_size * (is_plain_file(stream) ? 1 : USUAL_COMPRESSION);
}

bool exg_stream_of_text(exg_stream **stream, exg_word text)
{
    exg_stream *s = *stream = *stream ? *stream : exg_allocate(1, sizeof *s + 1);
    if (!s)
        return false;
    layer *l = s->top = s->layers;
    s->descriptor = -1;
    s->line_number = 0;
    if (!exg_reserve(&l->bytes, &l->capacity, (int64_t)text.length + EXG_STREAM_PADDING, 1))
        return false;
    memset((char *)memcpy(l->bytes, text.text, text.length) + text.length, 0, EXG_STREAM_PADDING);
    l->start = 0;
    l->end = text.length;
    l->exhausted = true;
    l->has_carriage_return = memchr(text.text, '\r', text.length) != NULL;
    return true;
}

void exg_stream_pass_over(exg_stream *stream, const exg_stream *piece)
{
    stream->top->start += piece->top->end;
    stream->line_number += piece->line_number;
}

void exg_stream_skip(exg_stream *stream, size_t size) { stream->top->start += size; }

exgap_error exg_stream_chunk(exg_stream *stream, const char **bytes, size_t *size)
{
    EXG_TRY(exg_stream_peek(stream, 1, bytes, size));
    exg_stream_skip(stream, *size);
    return EXGAP_OK;
}

exgap_error exg_stream_verify(exg_stream *stream, size_t most)
{
    layer *l = stream->top;
    for (size_t seen = 0; l->decoder && !l->exhausted && seen < most; seen += l->end) {
        l->start = l->end;
        EXG_TRY(refill(stream, l));
    }
    return EXGAP_OK;
}

/* The distance to the next line end or NUL. */
static size_t span_line(const layer *l, const char *text)
{
    return l->has_carriage_return ? strcspn(text, "\r\n") : exg_span_until(text, '\n');
}

/* Reads until the next line and all of its end are in the top layer. */
static exgap_error measure_line(exg_stream *s, size_t *length)
{
    layer *l = s->top;
    for (size_t size = 0;;) {
        const char *line = l->bytes + l->start;
        size += span_line(l, line + size);
        if (size > EXG_MAX_LINE)
            return exg_fail_at(s->context, s->path, s->line_number + 1,
                               "the line is longer than the limit of %d MiB", EXG_MAX_LINE >> 20);
        if (line[size] == '\0' && size < unread(l))
            return exg_fail_at(s->context, s->path, s->line_number + 1,
                               "a NUL byte: the file is damaged or is not text");
        if (size + (line[size] == '\r') < unread(l) || l->exhausted) {
            *length = size;
            return EXGAP_OK;
        }
        EXG_TRY(refill(s, l));
    }
}

static inline char *take_line(exg_stream *s, size_t length)
{
    char *line = s->top->bytes + s->top->start, *end = line + length;
    s->top->start += length + (end[0] != '\0') + (end[0] == '\r' && end[1] == '\n');
    *end = '\0';
    s->line_number++;
    return line;
}

exgap_error exg_stream_line(exg_stream *stream, char **line, size_t *length)
{
    *line = NULL;
    *length = 0;
    EXG_TRY(measure_line(stream, length));
    if (unread(stream->top) > 0)
        *line = take_line(stream, *length);
    return EXGAP_OK;
}

exgap_error exg_stream_lines(exg_stream *stream, int most, int64_t until, exg_word *lines,
                             int *count)
{
    const layer *l = stream->top;
    size_t length = 0;
    *count = 0;
    EXG_TRY(measure_line(stream, &length));
    for (bool is_whole = unread(l) > 0; is_whole && *count < most;) {
        lines[(*count)++] = (exg_word){take_line(stream, length), length};
        length = span_line(l, l->bytes + l->start);
        is_whole = length + 1 < unread(l) && l->bytes[l->start + length] != '\0' &&
                   exg_stream_position(stream) < until;
    }
    return EXGAP_OK;
}
