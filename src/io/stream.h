/* The bytes of a file or pipe, decompressed as their content demands. */
#ifndef EXG_STREAM_H
#define EXG_STREAM_H

#include <stddef.h>

#include "base/context.h"
#include "base/team.h"
#include "io/text.h"

enum {
    EXG_MAX_LINE = 256 << 20,
    EXG_STREAM_PADDING = 64 /* so many bytes may be read past whatever a stream gives */
};

typedef struct exg_stream exg_stream;

/* "-" is standard input. A byte order mark is dropped, and UTF-16 text arrives as UTF-8. Every read
 * polls the context. */
exgap_error exg_stream_open(exgap_context *context, const char *path, exg_stream **out);
void exg_stream_close(exg_stream *stream);
/* For messages. */
const char *exg_stream_path(const exg_stream *stream);
/* The number of the last line that exg_stream_line gave. */
int64_t exg_stream_line_number(const exg_stream *stream);

/* Of the next unread byte of text. */
int64_t exg_stream_position(const exg_stream *stream);
/* Of the whole text: a guess, unless it is a plain file. */
int64_t exg_stream_expected_size(const exg_stream *stream);

/* Makes *stream, which is NULL or came from here, a stream of a copy of the text. It has no
 * context, so its errors have no message. False when memory is short. */
bool exg_stream_of_text(exg_stream **stream, exg_word text);
/* Drops as many bytes, and counts as many lines, as such a stream had. */
void exg_stream_pass_over(exg_stream *stream, const exg_stream *piece);

/* Drops some of the bytes that exg_stream_peek gave. */
void exg_stream_skip(exg_stream *stream, size_t size);
/* Reads on through a compressed stream, `most` bytes or to its end, where the checksum is. */
exgap_error exg_stream_verify(exg_stream *stream, size_t most);

/* What the next five give is the stream's own, and valid until its next call. */

/* At least `wanted` bytes, unless the stream ends first, which stay unread. A NUL follows them. */
exgap_error exg_stream_peek(exg_stream *stream, size_t wanted, const char **bytes, size_t *size);
/* The same for `least` bytes, but it gets `most` if it has to read, on the team where it can. */
exgap_error exg_stream_peek_far(exg_stream *stream, exg_team *team, size_t least, size_t most,
                                const char **bytes, size_t *size);
/* Some bytes; *size is 0 at the end. */
exgap_error exg_stream_chunk(exg_stream *stream, const char **bytes, size_t *size);
/* The next line, writable, with a NUL in place of its LF, CRLF or CR; *line is NULL at the end.
 * A line that holds a NUL or is longer than EXG_MAX_LINE is an error. */
exgap_error exg_stream_line(exg_stream *stream, char **line, size_t *length);
/* The same for 1 to `most` lines, as many as are at hand and start before the position `until`.
 * *count is 0 at the end. */
exgap_error exg_stream_lines(exg_stream *stream, int most, int64_t until, exg_word *lines,
                             int *count);

/* After exg_stream_peek_far, and while other threads read what that gave: goes on until `wanted`
 * bytes are unread, which is at most twice its `most`. A plain file is left for the team. */
exgap_error exg_stream_read_on(exg_stream *stream, size_t wanted);

#endif
