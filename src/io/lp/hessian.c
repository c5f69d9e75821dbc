#include "io/lp/hessian.h"

#include <math.h>

#include "sparse/transpose.h"

/* Mirror images may differ by the rounding of six printed digits. */
#define SYMMETRY_TOLERANCE 1e-5

exgap_error exg_hessian_add(exgap_context *context, exg_hessian *hessian, int64_t i, int64_t j,
                            double value)
{
    if (!hessian->T)
        hessian->T = cs_dl_spalloc(0, 0, 1, 1, 1);
    if (hessian->form == EXG_Q_TRIANGLE && i != j)
        value *= 2;
    return hessian->T && cs_dl_entry(hessian->T, i, j, value) ? EXGAP_OK
                                                              : exg_out_of_memory(context);
}

static bool fits_form(exg_hessian_form form, double entry, double mirror)
{
    if (form == EXG_Q_SYMMETRIC)
        return fabs(entry - mirror) <= SYMMETRY_TOLERANCE * fabs(entry);
    return form == EXG_Q_TERMS || mirror == 0;
}

/* Walks each column of T beside the same column of its transpose U. */
static exgap_error check_form(exgap_context *context, const char *path, const exg_hessian *hessian,
                              const cs_dl *U, const exg_names *names)
{
    const cs_dl *T = hessian->T;
    for (int64_t j = 0; j < T->n; j++)
        for (int64_t k = T->p[j], u = U->p[j]; k < T->p[j + 1]; k++) {
            while (u < U->p[j + 1] && U->i[u] < T->i[k])
                u++;
            double mirror = u < U->p[j + 1] && U->i[u] == T->i[k] ? U->x[u] : 0;
            if (T->i[k] != j && !fits_form(hessian->form, T->x[k], mirror))
                return exg_fail_at(
                    context, path, 0,
                    "the quadratic entry of '%.300s' and '%.300s' is %s: QMATRIX lists both "
                    "triangles, and QUADOBJ and QSECTION one",
                    exg_names_get(names, T->i[k]), exg_names_get(names, j),
                    hessian->form == EXG_Q_TRIANGLE ? "in both triangles"
                                                    : "not the same in both triangles");
        }
    return EXGAP_OK;
}

exgap_error exg_hessian_finish(exgap_context *context, const char *path, exg_hessian *hessian,
                               exgap_problem *problem)
{
    if (!hessian->T)
        return EXGAP_OK;
    hessian->T->m = hessian->T->n = problem->A->n;
    int64_t repeats = 0;
    exgap_error error = exg_matrix_tidy(context, &hessian->T, &repeats);
    if (error == EXGAP_ERR_INPUT)
        return exg_fail_at(context, path, 0, "the quadratic terms add up to infinity");
    EXG_TRY(error);
    cs_dl *U = NULL;
    EXG_TRY(exg_transpose(context, NULL, hessian->T, &U));
    error = check_form(context, path, hessian, U, problem->axis[EXGAP_COLUMNS].names);
    problem->Q = error == EXGAP_OK ? cs_dl_add(hessian->T, U, 0.5, 0.5) : NULL;
    cs_dl_spfree(U);
    EXG_TRY(error);
    if (!problem->Q)
        return exg_out_of_memory(context);
    EXG_TRY(exg_matrix_tidy(context, &problem->Q, NULL));
    if (problem->Q->p[problem->Q->n] == 0)
        problem->Q = cs_dl_spfree(problem->Q);
    if (repeats > 0 && hessian->form != EXG_Q_TERMS)
        exg_warn(context, "%.600s: duplicate quadratic entries are summed (%lld in all)", path,
                 (long long)repeats);
    return EXGAP_OK;
}
