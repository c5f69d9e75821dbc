/* A line stays out if its slack is over a margin times the change in its product. The margin
 * doubles whenever the set turns out stale, so a set that keeps failing grows back into the whole.
 */
#include "method/working_set.h"

#include <string.h>

/* The side's scratch holds its slacks. */
typedef struct {
    const exg_side *side;
    const exg_parameters *parameters;
    uint8_t *marks;
    float *loads;
    double margin, usual_change;
} job;

exgap_error exg_working_set_create(exg_working_set *set, exg_engine *whole)
{
    *set = (exg_working_set){.whole = whole, .margin = exg_parameters_of(whole)->least_margin};
    set->shard_starts =
        EXG_TAKE(&set->pool, whole->side[EXGAP_COLUMNS].layout.shard_count + 1, int64_t);
    for (int side = 0; side < 2; side++) {
        set->whole_position[side] = EXG_TAKE_UNSET(&set->pool, whole->side[side].size, int32_t);
        set->marks[side] = EXG_TAKE(&set->pool, whole->side[side].size, uint8_t);
        set->loads[side] = EXG_TAKE_UNSET(&set->pool, whole->side[side].size, float);
    }
    if (set->pool.failed)
        return exg_out_of_memory(whole->effort->context);
    return exg_part_dissolve(set);
}

void exg_working_set_release(exg_working_set *set)
{
    exg_part_free(set);
    exg_pool_release(&set->pool);
    *set = (exg_working_set){0};
}

void exg_working_set_lift(exg_working_set *set)
{
    if (!set->part)
        return;
    exg_part_lift(set);
    exg_engine_multiply_pair(set->whole);
}

static void find_slacks(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const exg_side *side = argument;
    exg_view view = exg_side_view(side, shard, 0);
    if (exg_widen_view(&view))
        exg_set_of(view.block)->slacks(&view, side->scratch);
}

static job job_for(const exg_working_set *set, exgap_side side)
{
    exg_engine *whole = set->whole;
    exg_engine_visit(whole, side, find_slacks, &whole->side[side], NULL);
    return (job){&whole->side[side], exg_parameters_of(whole),
                 set->marks[side],   set->loads[side],
                 set->margin,        0};
}

static void sum_forces(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile;
    const job *j = argument;
    double inside = 0, outside = 0;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        double force = exg_min(j->side->scratch[i], 0) * j->side->unit[i];
        inside += j->marks[i] & EXG_IS_MEMBER ? force * force : 0;
        outside += j->marks[i] & EXG_IS_MEMBER ? 0 : force * force;
    }
    sums[0] = inside;
    sums[1] = outside;
}

bool exg_working_set_is_stale(exg_working_set *set)
{
    const exg_parameters *P = exg_parameters_of(set->whole);
    bool is_stale = false;
    for (int side = 0; set->part && side < 2; side++) {
        job j = job_for(set, side);
        double totals[EXG_SUMS];
        exg_engine_visit(set->whole, side, sum_forces, &j, totals);
        is_stale |= totals[1] > P->stale_force * P->stale_force * totals[0];
    }
    set->margin =
        is_stale ? 2 * set->margin : exg_max(P->least_margin, P->margin_decay * set->margin);
    return is_stale;
}

/* A line's load is its sum of |a| mean move, to which its product's change is about proportional.
 */
static void sum_changes(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    const job *j = argument;
    const exg_side *s = j->side;
    double changes = 0, resting = 0;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        const float load = ((const float *)tile)[i - shard->start];
        const bool rests = s->point[i] == s->centre[i] && load > 0;
        changes += rests ? fabs(s->product[i] - s->centre_product[i]) / load : 0;
        resting += rests;
        j->loads[i] = load;
    }
    sums[0] = changes;
    sums[1] = resting;
}

/* The loads become 1 for the wanted lines, and 0 for the others. */
static void mark_wanted(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const job *j = argument;
    const exg_side *s = j->side;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        const double slack = s->scratch[i];
        const double change =
            exg_max(fabs(s->product[i] - s->centre_product[i]), j->usual_change * j->loads[i]);
        const bool is_member = j->marks[i] & EXG_IS_MEMBER;
        const bool is_wanted = s->point[i] != s->centre[i] || !(slack > j->margin * change);
        const bool is_missing = !is_member && slack < j->parameters->missing_slack * change;
        j->marks[i] = (is_member ? EXG_IS_MEMBER : 0) | (is_wanted ? EXG_IS_WANTED : 0) |
                      (is_missing ? EXG_IS_MISSING : 0);
        j->loads[i] = is_wanted;
    }
}

/* A line that meets no wanted one keeps its product, so it rests even with no slack, as an equation
 * does whose columns all rest. Counts the missing lines. */
static void drop_empty(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    const job *j = argument;
    const bool is_separable = exg_is_separable(&j->side->axis);
    double missing = 0;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        if (((const float *)tile)[i - shard->start] == 0 && j->side->scratch[i] >= 0 &&
            is_separable)
            j->marks[i] &= EXG_IS_MEMBER;
        missing += (j->marks[i] & EXG_IS_MISSING) != 0;
    }
    sums[0] = missing;
}

static double work_of(int64_t nonzeros, int64_t lines)
{
    return (double)(nonzeros + EXG_LINE_WORK * (lines + 5 * EXG_PASS_WORK));
}

static double work_of_engine(const exg_engine *engine)
{
    return work_of(engine->side[0].layout.nonzeros, engine->side[0].size + engine->side[1].size);
}

double exg_working_share(const exg_working_set *set)
{
    return work_of_engine(exg_working_engine(set)) / work_of_engine(set->whole);
}

static bool may_have_part(const exg_engine *whole)
{
    for (const exg_side *side = whole->side; side < whole->side + 2; side++)
        if (side->axis.block_count > 1 || !exg_set_of(side->axis.blocks)->slacks)
            return false;
    return !whole->hessian &&
           (double)whole->side[0].layout.nonzeros >= exg_parameters_of(whole)->working_set_nonzeros;
}

exgap_error exg_working_set_revise(exg_working_set *set)
{
    exg_engine *whole = set->whole;
    if (!may_have_part(whole))
        return EXGAP_OK;
    double missing = 0, totals[EXG_SUMS];
    job jobs[2];
    for (int side = 0; side < 2; side++) {
        job *j = &jobs[side];
        *j = job_for(set, side);
        exg_engine_pass(
            whole, side,
            (exg_pass){sum_changes, j, whole->side[!side].mean_move, EXG_ABS_SUM, totals});
        j->usual_change = totals[0] / exg_max(totals[1], 1);
        exg_engine_visit(whole, side, mark_wanted, j, NULL);
    }
    for (int side = 0; side < 2; side++) {
        exg_engine_pass(
            whole, side,
            (exg_pass){drop_empty, &jobs[side], set->loads[!side], EXG_ABS_SUM, totals});
        missing += totals[0];
    }
    const exg_part_size size = exg_part_plan(set);
    const double work = work_of(size.nonzeros, size.lines[0] + size.lines[1]);
    const double worthwhile = exg_parameters_of(whole)->working_set_share;
    exgap_error error = EXGAP_OK;
    if (work > worthwhile * work_of_engine(whole))
        error = exg_part_dissolve(set);
    else if (missing > 0 || work < worthwhile * work_of_engine(exg_working_engine(set)))
        error = exg_part_build(set, size);
    if (set->part)
        exg_engine_move_centres(whole);
    return error;
}
