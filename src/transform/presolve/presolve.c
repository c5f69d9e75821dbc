/* Runs the rules until they stop paying, and carries points between the two LPs. */
#include "transform/presolve/presolve.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "transform/presolve/rules.h"
#include "transform/presolve/screen.h"

/* The reduced LP is used if it is smaller by this part. */
#define LEAST_REDUCTION 0.01
/* A sweep runs again if it removed this part of the draft last time, */
#define SWEEP_GAIN 0.005
/* or if the other rules have removed this part since. */
#define SWEEP_CHANGE 0.05

enum {
    MOST_ROUNDS = 12,
    /* With fewer nonzeros a copy costs next to nothing, and the screen might miss something. */
    LEAST_SCREENED = 1 << 16
};

struct exg_presolve {
    exgap_problem *reduced;
    exg_trail trail;
    int64_t size[2];    /* of the original, by side */
    int32_t *origin[2]; /* of each reduced line */
    bool *priced;       /* by reduced column */
    double *scratch[2]; /* by original line: the half of a replay that the caller does not want */
    double *z;
    exg_pool pool;
};

static void (*const SWEEPS[])(exg_draft *) = {exg_merge_parallel_rows, exg_merge_parallel_columns,
                                              exg_fix_dominated_columns, exg_substitute_columns,
                                              exg_drop_implied_rows};
enum { SWEEP_COUNT = sizeof SWEEPS / sizeof *SWEEPS };

/* Roughly what an iteration costs. */
static double size_of(const exg_draft *draft)
{
    return (double)draft->nonzeros +
           2 * ((double)draft->side[EXGAP_ROWS].alive + draft->side[EXGAP_COLUMNS].alive);
}

/* Tries the rules for one line on every line in the queues, and on what that changes. */
static void settle(exg_draft *draft)
{
    for (bool busy = true; busy;) {
        int32_t line;
        while (exg_draft_may_go_on(draft) && (line = exg_draft_next(draft, EXGAP_ROWS)) >= 0)
            exg_reduce_row(draft, line);
        busy = false;
        while (exg_draft_may_go_on(draft) && (line = exg_draft_next(draft, EXGAP_COLUMNS)) >= 0) {
            exg_reduce_column(draft, line);
            busy = true;
        }
    }
}

static void run_rules(exg_draft *draft)
{
    double due_at[SWEEP_COUNT]; /* the size at which each sweep is worth running again */
    for (int s = 0; s < SWEEP_COUNT; s++)
        due_at[s] = INFINITY;
    exg_draft_scan(draft, EXGAP_ROWS, exg_flag_row, NULL);
    exg_draft_scan(draft, EXGAP_COLUMNS, exg_flag_column, NULL);
    exg_draft_queue_lines(draft, 0); /* all, so that each one's turn sees the changes before it */
    settle(draft);
    for (int turn = 0; turn < MOST_ROUNDS * SWEEP_COUNT && exg_draft_may_go_on(draft); turn++) {
        int s = turn % SWEEP_COUNT;
        double before = size_of(draft);
        if (before >= due_at[s])
            continue;
        SWEEPS[s](draft);
        if (size_of(draft) != before) {
            exg_draft_queue_lines(draft, 1);
            settle(draft);
        }
        double after = size_of(draft);
        due_at[s] = after < (1 - SWEEP_GAIN) * before ? INFINITY : (1 - SWEEP_CHANGE) * after;
    }
}

static exgap_error keep_maps(exg_presolve *presolve, const exg_draft *draft)
{
    exg_pool *pool = &presolve->pool;
    for (int side = 0; side < 2; side++) {
        presolve->size[side] = draft->side[side].size;
        presolve->origin[side] = EXG_TAKE(pool, draft->side[side].alive, int32_t);
        presolve->scratch[side] = EXG_TAKE(pool, draft->side[side].size, double);
    }
    presolve->priced = EXG_TAKE(pool, draft->side[EXGAP_COLUMNS].alive, bool);
    presolve->z = EXG_TAKE(pool, draft->side[EXGAP_COLUMNS].size, double);
    if (pool->failed)
        return exg_out_of_memory(draft->context);

    for (int side = 0; side < 2; side++)
        for (int32_t k = 0, count = 0; k < draft->side[side].size; k++)
            if (!draft->side[side].lines[k].removed)
                presolve->origin[side][count++] = k;
    for (int32_t j = 0; j < draft->side[EXGAP_COLUMNS].alive; j++)
        presolve->priced[j] = exg_column(draft, presolve->origin[EXGAP_COLUMNS][j])->priced;
    return EXGAP_OK;
}

/* Leaves presolve->reduced NULL if too little is gained. */
static exgap_error reduce(exg_presolve *presolve, exg_draft *draft)
{
    double original_size = size_of(draft);
    run_rules(draft);
    EXG_TRY(draft->error);
    if (size_of(draft) >= (1 - LEAST_REDUCTION) * original_size)
        return EXGAP_OK;
    EXG_TRY(exg_draft_extract(draft, &presolve->reduced));
    return keep_maps(presolve, draft);
}

exgap_error exg_presolve_create(exgap_context *context, exg_team *team, const exgap_problem *lp,
                                exg_presolve **out)
{
    *out = NULL;
    bool promising = lp->A->p[lp->A->n] < LEAST_SCREENED;
    if (!promising)
        EXG_TRY(exg_screen(context, lp, &promising));
    if (!promising)
        return EXGAP_OK;
    exg_presolve *presolve = exg_allocate(1, sizeof *presolve);
    if (!presolve)
        return exg_out_of_memory(context);
    exg_draft draft;
    exgap_error error = exg_draft_load(context, team, lp, &presolve->trail, &draft);
    if (error == EXGAP_OK)
        error = reduce(presolve, &draft);
    exg_draft_release(&draft);
    if (error == EXGAP_OK && presolve->reduced)
        *out = presolve;
    else
        exg_presolve_free(presolve);
    return error;
}

void exg_presolve_free(exg_presolve *presolve)
{
    if (!presolve)
        return;
    exgap_problem_free(presolve->reduced);
    exg_trail_release(&presolve->trail);
    exg_pool_release(&presolve->pool);
    free(presolve);
}

exgap_problem *exg_presolve_reduced(const exg_presolve *presolve) { return presolve->reduced; }

/* A NULL `reduced` is 0. */
static void scatter(const exg_presolve *presolve, exgap_side side, const double *reduced,
                    double *original)
{
    for (int64_t k = 0; k < presolve->size[side]; k++)
        original[k] = 0;
    for (int64_t k = 0; reduced && k < presolve->reduced->axis[side].size; k++)
        original[presolve->origin[side][k]] = reduced[k];
}

static void price(const exg_presolve *presolve, const double *reduced_y, exg_replay *replay)
{
    const cs_dl *A = presolve->reduced->A;
    scatter(presolve, EXGAP_COLUMNS, NULL, replay->z);
    for (int64_t j = 0; reduced_y && j < A->n; j++) {
        if (!presolve->priced[j])
            continue;
        double z = exg_replayed(replay, presolve->reduced->axis[EXGAP_COLUMNS].linear[j]);
        for (int64_t k = A->p[j]; k < A->p[j + 1]; k++)
            z -= A->x[k] * reduced_y[A->i[k]];
        replay->z[presolve->origin[EXGAP_COLUMNS][j]] = z;
    }
}

static void restore(const exg_presolve *presolve, const double *reduced_x, const double *reduced_y,
                    exg_replay replay)
{
    scatter(presolve, EXGAP_COLUMNS, reduced_x, replay.x);
    scatter(presolve, EXGAP_ROWS, reduced_y, replay.y);
    price(presolve, reduced_y, &replay);
    exg_trail_restore(&presolve->trail, &replay);
}

void exg_presolve_restore(exg_presolve *presolve, const double *reduced_x, const double *reduced_y,
                          double *x, double *y)
{
    restore(presolve, reduced_x, reduced_y, (exg_replay){x, y, presolve->z, false});
    for (int64_t j = 0; j < presolve->size[EXGAP_COLUMNS]; j++)
        x[j] += 0.0; /* not -0 */
}

void exg_presolve_restore_dual_ray(exg_presolve *presolve, const double *reduced_y, double *y)
{
    restore(presolve, NULL, reduced_y,
            (exg_replay){presolve->scratch[EXGAP_COLUMNS], y, presolve->z, true});
}

void exg_presolve_restore_primal_ray(exg_presolve *presolve, const double *reduced_x, double *x)
{
    restore(presolve, reduced_x, NULL,
            (exg_replay){x, presolve->scratch[EXGAP_ROWS], presolve->z, true});
}

void exg_presolve_reduce_point(exg_presolve *presolve, const double *x, const double *y,
                               double *reduced_x, double *reduced_y)
{
    exg_replay replay = {.x = presolve->scratch[EXGAP_COLUMNS], .y = presolve->scratch[EXGAP_ROWS]};
    memcpy(replay.x, x, presolve->size[EXGAP_COLUMNS] * sizeof *x);
    memcpy(replay.y, y, presolve->size[EXGAP_ROWS] * sizeof *y);
    exg_trail_reduce(&presolve->trail, &replay);

    const exg_axis *columns = &presolve->reduced->axis[EXGAP_COLUMNS];
    for (int64_t j = 0; j < columns->size; j++)
        reduced_x[j] = exg_clip(replay.x[presolve->origin[EXGAP_COLUMNS][j]], columns->lower[j],
                                columns->upper[j]);
    const exg_axis *rows = &presolve->reduced->axis[EXGAP_ROWS];
    for (int64_t i = 0; i < rows->size; i++) {
        double dual = replay.y[presolve->origin[EXGAP_ROWS][i]];
        reduced_y[i] = isinf(dual > 0 ? rows->lower[i] : rows->upper[i]) ? 0 : dual;
    }
}
