/* The loops over the pivots of the factored metric: its step, which method/splitting.h describes,
 * and the fit of T between two periods, which method/factored.h does. */
#ifndef EXG_KERNELS_SPLITTING_H
#define EXG_KERNELS_SPLITTING_H

#include <stdbool.h>
#include <stdint.h>

#include "base/sums.h"

/* By pivot. */
typedef struct {
    float *T;             /* negative on a row */
    float *push;          /* T times the gradient at the restart */
    float *lower, *upper; /* the box of v */
    float *w;             /* w + push */
} exg_splitting_vectors;

/* |t - v|^2 / T. On a bound t - v is a primal error, and elsewhere T times a dual one. */
typedef struct {
    double primal, dual;
} exg_splitting_residual;

static inline float exg_splitting_v(const exg_splitting_vectors *s, int64_t i)
{
    const float w = s->w[i] - s->push[i], lower = s->lower[i], upper = s->upper[i];
    const float v = w > lower ? w : lower;
    return v < upper ? v : upper;
}

/* 2v - w - push */
static inline double exg_splitting_reflection(const exg_splitting_vectors *s, int64_t i)
{
    return 2.0 * exg_splitting_v(s, i) - s->w[i];
}

/* A solve gives t on a column, and u on a row. */
static inline double exg_splitting_t(const exg_splitting_vectors *s, int64_t i, double solved)
{
    const double of_row = exg_splitting_reflection(s, i) - s->T[i] * solved;
    return s->T[i] < 0 ? of_row : solved;
}

/* What a pivot keeps from period to period. */
typedef struct {
    int32_t *position; /* of its line; a row's comes after all the columns' */
    float *unit;       /* of v; negative on a row */
    double *curvature; /* Q's diagonal, or NULL */
    /* The prox-centres, as offsets from the pair: v in its box, and a reduced cost z. An infinite
     * offset puts v on that bound. With any other z is 0, whatever its own offset. */
    float *v_offset, *z_offset;
    /* The distance of v from its bounds, and |z|, each in mean moves and smoothed. */
    float *distance, *force;
} exg_members;

/* A line at the engine's pair, as the step needs it: the box of v as offsets, and the gradient. */
typedef struct {
    float lower, upper, gradient;
    float held; /* of a row: the unscaled T a^2 of the columns outside K */
} exg_line_state;

/* The constants of a fit. */
typedef struct {
    float per_move[2], smoothing[2]; /* of the distance and the force */
    float least, most;               /* of either */
    float of_fixed, least_ratio, most_ratio;
    double scale, relaxation;
    bool polishes;
} exg_fit_rule;

static inline float exg_smaller(float a, float b) { return a < b ? a : b; }
static inline float exg_larger(float a, float b) { return a > b ? a : b; }

static inline float exg_smoothed(const exg_fit_rule *fit, int which, float old, float size)
{
    const float wanted = exg_smaller(size * fit->per_move[which] + fit->least, fit->most);
    return old + fit->smoothing[which] * (wanted - old);
}

typedef struct {
    exg_splitting_vectors step;
    exg_members members;
    exg_fit_rule rule;
    double *solved;
    /* By position. Within a period they are of no use, so their room takes the pivots' moves. */
    exg_line_state *lines;
} exg_fitting;

typedef struct exg_splitting_kernels {
    /* w += relaxation (t - v) by the last solve, and leaves the next solve's right-hand side.
     * `solved` starts at the pivot `start`, here and in the next. */
    void (*reflect)(exg_splitting_vectors s, double relaxation, int64_t start, int64_t end,
                    double *solved);
    exg_splitting_residual (*measure)(exg_splitting_vectors s, int64_t start, int64_t end,
                                      const double *solved);

    /* These take an exg_fitting. The first leaves the moves of x and u. It sums the moves of v and
     * z in units, each with the number of pivots that moved. */
    exg_sum_task *find_moves;
    /* Moves the centres and fits the sizes to them. Sums the squares of the moves of v and z, in
     * the new norms without the scale. */
    exg_sum_task *fit;
    /* Sets the step's vectors from the lines, and leaves K's diagonal in `solved`. */
    exg_sum_task *load;
} exg_splitting_kernels;

extern const exg_splitting_kernels exg_splitting_kernels_portable, exg_splitting_kernels_avx2,
    exg_splitting_kernels_avx512, exg_splitting_kernels_neon;

#endif
