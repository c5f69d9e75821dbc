#include "method/run.h"

#include <math.h>

#include "base/float_mode.h"
#include "base/numeric.h"

exgap_error exg_run_begin(exg_run *run, exgap_context *context, const exgap_problem *problem)
{
    exg_start_clock(context);
    *run = (exg_run){.effort.context = context,
                     .options = &context->options,
                     .host_options = context->options,
                     .started = exg_clock(),
                     .max_excess = -INFINITY,
                     .callback = run->callback,
                     .user = run->user};
    exg_machine *machine = &run->effort.machine;
    EXG_TRY(exg_kernels_choose(context, &machine->kernels));
    if (isnan(context->options.feasibility))
        context->options.feasibility = problem->is_lp ? context->options.tolerance : INFINITY;
    context->solves++;
    run->host_phase = exg_phase_enter(&context->phases, EXG_PHASE_SETUP);
    run->first_phases = context->phases;
    run->host_mode = exg_float_mode_enter();
    machine->fold = exg_faster_fold(machine->kernels);
    machine->team = exg_team_for_work(context, exgap_problem_nonzeros(problem) +
                                                   (problem->Q ? problem->Q->p[problem->Q->n] : 0));
    return EXGAP_OK;
}

void exg_run_end(exg_run *run)
{
    exgap_context *context = run->effort.context;
    exg_team_free(run->effort.machine.team);
    run->effort.machine.team = NULL;
    exgap_solution_free(run->nearest_vertex);
    (void)fesetenv(&run->host_mode);
    exg_phase_enter(&context->phases, run->host_phase);
    context->options = run->host_options;
    if (--context->solves == 0 && context->is_freed)
        exgap_context_free(context);
}

static int64_t iterations(const exg_run *run) { return exg_max_count(run->effort.pairs - 1, 0); }

int64_t exg_run_allowance(const exg_run *run)
{
    const int64_t left = run->options->iteration_limit - run->effort.pairs;
    return run->options->audit ? 1 : 1 + exg_min_count(exg_max_count(left, 0), INT64_MAX - 1);
}

exgap_status exg_status_of_stop(exgap_error error)
{
    return error == EXGAP_ERR_TIME_LIMIT    ? EXGAP_TIME_LIMIT
           : error == EXGAP_ERR_INTERRUPTED ? EXGAP_INTERRUPTED
                                            : EXGAP_UNSOLVED;
}

/* The callback may use the context as it likes: what it sets holds from the next solve on. */
static bool call_back(exg_run *run, const exgap_progress *progress)
{
    exgap_context *context = run->effort.context;
    const exg_options own = context->options;
    const double deadline = context->deadline;
    const exg_phase phase = exg_phase_enter(&context->phases, EXG_PHASE_NONE);
    context->options = run->host_options;
    context->callbacks++;
    (void)fesetenv(&run->host_mode);
    const int stop = run->callback(run->user, progress);
    run->host_mode = exg_float_mode_enter();
    context->callbacks--;
    run->host_options = context->options;
    context->options = own;
    context->deadline = deadline;
    exg_phase_enter(&context->phases, phase);
    run->is_abandoned |= context->is_freed;
    return stop || run->is_abandoned;
}

exgap_status exg_run_report(exg_run *run, exg_engine *engine, exgap_progress measures)
{
    measures.excess = NAN;
    if (run->options->audit) {
        measures.excess = exg_engine_excess(engine);
        if (!isnan(run->max_excess)) /* a NaN stays, so that it is seen */
            run->max_excess = exg_max(run->max_excess, measures.excess);
    }
    measures.iteration = iterations(run);
    measures.products = run->effort.products;
    measures.seconds = exg_clock() - run->started;
    measures.mu1 = engine->mu[EXGAP_COLUMNS];
    measures.mu2 = engine->mu[EXGAP_ROWS];
    measures.note = run->note[0] ? run->note : NULL;
    const bool must_stop = run->is_abandoned || (run->callback && call_back(run, &measures));
    run->note[0] = 0;
    if (must_stop)
        return EXGAP_INTERRUPTED;
    if (measures.iteration >= run->options->iteration_limit)
        return EXGAP_ITERATION_LIMIT;
    return exg_status_of_stop(exg_poll(run->effort.context));
}

void exg_run_sign(const exg_run *run, exgap_solution *solution)
{
    solution->numbers[EXGAP_ITERATIONS] = (double)iterations(run);
    solution->numbers[EXGAP_PRODUCTS] = (double)run->effort.products;
    solution->numbers[EXGAP_FACTORIZATIONS] = (double)run->effort.factorizations;
    solution->numbers[EXGAP_PIVOTS] = (double)run->effort.pivots;
    exg_phases *phases = &run->effort.context->phases;
    exg_phase_enter(phases, phases->current);
    for (int phase = 0; phase < EXG_PHASE_COUNT; phase++)
        solution->phase_seconds[phase] = phases->seconds[phase] - run->first_phases.seconds[phase];
    solution->numbers[EXGAP_SECONDS] = exg_clock() - run->started;
    solution->numbers[EXGAP_THREADS] = exg_team_size(run->effort.machine.team);
    if (run->options->audit && run->effort.pairs > 0)
        solution->numbers[EXGAP_MAX_EXCESS] = run->max_excess;
    solution->kernel = run->effort.machine.kernels->name;
}
