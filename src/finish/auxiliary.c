#include <string.h>

#include "finish/search.h"
#include "method/metrics/metrics.h"
#include "method/steps/steps.h"

static void drop_bounds(const exg_axis *axis)
{
    for (int64_t i = 0; i < axis->size; i++) {
        axis->lower[i] = isinf(axis->lower[i]) ? axis->lower[i] : 0;
        axis->upper[i] = isinf(axis->upper[i]) ? axis->upper[i] : 0;
    }
}

/* A column is held at 0 by its bounds, and a row's multiplier by the lack of any. */
static void hold_small_entries(const exg_side *side, double cut)
{
    const bool is_column = !exg_is_polar(side);
    double largest = 0;
    for (int64_t i = 0; i < side->size; i++)
        largest = exg_max(largest, fabs(side->point[i]) / side->unit[i]);
    for (int64_t i = 0; i < side->size; i++)
        if (fabs(side->point[i]) / side->unit[i] < cut * largest) {
            side->point[i] = 0;
            side->axis.lower[i] = is_column ? 0 : -INFINITY;
            side->axis.upper[i] = is_column ? 0 : INFINITY;
        }
}

static void pose(exg_engine *twin, const exg_auxiliary *auxiliary)
{
    /* A direction of descent must have Qx = 0, which is where x'Qx is least. */
    const bool keeps_curvature = auxiliary->side == EXGAP_COLUMNS && auxiliary->drops_bounds;
    if (!keeps_curvature)
        twin->hessian = (cs_dl){0};
    for (int which = 0; which < 2; which++) {
        exg_side *side = &twin->side[which];
        size_t bytes = (size_t)side->size * sizeof(double);
        if (which == (int)auxiliary->side && auxiliary->start)
            memcpy(side->point, auxiliary->start, bytes);
        else
            memset(side->point, 0, bytes);
        if (auxiliary->drops_costs)
            memset(side->axis.linear, 0, bytes);
        if (!keeps_curvature)
            side->axis.quadratic = NULL;
        if (auxiliary->drops_bounds)
            drop_bounds(&side->axis);
    }
    if (auxiliary->cut > 0)
        hold_small_entries(&twin->side[auxiliary->side], auxiliary->cut);
    exg_engine_project_pair(twin);
    exg_engine_move_centres(twin);
    twin->metric = &exg_diagonal_metric;
    (void)(auxiliary->keeps_metric ? twin->metric->refit(twin, EXG_UNKNOWN_BALANCE)
                                   : twin->metric->begin(twin));
}

static exgap_error iterate(exg_search *search, const exg_auxiliary *auxiliary,
                           exg_iteration *iteration, bool *done)
{
    const double last_work = search->run->effort.work + auxiliary->work;
    while (!*done && !exg_search_is_over(search) && search->run->effort.work < last_work) {
        EXG_TRY(exg_iteration_advance(iteration, exg_run_allowance(search->run)));
        if (iteration->is_priced)
            EXG_TRY(auxiliary->is_done(search, iteration->set.whole, done));
        exg_search_report(search, iteration);
    }
    return EXGAP_OK;
}

exgap_error exg_solve_auxiliary(exg_search *search, const exg_auxiliary *auxiliary, bool *done)
{
    *done = false;
    exg_engine *twin = NULL;
    EXG_TRY(exg_engine_twin(search->engine, &twin));
    pose(twin, auxiliary);
    exg_iteration iteration;
    exgap_error error = exg_iteration_begin(
        &iteration, twin, search->step == &exg_splitting_step ? &exg_anchored_step : search->step);
    if (error == EXGAP_OK)
        error = iterate(search, auxiliary, &iteration, done);
    const exg_side *side = &twin->side[auxiliary->side];
    if (auxiliary->result)
        memcpy(auxiliary->result, side->point, (size_t)side->size * sizeof(double));
    exg_iteration_end(&iteration);
    exg_engine_free(twin);
    return error;
}
