#include "solve/monitor.h"

#include "base/float_mode.h"
#include "base/leader.h"

exgap_error exg_monitor_begin(exg_monitor *m, exgap_context *context, const exgap_problem *problem)
{
    exg_start_clock(context);
    *m = (exg_monitor){.effort.context = context,
                       .callback = m->callback,
                       .user = m->user,
                       .started = exg_clock(),
                       .max_excess = -INFINITY,
                       .most_work = INFINITY,
                       .reduced = {problem->A->n, problem->A->m, exgap_problem_nonzeros(problem)},
                       .host_options = context->options};
    EXG_TRY(exg_kernels_choose(context, &m->effort.machine.kernels));
    if (isnan(context->options.feasibility))
        context->options.feasibility = problem->is_program ? context->options.tolerance : INFINITY;
    context->solves++;
    m->host_phase = exg_phase_enter(&context->phases, EXG_PHASE_SETUP);
    m->first_phases = context->phases;
    return EXGAP_OK;
}

void exg_monitor_end(exg_monitor *m)
{
    exgap_context *context = m->effort.context;
    exg_phase_enter(&context->phases, m->host_phase);
    context->options = m->host_options;
    if (--context->solves == 0 && context->is_freed)
        exgap_context_free(context);
}

typedef struct {
    exg_monitor *monitor;
    exgap_error (*job)(void *argument);
    void *argument;
} errand;

static exgap_error run_on_team(exg_team *team, void *argument)
{
    const errand *e = argument;
    exg_machine *machine = &e->monitor->effort.machine;
    machine->team = team;
    machine->fold = exg_faster_fold(machine->kernels);
    const exgap_error error = e->job(e->argument);
    machine->team = NULL;
    return error;
}

exgap_error exg_monitor_run(exg_monitor *m, const exgap_problem *problem,
                            exgap_error (*job)(void *argument), void *argument)
{
    const int64_t work =
        exgap_problem_nonzeros(problem) + (problem->Q ? problem->Q->p[problem->Q->n] : 0);
    m->host_mode = exg_float_mode_enter(); /* a new thread inherits it */
    const exgap_error error =
        exg_lead_team(m->effort.context, work, run_on_team, &(errand){m, job, argument});
    (void)fesetenv(&m->host_mode);
    return error;
}

static int64_t iterations(const exg_monitor *m) { return exg_max_count(m->effort.pairs - 1, 0); }

/* The first pair is iteration 0. */
int64_t exg_monitor_allowance(const exg_monitor *m)
{
    if (m->effort.work > m->most_work)
        return 0;
    return exg_min_count(m->effort.context->options.iteration_limit, INT64_MAX - 1) + 1 -
           m->effort.pairs;
}

typedef struct {
    exg_monitor *monitor;
    exgap_progress progress;
    bool must_stop;
} call;

/* The callback may use the context as it likes: what it sets holds from the next solve on. */
static void call_back(void *argument)
{
    call *c = argument;
    exg_monitor *m = c->monitor;
    exgap_context *context = m->effort.context;
    const exg_options own = context->options;
    const double deadline = context->deadline;
    const exg_phase phase = exg_phase_enter(&context->phases, EXG_PHASE_NONE);
    context->options = m->host_options;
    context->callbacks++;
    (void)fesetenv(&m->host_mode);
    const int stop = m->callback(m->user, &c->progress);
    m->host_mode = exg_float_mode_enter();
    context->callbacks--;
    m->host_options = context->options;
    context->options = own;
    context->deadline = deadline;
    exg_phase_enter(&context->phases, phase);
    m->is_abandoned |= context->is_freed;
    c->must_stop = stop || m->is_abandoned;
}

static double finite_or_nan(double error) { return isinf(error) ? NAN : error; }

exgap_error exg_monitor_report(exg_monitor *m, const char *stage, const exg_report *report,
                               const exg_standing *standing)
{
    exgap_context *context = m->effort.context;
    const exg_errors *errors = &standing->errors;
    if ((report->has_pairs || report->has_inner_pairs) && context->options.audit &&
        !isnan(m->max_excess))
        m->max_excess =
            exg_max(m->max_excess, report->excess); /* a NaN stays, so that it is seen */
    call c = {m,
              {.iteration = iterations(m),
               .products = m->effort.products,
               .seconds = exg_clock() - m->started,
               .objective = standing->objective,
               .bound = standing->bound,
               .gap = finite_or_nan(errors->gap),
               .primal_residual = finite_or_nan(errors->residuals[EXGAP_ROWS]),
               .dual_residual = finite_or_nan(errors->residuals[EXGAP_COLUMNS]),
               .mu1 = report->has_pairs ? report->mu[EXGAP_COLUMNS] : NAN,
               .mu2 = report->has_pairs ? report->mu[EXGAP_ROWS] : NAN,
               .excess = report->has_pairs ? report->excess : NAN,
               .recentred = report->has_restarted,
               .note = m->note[0] ? m->note : NULL,
               .worst_row = finite_or_nan(standing->worst_row),
               .objective_error = finite_or_nan(errors->objective),
               .stage = stage,
               .tolerance = context->options.tolerance,
               .feasibility = context->options.feasibility},
              false};
    /* Under an audit the reports are the iterations. */
    if (m->callback && (report->has_pairs || (m->effort.pairs > 0 && !context->options.audit))) {
        exg_call_host(m->effort.machine.team, call_back, &c);
        m->note[0] = 0;
    }
    return c.must_stop ? EXGAP_ERR_INTERRUPTED : EXGAP_OK;
}

void exg_monitor_sign(const exg_monitor *m, exgap_solution *solution)
{
    double *numbers = solution->numbers;
    numbers[EXGAP_ITERATIONS] = (double)iterations(m);
    numbers[EXGAP_PRODUCTS] = (double)m->effort.products;
    numbers[EXGAP_FACTORIZATIONS] = (double)m->effort.factorizations;
    numbers[EXGAP_PIVOTS] = (double)m->effort.pivots;
    for (int i = 0; i < 3; i++)
        numbers[EXGAP_REDUCED_COLUMNS + i] = (double)m->reduced[i];
    exg_phases *phases = &m->effort.context->phases;
    exg_phase_enter(phases, phases->current);
    for (int phase = 0; phase < EXG_PHASE_COUNT; phase++)
        solution->phase_seconds[phase] = phases->seconds[phase] - m->first_phases.seconds[phase];
    numbers[EXGAP_SECONDS] = exg_clock() - m->started;
    numbers[EXGAP_THREADS] = exg_team_size(m->effort.machine.team);
    if (m->max_excess != -INFINITY)
        numbers[EXGAP_MAX_EXCESS] = m->max_excess;
    solution->work = m->effort.work;
    solution->method = m->method;
    solution->kernel = m->effort.machine.kernels->name;
}
