/* Our own solution files: kind,name,value,dual and, as a fifth field, point or basis. */
#include <csv.h>

#include "io/solution/basis.h"
#include "io/solution/formats.h"

enum { KIND, NAME, VALUE, DUAL, POINT, FIELD_COUNT };
enum { CELL_BLOCK = 1 << 16 };

typedef enum { HEADER_LINE, STATUS_LINE, COLUMN_LINE, ROW_LINE } line_kind;

typedef struct {
    exg_solution_reader *reader;
    exgap_error error;
    int64_t records, field; /* completed so far, and of this record */
    int64_t width;          /* the fields of the header */
    line_kind kind;
    int64_t position; /* of this record's name, or -1 */
} csv_state;

static exgap_error take_header(csv_state *s, exg_word cell)
{
    static const char *const names[FIELD_COUNT] = {"kind", "name", "value", "dual", "point"};
    if (s->field == POINT && exg_word_in(cell, "basis") && s->reader->solution->problem->is_lp)
        return exg_basis_allocate(s->reader->context, s->reader->solution);
    return exg_word_in(cell, names[s->field])
               ? EXGAP_OK
               : EXG_REFUSE_LINE(s->reader, "expected '%s' in the header, not '%.*s'",
                                 names[s->field], EXG_SHOWN(cell));
}

static exgap_error take_kind(csv_state *s, exg_word cell)
{
    if (exg_word_in(cell, "column"))
        s->kind = COLUMN_LINE;
    else if (exg_word_in(cell, "row"))
        s->kind = ROW_LINE;
    else if (exg_word_in(cell, "status") && s->records == 1)
        s->kind = STATUS_LINE;
    else
        return EXG_REFUSE_LINE(s->reader, "expected 'column' or 'row', not '%.*s'",
                               EXG_SHOWN(cell));
    return EXGAP_OK;
}

static exgap_side side_of(const csv_state *s)
{
    return s->kind == ROW_LINE ? EXGAP_ROWS : EXGAP_COLUMNS;
}

static exgap_error take_name(csv_state *s, exg_word name)
{
    exgap_side side = side_of(s);
    if (name.length > 0 && name.text[0] == '\'')
        name = (exg_word){name.text + 1, name.length - 1};
    s->position = exg_reader_find(s->reader, side, name);
    return exg_reader_count(s->reader, side, name, s->position);
}

static exgap_error take_value(csv_state *s, exg_word cell)
{
    exg_solution_reader *reader = s->reader;
    if (cell.length == 0 || s->position < 0)
        return EXGAP_OK;
    if (s->field == POINT && reader->solution->basis[EXGAP_COLUMNS])
        return exg_reader_basis(reader, side_of(s), s->position, cell);
    double *vector = exg_reader_vector(reader, side_of(s), (exgap_part)(s->field - VALUE));
    return vector ? exg_reader_number(reader, cell, &vector[s->position]) : EXGAP_OK;
}

static exgap_error take_cell(csv_state *s, exg_word cell)
{
    if (s->field >= FIELD_COUNT)
        return EXG_REFUSE_LINE(s->reader, "a line has at most %d fields", FIELD_COUNT);
    if (s->records == 0)
        return take_header(s, cell);
    if (s->field == KIND)
        return take_kind(s, cell);
    if (s->kind == STATUS_LINE)
        return s->field == NAME ? exg_reader_status(s->reader, cell) : EXGAP_OK;
    return s->field == NAME ? take_name(s, cell) : take_value(s, cell);
}

static void on_cell(void *bytes, size_t size, void *user)
{
    csv_state *s = user;
    if (s->error == EXGAP_OK)
        s->error = take_cell(s, (exg_word){size > 0 ? bytes : "", size});
    s->field++;
}

static void on_record(int terminator, void *user)
{
    (void)terminator;
    csv_state *s = user;
    if (s->records == 0)
        s->width = s->field > VALUE ? s->field : VALUE + 1;
    /* A status may stand without its numbers. */
    if (s->error == EXGAP_OK && s->field != s->width &&
        !(s->kind == STATUS_LINE && s->field > NAME))
        s->error = EXG_REFUSE_LINE(s->reader, "the line has %lld fields in place of %lld",
                                   (long long)s->field, (long long)s->width);
    s->records++;
    s->field = 0;
}

static exgap_error feed(csv_state *s, struct csv_parser *parser, const char *bytes, size_t size)
{
    if (csv_parse(parser, bytes, size, on_cell, on_record, s) == size || s->error != EXGAP_OK)
        return s->error;
    return csv_error(parser) == CSV_EPARSE ? EXG_REFUSE_LINE(s->reader, "a quote is out of place")
                                           : exg_out_of_memory(s->reader->context);
}

static exgap_error read_records(csv_state *s, struct csv_parser *parser)
{
    for (;;) {
        char *line = NULL;
        size_t length = 0;
        EXG_TRY(exg_stream_line(s->reader->stream, &line, &length));
        if (!line)
            break;
        EXG_TRY(feed(s, parser, line, length));
        EXG_TRY(feed(s, parser, "\n", 1));
    }
    if (csv_fini(parser, on_cell, on_record, s) != 0)
        return EXG_REFUSE_LINE(s->reader, "the file ends inside a quote");
    return s->error;
}

exgap_error exg_read_solution_csv(exg_solution_reader *reader)
{
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_blk_size(&parser, CELL_BLOCK);
    csv_state state = {.reader = reader};
    exgap_error error = read_records(&state, &parser);
    csv_free(&parser);
    return error;
}
