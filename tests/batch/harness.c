#include "batch/harness.h"

#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/batch/support.h"
#include "cli/batch/table.h"

static char scratch[PATH_MAX];
static json_t *strings;

static const char *kept(const char *text)
{
    json_t *string = json_string_nocheck(text);
    json_array_append_new(strings, string);
    return json_string_value(string);
}

static void forget_launchers(void)
{
    for (size_t i = 0; environ[i];) {
        char *name = strndup(environ[i], strcspn(environ[i], "="));
        if (!strncmp(name, "SLURM_", 6) || !strncmp(name, "OMP", 3) || !strncmp(name, "PMI_", 4))
            unsetenv(name);
        else
            i++;
        free(name);
    }
}

static void enter_scratch(void)
{
    const char *parent = getenv("TMPDIR");
    (void)snprintf(scratch, sizeof scratch, "%s/exgap-batch-XXXXXX", parent ? parent : "/tmp");
    ck_assert_msg(getenv("EXGAP") && getenv("EXGAP_SOURCE"), "run this through make check");
    ck_assert_ptr_nonnull(mkdtemp(scratch));
    ck_assert_int_eq(chdir(scratch), 0);
    ck_assert_int_eq(prctl(PR_SET_CHILD_SUBREAPER, 1), 0);
    forget_launchers();
    strings = json_array();
}

static void leave_scratch(void)
{
    ck_assert_int_eq(shell("rm -rf '%s'", scratch), 0);
    json_decref(strings);
}

void use_scratch_folder(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_scratch, leave_scratch);
}

static pid_t start_shell(const char *command)
{
    char *script =
        format_text("exgap() { \"$EXGAP\" \"$@\"; }; exec >stdout 2>stderr; %s", command);
    pid_t process = fork();
    if (process == 0) {
        execl("/bin/sh", "sh", "-c", script, (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    free(script);
    ck_assert_int_gt(process, 0);
    return process;
}

int finish(pid_t process)
{
    int status = 0;
    ck_assert_int_eq(waitpid(process, &status, 0), process);
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

int shell(const char *format, ...)
{
    char command[PATH_MAX];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(command, sizeof command, format, values);
    va_end(values);
    return finish(start_shell(command));
}

pid_t start_exgap(const char *arguments)
{
    char *command = format_text("exec \"$EXGAP\" %s", arguments);
    pid_t process = start_shell(command);
    free(command);
    return process;
}

void pause_for(double seconds) { usleep((useconds_t)(1e6 * seconds)); }

static pid_t parent_of(const char *stat_path)
{
    char line[512] = "";
    FILE *file = fopen(stat_path, "r");
    if (!file)
        return 0;
    const char *name_end = fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;
    (void)fclose(file);
    return name_end ? (pid_t)strtol(name_end + strlen(") S "), NULL, 10) : 0;
}

pid_t await_worker(pid_t batch, pid_t known)
{
    for (pid_t worker = 0;; pause_for(0.005)) {
        glob_t found = {0};
        glob("/proc/[0-9]*/stat", 0, NULL, &found);
        for (size_t i = 0; i < found.gl_pathc; i++) {
            pid_t process = (pid_t)strtol(found.gl_pathv[i] + strlen("/proc/"), NULL, 10);
            if (process != known && parent_of(found.gl_pathv[i]) == batch)
                worker = process;
        }
        globfree(&found);
        if (worker)
            return worker;
    }
}

void put_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    ck_assert_int_ge(fputs(text, file), 0);
    ck_assert_int_eq(fclose(file), 0);
}

void put_model(const char *path, int optimum)
{
    char *text = format_text("Minimize\n x + 2 y\nSubject To\n need: x + y >= %d\nEnd\n", optimum);
    put_file(path, text);
    free(text);
}

void put_collection(int count)
{
    ck_assert_int_eq(shell("mkdir models; for i in $(seq 0 %d); do exgap generate cover --seed $i "
                           "--nonzeros $((1500 + 150 * i)) -o models/$i.mps || exit; done",
                           count - 1),
                     0);
}

const char *file_text(const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return "";
    char *text = NULL;
    size_t capacity = 0;
    const char *copy = getdelim(&text, &capacity, '\0', file) > 0 ? kept(text) : "";
    free(text);
    (void)fclose(file);
    return copy;
}

typedef struct {
    const char *file, *column, *found;
} cell_search;

static bool search_row(void *user, const table_row *row, cli_failure *failure)
{
    (void)failure;
    cell_search *search = user;
    ck_assert_uint_eq(row->values.count, row->header.count);
    if (same_text(table_cell(row, "file"), search->file)) {
        ck_assert_ptr_null(search->found);
        search->found = kept(table_cell(row, search->column));
    }
    return true;
}

const char *cell(const char *file, const char *column)
{
    cell_search search = {file, column, NULL};
    cli_failure failure = {0};
    const char *const required[] = {"file", column, NULL};
    bool ok = table_read("out/results.csv", required, search_row, &search, &failure);
    ck_assert_msg(ok, "%s", failure.message);
    ck_assert_msg(search.found, "results.csv has no line for %s", file);
    return search.found;
}

const char *saved_result(int number)
{
    char *pattern = format_text("out/runs/%d.mps-*/result.json", number);
    glob_t found = {0};
    const char *text = glob(pattern, 0, NULL, &found) == 0 ? file_text(found.gl_pathv[0]) : "";
    globfree(&found);
    free(pattern);
    return text;
}

int saved_result_count(void)
{
    glob_t found = {0};
    glob("out/runs/*/result.json", 0, NULL, &found);
    int count = (int)found.gl_pathc;
    globfree(&found);
    return count;
}
