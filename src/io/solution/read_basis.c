/* Basis files. The MPS form lists the changes from the slack basis:
 *
 *     XU column row    the column is basic, and the row is at its upper bound (XL: lower)
 *     UL column        the column is at its upper bound (LL: lower; BS: basic)
 *
 * HiGHS's form has a code for every column and row: by name in version 2, in order in version 1. */
#include "io/solution/basis.h"
#include "io/solution/formats.h"
#include "io/solution/words.h"

static exg_word take_first(exg_word *line)
{
    exg_word first = {line->text, 0};
    while (first.length < line->length && !exg_is_blank(line->text[first.length]))
        first.length++;
    *line = exg_trim((exg_word){line->text + first.length, line->length - first.length});
    return first;
}

bool exg_is_basis_file(const exg_solution_reader *reader, const char *head)
{
    while (*head == '*' || *head == '\r' || *head == '\n')
        head += *head == '*' ? strcspn(head, "\r\n") : 1;
    exg_word line = {head, strcspn(head, "\r\n")}, first = take_first(&line);
    /* A .sol could start with a column of such a name. */
    return exg_word_in(first, "name highs highs_basis_file") &&
           exg_reader_find(reader, EXGAP_COLUMNS, first) < 0;
}

/* The next line that is no comment; its text is NULL at the end. */
static exgap_error next_line(exg_solution_reader *reader, bool has_comments, exg_word *line)
{
    char *text = NULL;
    do {
        size_t length = 0;
        EXG_TRY(exg_stream_line(reader->stream, &text, &length));
        *line = exg_trim((exg_word){text, text ? length : 0});
    } while (text && (line->length == 0 || (has_comments && text[0] == '*')));
    return EXGAP_OK;
}

/* Takes the model's name that starts the line, and sets its status. A name may hold blanks, so the
 * shortest run of words that is a name counts, and else the first word is unknown. */
static exgap_error take_name(exg_solution_reader *reader, exgap_side side, exg_word *line,
                             int8_t status)
{
    if (line->length == 0)
        return EXG_REFUSE_LINE(reader, "a %s's name is missing", exg_side_name(side));
    enum { MOST_WORDS = 16 };
    exg_word whole = *line, rest = *line, name = take_first(line);
    int64_t position = -1;
    for (int k = 0; k < MOST_WORDS && position < 0 && rest.length > 0; k++) {
        exg_word last = take_first(&rest);
        exg_word longer = {whole.text, (size_t)(last.text - whole.text) + last.length};
        if ((position = exg_reader_find(reader, side, longer)) >= 0) {
            name = longer;
            *line = rest;
            reader->solution->basis[side][position] = status;
        }
    }
    return exg_reader_count(reader, side, name, position);
}

static exgap_error take_mps_line(exg_solution_reader *reader, exg_word line)
{
    exg_word code = take_first(&line);
    if (!exg_word_in(code, "xu xl ul ll bs"))
        return EXG_REFUSE_LINE(reader, "expected XU, XL, UL, LL or BS in a basis, not '%.*s'",
                               EXG_SHOWN(code));
    int8_t status = (int8_t)(exg_word_in(code, "xu ul") ? EXGAP_AT_UPPER
                             : exg_word_in(code, "bs")  ? EXGAP_BASIC
                                                        : EXGAP_AT_LOWER);
    if (!exg_word_in(code, "xu xl"))
        return take_name(reader, EXGAP_COLUMNS, &line, status);
    EXG_TRY(take_name(reader, EXGAP_COLUMNS, &line, EXGAP_BASIC));
    return take_name(reader, EXGAP_ROWS, &line, status);
}

static exgap_error read_mps(exg_solution_reader *reader)
{
    for (;;) {
        exg_word line;
        EXG_TRY(next_line(reader, true, &line));
        if (!line.text)
            return EXG_REFUSE_LINE(reader, "the basis ends without ENDATA, so it may be truncated");
        if (exg_word_in(line, "endata"))
            return EXGAP_OK;
        EXG_TRY(take_mps_line(reader, line));
    }
}

static exgap_error parse_highs_code(exg_solution_reader *reader, exg_word code, int8_t *status)
{
    static const int8_t statuses[] = {EXGAP_AT_LOWER, EXGAP_BASIC, EXGAP_AT_UPPER, EXGAP_AT_ZERO,
                                      EXGAP_AT_LOWER};
    if (!exg_word_in(code, "0 1 2 3 4"))
        return EXG_REFUSE_LINE(reader, "expected a status from 0 to 4, not '%.*s'",
                               EXG_SHOWN(code));
    *status = statuses[code.text[0] - '0'];
    return EXGAP_OK;
}

static exgap_error take_highs_codes(exg_solution_reader *reader, exgap_side side, exg_word line)
{
    int64_t size = reader->solution->problem->axis[side].size, i = 0;
    for (; i < size && line.length > 0; i++)
        EXG_TRY(parse_highs_code(reader, take_first(&line), &reader->solution->basis[side][i]));
    if (i < size || line.length > 0)
        return EXG_REFUSE_LINE(reader, "the basis is not of a model with %lld %ss", (long long)size,
                               exg_side_name(side));
    return EXGAP_OK;
}

static exgap_error take_highs_name(exg_solution_reader *reader, exgap_side side, exg_word line)
{
    int8_t status = 0;
    EXG_TRY(parse_highs_code(reader, exg_take_last(&line), &status));
    return take_name(reader, side, &line, status);
}

static exgap_error read_highs(exg_solution_reader *reader, bool has_names)
{
    exg_word line;
    EXG_TRY(next_line(reader, false, &line));
    if (!exg_word_in(line, "valid"))
        return EXG_REFUSE_LINE(reader, "HiGHS had no valid basis to write");
    exgap_side side = EXGAP_COLUMNS;
    for (;;) {
        EXG_TRY(next_line(reader, false, &line));
        if (!line.text)
            return EXGAP_OK;
        if (exg_begins(line, "# rows "))
            side = EXGAP_ROWS;
        else if (!exg_begins(line, "# columns "))
            EXG_TRY(has_names ? take_highs_name(reader, side, line)
                              : take_highs_codes(reader, side, line));
    }
}

exgap_error exg_read_basis(exg_solution_reader *reader)
{
    exgap_solution *solution = reader->solution;
    exg_word title;
    EXG_TRY(next_line(reader, true, &title));
    if (!solution->problem->is_lp)
        return EXG_REFUSE_LINE(reader, "the file is a basis, which only a linear program has");
    reader->is_basis_alone = true;
    EXG_TRY(exg_basis_allocate(reader->context, solution));
    EXG_TRY(exg_begins(title, "name")
                ? read_mps(reader)
                : read_highs(reader, !exg_word_in(exg_take_last(&title), "v1")));
    if (!exg_basis_fit(solution))
        return exg_fail_at(reader->context, exg_stream_path(reader->stream), 0,
                           "the basis does not fit the model: it does not make as many columns and "
                           "rows basic as there are rows%s%s%s",
                           reader->unknown ? ", and the model lacks the name '" : "",
                           reader->first_unknown, reader->unknown ? "'" : "");
    const exg_axis *columns = &solution->problem->axis[EXGAP_COLUMNS];
    for (int64_t j = 0; j < columns->size; j++) {
        int8_t status = solution->basis[EXGAP_COLUMNS][j];
        if (status == EXGAP_AT_LOWER || status == EXGAP_AT_UPPER)
            solution->vectors[EXGAP_COLUMNS][EXGAP_VALUES][j] =
                status == EXGAP_AT_LOWER ? columns->lower[j] : columns->upper[j];
    }
    return EXGAP_OK;
}
