#include "cli/batch/support.h"

#include <errno.h>
#include <math.h>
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
    return need(full ? reallocarray(array, count ? 2 * count : 1, item_size) : array);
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

static bool replace(const char *path, content_writer write, const void *content, bool sync,
                    cli_failure *failure)
{
    char *draft = format_text("%.*s.draft-XXXXXX", (int)(last_component(path) - path), path);
    int descriptor = mkstemp(draft);
    if (descriptor >= 0)
        (void)fchmod(descriptor, new_file_mode());
    bool ok = descriptor >= 0 && fill(descriptor, write, content, sync) && rename(draft, path) == 0;
    if (!ok)
        fail_on(failure, path);
    if (!ok && descriptor >= 0)
        unlink(draft);
    free(draft);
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
