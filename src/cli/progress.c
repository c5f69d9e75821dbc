#include "cli/progress.h"

#include <math.h>

#include "cli/text.h"

enum { LINE_SIZE = 160 };
#define LIVE_INTERVAL 0.1
/* The next line of a log comes after elapsed / 3 seconds, clipped to this range. */
#define SHORTEST_INTERVAL 0.25
#define LONGEST_INTERVAL 300

cli_progress cli_progress_begin(bool show)
{
    return (cli_progress){.due = show ? 0 : INFINITY, .is_live = show && cli_has_terminal()};
}

static void draw(cli_progress *display, const char *line)
{
    cli_redraw(line);
    display->has_drawn = true;
}

static void draw_live(cli_progress *display, const exgap_progress *p, double seconds)
{
    char line[LINE_SIZE];
    (void)snprintf(line, sizeof line, "%.1f s  iter %s  gap %.1e  residuals %.0e %.0e  obj %.9g",
                   seconds, cli_format_count(p->iteration).text, p->gap, p->primal_residual,
                   p->dual_residual, p->objective);
    draw(display, line);
}

static void log_line(cli_progress *display, const exgap_progress *p, double seconds)
{
    if (!display->has_drawn)
        (void)fprintf(stderr, "%10s %8s %15s %15s %8s %8s %8s\n", "iteration", "seconds",
                      "objective", "bound", "gap", "primal", "dual");
    (void)fprintf(stderr, "%10lld %8.2f %15.7e %15.7e %8.1e %8.1e %8.1e\n", (long long)p->iteration,
                  seconds, p->objective, p->bound, p->gap, p->primal_residual, p->dual_residual);
    display->has_drawn = true;
}

void cli_progress_update(cli_progress *display, const exgap_progress *progress, double seconds)
{
    if (progress->note && isfinite(display->due)) {
        cli_progress_clear(display);
        (void)fprintf(stderr, "%s\n", progress->note);
        display->due = display->is_live ? 0 : display->due;
    }
    display->unshown = *progress;
    display->unshown_seconds = seconds < display->due ? seconds : 0;
    if (seconds < display->due)
        return;
    if (display->is_live) {
        draw_live(display, progress, seconds);
        display->due = seconds + LIVE_INTERVAL;
    } else {
        log_line(display, progress, seconds);
        display->due = seconds + fmin(fmax(seconds / 3, SHORTEST_INTERVAL), LONGEST_INTERVAL);
    }
}

void cli_progress_end(cli_progress *display)
{
    if (!display->is_live && display->has_drawn && display->unshown_seconds > 0)
        log_line(display, &display->unshown, display->unshown_seconds);
}

void cli_progress_phase(cli_progress *display, const char *phase)
{
    if (!display->is_live)
        return;
    draw(display, phase);
    (void)fputc('\r', stderr);
    (void)fflush(stderr);
}

void cli_progress_clear(cli_progress *display)
{
    if (display->is_live && display->has_drawn) {
        draw(display, "");
        display->has_drawn = false;
    }
}
