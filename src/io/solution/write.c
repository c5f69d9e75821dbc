/* Writes a solution as .csv, in full, or as .sol. */
#include <math.h>

#include "io/output.h"
#include "io/solution/basis.h"
#include "io/text.h"

static bool take_suffix(exg_word *path, const char *suffix)
{
    size_t length = strlen(suffix);
    if (path->length < length ||
        !exg_word_in((exg_word){path->text + path->length - length, length}, suffix))
        return false;
    path->length -= length;
    return true;
}

static bool asks_for_sol(const char *path)
{
    exg_word rest = exg_word_of(path);
    if (!take_suffix(&rest, ".gz") && !take_suffix(&rest, ".zst") && !take_suffix(&rest, ".xz"))
        take_suffix(&rest, ".bz2");
    return take_suffix(&rest, ".sol");
}

/* The name of a row or column that has none of its own. */
static void write_default_name(exg_output *output, exgap_side side, int64_t index)
{
    exg_output_bytes(output, side == EXGAP_ROWS ? "R" : "C", 1);
    exg_output_integer(output, index + 1);
}

static void write_csv_name(exg_output *output, const char *name)
{
    size_t length = strlen(name);
    bool is_quoted = length > 0 && (strpbrk(name, ",\"\r\n") || exg_is_blank(name[0]) ||
                                    exg_is_blank(name[length - 1]));
    if (is_quoted)
        exg_output_bytes(output, "\"", 1);
    /* Or a spreadsheet would take it for a formula. */
    if (length > 0 && strchr("=+-@'\t\r", name[0]))
        exg_output_bytes(output, "'", 1);
    if (!is_quoted) {
        exg_output_bytes(output, name, length);
        return;
    }
    for (; *name; name++)
        exg_output_bytes(output, *name == '"' ? "\"\"" : name, *name == '"' ? 2 : 1);
    exg_output_bytes(output, "\"", 1);
}

/* NaN leaves the field empty. */
static void write_field(exg_output *output, double value)
{
    exg_output_bytes(output, ",", 1);
    if (!isnan(value))
        exg_output_number(output, value);
}

static void write_csv_side(exg_output *output, const exgap_solution *solution, exgap_side side,
                           int parts)
{
    const exg_axis *axis = &solution->problem->axis[side];
    const double *vectors[EXG_PART_COUNT];
    for (int part = 0; part < parts; part++)
        vectors[part] = exgap_solution_vector(solution, side, (exgap_part)part);
    for (int64_t i = 0; i < axis->size && exg_output_error(output) == EXGAP_OK; i++) {
        exg_output_text(output, side == EXGAP_ROWS ? "row," : "column,");
        if (axis->names)
            write_csv_name(output, exg_names_get(axis->names, i));
        else
            write_default_name(output, side, i);
        for (int part = 0; part < parts; part++)
            write_field(output, vectors[part] ? vectors[part][i] : NAN);
        if (exg_has_basis(solution)) {
            exg_output_bytes(output, ",", 1);
            exg_output_text(output, exg_basis_word(solution->basis[side][i]));
        }
        exg_output_bytes(output, "\n", 1);
    }
}

static void write_csv(exg_output *output, const exgap_solution *solution)
{
    bool has_point = solution->status == EXGAP_UNBOUNDED;
    const char *fifth = has_point ? ",point" : exg_has_basis(solution) ? ",basis" : "";
    exg_output_text(output, "kind,name,value,dual");
    exg_output_text(output, fifth);
    exg_output_text(output, "\nstatus,");
    exg_output_text(output, exgap_status_name(solution->status));
    write_field(output, solution->numbers[EXGAP_OBJECTIVE]);
    write_field(output, solution->numbers[EXGAP_BOUND]);
    exg_output_text(output, *fifth ? ",\n" : "\n");
    int parts = has_point ? EXGAP_POINT + 1 : EXGAP_DUALS + 1;
    write_csv_side(output, solution, EXGAP_COLUMNS, parts);
    write_csv_side(output, solution, EXGAP_ROWS, parts);
}

/* The format has no way to quote, so a line break in a name becomes an underscore. */
static void write_sol_name(exg_output *output, const char *name)
{
    while (*name) {
        size_t length = strcspn(name, "\r\n");
        exg_output_bytes(output, name, length);
        name += length;
        if (*name) {
            exg_output_bytes(output, "_", 1);
            name++;
        }
    }
}

static void write_sol(exg_output *output, const exgap_solution *solution)
{
    if (solution->status == EXGAP_INFEASIBLE) {
        exg_output_text(output, "=infeas=\n");
        return;
    }
    const exg_axis *columns = &solution->problem->axis[EXGAP_COLUMNS];
    bool is_unbounded = solution->status == EXGAP_UNBOUNDED;
    const double *x = solution->vectors[EXGAP_COLUMNS][is_unbounded ? EXGAP_POINT : EXGAP_VALUES];
    exg_output_text(output, "# Objective value = ");
    exg_output_number(output, is_unbounded ? copysign(INFINITY, -solution->problem->sense)
                                           : solution->numbers[EXGAP_OBJECTIVE]);
    exg_output_bytes(output, "\n", 1);
    for (int64_t j = 0; j < columns->size && exg_output_error(output) == EXGAP_OK; j++) {
        if (columns->names)
            write_sol_name(output, exg_names_get(columns->names, j));
        else
            write_default_name(output, EXGAP_COLUMNS, j);
        exg_output_bytes(output, " ", 1);
        exg_output_number(output, x[j]);
        exg_output_bytes(output, "\n", 1);
    }
}

exgap_error exgap_solution_write(exgap_context *context, const exgap_solution *solution,
                                 const char *path)
{
    if (!context || !solution || !path)
        return exg_fail(context, EXGAP_ERR_ARGUMENT, "writing needs a solution and a path");
    exg_output *output = NULL;
    EXG_TRY(exg_output_open(context, path, &output));
    bool is_sol = asks_for_sol(path);
    if (is_sol)
        write_sol(output, solution);
    else
        write_csv(output, solution);
    EXG_TRY(exg_output_commit(output));
    if (is_sol && !isnan(solution->numbers[EXGAP_RAY_GAIN]))
        exg_warn(context, "%.400s cannot hold the ray that proves the model %s; a .csv can", path,
                 exgap_status_name(solution->status));
    return EXGAP_OK;
}
