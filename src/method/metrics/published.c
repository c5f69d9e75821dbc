#include "method/metrics/metrics.h"
#include "method/metrics/norm.h"
#include "model/measure.h"

static exgap_error begin(exg_engine *engine)
{
    const exg_options *options = &engine->effort->context->options;
    exg_unscale(engine);
    engine->weight = 1;
    engine->norm = options->paper ? options->norm : NAN;
    /* Between differences of strategies, |A| is half the spread of the payoffs. */
    if (!options->paper && exgap_problem_kind(engine->model) == EXGAP_GAME)
        engine->norm = exg_half_spread(engine->model->A);
    const exg_tree *tree = engine->model->axis[0].blocks->tree;
    if (tree && isnan(engine->norm))
        engine->norm = exg_max(fabs(tree->least), fabs(tree->most));
    return isnan(engine->norm) ? exg_bound_norm(engine) : EXGAP_OK;
}

static exg_schedule schedule(const exg_engine *engine)
{
    return engine->model->is_lp ? exg_program_schedule(engine) : exg_saddle_schedule(engine);
}

const exg_metric exg_published_metric = {begin, NULL, NULL, schedule};
