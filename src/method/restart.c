#include "method/restart.h"

#include "method/prox.h"

/* sqrt(f_mu2(x) - phi_mu1(u)) with the centres at the current pair: 0 only at a saddle point. */
static double smoothed_residual(exg_engine *engine)
{
    double norm = exg_positive_norm(engine), gap = 0;
    const double mu[2] = {engine->weight * norm, norm / engine->weight};
    for (int side = 0; side < 2; side++)
        gap += exg_side_excess(&engine->effort->machine, &engine->side[side],
                               engine->side[side].point, mu[side]);
    return sqrt(exg_max(gap, 0));
}

exg_restart exg_restart_now(exg_engine *engine)
{
    exg_engine_move_centres(engine);
    const exg_metric *metric = engine->metric;
    return (exg_restart){metric->refit && !metric->residual ? smoothed_residual(engine) : NAN,
                         INFINITY};
}

bool exg_restart_is_due(exg_restart *restart, exg_engine *engine, int64_t pairs)
{
    const exg_metric *metric = engine->metric;
    if (!metric->refit || engine->k <= 1)
        return false;
    const exg_schedule s = metric->schedule(engine);
    const double share =
        metric->residual ? metric->residual(engine) : smoothed_residual(engine) / restart->first;
    const double last = restart->last;
    restart->last = share;
    return !(share > s.sufficient) || (share <= s.necessary && share > last) ||
           (double)engine->k >= s.artificial * (double)pairs ||
           (engine->residual < 0 && !engine->model->is_lp);
}
