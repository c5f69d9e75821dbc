#include "transform/fold.h"

#include <string.h>

#include "base/numeric.h"

/* A sum under this part of its terms is the rounding of 0. */
static const double CANCELLED = 1e-14;

/* A folded row is the first row of its class, with the entries of each class of columns summed. */
static exgap_error fold_matrix(exgap_context *context, const exg_folded *f, cs_dl **out)
{
    const cs_dl *A = f->original->A;
    const exg_colouring *c = &f->colouring;
    const int32_t rows = c->count[EXGAP_ROWS], columns = c->count[EXGAP_COLUMNS];
    int64_t room = 0;
    for (int32_t class = 0; class < columns; class ++)
        room += A->p[c->first[EXGAP_COLUMNS][class] + 1] - A->p[c->first[EXGAP_COLUMNS][class]];
    double *sums = exg_allocate(2 * (int64_t)rows, sizeof *sums), *terms = sums + rows;
    cs_dl *B = *out = sums ? exg_matrix_allocate(rows, columns, room) : NULL;
    for (int64_t class = 0, count = 0; B && class < columns; class ++) {
        const int64_t j = c->first[EXGAP_COLUMNS][class];
        for (int64_t k = A->p[j]; k < A->p[j + 1]; k++) {
            sums[c->class_of[EXGAP_ROWS][A->i[k]]] += A->x[k];
            terms[c->class_of[EXGAP_ROWS][A->i[k]]] += fabs(A->x[k]);
        }
        /* A block's total is its columns times a column's sum, and its rows times a row's. */
        for (int64_t k = A->p[j]; k < A->p[j + 1]; k++) {
            const int32_t row = c->class_of[EXGAP_ROWS][A->i[k]];
            B->i[count] = row;
            B->x[count] =
                sums[row] * ((double)c->sizes[EXGAP_COLUMNS][class] / c->sizes[EXGAP_ROWS][row]);
            count += fabs(sums[row]) > CANCELLED * terms[row];
            sums[row] = terms[row] = 0;
        }
        B->p[class + 1] = count;
    }
    free(sums);
    return B ? exg_matrix_tidy(context, out, NULL) : exg_out_of_memory(context);
}

static exgap_error build(exgap_context *context, exg_folded *f)
{
    const exgap_problem *lp = f->original;
    const exg_colouring *c = &f->colouring;
    cs_dl *A = NULL;
    EXG_TRY(fold_matrix(context, f, &A));
    EXG_TRY(exg_problem_create(context, true, A, &f->reduced));
    f->reduced->sense = lp->sense;
    f->reduced->offset = lp->offset;
    for (int side = 0; side < 2; side++) {
        const exg_axis *from = &lp->axis[side], *to = &f->reduced->axis[side];
        for (int32_t class = 0; class < c->count[side]; class ++) {
            const int32_t first = c->first[side][class];
            to->lower[class] = from->lower[first];
            to->upper[class] = from->upper[first];
            if (side == EXGAP_COLUMNS)
                to->linear[class] = c->sizes[side][class] * from->linear[first];
        }
    }
    return EXGAP_OK;
}

exgap_error exg_fold_lp(exgap_context *context, exg_team *team, const exgap_problem *lp,
                        exg_folded *f)
{
    *f = (exg_folded){.original = lp};
    const double most = context->parameters.fold_share * (double)(lp->A->n + lp->A->m);
    bool folds = false;
    EXG_TRY(exg_refine_colours(context, team, lp, (int64_t)most, &f->colouring, &folds));
    if (folds)
        EXG_TRY(exg_check_colouring(context, team, lp, &f->colouring, &folds));
    return folds ? build(context, f) : EXGAP_OK;
}

void exg_folded_release(exg_folded *f)
{
    exgap_problem_free(f->reduced);
    exg_pool_release(&f->colouring.pool);
    *f = (exg_folded){0};
}

void exg_unfold(const exg_folded *f, exgap_side side, const double *reduced, double *original)
{
    const int32_t *class_of = f->colouring.class_of[side], *sizes = f->colouring.sizes[side];
    for (int64_t i = 0; i < f->original->axis[side].size; i++)
        original[i] = reduced[class_of[i]] / (side == EXGAP_ROWS ? sizes[class_of[i]] : 1);
}

void exg_fold_vector(const exg_folded *f, exgap_side side, const double *original, double *reduced)
{
    const exg_axis *axis = &f->reduced->axis[side];
    memset(reduced, 0, (size_t)axis->size * sizeof *reduced);
    for (int64_t i = 0; i < f->original->axis[side].size; i++)
        reduced[f->colouring.class_of[side][i]] += original[i];
    for (int64_t j = 0; side == EXGAP_COLUMNS && j < axis->size; j++)
        reduced[j] =
            exg_clip(reduced[j] / f->colouring.sizes[side][j], axis->lower[j], axis->upper[j]);
}
