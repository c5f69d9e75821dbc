/* The postsolve stack: the reductions that presolve made, as maps of points in either direction. */
#ifndef EXG_POSTSOLVE_STACK_H
#define EXG_POSTSOLVE_STACK_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "exgap.h"

/* The ends of an interval; !end is the other one. */
enum { EXG_LOWER, EXG_UPPER };

/* The end of x's interval that gives this end of factor x's. */
static inline int exg_end_under(double factor, int end) { return end ^ (factor < 0); }
/* The end that a nonzero multiplier presses on. */
static inline int exg_pressed_end(double multiplier)
{
    return multiplier > 0 ? EXG_LOWER : EXG_UPPER;
}
static inline double exg_open_end(int end) { return end == EXG_LOWER ? -INFINITY : INFINITY; }

typedef struct __attribute__((packed, aligned(4))) {
    double value;
    int32_t index;
} exg_term;

/* A sparse vector. */
typedef struct {
    const exg_term *terms;
    int32_t count;
} exg_stacked_terms;

static inline double exg_terms_dot(exg_stacked_terms vector, const double *dense)
{
    double sum = 0;
    for (int32_t k = 0; k < vector.count; k++)
        sum += vector.terms[k].value * dense[vector.terms[k].index];
    return sum;
}

/* A point or ray, under the original's indices. What is not yet restored is 0. */
typedef struct {
    double *x, *y;
    double *z;   /* c - A'y, right only for the columns with needs_z; unused going forward */
    bool is_ray; /* costs and finite bounds count as 0 */
    /* NULL, or the exgap_basis_status of each. What is not yet restored is basic if it is a row. */
    int8_t *columns, *rows;
} exg_primal_dual;

static inline int8_t exg_status_on(int end)
{
    return end == EXG_LOWER ? EXGAP_AT_LOWER : EXGAP_AT_UPPER;
}

/* Of a nonbasic line. One between its bounds is left to crossover. */
static inline int8_t exg_status_of(double value, const double bound[2])
{
    if (value <= bound[EXG_LOWER])
        return EXGAP_AT_LOWER;
    return value >= bound[EXG_UPPER] ? EXGAP_AT_UPPER : EXGAP_AT_ZERO;
}

/* The bound that holds a nonbasic line. If the two are equal, its multiplier tells. */
static inline int exg_held_end(int8_t status, double multiplier)
{
    return multiplier != 0 ? exg_pressed_end(multiplier) : status == EXGAP_AT_UPPER;
}

/* A nonbasic line whose bound came from a row, which was `ratio` times the line, lets that row be
 * the nonbasic one. `gave` has the bit 1 << end for each bound that did. */
static inline void exg_pass_status(int8_t *line, int8_t *row, double ratio, double multiplier,
                                   unsigned gave)
{
    const int end = exg_held_end(*line, multiplier);
    if (*line == EXGAP_BASIC || !(gave >> end & 1))
        return;
    *row = exg_status_on(exg_end_under(ratio, end));
    *line = EXGAP_BASIC;
}

/* A cost or bound as it counts for this point or ray. */
static inline double exg_datum(const exg_primal_dual *point, double datum)
{
    return point->is_ray && isfinite(datum) ? 0 : datum;
}

typedef void exg_point_map(const void *data, exg_stacked_terms vector, exg_primal_dual *point);

typedef struct {
    size_t size;         /* of a reduction's data */
    exg_point_map *undo; /* from the LP after the reduction to the LP before it; NULL if the same */
    exg_point_map *apply; /* the other way */
} exg_reduction_kind;

enum { EXG_MOST_KINDS = 32 };

/* Starts zeroed. */
typedef struct {
    const exg_reduction_kind *kinds[EXG_MOST_KINDS]; /* a record names its kind by a byte */
    struct exg_reduction *reductions;
    char *data;
    exg_term *terms;
    int64_t count, data_size, term_count;
    int64_t capacity, data_capacity, term_capacity;
} exg_postsolve_stack;

/* Copies the data and the vector. False when memory is short. */
bool exg_stack_push(exg_postsolve_stack *stack, const exg_reduction_kind *kind, const void *data,
                    exg_stacked_terms vector);
void exg_stack_undo(const exg_postsolve_stack *stack, exg_primal_dual *point);
void exg_stack_apply(const exg_postsolve_stack *stack, exg_primal_dual *point);
void exg_stack_release(exg_postsolve_stack *stack);

#endif
