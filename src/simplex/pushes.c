/* Crossover's pushes: each takes one variable to a bound, or one reduced cost to 0. They keep the
 * point complementary, and carry its residuals along unchanged. */
#include "simplex/pivot.h"

enum { FEW_PUSHES = 40 };
static const double PUSH_PIVOT = 1e-6; /* the least */
/* A smaller entry of a push's column is what cancellation left. On a long column it would spread.
 */
static const double NOISE = 1e-10;

/* Of the face's work: pushes that have taken so much show their pace. */
static const double FAIR_SAMPLE = 0.05;

/* Brings a basic variable's reduced cost to 0, or takes the variable out of the basis. */
static void push_dual(exg_simplex *s, int32_t j)
{
    const double sign = s->d[j] > 0 ? 1 : -1;
    exg_simplex_row(s, j);
    const exg_ratio in = exg_dual_ratio_test(s, sign, fabs(s->d[j]), &(double){0}, PUSH_PIVOT);
    exg_simplex_move_duals(s, j, sign * in.step);
    if (in.variable < 0)
        return;
    exg_lu_spike(&s->lu, in.variable); /* no value moves, and the whole column is often dense */
    exg_simplex_exchange(s, in.variable, j, in.entry);
}

static exg_ratio ratio_towards(exg_simplex *s, int32_t j, double bound)
{
    return exg_primal_ratio_test(s, bound > s->x[j] ? 1 : -1, fabs(bound - s->x[j]), PUSH_PIVOT);
}

/* Brings a nonbasic variable to a bound, or takes it into the basis. A far bound stands for none,
 * and a vertex there would drown in its rounding, so the other way is tried too. */
static void push_primal(exg_simplex *s, int32_t j)
{
    exg_lu_column(&s->lu, j, NOISE, &s->column);
    double bound = exg_nearest_bound(s, j);
    exg_ratio out = ratio_towards(s, j, bound);
    if (!exg_is_near(s->x[j] + out.step, s->x[j])) {
        const double other = bound > s->x[j] ? s->now.lower[j] : s->now.upper[j];
        const exg_ratio back = ratio_towards(s, j, other);
        bound = back.step < out.step ? other : bound;
        out = back.step < out.step ? back : out;
    }
    const double sign = bound > s->x[j] ? 1 : -1;
    exg_simplex_move_values(s, j, sign * out.step);
    if (out.variable < 0) {
        s->x[j] = bound;
        s->status[j] = exg_status_at(s, j);
    } else {
        const double *reached = sign * out.entry > 0 ? s->now.lower : s->now.upper;
        s->x[out.variable] =
            s->d[out.variable] != 0 ? exg_nearest_bound(s, out.variable) : reached[out.variable];
        exg_simplex_exchange(s, j, out.variable, out.entry);
    }
}

static bool needs_push(const exg_simplex *s, int32_t j)
{
    return s->phase == EXG_DUAL_PUSHES
               ? s->status[j] == EXGAP_BASIC && fabs(s->d[j]) > s->tolerance
               : s->status[j] == EXGAP_AT_ZERO && s->x[j] != exg_nearest_bound(s, j);
}

void exg_begin_pushes(exg_simplex *s, exg_simplex_phase phase)
{
    s->phase = phase;
    s->next_push = s->size - 1;
    s->pushes_began = s->lu.work;
    s->pushes_done = s->pushes_due = 0;
    for (int32_t j = 0; j < s->size; j++) {
        if (s->status[j] == EXGAP_BASIC && s->d[j] != 0)
            s->x[j] = exg_nearest_bound(s, j); /* from which rounding has moved it */
        s->pushes_due += needs_push(s, j);
    }
    if (phase == EXG_DUAL_PUSHES && s->pushes_due > FEW_PUSHES && exg_simplex_runs(s))
        exg_settle_duals(s);
}

static int64_t greatest_common_divisor(int64_t a, int64_t b)
{
    return b == 0 ? a : greatest_common_divisor(b, a % b);
}

/* Pushes along a chain, such as a store's hours, would each lengthen one run of basic variables and
 * solve with all of it. Taken at this stride they spread evenly, and the runs stay short. */
static int64_t golden_stride(int64_t size)
{
    int64_t stride = (int64_t)(0.6180339887 * (double)size) + 1;
    while (greatest_common_divisor(stride, size) != 1)
        stride++;
    return stride;
}

/* Pushes grow dearer as they go, so the pace of those done gives the least work of those left. */
static void project_work(exg_simplex *s)
{
    const double spent = s->lu.work - s->pushes_began;
    s->pushes_left = (s->pushes_due - s->pushes_done) * spent / s->pushes_done;
    if (s->pushes_left > s->most_work - s->lu.work) {
        s->most_work = 0;
    } else if (s->phase == EXG_PRIMAL_PUSHES && s->pushes_left > s->face_work &&
               spent > FAIR_SAMPLE * s->face_work) {
        s->wants_face = true;
        s->pause_work = 0;
    }
}

bool exg_push(exg_simplex *s)
{
    const int64_t stride = golden_stride(s->size);
    for (; s->next_push >= 0 && exg_simplex_may_pivot(s); s->next_push--) {
        const int32_t j = (int32_t)(s->next_push * stride % s->size);
        if (!needs_push(s, j))
            continue;
        (s->phase == EXG_DUAL_PUSHES ? push_dual : push_primal)(s, j);
        if (++s->pushes_done > FEW_PUSHES)
            project_work(s);
    }
    return s->next_push < 0;
}
