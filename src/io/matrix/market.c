/* Matrix Market: a banner, comments, a line of sizes, and one entry a line. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "io/matrix/table.h"
#include "io/number.h"
#include "io/pieces.h"

enum { MAX_WORDS = 6, BYTES_A_TRIPLET = 24 };

typedef struct {
    int64_t row, column;
    double value;
} entry;

typedef struct {
    const exg_source *source;
    exg_table *table;
    exg_word words[MAX_WORDS]; /* of the current line */
    int word_count;            /* 0 at the end of the file */
    bool is_array, is_pattern;
    int mirror; /* A(j,i) = mirror A(i,j); 0 for a general matrix */
    bool has_lower, has_upper;
    int64_t rows, columns, promised, read;
    entry next; /* the place of an array's next value */
} market_reader;

#define REFUSE(reader, ...)                                                                        \
    EXG_REFUSE((reader)->source, exg_stream_line_number((reader)->source->stream), __VA_ARGS__)

/* Splits the next line that is not blank. */
static exgap_error next_line(market_reader *reader)
{
    for (reader->word_count = 0; reader->word_count == 0;) {
        char *line = NULL;
        size_t length = 0;
        EXG_TRY(exg_stream_line(reader->source->stream, &line, &length));
        if (!line)
            break;
        for (const char *next = line; *next && reader->word_count < MAX_WORDS;) {
            const char *start = next;
            while (!exg_is_blank(*next))
                next++;
            if (next > start)
                reader->words[reader->word_count++] = (exg_word){start, (size_t)(next - start)};
            next += *next != '\0';
        }
    }
    return EXGAP_OK;
}

static exgap_error next_data_line(market_reader *reader)
{
    do
        EXG_TRY(next_line(reader));
    while (reader->word_count > 0 && reader->words[0].text[0] == '%');
    return EXGAP_OK;
}

static exgap_error read_banner(market_reader *reader)
{
    EXG_TRY(next_line(reader));
    const exg_word *words = reader->words;
    if (reader->word_count < 5 || !exg_word_in(words[0], "%%matrixmarket %matrixmarket") ||
        !exg_word_in(words[1], "matrix") || !exg_word_in(words[2], "coordinate array"))
        return REFUSE(reader, "a Matrix Market file starts with a line like "
                              "'%%%%MatrixMarket matrix coordinate real general'");
    if (!exg_word_in(words[3], "real double integer unsigned-integer pattern"))
        return REFUSE(reader, "'%.*s' entries are not supported, only real, integer and pattern",
                      EXG_SHOWN(words[3]));
    if (!exg_word_in(words[4], "general symmetric skew-symmetric hermitian"))
        return REFUSE(reader, "the symmetry '%.*s' is not general, symmetric or skew-symmetric",
                      EXG_SHOWN(words[4]));
    reader->is_array = exg_word_in(words[2], "array");
    reader->is_pattern = exg_word_in(words[3], "pattern");
    if (!exg_word_in(words[4], "general"))
        reader->mirror = exg_word_in(words[4], "skew-symmetric") ? -1 : 1;
    if (reader->is_array && reader->is_pattern)
        return REFUSE(reader, "a pattern matrix needs the coordinate format");
    return EXGAP_OK;
}

static exgap_error read_sizes(market_reader *reader)
{
    EXG_TRY(next_data_line(reader));
    if (reader->word_count != (reader->is_array ? 2 : 3) ||
        !exg_parse_count(reader->words[0], &reader->rows) ||
        !exg_parse_count(reader->words[1], &reader->columns) ||
        (!reader->is_array && !exg_parse_count(reader->words[2], &reader->promised)))
        return REFUSE(reader, "expected the numbers of rows%s",
                      reader->is_array ? " and columns" : ", columns and entries");
    if (reader->mirror && reader->rows != reader->columns)
        return REFUSE(reader, "a symmetric or skew-symmetric matrix must be square");
    double bytes = reader->is_array
                       ? (double)reader->rows * (double)reader->columns * sizeof(double)
                       : (double)reader->promised * BYTES_A_TRIPLET;
    EXG_TRY(exg_table_check_size(reader->source, exg_stream_line_number(reader->source->stream),
                                 reader->rows, reader->columns, bytes));
    if (reader->is_array)
        reader->promised = reader->mirror ? reader->rows * (reader->rows + reader->mirror) / 2
                                          : reader->rows * reader->columns;
    return EXGAP_OK;
}

static exgap_error read_index(market_reader *reader, exgap_side side, int64_t *index)
{
    bool is_row = side == EXGAP_ROWS;
    exg_word word = reader->words[is_row ? 0 : 1];
    int64_t size = is_row ? reader->rows : reader->columns;
    if (!exg_parse_count(word, index) || *index < 1 || *index > size)
        return REFUSE(reader, "the %s '%.*s' is not a whole number from 1 to %lld",
                      is_row ? "row" : "column", EXG_SHOWN(word), (long long)size);
    --*index;
    return EXGAP_OK;
}

/* From the current line. In an array it has no place. */
static exgap_error parse_entry(market_reader *reader, entry *e)
{
    int wanted = (reader->is_array ? 0 : 2) + !reader->is_pattern;
    if (reader->word_count < wanted ||
        (reader->word_count > wanted && reader->words[wanted].text[0] != '%'))
        return REFUSE(reader, "expected %s on the line",
                      reader->is_array     ? "one value"
                      : reader->is_pattern ? "a row and a column"
                                           : "a row, a column and a value");
    exg_word word = reader->words[wanted - 1];
    *e = (entry){.value = 1};
    if (!reader->is_pattern && !(exg_parse_number(word, &e->value) && isfinite(e->value)))
        return REFUSE(reader, "'%.*s' is not a finite number", EXG_SHOWN(word));
    if (reader->is_array)
        return EXGAP_OK;
    EXG_TRY(read_index(reader, EXGAP_ROWS, &e->row));
    EXG_TRY(read_index(reader, EXGAP_COLUMNS, &e->column));
    if (reader->mirror < 0 && e->row == e->column && e->value != 0)
        return REFUSE(reader, "a skew-symmetric matrix has zeros on its diagonal");
    return EXGAP_OK;
}

/* An array comes column by column. A symmetric one has its lower triangle, and a skew-symmetric one
 * leaves the diagonal out of that. */
static int64_t first_row(const market_reader *reader, int64_t column)
{
    return reader->mirror ? column + (reader->mirror < 0) : 0;
}

static exgap_error store(market_reader *reader, entry e)
{
    reader->read++;
    reader->has_lower |= e.row > e.column;
    reader->has_upper |= e.row < e.column;
    if (reader->is_array) {
        e = (entry){reader->next.row, reader->next.column, e.value};
        if (++reader->next.row == reader->rows)
            reader->next.row = first_row(reader, ++reader->next.column);
    }
    if (reader->is_array && !reader->mirror)
        return exg_table_put(reader->source, reader->table, e.row, e.value);
    cs_dl *T = reader->table->A;
    if (e.value != 0 && !(cs_dl_entry(T, e.row, e.column, e.value) &&
                          (!reader->mirror || e.row == e.column ||
                           cs_dl_entry(T, e.column, e.row, reader->mirror * e.value))))
        return exg_out_of_memory(reader->source->context);
    return EXGAP_OK;
}

/* The entries of a piece of the file. */
typedef struct {
    entry *entries;
    int64_t count, capacity;
    int64_t triplets; /* that coordinates give */
} entry_list;

static bool parse_piece(const void *whole, exg_stream *piece, void *part)
{
    market_reader reader = *(const market_reader *)whole;
    entry_list *list = part;
    reader.source = &(exg_source){.stream = piece};
    for (list->count = list->triplets = 0; next_data_line(&reader) == EXGAP_OK; list->count++) {
        if (reader.word_count == 0)
            return true;
        if (!exg_reserve(&list->entries, &list->capacity, list->count + 1, sizeof(entry)) ||
            parse_entry(&reader, &list->entries[list->count]) != EXGAP_OK)
            return false;
        const entry e = list->entries[list->count];
        list->triplets += e.value == 0 ? 0 : reader.mirror && e.row != e.column ? 2 : 1;
    }
    return false;
}

typedef struct {
    const market_reader *reader;
    void *const *parts;
    int64_t firsts[EXG_MOST_PIECES + 1]; /* by part: its first triplet */
    atomic_bool has_lower, has_upper;
} storing;

/* The header has made room for all triplets, so each part can fill its own. */
static void store_coordinates(void *argument, int64_t k)
{
    storing *s = argument;
    const entry_list *list = s->parts[k];
    market_reader reader = *s->reader;
    cs_dl T = *reader.table->A;
    T.nz = s->firsts[k];
    reader.table = &(exg_table){.A = &T};
    for (int64_t i = 0; i < list->count; i++)
        (void)store(&reader, list->entries[i]);
    if (reader.has_lower)
        s->has_lower = true;
    if (reader.has_upper)
        s->has_upper = true;
}

/* The last entry is left to the reader, which ends there. */
static exgap_error join_pieces(void *whole, exg_team *team, void *const *parts, int *count)
{
    market_reader *reader = whole;
    storing s = {reader, parts, {reader->table->A->nz}, false, false};
    int64_t read = reader->read;
    for (int k = 0; k < *count; k++) {
        const entry_list *list = parts[k];
        if (read + list->count >= reader->promised)
            *count = k;
        read += k < *count ? list->count : 0;
        s.firsts[k + 1] = s.firsts[k] + list->triplets;
        for (int64_t i = 0; reader->is_array && k < *count && i < list->count; i++)
            EXG_TRY(store(reader, list->entries[i]));
    }
    if (reader->is_array)
        return EXGAP_OK;
    exg_team_run(team, *count, store_coordinates, &s);
    reader->table->A->nz = s.firsts[*count];
    reader->read = read;
    reader->has_lower |= s.has_lower;
    reader->has_upper |= s.has_upper;
    return EXGAP_OK;
}

static void release_piece(void *part) { free(((entry_list *)part)->entries); }

static exgap_error read_lines(market_reader *reader, exg_pieces *pieces)
{
    static const exg_piece_grammar grammar = {exg_next_line, parse_piece, join_pieces,
                                              release_piece, sizeof(entry_list)};
    exg_piece_schedule schedule = exg_schedule_pieces(&grammar);
    reader->next.row = first_row(reader, 0);
    while (reader->read < reader->promised) {
        if (exg_stream_position(pieces->stream) >= schedule.due)
            EXG_TRY(exg_read_pieces(pieces, &schedule, reader));
        EXG_TRY(next_data_line(reader));
        if (reader->word_count == 0)
            return REFUSE(reader, "the file ends after %lld of its %lld entries: it is truncated",
                          (long long)reader->read, (long long)reader->promised);
        entry e = {0};
        EXG_TRY(parse_entry(reader, &e));
        EXG_TRY(store(reader, e));
    }
    return EXGAP_OK;
}

static exgap_error read_entries(market_reader *reader)
{
    exg_pieces pieces = {.context = reader->source->context, .stream = reader->source->stream};
    const exgap_error error = read_lines(reader, &pieces);
    exg_pieces_release(&pieces);
    return error;
}

static exgap_error read_general_array(market_reader *reader)
{
    EXG_TRY(exg_table_begin(reader->source, reader->table, reader->rows));
    EXG_TRY(read_entries(reader));
    return exg_table_end(reader->source, reader->table, EXGAP_COLUMNS);
}

static exgap_error read_triplets(market_reader *reader)
{
    const exg_source *source = reader->source;
    int64_t room = reader->promised * (reader->mirror ? 2 : 1), repeats = 0;
    reader->table->A = cs_dl_spalloc(reader->rows, reader->columns, room, 1, 1);
    if (!reader->table->A)
        return exg_out_of_memory(source->context);
    EXG_TRY(read_entries(reader));
    exgap_error error = exg_matrix_tidy(source->context, &reader->table->A, &repeats);
    if (error == EXGAP_ERR_INPUT)
        return EXG_REFUSE(source, 0, "%s", exgap_error_message(source->context));
    if (error != EXGAP_OK || repeats == 0)
        return error;
    if (reader->mirror && reader->has_lower && reader->has_upper)
        return EXG_REFUSE(source, 0,
                          "entries are repeated in both triangles: list one triangle, "
                          "or call the matrix 'general'");
    exg_warn(source->context, "%.500s: repeated entries are summed (%lld in all)",
             exg_stream_path(source->stream), (long long)repeats);
    return EXGAP_OK;
}

exgap_error exg_read_market(const exg_source *source, exg_table *table)
{
    market_reader reader = {.source = source, .table = table};
    EXG_TRY(read_banner(&reader));
    EXG_TRY(read_sizes(&reader));
    bool is_dense = reader.is_array && !reader.mirror;
    EXG_TRY(is_dense ? read_general_array(&reader) : read_triplets(&reader));
    EXG_TRY(next_data_line(&reader));
    if (reader.word_count > 0)
        return REFUSE(&reader, "more entries than the %lld that the header promises",
                      (long long)reader.promised);
    return EXGAP_OK;
}
