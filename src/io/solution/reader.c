#include "io/solution/reader.h"

#include <math.h>

#include "base/memory.h"
#include "io/number.h"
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

int64_t exg_reader_find(const exg_solution_reader *reader, exgap_side side, exg_word name)
{
    const exg_axis *axis = &reader->solution->problem->axis[side];
    int64_t likely = reader->tallies[side].following;
    if (!axis->names)
        return default_position(side, axis->size, name);
    return exg_names_match(axis->names, likely, name.text, name.length)
               ? likely
               : exg_names_find(axis->names, name.text, name.length);
}

exgap_error exg_reader_count(exg_solution_reader *reader, exgap_side side, exg_word name,
                             int64_t position)
{
    exg_side_tally *tally = &reader->tallies[side];
    if (position < 0) {
        if (reader->unknown++ == 0)
            (void)snprintf(reader->first_unknown, sizeof reader->first_unknown, "%.*s",
                           EXG_SHOWN(name));
        return EXGAP_OK;
    }
    if (tally->is_given[position])
        return EXG_REFUSE_LINE(reader, "%s '%.*s' is given twice", exg_side_name(side),
                               EXG_SHOWN(name));
    tally->is_given[position] = true;
    tally->following = position + 1;
    return EXGAP_OK;
}

exgap_error exg_reader_number(exg_solution_reader *reader, exg_word text, double *value)
{
    if (exg_parse_number(text, value) && isfinite(*value))
        return EXGAP_OK;
    return EXG_REFUSE_LINE(reader, "'%.*s' is not a finite number", EXG_SHOWN(text));
}

exgap_error exg_reader_status(exg_solution_reader *reader, exg_word cell)
{
    exgap_status status = EXGAP_UNSOLVED;
    while (status <= EXGAP_INTERRUPTED && !exg_word_in(cell, exgap_status_name(status)))
        status++;
    if (status > EXGAP_INTERRUPTED)
        return EXG_REFUSE_LINE(reader, "'%.*s' is no status", EXG_SHOWN(cell));
    reader->status = status;
    if (status != EXGAP_UNBOUNDED)
        return EXGAP_OK;
    reader->direction = exg_allocate(reader->solution->problem->A->n, sizeof(double));
    return reader->direction ? EXGAP_OK : exg_out_of_memory(reader->context);
}

double *exg_reader_vector(exg_solution_reader *reader, exgap_side side, exgap_part part)
{
    exgap_solution *solution = reader->solution;
    if (side == EXGAP_ROWS) {
        bool is_read = part == (solution->problem->is_lp ? EXGAP_DUALS : EXGAP_VALUES);
        solution->has_duals |= is_read;
        return is_read ? solution->vectors[side][part] : NULL;
    }
    /* An LP without rows has reduced costs for its only duals. */
    solution->has_duals |= part == EXGAP_DUALS && solution->problem->A->m == 0;
    if (part == (reader->direction ? EXGAP_POINT : EXGAP_VALUES))
        return solution->vectors[side][EXGAP_VALUES];
    return part == EXGAP_VALUES ? reader->direction : NULL;
}

exgap_error exg_reader_basis(exg_solution_reader *reader, exgap_side side, int64_t position,
                             exg_word word)
{
    for (int status = EXGAP_BASIC; status <= EXGAP_AT_ZERO; status++)
        if (exg_word_in(word, exg_basis_word(status))) {
            reader->solution->basis[side][position] = (int8_t)status;
            return EXGAP_OK;
        }
    return EXG_REFUSE_LINE(reader, "expected basic, lower, upper or zero, not '%.*s'",
                           EXG_SHOWN(word));
}
