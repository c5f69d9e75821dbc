/* An NFS client's cache of failed lookups. Each path on a line of $MISSING, and all below it, is
 * not found until the process opens the folder that holds it. */
#include <dirent.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

DIR *__real_opendir(const char *path);
DIR *__wrap_opendir(const char *path);
json_t *__real_json_load_file(const char *path, size_t flags, json_error_t *error);
json_t *__wrap_json_load_file(const char *path, size_t flags, json_error_t *error);

enum { MOST = 64 };
static char list[1 << 14], *missing[MOST];

static void load_list(void)
{
    if (list[0] || !getenv("MISSING"))
        return;
    (void)snprintf(list, sizeof list, "%s", getenv("MISSING"));
    char *rest = list;
    for (int k = 0; k < MOST; k++)
        missing[k] = strsep(&rest, "\n");
}

static int is_missing(const char *path)
{
    load_list();
    for (int k = 0; k < MOST; k++)
        if (missing[k] && strncmp(path, missing[k], strlen(missing[k])) == 0)
            return 1;
    return 0;
}

DIR *__wrap_opendir(const char *path)
{
    if (is_missing(path))
        return NULL;
    size_t length = strlen(path) - (path[strlen(path) - 1] == '/');
    for (int k = 0; k < MOST; k++)
        if (missing[k] && strncmp(missing[k], path, length) == 0 &&
            strrchr(missing[k], '/') == missing[k] + length)
            missing[k] = NULL;
    return __real_opendir(path);
}

json_t *__wrap_json_load_file(const char *path, size_t flags, json_error_t *error)
{
    return is_missing(path) ? NULL : __real_json_load_file(path, flags, error);
}
