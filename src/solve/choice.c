#include "solve/choice.h"

#include <stdio.h>
#include <string.h>

#include "method/factor.h"

static const double MILESTONE_GROWTH = 1.2;

static void record(exg_choice *c, double work, double error)
{
    if (work < MILESTONE_GROWTH * c->works[0])
        return;
    memmove(c->works + 1, c->works, (EXG_MILESTONES - 1) * sizeof *c->works);
    memmove(c->errors + 1, c->errors, (EXG_MILESTONES - 1) * sizeof *c->errors);
    c->works[0] = work;
    c->errors[0] = error;
}

/* At the linear rate since the work was about half. */
static double expected_work(const exg_choice *c, const exg_search *search, double error)
{
    const double work = search->run->effort.work;
    const double tolerance = exg_max(search->run->options->tolerance, 1e-12);
    int k = 0;
    while (k + 1 < EXG_MILESTONES && c->works[k + 1] > 0 && c->works[k] > 0.6 * work)
        k++;
    const double way = log(exg_max(error / tolerance, 1));
    const double left = way / log(c->errors[k] / error) * (work - c->works[k]);
    const double most = exg_parameters_of(search->engine)->choice_horizon *
                        exg_clip(way / log(1e4), 0.05, 1) * work;
    return exg_min(left >= 0 ? left : INFINITY, most);
}

static void begin_turn(exg_choice *c, const exg_search *search, bool is_factored, double error)
{
    c->is_factored = is_factored;
    c->turn_began = search->run->effort.work;
    c->turn_error = error;
}

#define NOTE(search, ...)                                                                          \
    (void)snprintf((search)->run->note, sizeof(search)->run->note, __VA_ARGS__)

static exgap_error consider_factor(exg_choice *c, exg_search *search, double error)
{
    exg_engine *engine = search->engine;
    const exg_parameters *P = exg_parameters_of(engine);
    const double work = engine->effort->work, left = expected_work(c, search, error);
    const double stake = exg_min(work, 2 * left) + P->choice_trust * left + P->choice_floor;
    if (c->ordering_work == 0)
        c->ordering_work = 1 + exg_ordering_work(engine->model->A, engine->model->Q);
    if (work - c->turn_began < c->least_turn)
        return EXGAP_OK;
    const exg_ordering *known = engine->factor ? &engine->factor->ordering : NULL;
    const bool is_new =
        known ? stake >= P->choice_orderings * known->next_work &&
                    P->choice_hope * stake >= exg_work_of_use(known, exg_expected_use(engine))
              : stake >= P->choice_orderings * c->ordering_work;
    if (is_new)
        EXG_TRY(exg_factor_order(engine));
    if (!engine->factor)
        return EXGAP_OK;
    const exg_ordering *o = &engine->factor->ordering;
    const double price = exg_work_of_use(o, exg_expected_use(engine));
    const double product = exg_work_of_products(exgap_problem_nonzeros(engine->model), o->size);
    if (stake < P->choice_price * price) {
        if (is_new)
            NOTE(search,
                 "diagonal metric for now: a factor of %.0f entries would cost as much as %.0f "
                 "iterations",
                 o->entries, price / product);
        return EXGAP_OK;
    }
    EXG_TRY(exg_factor_lay_out(engine));
    NOTE(search,
         "factored metric: %.0f entries should finish for the work of %.0f iterations, and the "
         "diagonal one is slower",
         o->entries, price / product);
    c->turn_work = exg_max(2 * c->turn_work, exg_max(P->choice_turn * price, work));
    begin_turn(c, search, true, error);
    return EXGAP_OK;
}

/* Each gain renews the turn. Near the tolerance it is shorter: what stalls there is the rounding of
 * the solves, which the diagonal metric does not have. */
static void consider_leaving(exg_choice *c, exg_search *search, double error)
{
    const exg_parameters *P = exg_parameters_of(search->engine);
    const bool is_near = error <= P->choice_near * search->run->options->tolerance;
    const double turn = c->turn_work * (is_near ? P->choice_near_turn : 1);
    if (error < P->choice_gain * c->turn_error) {
        begin_turn(c, search, true, error);
    } else if (search->run->effort.work - c->turn_began > turn) {
        c->least_turn = turn;
        begin_turn(c, search, false, error);
        NOTE(search, "diagonal metric: the factored one has stalled");
    }
}

exgap_error exg_choose_metric(exg_choice *c, exg_search *search, double least_error)
{
    record(c, search->run->effort.work, least_error);
    if (c->is_factored) {
        consider_leaving(c, search, least_error);
        return EXGAP_OK;
    }
    const exgap_error error = c->is_barred ? EXGAP_OK : consider_factor(c, search, least_error);
    if (error != EXGAP_ERR_MEMORY)
        return error;
    c->is_barred = true;
    NOTE(search, "diagonal metric: the factor does not fit in memory");
    return EXGAP_OK;
}
