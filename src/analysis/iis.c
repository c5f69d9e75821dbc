/* An irreducible infeasible subsystem: the bounds of a ray that forms a circuit. Each subsystem on
 * the way is proved infeasible by a verified ray, so a search that is stopped leaves a true one. */
#include <string.h>

#include "analysis/circuit.h"
#include "analysis/tableau.h"
#include "base/float_mode.h"
#include "model/measure.h"
#include "sparse/edit.h"

/* Without a member whose multiplier is under this part of its sensitivity, the rest is so nearly
 * infeasible that rounding may decide. */
static const double WEAK_MEMBER = 100 * EXG_RAY_NOISE;
/* A search that ends in doubt starts again on what it left, which is scaled afresh. */
enum { MOST_ROUNDS = 4 };
/* The dual simplex method often finds a smaller circuit, but can take far longer. It gets this
 * work for a second search: a tenth of a second or so. */
static const double SECOND_SEARCH_WORK = 5e7;

typedef struct {
    exgap_context *context;
    bool is_second;
    exgap_problem *lp; /* the subsystem so far */
    double *ray;       /* its proof, by its rows */
    bool is_irreducible, was_stopped;
} search;

static void keep_only(const exg_axis *axis, int64_t i, bool lower, bool upper)
{
    axis->lower[i] = lower ? axis->lower[i] : -INFINITY;
    axis->upper[i] = upper ? axis->upper[i] : INFINITY;
}

static bool is_empty_row(const cs_dl *A, int64_t row)
{
    for (int64_t k = 0; k < A->p[A->n]; k++)
        if (A->i[k] == row)
            return false;
    return true;
}

/* One crossing is enough. So is one of its bounds, if that excludes every value by itself. */
static void keep_first_crossing(exgap_problem *lp)
{
    bool is_found = false;
    for (int side = 0; side < 2; side++)
        for (int64_t i = 0; i < lp->axis[side].size; i++) {
            const double lower = lp->axis[side].lower[i], upper = lp->axis[side].upper[i];
            const bool is_first = !is_found && exg_bounds_cross(lower, upper);
            const bool is_zero = is_first && side == EXGAP_ROWS && is_empty_row(lp->A, i);
            const bool lower_suffices = is_zero ? lower > 0 : lower == INFINITY;
            const bool upper_suffices = is_zero ? upper < 0 : upper == -INFINITY;
            keep_only(&lp->axis[side], i, is_first && (lower_suffices || !upper_suffices),
                      is_first && !lower_suffices);
            is_found |= is_first;
        }
}

static void keep_support(const exgap_solution *proof, exgap_problem *lp)
{
    for (int side = 0; side < 2; side++)
        for (int64_t i = 0; i < lp->axis[side].size; i++) {
            const double multiplier = exg_farkas_multiplier(proof, side, i);
            keep_only(&lp->axis[side], i, multiplier > 0, multiplier < 0);
        }
}

static bool is_bounded(const exg_axis *axis, int64_t i)
{
    return axis->lower[i] > -INFINITY || axis->upper[i] < INFINITY;
}

static exgap_error copy_side(exgap_context *context, const exgap_problem *from, exgap_side side,
                             const int64_t *number, exg_axis *to)
{
    if (!(to->names = exg_names_create()))
        return exg_out_of_memory(context);
    for (int64_t i = 0; i < from->axis[side].size; i++) {
        char spare[EXGAP_SPARE_NAME_SIZE];
        if (number[i] < 0)
            continue;
        const char *name = exgap_problem_name(from, side, i, spare);
        if (exg_names_insert(to->names, name, strlen(name), &(bool){false}) < 0)
            return exg_out_of_memory(context);
        to->lower[number[i]] = from->axis[side].lower[i];
        to->upper[number[i]] = from->axis[side].upper[i];
    }
    return EXGAP_OK;
}

/* Replaces *lp by its rows that have a bound and the columns in them, without costs. */
static exgap_error shrink(exgap_context *context, exgap_problem **lp)
{
    const exgap_problem *from = *lp;
    const cs_dl *A = from->A;
    int64_t *columns = exg_allocate(A->n + A->m, sizeof *columns), n = 0, m = 0;
    if (!columns)
        return exg_out_of_memory(context);
    int64_t *rows = columns + A->n;
    for (int64_t i = 0; i < A->m; i++)
        rows[i] = is_bounded(&from->axis[EXGAP_ROWS], i) ? m++ : -1;
    for (int64_t j = 0; j < A->n; j++) {
        bool stays = is_bounded(&from->axis[EXGAP_COLUMNS], j);
        for (int64_t k = A->p[j]; k < A->p[j + 1]; k++)
            stays |= rows[A->i[k]] >= 0;
        columns[j] = stays ? n++ : -1;
    }
    cs_dl *part = exg_matrix_select(NULL, A, m, n, rows, columns);
    exgap_problem *to = NULL;
    exgap_error error =
        part ? exg_problem_create(context, true, part, &to) : exg_out_of_memory(context);
    for (exgap_side side = EXGAP_COLUMNS; error == EXGAP_OK && side <= EXGAP_ROWS; side++)
        error =
            copy_side(context, from, side, side == EXGAP_ROWS ? rows : columns, &to->axis[side]);
    free(columns);
    exgap_problem_free(error == EXGAP_OK ? *lp : to);
    if (error == EXGAP_OK)
        *lp = to;
    return error;
}

static int64_t count_members(const exgap_problem *lp)
{
    int64_t count = 0;
    for (int side = 0; side < 2; side++)
        for (int64_t i = 0; i < lp->axis[side].size; i++)
            count += is_bounded(&lp->axis[side], i);
    return count;
}

/* Makes the subsystem that of a proof, whose problem may be the last subsystem. */
static exgap_error narrow(search *s, const exgap_solution *proof)
{
    exgap_problem *lp = NULL;
    EXG_TRY(exg_problem_variant(s->context, proof->problem, &lp));
    if (isnan(proof->numbers[EXGAP_RAY_GAIN]))
        keep_first_crossing(lp);
    else
        keep_support(proof, lp);
    for (int64_t i = 0, kept = 0; i < lp->A->m; i++)
        if (is_bounded(&lp->axis[EXGAP_ROWS], i))
            s->ray[kept++] = proof->vectors[EXGAP_ROWS][EXGAP_DUALS][i];
    exgap_problem_free(s->lp);
    s->lp = lp;
    return shrink(s->context, &s->lp);
}

/* One search on the subsystem. */
typedef struct {
    exg_simplex simplex;
    exgap_solution *proof;
    double *ray;
    int64_t circuit_size; /* of the proof; 0 if it is not surely a circuit */
} attempt;

static bool proves(attempt *a)
{
    (void)exg_solution_claim_infeasible(a->proof, a->ray, 0);
    return a->proof->status == EXGAP_INFEASIBLE;
}

static exgap_error try_row(attempt *a, int32_t basic)
{
    const exg_simplex *s = &a->simplex;
    exg_tableau tableau;
    if (basic < 0)
        return EXGAP_OK;
    const bool has_memory = exg_tableau_create(s, &tableau);
    if (has_memory) {
        const double sign = isfinite(s->given.lower[basic]) ? -1 : 1;
        const exg_packed *rho = &tableau.inverse_row;
        exg_tableau_row(&tableau, basic, true);
        memset(a->ray, 0, (size_t)s->m * sizeof *a->ray);
        for (int32_t k = 0; k < rho->count; k++)
            a->ray[rho->index[k]] = sign * rho->value[k] / s->scale[s->n + rho->index[k]];
        if (proves(a) && tableau.weakest >= WEAK_MEMBER)
            a->circuit_size = 1 + tableau.entries.count;
    }
    exg_tableau_release(&tableau);
    return has_memory ? EXGAP_OK : exg_out_of_memory(s->context);
}

static exgap_error run_attempt(search *s, attempt *a)
{
    exg_simplex *simplex = &a->simplex;
    EXG_TRY(exg_solution_allocate(s->context, s->lp, &a->proof));
    exg_solution_measure(NULL, a->proof);
    EXG_TRY(exg_simplex_create(s->context, s->lp, simplex));
    if (!(a->ray = exg_duplicate(s->ray, simplex->m, sizeof *a->ray)))
        return exg_out_of_memory(s->context);
    simplex->tolerance /= 100;
    if (s->is_second)
        simplex->most_work = SECOND_SEARCH_WORK;
    else
        EXG_TRY(try_row(a, exg_purify_ray(simplex, a->ray)));
    if (simplex->error != EXGAP_OK)
        (void)proves(a);
    else if (a->proof->status != EXGAP_INFEASIBLE)
        EXG_TRY(try_row(a, exg_pivot_to_ray(simplex)));
    if (a->proof->status == EXGAP_INFEASIBLE)
        EXG_TRY(narrow(s, a->proof));
    s->is_irreducible = a->circuit_size == count_members(s->lp);
    return simplex->error;
}

static exgap_error reduce(search *s, const exgap_solution *solution)
{
    if (!(s->ray = exg_allocate(solution->problem->A->m, sizeof *s->ray)))
        return exg_out_of_memory(s->context);
    EXG_TRY(narrow(s, solution));
    s->is_irreducible = isnan(solution->numbers[EXGAP_RAY_GAIN]);
    exgap_error error = EXGAP_OK;
    for (int round = 0; round < MOST_ROUNDS && !s->is_irreducible && error == EXGAP_OK; round++) {
        const int64_t members = count_members(s->lp);
        attempt a = {0};
        error = run_attempt(s, &a);
        exg_simplex_release(&a.simplex);
        exgap_solution_free(a.proof);
        free(a.ray);
        if (count_members(s->lp) == members)
            break;
    }
    s->was_stopped = error == EXGAP_ERR_TIME_LIMIT || error == EXGAP_ERR_INTERRUPTED;
    return s->was_stopped ? EXGAP_OK : error;
}

static bool is_better(const search *a, const search *b)
{
    return a->is_irreducible && (!b->is_irreducible || count_members(a->lp) < count_members(b->lp));
}

static exgap_error search_twice(search *s, const exgap_solution *solution)
{
    EXG_TRY(reduce(s, solution));
    search other = {.context = s->context, .is_second = true};
    if (!s->was_stopped && reduce(&other, solution) == EXGAP_OK && is_better(&other, s)) {
        const search first = *s;
        *s = other;
        other = first;
    }
    exgap_problem_free(other.lp);
    free(other.ray);
    return EXGAP_OK;
}

exgap_error exgap_solution_iis(exgap_context *context, const exgap_solution *solution,
                               exgap_problem **out, int *is_irreducible)
{
    if (out)
        *out = NULL;
    if (!context || !solution || !out || solution->status != EXGAP_INFEASIBLE ||
        !solution->is_proved)
        return exg_fail(context, EXGAP_ERR_ARGUMENT,
                        "an infeasible subsystem needs an infeasible solution and a place to go");
    exg_start_clock(context);
    exg_set_activity(context, "subsystem", 0, 0);
    search s = {.context = context};
    const fenv_t host_mode = exg_float_mode_enter();
    const exgap_error error = search_twice(&s, solution);
    (void)fesetenv(&host_mode);
    exg_set_activity(context, NULL, 0, 0);
    free(s.ray);
    if (error != EXGAP_OK) {
        exgap_problem_free(s.lp);
        return error;
    }
    if (!s.is_irreducible)
        exg_warn(context, "the subsystem is infeasible, but may be reducible: %s",
                 s.was_stopped ? "its search was stopped"
                               : "rounding hides whether it needs every member");
    if (is_irreducible)
        *is_irreducible = s.is_irreducible;
    *out = s.lp;
    return EXGAP_OK;
}
