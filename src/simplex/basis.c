/* The basis, the values and reduced costs that it gives, and a change of it. */
#include <string.h>

#include "simplex/pivot.h"

/* A reduced cost under this part of its terms is 0, however large they are. */
static const double ROUNDING = 1e-14;

bool exg_simplex_runs(exg_simplex *s)
{
    if (s->error == EXGAP_OK && s->lu.work > s->next_poll) {
        s->next_poll = s->lu.work + EXG_POLL_WORK;
        s->error = exg_poll(s->context);
    }
    return s->error == EXGAP_OK && s->outcome == EXGAP_UNSOLVED && s->lu.work <= s->most_work;
}

void exg_simplex_index_rows(exg_simplex *s)
{
    memset(s->rows.line, 0, (size_t)s->m * sizeof *s->rows.line);
    for (int32_t j = 0; j < s->n; j++)
        for (int32_t k = 0; s->is_priced[j] && k < s->columns.line[j].count; k++)
            s->rows.line[exg_pattern_of(&s->columns, j)[k]].count++;
    if (!exg_lines_lay_out(&s->rows, s->m, 0)) {
        s->error = exg_out_of_memory(s->context);
        return;
    }
    for (int32_t j = 0; j < s->n; j++) {
        const exg_packed column = exg_line_of(&s->columns, j);
        for (int32_t k = 0; s->is_priced[j] && k < column.count; k++)
            exg_lines_put(&s->rows, column.index[k], j, column.value[k]);
    }
    s->lu.work += 12. * (double)s->rows.used + 5. * s->n;
}

void exg_simplex_factor(exg_simplex *s, const int32_t *variables, int32_t count, double dependent)
{
    for (int32_t j = 0; !variables && j < s->size; j++)
        if (s->status[j] == EXGAP_BASIC)
            s->order[count++] = j;
    variables = variables ? variables : s->order;
    s->error = exg_lu_factor(s->context, &s->lu, variables, count, dependent, s->most_work);
    if (s->error != EXGAP_OK || s->lu.size < s->m)
        return;
    for (int32_t k = 0; k < count; k++)
        s->status[variables[k]] = exg_status_at(s, variables[k]);
    for (int32_t k = 0; k < s->m; k++)
        s->status[s->lu.variable[k]] = EXGAP_BASIC;
    s->lu.work += s->size;
}

double exg_simplex_correct_values(exg_simplex *s)
{
    double size = 0;
    memset(s->residuals, 0, (size_t)s->m * sizeof *s->residuals);
    for (int32_t j = 0; j < s->size; j++) {
        if (s->x[j] == 0)
            continue;
        const exg_packed column = exg_line_of(&s->columns, j);
        for (int32_t k = 0; k < column.count; k++)
            s->residuals[column.index[k]] -= (long double)column.value[k] * s->x[j];
        s->lu.work += 10 + 8. * column.count;
    }
    s->spare.count = 0;
    for (int32_t i = 0; i < s->m; i++)
        if (s->residuals[i] != 0) {
            exg_packed_add(&s->spare, i, (double)s->residuals[i]);
            size += fabs((double)s->residuals[i]);
        }
    exg_lu_solve(&s->lu, &s->spare, 0, &s->spare);
    for (int32_t k = 0; k < s->spare.count; k++)
        s->x[s->spare.index[k]] += s->spare.value[k];
    return size;
}

/* The same for y, in `sums`. */
static void correct_duals(exg_simplex *s)
{
    double *y = s->sums;
    s->spare.count = 0;
    for (int32_t p = 0; p < s->m; p++) {
        const int32_t j = s->lu.variable[p];
        const exg_packed column = exg_line_of(&s->columns, j);
        long double residual = s->now.cost[j];
        for (int32_t k = 0; k < column.count; k++)
            residual -= (long double)column.value[k] * y[column.index[k]];
        if (residual != 0)
            exg_packed_add(&s->spare, j, (double)residual);
        s->lu.work += 20 + 4. * column.count;
    }
    exg_lu_solve_transposed(&s->lu, &s->spare, 0, &s->spare);
    for (int32_t k = 0; k < s->spare.count; k++)
        y[s->spare.index[k]] += s->spare.value[k];
}

static void compute_reduced_costs(exg_simplex *s, bool prices_all)
{
    double *y = s->sums;
    for (int32_t j = 0; j < s->size; j++) {
        s->d[j] = 0;
        if (s->status[j] == EXGAP_BASIC || !(prices_all || s->is_priced[j]))
            continue;
        double terms = 0;
        const double d = exg_reduced_cost(s, j, y, &terms);
        s->d[j] = fabs(d) > ROUNDING * terms ? d : 0;
        s->lu.work += 8 + 2. * s->columns.line[j].count;
    }
    memset(y, 0, (size_t)s->m * sizeof *y);
}

void exg_simplex_refresh(exg_simplex *s, bool prices_all)
{
    if (s->lu.size != s->m && exg_simplex_runs(s))
        exg_simplex_factor(s, NULL, 0, EXG_SINGULAR);
    if (!exg_simplex_runs(s))
        return;
    for (int32_t j = 0; j < s->size; j++) {
        const double bound = s->status[j] == EXGAP_AT_LOWER   ? s->now.lower[j]
                             : s->status[j] == EXGAP_AT_UPPER ? s->now.upper[j]
                                                              : INFINITY;
        s->x[j] = s->status[j] == EXGAP_BASIC ? 0
                  : isfinite(bound)           ? bound
                                              : exg_nearest_bound(s, j);
        if (s->status[j] != EXGAP_BASIC)
            s->status[j] = exg_status_at(s, j);
    }
    s->lu.work += 15. * s->size;
    for (int round = 0; round < 1 + prices_all; round++) {
        exg_simplex_correct_values(s);
        correct_duals(s);
    }
    compute_reduced_costs(s, prices_all);
    s->is_fresh = true;
}

void exg_simplex_row(exg_simplex *s, int32_t basic)
{
    exg_lu_row(&s->lu, basic, &s->inverse_row);
    const exg_packed rho = s->inverse_row;
    double *sums = s->sums;
    int32_t *index = s->row.index, count = 0;
    int64_t entries = 0;
    for (int32_t t = 0; t < rho.count; t++)
        entries += s->rows.line[rho.index[t]].count;
    const bool is_dense = entries > s->n / 2;
    for (int32_t t = 0; t < rho.count; t++) {
        const exg_packed row = exg_line_of(&s->rows, rho.index[t]);
        const double factor = rho.value[t];
        for (int32_t k = 0; is_dense && k < row.count; k++)
            sums[row.index[k]] += factor * row.value[k];
        for (int32_t k = 0; !is_dense && k < row.count;
             k++) { /* a sum that cancels is listed twice */
            index[count] = row.index[k];
            count += sums[row.index[k]] == 0;
            sums[row.index[k]] += factor * row.value[k];
        }
    }
    int32_t kept = 0;
    for (int32_t k = 0; k < (is_dense ? s->n : count); k++) {
        const int32_t j = is_dense ? k : index[k];
        index[kept] = j;
        s->row.value[kept] = sums[j];
        kept += (fabs(sums[j]) > EXG_LU_DROP) & (s->status[j] != EXGAP_BASIC);
        sums[j] = 0;
    }
    s->row.count = kept;
    for (int32_t t = 0; t < rho.count; t++)
        if (s->is_priced[s->n + rho.index[t]] && s->status[s->n + rho.index[t]] != EXGAP_BASIC)
            exg_packed_add(&s->row, s->n + rho.index[t], -rho.value[t]);
    s->lu.work +=
        15. * rho.count + (is_dense ? 2. * (double)entries + 2. * s->n : 7. * (double)entries);
}

double exg_simplex_column(exg_simplex *s, int32_t variable, int32_t basic)
{
    exg_lu_column(&s->lu, variable, EXG_LU_DROP, &s->column);
    for (int32_t k = 0; basic >= 0 && k < s->column.count; k++)
        if (s->column.index[k] == basic)
            return s->column.value[k];
    return 0;
}

void exg_simplex_move_duals(exg_simplex *s, int32_t basic, double step)
{
    for (int32_t k = 0; step != 0 && k < s->row.count; k++)
        s->d[s->row.index[k]] -= step * s->row.value[k];
    s->d[basic] -= step;
    s->lu.work += 3. * s->row.count;
}

void exg_simplex_move_values(exg_simplex *s, int32_t variable, double step)
{
    for (int32_t k = 0; step != 0 && k < s->column.count; k++)
        s->x[s->column.index[k]] -= step * s->column.value[k];
    s->x[variable] += step;
    s->lu.work += 3. * s->column.count;
}

bool exg_simplex_exchange(exg_simplex *s, int32_t entering, int32_t leaving, double pivot)
{
    s->status[entering] = EXGAP_BASIC;
    s->status[leaving] = exg_status_at(s, leaving);
    s->d[entering] = 0;
    s->pivots++;
    s->is_fresh = false;
    s->lu.work += 300;
    if (exg_lu_update(&s->lu, entering, leaving, pivot))
        return true;
    exg_simplex_factor(s, NULL, 0, EXG_SINGULAR);
    return false;
}
