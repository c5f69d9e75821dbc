/* presolving MODEL...: what presolve removes from each LP, and what that and one restoration cost
 * on one thread, in products of CXSparse's cs_gaxpy with the same matrix. */
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "transform/presolve/presolve.h"

enum { PRODUCTS = 10 };

static exgap_error measure(exgap_context *context, const char *path, const exgap_problem *lp,
                           double *x, double *y)
{
    double start = exg_clock();
    for (int k = 0; k < PRODUCTS; k++)
        cs_dl_gaxpy(lp->A, x, y);
    double product = (exg_clock() - start) / PRODUCTS;

    exg_presolve *presolve;
    start = exg_clock();
    EXG_TRY(exg_presolve_create(context, NULL, lp, &presolve));
    double reducing = exg_clock() - start;

    /* Zeros serve as the reduced point. */
    start = exg_clock();
    if (presolve)
        exg_postsolve(presolve, NULL, x, y, x + lp->A->n, y + lp->A->m, NULL);
    double restoring = exg_clock() - start;

    const cs_dl *A = presolve ? exg_presolve_reduced(presolve)->A : lp->A;
    printf("%9ld %9ld %10ld %8.3f %9.0f %8.1f  %s\n", (long)A->m, (long)A->n, (long)A->p[A->n],
           reducing, reducing / product, restoring / product, path);
    exg_presolve_free(presolve);
    return EXGAP_OK;
}

static exgap_error run(exgap_context *context, const char *path)
{
    exgap_problem *lp;
    EXG_TRY(exgap_problem_read(context, path, &lp));
    double *x = exg_allocate(2 * lp->A->n, sizeof *x), *y = exg_allocate(2 * lp->A->m, sizeof *y);
    exgap_error error = !lp->is_program ? exg_fail_at(context, path, 0, "not a linear program")
                        : x && y        ? measure(context, path, lp, x, y)
                                        : exg_out_of_memory(context);
    free(x);
    free(y);
    exgap_problem_free(lp);
    return error;
}

int main(int count, char **paths)
{
    exgap_context *context = exgap_context_create();
    if (!context)
        return EXIT_FAILURE;
    int status = EXIT_SUCCESS;
    puts("     rows   columns   nonzeros  seconds  products  restore  model");
    for (int k = 1; k < count; k++) {
        if (run(context, paths[k]) != EXGAP_OK) {
            fprintf(stderr, "%s\n", exgap_error_message(context));
            status = EXIT_FAILURE;
        }
    }
    exgap_context_free(context);
    return status;
}
