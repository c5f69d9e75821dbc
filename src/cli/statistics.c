#include "cli/statistics.h"

#include <math.h>
#include <stdlib.h>

/* A dense line has at least this many entries, and this many times the mean. */
enum { DENSE_LENGTH = 100, DENSE_FACTOR = 10 };

/* The entries of a row or column. */
typedef struct {
    int64_t length;
    double least, most;
} line;

static void widen(cli_range *range, double value, int64_t column, int64_t row)
{
    cli_place place = {fabs(value), {column, row}};
    if (place.size == 0 || isinf(place.size))
        return;
    if (place.size > range->most.size)
        range->most = place;
    if (place.size < range->least.size || range->least.size == 0)
        range->least = place;
}

static void extend(line *l, double size)
{
    l->least = l->length++ == 0 || size < l->least ? size : l->least;
    l->most = size > l->most ? size : l->most;
}

static void note_line(cli_side_statistics *side, int64_t index, line l, double mean_length)
{
    side->empty += l.length == 0;
    side->dense += l.length >= DENSE_LENGTH && (double)l.length >= DENSE_FACTOR * mean_length;
    if (l.length > side->longest_length) {
        side->longest = index;
        side->longest_length = l.length;
    }
    if (l.length > 0 && l.most / l.least > side->widest_ratio) {
        side->widest = index;
        side->widest_ratio = l.most / l.least;
    }
}

static bool scan_matrix(const exgap_problem *problem, cli_statistics *stats)
{
    int64_t m = exgap_problem_size(problem, EXGAP_ROWS);
    int64_t n = exgap_problem_size(problem, EXGAP_COLUMNS);
    const int64_t *starts = NULL, *indices = NULL;
    const double *values = NULL;
    exgap_problem_matrix(problem, &starts, &indices, &values);
    line *rows = calloc((size_t)m + 1, sizeof *rows);
    if (!rows)
        return false;
    for (int64_t j = 0; j < n; j++) {
        line column = {0};
        for (int64_t k = starts[j]; k < starts[j + 1]; k++) {
            extend(&column, fabs(values[k]));
            extend(&rows[indices[k]], fabs(values[k]));
            widen(&stats->matrix, values[k], j, indices[k]);
        }
        note_line(&stats->sides[EXGAP_COLUMNS], j, column, (double)starts[n] / (double)n);
    }
    for (int64_t i = 0; i < m; i++)
        note_line(&stats->sides[EXGAP_ROWS], i, rows[i], (double)starts[n] / (double)m);
    free(rows);
    return true;
}

static cli_bound_kind bound_kind(double lower, double upper)
{
    if (lower > upper || lower == INFINITY || upper == -INFINITY)
        return CLI_CROSSED;
    if (isfinite(lower) && isfinite(upper))
        return lower == upper ? CLI_FIXED : CLI_BOXED;
    return isfinite(lower) ? CLI_LOWER : isfinite(upper) ? CLI_UPPER : CLI_FREE;
}

static void scan_vectors(const exgap_problem *problem, exgap_side side, cli_side_statistics *stats)
{
    const double *linear = exgap_problem_vector(problem, side, EXGAP_LINEAR);
    const double *lower = exgap_problem_vector(problem, side, EXGAP_LOWER);
    const double *upper = exgap_problem_vector(problem, side, EXGAP_UPPER);
    for (int64_t i = 0; i < exgap_problem_size(problem, side); i++) {
        int64_t column = side == EXGAP_COLUMNS ? i : -1, row = side == EXGAP_ROWS ? i : -1;
        stats->bound_kinds[bound_kind(lower[i], upper[i])]++;
        widen(&stats->linear, linear ? linear[i] : 0, column, row);
        widen(&stats->bounds, lower[i], column, row);
        widen(&stats->bounds, upper[i], column, row);
    }
}

bool cli_gather_statistics(const exgap_problem *problem, cli_statistics *stats)
{
    *stats = (cli_statistics){0};
    scan_vectors(problem, EXGAP_COLUMNS, &stats->sides[EXGAP_COLUMNS]);
    scan_vectors(problem, EXGAP_ROWS, &stats->sides[EXGAP_ROWS]);
    return scan_matrix(problem, stats);
}
