/* Crossover and the simplex method, from a point or a basis. */
#include "simplex/simplex.h"
#include "workers/worker.h"

/* The simplex method runs on one core and misses the cache, so its work counts for more. */
static const double WORK_RATIO = 3;
/* A point of the optimal face need not be optimal to save most pushes, if it is so near its rows.
 */
static const double NEARLY_FEASIBLE = 1e-2;

typedef struct {
    exg_assignment job;
    exg_simplex simplex;
    double counted_work;
    int64_t counted_pivots;
    exg_pool pool;
} state;

static exgap_error count_work(state *w)
{
    w->job.effort->work += WORK_RATIO * (w->simplex.lu.work - w->counted_work);
    w->job.effort->pivots += w->simplex.pivots - w->counted_pivots;
    w->counted_work = w->simplex.lu.work;
    w->counted_pivots = w->simplex.pivots;
    return w->simplex.error;
}

static void release(void *self)
{
    state *w = self;
    exg_simplex_release(&w->simplex);
    exg_pool_release(&w->pool);
    *w = (state){.job = w->job};
}

/* The first basis and the pushes are given up if they will not end within the request's work. */
static exgap_error seed(void *self, const exg_candidate *from, const exg_request *request)
{
    state *w = self;
    exgap_context *context = w->job.effort->context;
    exg_simplex *s = &w->simplex;
    release(w);
    EXG_TRY(exg_simplex_create(context, w->job.problem, s));
    s->most_work = request->work / WORK_RATIO;
    s->face_work = request->face_work > 0 ? request->face_work / WORK_RATIO : INFINITY;
    s->allowance = exg_min(context->options.tolerance, context->options.feasibility) / 2;
    if (from->basis[EXGAP_COLUMNS])
        exg_simplex_load_basis(s, from->basis);
    else
        exg_simplex_cross_over(s, from->point[EXGAP_COLUMNS], from->point[EXGAP_ROWS],
                               from->statuses);
    return count_work(w);
}

static exgap_error offer_outcome(state *w, exg_candidate *out)
{
    const exg_simplex *s = &w->simplex;
    double *x = EXG_TAKE_UNSET(&w->pool, s->size, double), *y = x + s->n;
    double *ray = EXG_TAKE_UNSET(&w->pool, s->outcome == EXGAP_OPTIMAL ? 0 : s->size, double);
    if (w->pool.failed)
        return exg_out_of_memory(s->context);
    exg_simplex_point(s, x, y);
    if (s->outcome != EXGAP_OPTIMAL)
        exg_simplex_ray(s, ray);
    *out = (exg_candidate){.kind = s->outcome == EXGAP_OPTIMAL      ? EXG_FINISHED
                                   : s->outcome == EXGAP_INFEASIBLE ? EXG_FARKAS_RAY
                                                                    : EXG_DESCENT_RAY,
                           .point = {x, y},
                           .ray = ray,
                           .basis = {s->status, s->status + s->n},
                           .report.is_over = true};
    return EXGAP_OK;
}

/* The face gets half the work that the pushes would take. If that is not enough, they go on. */
static exgap_error walk_to_corner(state *w, exg_report *report)
{
    exg_simplex *s = &w->simplex;
    exgap_problem *face = NULL;
    exgap_solution *corner = NULL;
    s->wants_face = false;
    s->face_work = INFINITY;
    exgap_error error = exg_simplex_face(s, w->job.problem, &face);
    if (error == EXGAP_OK)
        error = exg_solution_allocate(s->context, face, &corner);
    if (error == EXGAP_OK)
        error = w->job.solve_within(w->job.effort, WORK_RATIO * s->pushes_left / 2, corner);
    if (error == EXGAP_OK) {
        report->excess = corner->numbers[EXGAP_MAX_EXCESS];
        report->has_inner_pairs = corner->numbers[EXGAP_ITERATIONS] > 0;
        if (corner->numbers[EXGAP_MAX_RELATIVE_VIOLATION] <= NEARLY_FEASIBLE)
            exg_simplex_take_corner(s, corner);
    }
    exgap_solution_free(corner);
    exgap_problem_free(face);
    return error == EXGAP_ERR_MEMORY ? EXGAP_OK : error;
}

static void tell_activity(const exg_simplex *s)
{
    static const char *const names[] = {[EXG_DUAL_PUSHES] = "dual pushes",
                                        [EXG_PRIMAL_PUSHES] = "primal pushes",
                                        [EXG_BETWEEN_METHODS] = "simplex",
                                        [EXG_DUAL_PIVOTS] = "dual simplex",
                                        [EXG_PRIMAL_PIVOTS] = "primal simplex"};
    const bool pushes = s->phase <= EXG_DUAL_PUSHES;
    exg_set_activity(s->context, names[s->phase], pushes ? (int64_t)s->pushes_done : s->pivots,
                     pushes ? (int64_t)s->pushes_due : 0);
}

static exgap_error advance(void *self, const exg_request *request, exg_candidate *out)
{
    state *w = self;
    exg_simplex *s = &w->simplex;
    if (s->phase > EXG_DUAL_PUSHES && s->lu.size >= s->m)
        s->most_work = INFINITY;
    s->pause_work = s->lu.work + exg_min(EXG_WORK_BETWEEN_PAUSES, request->work) / WORK_RATIO + 1;
    exg_simplex_advance(s);
    if (s->wants_face)
        EXG_TRY(walk_to_corner(w, &out->report));
    tell_activity(s);
    out->report.is_over = !exg_simplex_runs(s);
    EXG_TRY(count_work(w));
    return s->outcome == EXGAP_OPTIMAL || exg_is_ray(s->outcome) ? offer_outcome(w, out) : EXGAP_OK;
}

const exg_worker exg_vertex_worker = {.stage = "vertex",
                                      .phase = EXG_PHASE_VERTEX,
                                      .takes_lines = true,
                                      .size = sizeof(state),
                                      .seed = seed,
                                      .advance = advance,
                                      .release = release};
