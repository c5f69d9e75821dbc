/* Our own solution tables, as we wrote them or as a spreadsheet saved them again. The header names
 * the fields, and the lines may come in any order. */
#include <stdlib.h>

#include "base/memory.h"
#include "io/csv.h"
#include "io/decimal_marks.h"
#include "io/pieces.h"
#include "io/solution/formats.h"

/* The fields from VALUE to POINT are in the order of exgap_part. */
enum { KIND, NAME, VALUE, DUAL, POINT, BASIS, FIELD_COUNT, NUMBER_COUNT = BASIS - VALUE };
static const char *const FIELD_NAMES[FIELD_COUNT] = {"kind", "name",  "value",
                                                     "dual", "point", "basis"};

typedef struct {
    exg_solution_reader *reader;
    exg_csv csv;
    exg_decimal_marks marks;
    int64_t places[FIELD_COUNT]; /* -1 for a field that the file lacks */
    int64_t width;               /* of the header */
    int64_t least_count;         /* the cells up to the last of our fields */
    bool has_status;
} table_reader;

/* The first cell from `start` on that has the field's name, or -1. */
static int64_t find_field(const exg_csv *csv, int field, int64_t start)
{
    for (int64_t place = start; place < csv->width; place++)
        if (exg_word_in(exg_word_of(exg_csv_cell(csv, place)), FIELD_NAMES[field]))
            return place;
    return -1;
}

static bool is_header(const exg_csv *csv)
{
    return find_field(csv, KIND, 0) >= 0 && find_field(csv, NAME, 0) >= 0;
}

exgap_error exg_find_solution_header(exgap_context *context, exg_word head, char *separator)
{
    enum { MOST_TITLES = 8 };
    *separator = '\0';
    for (const char *tried = EXG_CSV_SEPARATORS; *tried && !*separator; tried++) {
        exg_csv csv = exg_csv_start(*tried);
        exg_word rest = head;
        for (int k = 0; k <= MOST_TITLES && !*separator && exg_csv_next(&csv, &rest); k++)
            *separator = (char)(is_header(&csv) ? *tried : '\0');
        exg_csv_release(&csv);
        if (csv.failed)
            return exg_out_of_memory(context);
    }
    return EXGAP_OK;
}

static exgap_error next_record(table_reader *t)
{
    return exg_csv_read(t->reader->context, t->reader->stream, &t->csv);
}

static exgap_error read_header(table_reader *t)
{
    exg_solution_reader *reader = t->reader;
    do
        EXG_TRY(next_record(t));
    while (t->csv.width > 0 && !is_header(&t->csv));
    for (int field = 0; field < FIELD_COUNT; field++) {
        const int64_t place = t->places[field] = find_field(&t->csv, field, 0);
        if (place < 0 && field <= VALUE)
            return EXG_REFUSE_LINE(reader, "the header lacks '%s'", FIELD_NAMES[field]);
        if (find_field(&t->csv, field, place + 1) >= 0)
            return EXG_REFUSE_LINE(reader, "the header has '%s' twice", FIELD_NAMES[field]);
        if (place >= t->least_count)
            t->least_count = place + 1;
    }
    t->width = t->csv.width;
    t->csv.name_place = t->places[NAME];
    return EXGAP_OK;
}

static exg_word cell_of(const table_reader *t, int field)
{
    return exg_word_of(t->places[field] < 0 ? "" : exg_csv_cell(&t->csv, t->places[field]));
}

/* A short line may be cut off. A number beyond the header may be the rest of 1,5. */
static exgap_error check_width(const table_reader *t)
{
    bool fits = t->csv.count >= t->least_count;
    for (int64_t place = t->width; place < t->csv.width; place++)
        fits &= exg_csv_value(exg_csv_cell(&t->csv, place), &(double){0}) != EXG_CELL_NUMBER;
    return fits ? EXGAP_OK
                : EXG_REFUSE_LINE(t->reader, "the line has %lld fields in place of %lld",
                                  (long long)t->csv.count, (long long)t->width);
}

static exgap_error take_number(table_reader *t, exg_word cell, double *value)
{
    if (exg_csv_value(cell.text, value) != EXG_CELL_NUMBER)
        return EXG_REFUSE_LINE(t->reader, "'%.*s' is not a plain, finite number", EXG_SHOWN(cell));
    exg_note_decimal_mark(&t->marks, cell.text, t->csv.line);
    return EXGAP_OK;
}

/* Numbers that are computed afresh are not read, but may still show the decimal mark. */
static void pass_number(table_reader *t, exg_word cell)
{
    const bool is_settled = t->marks.comma.is_decimal || t->marks.point.is_decimal;
    if (!is_settled && exg_csv_value(cell.text, &(double){0}) == EXG_CELL_NUMBER)
        exg_note_decimal_mark(&t->marks, cell.text, t->csv.line);
}

/* The writer puts an apostrophe before a name that looks like a formula. */
static exg_word unmarked(exg_word name) { return exg_after(name, exg_starts_with(name, "'")); }

/* Blanks around a name count only if the model has it so. */
static int64_t find_name(const table_reader *t, exgap_side side, exg_word *name)
{
    int64_t position = -1;
    for (int trims = 0; trims < 2 && position < 0; trims++) {
        *name = unmarked(trims ? exg_csv_trim(cell_of(t, NAME)) : cell_of(t, NAME));
        position = exg_reader_find(t->reader, side, *name);
    }
    return position;
}

/* By exgap_part. An empty cell gives NaN, and one that is not taken 0. */
static exgap_error read_numbers(table_reader *t, exgap_side side, double numbers[NUMBER_COUNT])
{
    for (int part = 0; part < NUMBER_COUNT; part++) {
        const exg_word cell = cell_of(t, VALUE + part);
        numbers[part] = cell.length > 0 ? 0 : NAN;
        if (cell.length > 0 && exg_reader_takes(t->reader, side, part))
            EXG_TRY(take_number(t, cell, &numbers[part]));
        else if (cell.length > 0)
            pass_number(t, cell);
    }
    return EXGAP_OK;
}

static void store_numbers(exg_solution_reader *reader, exgap_side side, int64_t position,
                          const double numbers[NUMBER_COUNT])
{
    for (int part = 0; part < NUMBER_COUNT; part++) {
        double *vector = isnan(numbers[part]) ? NULL : exg_reader_vector(reader, side, part);
        if (vector)
            vector[position] = numbers[part];
    }
}

static exgap_error take_member(table_reader *t, exgap_side side)
{
    exg_solution_reader *reader = t->reader;
    EXG_TRY(check_width(t));
    exg_word name;
    const int64_t position = find_name(t, side, &name);
    EXG_TRY(exg_reader_count(reader, side, name, position));
    if (position < 0)
        return EXGAP_OK;
    double numbers[NUMBER_COUNT];
    EXG_TRY(read_numbers(t, side, numbers));
    store_numbers(reader, side, position, numbers);
    return exg_reader_basis(reader, side, position, cell_of(t, BASIS));
}

static exgap_error take_record(table_reader *t)
{
    const exg_word kind = cell_of(t, KIND), name = exg_csv_trim(cell_of(t, NAME));
    if (exg_word_in(kind, "column row"))
        return take_member(t, exg_word_in(kind, "row") ? EXGAP_ROWS : EXGAP_COLUMNS);
    if (kind.length == 0 && name.length == 0 && cell_of(t, VALUE).length == 0)
        return EXGAP_OK; /* a note */
    if (!exg_word_in(kind, "status"))
        return EXG_REFUSE_LINE(t->reader, "expected 'column', 'row' or 'status', not '%.*s'",
                               EXG_SHOWN(kind));
    if (t->has_status)
        return EXG_REFUSE_LINE(t->reader, "the status is given twice");
    t->has_status = true;
    pass_number(t, cell_of(t, VALUE));
    return exg_reader_status(t->reader, name);
}

/* ---- Pieces, which are taken if they list one side's members in the model's order ---- */

typedef struct {
    double numbers[NUMBER_COUNT];
    int64_t end_of_name; /* in the list's text, where it follows the name before */
    int basis;           /* an exgap_basis_status, or negative for none */
} member;

typedef struct {
    exgap_side side;
    member *members;
    char *text;
    int64_t count, capacity, text_capacity;
} member_list;

static bool list_member(table_reader *t, member_list *list)
{
    const exg_word kind = cell_of(t, KIND);
    if (list->count == 0)
        list->side = exg_word_in(kind, "row") ? EXGAP_ROWS : EXGAP_COLUMNS;
    if (!exg_word_in(kind, exg_side_name(list->side)) || check_width(t) != EXGAP_OK ||
        !exg_reserve(&list->members, &list->capacity, list->count + 1, sizeof *list->members))
        return false;
    const exg_word name = unmarked(cell_of(t, NAME)), basis = cell_of(t, BASIS);
    const int64_t start = list->count > 0 ? list->members[list->count - 1].end_of_name : 0;
    member *m = &list->members[list->count++];
    *m = (member){.end_of_name = start + (int64_t)name.length, .basis = exg_basis_status_of(basis)};
    if (!exg_reserve(&list->text, &list->text_capacity, m->end_of_name + 1, 1))
        return false;
    memcpy(list->text + start, name.text, name.length);
    return (m->basis >= 0 || basis.length == 0) &&
           read_numbers(t, list->side, m->numbers) == EXGAP_OK;
}

static bool tells_more(const exg_mark_use *after, const exg_mark_use *before)
{
    return after->line != before->line || after->is_decimal != before->is_decimal;
}

static bool parse_piece(const void *whole, exg_stream *piece, void *part)
{
    const table_reader *table = whole;
    member_list *list = part;
    table_reader t = *table;
    t.reader = &(exg_solution_reader){.stream = piece, .solution = table->reader->solution};
    t.csv = exg_csv_start(table->csv.separator);
    t.csv.name_place = table->csv.name_place;
    list->count = 0;
    bool is_sound = true;
    while (is_sound && (is_sound = next_record(&t) == EXGAP_OK) && t.csv.width > 0)
        is_sound = list_member(&t, list);
    exg_csv_release(&t.csv);
    return is_sound && !tells_more(&t.marks.comma, &table->marks.comma) &&
           !tells_more(&t.marks.point, &table->marks.point);
}

static bool follows_on(const exg_solution_reader *reader, const member_list *list)
{
    const exg_side_tally *tally = &reader->tallies[list->side];
    for (int64_t k = 0, start = 0; k < list->count; start = list->members[k++].end_of_name) {
        const exg_word name = {list->text + start, (size_t)(list->members[k].end_of_name - start)};
        if (!exg_reader_matches(reader, list->side, tally->following + k, name) ||
            tally->is_given[tally->following + k])
            return false;
    }
    return true;
}

static exgap_error join_pieces(void *whole, exg_team *team, void *const *parts, int *count)
{
    (void)team;
    exg_solution_reader *reader = ((table_reader *)whole)->reader;
    const int parsed = *count;
    for (*count = 0; *count < parsed && follows_on(reader, parts[*count]); ++*count) {
        const member_list *list = parts[*count];
        for (const member *m = list->members; m < list->members + list->count; m++) {
            const int64_t position = reader->tallies[list->side].following;
            EXG_TRY(exg_reader_count(reader, list->side, (exg_word){"", 0}, position));
            store_numbers(reader, list->side, position, m->numbers);
            if (m->basis >= 0)
                EXG_TRY(exg_reader_set_basis(reader, list->side, position, m->basis));
        }
    }
    return EXGAP_OK;
}

static void release_piece(void *part)
{
    free(((member_list *)part)->members);
    free(((member_list *)part)->text);
}

/* ---- The table ---- */

static exgap_error read_table(table_reader *t, exg_pieces *pieces)
{
    static const exg_piece_grammar grammar = {exg_next_line, parse_piece, join_pieces,
                                              release_piece, sizeof(member_list)};
    exg_piece_schedule schedule = exg_schedule_pieces(&grammar);
    EXG_TRY(read_header(t));
    for (;;) {
        if (exg_stream_position(pieces->stream) >= schedule.due) {
            EXG_TRY(exg_read_pieces(pieces, &schedule, t));
            t->csv.lines = exg_stream_line_number(pieces->stream);
        }
        EXG_TRY(next_record(t));
        if (t->csv.width == 0)
            break;
        EXG_TRY(take_record(t));
    }
    return exg_check_decimal_marks(t->reader->context, t->reader->stream, &t->marks,
                                   t->csv.separator);
}

exgap_error exg_read_solution_csv(exg_solution_reader *reader, char separator)
{
    table_reader t = {.reader = reader, .csv = exg_csv_start(separator)};
    exg_pieces pieces = {.context = reader->context, .stream = reader->stream};
    const exgap_error error = read_table(&t, &pieces);
    exg_pieces_release(&pieces);
    exg_csv_release(&t.csv);
    return error;
}
