/* exgap: linear and quadratic programs, games and saddle problems by the excessive gap technique.
 *
 *   linear program   min or max c'x + offset   subject to   lo <= Ax <= hi,  l <= x <= h
 *   saddle problem   min over x, max over u, of   x'Q1 x/2 + <c,x> + <Ax,u> - <b,u> - u'Q2 u/2
 *
 * x belongs to the columns of A and u to its rows. A saddle problem with one simplex a side and no
 * other term is a matrix game: A is what the column player pays the row player.
 *
 * A call that fails returns an error, leaves its cause in the context, sets *out to NULL and
 * changes nothing else. A context or a solver serves one thread at a time; a problem may be shared.
 * Every _free accepts NULL, and objects may be freed in any order. Enumerations only grow.
 */
#ifndef EXGAP_H
#define EXGAP_H

#include <stdint.h>

#if defined(__GNUC__)
#define EXGAP_API __attribute__((visibility("default")))
#else
#define EXGAP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct exgap_context exgap_context;
typedef struct exgap_problem exgap_problem;
typedef struct exgap_solution exgap_solution;
typedef struct exgap_solver exgap_solver;
typedef struct exgap_ranges exgap_ranges;
typedef struct exgap_families exgap_families;
typedef struct exgap_log exgap_log;
struct cs_di_sparse;
struct cs_dl_sparse;

typedef enum {
    EXGAP_OK = 0,
    EXGAP_ERR_ARGUMENT,
    EXGAP_ERR_MEMORY,
    EXGAP_ERR_INPUT,
    EXGAP_ERR_OUTPUT,
    EXGAP_ERR_TIME_LIMIT, /* of reading; a solve that stops early still gives a solution */
    EXGAP_ERR_INTERRUPTED
} exgap_error;

typedef enum {
    EXGAP_UNSOLVED = 0,
    EXGAP_OPTIMAL,
    EXGAP_INFEASIBLE,
    EXGAP_UNBOUNDED,
    EXGAP_ITERATION_LIMIT,
    EXGAP_TIME_LIMIT,
    EXGAP_NUMERICAL_FAILURE,
    EXGAP_INTERRUPTED
} exgap_status;

EXGAP_API const char *exgap_version(void);
/* "optimal", "time_limit", ... */
EXGAP_API const char *exgap_status_name(exgap_status status);
/* The cores this process may use: affinity, cgroup quota, and OMP_NUM_THREADS or what the calling
 * thread gave omp_set_num_threads. */
EXGAP_API int exgap_available_threads(void);
/* The most memory that this process has had resident so far. */
EXGAP_API int64_t exgap_peak_bytes(void);

/* ---- Context: options, the last error, warnings and interruption ---- */

/* NULL when memory is short. */
EXGAP_API exgap_context *exgap_context_create(void);
EXGAP_API void exgap_context_free(exgap_context *context);

/* Names and values are the command's, without dashes; numbers take a decimal point in any locale.
 *   tolerance, feasibility, time-limit (of each long call), iteration-limit, threads, norm
 *   method, metric, prox, format, names
 *   sense: "minimize" or "maximize" overrides that of a file as it is read; "auto" keeps it
 *   vertex: "true", "false" or "auto"
 *   paper, audit, presolve, relax: "true" or "false" */
EXGAP_API exgap_error exgap_set_option(exgap_context *context, const char *name, const char *value);

/* The cause of the last error; "FILE:LINE: cause" where one line is at fault. */
EXGAP_API const char *exgap_error_message(const exgap_context *context);
/* That line, or 0. */
EXGAP_API int64_t exgap_error_line(const exgap_context *context);

/* Warnings gather until they are cleared. Past the last one the text is NULL. */
EXGAP_API const char *exgap_warning(const exgap_context *context, int64_t index);
EXGAP_API void exgap_clear_warnings(exgap_context *context);

/* Stops the read or solve under way, or else the next one. Safe in a signal handler and from any
 * thread. */
EXGAP_API void exgap_interrupt(exgap_context *context);

/* What the call under way is busy with, such as "presolve" or "primal pushes", or NULL. *done gets
 * the items that it has finished, and *total their number or 0. Either may be NULL. Safe from any
 * thread. */
EXGAP_API const char *exgap_activity(const exgap_context *context, int64_t *done, int64_t *total);

/* ---- Problem ---- */

/* EXGAP_LP may have a quadratic objective. EXGAP_TREE, an extensive-form game, only comes from a
 * file: its rows and columns are player 1's and player 2's actions, its matrix is the sequence
 * form, and a solution's values are each action's probability at its information set. */
typedef enum { EXGAP_LP = 0, EXGAP_SADDLE, EXGAP_GAME, EXGAP_TREE } exgap_kind;
typedef enum { EXGAP_COLUMNS = 0, EXGAP_ROWS } exgap_side;
typedef enum { EXGAP_MINIMIZE = 1, EXGAP_MAXIMIZE = -1 } exgap_sense;
typedef enum { EXGAP_BOX = 0, EXGAP_SIMPLEX, EXGAP_BALL } exgap_set;

/* The vectors of a side. A bound of magnitude 1e20 or more is infinite. */
typedef enum {
    EXGAP_LINEAR = 0, /* c, or a saddle problem's b; default 0 */
    EXGAP_LOWER,      /* l or lo, or the bounds of box blocks; default 0 for an LP's columns */
    EXGAP_UPPER,      /* h or hi; all other bounds default to infinite */
    EXGAP_QUADRATIC   /* the diagonal of a saddle problem's Q1 or Q2; default 0 */
} exgap_field;

/* These copy the matrix and sum its repeated entries. A saddle problem starts as a game. */
EXGAP_API exgap_error exgap_problem_from_columns(exgap_context *context, exgap_kind kind,
                                                 int64_t rows, int64_t columns,
                                                 const int64_t *starts, const int64_t *indices,
                                                 const double *values, exgap_problem **out);
/* values[i * columns + j] is entry (i, j). */
EXGAP_API exgap_error exgap_problem_from_dense(exgap_context *context, exgap_kind kind,
                                               int64_t rows, int64_t columns, const double *values,
                                               exgap_problem **out);
/* A CXSparse matrix, compressed or triplet. */
EXGAP_API exgap_error exgap_problem_from_cs_di(exgap_context *context, exgap_kind kind,
                                               const struct cs_di_sparse *matrix,
                                               exgap_problem **out);
EXGAP_API exgap_error exgap_problem_from_cs_dl(exgap_context *context, exgap_kind kind,
                                               const struct cs_dl_sparse *matrix,
                                               exgap_problem **out);
/* Any supported format and compression; "-" is standard input. A matrix file gives a game. */
EXGAP_API exgap_error exgap_problem_read(exgap_context *context, const char *path,
                                         exgap_problem **out);
EXGAP_API void exgap_problem_free(exgap_problem *problem);

/* The setters copy, and refuse a problem that a solver or a solution still holds. */
EXGAP_API exgap_error exgap_problem_set_vector(exgap_context *context, exgap_problem *problem,
                                               exgap_side side, exgap_field field,
                                               const double *values, int64_t count);
/* Linear programs only. */
EXGAP_API exgap_error exgap_problem_set_objective(exgap_context *context, exgap_problem *problem,
                                                  exgap_sense sense, double offset);
/* Adds x'Qx/2 to a linear program's objective, or for NULL `starts` takes it out. Q is given whole,
 * by columns; only its symmetric part counts. A solve refuses a Q that is not convex. */
EXGAP_API exgap_error exgap_problem_set_hessian(exgap_context *context, exgap_problem *problem,
                                                const int64_t *starts, const int64_t *indices,
                                                const double *values);
/* Linear programs only. A mark for each column, other than 0 if it is integer, or NULL for none.
 * Model files keep the marks, and a solve needs the option "relax". */
EXGAP_API exgap_error exgap_problem_set_integers(exgap_context *context, exgap_problem *problem,
                                                 const int8_t *marks, int64_t count);
/* A name for each column or row, all different, or NULL for none. */
EXGAP_API exgap_error exgap_problem_set_names(exgap_context *context, exgap_problem *problem,
                                              exgap_side side, const char *const *names,
                                              int64_t count);
/* Makes a side of a saddle problem the product of `count` consecutive blocks, whose sizes add up to
 * the side's. Only balls, centred at 0, read `radii`; without one it may be NULL. */
EXGAP_API exgap_error exgap_problem_set_blocks(exgap_context *context, exgap_problem *problem,
                                               exgap_side side, int64_t count,
                                               const exgap_set *sets, const int64_t *sizes,
                                               const double *radii);

EXGAP_API exgap_kind exgap_problem_kind(const exgap_problem *problem);
EXGAP_API int64_t exgap_problem_size(const exgap_problem *problem, exgap_side side);
EXGAP_API int64_t exgap_problem_nonzeros(const exgap_problem *problem);
EXGAP_API exgap_sense exgap_problem_sense(const exgap_problem *problem);
/* An LP's constant, or a large one that every play of a game tree pays beyond the matrix. */
EXGAP_API double exgap_problem_offset(const exgap_problem *problem);
/* How many columns are integer. */
EXGAP_API int64_t exgap_problem_relaxed_columns(const exgap_problem *problem);
/* The test that starts a solve: integer columns are an error, or under "relax" a warning. */
EXGAP_API exgap_error exgap_problem_check_integers(exgap_context *context,
                                                   const exgap_problem *problem);
/* The problem owns what these give. A vector that is absent, and so all zero, is NULL. */
EXGAP_API const double *exgap_problem_vector(const exgap_problem *problem, exgap_side side,
                                             exgap_field field);
EXGAP_API void exgap_problem_matrix(const exgap_problem *problem, const int64_t **starts,
                                    const int64_t **indices, const double **values);
/* 1 for each integer column and 0 for the others; NULL if no column is integer. */
EXGAP_API const int8_t *exgap_problem_integers(const exgap_problem *problem);
/* Both triangles of Q. Returns its nonzeros; without a Q that is 0, and the arrays are NULL. */
EXGAP_API int64_t exgap_problem_hessian(const exgap_problem *problem, const int64_t **starts,
                                        const int64_t **indices, const double **values);
/* The name from the file, or else "R1", "C1", ... written into `spare`. NULL for a bad index. */
enum { EXGAP_SPARE_NAME_SIZE = 24 };
EXGAP_API const char *exgap_problem_name(const exgap_problem *problem, exgap_side side,
                                         int64_t index, char spare[EXGAP_SPARE_NAME_SIZE]);
/* Marks with 1 the columns and rows whose names match one of these globs, and the others with 0.
 * The globs are separated by commas outside brackets. One that matches nothing is an error.
 * Calls that take such marks read NULL as none of that side, but two NULLs as everything. */
EXGAP_API exgap_error exgap_problem_select(exgap_context *context, const exgap_problem *problem,
                                           const char *patterns, int8_t *columns, int8_t *rows);

/* ---- Files ---- */

/* Looks at the start of a file. *format is a value of the option "format", or NULL for a file that
 * is plainly no model. A damaged model is still a model. */
EXGAP_API exgap_error exgap_detect_format(exgap_context *context, const char *path,
                                          const char **format);
/* Exactly `count` numbers: one a line, or a Matrix Market array. */
EXGAP_API exgap_error exgap_vector_read(exgap_context *context, const char *path, double *values,
                                        int64_t count);
/* Fails as writing `path` would, and leaves it as it was. */
EXGAP_API exgap_error exgap_check_writable(exgap_context *context, const char *path);
/* An LP or QP as .mps or .lp, and a further .gz, .bz2, .xz or .zst. It reads back to the same
 * doubles. Names that the format cannot hold are replaced, with a warning. */
EXGAP_API exgap_error exgap_problem_write(exgap_context *context, const exgap_problem *problem,
                                          const char *path);
/* Writes a seeded instance of "cover", "transport", "pagerank", "energy" or "game"; "-" is standard
 * output.
 */
EXGAP_API exgap_error exgap_generate(exgap_context *context, const char *family, int64_t nonzeros,
                                     uint64_t seed, const char *path);

/* ---- Solution: a point or a ray, measured on its problem ---- */

typedef enum {
    EXGAP_OBJECTIVE = 0,
    EXGAP_BOUND,
    EXGAP_GAP,
    EXGAP_PRIMAL_RESIDUAL,
    EXGAP_DUAL_RESIDUAL,
    EXGAP_MAX_VIOLATION,
    EXGAP_MAX_RELATIVE_VIOLATION,
    EXGAP_VALUE, /* of a game */
    EXGAP_ITERATIONS,
    EXGAP_PRODUCTS,
    EXGAP_SECONDS,
    EXGAP_THREADS,
    EXGAP_MAX_EXCESS, /* under "audit" */
    EXGAP_NORM,       /* this and the next three under "paper" */
    EXGAP_D1,
    EXGAP_D2,
    EXGAP_PROMISED_GAP,
    EXGAP_RAY_GAIN,      /* a ray's objective; a ray is scaled to a largest entry in [1, 2) */
    EXGAP_RAY_VIOLATION, /* its largest violation */
    EXGAP_PIVOTS,
    EXGAP_FACTORIZATIONS,
    EXGAP_OBJECTIVE_ERROR, /* relative, in any units; "optimal" holds it to the tolerance */
    EXGAP_REDUCED_COLUMNS, /* this and the next two: what presolve left to iterate on */
    EXGAP_REDUCED_ROWS,
    EXGAP_REDUCED_NONZEROS,
    EXGAP_TOTAL_VIOLATION /* of an elastic solve: the sum of violation / (1 + |bound|) */
} exgap_number;

typedef enum {
    EXGAP_VALUES = 0, /* x, and Ax or a saddle problem's u; when unbounded, the ray */
    EXGAP_DUALS,      /* reduced costs and shadow prices; when infeasible, the Farkas ray */
    EXGAP_POINT,      /* when unbounded, a feasible x and its Ax */
    EXGAP_VIOLATIONS  /* of an elastic solve: how far above its upper bound, or below its lower */
} exgap_part;

/* EXGAP_AT_ZERO is a free column or row outside the basis. */
typedef enum { EXGAP_BASIC = 0, EXGAP_AT_LOWER, EXGAP_AT_UPPER, EXGAP_AT_ZERO } exgap_basis_status;

/* From x and the rows' shadow prices (a saddle problem's u). Either may be NULL. */
EXGAP_API exgap_error exgap_solution_create(exgap_context *context, exgap_problem *problem,
                                            const double *columns, const double *rows,
                                            exgap_solution **out);
/* Gives a start a basis, of exgap_basis_status, with as many basic as there are rows. */
EXGAP_API exgap_error exgap_solution_set_basis(exgap_context *context, exgap_solution *solution,
                                               const int8_t *columns, const int8_t *rows);
/* From our .csv or anyone's .sol or MPS basis, matched by name. A missing name is 0, or the value
 * of a fixed column, but a file of which no name matches is an error. A basis may have too many
 * members or too few, which a solve repairs. */
EXGAP_API exgap_error exgap_solution_read(exgap_context *context, exgap_problem *problem,
                                          const char *path, exgap_solution **out);
/* .csv, .sol, .json or .bas, and a further .gz or .zst. The file appears whole or not at all. */
EXGAP_API exgap_error exgap_solution_write(exgap_context *context, const exgap_solution *solution,
                                           const char *path);
/* A vertex's basis in MPS form, under any name. */
EXGAP_API exgap_error exgap_solution_write_basis(exgap_context *context,
                                                 const exgap_solution *solution, const char *path);
EXGAP_API void exgap_solution_free(exgap_solution *solution);

EXGAP_API exgap_status exgap_solution_status(const exgap_solution *solution);
/* NaN where the number does not exist. */
EXGAP_API double exgap_solution_number(const exgap_solution *solution, exgap_number number);
/* Owned by the solution; NULL where the vector does not exist. */
EXGAP_API const double *exgap_solution_vector(const exgap_solution *solution, exgap_side side,
                                              exgap_part part);
/* Of exgap_basis_status, and owned by the solution; NULL without a basis. A solve gives one
 * only at an optimal vertex. */
EXGAP_API const int8_t *exgap_solution_basis(const exgap_solution *solution, exgap_side side);
/* The name of a solve's phase 0, 1, ..., and NULL past the last. *seconds gets its time. */
EXGAP_API const char *exgap_solution_phase(const exgap_solution *solution, int64_t index,
                                           double *seconds);
/* The step and the instruction set that a solve used; NULL for any other solution. */
EXGAP_API const char *exgap_solution_method(const exgap_solution *solution);
EXGAP_API const char *exgap_solution_kernel(const exgap_solution *solution);
/* 1 if the point meets the stopping rule of a solve under the context's options, or the ray proves
 * its status. A point without duals is held to feasibility alone. */
EXGAP_API int exgap_solution_holds(const exgap_context *context, const exgap_solution *solution);
/* Lists up to `count` rows and columns, worst first: by relative violation, or under infeasible and
 * unbounded by weight in the ray. Returns how many it wrote to each array. */
EXGAP_API int64_t exgap_solution_worst(const exgap_solution *solution, int64_t count,
                                       exgap_side *sides, int64_t *indices, double *amounts);

/* ---- Ranges: where a cost or bound may lie, all else fixed, while the basis stays optimal ---- */

/* Of an optimal vertex, for the marked columns and rows. A limit or an interrupt is no error. */
EXGAP_API exgap_error exgap_ranges_find(exgap_context *context, const exgap_solution *solution,
                                        const int8_t *columns, const int8_t *rows,
                                        exgap_ranges **out);
EXGAP_API void exgap_ranges_free(exgap_ranges *ranges);
/* EXGAP_OPTIMAL if all were found, and else why not. */
EXGAP_API exgap_status exgap_ranges_status(const exgap_ranges *ranges);
/* The two ends for each cost (EXGAP_LINEAR) or bound in turn; NaN where they were not found. */
EXGAP_API const double *exgap_ranges_vector(const exgap_ranges *ranges, exgap_side side,
                                            exgap_field field);
EXGAP_API exgap_error exgap_ranges_write(exgap_context *context, const exgap_ranges *ranges,
                                         const char *path);
/* In one step: the ranges of one vector, and the file of all. Here a limit is an error. */
EXGAP_API exgap_error exgap_solution_ranges(exgap_context *context, const exgap_solution *solution,
                                            exgap_side side, exgap_field field, double *from,
                                            double *to);
EXGAP_API exgap_error exgap_solution_write_ranges(exgap_context *context,
                                                  const exgap_solution *solution, const char *path);

/* ---- Why a model is infeasible ---- */

/* Of an infeasible solution: an irreducible infeasible subsystem, as an LP without costs that keeps
 * the names. Bounds that are no members are infinite. After a limit, or where rounding leaves a
 * doubt, *is_irreducible is 0 and a warning says so. */
EXGAP_API exgap_error exgap_solution_iis(exgap_context *context, const exgap_solution *solution,
                                         exgap_problem **out, int *is_irreducible);

/* A name's family is what comes before its first [, ( or #, or else the name without its trailing
 * digits and separators. The library owns this struct and may add fields at its end. */
typedef struct {
    const char *name;
    int64_t members;
    double amount;
    exgap_side side; /* this and the next: the member with the largest amount */
    int64_t index;
} exgap_family;

/* Of an infeasible solution, the amounts are the families' shares of the ray, and add up to 1. Of
 * an elastic one they add up to EXGAP_TOTAL_VIOLATION. Any other has no families. Each of the two
 * lists is NULL, or gives every column or row a family in place of that of its name. */
EXGAP_API exgap_error exgap_solution_families(exgap_context *context,
                                              const exgap_solution *solution,
                                              const char *const *of_columns,
                                              const char *const *of_rows, exgap_families **out);
/* Of the columns and rows that have a bound, as in a subsystem. The amounts count them. */
EXGAP_API exgap_error exgap_problem_families(exgap_context *context, const exgap_problem *problem,
                                             exgap_families **out);
/* By falling amount, and NULL past the last. */
EXGAP_API const exgap_family *exgap_families_get(const exgap_families *families, int64_t index);
EXGAP_API void exgap_families_free(exgap_families *families);

/* ---- Solver ---- */

/* The library owns this struct and may add fields at its end. NaN marks what does not exist. */
typedef struct {
    int64_t iteration, products;
    double seconds; /* since the solve began */
    double objective, bound, gap, primal_residual, dual_residual;
    double mu1, mu2, excess;
    int recentred;    /* 1 if the centres moved since the last report */
    const char *note; /* NULL, or a line for a log, such as which metric was chosen and why */
    double worst_row, objective_error; /* relative, as EXGAP_MAX_RELATIVE_VIOLATION and so on */
    /* "diagonal", "factored", "vertex", "rays" and so on. Only the first two, "entropy"
     * and "paper" renew the measures. */
    const char *stage;
    double tolerance, feasibility; /* of this solve; the second, if finite, limits worst_row */
} exgap_progress;

/* Runs on the thread that called exgap_solver_solve: at each check of the stopping rule, and under
 * "audit" at each iteration. Any result but 0 ends the solve as EXGAP_INTERRUPTED, as does freeing
 * the solver or the context. Options that it sets hold from the next solve on. */
typedef int (*exgap_callback)(void *user, const exgap_progress *progress);

EXGAP_API exgap_error exgap_solver_create(exgap_context *context, exgap_problem *problem,
                                          exgap_solver **out);
EXGAP_API void exgap_solver_free(exgap_solver *solver);
EXGAP_API void exgap_solver_set_callback(exgap_solver *solver, exgap_callback callback, void *user);
/* The next solve starts from this point, of a problem of the same sizes; from scratch if NULL. */
EXGAP_API exgap_error exgap_solver_set_start(exgap_context *context, exgap_solver *solver,
                                             const exgap_solution *start);
/* Changes the solver's own copy of a vector. The problem and earlier solutions stay as they are. */
EXGAP_API exgap_error exgap_solver_update(exgap_context *context, exgap_solver *solver,
                                          exgap_side side, exgap_field field, const double *values,
                                          int64_t count);
/* These three change the solver's own LP likewise, and keep its point and basis.
 * Appends `count` columns or rows, whose entries are compressed like a matrix's columns. `linear`
 * is for columns only. Any of the three vectors may be NULL for its default. */
EXGAP_API exgap_error exgap_solver_add(exgap_context *context, exgap_solver *solver,
                                       exgap_side side, int64_t count, const int64_t *starts,
                                       const int64_t *indices, const double *values,
                                       const double *linear, const double *lower,
                                       const double *upper);
/* The others keep their order. */
EXGAP_API exgap_error exgap_solver_delete(exgap_context *context, exgap_solver *solver,
                                          exgap_side side, int64_t count, const int64_t *indices);
/* A value of 0 removes the entry. */
EXGAP_API exgap_error exgap_solver_set_coefficients(exgap_context *context, exgap_solver *solver,
                                                    int64_t count, const int64_t *rows,
                                                    const int64_t *columns, const double *values);
/* The problem as it stands now; valid until the solver is changed or freed. Added lines and changed
 * entries wait until it is next needed, which then takes a copy of it: NULL if memory is short. */
EXGAP_API const exgap_problem *exgap_solver_problem(const exgap_solver *solver);
/* Its columns or rows, without that copy. */
EXGAP_API int64_t exgap_solver_size(const exgap_solver *solver, exgap_side side);
/* Solves under the context's options, from the last point if there is one. Infeasibility and limits
 * are no errors: the solution's status tells. */
EXGAP_API exgap_error exgap_solver_solve(exgap_context *context, exgap_solver *solver,
                                         exgap_solution **out);
/* Lets the bounds of the marked columns and rows be violated. Finds the least sum of violation /
 * (1 + |bound|), and then the best objective within that. The status and the measures are those of
 * this elastic problem, and there is no basis. Infeasible means that the other bounds cannot hold.
 */
EXGAP_API exgap_error exgap_solver_solve_elastic(exgap_context *context, exgap_solver *solver,
                                                 const int8_t *columns, const int8_t *rows,
                                                 exgap_solution **out);
/* From within the callback only: the best point so far, as EXGAP_UNSOLVED. */
EXGAP_API exgap_error exgap_solver_snapshot(exgap_context *context, exgap_solver *solver,
                                            exgap_solution **out);

/* ---- Log: progress as the command prints it ---- */

/* Starts its clock. NULL when memory is short. It can be read only while the context lives. */
EXGAP_API exgap_log *exgap_log_create(const exgap_context *context);
EXGAP_API void exgap_log_free(exgap_log *log);
/* Takes a report and gives 0, so it can be the callback itself. Safe beside a reading thread. */
EXGAP_API int exgap_log_record(void *log, const exgap_progress *progress);
/* These two read the log, for one thread at a time. Their text is valid until the next reading.
 * Called a few times a second, they also tell of exgap_activity.
 * The notes and lines of a table that are due, or "". `is_last` makes the latest report due. */
EXGAP_API const char *exgap_log_table(exgap_log *log, int is_last);
/* One line without notes, for a terminal to redraw. */
EXGAP_API const char *exgap_log_line(exgap_log *log);

#ifdef __cplusplus
}
#endif
#endif
