#include "cli/batch/support.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/text.h"

void *need(void *allocation)
{
    if (allocation)
        return allocation;
    (void)fputs("exgap: out of memory\n", stderr);
    _exit(EXIT_ERROR);
}

static void *allocate(size_t size) { return need(malloc(size)); }

void exit_when_json_lacks_memory(void) { json_set_alloc_funcs(allocate, free); }

static char *format_list(const char *format, va_list values)
{
    char *text = NULL;
    return need(vasprintf(&text, format, values) < 0 ? NULL : text);
}

char *format_text(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = format_list(format, values);
    va_end(values);
    return text;
}

void *with_room(void *array, size_t count, size_t item_size)
{
    bool full = (count & (count - 1)) == 0;
    return need(full ? realloc(array, (count ? 2 * count : 1) * item_size) : array);
}

const char *last_component(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool same_text(const char *first, const char *second) { return strcmp(first, second) == 0; }

void print_note(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *text = format_list(format, values);
    va_end(values);
    (void)fputs("exgap: ", stderr);
    cli_print_text(stderr, text);
    (void)fputc('\n', stderr);
    free(text);
}

char *text_after(const char *path, const char *key)
{
    FILE *file = fopen(path, "r");
    char *line = NULL, *rest = NULL;
    size_t capacity = 0;
    while (file && !rest && getline(&line, &capacity, file) > 0) {
        const char *found = strstr(line, key);
        if (found)
            rest = need(strndup(found + strlen(key), strcspn(found + strlen(key), "\n")));
    }
    free(line);
    if (file)
        (void)fclose(file);
    return rest;
}

const char *text_field(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

double number_field(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

bool fail_on(cli_failure *failure, const char *path)
{
    cli_fail(failure, "%s: %s", path, strerror(errno));
    return false;
}

/* Closes the descriptor. Network file systems report a full disk only on fsync or close. */
static bool fill(int descriptor, content_writer write, const void *content, bool sync)
{
    FILE *file = need(fdopen(descriptor, "w"));
    write(file, content);
    bool written =
        fflush(file) == 0 && !ferror(file) && (!sync || !fsync(descriptor) || errno == EINVAL);
    return fclose(file) == 0 && written;
}

static mode_t new_file_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return DEFFILEMODE & ~mask;
}

/* A temporary file is named ".exgap-NODE-PID-XXXXXX". This is the part before PID. */
static char *temporary_prefix(void)
{
    char *boot = text_after("/proc/sys/kernel/random/boot_id", "");
    char *prefix = format_text(".exgap-%.8s-", boot ? boot : "");
    free(boot);
    return prefix;
}

bool is_abandoned_temporary(const char *name)
{
    char *prefix = temporary_prefix();
    size_t length = strlen(prefix);
    long writer = strncmp(name, prefix, length) == 0 ? strtol(name + length, NULL, 10) : 0;
    free(prefix);
    return writer > 0 && kill((pid_t)writer, 0) != 0 && errno == ESRCH;
}

static bool replace(const char *path, content_writer write, const void *content, bool sync,
                    cli_failure *failure)
{
    char *prefix = temporary_prefix();
    char *temporary = format_text("%.*s%s%d-XXXXXX", (int)(last_component(path) - path), path,
                                  prefix, (int)getpid());
    free(prefix);
    int descriptor = mkstemp(temporary);
    if (descriptor >= 0)
        (void)fchmod(descriptor, new_file_mode());
    bool ok =
        descriptor >= 0 && fill(descriptor, write, content, sync) && rename(temporary, path) == 0;
    if (!ok)
        fail_on(failure, path);
    if (!ok && descriptor >= 0)
        unlink(temporary);
    free(temporary);
    return ok;
}

bool write_whole(const char *path, content_writer write, const void *content, cli_failure *failure)
{
    return replace(path, write, content, true, failure);
}

bool write_whole_unsynced(const char *path, content_writer write, const void *content,
                          cli_failure *failure)
{
    return replace(path, write, content, false, failure);
}

void dump_json(FILE *file, const void *object)
{
    json_dumpf(object, file, JSON_INDENT(1));
    (void)fputc('\n', file);
}
