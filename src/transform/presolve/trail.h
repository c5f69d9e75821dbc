/* The trail: the steps that presolve took, and their replay in either direction. */
#ifndef EXG_TRAIL_H
#define EXG_TRAIL_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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
} exg_terms;

static inline double exg_terms_dot(exg_terms vector, const double *dense)
{
    double sum = 0;
    for (int32_t k = 0; k < vector.count; k++)
        sum += vector.terms[k].value * dense[vector.terms[k].index];
    return sum;
}

/* What a replay changes, under the original's indices. What is not yet restored is 0. */
typedef struct {
    double *x, *y;
    double *z;   /* c - A'y, right only for the columns marked as priced; unused going forward */
    bool is_ray; /* costs and finite bounds count as 0 */
} exg_replay;

/* A cost or bound as the replay sees it. */
static inline double exg_replayed(const exg_replay *replay, double datum)
{
    return replay->is_ray && isfinite(datum) ? 0 : datum;
}

typedef void exg_step_map(const void *data, exg_terms vector, exg_replay *replay);

typedef struct {
    size_t size;           /* of a step's data */
    exg_step_map *restore; /* from the LP after the step to the LP before it; NULL if the same */
    exg_step_map *reduce;  /* the other way */
} exg_step_kind;

/* Starts zeroed. */
typedef struct {
    struct exg_step *steps;
    char *data;
    exg_term *terms;
    int64_t step_count, data_size, term_count;
    int64_t step_capacity, data_capacity, term_capacity;
} exg_trail;

/* Copies the data and the vector. False when memory is short. */
bool exg_trail_push(exg_trail *trail, const exg_step_kind *kind, const void *data,
                    exg_terms vector);
void exg_trail_restore(const exg_trail *trail, exg_replay *replay);
void exg_trail_reduce(const exg_trail *trail, exg_replay *replay);
void exg_trail_release(exg_trail *trail);

#endif
