#include "cli/batch/table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/batch/support.h"
#include "io/stream.h"

enum { HEAD_BYTES = 1 << 16 };

size_t byte_order_mark(const char *line) { return strncmp(line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0; }

bool fail_at_line(cli_failure *failure, const char *path, int64_t line, const char *cause,
                  const char *text)
{
    cli_fail(failure, "%s:%lld: %s '%.100s'", path, (long long)line, cause, text);
    failure->line = line;
    return false;
}

/* The width if there is no such column. */
static int64_t column_index(const exg_csv *header, const char *column)
{
    int64_t i = 0;
    while (i < header->width && strcasecmp(exg_csv_cell(header, i), column) != 0)
        i++;
    return i;
}

const char *table_cell(const table_row *row, const char *column)
{
    int64_t i = column_index(&row->header, column);
    return i < row->header.width ? exg_csv_cell(&row->values, i) : "";
}

/* Tab-separated text has no quoting. */
static exg_csv start(char separator)
{
    exg_csv csv = exg_csv_start(separator);
    if (separator == '\t')
        csv_set_quote(&csv.parser, '\0');
    return csv;
}

/* The header is the first record that has the required columns, under any separator. Otherwise
 * *required is left at the first column that the best candidate lacks. */
static bool find_header(exg_word head, const char *const **required, exg_csv *header)
{
    const char *const *all = *required;
    for (const char *separator = ",;\t| "; *separator; separator++) {
        *header = start(*separator);
        for (exg_word rest = head; exg_csv_next(header, &rest);) {
            const char *const *column = all;
            while (*column && column_index(header, *column) < header->width)
                column++;
            if (!*column)
                return true;
            *required = column > *required ? column : *required;
        }
        exg_csv_release(header);
    }
    return false;
}

static bool visit_rows(exgap_context *context, exg_stream *stream, table_row *row,
                       table_visitor visit, void *user, cli_failure *failure)
{
    for (;;) {
        char *line = NULL;
        const char *next = NULL;
        size_t length = 0, left = 0;
        if (!cli_ok(failure, context, exg_stream_line(stream, &line, &length)))
            return false;
        if (!line)
            return true;
        exg_csv_feed(&row->values, (exg_word){line, length});
        if (row->values.failed)
            return cli_out_of_memory(failure);
        if (!cli_ok(failure, context, exg_stream_peek(stream, 1, &next, &left)))
            return false;
        row->line = row->values.line;
        row->is_cut_short = left == 0 && row->values.count < row->header.count;
        if (row->values.width > 0 && row->line > row->header.line && !visit(user, row, failure))
            return false;
    }
}

bool table_read(const char *path, const char *const *required, table_visitor visit, void *user,
                cli_failure *failure)
{
    exgap_context *context = need(exgap_context_create());
    exg_stream *stream = NULL;
    exg_word head = {0};
    table_row row = {.path = path};
    bool ok =
        cli_ok(failure, context, exg_stream_open(context, path, &stream)) &&
        cli_ok(failure, context, exg_stream_peek(stream, HEAD_BYTES, &head.text, &head.length));
    if (ok && head.length == 0) {
        ok = cli_fail(failure, "%s: the file is empty", path);
    } else if (ok && !find_header(head, &required, &row.header)) {
        ok = fail_at_line(failure, path, 1, "the header has no column", *required);
    } else if (ok) {
        row.values = start(row.header.separator);
        ok = visit_rows(context, stream, &row, visit, user, failure);
        exg_csv_release(&row.values);
        exg_csv_release(&row.header);
    }
    exg_stream_close(stream);
    exgap_context_free(context);
    return ok;
}
