/* The facts about a model that `info` shows. */
#ifndef CLI_STATISTICS_H
#define CLI_STATISTICS_H

#include <exgap.h>
#include <stdbool.h>

/* A magnitude and where it stands; -1 for the side that does not apply. */
typedef struct {
    double size;
    int64_t index[2]; /* by exgap_side */
} cli_place;

/* Of the finite magnitudes that are not 0. Both sizes are 0 if there is none. */
typedef struct {
    cli_place least, most;
} cli_range;

typedef enum {
    CLI_FIXED,
    CLI_LOWER,
    CLI_UPPER,
    CLI_BOXED,
    CLI_FREE,
    CLI_CROSSED,
    CLI_BOUND_KINDS
} cli_bound_kind;

typedef struct {
    int64_t bound_kinds[CLI_BOUND_KINDS];
    cli_range linear, bounds;
    int64_t empty, dense; /* how many lines are */
    int64_t longest, longest_length;
    int64_t widest; /* the line with the largest ratio of two entries */
    double widest_ratio;
} cli_side_statistics;

typedef struct {
    cli_range matrix;
    cli_side_statistics sides[2]; /* by exgap_side */
} cli_statistics;

/* False when memory is short. */
bool cli_gather_statistics(const exgap_problem *problem, cli_statistics *stats);

#endif
