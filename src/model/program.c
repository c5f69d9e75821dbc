/* The measures of a linear or quadratic program; docs/stopping.md derives them. */
#include "base/quantile.h"
#include "base/sums.h"
#include "base/vectors.h"
#include "model/measure.h"

enum { LINE_WORK = 10 };

/* A line's error is held to this many tolerances of its own terms. */
static const double COLUMN_ALLOWANCE = 1000, ROW_ALLOWANCE = 100;

/* See exg_ordinary_size. */
static const double REACH = 100;

/* Over some of a side's lines, as of a minimization. */
typedef struct {
    exg_compensated linear, curvature, fixed; /* c'x, x'Qx, and c'x of the fixed columns */
    exg_compensated dual_objective;
    exg_sum violations, residual, data, gradient; /* squares; data is c or b, and gradient Qx */
    double gross, mass;                           /* sum of |c x| + |x Qx|/2, and of |x| |a|_1 */
    exg_error_terms error;
    double violation, relative_violation, line_error, reach; /* the largest; reach of |x| |a|_1 */
    double zero;                                             /* NaN if any number is not finite */
} sums;

typedef struct {
    exgap_solution *solution;
    double price; /* the size of a multiplier that matters to the objective */
    double
        reach_price; /* the multiplier that would be worth the objective at the largest |x| |a|_1 */
} measuring;

static void add_sums(void *total, const void *part)
{
    sums *to = total;
    const sums *s = part;
    exg_add_multiple(&to->linear, 1, s->linear);
    exg_add_multiple(&to->curvature, 1, s->curvature);
    exg_add_multiple(&to->fixed, 1, s->fixed);
    exg_add_multiple(&to->dual_objective, 1, s->dual_objective);
    to->reach = exg_max(to->reach, s->reach);
    to->violations += s->violations, to->residual += s->residual;
    to->data += s->data, to->gradient += s->gradient;
    to->gross += s->gross, to->mass += s->mass, to->zero += s->zero;
    to->error.slackness += s->error.slackness, to->error.worth += s->error.worth;
    to->error.gross_worth += s->error.gross_worth;
    to->violation = exg_max(to->violation, s->violation);
    to->relative_violation = exg_max(to->relative_violation, s->relative_violation);
    to->line_error = exg_max(to->line_error, s->line_error);
}

static sums sum_side(exg_team *team, measuring *j, exgap_side side, exg_sum_task *task)
{
    _Static_assert(sizeof(sums) <= EXG_LARGEST_PART, "a part of a sum on the team");
    const exgap_problem *lp = j->solution->problem;
    const int64_t size = lp->axis[side].size, curved = lp->Q ? lp->Q->p[lp->Q->n] : 0;
    sums total;
    exg_team_sum(team, size, LINE_WORK * size + curved, task, j,
                 &(exg_summand){sizeof(sums), add_sums}, &total);
    return total;
}

/* A column or a row, with the rounding of its value and of its multiplier. */
typedef struct {
    double value, lower, upper, multiplier;
    double value_terms, multiplier_terms;
} line;

static double beyond_rounding(double amount, double terms)
{
    return copysign(exg_max(fabs(amount) - EXG_ROUNDING * terms, 0), amount);
}

/* Returns the violation that is no rounding. */
EXG_INLINE double add_line(sums *s, line l)
{
    const double violation = exg_violation(l.value, l.lower, l.upper);
    s->zero += 0 * l.value + 0 * l.multiplier;
    if (violation == 0 && l.multiplier == 0)
        return 0;
    const double inside = exg_clip(l.value, l.lower, l.upper);
    const double pressed = exg_pressed_bound(l.multiplier, l.lower, l.upper);
    const double force = beyond_rounding(l.multiplier, l.multiplier_terms);
    double real = 0, worth = 0;
    if (violation > 0) {
        real = beyond_rounding(violation, l.value_terms);
        worth = copysign(real, l.value - inside) * force;
        s->violations += (exg_sum)violation * violation;
        s->violation = exg_max(s->violation, violation);
        s->relative_violation =
            exg_max(s->relative_violation, real / (1 + fabs(exg_finite_or_zero(inside))));
    }
    if (exg_is_near(pressed, l.value)) {
        exg_add_product(&s->dual_objective, l.multiplier, pressed);
        s->error.slackness += fabs(force * beyond_rounding(inside - pressed, l.value_terms));
    } else {
        s->residual += (exg_sum)l.multiplier * l.multiplier;
        worth += force * l.value;
    }
    s->error.worth += worth;
    s->error.gross_worth += fabs(worth);
    return real;
}

/* c + Qx - A'y of a curved column, whose terms may cancel to far below their rounding. */
static double curved_gradient(const exgap_solution *solution, int64_t j, exg_compensated Qx)
{
    const exgap_problem *qp = solution->problem;
    const double *y = solution->vectors[EXGAP_ROWS][EXGAP_DUALS];
    exg_add(&Qx, qp->axis[EXGAP_COLUMNS].linear[j]);
    exg_add_multiple(&Qx, -1, exg_compensated_dot(qp->A, j, y, &(double){0}));
    return exg_rounded(Qx);
}

/* The duals come as A'y, and leave as c + Qx - A'y. */
static void sum_columns(void *argument, int64_t start, int64_t end, void *part)
{
    measuring *job = argument;
    const exgap_solution *solution = job->solution;
    const exgap_problem *lp = solution->problem;
    const exg_axis *axis = &lp->axis[EXGAP_COLUMNS];
    const double *x = solution->vectors[EXGAP_COLUMNS][EXGAP_VALUES], *c = axis->linear;
    double *g = solution->vectors[EXGAP_COLUMNS][EXGAP_DUALS];
    double *terms = solution->terms[EXGAP_COLUMNS];
    sums s = {0};
    for (int64_t j = start; j < end; j++) {
        double Qx = 0;
        if (lp->Q && lp->Q->p[j + 1] > lp->Q->p[j]) {
            const exg_compensated exact = exg_compensated_dot(lp->Q, j, x, &terms[j]);
            Qx = exg_rounded(exact);
            g[j] = curved_gradient(solution, j, exact);
            exg_add_multiple(&s.curvature, x[j], exact);
            s.gradient += (exg_sum)Qx * Qx;
        } else {
            g[j] = c[j] - g[j];
        }
        terms[j] += fabs(c[j]);
        exg_add_product(&s.linear, c[j], x[j]);
        s.data += (exg_sum)c[j] * c[j];
        if (axis->lower[j] == axis->upper[j]) {
            exg_add_product(&s.fixed, c[j], x[j]);
        } else {
            const double mass = fabs(x[j]) * solution->units.norms[EXGAP_COLUMNS][j];
            s.gross += fabs(c[j] * x[j]) + fabs(Qx * x[j]) / 2;
            s.mass += mass;
            s.reach = exg_max(s.reach, mass);
        }
        add_line(&s, (line){x[j], axis->lower[j], axis->upper[j], lp->sense * g[j], 0, terms[j]});
    }
    *(sums *)part = s;
}

static void sum_rows(void *argument, int64_t start, int64_t end, void *part)
{
    measuring *job = argument;
    const exgap_solution *solution = job->solution;
    const exg_axis *axis = &solution->problem->axis[EXGAP_ROWS];
    const double *Ax = solution->vectors[EXGAP_ROWS][EXGAP_VALUES];
    const double *y = solution->vectors[EXGAP_ROWS][EXGAP_DUALS];
    const double *terms = solution->terms[EXGAP_ROWS], *norms = solution->units.norms[EXGAP_ROWS];
    sums s = {0};
    for (int64_t i = start; i < end; i++) {
        const double b = exg_near_bound_size(axis->lower[i], axis->upper[i], Ax[i]);
        const double violation = add_line(&s, (line){Ax[i], axis->lower[i], axis->upper[i],
                                                     solution->problem->sense * y[i], terms[i], 0});
        s.data += (exg_sum)b * b;
        if (violation > 0 && norms[i] > 0)
            s.line_error =
                exg_max(s.line_error, violation / (terms[i] + norms[i] * solution->units.value));
    }
    *(sums *)part = s;
}

/* A reduced cost of the wrong sign is worth nothing at x = 0, however far x could go. So each is
 * also held against its own terms. The allowance goes where it would matter to the objective if its
 * column went as far as the farthest one is. */
static void test_columns(void *argument, int64_t start, int64_t end, void *part)
{
    measuring *job = argument;
    const exgap_solution *solution = job->solution;
    const exg_axis *axis = &solution->problem->axis[EXGAP_COLUMNS];
    double *const *vectors = solution->vectors[EXGAP_COLUMNS];
    const double *terms = solution->terms[EXGAP_COLUMNS];
    const double *norms = solution->units.norms[EXGAP_COLUMNS];
    const cs_dl *Q = solution->problem->Q;
    double error = 0;
    for (int64_t j = start; j < end; j++) {
        const double g = solution->problem->sense * vectors[EXGAP_DUALS][j];
        const double pressed = exg_pressed_bound(g, axis->lower[j], axis->upper[j]);
        if (g == 0 || exg_is_near(pressed, vectors[EXGAP_VALUES][j]))
            continue;
        /* Against its own curvature alone, g is worth g^2 / 2Q. */
        const double curved =
            Q ? sqrt(fabs(exg_diagonal_entry(Q, j)) * solution->objective_size) : 0;
        const double slope = fabs(g) / (terms[j] + norms[j] * job->price + curved);
        const double worth = fabs(g) / (norms[j] * job->reach_price);
        error = exg_max(error, exg_clip(worth, slope / COLUMN_ALLOWANCE, slope));
    }
    *(sums *)part = (sums){.line_error = error};
}

static void find_units(exg_team *team, exgap_solution *solution)
{
    const exgap_problem *lp = solution->problem;
    exg_units *units = &solution->units;
    exg_multiply_both(team, lp->A, 0, NULL, NULL,
                      (exg_product){solution->terms[EXGAP_ROWS], units->norms[EXGAP_ROWS]},
                      (exg_product){solution->terms[EXGAP_COLUMNS], units->norms[EXGAP_COLUMNS]});
    exg_histogram values = {0}, costs = {0}, prices = {0};
    for (int side = 0; side < 2; side++) {
        const exg_axis *axis = &lp->axis[side];
        for (int64_t i = 0; i < axis->size; i++) {
            const double norm = side == EXGAP_ROWS ? units->norms[side][i] : 1;
            const double lower = fabs(axis->lower[i]), upper = fabs(axis->upper[i]);
            const double bound = lower > 0 && (lower < upper || upper == 0) ? lower : upper;
            if (bound > 0 && bound < INFINITY)
                exg_histogram_add(&values, bound / norm);
        }
    }
    units->value = exg_ordinary_size(&values, REACH, 1);
    for (int64_t j = 0; j < lp->A->n; j++) {
        double cost = fabs(lp->axis[EXGAP_COLUMNS].linear[j]);
        for (int64_t k = lp->Q ? lp->Q->p[j] : 0; lp->Q && k < lp->Q->p[j + 1]; k++)
            cost += fabs(lp->Q->x[k]) * units->value;
        if (cost > 0) {
            exg_histogram_add(&costs, cost);
            exg_histogram_add(&prices, cost / units->norms[EXGAP_COLUMNS][j]);
        }
    }
    units->cost = exg_ordinary_size(&costs, REACH, 0);
    units->price = exg_ordinary_size(&prices, REACH, units->cost);
    units->are_known = true;
}

/* sum + share x'Qx + constant */
static double total_of(exg_compensated sum, double share, const sums *x, double constant)
{
    exg_add_multiple(&sum, share, x->curvature);
    exg_add(&sum, constant);
    return exg_rounded(sum);
}

static double objective_error(exg_team *team, measuring *j, const sums *x, const sums *y)
{
    exgap_solution *solution = j->solution;
    const exg_units *units = &solution->units;
    if (units->cost == 0) /* every feasible point is optimal */
        return 0;
    exg_compensated without_fixed = x->linear;
    exg_add_multiple(&without_fixed, -1, x->fixed);
    const double varying = total_of(without_fixed, 0.5, x, 0);
    const double size = exg_objective_size(varying, x->gross, solution->numbers[EXGAP_OBJECTIVE]);
    const double error = exg_error_of(x->error) + exg_error_of(y->error);
    const double zero = exg_negligible_objective(units);
    solution->objective_size = exg_max(size, zero);
    solution->constant = solution->problem->offset + exg_rounded(x->fixed);
    j->price = exg_max(size, zero) / (x->mass + exg_max(size, zero) / units->price);
    j->reach_price = exg_max(size, zero) / x->reach;
    solution->column_error = sum_side(team, j, EXGAP_COLUMNS, test_columns).line_error;
    return exg_max(exg_min(error / size, (error + fabs(varying)) / zero), solution->column_error);
}

bool exg_measure_program(exg_team *team, exgap_solution *solution)
{
    const exgap_problem *lp = solution->problem;
    double *const *columns = solution->vectors[EXGAP_COLUMNS];
    double *const *rows = solution->vectors[EXGAP_ROWS];
    if (!solution->units.are_known)
        find_units(team, solution);
    exg_multiply_both(team, lp->A, 0, columns[EXGAP_VALUES], rows[EXGAP_DUALS],
                      (exg_product){rows[EXGAP_VALUES], solution->terms[EXGAP_ROWS]},
                      (exg_product){columns[EXGAP_DUALS], solution->terms[EXGAP_COLUMNS]});
    measuring j = {.solution = solution};
    const sums x = sum_side(team, &j, EXGAP_COLUMNS, sum_columns);
    const sums y = sum_side(team, &j, EXGAP_ROWS, sum_rows);

    double *numbers = solution->numbers;
    exg_compensated dual_objective = {0};
    exg_add_multiple(&dual_objective, lp->sense, x.dual_objective);
    exg_add_multiple(&dual_objective, lp->sense, y.dual_objective);
    numbers[EXGAP_OBJECTIVE] = total_of(x.linear, 0.5, &x, lp->offset);
    numbers[EXGAP_BOUND] = total_of(dual_objective, -0.5, &x, lp->offset);
    numbers[EXGAP_GAP] = exg_relative_gap(numbers[EXGAP_OBJECTIVE], numbers[EXGAP_BOUND]);
    numbers[EXGAP_PRIMAL_RESIDUAL] = exg_relative_norm(x.violations + y.violations, sqrtl(y.data));
    solution->data_norms[EXGAP_ROWS] = (double)sqrtl(y.data);
    solution->data_norms[EXGAP_COLUMNS] = (double)(sqrtl(x.data) + sqrtl(x.gradient));
    numbers[EXGAP_DUAL_RESIDUAL] =
        exg_relative_norm(x.residual + y.residual, sqrtl(x.data) + sqrtl(x.gradient));
    numbers[EXGAP_MAX_VIOLATION] = exg_max(x.violation, y.violation);
    numbers[EXGAP_MAX_RELATIVE_VIOLATION] = exg_max(x.relative_violation, y.relative_violation);
    numbers[EXGAP_VALUE] = NAN;
    numbers[EXGAP_OBJECTIVE_ERROR] = objective_error(team, &j, &x, &y);
    solution->row_error = y.line_error / ROW_ALLOWANCE;
    return x.zero + y.zero == 0;
}
