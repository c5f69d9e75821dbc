#include "cli/batch/worker.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/system.h"
#include "cli/batch/fingerprint.h"
#include "cli/batch/folder.h"
#include "cli/batch/record.h"
#include "cli/batch/support.h"
#include "cli/job.h"

static bool record_error(const batch_plan *plan, const batch_instance *instance, const char *cause,
                         bool again, cli_failure *failure)
{
    cli_failure error = {0};
    cli_fail(&error, "%s: %s", instance->file, cause);
    json_t *result = need(cli_failure_json(&error));
    bool ok = record_save(plan, instance, result, (record_facts){.again = again}, failure);
    json_decref(result);
    return ok;
}

static bool solve_and_record(const cli_arguments *arguments, const batch_plan *plan,
                             const batch_instance *instance, int threads, cli_failure *failure)
{
    if (instance->unreadable) {
        bool is_special = instance->unreadable == ESPIPE;
        const char *cause = is_special ? "not a regular file" : strerror(instance->unreadable);
        return record_error(plan, instance, cause, true, failure);
    }
    char *solution = run_path(plan, instance, SOLUTION_FILE);
    char *trace = run_path(plan, instance, TRACE_FILE);
    cli_job_facts facts = {0};
    cli_job job = {.arguments = arguments,
                   .model = instance->file,
                   .solution = solution,
                   .trace = trace,
                   .threads = threads,
                   .facts = &facts};
    json_t *result = NULL;
    int code = cli_run_job(&job, &result);
    record_facts kept = {.again = code > EXIT_SIGNAL || facts.error == EXGAP_ERR_MEMORY ||
                                  facts.error == EXGAP_ERR_OUTPUT,
                         .maximize = facts.sense == EXGAP_MAXIMIZE,
                         .relaxed = facts.relaxed_columns > 0};
    bool ok = fingerprint_is_current(instance)
                  ? record_save(plan, instance, need(result), kept, failure)
                  : record_error(plan, instance, "changed while the batch ran", true, failure);
    json_decref(result);
    free(solution);
    free(trace);
    return ok;
}

/* When memory runs out, the kernel is to kill a worker rather than the batch. */
static void volunteer_for_oom_kill(void)
{
    FILE *file = fopen("/proc/self/oom_score_adj", "w");
    if (!file)
        return;
    (void)fputs("1000", file);
    (void)fclose(file);
}

static void become_worker(pid_t batch)
{
    if (!exg_end_with_parent() || getppid() != batch)
        _exit(EXIT_ERROR);
    volunteer_for_oom_kill();
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

pid_t worker_start(const cli_arguments *arguments, const batch_plan *plan,
                   const batch_instance *instance, int threads)
{
    (void)fflush(NULL);
    pid_t batch = getpid(), worker = fork();
    if (worker != 0)
        return worker;
    become_worker(batch);
    cli_failure failure = {0};
    if (solve_and_record(arguments, plan, instance, threads, &failure))
        _exit(EXIT_SUCCESS);
    print_note("%s", failure.message);
    _exit(EXIT_ERROR);
}

/* These signals would recur on the same input. Others come from outside, and are worth a retry. */
static bool is_crash(int number)
{
    return number == SIGSEGV || number == SIGFPE || number == SIGILL || number == SIGABRT;
}

static char *describe_end(int wait_status, bool overdue)
{
    if (overdue)
        return format_text("killed, as it ran far past the time limit");
    if (!WIFSIGNALED(wait_status))
        return format_text("ended with exit code %d and no result", WEXITSTATUS(wait_status));
    int number = WTERMSIG(wait_status);
    if (number == SIGKILL)
        return format_text("killed by SIGKILL, most likely for lack of memory");
    return format_text("%s by signal %d (%s)", is_crash(number) ? "crashed" : "killed", number,
                       strsignal(number));
}

bool worker_finish(const batch_plan *plan, batch_instance *instance, int wait_status, bool overdue,
                   cli_failure *failure)
{
    record_load(plan, instance);
    if (instance->result)
        return true;
    bool crashed = WIFSIGNALED(wait_status) && is_crash(WTERMSIG(wait_status));
    char *cause = describe_end(wait_status, overdue);
    bool ok = record_error(plan, instance, cause, !crashed, failure);
    free(cause);
    record_load(plan, instance);
    return ok;
}
