#include "cli/batch/shard.h"

#include <ctype.h>
#include <stdlib.h>

#include "cli/batch/launcher.h"
#include "cli/batch/support.h"

enum { MOST_PARTS = 10000000 };
/* Starting a process and writing its files, in nonzeros. */
enum { OVERHEAD = 100 };

static bool find_in_environment(batch_array recorded, batch_shard *shard, cli_failure *failure)
{
    int task = 0;
    if (!launcher_find_task(recorded, &shard->array, &task, failure))
        return false;
    launcher_ranks ranks = launcher_find_ranks(true);
    int tasks = shard->array.count ? shard->array.count : 1, each = ranks.count ? ranks.count : 1;
    if (tasks > MOST_PARTS / each)
        return cli_fail(failure, "a batch has at most %d parts", MOST_PARTS);
    shard->index = task * each + ranks.rank;
    shard->count = tasks * each;
    shard->is_part = shard->array.count || ranks.count;
    shard->source = ranks.count ? ranks.variable : "SLURM_ARRAY_TASK_ID";
    return true;
}

/* Part 0 is part N, so that counting from 0 covers the batch as well. */
static bool parse_fraction(const char *text, batch_shard *shard)
{
    char *end = NULL;
    long index = strtol(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end != '/')
        return false;
    long count = strtol(end + 1, &end, 10);
    if (*end || count < 1 || count > MOST_PARTS || index > count)
        return false;
    *shard = (batch_shard){.index = (int)((index + count - 1) % count),
                           .count = (int)count,
                           .is_part = true,
                           .source = "--shard"};
    return true;
}

bool shard_find(const char *option, batch_array recorded, batch_shard *shard, cli_failure *failure)
{
    *shard = (batch_shard){.count = 1};
    if (!option)
        return true;
    if (same_text(option, "auto"))
        return find_in_environment(recorded, shard, failure);
    return parse_fraction(option, shard) ||
           cli_fail(failure, "--shard must be auto, or I/N with I from 1 to N, not '%s'", option);
}

int64_t instance_weight(const batch_instance *instance) { return instance->size + OVERHEAD; }

/* Graham's rule: the largest instance left goes to the part that has the least so far. */
void shard_assign(batch_plan *plan)
{
    int parts = (size_t)plan->parts < plan->count ? plan->parts : (int)plan->count;
    int64_t *loads = need(calloc((size_t)parts + 1, sizeof *loads));
    batch_instance **instances = plan_by_size(plan);
    for (size_t i = 0; i < plan->count; i++) {
        int lightest = 0;
        for (int part = 1; part < parts; part++)
            if (loads[part] < loads[lightest])
                lightest = part;
        loads[lightest] += instance_weight(instances[i]);
        instances[i]->part = lightest;
    }
    free(instances);
    free(loads);
}

batch_instance **shard_instances(const batch_plan *plan, int index)
{
    batch_instance **instances = plan_by_size(plan);
    size_t kept = 0;
    for (size_t i = 0; i < plan->count; i++)
        if (instances[i]->part == index)
            instances[kept++] = instances[i];
    instances[kept] = NULL;
    return instances;
}
