/* Colour refinement. A line's colour is a hash of its last colour, and of the multiset of its
 * entries with their lines' colours. Hashes can collide, which is why there is a check. */
#include "transform/colouring.h"

#include <string.h>

#include "base/numeric.h"
#include "sparse/transpose.h"

/* Colours are counted on a sample of about this many lines, until the sample stops splitting. */
enum { SAMPLE = 4096, FEW_CLASSES = 10 };
/* Colours that split for longer are passing along a chain, such as of hours, and seldom stop. */
enum { MOST_ROUNDS = 9 };

typedef struct {
    const exgap_problem *lp;
    exg_team *team;
    int64_t lines, bands;
    uint64_t *shares;            /* of each row's sum, by band of columns */
    uint64_t *colours, *earlier; /* by line: the columns, then the rows */
    struct slot {
        uint64_t key, value;
    } * slots;
    exg_pool pool;
} refinement;

static inline uint64_t mixed(uint64_t colour, double value)
{
    uint64_t bits;
    value += 0.0; /* not -0 */
    memcpy(&bits, &value, sizeof bits);
    bits = (colour ^ (bits >> 32 | bits << 32)) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 32) * 0xd6e8feb86659fd93U;
    return bits ^ bits >> 32;
}

static void colour_by_data(refinement *r)
{
    uint64_t *colour = r->colours;
    for (int side = 0; side < 2; side++) {
        const exg_axis *axis = &r->lp->axis[side];
        for (int64_t i = 0; i < axis->size; i++)
            *colour++ =
                mixed(mixed(mixed(1 + (uint64_t)side, side ? 0 : axis->linear[i]), axis->lower[i]),
                      axis->upper[i]);
    }
}

static void refine_columns(void *argument, int64_t band)
{
    const refinement *r = argument;
    const cs_dl A = *r->lp->A;
    const uint64_t *old = r->earlier;
    uint64_t *shares = memset(r->shares + band * A.m, 0, (size_t)A.m * sizeof *shares);
    for (int64_t j = A.n * band / r->bands; j < A.n * (band + 1) / r->bands; j++) {
        uint64_t sum = mixed(old[j], 1);
        for (int64_t k = A.p[j]; k < A.p[j + 1]; k++)
            sum += mixed(old[A.n + A.i[k]], A.x[k]);
        r->colours[j] = sum;
        for (int64_t k = A.p[j]; k < A.p[j + 1]; k++)
            shares[A.i[k]] += mixed(sum, A.x[k]);
    }
}

static void refine_rows(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const refinement *r = argument;
    const cs_dl *A = r->lp->A;
    for (int64_t i = start; i < end; i++) {
        uint64_t sum = mixed(r->earlier[A->n + i], 1);
        for (int64_t band = 0; band < r->bands; band++)
            sum += r->shares[band * A->m + i];
        r->colours[A->n + i] = sum;
    }
}

/* The rows take the columns' new colours. Sums of integers are the same for any number of bands. */
static void refine(refinement *r)
{
    uint64_t *old = r->colours;
    r->colours = r->earlier;
    r->earlier = old;
    exg_team_run(r->team, r->bands, refine_columns, r);
    exg_team_run_ranges(r->team, r->lp->A->m, (2 + r->bands) * r->lp->A->m, refine_rows, r);
}

/* The slot that has this colour, or else an empty one. Keys are odd, so 0 marks an empty slot. */
static struct slot *slot_of(struct slot *slots, uint64_t size, uint64_t colour)
{
    uint64_t at = (colour >> 32) * size >> 32;
    while (slots[at].key != 0 && slots[at].key != (colour | 1))
        at = at + 1 == size ? 0 : at + 1;
    return slots + at;
}

typedef struct {
    int64_t classes;
    bool has_split;
} census;

/* Takes the colours whose masked bits are 0: the new ones for the count, and the earlier ones to
 * see whether any has split. The slots are two tables of this size. */
static census take_census(const refinement *r, uint64_t mask, struct slot *slots, uint64_t size)
{
    census c = {0};
    memset(slots, 0, 2 * size * sizeof *slots);
    for (int64_t i = 0, earlier = 0; i < r->lines; i++) {
        if ((r->colours[i] & mask) == 0 && (uint64_t)c.classes + 1 < size) {
            struct slot *slot = slot_of(slots, size, r->colours[i]);
            c.classes += slot->key == 0;
            slot->key = r->colours[i] | 1;
        }
        if ((r->earlier[i] & mask) == 0 && !c.has_split && (uint64_t)earlier + 1 < size) {
            struct slot *slot = slot_of(slots + size, size, r->earlier[i]);
            earlier += slot->key == 0;
            c.has_split = slot->key != 0 && slot->value != r->colours[i];
            *slot = (struct slot){r->earlier[i] | 1, r->colours[i]};
        }
    }
    return c;
}

/* Whether the colours settle, with at most about so many. */
static exgap_error settle(exgap_context *context, refinement *r, int64_t most, bool *has_settled)
{
    const uint64_t sample_size = 4 * (uint64_t)SAMPLE, size = 2 * (uint64_t)most + 2;
    int64_t stride = 1, earlier_classes = 0;
    while (r->lines / stride > SAMPLE)
        stride *= 2;
    r->slots = EXG_TAKE_UNSET(&r->pool, 2 * (size > sample_size ? size : sample_size), struct slot);
    for (int round = 0; r->slots && round < MOST_ROUNDS && !*has_settled; round++) {
        EXG_TRY(exg_poll(context));
        refine(r);
        census c = take_census(r, 2 * ((uint64_t)stride - 1), r->slots, sample_size);
        if (c.classes * stride > most)
            break;
        /* The sample may miss the few colours that split, but not the many that they give. */
        c.has_split |= c.classes > 2 * earlier_classes + FEW_CLASSES;
        earlier_classes = c.classes;
        if (!c.has_split && stride > 1)
            c = take_census(r, 0, r->slots, size);
        *has_settled = !c.has_split && c.classes <= most;
    }
    return r->pool.failed ? exg_out_of_memory(context) : EXGAP_OK;
}

static void number_classes(const refinement *r, struct slot *slots, uint64_t size, exg_colouring *c)
{
    const uint64_t *colour = r->colours;
    for (int side = 0; side < 2; side++) {
        memset(slots, 0, size * sizeof *slots);
        for (int32_t i = 0; i < r->lp->axis[side].size; i++, colour++) {
            struct slot *slot = slot_of(slots, size, *colour);
            if (slot->key == 0) {
                *slot = (struct slot){*colour | 1, (uint64_t)c->count[side]};
                c->first[side][c->count[side]++] = i;
            }
            c->sizes[side][c->class_of[side][i] = (int32_t)slot->value]++;
        }
    }
}

static exgap_error find_classes(exgap_context *context, refinement *r, int64_t most,
                                exg_colouring *c, bool *is_found)
{
    if (r->pool.failed)
        return exg_out_of_memory(context);
    colour_by_data(r);
    EXG_TRY(settle(context, r, most, is_found));
    if (!*is_found)
        return EXGAP_OK;
    for (int side = 0; side < 2; side++) {
        c->class_of[side] = EXG_TAKE_UNSET(&c->pool, r->lp->axis[side].size, int32_t);
        c->first[side] = EXG_TAKE_UNSET(&c->pool, most, int32_t);
        c->sizes[side] = EXG_TAKE(&c->pool, most, int32_t);
    }
    if (c->pool.failed)
        return exg_out_of_memory(context);
    number_classes(r, r->slots, 2 * (uint64_t)most + 2, c);
    return EXGAP_OK;
}

exgap_error exg_refine_colours(exgap_context *context, exg_team *team, const exgap_problem *lp,
                               int64_t most, exg_colouring *colouring, bool *is_found)
{
    *colouring = (exg_colouring){0};
    *is_found = false;
    /* The bands' shares take no more room than the matrix. */
    const int64_t most_bands = 2 * exgap_problem_nonzeros(lp) / (lp->A->m + EXG_WORK_A_THREAD);
    refinement r = {.lp = lp,
                    .team = team,
                    .lines = lp->A->n + lp->A->m,
                    .bands = exg_max_count(exg_min_count(exg_team_size(team), most_bands), 1)};
    r.shares = EXG_TAKE_UNSET(&r.pool, r.bands * lp->A->m, uint64_t);
    r.colours = EXG_TAKE_UNSET(&r.pool, r.lines, uint64_t);
    r.earlier = EXG_TAKE_UNSET(&r.pool, r.lines, uint64_t);
    const exgap_error error = find_classes(context, &r, most, colouring, is_found);
    exg_pool_release(&r.pool);
    return error;
}

/* ---- The check ---- */

/* An entry of a class's first line. Equal ones are counted at the first of them. */
typedef struct {
    double value;
    int32_t class;
    int32_t left, line; /* how many of them that line has yet to match */
    int32_t count;
} entry;

static inline bool precedes(const entry *a, const entry *b)
{
    return a->class != b->class ? a->class < b->class : a->value < b->value;
}

static int compare_entries(const void *a, const void *b) { return precedes(b, a) - precedes(a, b); }

static entry *first_not_before(entry *entries, int64_t count, const entry *wanted)
{
    while (count > 0) {
        const int64_t half = count / 2;
        const bool is_later = precedes(entries + half, wanted);
        entries += is_later ? half + 1 : 0;
        count = is_later ? count - half - 1 : half;
    }
    return entries;
}

static bool have_same_data(const exg_axis *axis, exgap_side side, int64_t a, int64_t b)
{
    return axis->lower[a] == axis->lower[b] && axis->upper[a] == axis->upper[b] &&
           (side == EXGAP_ROWS || axis->linear[a] == axis->linear[b]);
}

/* `lines` has the side's lines as its columns. `entries` has their room, of which only that of the
 * first lines is used. */
static bool is_side_equitable(const exgap_problem *lp, const exg_colouring *c, exgap_side side,
                              const cs_dl *lines, entry *entries, int64_t *starts)
{
    const int32_t *other = c->class_of[!side];
    for (int64_t j = 0, used = 0; j < lines->n; j++) {
        const int32_t class = c->class_of[side][j], first = c->first[side][class];
        const int64_t length = lines->p[j + 1] - lines->p[j];
        if (length != lines->p[first + 1] - lines->p[first] ||
            !have_same_data(&lp->axis[side], side, j, first))
            return false;
        if (c->sizes[side][class] == 1)
            continue;
        if (j == first) {
            starts[class] = used;
            for (int64_t k = lines->p[j]; k < lines->p[j + 1]; k++)
                entries[used++] = (entry){lines->x[k], other[lines->i[k]], 0, -1, 0};
            qsort(entries + starts[class], (size_t)length, sizeof *entries, compare_entries);
        }
        entry *own = entries + starts[class];
        for (int64_t k = lines->p[j]; k < lines->p[j + 1]; k++) {
            const entry wanted = {.value = lines->x[k], .class = other[lines->i[k]]};
            entry *found = first_not_before(own, length, &wanted);
            if (found == own + length || precedes(&wanted, found))
                return false;
            found->count += j == first;
            found->left = (found->line == j ? found->left : found->count) - 1;
            found->line = (int32_t)j;
            if (j != first && found->left < 0)
                return false;
        }
    }
    return true;
}

exgap_error exg_check_colouring(exgap_context *context, exg_team *team, const exgap_problem *lp,
                                const exg_colouring *c, bool *is_equitable)
{
    cs_dl *transpose = NULL;
    EXG_TRY(exg_transpose(context, team, lp->A, &transpose));
    exg_pool pool = {0};
    entry *entries = EXG_TAKE_UNSET(&pool, lp->A->p[lp->A->n], entry);
    int64_t *starts = EXG_TAKE_UNSET(&pool, c->count[0] + c->count[1], int64_t);
    const bool has_room = !pool.failed;
    *is_equitable = has_room && is_side_equitable(lp, c, EXGAP_COLUMNS, lp->A, entries, starts) &&
                    is_side_equitable(lp, c, EXGAP_ROWS, transpose, entries, starts);
    exg_pool_release(&pool);
    cs_dl_spfree(transpose);
    return has_room ? EXGAP_OK : exg_out_of_memory(context);
}
