/* Times the LDL' of each model's [I A'; A -I] beside SuiteSparse's LDL in the same order, on one
 * thread.     make bench && bench/factor MODEL... */
#include <ldl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "kernels/kernels.h"
#include "sparse/supernode.h"

static const double MOST_SIMPLICIAL_FLOPS = 2e10;

/* P K P' with its diagonal, in the upper triangle. */
static cs_di *permuted(const cs_di *K, const exg_ordering *o, const double *diagonal)
{
    int32_t *inverse = cs_di_pinv(o->node, K->n);
    cs_di *upper = cs_di_symperm(K, inverse, 1), *D = cs_di_spalloc(K->n, K->n, K->n, 1, 0);
    for (int32_t k = 0; k <= K->n; k++)
        D->p[k] = k;
    for (int32_t k = 0; k < K->n; k++) {
        D->i[k] = k;
        D->x[k] = diagonal[k];
    }
    cs_di *sum = cs_di_add(upper, D, 1, 1);
    cs_di_spfree(upper);
    cs_di_spfree(D);
    cs_di_free(inverse);
    return sum;
}

static double time_simplicial(cs_di *U, exg_pool *pool)
{
    const int n = U->n;
    int *Lp = EXG_TAKE(pool, 5 * (n + 1), int), *parent = Lp + n + 1, *counts = parent + n;
    double *D = EXG_TAKE(pool, 2 * n, double);
    ldl_symbolic(n, U->p, U->i, Lp, parent, counts, counts + n, NULL, NULL);
    int *Li = EXG_TAKE(pool, Lp[n], int);
    double *Lx = EXG_TAKE(pool, Lp[n], double), began = exg_clock();
    ldl_numeric(n, U->p, U->i, U->x, Lp, parent, counts, Li, Lx, D, D + n, counts + 2 * n,
                counts + n, NULL, NULL);
    return exg_clock() - began;
}

static exgap_error compare(exgap_context *context, const exgap_problem *lp, const cs_di *K,
                           exg_ordering *o, exg_ldl *ldl, exg_pool *pool)
{
    const exg_kernels *kernels = NULL;
    EXG_TRY(exg_kernels_choose(context, &kernels));
    double work = 0, began = exg_clock(), factor = INFINITY, solve = INFINITY;
    EXG_TRY(exg_order(context, K, (int32_t)lp->A->n, (exg_factor_use){20, 250}, &work, o));
    const double ordered = exg_clock();
    EXG_TRY(exg_ldl_create(context, kernels->supernodes, K, o, ldl));
    const double analysed = exg_clock();
    double *diagonal = EXG_TAKE(pool, K->n, double), *b = EXG_TAKE(pool, ldl->vector_size, double);
    for (int32_t k = 0; k < K->n; k++)
        diagonal[k] = o->node[k] < lp->A->n ? 1 : -1;
    for (int round = 0; round < 3; round++) {
        const double start = exg_clock();
        EXG_TRY(exg_ldl_factor(context, NULL, ldl, diagonal));
        const double between = exg_clock();
        exg_ldl_solve(NULL, ldl, b);
        solve = fmin(solve, exg_clock() - between);
        factor = fmin(factor, between - start);
    }
    cs_di *U = permuted(K, o, diagonal);
    printf("%9.2e entries %9.2e flops | ms: order %8.1f analyse %7.1f factor %8.2f solve %6.2f LDL "
           "%8.1f"
           " | ns a unit of work: %.2f %.2f %.2f\n",
           o->entries, o->flops, 1e3 * (ordered - began), 1e3 * (analysed - ordered), 1e3 * factor,
           1e3 * solve, o->flops < MOST_SIMPLICIAL_FLOPS ? 1e3 * time_simplicial(U, pool) : NAN,
           1e9 * (ordered - began) / work, 1e9 * factor / o->factor_work,
           1e9 * solve / o->solve_work);
    cs_di_spfree(U);
    return EXGAP_OK;
}

int main(int count, char **arguments)
{
    exgap_context *context = exgap_context_create();
    exgap_error error = context ? EXGAP_OK : EXGAP_ERR_MEMORY;
    for (int i = 1; error == EXGAP_OK && i < count; i++) {
        exgap_problem *lp = NULL;
        if ((error = exgap_problem_read(context, arguments[i], &lp)) != EXGAP_OK)
            break;
        cs_di *K = exg_kkt_matrix(lp->A, NULL, 1);
        exg_ordering ordering = {0};
        exg_ldl ldl = {0};
        exg_pool pool = {0};
        printf("%-30.30s",
               strrchr(arguments[i], '/') ? strrchr(arguments[i], '/') + 1 : arguments[i]);
        error = K ? compare(context, lp, K, &ordering, &ldl, &pool) : exg_out_of_memory(context);
        exg_pool_release(&pool);
        exg_ldl_release(&ldl);
        exg_ordering_release(&ordering);
        cs_di_spfree(K);
        exgap_problem_free(lp);
    }
    if (error != EXGAP_OK)
        (void)fprintf(stderr, "%s\n", exgap_error_message(context));
    exgap_context_free(context);
    return error != EXGAP_OK;
}
