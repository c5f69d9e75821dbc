#include "cli/batch/progress.h"

#include <math.h>
#include <stdlib.h>

#include "cli/batch/record.h"
#include "cli/batch/shard.h"
#include "cli/batch/support.h"
#include "cli/session.h"
#include "cli/text.h"

enum { BAR_WIDTH = 16 };

/* Time is taken to grow as sqrt(nonzeros), since limits cut the large models short. */
static double expected_effort(const batch_instance *instance)
{
    return sqrt((double)instance_weight(instance));
}

static void count(batch_progress *progress, const batch_instance *instance)
{
    progress->done++;
    progress->solved += record_has_verdict(instance);
    progress->errors += same_text(record_status(instance), "error");
}

batch_progress progress_begin(batch_instance *const *share, bool quiet)
{
    batch_progress progress = {.began = cli_clock()};
    if (!quiet)
        progress.style = cli_has_terminal() ? PROGRESS_BAR : PROGRESS_LOG;
    for (; *share; share++, progress.total++)
        if ((*share)->result)
            count(&progress, *share);
        else
            progress.weight_left += expected_effort(*share);
    return progress;
}

static char *time_left(const batch_progress *progress)
{
    if (progress->weight_done == 0)
        return format_text("-:--:--");
    double pace = (cli_clock() - progress->began) / progress->weight_done;
    long seconds = lround(pace * progress->weight_left);
    return format_text("%ld:%02ld:%02ld", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

static void log_instance(const batch_progress *progress, const batch_instance *instance)
{
    char *left = time_left(progress);
    double seconds = number_field(instance->result, "seconds");
    (void)fprintf(stderr, "[%zu/%zu, %s left] %-17s ", progress->done, progress->total, left,
                  record_status(instance));
    if (isnan(seconds))
        (void)fprintf(stderr, "%12s", "");
    else
        (void)fprintf(stderr, "%8.2f s  ", seconds);
    cli_print_text(stderr, instance->file);
    (void)fputc('\n', stderr);
    free(left);
}

void progress_add(batch_progress *progress, const batch_instance *instance)
{
    count(progress, instance);
    progress->weight_done += expected_effort(instance);
    progress->weight_left -= expected_effort(instance);
    if (progress->style == PROGRESS_LOG)
        log_instance(progress, instance);
}

void progress_draw(const batch_progress *progress)
{
    if (progress->style != PROGRESS_BAR)
        return;
    char bar[BAR_WIDTH + 1] = "";
    for (size_t i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < BAR_WIDTH * progress->done / progress->total ? '#' : '.';
    char *left = time_left(progress);
    char *line =
        format_text("[%s] %zu/%zu, %s left: %zu solved, %zu stopped, %zu failed", bar,
                    progress->done, progress->total, left, progress->solved,
                    progress->done - progress->solved - progress->errors, progress->errors);
    cli_redraw(line);
    free(left);
    free(line);
}

void progress_end(const batch_progress *progress)
{
    if (progress->style == PROGRESS_BAR)
        cli_redraw("");
}
