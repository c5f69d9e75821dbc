/* The division of a batch into parts. */
#ifndef BATCH_SHARD_H
#define BATCH_SHARD_H

#include "cli/batch/plan.h"

typedef struct {
    int index, count;   /* index is from 0 */
    batch_array array;  /* the job array that the parts come from, if any */
    bool is_part;       /* false for a batch that runs as a whole */
    const char *source; /* the option or variable that made it a part */
} batch_shard;

/* From the value of --shard, which may be NULL. */
bool shard_find(const char *option, batch_array recorded, batch_shard *shard, cli_failure *failure);
/* Gives each instance its part. */
void shard_assign(batch_plan *plan);
/* The instances of one part, the largest first, and then NULL. The caller frees the list. */
batch_instance **shard_instances(const batch_plan *plan, int index);
/* An instance's estimated work, for balancing parts and guessing the time left. */
int64_t instance_weight(const batch_instance *instance);

#endif
