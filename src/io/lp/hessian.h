/* The quadratic part of an objective, x'Tx/2, as a file lists it. */
#ifndef EXG_HESSIAN_H
#define EXG_HESSIAN_H

#include "model/problem.h"

typedef enum {
    EXG_Q_TERMS,    /* any entries, as in the brackets of an LP file */
    EXG_Q_TRIANGLE, /* an entry off the diagonal stands for its mirror image too */
    EXG_Q_SYMMETRIC /* both triangles */
} exg_hessian_form;

/* Starts zeroed. */
typedef struct {
    exg_hessian_form form;
    cs_dl *T; /* triplets, or NULL */
} exg_hessian;

exgap_error exg_hessian_add(exgap_context *context, exg_hessian *hessian, int64_t i, int64_t j,
                            double value);
/* Sets the problem's Q to (T + T')/2, or fails if the entries do not have their form. */
exgap_error exg_hessian_finish(exgap_context *context, const char *path, exg_hessian *hessian,
                               exgap_problem *problem);

#endif
