#include "cli/report/curve.h"

#include <math.h>
#include <stdlib.h>

#include "cli/batch/support.h"
#include "cli/batch/table.h"
#include "cli/text.h"

/* The columns before FIRST_FACT are drawn. Of the others, only the last line is shown. */
enum { SECONDS, FIRST_FACT = 6, RECENTRED = 9, COLUMN_COUNT };
static const char *const COLUMNS[COLUMN_COUNT] = {
    "seconds", "gap",       "primal_residual", "dual_residual", "mu1",
    "mu2",     "iteration", "objective",       "bound",         "recentred"};
static const double LONGEST_SECONDS = 1e12;

typedef struct {
    double values[COLUMN_COUNT];
} sample;

typedef struct {
    sample *samples;
    size_t count;
    double *marks; /* the times of the re-centrings */
    size_t mark_count;
} trace;

static bool parse_sample(const table_row *row, sample *s, cli_failure *failure)
{
    for (int i = 0; i < COLUMN_COUNT; i++) {
        const char *text = table_cell(row, COLUMNS[i]);
        char *end = NULL;
        double value = strtod(text, &end);
        if (*end)
            return fail_at_line(failure, row->path, row->line, "expected a number, not", text);
        s->values[i] = text[0] ? value : NAN;
    }
    return (s->values[SECONDS] >= 0 && s->values[SECONDS] < LONGEST_SECONDS) ||
           fail_at_line(failure, row->path, row->line, "expected a time, not",
                        table_cell(row, "seconds"));
}

static bool add_row(void *user, const table_row *row, cli_failure *failure)
{
    trace *t = user;
    sample s = {0};
    if (row->is_cut_short)
        return true; /* the solve is still writing, or was killed */
    if (!parse_sample(row, &s, failure))
        return false;
    t->samples = with_room(t->samples, t->count, sizeof *t->samples);
    t->samples[t->count++] = s;
    if (s.values[RECENTRED] > 0) {
        t->marks = with_room(t->marks, t->mark_count, sizeof *t->marks);
        t->marks[t->mark_count++] = s.values[SECONDS];
    }
    return true;
}

static json_t *pack_time(double seconds) { return json_integer(llround(1e6 * seconds)); }

static json_t *pack_value(double value)
{
    return value > 0 && isfinite(value) ? json_integer(llround(100 * log10(value))) : json_null();
}

/* The i-th of `kept` indices spread evenly over `count`, from the first to the last. */
static size_t spread(size_t i, size_t kept, size_t count)
{
    return kept > 1 ? i * (count - 1) / (kept - 1) : 0;
}

static json_t *pack_column(const trace *t, int column, size_t points)
{
    json_t *list = json_array();
    size_t kept = t->count < points ? t->count : points;
    for (size_t i = 0; i < kept; i++) {
        double value = t->samples[spread(i, kept, t->count)].values[column];
        json_array_append_new(list, column == SECONDS ? pack_time(value) : pack_value(value));
    }
    return list;
}

static json_t *pack_curve(const trace *t, size_t points)
{
    json_t *marks = json_array();
    size_t kept = t->mark_count < points ? t->mark_count : points;
    for (size_t i = 0; i < kept; i++)
        json_array_append_new(marks, pack_time(t->marks[spread(i, kept, t->mark_count)]));
    json_t *curve =
        json_pack("{s:o, s:I}", "marks", marks, "recentrings", (json_int_t)t->mark_count);
    for (int i = 0; i < FIRST_FACT; i++)
        json_object_set_new(curve, i == SECONDS ? "time" : COLUMNS[i], pack_column(t, i, points));
    return curve;
}

json_t *curve_read(const char *path, size_t points, json_t *last, cli_failure *failure)
{
    static const char *const REQUIRED[] = {"iteration", "seconds", "gap", "mu1", NULL};
    trace t = {0};
    json_t *curve =
        table_read(path, REQUIRED, add_row, &t, failure) ? pack_curve(&t, points) : NULL;
    for (int i = 0; last && t.count && i < COLUMN_COUNT; i++)
        json_object_set_new(last, COLUMNS[i], cli_json_number(t.samples[t.count - 1].values[i]));
    free(t.samples);
    free(t.marks);
    return curve;
}
