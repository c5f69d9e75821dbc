#include "cli/nl.h"

#ifdef HAVE_ASL
#include <math.h>
#include <setjmp.h>
#include <stdlib.h>

#define NO_STDIO1
#include <getstub.h>

/* AMPL's table of statuses. */
enum { NONE, BAS, SUP, LOW, UPP, EQU, BTW };

static ASL *asl; /* the library's macros use this name */
static SufDecl suffixes[] = {{"sstatus", NULL, ASL_Sufkind_var, 0},
                             {"sstatus", NULL, ASL_Sufkind_con, 0}};
static const int KINDS[2] = {ASL_Sufkind_var, ASL_Sufkind_con}; /* by exgap_side */

/* Zeroed, and freed with the model. */
#define TAKE(count, type) ((type *)M1zapalloc(((size_t)(count) + 1) * sizeof(type)))

static bool set_side(cli_session *session, exgap_side side, const double *pairs)
{
    const int size = side == EXGAP_ROWS ? n_con : n_var;
    double *bounds = TAKE(size, double);
    const char **names = TAKE(size, const char *);
    for (exgap_field field = EXGAP_LOWER; field <= EXGAP_UPPER; field++) {
        for (int i = 0; i < size; i++)
            bounds[i] = pairs[2 * i + (field == EXGAP_UPPER)];
        if (!cli_session_ok(session, exgap_problem_set_vector(session->context, session->problem,
                                                              side, field, bounds, size)))
            return false;
    }
    for (int i = 0; i < size; i++)
        names[i] = side == EXGAP_ROWS ? con_name(i) : var_name(i);
    return cli_session_ok(
        session, exgap_problem_set_names(session->context, session->problem, side, names, size));
}

static int64_t *widened(const fint *numbers, int64_t count)
{
    int64_t *wide = TAKE(count, int64_t);
    for (int64_t k = 0; k < count; k++)
        wide[k] = numbers[k];
    return wide;
}

static bool set_objective(cli_session *session, const char *stub)
{
    fint *rows = NULL, *starts = NULL;
    double *values = NULL, *costs = TAKE(n_var, double);
    const fint count = nlo > 0 ? nqpcheck(0, &rows, &starts, &values) : 0;
    if (count < 0)
        return cli_fail(&session->failure, "%s: the objective is nonlinear, and not quadratic",
                        stub);
    for (const ograd *term = Ograd[0]; term; term = term->next)
        costs[term->varno] = term->coef;
    exgap_context *context = session->context;
    exgap_problem *lp = session->problem;
    return cli_session_ok(session, exgap_problem_set_vector(context, lp, EXGAP_COLUMNS,
                                                            EXGAP_LINEAR, costs, n_var)) &&
           cli_session_ok(session, exgap_problem_set_objective(
                                       context, lp, objtype[0] ? EXGAP_MAXIMIZE : EXGAP_MINIMIZE,
                                       objconst(0))) &&
           (count == 0 || cli_session_ok(session, exgap_problem_set_hessian(
                                                      context, lp, widened(starts, n_var + 1),
                                                      widened(rows, count), values)));
}

/* A basis that does not fit, as after a change of the model, is left out. */
static bool make_start(cli_session *session, exgap_solution **start)
{
    int8_t *basis[2] = {TAKE(n_var, int8_t), TAKE(n_con, int8_t)};
    bool has_basis = true;
    for (int side = 0; side < 2; side++) {
        const SufDesc *given = suf_get("sstatus", KINDS[side]);
        has_basis &= (given->kind & ASL_Sufkind_input) != 0;
        for (int i = 0; has_basis && i < (side == EXGAP_ROWS ? n_con : n_var); i++)
            basis[side][i] = (int8_t)(given->u.i[i] == BAS   ? EXGAP_BASIC
                                      : given->u.i[i] == UPP ? EXGAP_AT_UPPER
                                                             : EXGAP_AT_LOWER);
    }
    if (!has_basis && !(X0 && pi0))
        return true;
    if (!cli_session_ok(session,
                        exgap_solution_create(session->context, session->problem, X0, pi0, start)))
        return false;
    if (has_basis)
        (void)exgap_solution_set_basis(session->context, *start, basis[0], basis[1]);
    return true;
}

static bool read_model(cli_session *session, const char *stub, exgap_solution **start)
{
    cli_failure *failure = &session->failure;
    return_nofile = 1;
    want_xpi0 = 3;
    suf_declare(suffixes, 2);
    FILE *file = jac0dim(stub, (fint)strlen(stub));
    if (!file)
        return cli_fail(failure, "%s: cannot open", filename);
    if (nlc > 0 || n_cc > 0 || n_lcon > 0) {
        (void)fclose(file);
        return cli_fail(failure, "%s: the model has %s constraints; only linear ones are solved",
                        filename,
                        nlc > 0    ? "nonlinear"
                        : n_cc > 0 ? "complementarity"
                                   : "logical");
    }
    A_vals = TAKE(nzc, double);
    if (qp_read(file, ASL_return_read_err) != 0)
        return cli_fail(failure, "%s: the file is damaged, or calls functions", filename);
    if (nbv + niv + nlvbi + nlvci + nlvoi > 0)
        cli_session_warn(
            session, "the integer variables are relaxed: this solves the continuous relaxation");
    int64_t *starts = TAKE(n_var + 1, int64_t), *rows = TAKE(nzc, int64_t);
    for (int j = 0; j <= n_var; j++)
        starts[j] = n_con > 0 ? A_colstarts[j] : 0;
    for (int64_t k = 0; k < starts[n_var]; k++)
        rows[k] = A_rownos[k];
    return cli_session_ok(session,
                          exgap_problem_from_columns(session->context, EXGAP_LP, n_con, n_var,
                                                     starts, rows, A_vals, &session->problem)) &&
           set_side(session, EXGAP_COLUMNS, LUv) && set_side(session, EXGAP_ROWS, LUrhs) &&
           (n_obj == 0 || set_objective(session, filename)) &&
           (!start || make_start(session, start));
}

/* The library would exit on a bad header. */
static bool read_or_fail(cli_session *session, const char *stub, exgap_solution **start)
{
    static Jmp_buf escape;
    err_jmp = &escape;
    if (setjmp(escape.jb))
        return cli_fail(&session->failure, "%s: this is not a whole .nl file", stub);
    return read_model(session, stub, start);
}

bool cli_read_nl(cli_session *session, const char *stub, exgap_solution **start)
{
    asl = ASL_alloc(ASL_read_fg);
    const bool is_read = read_or_fail(session, stub, start);
    err_jmp = NULL;
    if (!start || !is_read)
        ASL_free(&asl);
    return is_read;
}

static void put_basis(const exgap_problem *lp, const exgap_solution *solution, exgap_side side)
{
    static const int codes[] = {BAS, LOW, UPP, BTW}; /* by exgap_basis_status */
    const int8_t *basis = exgap_solution_basis(solution, side);
    const double *lower = exgap_problem_vector(lp, side, EXGAP_LOWER),
                 *upper = exgap_problem_vector(lp, side, EXGAP_UPPER);
    int *statuses = TAKE(exgap_problem_size(lp, side), int);
    for (int64_t i = 0; basis && i < exgap_problem_size(lp, side); i++)
        statuses[i] = basis[i] != EXGAP_BASIC && lower[i] == upper[i] ? EQU : codes[basis[i]];
    if (basis)
        suf_iput("sstatus", KINDS[side], statuses);
}

bool cli_answer_nl(cli_session *session, const exgap_solution *solution, const char *message,
                   int code)
{
    const exgap_status status = exgap_solution_status(solution);
    const double *x = exgap_solution_vector(solution, EXGAP_COLUMNS,
                                            status == EXGAP_UNBOUNDED ? EXGAP_POINT : EXGAP_VALUES);
    const double *y = status == EXGAP_INFEASIBLE
                          ? NULL
                          : exgap_solution_vector(solution, EXGAP_ROWS, EXGAP_DUALS);
    put_basis(session->problem, solution, EXGAP_COLUMNS);
    put_basis(session->problem, solution, EXGAP_ROWS);
    amplflag = 1;
    solve_result_num = code;
    const bool is_written =
        write_solf_ASL(asl, message, (double *)x, (double *)y, NULL, NULL) == 0 ||
        cli_fail(&session->failure, "%s: cannot write", filename);
    ASL_free(&asl);
    return is_written;
}

#else

bool cli_read_nl(cli_session *session, const char *stub, exgap_solution **start)
{
    (void)start;
    return cli_fail(
        &session->failure,
        "%s: this exgap was built without the AMPL Solver Library, so it reads no .nl files", stub);
}

bool cli_answer_nl(cli_session *session, const exgap_solution *solution, const char *message,
                   int code)
{
    (void)solution, (void)code;
    return cli_fail(&session->failure, "%s", message);
}

#endif
