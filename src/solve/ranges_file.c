/* Sensitivity ranges as CSV. */
#include "base/memory.h"
#include "io/output.h"
#include "model/solution.h"

enum { FIELDS = EXGAP_UPPER + 1 };

typedef struct {
    const exgap_problem *lp;
    exgap_side side;
    double *from[FIELDS], *to[FIELDS];
} side_ranges;

static void write_line(exg_output *output, const void *argument, int64_t i)
{
    const side_ranges *r = argument;
    char spare[EXGAP_SPARE_NAME_SIZE];
    exg_output_text(output, r->side == EXGAP_ROWS ? "row," : "column,");
    exg_output_csv_text(output, exgap_problem_name(r->lp, r->side, i, spare));
    for (exgap_field field = EXGAP_LINEAR; field <= EXGAP_UPPER; field++) {
        const double *const vectors[] = {exgap_problem_vector(r->lp, r->side, field),
                                         r->from[field], r->to[field]};
        for (int k = 0; k < 3; k++) {
            exg_output_text(output, ",");
            if (vectors[0])
                exg_output_number(output, vectors[k][i]);
        }
    }
    exg_output_text(output, "\n");
}

static exgap_error write_ranges(exgap_context *context, const exgap_solution *solution,
                                const char *path, exg_pool *pool)
{
    const exgap_problem *lp = solution->problem;
    side_ranges sides[2] = {{.lp = lp, .side = EXGAP_COLUMNS}, {.lp = lp, .side = EXGAP_ROWS}};
    for (side_ranges *r = sides; r < sides + 2; r++)
        for (exgap_field field = r->side == EXGAP_ROWS ? EXGAP_LOWER : EXGAP_LINEAR;
             field <= EXGAP_UPPER; field++) {
            r->from[field] = EXG_TAKE(pool, lp->axis[r->side].size, double);
            r->to[field] = EXG_TAKE(pool, lp->axis[r->side].size, double);
            if (pool->failed)
                return exg_out_of_memory(context);
            EXG_TRY(exgap_solution_ranges(context, solution, r->side, field, r->from[field],
                                          r->to[field]));
        }
    exg_output *output = NULL;
    EXG_TRY(exg_output_open(context, path, &output));
    exg_output_text(
        output,
        "kind,name,cost,cost_from,cost_to,lower,lower_from,lower_to,upper,upper_from,upper_to\n");
    for (int side = 0; side < 2; side++)
        exg_output_items(output, lp->axis[side].size, NULL, write_line, &sides[side]);
    return exg_output_commit(output);
}

exgap_error exgap_solution_write_ranges(exgap_context *context, const exgap_solution *solution,
                                        const char *path)
{
    if (!context || !solution || !path)
        return exg_fail(context, EXGAP_ERR_ARGUMENT, "writing needs a solution and a path");
    exg_pool pool = {0};
    const exgap_error error = write_ranges(context, solution, path, &pool);
    exg_pool_release(&pool);
    return error;
}
