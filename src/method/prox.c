/* A block that fits a shard is done while its tile is in cache. A longer one takes a pass, without
 * a product, for each further round of its search and one to finish. */
#include "method/prox.h"

#include <math.h>
#include <string.h>

/* No search takes as many, unless its numbers have overflowed. */
enum { MOST_ROUNDS = 200 };

typedef struct {
    const exg_side *side;
    const exg_block_kernels *kernels;
    exg_prox_pass pass;
} prox_job;

static void finish_shard(const prox_job *job, const exg_shard *shard, void *tile, double *sums)
{
    if (job->pass.finish)
        job->pass.finish(job->pass.argument, shard, tile, sums);
}

static const exg_projection *projection_of(const prox_job *job, const exg_block *block)
{
    const exg_prox_function *d = exg_prox_function_of(job->side, block);
    return job->pass.is_bregman ? d->bregman : d->gradient_mapping;
}

static exg_stretch stretch_of(const prox_job *job, exg_range range)
{
    const exg_side *side = job->side;
    bool is_curved = side->axis.quadratic && !job->pass.is_linearised;
    /* Zeros are read from the start of the vector, which stays in cache. */
    return (exg_stretch){.size = range.end - range.start,
                         .linear = side->axis.linear + (side->has_linear ? range.start : 0),
                         .quadratic = is_curved ? side->axis.quadratic + range.start : NULL,
                         .lower = side->axis.lower + range.start,
                         .upper = side->axis.upper + range.start,
                         .metric = side->metric + range.start,
                         .sign = side->sign,
                         .step = job->pass.step,
                         .to = job->pass.to + range.start,
                         .spare = side->spare ? side->spare + range.start : NULL};
}

/* Whether the shard lies within a longer block whose coordinates interact. */
static bool is_shared(const exg_side *side, const exg_shard *shard)
{
    const exg_block *block = &side->axis.blocks[shard->first_block];
    return block->size > shard->size && !exg_set_of(block)->is_separable;
}

/* Of a shard that is_shared. */
static exg_segment shared_part(const prox_job *job, const exg_shard *shard)
{
    return (exg_segment){job->kernels, &job->side->axis.blocks[shard->first_block],
                         stretch_of(job, exg_range_of_shard(shard)),
                         &job->side->searches[shard->index], NULL};
}

static void settle(const exg_projection *rule, const exg_segment *part, const exg_tally *tallies,
                   int64_t count)
{
    exg_multiplier *search = part->search;
    search->is_settled = rule->settle(part, tallies, count) || search->round == MOST_ROUNDS;
    search->round++;
}

static void solve_whole(const exg_projection *rule, const exg_segment *part)
{
    exg_tally tally;
    do {
        tally = rule->tally(part);
        settle(rule, part, &tally, 1);
    } while (!part->search->is_settled);
    rule->finish(part, &tally);
}

/* The projection of all of the shard's blocks, if they can share vectors; else NULL. */
static const exg_projection *common_projection(const prox_job *job, const exg_shard *shard)
{
    const exg_block *blocks = job->side->axis.blocks + shard->first_block;
    const exg_projection *first = projection_of(job, blocks);
    for (int64_t b = 1; first->solve_each && b < shard->block_count; b++)
        if (projection_of(job, &blocks[b]) != first)
            return NULL;
    return first->solve_each && shard->block_count > 1 ? first : NULL;
}

/* Solves each block, or starts the search of one that is longer than the shard. */
static void map_blocks(const prox_job *job, const exg_shard *shard, const double *from,
                       const double *product)
{
    const exg_side *side = job->side;
    const exg_projection *common = common_projection(job, shard);
    bool is_restated = false;
    for (int64_t b = shard->first_block; b < shard->first_block + shard->block_count; b++) {
        const exg_view view = exg_side_view(side, shard, b);
        const exg_projection *rule = projection_of(job, view.block);
        exg_multiplier search = {.level = side->levels ? side->levels[b] : 0};
        exg_segment part = {job->kernels, view.block, stretch_of(job, view.range), &search, NULL};
        part.stretch.from = from + (view.range.start - shard->start);
        part.stretch.product = product + (view.range.start - shard->start);
        exg_segment rest = part;
        rest.stretch.size = shard->start + shard->size - view.range.start;
        if (common) {
            common->solve_each(&rest, shard->block_count, side->levels + b);
            return;
        }
        if (rule->is_restated && !is_restated) /* once, for all that follow */
            job->kernels->restate(&rest.stretch);
        is_restated |= rule->is_restated;
        if (!rule->tally) {
            rule->finish(&part, NULL);
        } else if (view.block->size > shard->size) {
            side->searches[shard->index] = search;
            side->tallies[shard->index] = rule->tally(&part);
        } else {
            solve_whole(rule, &part);
            if (side->levels)
                side->levels[b] = search.level;
        }
    }
}

static void map_shard(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    const prox_job *job = argument;
    _Alignas(64) double from[EXG_MAX_SHARD], product[EXG_MAX_SHARD];
    job->pass.load(job->pass.argument, shard, tile, from, product);
    map_blocks(job, shard, from, product);
    if (!is_shared(job->side, shard))
        finish_shard(job, shard, tile, sums);
}

/* Moves on the search of every long block. Returns how many there are; *open of them go on. */
static int64_t reduce(exg_team *team, const prox_job *job, int64_t *open)
{
    const exg_side *side = job->side;
    const exg_shard *shards = side->layout.shards;
    int64_t blocks = *open = 0;
    for (int64_t first = 0, end = 1; first < side->layout.shard_count; first = end++) {
        if (!is_shared(side, &shards[first]))
            continue;
        while (end < side->layout.shard_count &&
               shards[end].first_block == shards[first].first_block)
            end++;
        exg_segment part = shared_part(job, &shards[first]);
        part.team = team;
        if (!part.search->is_settled)
            settle(projection_of(job, part.block), &part, side->tallies + first, end - first);
        for (int64_t other = first + 1; other < end; other++)
            side->searches[other] = *part.search;
        side->levels[shards[first].first_block] = part.search->level;
        *open += !part.search->is_settled;
        blocks++;
    }
    return blocks;
}

static void tally_again(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const prox_job *job = argument;
    exg_segment part = shared_part(job, shard);
    if (is_shared(job->side, shard) && !part.search->is_settled)
        job->side->tallies[shard->index] = projection_of(job, part.block)->tally(&part);
}

static void finish_shared(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    const prox_job *job = argument;
    if (!is_shared(job->side, shard))
        return;
    exg_segment part = shared_part(job, shard);
    projection_of(job, part.block)->finish(&part, &job->side->tallies[shard->index]);
    finish_shard(job, shard, tile, sums);
}

void exg_run_prox(const exg_machine *machine, const exg_side *side, exg_prox_pass pass)
{
    prox_job job = {side, machine->kernels->blocks, pass};
    exg_run_pass(machine, &side->layout,
                 (exg_pass){map_shard, &job, pass.vector, pass.fold, pass.totals});
    int64_t open = 0;
    if (!side->searches || reduce(machine->team, &job, &open) == 0)
        return;
    for (; open > 0; reduce(machine->team, &job, &open))
        exg_run_pass(machine, &side->layout, (exg_pass){.visit = tally_again, .argument = &job});
    double late[EXG_SUMS];
    exg_run_pass(machine, &side->layout,
                 (exg_pass){.visit = finish_shared, .argument = &job, .totals = late});
    for (int i = 0; pass.totals && i < EXG_SUMS; i++)
        pass.totals[i] += late[i];
}

void exg_mirror(const exg_side *side, const exg_shard *shard, const double *point, double step,
                double *from)
{
    if (side->is_entropic && step == 0)
        memset(from, 0, (size_t)shard->size * sizeof *from);
    else if (side->is_entropic)
#pragma omp simd
        for (int64_t i = shard->start; i < shard->start + shard->size; i++)
            from[i - shard->start] = -step * (side->axis.linear[i] + side->sign * side->product[i]);
    else
        memcpy(from, point + shard->start, (size_t)shard->size * sizeof *from);
    for (int64_t b = 0; side->is_entropic && b < shard->block_count; b++) {
        const exg_block *block = &side->axis.blocks[shard->first_block + b];
        if (exg_has_entropy(side, block))
            continue;
        exg_range range = exg_side_view(side, shard, shard->first_block + b).range;
        memcpy(from + (range.start - shard->start), point + range.start,
               (size_t)(range.end - range.start) * sizeof *from);
    }
}
