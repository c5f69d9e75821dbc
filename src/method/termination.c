#include "method/termination.h"

#include "model/objective.h"

static void evaluate(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const exg_side *side = argument;
    exg_terms terms = {0};
    for (int64_t b = shard->first_block; b < shard->first_block + shard->block_count; b++) {
        exg_view view = exg_side_view(side, shard, b);
        if (exg_widen_view(&view))
            exg_set_of(view.block)->evaluate(&view, &terms);
    }
    side->terms[shard->index] = terms;
}

static void add_terms(void *total, const void *part) { exg_add_terms(total, part); }

static const exg_summand TERMS = {sizeof(exg_terms), add_terms};

exg_estimate exg_estimate_pair(exg_engine *engine)
{
    exg_estimate e = {0};
    for (int which = 0; which < 2; which++) {
        exg_side *side = &engine->side[which];
        exg_engine_visit(engine, which, evaluate, side, NULL);
        exg_add_in_order(&TERMS, side->terms, side->layout.shard_count, &e.terms[which]);
    }
    e.terms[EXGAP_COLUMNS].own += engine->curvature / 2;
    e.terms[EXGAP_COLUMNS].gross += fabs(engine->curvature) / 2;
    e.terms[EXGAP_COLUMNS].support += engine->curvature / 2;
    e.objective = e.terms[EXGAP_COLUMNS].own + e.terms[EXGAP_ROWS].support;
    e.bound = 0 - e.terms[EXGAP_ROWS].own - e.terms[EXGAP_COLUMNS].support;
    return e;
}

static double ratio(double error, double scale)
{
    return error == 0 || isinf(scale) ? 0 : isnan(error / scale) ? INFINITY : error / scale;
}

exg_errors exg_errors_of(const exg_estimate *estimate, const exg_scales *scales)
{
    const exg_terms *terms = estimate->terms;
    exg_errors e = {.gap = ratio(fabs(estimate->objective - estimate->bound), scales->gap),
                    .worst_row = ratio(terms[EXGAP_ROWS].worst, scales->worst_row)};
    double of_side[2];
    for (int side = 0; side < 2; side++) {
        const exg_error_terms error = terms[side].error;
        e.residuals[side] =
            ratio(sqrt(terms[side].residual + terms[!side].outside), scales->residuals[side]);
        of_side[side] = exg_max(e.residuals[side], ratio(error.slackness + error.gross_worth,
                                                         exg_min(scales->gap, scales->objective)));
        e.objective += ratio(exg_error_of(error), scales->objective);
    }
    e.norms = exg_max(e.gap, exg_max(e.residuals[0], e.residuals[1]));
    e.total = exg_max(e.norms, exg_max(e.worst_row, e.objective));
    e.by_aim[EXG_PRIMAL_FEASIBILITY] = exg_max(e.residuals[EXGAP_ROWS], e.worst_row);
    e.by_aim[EXG_DUAL_FEASIBILITY] = e.residuals[EXGAP_COLUMNS];
    e.by_aim[EXG_OPTIMALITY] = exg_max(e.gap, e.objective);
    e.imbalance = of_side[EXGAP_ROWS] / of_side[EXGAP_COLUMNS];
    const bool is_all_else_met = exg_max(e.norms, e.objective) <= scales->tolerance;
    e.last_row = is_all_else_met && e.worst_row > of_side[EXGAP_ROWS]
                     ? e.worst_row / of_side[EXGAP_ROWS]
                     : 1;
    return e;
}
