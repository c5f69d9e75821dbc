/* What the operating system grants this process. Whatever base needs beyond POSIX is in system.c,
 * behind a feature test. */
#ifndef EXG_SYSTEM_H
#define EXG_SYSTEM_H

#include <stddef.h>
#include <stdint.h>

/* The bytes that this process may still allocate and use: the least that RLIMIT_AS, RLIMIT_DATA,
 * its cgroups and the machine's available memory leave. Reads a few small files. */
int64_t exg_available_memory(void);
/* The same under the two resource limits alone; INT64_MAX for none. */
int64_t exg_available_address_space(void);

/* How many more threads with this stack can exist at once, up to `wanted`. Finds out by trying. */
int exg_startable_threads(int wanted, size_t stack_bytes);
/* CPU seconds of the calling thread. */
double exg_thread_clock(void);
/* A hint, for fewer page faults and TLB misses. */
void exg_advise_huge_pages(void *start, size_t bytes);

/* The tightest CPU quota in whole cores, rounded up, and the least room under a memory limit, from
 * the groups that `membership` lists (as /proc/self/cgroup does) up to `root`. INT64_MAX for none.
 * They serve cgroup 1 and 2. */
int64_t exg_cgroup_cores(const char *membership, const char *root);
int64_t exg_cgroup_memory(const char *membership, const char *root);

#endif
