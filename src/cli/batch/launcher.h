/* What Slurm and mpirun tell a process through its environment. */
#ifndef BATCH_LAUNCHER_H
#define BATCH_LAUNCHER_H

#include "cli/batch/plan.h"

/* A whole number of at least 0, or -1. */
int environment_number(const char *name);

typedef struct {
    int rank, count; /* among the processes that srun or mpirun started; count is 0 without them */
    int local_count; /* on this node, at least 1 */
    bool is_mpi;
    const char *variable; /* that gave the count */
} launcher_ranks;

/* Without --shard, a Slurm step counts only if srun started this very process. */
launcher_ranks launcher_find_ranks(bool is_sharded);
/* This task's place, from 0, in its job array. A task that runs again without the others may see
 * less of the array than `recorded`, which then stands. Outside an array, array->count is 0. */
bool launcher_find_task(batch_array recorded, batch_array *array, int *task, cli_failure *failure);

#endif
