#include "method/prox.h"

#include <math.h>
#include <string.h>

#include "base/numeric.h"

typedef struct {
    const exg_side *side;
    const double *centre;
    double mu;
} excess_job;

static void load_excess(void *argument, const exg_shard *shard, const void *tile, double *from,
                        double *product)
{
    (void)tile;
    const excess_job *job = argument;
    exg_mirror(job->side, shard, job->centre, 0, from);
    memcpy(product, job->side->product + shard->start, (size_t)shard->size * sizeof *product);
}

static void sum_excess(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile;
    const excess_job *job = argument;
    const exg_side *side = job->side;
    for (int64_t b = shard->first_block; b < shard->first_block + shard->block_count; b++) {
        const exg_view view = exg_side_view(side, shard, b);
        const exg_smoothing at = {side->scratch, job->centre, side->metric, job->mu,
                                  side->levels ? side->levels[b] : 0};
        sums[0] += exg_prox_function_of(side, view.block)->excess(&view, &at);
    }
}

double exg_side_excess(const exg_machine *machine, const exg_side *side, const double *centre,
                       double mu)
{
    excess_job job = {side, centre, mu};
    double totals[EXG_SUMS];
    exg_run_prox(machine, side,
                 (exg_prox_pass){.load = load_excess,
                                 .step = 1 / mu,
                                 .to = side->scratch,
                                 .is_bregman = true,
                                 .finish = sum_excess,
                                 .totals = totals,
                                 .argument = &job});
    return totals[0];
}
