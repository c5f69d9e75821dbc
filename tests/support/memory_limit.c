#include "support/memory_limit.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/suite.h"

#if defined(__has_feature)
#define SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#elif defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED true
#else
#define SANITIZED false
#endif

bool limit_growth(size_t bytes)
{
    char text[32] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    bool known = file && fgets(text, sizeof text, file);
    if (file)
        (void)fclose(file);
    if (SANITIZED || !known) {
        (void)fprintf(stderr, "skipped: a memory limit needs /proc and no sanitizer\n");
        return false;
    }
    struct rlimit limit;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &limit), 0);
    limit.rlim_cur = strtoul(text, NULL, 10) * (size_t)getpagesize() + bytes;
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
    struct rlimit taken;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &taken), 0);
    if (taken.rlim_cur != limit.rlim_cur)
        (void)fprintf(stderr, "skipped: the system ignores a memory limit, as QEMU does\n");
    return taken.rlim_cur == limit.rlim_cur;
}

void lift_limit(void)
{
    struct rlimit limit;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &limit), 0);
    limit.rlim_cur = limit.rlim_max;
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
}
