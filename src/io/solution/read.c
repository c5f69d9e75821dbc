/* Reads a solution file and matches its names with the model's. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "io/number.h"
#include "io/solution/basis.h"
#include "io/solution/reader.h"

enum { HEAD_SIZE = 16 };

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
    tally->given++;
    tally->following = position + 1;
    return EXGAP_OK;
}

exgap_error exg_reader_number(exg_solution_reader *reader, exg_word text, double *value)
{
    if (exg_parse_number(text, value) && isfinite(*value))
        return EXGAP_OK;
    return EXG_REFUSE_LINE(reader, "'%.*s' is not a finite number", EXG_SHOWN(text));
}

static void warn_of_missing(const exg_solution_reader *reader, exgap_side side)
{
    const exgap_problem *problem = reader->solution->problem;
    const exg_side_tally *tally = &reader->tallies[side];
    int64_t size = problem->axis[side].size, first = 0;
    if (tally->given == size)
        return;
    while (tally->is_given[first])
        first++;
    char spare[EXGAP_SPARE_NAME_SIZE];
    exg_warn(reader->context,
             "%.400s lacks %lld of the %lld %ss, such as '%.128s'; they count as 0",
             exg_stream_path(reader->stream), (long long)(size - tally->given), (long long)size,
             exg_side_name(side), exgap_problem_name(problem, side, first, spare));
}

static void warn_of_names(const exg_solution_reader *reader)
{
    warn_of_missing(reader, EXGAP_COLUMNS);
    if (reader->solution->has_duals)
        warn_of_missing(reader, EXGAP_ROWS);
    if (reader->unknown > 0)
        exg_warn(reader->context, "%.400s has %lld name%s that the model lacks, such as '%s'",
                 exg_stream_path(reader->stream), (long long)reader->unknown,
                 reader->unknown == 1 ? "" : "s", reader->first_unknown);
}

static exgap_error parse(exg_solution_reader *reader)
{
    const char *head = NULL;
    size_t size = 0;
    EXG_TRY(exg_stream_peek(reader->stream, HEAD_SIZE, &head, &size));
    bool is_csv = strncmp(head, "kind,", 5) == 0 || strncmp(head, "\"kind\",", 7) == 0;
    return is_csv ? exg_read_solution_csv(reader) : exg_read_solution_sol(reader);
}

static exgap_error read_solution(exg_solution_reader *reader, exgap_problem *problem,
                                 const char *path)
{
    exgap_context *context = reader->context;
    EXG_TRY(exg_stream_open(context, path, &reader->stream));
    EXG_TRY(exg_solution_allocate(context, problem, &reader->solution));
    exgap_solution *solution = reader->solution;
    solution->has_duals = false;
    for (int side = 0; side < 2; side++) {
        reader->tallies[side].is_given = exg_allocate(problem->axis[side].size, sizeof(bool));
        if (!reader->tallies[side].is_given)
            return exg_out_of_memory(context);
    }
    EXG_TRY(parse(reader));
    warn_of_names(reader);
    if (solution->basis[EXGAP_COLUMNS] &&
        (exg_is_ray(reader->status) || !exg_basis_fit(solution))) {
        exg_warn(context, "%.400s: its basis does not fit the model, and is left out", path);
        exg_basis_drop(solution);
    }
    exg_solution_measure(NULL, solution);
    if (reader->status == EXGAP_UNBOUNDED)
        return exg_solution_adopt_ray(context, solution, reader->status, reader->direction);
    if (reader->status == EXGAP_INFEASIBLE)
        return exg_solution_adopt_ray(context, solution, reader->status,
                                      solution->vectors[EXGAP_ROWS][EXGAP_DUALS]);
    solution->status = reader->status;
    return EXGAP_OK;
}

exgap_error exgap_solution_read(exgap_context *context, exgap_problem *problem, const char *path,
                                exgap_solution **out)
{
    if (out)
        *out = NULL;
    if (!context || !problem || !path || !out)
        return exg_fail(context, EXGAP_ERR_ARGUMENT,
                        "reading a solution needs a problem, a path and a place");
    exg_start_clock(context);
    exg_solution_reader reader = {.context = context};
    exgap_error error = read_solution(&reader, problem, path);
    if (error == EXGAP_OK)
        *out = reader.solution;
    else
        exgap_solution_free(reader.solution);
    exg_stream_close(reader.stream);
    free(reader.direction);
    free(reader.tallies[EXGAP_COLUMNS].is_given);
    free(reader.tallies[EXGAP_ROWS].is_given);
    return error;
}
