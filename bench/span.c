/* span MODEL SOLUTION [OPTION VALUE]...: reads, solves and writes on one thread, with every
 * parallel loop cut as for a large server and its tasks timed. Prints each phase's work and span in
 * CPU seconds and its loops, and then the iterations. The span counts only the longest task of a
 * loop. threads.py calls this. */
#include <stdio.h>

#include "base/context.h"
#include "base/system.h"

enum { MODELLED_THREADS = 256 };

static exgap_error run(exgap_context *context, int argc, char **argv, exgap_problem **problem,
                       exgap_solver **solver, exgap_solution **solution)
{
    for (int k = 3; k + 1 < argc; k += 2)
        EXG_TRY(exgap_set_option(context, argv[k], argv[k + 1]));
    EXG_TRY(exgap_problem_read(context, argv[1], problem));
    EXG_TRY(exgap_solver_create(context, *problem, solver));
    EXG_TRY(exgap_solver_solve(context, *solver, solution));
    return exgap_solution_write(context, *solution, argv[2]);
}

int main(int argc, char **argv)
{
    exg_keep_freed_memory();
    exgap_context *context = argc >= 3 ? exgap_context_create() : NULL;
    if (!context) {
        (void)fputs("usage: span MODEL SOLUTION [OPTION VALUE]...\n", stderr);
        return 2;
    }
    exgap_problem *problem = NULL;
    exgap_solver *solver = NULL;
    exgap_solution *solution = NULL;
    const exg_phases *phases = &context->phases;
    context->phases.modelled_threads = MODELLED_THREADS;
    const exgap_error error = run(context, argc, argv, &problem, &solver, &solution);
    if (error != EXGAP_OK)
        (void)fprintf(stderr, "%s\n", exgap_error_message(context));
    for (exg_phase phase = EXG_PHASE_READ; error == EXGAP_OK && phase < EXG_PHASE_COUNT; phase++)
        printf("%s %.6f %.6f %lld\n", exg_phase_name(phase), phases->work[phase],
               phases->work[phase] - phases->overlapped[phase], (long long)phases->loops[phase]);
    if (error == EXGAP_OK)
        printf("iterations %.0f\n", exgap_solution_number(solution, EXGAP_ITERATIONS));
    exgap_solution_free(solution);
    exgap_solver_free(solver);
    exgap_problem_free(problem);
    exgap_context_free(context);
    return error != EXGAP_OK;
}
