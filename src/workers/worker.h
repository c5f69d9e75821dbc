/* A worker is one way to make progress, with its own state and count of work. It offers candidates,
 * and knows nothing of the solution, its status or the other workers. */
#ifndef EXG_WORKER_H
#define EXG_WORKER_H

#include "linsys/kkt.h"
#include "method/ray_rating.h"
#include "method/termination.h"

/* Of a worker that makes no pairs: about a third of a second. */
#define EXG_WORK_BETWEEN_PAUSES 6e8

/* How a candidate's vectors are indexed. y = -u holds the shadow prices of a minimization. */
typedef enum {
    EXG_BY_POSITION, /* x and u of the model */
    EXG_BY_LINE,     /* x and y of the model's problem */
    EXG_POSTSOLVED   /* x and y of the problem before presolve */
} exg_indexing;

typedef enum {
    EXG_NO_CANDIDATE,
    EXG_START,    /* the user's */
    EXG_ITERATE,  /* with an estimate */
    EXG_FINISHED, /* a point that is worth verifying */
    EXG_RIVAL,    /* a point that may refute an accurate one, by a better objective */
    EXG_FEASIBLE, /* an x that may be feasible */
    EXG_FARKAS_RAY,
    EXG_DESCENT_RAY /* with a feasible point, or else for the last EXG_FEASIBLE one */
} exg_candidate_kind;

/* What the paper promises of its scheme; NaN where it does not. */
typedef struct {
    double norm, diameters[2], gap;
} exg_promise;

/* The numbers of one advance, for the scheduler and the progress report. */
typedef struct {
    bool is_over;         /* the worker can do no more from its seed */
    bool has_pairs;       /* mu, excess and the next two are set */
    bool has_inner_pairs; /* of a solve within: only excess is set */
    bool is_priced;       /* the last pair is one at which the worker tests, whatever the limits */
    bool has_restarted;
    double mu[2], excess;
    exg_ray_rating rays[2]; /* of an iterate's sides, if they were asked for */

    exg_kkt_cost factor; /* of a worker that has one */
    double period_work;  /* likewise, as exg_play_work; infinite if a quote does not fit */
} exg_report;

/* The vectors are the worker's, until its next call. */
typedef struct {
    exg_candidate_kind kind;
    exg_indexing indexing;
    const double *point[2]; /* by side; NULL for the centre of the set */
    const double *ray;
    const int8_t *basis[2]; /* NULL, or by side and line */
    const int8_t *statuses; /* NULL, or nearly the point's basis: columns, then rows */

    /* Of an iterate. The pointers may be NULL. */
    exg_estimate estimate;
    const double *earlier[2]; /* the pair at the last restart */
    const exg_promise *promise;

    exg_report report;
} exg_candidate;

typedef struct {
    double work;      /* that a finisher may still spend */
    double face_work; /* about that of solving the optimal face as an LP; 0 if none is to be */
    double periods;   /* that the factored metric is expected to take from here */
    int64_t pairs;    /* at most */
    bool prices;      /* the last pair counts as tested, wherever the worker would have tested */
    bool rates_rays;  /* of an iterate */
    bool quotes;      /* only find out, or better, what a factor would cost */
    bool cuts;        /* start a ray without its small entries */
    exg_goal goal;
} exg_request;

/* The step and the norms of a worker that runs an engine. */
typedef struct {
    exg_method method; /* never auto */
    const exg_step *step;
    const exg_metric *metric;
    bool is_entropic[2]; /* by side */
} exg_scheme;

/* Solves an LP that arises on the way, and counts its work. A time limit or interrupt is an error.
 */
typedef exgap_error exg_inner_solver(exg_effort *effort, double most_work,
                                     exgap_solution *solution);

typedef struct {
    exg_effort *effort;     /* the worker's own */
    exg_model *model;       /* NULL before presolve */
    exgap_problem *problem; /* for a worker that indexes by line */
    exg_scheme scheme;
    exg_inner_solver *solve_within;
} exg_assignment;

typedef struct {
    const char *stage; /* for the progress report */
    exg_phase phase;
    bool takes_lines; /* its seeds and candidates are by line, and else by position */
    size_t size;      /* of its state, which starts zeroed but for the exg_assignment at its head */
    exgap_error (*seed)(void *self, const exg_candidate *from, const exg_request *request);
    /* Resumes where it paused, and pauses again soon. `out` starts zeroed. */
    exgap_error (*advance)(void *self, const exg_request *request, exg_candidate *out);
    /* NULL, or frees all that the next seed rebuilds, and keeps what it has learnt. */
    void (*rest)(void *self);
    void (*release)(void *self);
} exg_worker;

/* They iterate: under any scheme of the engine, as published, and in the factored metric. */
extern const exg_worker exg_diagonal_worker, exg_paper_worker, exg_factored_worker;
/* They finish: by crossover, by exchanging active bounds, and by proving that
 * there is no optimum. */
extern const exg_worker exg_vertex_worker, exg_active_set_worker;
extern const exg_worker exg_farkas_worker, exg_feasibility_worker, exg_descent_worker;

/* Offers the engine's pair. */
static inline void exg_offer_iterate(exg_engine *engine, const exg_request *request,
                                     exg_candidate *out)
{
    out->kind = EXG_ITERATE;
    out->estimate = exg_estimate_pair(engine);
    for (int side = 0; side < 2; side++) {
        out->point[side] = engine->side[side].point;
        out->earlier[side] = engine->side[side].centre;
        if (request->rates_rays && out->report.is_priced)
            out->report.rays[side] = exg_rate_ray(engine, side);
    }
}

#endif
