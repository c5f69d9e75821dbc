#include "io/output/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/random.h"
#include "base/system.h"

enum { MAX_LINKS = 40, NAME_ATTEMPTS = 100, PROC_NAME_SIZE = 32, NEW_FILE_MODE = 0666 };

/* The descriptor of this process that a path stands for, or -1. */
static int named_descriptor(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        size_t length = strlen(folders[i]);
        if (strncmp(path, folders[i], length) != 0)
            continue;
        char *end = NULL;
        long number = strtol(path + length, &end, 10);
        if (end > path + length && !*end && number >= 0 && number <= INT_MAX)
            return (int)number;
    }
    return -1;
}

/* The path of `name` in the folder of `path`. */
static int sibling(const char *path, const char *name, char out[PATH_MAX])
{
    const char *slash = strrchr(path, '/');
    size_t folder = slash && name[0] != '/' ? (size_t)(slash + 1 - path) : 0;
    size_t size = strlen(name) + 1;
    if (folder + size > PATH_MAX)
        return ENAMETOOLONG;
    memmove(out, path, folder);
    memcpy(out + folder, name, size);
    return 0;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static int follow_links(const char *path, char target[PATH_MAX])
{
    int cause = sibling("", strcmp(path, "-") == 0 ? "/dev/stdout" : path, target);
    for (int hop = 0; !cause && hop < MAX_LINKS; hop++) {
        char link[PATH_MAX];
        if (named_descriptor(target) >= 0)
            return 0;
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT ? 0 : errno;
        link[length] = '\0';
        cause = sibling(target, link, target);
    }
    return cause ? cause : ELOOP;
}

/* Finds the target and whether it may be written. `old` is zeroed where there is no file. */
static int locate(const char *path, exg_destination *destination, struct stat *old)
{
    memset(old, 0, sizeof *old);
    int cause = path[0] ? follow_links(path, destination->target) : ENOENT;
    if (cause)
        return cause;
    int own = named_descriptor(destination->target);
    if (own >= 0) {
        int flags = fcntl(own, F_GETFL);
        destination->in_place = true;
        return flags < 0 || (flags & O_ACCMODE) == O_RDONLY ? EBADF : 0;
    }
    if (stat(path, old) != 0)
        return errno == ENOENT ? 0 : errno;
    if (S_ISDIR(old->st_mode))
        return EISDIR;
    destination->in_place = !S_ISREG(old->st_mode);
    return faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) == 0 ? 0 : errno;
}

static void proc_name(int descriptor, char name[PROC_NAME_SIZE])
{
    (void)snprintf(name, PROC_NAME_SIZE, "/proc/self/fd/%d", descriptor);
}

/* A file without a name leaves nothing behind, even after kill -9. Not every system has them. */
static void open_unnamed(exg_destination *destination)
{
    char folder[PATH_MAX], name[PROC_NAME_SIZE];
    if (sibling(destination->target, ".", folder) != 0)
        return;
    int descriptor = exg_open_unnamed(folder, NEW_FILE_MODE);
    if (descriptor < 0)
        return;
    proc_name(descriptor, name);
    if (access(name, F_OK) == 0)
        destination->descriptor = descriptor;
    else
        close(descriptor);
}

/* Links the unnamed temporary file to `name`, or else creates the temporary file there. */
static int claim_name(exg_destination *destination, const char *name)
{
    if (destination->descriptor < 0) {
        destination->descriptor =
            open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
        return destination->descriptor < 0 ? errno : 0;
    }
    char source[PROC_NAME_SIZE];
    proc_name(destination->descriptor, source);
    return linkat(AT_FDCWD, source, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0 ? 0 : errno;
}

static int name_temporary(exg_destination *destination)
{
    exg_rng rng = exg_rng_seed((uint64_t)(exg_clock() * 1e9) ^ (uint64_t)getpid() << 40);
    int cause = EEXIST;
    for (int attempt = 0; cause == EEXIST && attempt < NAME_ATTEMPTS; attempt++) {
        char name[32];
        (void)snprintf(name, sizeof name, ".exgap-%08x.tmp", (unsigned)exg_rng_next(&rng));
        cause = sibling(destination->target, name, destination->temporary);
        if (!cause)
            cause = claim_name(destination, destination->temporary);
    }
    if (cause)
        destination->temporary[0] = '\0';
    return cause;
}

/* A file that is replaced keeps its owner and permissions, as far as the system allows. */
static void inherit_permissions(int descriptor, const struct stat *old)
{
    mode_t mode = old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
    if (fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        mode &= ~(mode_t)S_IRWXG; /* another group must not gain the old one's rights */
    (void)fchmod(descriptor, mode);
}

static int open_temporary(exg_destination *destination, const struct stat *old)
{
    open_unnamed(destination);
    int cause = destination->descriptor < 0 ? name_temporary(destination) : 0;
    if (!cause && S_ISREG(old->st_mode))
        inherit_permissions(destination->descriptor, old);
    return cause;
}

/* A call that a signal broke is made again, unless the signal was the user's request to stop. */
static bool should_retry(const exg_destination *destination)
{
    return errno == EINTR && !atomic_load(&destination->context->interrupted);
}

static int open_in_place(exg_destination *destination, const char *path)
{
    int own = named_descriptor(destination->target);
    do
        destination->descriptor =
            own >= 0 ? fcntl(own, F_DUPFD_CLOEXEC, 0) : open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
    while (destination->descriptor < 0 && should_retry(destination));
    return destination->descriptor < 0 ? errno : 0;
}

int exg_destination_open(const exgap_context *context, const char *path, exg_destination *out)
{
    *out = (exg_destination){.context = context, .descriptor = -1};
    struct stat old;
    int cause = locate(path, out, &old);
    if (cause)
        return cause;
    return out->in_place ? open_in_place(out, path) : open_temporary(out, &old);
}

int exg_destination_probe(const exgap_context *context, const char *path)
{
    exg_destination destination = {.context = context, .descriptor = -1};
    struct stat old;
    int cause = locate(path, &destination, &old);
    if (!cause && !destination.in_place)
        cause = open_temporary(&destination, &old);
    exg_destination_discard(&destination);
    return cause;
}

int exg_destination_write(exg_destination *destination, const char *bytes, size_t size)
{
    while (size > 0) {
        ssize_t written = write(destination->descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
            continue;
        }
        struct pollfd room = {.fd = destination->descriptor, .events = POLLOUT};
        if (errno == EAGAIN && poll(&room, 1, -1) >= 0)
            continue;
        if (!should_retry(destination))
            return errno;
    }
    return 0;
}

int exg_destination_commit(exg_destination *destination)
{
    if (destination->in_place)
        return 0;
    /* Network file systems report a full disk only now. */
    if (fsync(destination->descriptor) != 0 && errno != EINVAL && errno != ENOTSUP)
        return errno;
    int cause = destination->temporary[0] ? 0 : name_temporary(destination);
    if (cause)
        return cause;
    if (rename(destination->temporary, destination->target) != 0)
        return errno;
    destination->temporary[0] = '\0';
    return 0;
}

void exg_destination_discard(exg_destination *destination)
{
    if (destination->descriptor >= 0)
        close(destination->descriptor);
    if (destination->temporary[0])
        unlink(destination->temporary);
    destination->descriptor = -1;
    destination->temporary[0] = '\0';
}
