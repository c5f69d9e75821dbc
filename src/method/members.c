/* The lines of K. A column outside K is held on its bound, and a row outside it keeps u = 0. */
#include <string.h>

#include "method/factored.h"

enum { LINE_WORK = 8 };

/* A column within this many mean moves of a bound counts as on it, and such a row's u as 0. */
static const double NEAR = 0.01;

typedef struct {
    const exg_factored *metric;
    const exg_side *side;
    int64_t first;         /* of the side's lines, in the metric's arrays */
    double margin;         /* of a pricing */
    bool has_held_columns; /* for the rows' description */
    bool keeps_members;    /* in a list */
    uint8_t *list;
} job;

static void pass_over(const exg_factored *f, exgap_side side, job j, exg_pass pass)
{
    j.metric = f;
    j.side = &f->engine->side[side];
    j.first = side == EXGAP_ROWS ? f->engine->side[EXGAP_COLUMNS].size : 0;
    f->engine->effort->work += (double)(LINE_WORK * j.side->size);
    pass.argument = &j;
    exg_engine_pass(f->engine, side, pass);
}

static inline double gradient_of_column(const exg_side *x, int64_t i)
{
    return x->product[i] + (x->axis.quadratic ? x->axis.quadratic[i] * x->point[i] : 0) +
           x->axis.linear[i];
}

/* A line in the units of the equilibration. It rests if it has no `motion`, and is then held by its
 * `slack`, which is negative if it would move. */
typedef struct {
    double slack, motion, residual;
} price;

static inline price price_of_column(const exg_side *x, int64_t i, double scale)
{
    const double unit = x->unit[i], gradient = gradient_of_column(x, i) * unit;
    const double below = x->point[i] - x->axis.lower[i], above = x->axis.upper[i] - x->point[i];
    const double room = (gradient > 0 ? below : above) / unit;
    return (price){fabs(gradient), room, exg_min(fabs(gradient), room / scale)};
}

static inline price price_of_row(const exg_side *u, int64_t i)
{
    const double room =
        exg_min(u->product[i] - u->axis.lower[i], u->axis.upper[i] - u->product[i]) * u->unit[i];
    return (price){room, fabs(u->point[i]) / u->unit[i], exg_min(room, 0)};
}

/* The side's mean_move holds each product's recent change. */
static void price_shard(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile;
    const job *j = argument;
    const exg_side side = *j->side;
    const bool is_row = side.sign < 0;
    const int32_t *pivot = j->metric->pivot + j->first;
    uint8_t *is_in_play = j->metric->is_in_play + j->first;
    const double near = NEAR * j->metric->mean_moves[is_row], scale = j->metric->scale;
    const double memory = exg_parameters_of(j->metric->engine)->play_memory, margin = j->margin;
    double count = 0, inside = 0, outside = 0;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        const price p = is_row ? price_of_row(&side, i) : price_of_column(&side, i, scale);
        const float change = side.mean_move[i] =
            (float)exg_max(fabs(side.product[i] - side.centre_product[i]) * side.unit[i],
                           memory * side.mean_move[i]);
        const double is_out = pivot[i] < 0;
        count += is_in_play[i] = !((p.motion <= near) & (p.slack > margin * (change + 1e-25)));
        outside += is_out * p.residual * p.residual;
        inside += (1 - is_out) * p.residual * p.residual;
    }
    sums[0] = count;
    sums[1] = inside;
    sums[2] = outside;
}

exg_pricing exg_factored_price(exg_factored *f, double margin)
{
    exg_pricing pricing = {0};
    for (int side = 0; side < 2; side++) {
        double sums[EXG_SUMS];
        pass_over(f, side, (job){.margin = margin},
                  (exg_pass){.visit = price_shard, .totals = sums});
        pricing.in_play += sums[0];
        pricing.staleness = exg_max(sqrt(sums[2] / sums[1]), pricing.staleness);
    }
    return pricing;
}

static void list_shard(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)tile, (void)sums;
    const job j = *(const job *)argument;
    const int32_t *line_at = j.side->layout.line_at, *pivot = j.metric->pivot + j.first;
    const uint8_t *is_in_play = j.metric->is_in_play + j.first;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++)
        j.list[j.first + line_at[i]] = is_in_play[i] | (j.keeps_members & (pivot[i] >= 0));
}

void exg_factored_list_lines(const exg_factored *f, bool keeps_members, uint8_t *in_play)
{
    for (int side = 0; side < 2; side++)
        pass_over(f, side, (job){.list = in_play, .keeps_members = keeps_members},
                  (exg_pass){.visit = list_shard});
}

static inline exg_line_state state_of(double value, double lower, double upper, double gradient)
{
    return (exg_line_state){(float)(lower - value), (float)(upper - value), (float)gradient, 0};
}

/* A held column's part of B T B' goes on the rows' diagonal, so that a K that lacks a column which
 * feasibility needs still gives bounded steps. The columns' metric gets the square root of their
 * unscaled T, and the rows' tile is then the sum of T a^2. */
static void describe_columns(void *argument, const exg_shard *shard, void *tile,
                             double sums[EXG_SUMS])
{
    (void)tile;
    const job *j = argument;
    const exg_side x = *j->side;
    const float least = (float)exg_parameters_of(j->metric->engine)->factored_least;
    const float per_move = (float)exg_max(1 / j->metric->mean_moves[1], 0);
    exg_line_state *lines = j->metric->lines;
    int64_t held = 0;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        lines[i] =
            state_of(x.point[i], x.axis.lower[i], x.axis.upper[i], gradient_of_column(&x, i));
        held += j->metric->pivot[i] < 0;
    }
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        const float pressure = lines[i].lower == 0 ? lines[i].gradient : -lines[i].gradient;
        const float force = pressure * x.unit[i] * per_move;
        x.metric[i] = j->metric->pivot[i] < 0
                          ? x.unit[i] * sqrtf(least / (least + (force > 0 ? force : 0)))
                          : 0;
    }
    sums[0] = (double)held;
}

static void describe_rows(void *argument, const exg_shard *shard, void *tile, double sums[EXG_SUMS])
{
    (void)sums;
    const job *j = argument;
    const exg_side u = *j->side;
    exg_line_state *lines = j->metric->lines + j->first;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        lines[i] = state_of(u.product[i], u.axis.lower[i], u.axis.upper[i], -u.point[i]);
        lines[i].held = j->has_held_columns ? ((const float *)tile)[i - shard->start] : 0;
    }
}

void exg_factored_describe_lines(exg_factored *f)
{
    double held[EXG_SUMS];
    pass_over(f, EXGAP_COLUMNS, (job){0}, (exg_pass){.visit = describe_columns, .totals = held});
    pass_over(f, EXGAP_ROWS, (job){.has_held_columns = held[0] > 0},
              (exg_pass){describe_rows, NULL,
                         held[0] > 0 ? f->engine->side[EXGAP_COLUMNS].metric : NULL, EXG_SQUARE_SUM,
                         NULL});
}

/* Counts the lines that this moves. */
static void hold_outsiders(void *argument, const exg_shard *shard, void *tile,
                           double sums[EXG_SUMS])
{
    (void)tile;
    const job *j = argument;
    const exg_side *side = j->side;
    for (int64_t i = shard->start; i < shard->start + shard->size; i++) {
        if (j->metric->pivot[j->first + i] >= 0)
            continue;
        const double lower = side->axis.lower[i], upper = side->axis.upper[i], now = side->point[i];
        side->point[i] = side->sign < 0 ? 0 : now - lower < upper - now ? lower : upper;
        sums[0] += side->point[i] != now;
    }
}

static double curvature_at(const exg_engine *engine, int64_t at)
{
    const cs_dl *Q = engine->hessian;
    for (int64_t k = Q ? Q->p[at] : 0; Q && k < Q->p[at + 1]; k++)
        if (Q->i[k] == at)
            return Q->x[k];
    const double *quadratic = engine->side[EXGAP_COLUMNS].axis.quadratic;
    return quadratic ? quadratic[at] : 0;
}

typedef struct {
    const exg_factored *metric;
    const exg_kkt *kkt;
    const exg_members *old;
} renumbering;

/* A newcomer is marked by a distance of 0. */
static void carry_over(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const renumbering *r = argument;
    const exg_engine *engine = r->metric->engine;
    const exg_members *m = &r->metric->members;
    const int32_t n = (int32_t)engine->side[EXGAP_COLUMNS].size;
    for (int64_t k = start; k < end; k++) {
        const int32_t line = exg_kkt_line(r->kkt, (int32_t)k), first = line < n ? 0 : n;
        const exg_side *side = &engine->side[line >= n];
        const int32_t at = side->layout.position_of[line - first];
        const int32_t old = r->metric->pivot[m->position[k] = first + at];
        m->unit[k] = line < n ? side->unit[at] : -1 / side->unit[at];
        if (m->curvature)
            m->curvature[k] = line < n ? exg_max(curvature_at(engine, at), 0) : 0;
        m->distance[k] = old < 0 ? 0 : r->old->distance[old];
        if (old >= 0) {
            m->force[k] = r->old->force[old];
            m->v_offset[k] = r->old->v_offset[old];
            m->z_offset[k] = r->old->z_offset[old];
        }
    }
}

static void list_pivots(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const exg_factored *f = argument;
    for (int64_t k = start; k < end; k++)
        f->pivot[f->members.position[k]] = (int32_t)k;
}

exgap_error exg_factored_take_pivots(exg_factored *f, const exg_kkt *kkt)
{
    exg_engine *engine = f->engine;
    const int64_t size = exg_kkt_size(kkt);
    const int64_t lines = engine->side[EXGAP_COLUMNS].size + engine->side[EXGAP_ROWS].size;
    exg_members old = f->members, *m = &f->members;
    exg_pool old_pool = f->member_pool;
    *m = (exg_members){0};
    f->member_pool = (exg_pool){0};
    float **floats[] = {&m->unit, &m->v_offset, &m->z_offset, &m->distance, &m->force};
    for (size_t i = 0; i < sizeof floats / sizeof *floats; i++)
        *floats[i] = EXG_TAKE_UNSET(&f->member_pool, size, float);
    m->position = EXG_TAKE_UNSET(&f->member_pool, size, int32_t);
    if (engine->hessian || engine->side[EXGAP_COLUMNS].axis.quadratic)
        m->curvature = EXG_TAKE_UNSET(&f->member_pool, size, double);
    if (!f->lines && (f->lines = EXG_TAKE_UNSET(&f->pool, lines + 1, exg_line_state)))
        *f->lines++ = (exg_line_state){0};
    if (!f->member_pool.failed)
        exg_team_run_ranges(kkt->team, size, 10 * size, carry_over, &(renumbering){f, kkt, &old});
    exg_pool_release(&old_pool);
    if (f->member_pool.failed || f->pool.failed)
        return exg_out_of_memory(kkt->context);
    memset(f->pivot, -1, (size_t)lines * sizeof *f->pivot);
    exg_team_run_ranges(kkt->team, size, 4 * size, list_pivots, f);
    double moved = 0, sums[EXG_SUMS];
    for (int side = 0; side < 2; side++) {
        pass_over(f, side, (job){0}, (exg_pass){.visit = hold_outsiders, .totals = sums});
        moved += sums[0];
    }
    if (moved > 0)
        exg_engine_multiply_pair(engine);
    exg_factored_describe_lines(f);
    exg_factored_admit(f, kkt);
    engine->effort->work += 30 * (double)size;
    return EXGAP_OK;
}
