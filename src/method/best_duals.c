#include "method/best_duals.h"

/* Targets of error within which duals are worth keeping. */
static const double NEAR = 10;

static double dual_miss(const exg_errors *errors, const exg_goal *goal)
{
    return exg_max(errors->by_aim[EXG_DUAL_FEASIBILITY] / goal->targets[EXG_DUAL_FEASIBILITY],
                   errors->by_aim[EXG_OPTIMALITY] / goal->targets[EXG_OPTIMALITY]);
}

double exg_miss_but_for_rows(const exg_errors *errors, const exg_goal *goal)
{
    return exg_max(dual_miss(errors, goal), errors->residuals[EXGAP_ROWS] / goal->scales.tolerance);
}

void exg_best_duals_release(exg_best_duals *best)
{
    exg_pool_release(&best->pool);
    *best = (exg_best_duals){0};
}

/* A solve can do without them, so a lack of memory is no error. */
static void keep_duals(exg_best_duals *best, const exg_engine *engine)
{
    const exg_side *x = &engine->side[EXGAP_COLUMNS], *u = &engine->side[EXGAP_ROWS];
    if (!best->u) {
        best->u = EXG_TAKE_UNSET(&best->pool, u->size, double);
        best->product = EXG_TAKE_UNSET(&best->pool, x->size, double);
    }
    if (best->pool.failed) {
        exg_best_duals_release(best);
        return;
    }
    exg_side_copy(engine->effort->machine.team, u, u->point, best->u);
    exg_side_copy(engine->effort->machine.team, x, x->product, best->product);
}

bool exg_choose_duals(exg_best_duals *best, exg_engine *engine, const exg_goal *goal,
                      exg_estimate *estimate)
{
    const exg_errors own = exg_errors_of(estimate, &goal->scales);
    if (best->u) {
        exg_engine mixed = *engine;
        mixed.side[EXGAP_ROWS].point = best->u;
        mixed.side[EXGAP_COLUMNS].product = best->product;
        const exg_estimate other = exg_estimate_pair(&mixed);
        const exg_errors errors = exg_errors_of(&other, &goal->scales);
        if (exg_are_duals_feasible(&errors, goal) &&
            dual_miss(&errors, goal) < dual_miss(&own, goal)) {
            *estimate = other;
            return true;
        }
    }
    if (exg_are_duals_feasible(&own, goal) && exg_miss_but_for_rows(&own, goal) <= NEAR)
        keep_duals(best, engine);
    else
        exg_best_duals_release(best);
    return false;
}
