/* Reads a solution file and matches its names with the model's. */
#include <stdlib.h>

#include "base/leader.h"
#include "base/memory.h"
#include "io/solution/basis.h"
#include "io/solution/formats.h"

enum { HEAD_SIZE = 1 << 14 };

/* A column that the file leaves out has its value if it is fixed, as Gurobi's Constant is. */
static void complete_side(const exg_solution_reader *reader, exgap_side side)
{
    const exgap_problem *problem = reader->solution->problem;
    const exg_axis *axis = &problem->axis[side];
    int64_t missing = 0, first = 0;
    for (int64_t i = 0; i < axis->size; i++) {
        if (reader->tallies[side].is_given[i])
            continue;
        if (problem->is_program && side == EXGAP_COLUMNS && axis->lower[i] == axis->upper[i])
            reader->solution->vectors[side][EXGAP_VALUES][i] = axis->lower[i];
        else if (missing++ == 0)
            first = i;
    }
    char spare[EXGAP_SPARE_NAME_SIZE];
    if (missing > 0)
        exg_warn(reader->context,
                 "%.400s lacks %lld of the %lld %ss, such as '%.128s'; they count as 0",
                 exg_stream_path(reader->stream), (long long)missing, (long long)axis->size,
                 exg_side_name(side), exgap_problem_name(problem, side, first, spare));
}

static exgap_error complete(const exg_solution_reader *reader)
{
    if (reader->matched == 0 && reader->unknown > 0)
        return exg_fail_at(reader->context, exg_stream_path(reader->stream), 0,
                           "no name in the file is one of the model's; its first is '%s'",
                           reader->first_unknown);
    const cs_dl *A = reader->solution->problem->A;
    if (reader->matched == 0 && !reader->may_name_nothing && A->m + A->n > 0)
        return exg_fail_at(reader->context, exg_stream_path(reader->stream), 0,
                           "the file holds no solution");
    if (!reader->is_basis_alone)
        complete_side(reader, EXGAP_COLUMNS);
    if (reader->solution->has_duals)
        complete_side(reader, EXGAP_ROWS);
    if (reader->unknown > 0)
        exg_warn(reader->context, "%.400s has %lld name%s that the model lacks, such as '%s'",
                 exg_stream_path(reader->stream), (long long)reader->unknown,
                 reader->unknown == 1 ? "" : "s", reader->first_unknown);
    return EXGAP_OK;
}

/* The solve mends a basis that has too many members or too few. */
static void fit_basis(const exg_solution_reader *reader)
{
    exgap_solution *solution = reader->solution;
    if (exg_is_ray(reader->status))
        exg_basis_drop(solution);
    if (!solution->basis[EXGAP_COLUMNS])
        return;
    exg_basis_fit(solution);
    const int64_t members = exg_basis_members(solution), rows = solution->problem->A->m;
    if (members != rows)
        exg_warn(reader->context,
                 "%.400s: the basis has %lld members for %lld rows, so a solve repairs it",
                 exg_stream_path(reader->stream), (long long)members, (long long)rows);
}

/* Beside an unbounded ray the values are the ray, and the point has a field of its own. */
static void exchange_ray_and_point(exg_solution_reader *reader)
{
    double *values = reader->solution->vectors[EXGAP_COLUMNS][EXGAP_VALUES];
    for (int64_t j = 0; j < reader->solution->problem->A->n; j++) {
        const double ray = values[j];
        values[j] = reader->point[j];
        reader->point[j] = ray;
    }
}

static exgap_error parse(exg_solution_reader *reader)
{
    const char *head = NULL;
    size_t size = 0;
    EXG_TRY(exg_stream_peek(reader->stream, HEAD_SIZE, &head, &size));
    const char *first = head + strspn(head, " \t\r\n");
    if (first[0] == '{' && first[1 + strspn(first + 1, " \t\r\n")] == '"')
        return exg_read_solution_json(reader);
    char separator = '\0';
    EXG_TRY(exg_find_solution_header(reader->context, (exg_word){head, size}, &separator));
    if (separator)
        return exg_read_solution_csv(reader, separator);
    return exg_is_basis_file(reader, (exg_word){head, size}) ? exg_read_basis(reader)
                                                             : exg_read_solution_sol(reader);
}

static exgap_error measure(exg_team *team, void *solution)
{
    exg_solution_measure(team, solution);
    return EXGAP_OK;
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
    reader->point = exg_allocate(problem->A->n, sizeof *reader->point);
    if (!reader->point)
        return exg_out_of_memory(context);
    EXG_TRY(parse(reader));
    if (reader->status == EXGAP_UNBOUNDED)
        exchange_ray_and_point(reader);
    EXG_TRY(complete(reader));
    fit_basis(reader);
    EXG_TRY(exg_lead_team(context, exgap_problem_nonzeros(problem) / 10, measure, solution));
    if (reader->status == EXGAP_UNBOUNDED)
        return exg_solution_adopt_ray(context, solution, reader->status, reader->point);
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
    exg_set_activity(context, "reading a solution", 0, 0);
    exgap_error error = read_solution(&reader, problem, path);
    exg_set_activity(context, NULL, 0, 0);
    if (error == EXGAP_OK)
        *out = reader.solution;
    else
        exgap_solution_free(reader.solution);
    exg_stream_close(reader.stream);
    free(reader.point);
    free(reader.tallies[EXGAP_COLUMNS].is_given);
    free(reader.tallies[EXGAP_ROWS].is_given);
    return error;
}
