#include "cli/batch/machine.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/system.h"
#include "cli/batch/support.h"

static const double MIB = 1024 * 1024;

static int smaller(int a, int b) { return a < b ? a : b; }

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
    int bound = exg_cores_in_affinity(node);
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
    return fmin((double)exg_shared_memory(), slurm_memory()) / ranks.local_count;
}
