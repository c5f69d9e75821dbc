/* How far the coordinates move between restarts, which stands for how far they have to go. */
#include "method/metrics/metrics.h"

typedef struct {
    const exg_side *side;
    const exg_parameters *parameters;
    double typical; /* move, in units, of the coordinates that moved */
} job;

static void take_units(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const exg_side *side = argument;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++)
        side->mean_move[i] = side->unit[i] = sqrtf(side->metric[i]);
}

static void reset(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const exg_side *side = argument;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        side->mean_move[i] = side->unit[i];
        side->metric[i] = side->unit[i] * side->unit[i];
    }
}

void exg_take_units(exg_engine *engine)
{
    for (int side = 0; side < 2; side++)
        exg_engine_visit(engine, side, take_units, &engine->side[side], NULL);
}

void exg_reset_to_units(exg_engine *engine)
{
    for (int side = 0; side < 2; side++)
        exg_engine_visit(engine, side, reset, &engine->side[side], NULL);
}

static void sum_moves(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile;
    const exg_side *side = argument;
    const double *point = side->point, *centre = side->centre;
    const float *unit = side->unit;
    double moves = 0, movers = 0;
#pragma omp simd reduction(+ : moves, movers)
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        double move = fabs(point[i] - centre[i]) / unit[i];
        moves += move;
        movers += move > 0 ? 1 : 0;
    }
    sums[0] = moves;
    sums[1] = movers;
}

/* p <- p + smoothing (min(move / typical move + least, most) - p), in units */
static void average_moves(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const job *j = argument;
    const double *point = j->side->point, *centre = j->side->centre, per_typical = 1 / j->typical;
    const double least = j->parameters->move_least, most = j->parameters->move_most;
    const double smoothing = j->parameters->move_smoothing;
    const float *unit = j->side->unit;
    float *mean = j->side->mean_move;
#pragma omp simd
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        double move =
            exg_min(fabs(point[i] - centre[i]) * per_typical + least * unit[i], most * unit[i]);
        mean[i] = (float)(mean[i] + smoothing * (move - mean[i]));
    }
}

double exg_typical_move(exg_engine *engine, exgap_side side)
{
    double totals[EXG_SUMS];
    exg_engine_visit(engine, side, sum_moves, &engine->side[side], totals);
    return totals[0] / totals[1];
}

void exg_record_moves(exg_engine *engine)
{
    for (int side = 0; side < 2; side++) {
        job j = {&engine->side[side], exg_parameters_of(engine), exg_typical_move(engine, side)};
        if (isnormal(j.typical))
            exg_engine_visit(engine, side, average_moves, &j, NULL);
    }
}

static void sum_distance(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile;
    const exg_side *side = argument;
    const double *point = side->point, *centre = side->centre;
    const float *metric = side->metric;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = shard->start; i < shard->start + shard->size; i++)
        sum += (point[i] - centre[i]) * (point[i] - centre[i]) / metric[i];
    sums[0] = sum;
}

double exg_distance_ratio(exg_engine *engine)
{
    double squares[2][EXG_SUMS];
    for (int side = 0; side < 2; side++)
        exg_engine_visit(engine, side, sum_distance, &engine->side[side], squares[side]);
    return sqrt(squares[EXGAP_ROWS][0]) / sqrt(squares[EXGAP_COLUMNS][0]);
}
