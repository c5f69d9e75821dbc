/* Adding, deleting and changing the rows and columns of a solver's LP. Solutions share the problem,
 * so changes make a new one, at the speed of copying memory, and carry the start over. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/numeric.h"
#include "solve/solver.h"
#include "sparse/edit.h"

/* The next problem and start. */
typedef struct {
    exgap_problem *problem;
    exgap_solution *start;
    const int64_t *new_index[2]; /* by side and old index, negative if deleted; NULL keeps all */
} successor;

static exgap_error check_request(exgap_context *context, const exgap_solver *solver,
                                 exgap_side side, int64_t count)
{
    EXG_TRY(exg_solver_check_idle(context, solver));
    if (!solver->problem->is_program)
        return exg_fail(context, EXGAP_ERR_ARGUMENT,
                        "only the matrix of a linear or quadratic program can be changed");
    if (!exg_is_side(side))
        return exg_fail(context, EXGAP_ERR_ARGUMENT, "%d is no side", (int)side);
    if (count < 0)
        return exg_fail(context, EXGAP_ERR_ARGUMENT, "the count is %lld, but must be at least 0",
                        (long long)count);
    return EXGAP_OK;
}

static exgap_error check_indices(exgap_context *context, const exgap_solver *solver,
                                 exgap_side side, const int64_t *indices, int64_t count)
{
    const char *name = exg_side_name(side);
    int64_t size = exgap_solver_size(solver, side);
    if (!indices && count > 0)
        return exg_fail(context, EXGAP_ERR_ARGUMENT, "the %s indices are NULL", name);
    for (int64_t k = 0; k < count; k++)
        if (indices[k] < 0 || indices[k] >= size)
            return exg_fail(context, EXGAP_ERR_ARGUMENT,
                            "entry %lld has the %s index %lld, but there are %lld %ss",
                            (long long)k, name, (long long)indices[k], (long long)size, name);
    return EXGAP_OK;
}

/* No sum of them can overflow either. */
static exgap_error check_values(exgap_context *context, const double *values, int64_t count)
{
    double sum = 0;
    if (!values && count > 0)
        return exg_fail(context, EXGAP_ERR_ARGUMENT, "the entries' values are NULL");
    for (int64_t k = 0; k < count; k++) {
        sum += fabs(values[k]);
        if (!isfinite(sum))
            return exg_fail(context, EXGAP_ERR_ARGUMENT,
                            "entry %lld is %g, but the entries and their sum must be finite",
                            (long long)k, values[k]);
    }
    return EXGAP_OK;
}

static void carry(void *to, const void *from, size_t size, int64_t count, const int64_t *new_index)
{
    if (!to || !from)
        return;
    if (!new_index)
        memcpy(to, from, (size_t)count * size);
    for (int64_t i = 0; new_index && i < count; i++)
        if (new_index[i] >= 0)
            memcpy((char *)to + (size_t)new_index[i] * size, (const char *)from + (size_t)i * size,
                   size);
}

/* New ones get the name that they would show in a problem without names, or the next free one. */
static bool carry_names(exg_axis *to, const exg_axis *from, exgap_side side,
                        const int64_t *new_index)
{
    if (!from->names)
        return true;
    to->names = new_index ? exg_names_create() : exg_names_copy(from->names);
    bool is_new = false, has_memory = to->names != NULL;
    for (int64_t i = 0; has_memory && new_index && i < from->size; i++) {
        const char *name = exg_names_get(from->names, i);
        has_memory =
            new_index[i] < 0 || exg_names_insert(to->names, name, strlen(name), &is_new) >= 0;
    }
    for (long long number = from->size + 1; has_memory && exg_names_count(to->names) < to->size;
         number++) {
        char name[EXGAP_SPARE_NAME_SIZE];
        (void)snprintf(name, sizeof name, "%c%lld", side == EXGAP_ROWS ? 'R' : 'C', number);
        has_memory = exg_names_insert(to->names, name, strlen(name), &is_new) >= 0;
    }
    return has_memory;
}

static bool carry_hessian(exgap_problem *to, const cs_dl *Q, const int64_t *new_index)
{
    int64_t n = to->A->n;
    if (!Q)
        return true;
    to->Q = new_index ? exg_matrix_select(NULL, Q, n, n, new_index, new_index)
                      : exg_matrix_change(Q, n, n, NULL, 0);
    if (!to->Q)
        return false;
    if (to->Q->p[n] == 0)
        to->Q = cs_dl_spfree(to->Q);
    return true;
}

/* Takes A, which is NULL if memory was short. */
static exgap_error carry_problem(exgap_context *context, const exgap_problem *from, cs_dl *A,
                                 successor *next)
{
    if (!A)
        return exg_out_of_memory(context);
    EXG_TRY(exg_problem_create(context, true, A, &next->problem));
    exgap_problem *to = next->problem;
    to->sense = from->sense;
    to->offset = from->offset;
    to->has_constant_column = from->has_constant_column;
    int8_t *integers = from->integers ? exg_allocate(A->n, sizeof *integers) : NULL;
    if (from->integers && !integers)
        return exg_out_of_memory(context);
    carry(integers, from->integers, sizeof *integers, from->A->n, next->new_index[EXGAP_COLUMNS]);
    exg_problem_take_integers(to, integers);
    for (int side = 0; side < 2; side++) {
        const exg_axis *old = &from->axis[side];
        exg_axis *axis = &to->axis[side];
        carry(axis->linear, old->linear, sizeof(double), old->size, next->new_index[side]);
        carry(axis->lower, old->lower, sizeof(double), old->size, next->new_index[side]);
        carry(axis->upper, old->upper, sizeof(double), old->size, next->new_index[side]);
        if (!carry_names(axis, old, (exgap_side)side, next->new_index[side]))
            return exg_out_of_memory(context);
    }
    return carry_hessian(to, from->Q, next->new_index[EXGAP_COLUMNS]) ? EXGAP_OK
                                                                      : exg_out_of_memory(context);
}

/* A new row is basic, and a new column lies at its bound nearest to 0. A deletion may leave the
 * basis with the wrong count, which the crossover mends. */
static exgap_error carry_start(exgap_context *context, const exgap_solution *from, successor *next)
{
    EXG_TRY(exg_solution_allocate(context, next->problem, &next->start));
    exgap_solution *to = next->start;
    to->has_duals = from->has_duals;
    for (int side = 0; side < 2; side++) {
        int64_t size = from->problem->axis[side].size;
        for (int part = EXGAP_VALUES; part <= EXGAP_DUALS; part++)
            carry(to->vectors[side][part], from->vectors[side][part], sizeof(double), size,
                  next->new_index[side]);
        if (!from->basis[side])
            continue;
        to->basis[side] = exg_allocate(to->problem->axis[side].size, 1);
        if (!to->basis[side])
            return exg_out_of_memory(context);
        carry(to->basis[side], from->basis[side], 1, size, next->new_index[side]);
    }
    const exg_axis *columns = &to->problem->axis[EXGAP_COLUMNS];
    for (int64_t j = from->problem->A->n; j < columns->size; j++) {
        bool is_upper = fabs(columns->upper[j]) < fabs(columns->lower[j]);
        double bound = is_upper ? columns->upper[j] : columns->lower[j];
        to->vectors[EXGAP_COLUMNS][EXGAP_VALUES][j] = isfinite(bound) ? bound : 0;
        if (to->basis[EXGAP_COLUMNS])
            to->basis[EXGAP_COLUMNS][j] = (int8_t)(!isfinite(bound) ? EXGAP_AT_ZERO
                                                   : is_upper       ? EXGAP_AT_UPPER
                                                                    : EXGAP_AT_LOWER);
    }
    return EXGAP_OK;
}

/* Gives the solver its next problem, unless there was an error. */
static exgap_error commit(exgap_context *context, exgap_solver *solver, successor *next,
                          exgap_error error)
{
    if (error == EXGAP_OK && solver->start)
        error = carry_start(context, solver->start, next);
    exgap_solution_free(error == EXGAP_OK ? solver->start : next->start);
    exgap_problem_free(error == EXGAP_OK ? solver->problem : next->problem);
    if (error == EXGAP_OK) {
        solver->start = next->start;
        solver->problem = next->problem;
    }
    return error;
}

static exgap_error check_starts(exgap_context *context, const int64_t *starts, int64_t count)
{
    if (!starts || starts[0] != 0)
        return exg_fail(context, EXGAP_ERR_ARGUMENT, "the starts must begin with 0");
    for (int64_t k = 0; k < count; k++)
        if (starts[k + 1] < starts[k])
            return exg_fail(context, EXGAP_ERR_ARGUMENT, "the starts decrease at index %lld",
                            (long long)k + 1);
    return EXGAP_OK;
}

void exg_pending_changes_release(exg_pending_changes *pending)
{
    free(pending->entries);
    free(pending->lines[EXGAP_COLUMNS]);
    free(pending->lines[EXGAP_ROWS]);
    *pending = (exg_pending_changes){0};
}

/* NaN stands for the default. The assignment makes huge bounds infinite. */
static exgap_error assign_added(exgap_context *context, const exg_pending_changes *pending,
                                exgap_side side, exgap_problem *problem)
{
    const exg_axis *axis = &problem->axis[side];
    double *const vectors[] = {axis->linear, axis->lower, axis->upper};
    const int64_t count = pending->line_counts[side];
    for (exgap_field field = EXGAP_LINEAR; field <= EXGAP_UPPER; field++) {
        if (!vectors[field] || count == 0)
            continue;
        for (int64_t k = 0; k < count; k++)
            if (!isnan(pending->lines[side][k][field]))
                vectors[field][axis->size - count + k] = pending->lines[side][k][field];
        EXG_TRY(exg_problem_assign(context, problem, side, field, vectors[field], axis->size));
    }
    return EXGAP_OK;
}

exgap_error exg_solver_apply_changes(exgap_context *context, exgap_solver *solver)
{
    exg_pending_changes *pending = &solver->pending;
    if (pending->entry_count + pending->line_counts[0] + pending->line_counts[1] == 0)
        return EXGAP_OK;
    successor next = {0};
    cs_dl *A = exg_matrix_change(solver->problem->A, exgap_solver_size(solver, EXGAP_ROWS),
                                 exgap_solver_size(solver, EXGAP_COLUMNS), pending->entries,
                                 pending->entry_count);
    exgap_error error = carry_problem(context, solver->problem, A, &next);
    for (exgap_side side = EXGAP_COLUMNS; side <= EXGAP_ROWS && error == EXGAP_OK; side++)
        error = assign_added(context, pending, side, next.problem);
    EXG_TRY(commit(context, solver, &next, error));
    exg_pending_changes_release(pending);
    return EXGAP_OK;
}

int64_t exgap_solver_size(const exgap_solver *solver, exgap_side side)
{
    return solver && exg_is_side(side)
               ? solver->problem->axis[side].size + solver->pending.line_counts[side]
               : 0;
}

static bool reserve_entries(exg_pending_changes *pending, int64_t more)
{
    return exg_reserve(&pending->entries, &pending->entry_capacity, pending->entry_count + more,
                       sizeof *pending->entries);
}

static void put_entry(exg_pending_changes *pending, int64_t row, int64_t column, double value,
                      bool adds)
{
    const int64_t order = pending->entry_count++;
    pending->entries[order] = (exg_change){column, row, order, value, adds};
}

exgap_error exgap_solver_add(exgap_context *context, exgap_solver *solver, exgap_side side,
                             int64_t count, const int64_t *starts, const int64_t *indices,
                             const double *values, const double *linear, const double *lower,
                             const double *upper)
{
    EXG_TRY(check_request(context, solver, side, count));
    if (count == 0)
        return EXGAP_OK;
    const bool is_rows = side == EXGAP_ROWS;
    const int64_t first = exgap_solver_size(solver, side),
                  others = exgap_solver_size(solver, !side);
    const int64_t size = first + exg_min_count(count, EXG_MAX_SIDE + 1);
    const int64_t m = is_rows ? size : others, n = is_rows ? others : size;
    EXG_TRY(exg_check_shape(context, true, m, n));
    EXG_TRY(check_starts(context, starts, count));
    EXG_TRY(check_indices(context, solver, is_rows ? EXGAP_COLUMNS : EXGAP_ROWS, indices,
                          starts[count]));
    EXG_TRY(check_values(context, values, starts[count]));
    const double *const vectors[] = {linear, lower, upper};
    for (exgap_field field = EXGAP_LINEAR; field <= EXGAP_UPPER; field++)
        if (vectors[field])
            EXG_TRY(exg_check_vector(context, solver->problem, side, field, vectors[field], first,
                                     count));
    exg_pending_changes *pending = &solver->pending;
    if (!reserve_entries(pending, starts[count]) ||
        !exg_reserve(&pending->lines[side], &pending->line_capacities[side],
                     pending->line_counts[side] + count, sizeof *pending->lines[side]))
        return exg_out_of_memory(context);
    for (int64_t line = 0; line < count; line++) {
        double *fields = pending->lines[side][pending->line_counts[side]++];
        for (int field = EXGAP_LINEAR; field <= EXGAP_UPPER; field++)
            fields[field] = vectors[field] ? vectors[field][line] : NAN;
        for (int64_t k = starts[line]; k < starts[line + 1]; k++)
            put_entry(pending, is_rows ? first + line : indices[k],
                      is_rows ? indices[k] : first + line, values[k], true);
    }
    return EXGAP_OK;
}

exgap_error exgap_solver_delete(exgap_context *context, exgap_solver *solver, exgap_side side,
                                int64_t count, const int64_t *indices)
{
    EXG_TRY(check_request(context, solver, side, count));
    EXG_TRY(check_indices(context, solver, side, indices, count));
    if (count == 0)
        return EXGAP_OK;
    EXG_TRY(exg_solver_apply_changes(context, solver));
    const cs_dl *A = solver->problem->A;
    int64_t sizes[2] = {A->n, A->m}, size = sizes[side];
    int64_t *new_index = exg_allocate(size, sizeof *new_index);
    if (!new_index)
        return exg_out_of_memory(context);
    for (int64_t k = 0; k < count; k++)
        new_index[indices[k]] = -1;
    sizes[side] = 0;
    for (int64_t i = 0; i < size; i++)
        if (new_index[i] == 0)
            new_index[i] = sizes[side]++;
    successor next = {0};
    next.new_index[side] = new_index;
    cs_dl *rest = exg_matrix_select(NULL, A, sizes[EXGAP_ROWS], sizes[EXGAP_COLUMNS],
                                    next.new_index[EXGAP_ROWS], next.new_index[EXGAP_COLUMNS]);
    exgap_error error = carry_problem(context, solver->problem, rest, &next);
    error = commit(context, solver, &next, error);
    free(new_index);
    return error;
}

exgap_error exgap_solver_set_coefficients(exgap_context *context, exgap_solver *solver,
                                          int64_t count, const int64_t *rows,
                                          const int64_t *columns, const double *values)
{
    EXG_TRY(check_request(context, solver, EXGAP_ROWS, count));
    EXG_TRY(check_indices(context, solver, EXGAP_ROWS, rows, count));
    EXG_TRY(check_indices(context, solver, EXGAP_COLUMNS, columns, count));
    EXG_TRY(check_values(context, values, count));
    if (!reserve_entries(&solver->pending, count))
        return exg_out_of_memory(context);
    for (int64_t k = 0; k < count; k++)
        put_entry(&solver->pending, rows[k], columns[k], values[k], false);
    return EXGAP_OK;
}
