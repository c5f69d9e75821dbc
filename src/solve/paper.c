#include "solve/paper.h"

#include "method/steps/steps.h"

/* Where |A| or a D is 0 the paper promises a gap of 0 from a mu of 0. These stand in for that. */
static const double NO_NORM = 1e-30, WIDEST_WEIGHT = 1e18;

static double size_of(const exgap_solution *solution, exgap_side side)
{
    return solution->numbers[side == EXGAP_COLUMNS ? EXGAP_D1 : EXGAP_D2];
}

/* Whether every side that the step smooths is bounded. */
static bool is_bounded(const exg_engine *engine, const exgap_solution *solution)
{
    if (engine->step == &exg_strong_step)
        return !isnan(size_of(solution, !exg_strong_side(engine)));
    return !isnan(size_of(solution, EXGAP_COLUMNS) + size_of(solution, EXGAP_ROWS));
}

void exg_paper_begin(exg_engine *engine, exgap_solution *solution)
{
    solution->numbers[EXGAP_NORM] = engine->norm;
    if (solution->problem->is_lp)
        return;
    for (int side = 0; side < 2; side++) {
        const exg_axis *axis = &solution->problem->axis[side];
        double size = 0;
        for (const exg_block *b = axis->blocks; b < axis->blocks + axis->block_count; b++)
            size += exg_prox_function_of(&engine->side[side], b)->diameter(axis, b);
        solution->numbers[side == EXGAP_COLUMNS ? EXGAP_D1 : EXGAP_D2] = isinf(size) ? NAN : size;
    }
    double weight = sqrt(size_of(solution, EXGAP_ROWS) / size_of(solution, EXGAP_COLUMNS));
    if (weight == 0 || isinf(weight))
        weight = exg_clip(weight, 1 / WIDEST_WEIGHT, WIDEST_WEIGHT);
    engine->weight = isnan(weight) ? 1 : weight;
    if (engine->norm == 0 && engine->step != &exg_anchored_step && is_bounded(engine, solution))
        engine->norm = NO_NORM;
}

double exg_promised_gap(const exg_engine *engine, const exgap_solution *solution)
{
    double pairs = (double)engine->k; /* k + 1 */
    if (engine->step == &exg_strong_step)
        return 4 * exg_strong_lipschitz(engine) * size_of(solution, !exg_strong_side(engine)) /
               (pairs * (pairs + 1));
    if (engine->step == &exg_anchored_step || engine->side[0].axis.quadratic ||
        engine->side[1].axis.quadratic)
        return NAN;
    return 4 * solution->numbers[EXGAP_NORM] *
           sqrt(size_of(solution, EXGAP_COLUMNS) * size_of(solution, EXGAP_ROWS)) / pairs;
}
