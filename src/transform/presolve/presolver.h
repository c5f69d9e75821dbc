/* The LP under reduction: a minimization that the rules edit in place. Rows and columns,
 * both called lines, keep their original indices. An edit that runs out of memory sets `error` and
 * leaves the LP safe to go on editing, though wrong. */
#ifndef EXG_PRESOLVER_H
#define EXG_PRESOLVER_H

#include "base/memory.h"
#include "base/numeric.h"
#include "base/team.h"
#include "model/problem.h"
#include "transform/presolve/activity.h"

/* A nonzero is stored in its row and in its column, in no order. */
typedef struct {
    double value;
    int32_t index; /* the line that crosses here */
    int32_t twin;  /* the position in that line */
} exg_entry;

typedef struct {
    double bound[2];
    int64_t start;
    int32_t length, room;
    int32_t changes; /* since it was last taken from the queue */
    bool removed, queued;
    bool needs_z;   /* of a column: postsolve reads its reduced cost */
    uint8_t slacks; /* of a row: how many it has absorbed */
} exg_live_line;

typedef struct {
    int32_t size, alive;
    exg_live_line *lines;
    exg_entry *entries;
    int64_t used, capacity;
    int32_t *queue; /* a ring of the lines to look at again */
    int32_t queue_head, queue_length;
    int32_t *mark;    /* scratch, all 0 between uses */
    bool *picks;      /* by line, from exg_pick_lines */
    exg_term *buffer; /* scratch for a vector indexed by this side's lines */
} exg_live_lines;

typedef struct {
    exgap_context *context;
    exg_team *team;
    const exgap_problem *original;
    exgap_error error;
    bool has_tested_ray;
    exg_live_lines side[2]; /* by exgap_side */
    double *cost, offset;
    exg_activity *activity; /* by row; every edit updates it */
    int64_t nonzeros;
    int64_t deferring_below;             /* the nonzeros at which removals start to be batched */
    int64_t work, work_limit, next_poll; /* in entries visited */
    exg_postsolve_stack *stack;
    int64_t term_limit; /* of the postsolve stack */
    exg_pool pool;
} exg_presolver;

/* Release the LP even after a failure. */
exgap_error exg_presolver_load(exgap_context *context, exg_team *team, const exgap_problem *lp,
                               exg_postsolve_stack *stack, exg_presolver *pre);
void exg_presolver_release(exg_presolver *pre);
/* The lines that are left, in order, as a problem; NULL if a number has overflowed. Uses up the
 * presolver's entries, and leaves those lines in its queues. */
exgap_error exg_presolver_extract(exg_presolver *pre, exgap_problem **out);

static inline exg_live_line *exg_row(const exg_presolver *pre, int32_t row)
{
    return &pre->side[EXGAP_ROWS].lines[row];
}
static inline exg_live_line *exg_column(const exg_presolver *pre, int32_t column)
{
    return &pre->side[EXGAP_COLUMNS].lines[column];
}
/* Valid until an entry is inserted anywhere. */
static inline exg_entry *exg_entries(const exg_presolver *pre, exgap_side side, int32_t line)
{
    return pre->side[side].entries + pre->side[side].lines[line].start;
}
/* A loop over entries fetches what the entry this far ahead points to. Beyond a line's end that is
 * mostly the next line's, and the arrays have as many entries to spare. */
enum { EXG_ENTRIES_AHEAD = 16 };
static inline exg_entry *exg_allocate_entries(int64_t capacity)
{
    return exg_allocate_unset(capacity + EXG_ENTRIES_AHEAD, sizeof(exg_entry));
}

/* A column with entries in Q has no fixed cost to reason from, so no rule removes it. */
static inline bool exg_is_curved(const exg_presolver *pre, int32_t column)
{
    const cs_dl *Q = pre->original->Q;
    return Q && Q->p[column + 1] > Q->p[column];
}

static inline bool exg_is_fixed(const exg_live_line *line)
{
    return line->bound[EXG_LOWER] == line->bound[EXG_UPPER];
}
static inline double exg_nearest_to_zero(const exg_live_line *line)
{
    return exg_clip(0, line->bound[EXG_LOWER], line->bound[EXG_UPPER]);
}

enum { EXG_WORK_PER_POLL = 1 << 20 };

/* Polls the context if enough work has been done since the last time. */
static inline void exg_presolver_poll(exg_presolver *pre)
{
    if (pre->work >= pre->next_poll && pre->error == EXGAP_OK) {
        pre->next_poll = pre->work + EXG_WORK_PER_POLL;
        pre->error = exg_poll(pre->context);
    }
}

/* False after an error or once the work is spent. */
static inline bool exg_may_go_on(exg_presolver *pre)
{
    exg_presolver_poll(pre);
    return pre->error == EXGAP_OK && pre->work < pre->work_limit;
}

/* Visits every line of a side, removed ones too, on the team and in any order. A visit writes only
 * what belongs to its line. False if `error` is set; some lines may then have been passed over. */
typedef void exg_line_task(const exg_presolver *pre, int32_t line, const void *argument);
bool exg_for_lines(exg_presolver *pre, exgap_side side, exg_line_task *visit, const void *argument);

/* The same with a test, whose answers go to the side's `picks`; a line without entries fails it. So
 * the team finds the few lines that a rule may edit. */
typedef bool exg_line_test(const exg_presolver *pre, int32_t line, const void *argument);
bool exg_pick_lines(exg_presolver *pre, exgap_side side, exg_line_test *test, const void *argument);

/* Picks the lines that are not removed. */
bool exg_pick_survivors(exg_presolver *pre, exgap_side side);
/* Lists the picked lines in order, and returns their number. The list has room for all lines. */
int32_t exg_list_picks(const exg_live_lines *lines, int32_t *list);

/* Notes a change to a line, and queues the line once its changes pay for reading it again. */
void exg_note_change(exg_presolver *pre, exgap_side side, int32_t line);
/* Tests every line with changes on the team. The queue then has those that pass, in order, and the
 * others lose their changes. */
void exg_screen_lines(exg_presolver *pre, exgap_side side, exg_line_test *test);
/* The next line in the queue that is not removed, or -1. */
int32_t exg_dequeue(exg_presolver *pre, exgap_side side);

/* A copy of a line, without the entry at `except` (-1 for none), in the other side's buffer. */
exg_stacked_terms exg_copy_line(exg_presolver *pre, exgap_side side, int32_t line, int32_t except);
void exg_record(exg_presolver *pre, const exg_reduction_kind *kind, const void *data,
                exg_stacked_terms vector);

void exg_set_bound(exg_presolver *pre, exgap_side side, int32_t line, int end, double bound);
/* Adds `shift` to both of a row's bounds. */
void exg_shift_row(exg_presolver *pre, int32_t row, double shift);
/* Takes a line and its entries out; bounds and costs of the others stay. */
void exg_remove_line(exg_presolver *pre, exgap_side side, int32_t line);
/* Between these two calls many lines of one side may be removed, and no entry of the other side be
 * read. One pass at the end then takes their entries out, which misses the cache far less. It uses
 * that side's picks. The lines that it shortens are not queued, nor is their activity summed, until
 * they are screened. */
void exg_begin_removals(exg_presolver *pre);
void exg_end_removals(exg_presolver *pre, exgap_side side);
/* A += u v', for u indexed by rows and v by columns. */
void exg_add_rank_one(exg_presolver *pre, exg_stacked_terms u, exg_stacked_terms v);
/* The number of entries that A has where u v' has them. */
int64_t exg_count_overlap(exg_presolver *pre, exg_stacked_terms u, exg_stacked_terms v);

#endif
