/* Classes of an LP's rows and columns that its data cannot tell apart: the lines of a class have
 * the same cost and bounds, and the same entries in each class of the other side. */
#ifndef EXG_COLOURING_H
#define EXG_COLOURING_H

#include "base/memory.h"
#include "base/team.h"
#include "model/problem.h"

/* By side. Classes are numbered in the order of their first lines. */
typedef struct {
    int32_t count[2];
    int32_t *class_of[2];         /* by line */
    int32_t *first[2], *sizes[2]; /* by class */
    exg_pool pool;
} exg_colouring;

/* Finds the coarsest such classes, or stops with *is_found false once there are more than `most` in
 * all. The pool is to be released in any case. Polls. */
exgap_error exg_refine_colours(exgap_context *context, exg_team *team, const exgap_problem *lp,
                               int64_t most, exg_colouring *colouring, bool *is_found);
/* Whether the classes are what they should be, by comparing the data themselves. */
exgap_error exg_check_colouring(exgap_context *context, exg_team *team, const exgap_problem *lp,
                                const exg_colouring *colouring, bool *is_equitable);

#endif
