/* The cores and memory that are this process's to fill. */
#ifndef BATCH_MACHINE_H
#define BATCH_MACHINE_H

#include "cli/batch/launcher.h"

/* Warns where a launcher has bound the process to less than its allocation. */
int machine_cores(launcher_ranks ranks);
/* In bytes: the least of free memory, the cgroup's limit and Slurm's allocation, shared among the
 * node's ranks. */
double machine_memory(launcher_ranks ranks);

#endif
