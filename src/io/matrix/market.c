/* Matrix Market: a banner, comments, a line of sizes, and one entry a line. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "io/matrix/table.h"
#include "io/number.h"

enum { MAX_WORDS = 6, BYTES_A_TRIPLET = 24 };

typedef struct {
    const exg_source *source;
    exg_table *table;
    exg_word words[MAX_WORDS]; /* of the current line */
    int word_count;            /* 0 at the end of the file */
    bool is_array, is_pattern;
    int mirror; /* A(j,i) = mirror A(i,j); 0 for a general matrix */
    bool has_lower, has_upper;
    int64_t rows, columns, promised, read;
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

/* Reads the next entry's line, and the value at its end. */
static exgap_error read_entry(market_reader *reader, double *value)
{
    EXG_TRY(next_data_line(reader));
    if (reader->word_count == 0)
        return REFUSE(reader, "the file ends after %lld of its %lld entries: it is truncated",
                      (long long)reader->read, (long long)reader->promised);
    int wanted = (reader->is_array ? 0 : 2) + !reader->is_pattern;
    if (reader->word_count < wanted ||
        (reader->word_count > wanted && reader->words[wanted].text[0] != '%'))
        return REFUSE(reader, "expected %s on the line",
                      reader->is_array     ? "one value"
                      : reader->is_pattern ? "a row and a column"
                                           : "a row, a column and a value");
    reader->read++;
    exg_word word = reader->words[wanted - 1];
    *value = 1;
    if (!reader->is_pattern && !(exg_parse_number(word, value) && isfinite(*value)))
        return REFUSE(reader, "'%.*s' is not a finite number", EXG_SHOWN(word));
    return EXGAP_OK;
}

static exgap_error read_general_array(market_reader *reader)
{
    EXG_TRY(exg_table_begin(reader->source, reader->table, reader->rows));
    for (int64_t j = 0; j < reader->columns; j++)
        for (int64_t i = 0; i < reader->rows; i++) {
            double value = 0;
            EXG_TRY(read_entry(reader, &value));
            EXG_TRY(exg_table_put(reader->source, reader->table, i, value));
        }
    return exg_table_end(reader->source, reader->table, EXGAP_COLUMNS);
}

static exgap_error store(market_reader *reader, int64_t row, int64_t column, double value)
{
    cs_dl *T = reader->table->A;
    if (value != 0 && !(cs_dl_entry(T, row, column, value) &&
                        (!reader->mirror || row == column ||
                         cs_dl_entry(T, column, row, reader->mirror * value))))
        return exg_out_of_memory(reader->source->context);
    return EXGAP_OK;
}

/* The lower triangle, column by column; a skew-symmetric matrix leaves its diagonal out. */
static exgap_error read_triangle(market_reader *reader)
{
    for (int64_t j = 0; j < reader->columns; j++)
        for (int64_t i = j + (reader->mirror < 0); i < reader->rows; i++) {
            double value = 0;
            EXG_TRY(read_entry(reader, &value));
            EXG_TRY(store(reader, i, j, value));
        }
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

static exgap_error read_coordinates(market_reader *reader)
{
    while (reader->read < reader->promised) {
        double value = 0;
        int64_t row = 0, column = 0;
        EXG_TRY(read_entry(reader, &value));
        EXG_TRY(read_index(reader, EXGAP_ROWS, &row));
        EXG_TRY(read_index(reader, EXGAP_COLUMNS, &column));
        if (reader->mirror < 0 && row == column && value != 0)
            return REFUSE(reader, "a skew-symmetric matrix has zeros on its diagonal");
        reader->has_lower |= row > column;
        reader->has_upper |= row < column;
        EXG_TRY(store(reader, row, column, value));
    }
    return EXGAP_OK;
}

static exgap_error read_triplets(market_reader *reader)
{
    const exg_source *source = reader->source;
    int64_t room = reader->promised * (reader->mirror ? 2 : 1), repeats = 0;
    reader->table->A = cs_dl_spalloc(reader->rows, reader->columns, room, 1, 1);
    if (!reader->table->A)
        return exg_out_of_memory(source->context);
    EXG_TRY(reader->is_array ? read_triangle(reader) : read_coordinates(reader));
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
