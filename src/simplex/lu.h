/* B = LU for a basis of the columns of [A -I], with Forrest-Tomlin updates.
 *
 * Both factors are indexed by pivot, in the order of elimination. An update retires one pivot and
 * appends another: its row transformation is a new last row of L, and its spike a new last column
 * of U. So every solve is two triangular ones, and nothing is ever deleted. */
#ifndef EXG_LU_H
#define EXG_LU_H

#include "base/context.h"
#include "simplex/lines.h"

/* On a matrix whose columns have entries up to about 1. */
#define EXG_LU_THRESHOLD 0.1     /* a pivot over the largest entry of its column */
#define EXG_LU_DROP 1e-15        /* smaller results of a solve are rounding */
#define EXG_LU_CANCELLED 1e-15   /* as is a difference under this part of its terms */
#define EXG_LU_DENSE 0.3         /* share of nonzeros at which elimination turns dense */
#define EXG_LU_UPDATE_ERROR 1e-8 /* between the two values of an update's pivot */
#define EXG_SINGULAR 1e-13       /* a column that has no larger pivot depends on the others */
#define EXG_CRASH_DEPENDENT 1e-4 /* a first basis takes no smaller pivot */
#define EXG_POLL_WORK 1e7
enum { EXG_LU_SEARCH = 4 }; /* lines that are searched for a pivot */

typedef struct exg_elimination exg_elimination;

typedef struct {
    const exg_lines *matrix; /* by columns: n of A, then m of -I */
    int32_t m, n;
    int32_t size, most; /* pivots: m and one for each update; and their limit */

    exg_lines l_columns, l_rows, u_columns, u_rows; /* without their diagonals */
    double *inverse;                                /* of U's diagonal; 0 for a retired pivot */
    int32_t *variable, *row;                        /* by pivot; a retired one's variable is -1 */
    int32_t *pivot_of_row, *pivot_of_variable;

    double *x;              /* the vector being solved for; zero between solves */
    uint64_t *bits, *words; /* its nonzeros, and the nonzero words of `bits` */
    exg_packed between;     /* the result of a solve's first half */
    exg_packed spike;       /* L \ a of the entering column */
    exg_packed eta;         /* U' \ e of the leaving variable */
    int32_t eta_variable;   /* that variable, or -1 */

    double work;        /* all so far */
    double factor_work; /* of the last factorization */
    double update_work; /* what the updates since have added to solves */
    exg_elimination *elimination;
    exg_pool pool;
} exg_lu;

/* `lu` starts zeroed, and is released even after a failure. False when memory is short. */
bool exg_lu_create(exg_lu *lu, const exg_lines *matrix, int32_t m, int32_t n);
void exg_lu_release(exg_lu *lu);
/* Makes `reader` solve with the same factors while they stay as they are, on any thread. Its
 * scratch comes from `pool`, and it is not released. */
void exg_lu_share(const exg_lu *lu, exg_pool *pool, exg_lu *reader);

/* Factors an independent subset of any number of different variables, filled up with logicals; the
 * first m of lu->variable list the result. A column is dependent if it has no pivot above
 * `dependent`. Among singletons the earlier candidate wins. Polls, and stops with lu->size = 0 once
 * lu->work passes `most_work`. */
exgap_error exg_lu_factor(exgap_context *context, exg_lu *lu, const int32_t *candidates,
                          int32_t count, double dependent, double most_work);

/* Just after a factorization: lists the basic variables but for those whose pivots give the inverse
 * entries over `most`, by the estimate of Cline, Moler, Stewart and Wilkinson. Returns their
 * number. */
int32_t exg_lu_list_stable(exg_lu *lu, double most, int32_t *variables);

/* out = B \ b, from rows to variables. Entries up to `drop` are left out. `out` may be `b`. */
void exg_lu_solve(exg_lu *lu, const exg_packed *b, double drop, exg_packed *out);
/* out = B' \ c, from variables to rows, likewise. */
void exg_lu_solve_transposed(exg_lu *lu, const exg_packed *c, double drop, exg_packed *out);
/* The same for a variable's column and for a basic variable's unit vector. They keep what an update
 * needs. */
void exg_lu_column(exg_lu *lu, int32_t variable, double drop, exg_packed *out);
void exg_lu_row(exg_lu *lu, int32_t variable, exg_packed *out);
/* Only what an update needs of a column. */
void exg_lu_spike(exg_lu *lu, int32_t variable);

/* Exchanges `leaving` for the variable of the last column or spike, whose column has `pivot` there.
 * False if the new basis must be factored instead: because that is cheaper or more accurate, or
 * because memory is short. */
bool exg_lu_update(exg_lu *lu, int32_t entering, int32_t leaving, double pivot);

#endif
