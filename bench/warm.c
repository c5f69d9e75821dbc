/* warm TOLERANCE MODEL...: the time of a warm start over that of a cold one, after each cost,
 * or each right-hand side, has changed by a random amount of up to 1%. A change that leaves no
 * optimum within the limit is left out. The start is a point and its duals, as a solution file has
 * them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/random.h"
#include "exgap.h"

/* Changes the costs of the columns, or both bounds of the rows alike. */
static exgap_error perturb(exgap_context *context, const exgap_problem *problem, exgap_side side,
                           exgap_solver *solver)
{
    const int64_t size = exgap_problem_size(problem, side);
    double *changed = calloc((size_t)size + 1, sizeof *changed);
    exgap_error error = changed ? EXGAP_OK : EXGAP_ERR_MEMORY;
    for (int field = EXGAP_LINEAR; field <= EXGAP_UPPER && error == EXGAP_OK; field++) {
        if ((field == EXGAP_LINEAR) != (side == EXGAP_COLUMNS))
            continue;
        const double *values = exgap_problem_vector(problem, side, field);
        exg_rng rng = exg_rng_seed(1);
        for (int64_t i = 0; i < size; i++)
            changed[i] = values[i] * exg_rng_uniform(&rng, 0.99, 1.01);
        error = exgap_solver_update(context, solver, side, field, changed, size);
    }
    free(changed);
    return error;
}

/* NULL unless it is optimal. `side` is NULL for the problem as it is. */
static exgap_solution *solve(exgap_context *context, exgap_problem *problem, const exgap_side *side,
                             const exgap_solution *start)
{
    exgap_solver *solver = NULL;
    exgap_solution *solution = NULL;
    if (exgap_solver_create(context, problem, &solver) == EXGAP_OK &&
        (!side || perturb(context, problem, *side, solver) == EXGAP_OK) &&
        exgap_solver_set_start(context, solver, start) == EXGAP_OK)
        exgap_solver_solve(context, solver, &solution);
    exgap_solver_free(solver);
    if (solution && exgap_solution_status(solution) == EXGAP_OPTIMAL)
        return solution;
    exgap_solution_free(solution);
    return NULL;
}

/* NaN without a cold optimum, and infinite with no warm one. */
static double warm_over_cold(exgap_context *context, exgap_problem *problem, exgap_side side,
                             const exgap_solution *start)
{
    exgap_solution *cold = solve(context, problem, &side, NULL);
    exgap_solution *warm = cold ? solve(context, problem, &side, start) : NULL;
    double ratio = !cold   ? NAN
                   : !warm ? INFINITY
                           : exgap_solution_number(warm, EXGAP_SECONDS) /
                                 exgap_solution_number(cold, EXGAP_SECONDS);
    exgap_solution_free(cold);
    exgap_solution_free(warm);
    return ratio;
}

int main(int argc, char **argv)
{
    exgap_context *context = exgap_context_create();
    if (argc < 3 || exgap_set_option(context, "tolerance", argv[1]) != EXGAP_OK ||
        exgap_set_option(context, "time-limit", "20") != EXGAP_OK) {
        (void)fputs("usage: warm TOLERANCE MODEL...\n", stderr);
        return 2;
    }
    double logs[2] = {0}, counts[2] = {0};
    printf("%8s%8s\n", "costs", "rows");
    for (int i = 2; i < argc; i++) {
        exgap_problem *problem = NULL;
        if (exgap_problem_read(context, argv[i], &problem) != EXGAP_OK) {
            (void)fprintf(stderr, "%s\n", exgap_error_message(context));
            return 2;
        }
        exgap_solution *first = solve(context, problem, NULL, NULL), *start = NULL;
        if (first)
            exgap_solution_create(context, problem,
                                  exgap_solution_vector(first, EXGAP_COLUMNS, EXGAP_VALUES),
                                  exgap_solution_vector(first, EXGAP_ROWS, EXGAP_DUALS), &start);
        exgap_solution_free(first);
        for (int side = 0; side < 2; side++) {
            double ratio = start ? warm_over_cold(context, problem, side, start) : NAN;
            logs[side] += isnan(ratio) ? 0 : log(ratio);
            counts[side] += !isnan(ratio);
            printf("%8.2f", ratio);
        }
        printf("  %s\n", argv[i]);
        exgap_solution_free(start);
        exgap_problem_free(problem);
    }
    printf("%8.2f%8.2f  geometric means of %.0f and %.0f models\n", exp(logs[0] / counts[0]),
           exp(logs[1] / counts[1]), counts[0], counts[1]);
    exgap_context_free(context);
    return 0;
}
