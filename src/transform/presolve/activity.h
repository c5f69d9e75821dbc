/* The range of a row's activity over the columns' bounds, and what follows from it. */
#ifndef EXG_ACTIVITY_H
#define EXG_ACTIVITY_H

#include "base/numeric.h"
#include "transform/presolve/stack.h"

#define EXG_ROUNDOFF 1e-12 /* numbers that differ by this part of their size are equal */
#define EXG_ACCUMULATED_ROUNDOFF 1e-10 /* a larger relative violation shows infeasibility */
#define EXG_REDUNDANCY_MARGIN 1e-9     /* relative slack of a constraint that propagation drops */
#define EXG_HUGE_TERM 1e10             /* a larger term of an activity counts as infinite */

/* a + b, or 0 if only roundoff is left. */
static inline double exg_cancelling_sum(double a, double b)
{
    double sum = a + b;
    return fabs(sum) < EXG_ROUNDOFF * fabs(a) ? 0 : sum;
}

/* How far `value` lies outside an interval with `bound` at this end; negative within. */
static inline double exg_excess(double value, double bound, int end)
{
    return end == EXG_LOWER ? bound - value : value - bound;
}

/* Whether a row of this size is violated by more than the roundoff of many reductions. */
static inline bool exg_is_infeasible(double violation, double size)
{
    return violation > EXG_ACCUMULATED_ROUNDOFF * (1 + size);
}

/* By end: the sum of the finite terms, and the number of the others. */
typedef struct {
    double sum[2];
    int32_t infinite[2];
} exg_activity;

static inline void exg_activity_count_end(exg_activity *activity, int end, double term, int times)
{
    bool finite = fabs(term) < EXG_HUGE_TERM;
    activity->sum[end] += times * (finite ? term : 0);
    activity->infinite[end] += times * !finite;
}

/* Adds (times = 1) or takes out (-1) the term value x, for x within `bound`. */
static inline void exg_activity_count(exg_activity *activity, double value, const double bound[2],
                                      int times)
{
    double first = value * bound[EXG_LOWER], second = value * bound[EXG_UPPER];
    exg_activity_count_end(activity, EXG_LOWER, exg_min(first, second), times);
    exg_activity_count_end(activity, EXG_UPPER, exg_max(first, second), times);
}

/* Whether a row keeps one of its columns from passing this end of the column's bounds. */
static inline bool exg_activity_implies(const exg_activity *activity, const double row_bound[2],
                                        double value, const double bound[2], int end)
{
    int row_end = exg_end_under(value, end);
    double own = value * bound[!end];
    bool finite = fabs(own) < EXG_HUGE_TERM;
    if (isinf(row_bound[row_end]) || activity->infinite[!row_end] > !finite)
        return false;
    /* With the column at that end, the others at their best do no more than meet the row. */
    double others = activity->sum[!row_end] - (finite ? own : 0), term = value * bound[end];
    return exg_excess(others + term, row_bound[row_end], row_end) >=
           -EXG_ROUNDOFF * (fabs(others) + fabs(term));
}

#endif
