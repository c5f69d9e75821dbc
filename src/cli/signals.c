#include "cli/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

#include "cli/session.h"

/* Atomic, since a handler may run on any of the solver's threads. */
static exgap_context *_Atomic target;
static atomic_int stop_signal;
static atomic_llong stop_milliseconds;
static atomic_bool checkpoint_requested;

static void on_stop(int number)
{
    long long now = (long long)(1e3 * cli_clock());
    int none = 0;
    if (atomic_compare_exchange_strong(&stop_signal, &none, number)) {
        stop_milliseconds = now;
    } else if (number == SIGINT && stop_milliseconds > 0 && now - stop_milliseconds >= 1000) {
        /* Only after a second, since timeout(1) and shells may send one SIGINT twice. */
        (void)signal(SIGINT, SIG_DFL);
        (void)raise(SIGINT);
    }
    exgap_interrupt(target);
}

static void on_checkpoint(int number)
{
    (void)number;
    checkpoint_requested = true;
}

void cli_catch_signals(exgap_context *context)
{
    target = context;
    /* Without SA_RESTART, so that the signal ends a blocked write. */
    struct sigaction stop = {.sa_handler = on_stop};
    struct sigaction checkpoint = {.sa_handler = on_checkpoint, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGUSR1, &checkpoint, NULL);
}

int cli_interrupted_exit_code(void) { return EXIT_SIGNAL + (stop_signal ? stop_signal : SIGINT); }

bool cli_take_checkpoint_request(void) { return atomic_exchange(&checkpoint_requested, false); }
