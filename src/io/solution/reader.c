#include "io/solution/reader.h"

#include "io/lp/constant.h"
#include "io/solution/basis.h"

/* "C12" is position 11 of a side without names. */
static int64_t default_position(exgap_side side, int64_t size, exg_word name)
{
    if (name.length < 2 || name.text[0] != (side == EXGAP_ROWS ? 'R' : 'C') || name.text[1] == '0')
        return -1;
    int64_t number = 0;
    for (size_t k = 1; k < name.length; k++) {
        number = 10 * number + (name.text[k] - '0');
        if (!exg_is_digit(name.text[k]) || number > size)
            return -1;
    }
    return number - 1;
}

/* Solutions of a game tree exist whose long labels end in the middle of a character. */
static int64_t find_without_broken_characters(const exg_names *names, exg_word name)
{
    char whole[1024];
    size_t length = 0;
    if (name.length > sizeof whole)
        return -1;
    for (size_t start = 0, end = 0; start < name.length; start = end) {
        for (end = start + 1; end < name.length && exg_continues_character(name.text[end]);)
            end++;
        if (end - start < exg_character_size(name.text[start]))
            continue;
        memcpy(whole + length, name.text + start, end - start);
        length += end - start;
    }
    return exg_names_find(names, whole, length);
}

bool exg_reader_matches(const exg_solution_reader *reader, exgap_side side, int64_t position,
                        exg_word name)
{
    const exg_axis *axis = &reader->solution->problem->axis[side];
    return axis->names ? exg_names_match(axis->names, position, name.text, name.length)
                       : default_position(side, axis->size, name) == position;
}

int64_t exg_reader_find(const exg_solution_reader *reader, exgap_side side, exg_word name)
{
    const exg_axis *axis = &reader->solution->problem->axis[side];
    int64_t likely = reader->tallies[side].following;
    if (!axis->names)
        return default_position(side, axis->size, name);
    if (exg_reader_matches(reader, side, likely, name))
        return likely;
    const int64_t position = exg_names_find(axis->names, name.text, name.length);
    return position < 0 && axis->blocks->tree ? find_without_broken_characters(axis->names, name)
                                              : position;
}

/* Whether a name is that of the fixed column by which other solvers know the constant. */
static bool is_constant(const exg_solution_reader *reader, exgap_side side, exg_word name)
{
    const exgap_problem *problem = reader->solution->problem;
    if (side != EXGAP_COLUMNS || (problem->offset == 0 && !problem->has_constant_column))
        return false;
    const exg_constant_name constant = exg_name_constant(problem->axis[side].names);
    return name.length == strlen(constant.text) && exg_starts_with(name, constant.text);
}

exgap_error exg_reader_count(exg_solution_reader *reader, exgap_side side, exg_word name,
                             int64_t position)
{
    exg_side_tally *tally = &reader->tallies[side];
    if (position < 0) {
        if (!is_constant(reader, side, name) && reader->unknown++ == 0)
            (void)snprintf(reader->first_unknown, sizeof reader->first_unknown, "%.*s",
                           EXG_SHOWN(exg_shorten(name, sizeof reader->first_unknown - 1)));
        return EXGAP_OK;
    }
    if (tally->is_given[position])
        return EXG_REFUSE_LINE(reader, "%s '%.*s' is given twice", exg_side_name(side),
                               EXG_SHOWN(name));
    tally->is_given[position] = true;
    tally->following = position + 1;
    reader->matched++;
    return EXGAP_OK;
}

exgap_error exg_reader_status(exg_solution_reader *reader, exg_word cell)
{
    exgap_status status = EXGAP_UNSOLVED;
    while (status <= EXGAP_INTERRUPTED && !exg_word_in(cell, exgap_status_name(status)))
        status++;
    if (status > EXGAP_INTERRUPTED)
        return EXG_REFUSE_LINE(reader, "'%.*s' is no status", EXG_SHOWN(cell));
    reader->status = status;
    return EXGAP_OK;
}

bool exg_reader_takes(const exg_solution_reader *reader, exgap_side side, exgap_part part)
{
    if (side == EXGAP_COLUMNS)
        return part != EXGAP_DUALS;
    return part == (reader->solution->problem->is_program ? EXGAP_DUALS : EXGAP_VALUES);
}

double *exg_reader_vector(exg_solution_reader *reader, exgap_side side, exgap_part part)
{
    exgap_solution *solution = reader->solution;
    const bool is_taken = exg_reader_takes(reader, side, part);
    /* An LP without rows has reduced costs for its only duals. */
    solution->has_duals |=
        side == EXGAP_ROWS ? is_taken : part == EXGAP_DUALS && solution->problem->A->m == 0;
    return !is_taken ? NULL : part == EXGAP_POINT ? reader->point : solution->vectors[side][part];
}

int exg_basis_status_of(exg_word word)
{
    for (int status = EXGAP_BASIC; word.length > 0 && status <= EXGAP_AT_ZERO; status++)
        if (exg_word_in(word, exg_basis_word(status)))
            return status;
    return -1;
}

exgap_error exg_reader_set_basis(exg_solution_reader *reader, exgap_side side, int64_t position,
                                 exgap_basis_status status)
{
    if (!reader->solution->problem->is_program)
        return EXGAP_OK;
    if (!reader->solution->basis[side])
        EXG_TRY(exg_basis_allocate(reader->context, reader->solution));
    reader->solution->basis[side][position] = (int8_t)status;
    return EXGAP_OK;
}

exgap_error exg_reader_basis(exg_solution_reader *reader, exgap_side side, int64_t position,
                             exg_word word)
{
    if (word.length == 0 || !reader->solution->problem->is_program)
        return EXGAP_OK;
    const int status = exg_basis_status_of(word);
    return status >= 0 ? exg_reader_set_basis(reader, side, position, status)
                       : EXG_REFUSE_LINE(reader, "expected basic, lower, upper or zero, not '%.*s'",
                                         EXG_SHOWN(word));
}
