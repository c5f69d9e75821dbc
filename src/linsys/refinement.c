#include "linsys/refinement.h"

#include <stdlib.h>
#include <string.h>

#include "sparse/product.h"
#include "sparse/transpose.h"

/* The factor's regularization, and a pivot that cuts a line off from the rest. */
static const double REGULARIZATION = 1e-7, CUT_OFF = 1e40;
/* A solve ends at this part of its right-hand side. */
static const double ACCURACY = 1e-11;
static const exg_factor_use USE = {3, 20};
enum { PRODUCT_WORK = 5, LINE_WORK = 10 };

static double curvature_of(const exgap_problem *problem, int64_t j)
{
    return problem->Q ? problem->sense * exg_diagonal_entry(problem->Q, j) : 0;
}

/* The largest entry of a line, over the scales of the lines that cross it. */
static double largest_scaled(const cs_dl *A, int64_t j, const double *scale, double otherwise)
{
    double largest = 0;
    for (int64_t k = A->p[j]; k < A->p[j + 1]; k++)
        largest = exg_max(largest, fabs(A->x[k]) / scale[A->i[k]]);
    return largest > 0 ? largest : otherwise;
}

/* A curved column is scaled by its curvature. The others first count as typically curved. */
static void find_scales(exg_refinement *r, const double *units, double weight)
{
    const exgap_problem *problem = r->kkt.problem;
    double *columns = r->scale, *rows = r->scale + r->columns, logs = 0, curved = 0;
    for (int64_t j = 0; j < r->columns; j++)
        if ((columns[j] = sqrt(curvature_of(problem, j))) > 0) {
            logs += log(columns[j] * units[j]);
            curved++;
        }
    const double typical = curved > 0 ? exp(logs / curved) : sqrt(weight);
    for (int64_t j = 0; j < r->columns; j++)
        columns[j] = columns[j] > 0 ? columns[j] : typical / units[j];
    for (int64_t i = 0; i < problem->A->m; i++)
        rows[i] = largest_scaled(r->transpose, i, columns, 1 / typical);
    for (int64_t j = 0; j < r->columns; j++)
        if (curvature_of(problem, j) == 0)
            columns[j] = largest_scaled(problem->A, j, rows, columns[j]);
}

exgap_error exg_refinement_create(exg_refinement *r, const double *units, double weight)
{
    const cs_dl *A = r->kkt.problem->A;
    r->columns = A->n;
    r->size = A->n + A->m;
    EXG_TRY(exg_transpose(r->kkt.context, r->kkt.team, A, &r->transpose));
    r->scale = EXG_TAKE_UNSET(&r->pool, r->size, double);
    r->residual = EXG_TAKE_UNSET(&r->pool, r->size, double);
    r->is_member = EXG_TAKE(&r->pool, r->size, uint8_t);
    r->is_in_K = EXG_TAKE(&r->pool, r->size, uint8_t);
    if (r->pool.failed)
        return exg_out_of_memory(r->kkt.context);
    find_scales(r, units, weight);
    return EXGAP_OK;
}

void exg_refinement_release(exg_refinement *r)
{
    exg_kkt_release(&r->kkt);
    cs_dl_spfree(r->transpose);
    free(r->by_pivot);
    exg_pool_release(&r->pool);
}

typedef struct {
    const exg_refinement *r;
    const double *v, *less;
    bool adds_cost;
    double *to, *terms;
} product;

static void multiply_range(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const product p = *(const product *)argument;
    const exgap_problem *problem = p.r->kkt.problem;
    const int64_t n = p.r->columns;
    for (int64_t k = start; k < end; k++) {
        double terms = 0;
        exg_compensated sum = k < n ? exg_compensated_dot(problem->A, k, p.v + n, &terms)
                                    : exg_compensated_dot(p.r->transpose, k - n, p.v, &terms);
        if (k < n && problem->Q)
            exg_add_multiple(&sum, problem->sense, exg_compensated_dot(problem->Q, k, p.v, &terms));
        const double cost = k < n && p.adds_cost ? problem->sense * problem->axis[0].linear[k] : 0;
        exg_add(&sum, cost);
        exg_add(&sum, p.less ? -p.less[k] : 0);
        p.to[k] = exg_rounded(sum);
        if (p.terms)
            p.terms[k] = terms + fabs(cost) + (p.less ? fabs(p.less[k]) : 0);
    }
}

void exg_refinement_multiply(const exg_refinement *r, const double *v, bool adds_cost,
                             const double *less, double *to, double *terms)
{
    const exgap_problem *problem = r->kkt.problem;
    const int64_t entries =
        2 * problem->A->p[r->columns] + (problem->Q ? problem->Q->p[r->columns] : 0);
    const int64_t work = PRODUCT_WORK * entries + LINE_WORK * r->size;
    exg_team_run_ranges(r->kkt.team, r->size, work, multiply_range,
                        &(product){r, v, less, adds_cost, to, terms});
    *r->kkt.work += (double)work;
}

double exg_refinement_norm(const exg_refinement *r, const double *v, bool is_of_members)
{
    double squares = 0;
    for (int64_t k = 0; k < r->size; k++)
        if (!is_of_members || r->is_member[k])
            squares += (v[k] / r->scale[k]) * (v[k] / r->scale[k]);
    return sqrt(squares);
}

static exgap_error analyse(exg_refinement *r, double most_work)
{
    const double began = *r->kkt.work;
    r->is_analysed = false;
    EXG_TRY(exg_kkt_select(&r->kkt, r->is_in_K, USE, (exg_order_method){0}));
    exg_kkt_cost cost = exg_kkt_cost_of(&r->kkt);
    for (; *r->kkt.work - began + cost.better_order_work < most_work;
         cost = exg_kkt_cost_of(&r->kkt))
        EXG_TRY(exg_kkt_improve_order(&r->kkt, USE));
    if (cost.analysis_work + cost.factor_work > most_work)
        return EXGAP_OK;
    EXG_TRY(exg_kkt_analyse(&r->kkt));
    free(r->by_pivot);
    if (!(r->by_pivot = exg_allocate(exg_kkt_size(&r->kkt), sizeof *r->by_pivot)))
        return exg_out_of_memory(r->kkt.context);
    r->is_analysed = true;
    return EXGAP_OK;
}

static double signed_square(const exg_refinement *r, int64_t line)
{
    return (line < r->columns ? 1 : -1) * r->scale[line] * r->scale[line];
}

exgap_error exg_refinement_factor(exg_refinement *r, double most_work, bool *is_factored)
{
    for (int64_t k = 0; k < r->size; k++) {
        r->is_analysed &= r->is_in_K[k] || !r->is_member[k];
        r->is_in_K[k] |= r->is_member[k];
    }
    if (!r->is_analysed)
        EXG_TRY(analyse(r, most_work));
    if (!(*is_factored = r->is_analysed))
        return EXGAP_OK;
    for (int32_t k = 0; k < exg_kkt_size(&r->kkt); k++) {
        const int32_t line = exg_kkt_line(&r->kkt, k);
        r->by_pivot[k] = (r->is_member[line] ? REGULARIZATION : CUT_OFF) * signed_square(r, line) +
                         (line < r->columns ? curvature_of(r->kkt.problem, line) : 0);
    }
    return exg_kkt_factor(&r->kkt, r->by_pivot);
}

/* A new direction from the residual, with its image over the scales. */
static void precondition(exg_refinement *r, double *direction, double *image)
{
    const int32_t pivots = exg_kkt_size(&r->kkt);
    for (int32_t k = 0; k < pivots; k++) {
        const int32_t line = exg_kkt_line(&r->kkt, k);
        r->by_pivot[k] = r->residual[line] * r->scale[line];
    }
    exg_kkt_solve(&r->kkt, r->by_pivot);
    memset(direction, 0, (size_t)r->size * sizeof *direction);
    for (int32_t k = 0; k < pivots; k++) {
        const int32_t line = exg_kkt_line(&r->kkt, k);
        direction[line] = r->is_member[line] ? r->by_pivot[k] : 0;
    }
    exg_refinement_multiply(r, direction, false, NULL, image, NULL);
    for (int64_t k = 0; k < r->size; k++)
        image[k] = r->is_member[k]
                       ? (image[k] + EXG_FLAT * signed_square(r, k) * direction[k]) / r->scale[k]
                       : 0;
}

static double dot(const exg_refinement *r, const double *a, const double *b)
{
    double sum = 0;
    for (int64_t k = 0; k < r->size; k++)
        sum += a[k] * b[k];
    return sum;
}

static void add(const exg_refinement *r, double factor, const double *from, double *to)
{
    for (int64_t k = 0; k < r->size; k++)
        to[k] += factor * from[k];
    *r->kkt.work += (double)r->size;
}

exgap_error exg_refinement_solve(exg_refinement *r, const double *b, double *d)
{
    for (int64_t k = 0; k < r->size; k++) {
        r->residual[k] = r->is_member[k] ? b[k] / r->scale[k] : 0;
        d[k] = 0;
    }
    const double goal = ACCURACY * ACCURACY * dot(r, r->residual, r->residual);
    double squares[EXG_KRYLOV_DEPTH];
    for (int i = 0; i < EXG_KRYLOV_DEPTH && dot(r, r->residual, r->residual) > goal; i++) {
        if (!r->images[i]) {
            r->directions[i] = EXG_TAKE_UNSET(&r->pool, r->size, double);
            r->images[i] = EXG_TAKE_UNSET(&r->pool, r->size, double);
        }
        if (r->pool.failed)
            return exg_out_of_memory(r->kkt.context);
        double *direction = r->directions[i], *image = r->images[i];
        precondition(r, direction, image);
        for (int earlier = 0; earlier < i; earlier++) {
            const double part = dot(r, image, r->images[earlier]) / squares[earlier];
            add(r, -part, r->images[earlier], image);
            add(r, -part, r->directions[earlier], direction);
        }
        if (!isnormal(squares[i] = dot(r, image, image)))
            break;
        const double step = dot(r, r->residual, image) / squares[i];
        add(r, step, direction, d);
        add(r, -step, image, r->residual);
        EXG_TRY(exg_poll(r->kkt.context));
    }
    return EXGAP_OK;
}
