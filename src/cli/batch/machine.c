#include "cli/batch/machine.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/batch/support.h"

static const double KIB = 1024, MIB = 1024 * 1024;

static int smaller(int a, int b) { return a < b ? a : b; }

static int cores_in_affinity(int node_cores)
{
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : node_cores;
}

static void warn_of_binding(launcher_ranks ranks, int bound, int allotted)
{
    const char *binding = getenv("OMP_PROC_BIND");
    if (bound >= allotted || ranks.rank > 0)
        return;
    if (binding ? strcasecmp(binding, "false") != 0 : getenv("OMP_PLACES") != NULL)
        print_note("warning: OpenMP's binding puts all instances on the same cores: unset "
                   "OMP_PROC_BIND and OMP_PLACES");
    else if (ranks.count)
        print_note("warning: this process is bound to %d of its %d cores: give %s", bound, allotted,
                   ranks.is_mpi ? "mpirun --bind-to none" : "srun --cpus-per-task");
}

int machine_cores(launcher_ranks ranks)
{
    int usable = exgap_available_threads();
    int node = environment_number("SLURM_CPUS_ON_NODE");
    node = node > 0 ? node : (int)sysconf(_SC_NPROCESSORS_ONLN);
    int bound = cores_in_affinity(node);
    int allotted = environment_number("SLURM_CPUS_PER_TASK");
    if (allotted <= 0) {
        allotted = node / ranks.local_count;
        /* Ranks that nothing keeps apart all see the same cores, and the same quota. */
        if (bound >= node && !getenv("OMP_NUM_THREADS"))
            usable /= ranks.local_count;
    }
    warn_of_binding(ranks, bound, allotted);
    int cores = smaller(usable, allotted);
    return cores > 0 ? cores : 1;
}

static double amount_after(const char *path, const char *key)
{
    char *text = text_after(path, key);
    double amount = text ? strtod(text, NULL) : 0;
    free(text);
    return amount > 0 ? amount : INFINITY;
}

/* The least limit from the process's own group up to the root. */
static double cgroup_limit(const char *key, const char *root, const char *file)
{
    char *group = text_after("/proc/self/cgroup", key);
    double limit = INFINITY;
    for (char *end = group ? strchr(group, '\0') : NULL; end; end = strrchr(group, '/')) {
        *end = '\0';
        char *path = format_text("%s%s/%s", root, group, file);
        limit = fmin(limit, amount_after(path, ""));
        free(path);
    }
    free(group);
    return limit;
}

static double slurm_memory(void)
{
    int per_node = environment_number("SLURM_MEM_PER_NODE");
    int per_core = environment_number("SLURM_MEM_PER_CPU");
    int cores = environment_number("SLURM_CPUS_ON_NODE");
    if (per_node > 0)
        return MIB * per_node;
    return per_core > 0 && cores > 0 ? MIB * per_core * cores : INFINITY;
}

double machine_memory(launcher_ranks ranks)
{
    double bytes = fmin(KIB * amount_after("/proc/meminfo", "MemAvailable:"), slurm_memory());
    bytes = fmin(bytes, cgroup_limit("0::", "/sys/fs/cgroup", "memory.max"));
    bytes = fmin(bytes, cgroup_limit(":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"));
    return bytes / ranks.local_count;
}
