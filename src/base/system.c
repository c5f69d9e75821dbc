#include "base/system.h"

#include <fcntl.h>
#include <limits.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>
#ifdef HAVE_MALLOPT
#include <malloc.h>
#endif
#ifdef HAVE_PRCTL
#include <sys/prctl.h>
#endif

#include "base/numeric.h"
#include "exgap.h"

enum { KIB = 1024, HUGE_PAGE = 2 << 20, MOST_EXIT_YIELDS = 10000 };

/* The integer after `key` and `skipped` others, on the first line of a file that starts with the
 * key. -1 for none, as under "max" or on a system without these files. */
static int64_t read_integer(const char *folder, const char *name, const char *key, int skipped)
{
    char path[2 * PATH_MAX], line[256];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return -1;
    bool is_found = false;
    while (!is_found && fgets(line, sizeof line, file))
        is_found = strncmp(line, key, strlen(key)) == 0;
    (void)fclose(file);
    int64_t value = -1;
    char *rest = line + strlen(key);
    for (int field = 0; is_found && field <= skipped; field++) {
        const char *start = rest;
        value = strtoll(start, &rest, 10);
        is_found = rest != start;
    }
    return is_found ? value : -1;
}

static int64_t cores_of_group(const char *folder)
{
    int64_t quota = read_integer(folder, "cpu.max", "", 0);
    int64_t period = read_integer(folder, "cpu.max", "", 1);
    if (quota <= 0) {
        quota = read_integer(folder, "cpu.cfs_quota_us", "", 0);
        period = read_integer(folder, "cpu.cfs_period_us", "", 0);
    }
    return quota > 0 && period > 0 ? (quota - 1) / period + 1 : INT64_MAX;
}

/* Cached files count as free, since the kernel drops them before it kills. Above memory.high it
 * does not kill, but slows the process to a crawl. */
static int64_t memory_of_group(const char *folder)
{
    static const char *const names[][4] = {
        {"memory.max", "memory.current", "inactive_file ", "active_file "},
        {"memory.high", "memory.current", "inactive_file ", "active_file "},
        {"memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file ",
         "total_active_file "}};
    int64_t room = INT64_MAX;
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        int64_t limit = read_integer(folder, names[k][0], "", 0);
        if (limit < 0)
            continue;
        int64_t used = read_integer(folder, names[k][1], "", 0);
        for (int list = 2; list < 4; list++)
            used -= exg_max_count(read_integer(folder, "memory.stat", names[k][list], 0), 0);
        room = exg_min_count(room, exg_max_count(limit - exg_max_count(used, 0), 0));
    }
    return room;
}

/* Of a group and those above it. */
static int64_t tightest_on_path(const char *root, const char *mount, const char *group,
                                int64_t (*limit_of)(const char *))
{
    char folder[PATH_MAX];
    int64_t limit = INT64_MAX;
    if (snprintf(folder, sizeof folder, "%s/%s%s", root, mount, group) >= PATH_MAX)
        return limit;
    char *path = folder + strlen(folder) - strlen(group);
    for (char *end = path + strcspn(path, "\n"); end; end = strrchr(path, '/')) {
        *end = '\0';
        limit = exg_min_count(limit, limit_of(folder));
    }
    return limit;
}

/* A line of `membership` is "ID:CONTROLLERS:PATH", with no controllers under cgroup 2. Under
 * cgroup 1 the mount is named after them, though not always in the kernel's order. */
static int64_t tightest_limit(const char *membership, const char *root, const char *controller,
                              int64_t (*limit_of)(const char *))
{
    int64_t limit = INT64_MAX;
    FILE *file = fopen(membership, "re");
    if (!file)
        return limit;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        char *listed = strchr(line, ':'), *group = listed ? strchr(++listed, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (*listed && (!strstr(listed, controller) || strcmp(listed, "cpuset") == 0))
            continue;
        const char *mounts[] = {listed, controller, "cpu,cpuacct", "cpuacct,cpu"};
        for (int i = 0; i < (!*listed ? 1 : strcmp(controller, "cpu") == 0 ? 4 : 2); i++)
            limit = exg_min_count(limit, tightest_on_path(root, mounts[i], group, limit_of));
    }
    (void)fclose(file);
    return limit;
}

int64_t exg_cgroup_cores(const char *membership, const char *root)
{
    return tightest_limit(membership, root, "cpu", cores_of_group);
}

int64_t exg_cgroup_memory(const char *membership, const char *root)
{
    return tightest_limit(membership, root, "memory", memory_of_group);
}

int exgap_available_threads(void)
{
    int64_t cores = exg_min_count(exg_min_count(omp_get_num_procs(), omp_get_max_threads()),
                                  omp_get_thread_limit());
    const char *wanted = getenv("OMP_NUM_THREADS"); /* OpenMP reads it only as it loads */
    if (wanted && strtol(wanted, NULL, 10) > 0)
        cores = exg_min_count(cores, strtol(wanted, NULL, 10));
    return (int)exg_min_count(cores, exg_cgroup_cores("/proc/self/cgroup", "/sys/fs/cgroup"));
}

static int64_t room_under(int resource, const char *usage)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur >= (rlim_t)INT64_MAX)
        return INT64_MAX;
    int64_t used = KIB * exg_max_count(read_integer("/proc/self", "status", usage, 0), 0);
    return exg_max_count((int64_t)limit.rlim_cur - used, 0);
}

int64_t exg_available_address_space(void)
{
    return exg_min_count(room_under(RLIMIT_AS, "VmSize:"), room_under(RLIMIT_DATA, "VmData:"));
}

int64_t exg_shared_memory(void)
{
    int64_t bytes = KIB * read_integer("/proc", "meminfo", "MemAvailable:", 0);
    if (bytes < 0)
        bytes = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    return exg_min_count(bytes, exg_cgroup_memory("/proc/self/cgroup", "/sys/fs/cgroup"));
}

int64_t exg_available_memory(void)
{
    return exg_min_count(exg_shared_memory(), exg_available_address_space());
}

/* On Linux getrusage also counts the memory of the program that started this one. */
int64_t exgap_peak_bytes(void)
{
    const int64_t kibibytes = read_integer("/proc/self", "status", "VmHWM:", 0);
    if (kibibytes >= 0)
        return KIB * kibibytes;
    struct rusage usage = {0};
    (void)getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return usage.ru_maxrss;
#else
    return KIB * (int64_t)usage.ru_maxrss;
#endif
}

double exg_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double exg_thread_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* getentropy needs glibc 2.25, and the wheel serves older ones. */
bool exg_draw_entropy(uint64_t *bits)
{
    const int source = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
    if (source < 0)
        return false;
    const bool is_drawn = read(source, bits, sizeof *bits) == sizeof *bits;
    (void)close(source);
    return is_drawn;
}

void exg_advise_huge_pages(void *start, size_t bytes)
{
#if defined(HAVE_MADVISE) && defined(MADV_HUGEPAGE)
    if (bytes >= HUGE_PAGE) {
        /* Whole pages, so that the mapping is not split. */
        size_t before = (uintptr_t)start % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)start - before, bytes + before, MADV_HUGEPAGE);
    }
#else
    (void)start;
    (void)bytes;
#endif
}

void exg_keep_freed_memory(void)
{
#if defined(HAVE_MALLOPT) && defined(M_MMAP_THRESHOLD)
    enum { LARGEST_REUSED = 32 << 20, MOST_KEPT = 512 << 20 };
    mallopt(M_MMAP_THRESHOLD, LARGEST_REUSED);
    mallopt(M_TRIM_THRESHOLD, MOST_KEPT);
    mallopt(M_ARENA_MAX, 1); /* or a solve's thread could not use what the reader's has freed */
#endif
}

int exg_cores_in_affinity(int all)
{
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) == 0)
        return CPU_COUNT(&set);
#endif
    return all;
}

bool exg_end_with_parent(void)
{
#ifdef HAVE_PRCTL
    return prctl(PR_SET_PDEATHSIG, SIGKILL) == 0;
#else
    return true;
#endif
}

int exg_await_signal(const sigset_t *signals, const struct timespec *longest)
{
#ifdef HAVE_SIGTIMEDWAIT
    return sigtimedwait(signals, NULL, longest);
#else
    enum { NAP_NANOSECONDS = 2000000 };
    for (long waited = 0; waited < longest->tv_nsec; waited += NAP_NANOSECONDS) {
        sigset_t pending;
        sigpending(&pending);
        for (int number = 1; number < NSIG; number++)
            if (sigismember(signals, number) == 1 && sigismember(&pending, number) == 1)
                return sigwait(signals, &number) == 0 ? number : -1;
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    }
    return -1;
#endif
}

int exg_open_unnamed(const char *folder, unsigned mode)
{
#if defined(HAVE_DECL_O_TMPFILE) && HAVE_DECL_O_TMPFILE
    return open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
#else
    (void)folder;
    (void)mode;
    return -1;
#endif
}

static void *wait_at(void *gate)
{
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

typedef struct {
    pthread_t thread;
    clockid_t clock;
} trial;

/* Linux counts a thread against the limits for a moment after the join, until its clock is gone. */
static void await_exit(const trial *started)
{
    pthread_join(started->thread, NULL);
#ifdef HAVE_PTHREAD_GETCPUCLOCKID
    struct timespec now;
    for (int i = 0; i < MOST_EXIT_YIELDS && clock_gettime(started->clock, &now) == 0; i++)
        sched_yield();
#endif
}

int exg_startable_threads(int wanted, size_t stack_bytes)
{
    pthread_attr_t attributes;
    trial *trials = calloc((size_t)wanted + 1, sizeof *trials);
    if (!trials || pthread_attr_init(&attributes) != 0) {
        free(trials);
        return 0;
    }
    (void)pthread_attr_setstacksize(&attributes, stack_bytes);
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&gate);
    int count = 0;
    while (count < wanted &&
           pthread_create(&trials[count].thread, &attributes, wait_at, &gate) == 0)
        count++;
#ifdef HAVE_PTHREAD_GETCPUCLOCKID
    for (int i = 0; i < count; i++)
        pthread_getcpuclockid(trials[i].thread, &trials[i].clock);
#endif
    pthread_mutex_unlock(&gate);
    for (int i = 0; i < count; i++)
        await_exit(&trials[i]);
    pthread_mutex_destroy(&gate);
    pthread_attr_destroy(&attributes);
    free(trials);
    return count;
}
