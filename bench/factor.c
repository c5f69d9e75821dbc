/* factor MODEL [PATTERN]: times the LDL' of the model's [I A'; A -I] beside SuiteSparse's LDL in
 * the same order, on one thread and in milliseconds. The nanoseconds for each unit of counted work
 * should be alike. PATTERN gets the ordered upper triangle as pairs of 32-bit indices, for
 * cholmod.py. */
#include <ldl.h>
#include <math.h>
#include <stdio.h>

#include "kernels/kernels.h"
#include "linsys/kkt.h"

static const double MOST_SIMPLICIAL_FLOPS = 2e10;

/* P K P' with its diagonal, in the upper triangle. */
static cs_di *permuted(const cs_dl *A, const exg_kkt *kkt, const double *diagonal, exg_pool *pool)
{
    const int32_t size = exg_kkt_size(kkt);
    int32_t *pivot_of = EXG_TAKE(pool, size, int32_t);
    cs_di *triplets = cs_di_spalloc(size, size, 1, 1, 1);
    for (int32_t k = 0; k < size; k++) {
        pivot_of[exg_kkt_line(kkt, k)] = k;
        cs_di_entry(triplets, k, k, diagonal[k]);
    }
    for (int64_t j = 0; j < A->n; j++)
        for (int64_t k = A->p[j]; k < A->p[j + 1]; k++) {
            const int32_t a = pivot_of[j], b = pivot_of[A->n + A->i[k]];
            cs_di_entry(triplets, a < b ? a : b, a < b ? b : a, A->x[k]);
        }
    cs_di *upper = cs_di_compress(triplets);
    cs_di_spfree(triplets);
    return upper;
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

static exgap_error write_pattern(exgap_context *context, const cs_di *U, const char *path)
{
    FILE *file = fopen(path, "wb");
    for (int32_t j = 0; file && j < U->n; j++)
        for (int32_t k = U->p[j]; k < U->p[j + 1]; k++)
            (void)fwrite((int32_t[]){U->i[k], j}, sizeof j, 2, file);
    return file && fclose(file) == 0 ? EXGAP_OK
                                     : exg_fail(context, EXGAP_ERR_OUTPUT, "cannot write %s", path);
}

static exgap_error compare(exg_kkt *kkt, exg_pool *pool, const char *pattern)
{
    const exg_factor_use use = {20, 250};
    const cs_dl *A = kkt->problem->A;
    double began = exg_clock(), factor = INFINITY, solve = INFINITY;
    EXG_TRY(exg_kkt_select(kkt, NULL, use, (exg_order_method){0}));
    while (isfinite(exg_kkt_cost_of(kkt).better_order_work))
        EXG_TRY(exg_kkt_improve_order(kkt, use));
    const double ordered = exg_clock(), order_work = *kkt->work;
    EXG_TRY(exg_kkt_analyse(kkt));
    const double analysed = exg_clock();
    double *diagonal = EXG_TAKE(pool, A->n + A->m, double),
           *b = EXG_TAKE(pool, A->n + A->m, double);
    for (int32_t k = 0; k < exg_kkt_size(kkt); k++)
        diagonal[k] = exg_kkt_line(kkt, k) < A->n ? 1 : -1;
    for (int round = 0; round < 3; round++) {
        const double start = exg_clock();
        EXG_TRY(exg_kkt_factor(kkt, diagonal));
        const double between = exg_clock();
        exg_kkt_solve(kkt, b);
        solve = fmin(solve, exg_clock() - between);
        factor = fmin(factor, between - start);
    }
    const exg_kkt_cost cost = exg_kkt_cost_of(kkt);
    cs_di *U = permuted(A, kkt, diagonal, pool);
    printf("flops %.3g factor %.2f LDL %.2f solve %.2f order %.1f analyse %.1f\n", cost.flops,
           1e3 * factor, cost.flops < MOST_SIMPLICIAL_FLOPS ? 1e3 * time_simplicial(U, pool) : NAN,
           1e3 * solve, 1e3 * (ordered - began), 1e3 * (analysed - ordered));
    printf("ns a unit of work: order %.2f factor %.2f solve %.2f\n",
           1e9 * (ordered - began) / order_work, 1e9 * factor / cost.factor_work,
           1e9 * solve / cost.solve_work);
    const exgap_error error = pattern ? write_pattern(kkt->context, U, pattern) : EXGAP_OK;
    cs_di_spfree(U);
    return error;
}

int main(int argc, char **argv)
{
    exgap_context *context = argc > 1 ? exgap_context_create() : NULL;
    if (!context) {
        (void)fputs("usage: factor MODEL [PATTERN]\n", stderr);
        return 2;
    }
    exgap_problem *lp = NULL;
    const exg_kernels *kernels = NULL;
    exgap_error error = exg_kernels_choose(context, &kernels);
    if (error == EXGAP_OK)
        error = exgap_problem_read(context, argv[1], &lp);
    if (error == EXGAP_OK) {
        exg_pool pool = {0};
        exg_kkt kkt = {context, NULL, kernels->ldl, lp, .work = &(double){0}};
        error = compare(&kkt, &pool, argv[2]);
        exg_kkt_release(&kkt);
        exg_pool_release(&pool);
    }
    if (error != EXGAP_OK)
        (void)fprintf(stderr, "%s\n", exgap_error_message(context));
    exgap_problem_free(lp);
    exgap_context_free(context);
    return error != EXGAP_OK;
}
