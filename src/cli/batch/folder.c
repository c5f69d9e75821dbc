#include "cli/batch/folder.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include "cli/batch/support.h"

enum { LONGEST_STEM = 100 };
/* Each lock is a byte of LOCK_FILE. */
enum { FOLDER_BYTE, PLAN_BYTE, FIRST_PART_BYTE };

char *folder_path(const char *folder, const char *file)
{
    size_t length = strlen(folder);
    return format_text("%s%s%s", folder, length && folder[length - 1] == '/' ? "" : "/", file);
}

char *run_name(const char *file)
{
    char *name = format_text("%.*s-%016llx", LONGEST_STEM, last_component(file),
                             (unsigned long long)XXH3_64bits(file, strlen(file)));
    for (char *c = name; *c; c++)
        if (!isalnum((unsigned char)*c) && (c == name || !strchr(".-", *c)))
            *c = '_';
    return name;
}

bool is_batch_entry(const char *name)
{
    return same_text(name, PLAN_FILE) || same_text(name, RESULTS_FILE) ||
           same_text(name, LOCK_FILE) || same_text(name, RUNS_FOLDER);
}

bool make_folders(const char *path, cli_failure *failure)
{
    if (mkdir(path, ACCESSPERMS) == 0 || errno == EEXIST)
        return true;
    char *prefix = format_text("%s/", path);
    bool ok = true;
    for (char *slash = prefix; ok && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        ok = mkdir(prefix, ACCESSPERMS) == 0 || errno == EEXIST || fail_on(failure, prefix);
        *slash = '/';
    }
    free(prefix);
    return ok;
}

void remove_entries(const char *folder, bool (*is_unwanted)(const char *name))
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (!is_unwanted || is_unwanted(entry->d_name))
            unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
}

void refresh_folder(const char *folder)
{
    DIR *listing = opendir(folder);
    if (listing)
        closedir(listing);
}

int locks_open(const char *folder, cli_failure *failure)
{
    char *path = folder_path(folder, LOCK_FILE);
    int locks = open(path, O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
    if (locks < 0)
        fail_on(failure, folder);
    free(path);
    return locks;
}

static bool set_lock(int locks, int command, short type, off_t byte)
{
    struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    return fcntl(locks, command, &range) == 0;
}

static bool is_held_by_another(int locks, off_t byte)
{
    struct flock range = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    return fcntl(locks, F_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

void lock_folder(int locks, const char *folder)
{
    set_lock(locks, F_SETLKW, F_WRLCK, FOLDER_BYTE);
    remove_entries(folder, is_abandoned_temporary);
}

void unlock_folder(int locks) { set_lock(locks, F_SETLK, F_UNLCK, FOLDER_BYTE); }

void lock_plan(int locks) { set_lock(locks, F_SETLK, F_RDLCK, PLAN_BYTE); }

bool plan_is_in_use(int locks) { return is_held_by_another(locks, PLAN_BYTE); }

void lock_part(int locks, int part)
{
    off_t byte = (off_t)FIRST_PART_BYTE + part;
    if (is_held_by_another(locks, byte))
        print_note("waiting for another process that is solving the same instances");
    set_lock(locks, F_SETLKW, F_WRLCK, byte);
}
