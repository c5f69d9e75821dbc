/* The parts that serve a problem under the options. "paper" is one choice of them. */
#ifndef EXG_PLAN_H
#define EXG_PLAN_H

#include "method/engine.h"
#include "transform/transform.h"

typedef struct {
    exg_form form;
    bool presolves;
    const exg_step *step;
    const exg_metric *metric;
    bool chooses_metric; /* between the diagonal and the factored one, as it goes */
    bool is_entropic[2]; /* by side */
    bool needs_vertex;
    bool is_warm;    /* until the metric has been fitted to the start */
    bool is_opening; /* the anchored step takes over once the entropy slows down */
    bool finishes;   /* rays, polishing, and the ways out of a stall or an overflow */
    /* As published for a saddle problem: from the middles of the sets, with the weight and the
     * promise that their diameters give, and to the last pair instead of the best. */
    bool keeps_promise;
} exg_plan;

/* Refuses what the options' method cannot serve, and names a method that can. */
exgap_error exg_plan_solve(exgap_context *context, const exgap_problem *problem, bool is_warm,
                           exg_plan *plan);
void exg_plan_metric(exg_plan *plan, bool is_factored);
/* What follows an opening. */
void exg_plan_hand_over(exg_plan *plan);

static inline bool exg_plan_has_entropy(const exg_plan *plan)
{
    return plan->is_entropic[0] || plan->is_entropic[1];
}

#endif
