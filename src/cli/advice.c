#include "cli/advice.h"

#include <stdarg.h>

#include "cli/summary.h"
#include "cli/text.h"

/* Past this ratio, a term can be lost within the default tolerance of its neighbours. */
#define WIDE_RATIO 1e6
#define HUGE_BOUND 1e9
#define TINY_ENTRY 1e-9

typedef struct {
    const exgap_problem *problem;
    json_t *sentences;
} adviser;

typedef struct {
    char text[256];
} label;

static label label_of(const adviser *a, exgap_side side, int64_t index)
{
    char spare[EXGAP_SPARE_NAME_SIZE];
    label result;
    (void)snprintf(result.text, sizeof result.text, "%s '%.200s'", cli_side_name(side),
                   exgap_problem_name(a->problem, side, index, spare));
    return result;
}

static __attribute__((format(printf, 2, 3))) void say(adviser *a, const char *format, ...)
{
    char sentence[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    cli_json_append(&a->sentences, cli_json_string(sentence));
}

static void advise_on_spread(adviser *a, exgap_side side, const cli_range *range, const char *what)
{
    if (range->most.size > WIDE_RATIO * range->least.size)
        say(a,
            "The %s run from %.2g (%s) to %.2g (%s). The tolerance is relative to their norm, so "
            "the small ones may be missed: bring them closer, or ask for a smaller --%s.",
            what, range->least.size, label_of(a, side, range->least.index[side]).text,
            range->most.size, label_of(a, side, range->most.index[side]).text,
            side == EXGAP_ROWS ? "feasibility" : "tolerance");
}

static void advise_on_side(adviser *a, exgap_side side, const cli_side_statistics *s)
{
    const char *name = cli_side_name(side), *other = cli_side_name(!side);
    if (s->bound_kinds[CLI_CROSSED] > 0)
        say(a, "The bounds of %s %s%s cross, so the model is infeasible.",
            cli_format_count(s->bound_kinds[CLI_CROSSED]).text, name,
            cli_plural(s->bound_kinds[CLI_CROSSED]));
    if (s->widest_ratio > WIDE_RATIO)
        say(a,
            "The entries of %s differ by a factor of %.1e. Rescale its %ss: choose units that "
            "bring them near 1, and shrink any big-M.",
            label_of(a, side, s->widest).text, s->widest_ratio, other);
    if (s->bounds.most.size >= HUGE_BOUND)
        say(a, "A bound of %s is %.2g. If it stands for no bound, remove it; if not, rescale.",
            label_of(a, side, s->bounds.most.index[side]).text, s->bounds.most.size);
    if (s->dense > 0)
        say(a,
            "%s %s%s far denser than the rest; %s has %s entries. That adds little to the cost of "
            "an iteration, but may add iterations.",
            cli_format_count(s->dense).text, name, s->dense == 1 ? " is" : "s are",
            label_of(a, side, s->longest).text, cli_format_count(s->longest_length).text);
}

static void advise_on_lp(adviser *a, const cli_statistics *stats)
{
    const cli_place *least = &stats->matrix.least;
    advise_on_side(a, EXGAP_ROWS, &stats->sides[EXGAP_ROWS]);
    advise_on_side(a, EXGAP_COLUMNS, &stats->sides[EXGAP_COLUMNS]);
    advise_on_spread(a, EXGAP_ROWS, &stats->sides[EXGAP_ROWS].bounds, "right-hand sides");
    advise_on_spread(a, EXGAP_COLUMNS, &stats->sides[EXGAP_COLUMNS].linear, "costs");
    if (least->size > 0 && least->size < TINY_ENTRY)
        say(a, "The entry of %s in %s is %.2g. If that is rounding, drop it; if not, rescale.",
            label_of(a, EXGAP_COLUMNS, least->index[EXGAP_COLUMNS]).text,
            label_of(a, EXGAP_ROWS, least->index[EXGAP_ROWS]).text, least->size);
}

json_t *cli_advise(const exgap_problem *problem, const cli_statistics *stats)
{
    adviser a = {problem, json_array()};
    const cli_range *entries = &stats->matrix;
    if (exgap_problem_kind(problem) == EXGAP_LP)
        advise_on_lp(&a, stats);
    else if (entries->most.size > WIDE_RATIO * entries->least.size)
        say(&a,
            "The entries run from %.2g to %.2g, and the largest set the step. If the small ones "
            "matter, cap the large ones or ask for a smaller --tolerance.",
            entries->least.size, entries->most.size);
    return a.sentences;
}
