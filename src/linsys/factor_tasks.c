/* Cuts the tree of fronts into the tasks of a factorization. Within a task a child's update matrix
 * is added to its parent at once, so few exist at a time (Guermouche and L'Excellent). The update
 * matrix of a task's root is held until a later stage. */
#include <string.h>

#include "base/numeric.h"
#include "linsys/analysis.h"

enum { LEAST_TASK_WORK = 100000, LEAST_HELD = 6000000 };

/* The held matrices have at most this part of L's entries, and take this part of a task's work. */
static const double HELD_SHARE = 0.25, UPDATE_SHARE = 0.2;

/* By front. */
typedef struct {
    double work, large_work; /* of what is below it in its task, and its own */
    int32_t fronts;          /* likewise */
    int32_t stage, first_to_run;
    int32_t next; /* in the sequence, for its next child */
} subtree;

typedef struct {
    exg_analysis *analysis;
    exg_front *fronts;
    subtree *subtrees;
    int32_t root;
    double least_work, work_for_each_held;
} planning;

static exgap_error list_columns(exg_analysis *a, int32_t root)
{
    exg_ldl *ldl = a->ldl;
    int32_t *front_of = a->front_of_node, count = 0;
    uint8_t *depth = EXG_TAKE_UNSET(&a->pool, ldl->size, uint8_t);
    EXG_TRY(exg_check_room(a));
    for (int32_t node = ldl->size - 1; node >= 0; node--) {
        if (a->tree.level[node] >= EXG_DEEPEST)
            continue;
        const int32_t up = a->tree.up[node];
        exg_front *front = &ldl->fronts[front_of[node] = front_of[up]];
        depth[node] = a->tree.level[up] < EXG_DEEPEST ? depth[up] + 1 : 0;
        front->depth = (uint8_t)exg_max_count(front->depth, depth[node] + 1);
        front->end_column++;
    }
    for (exg_front *front = ldl->fronts; front <= ldl->fronts + root; front++) {
        front->first_column = count;
        count += front->end_column;
        front->end_column = front->first_column;
    }
    ldl->columns = EXG_TAKE_UNSET(&ldl->pool, count + EXG_COLUMNS_AHEAD, exg_column);
    EXG_TRY(exg_check_room(a));
    for (int32_t node = 0; node < ldl->size; node++)
        if (a->tree.level[node] < EXG_DEEPEST)
            ldl->columns[ldl->fronts[front_of[node]].end_column++] =
                (exg_column){.pivot = a->pivot_of_node[node],
                             .length = (uint8_t)(a->ordering->pivots.count[node] - 1),
                             .depth = depth[node],
                             .is_leaf = a->tree.level[node] == 0};
    memset(ldl->columns + count, 0, EXG_COLUMNS_AHEAD * sizeof *ldl->columns);
    return EXGAP_OK;
}

static double work_of_front(const exg_front *front)
{
    return exg_front_work(front->width, front->height);
}

static void set_limits(planning *p)
{
    const exg_column *columns = p->analysis->ldl->columns;
    double total = 0;
    for (int32_t f = 0; f <= p->root; f++) {
        double work = 0;
        for (int32_t k = p->fronts[f].first_column; k < p->fronts[f].end_column; k++)
            work += exg_column_work(columns[k].length);
        total += (p->subtrees[f].work = work) + work_of_front(&p->fronts[f]);
        p->fronts[f].first_child = p->fronts[f].next_sibling = -1;
    }
    p->least_work = exg_max(total / (EXG_MOST_SUMMING_FRONTS - 1), LEAST_TASK_WORK);
    p->work_for_each_held =
        total / exg_max(HELD_SHARE * p->analysis->ordering->entries, LEAST_HELD);
}

static bool is_worth_a_task(const planning *p, double work, double height)
{
    return work >= p->least_work && UPDATE_SHARE * work >= exg_update_work(height) &&
           work >= p->work_for_each_held * height * height / 2;
}

static void adopt(const planning *p, int32_t parent, int32_t child)
{
    p->fronts[child].parent = parent;
    p->fronts[child].next_sibling = p->fronts[parent].first_child;
    p->fronts[parent].first_child = child;
}

static int32_t add_summing_front(const planning *p, int32_t parent, double height)
{
    const int32_t sum = p->analysis->ldl->front_count++;
    p->fronts[sum] = (exg_front){.height = (int32_t)height,
                                 .first_child = -1,
                                 .depth = p->fronts[parent].depth,
                                 .is_held = true};
    adopt(p, parent, sum);
    return sum;
}

/* Sums a front's children into its subtree. The dearest child in its task runs first. */
static void sum_children(const planning *p, int32_t f)
{
    subtree *own = &p->subtrees[f];
    own->fronts = 1;
    own->first_to_run = -1;
    for (int32_t c = p->fronts[f].first_child; c >= 0; c = p->fronts[c].next_sibling) {
        const subtree *child = &p->subtrees[c];
        own->stage = (int32_t)exg_max_count(own->stage, child->stage + p->fronts[c].is_held);
        if (p->fronts[c].is_held)
            continue;
        own->work += child->work;
        own->large_work += child->large_work;
        own->fronts += child->fronts;
        if (own->first_to_run < 0 || child->work > p->subtrees[own->first_to_run].work)
            own->first_to_run = c;
    }
    const double work = work_of_front(&p->fronts[f]);
    own->work += work;
    own->large_work += exg_front_size(&p->fronts[f]) >= EXG_LARGE_FRONT ? work : 0;
}

/* Many small subtrees under one front become tasks in groups, each under a front that sums. */
static void group_children(const planning *p, int32_t f)
{
    int32_t child = p->fronts[f].first_child, group = -1;
    double work = 0, height = 0;
    p->fronts[f].first_child = -1;
    for (int32_t next = 0; child >= 0; child = next) {
        next = p->fronts[child].next_sibling;
        if (p->fronts[child].is_held) {
            adopt(p, f, child);
            continue;
        }
        p->fronts[child].next_sibling = group;
        group = child;
        work += p->subtrees[child].work;
        height = exg_min(height + p->fronts[child].height, exg_front_size(&p->fronts[f]));
        if (!is_worth_a_task(p, work, height))
            continue;
        const int32_t sum = add_summing_front(p, f, height);
        for (p->fronts[sum].first_child = group; group >= 0; group = p->fronts[group].next_sibling)
            p->fronts[group].parent = sum;
        sum_children(p, sum);
        work = height = 0;
    }
    for (int32_t next = 0; group >= 0; group = next) {
        next = p->fronts[group].next_sibling;
        adopt(p, f, group);
    }
}

static void group_columns(const planning *p, int32_t f)
{
    exg_front *front = &p->fronts[f];
    double work = 0, height = 0;
    for (int32_t k = front->first_column; k < front->end_column; k++) {
        const exg_column *column = &p->analysis->ldl->columns[k];
        work += exg_column_work(column->length);
        if (column->depth > 0)
            continue;
        height = exg_min(height + column->length, exg_front_size(front));
        if (!is_worth_a_task(p, work, height))
            continue;
        const int32_t sum = add_summing_front(p, f, height);
        p->fronts[sum].first_column = front->first_column;
        p->fronts[sum].end_column = front->first_column = k + 1;
        p->subtrees[f].work -= p->subtrees[sum].work = work;
        sum_children(p, sum);
        work = height = 0;
    }
}

static void cut_tree(const planning *p)
{
    for (int32_t f = 0; f <= p->root; f++) {
        exg_front *front = &p->fronts[f];
        group_children(p, f);
        if (p->subtrees[f].work >= 2 * p->least_work)
            group_columns(p, f);
        sum_children(p, f);
        front->is_held = f == p->root || is_worth_a_task(p, p->subtrees[f].work, front->height);
        if (f < p->root)
            adopt(p, front->parent, f);
    }
}

typedef struct {
    int32_t front, stage;
    double work;
} task_root;

static int compare_roots(const void *left, const void *right)
{
    const task_root *a = left, *b = right;
    if (a->stage != b->stage)
        return a->stage - b->stage;
    return a->work != b->work ? (a->work < b->work ? 1 : -1) : a->front - b->front;
}

/* A front comes last among those of its subtree, which start at `first`. */
static void put_in_sequence(const planning *p, int32_t f, int32_t first)
{
    subtree *own = &p->subtrees[f];
    p->analysis->ldl->sequence[first + own->fronts - 1] = f;
    p->fronts[f].is_opened_by_child = own->first_to_run >= 0;
    own->next = first + (own->first_to_run >= 0 ? p->subtrees[own->first_to_run].fronts : 0);
    if (own->first_to_run >= 0)
        p->subtrees[own->first_to_run].next = first;
}

static exgap_error make_tasks(const planning *p)
{
    exg_analysis *a = p->analysis;
    exg_ldl *ldl = a->ldl;
    int32_t count = 0, first = 0;
    for (int32_t f = 0; f < ldl->front_count; f++)
        count += p->fronts[f].is_held;
    exg_stages *stages = &ldl->factor_stages;
    stages->count = p->subtrees[p->root].stage + 1;
    stages->starts = EXG_TAKE(&ldl->pool, stages->count + 1, int32_t);
    ldl->factor_tasks = EXG_TAKE(&ldl->pool, count, exg_factor_task);
    ldl->sequence = EXG_TAKE_UNSET(&ldl->pool, ldl->front_count, int32_t);
    task_root *roots = EXG_TAKE_UNSET(&a->pool, count, task_root);
    EXG_TRY(exg_check_room(a));
    for (int32_t f = 0, t = 0; f < ldl->front_count; f++)
        if (p->fronts[f].is_held)
            roots[t++] = (task_root){f, p->subtrees[f].stage, p->subtrees[f].work};
    qsort(roots, (size_t)count, sizeof *roots, compare_roots);
    for (int32_t t = 0; t < count; t++) {
        const subtree *s = &p->subtrees[roots[t].front];
        ldl->factor_tasks[t] = (exg_factor_task){
            .first = first, .end = first + s->fronts, .work = s->work, .large_work = s->large_work};
        stages->starts[s->stage + 1] = t + 1;
        put_in_sequence(p, roots[t].front, first);
        first += s->fronts;
    }
    for (int32_t f = p->root - 1; f >= 0; f--) {
        if (p->fronts[f].is_held)
            continue;
        subtree *parent = &p->subtrees[p->fronts[f].parent];
        p->fronts[f].opens_parent = parent->first_to_run == f;
        put_in_sequence(p, f, p->fronts[f].opens_parent ? p->subtrees[f].next : parent->next);
        parent->next += p->fronts[f].opens_parent ? 0 : p->subtrees[f].fronts;
    }
    return EXGAP_OK;
}

exgap_error exg_plan_factorization(exg_analysis *a)
{
    exg_ldl *ldl = a->ldl;
    planning p = {.analysis = a,
                  .fronts = ldl->fronts,
                  .subtrees =
                      EXG_TAKE(&a->pool, ldl->front_count + EXG_MOST_SUMMING_FRONTS, subtree),
                  .root = ldl->front_count - 1};
    EXG_TRY(list_columns(a, p.root));
    set_limits(&p);
    cut_tree(&p);
    return make_tasks(&p);
}

/* A task's update matrices lie on two stacks, by the parity of their depth in the tree, since a
 * parent is opened while its first child is still in use. The stacks grow towards each other. */
typedef struct {
    int64_t used[2]; /* of each stack, by its ancestors */
    int stack;
} stacking;

static void stack_updates(const exg_ldl *ldl, exg_factor_task *task, stacking *stackings)
{
    int64_t scratch = 0;
    for (int32_t k = task->end - 1; k >= task->first; k--) {
        const exg_front *front = &ldl->fronts[ldl->sequence[k]];
        stacking *own = &stackings[ldl->sequence[k]];
        scratch = exg_max_count(scratch, exg_scratch_size(front));
        if (front->is_held)
            continue;
        const exg_front *parent = &ldl->fronts[front->parent];
        const int64_t parent_size = parent->is_held ? 0 : exg_update_size(parent);
        *own = stackings[front->parent];
        task->stacks = exg_max_count(task->stacks, own->used[0] + own->used[1] + parent_size +
                                                       exg_update_size(front));
        own->used[own->stack] += front->opens_parent ? 0 : parent_size;
        own->stack = !own->stack;
    }
    for (int32_t k = task->first; k < task->end - 1; k++) {
        exg_front *front = &ldl->fronts[ldl->sequence[k]];
        const stacking *own = &stackings[ldl->sequence[k]];
        front->update =
            own->stack ? own->used[1] : task->stacks - own->used[0] - exg_update_size(front);
    }
    task->size = task->stacks + scratch;
}

exgap_error exg_lay_out_fronts(exg_analysis *a)
{
    exg_ldl *ldl = a->ldl;
    stacking *stackings = EXG_TAKE(&a->pool, ldl->front_count, stacking);
    EXG_TRY(exg_check_room(a));
    for (int32_t t = 0; t < exg_task_count(ldl->factor_stages); t++)
        stack_updates(ldl, &ldl->factor_tasks[t], stackings);
    int64_t values = 0, held = 0;
    /* The last front comes first, so that a backward solve reads the values in their order. */
    for (exg_front *front = ldl->fronts + ldl->front_count; front-- > ldl->fronts;) {
        front->values = values;
        values +=
            exg_row_start((uint64_t)exg_front_size(front)) - exg_row_start((uint64_t)front->height);
        front->update = front->is_held ? held : front->update;
        held += front->is_held ? exg_update_size(front) : 0;
        ldl->largest_front = (int32_t)exg_max_count(ldl->largest_front, exg_front_size(front));
    }
    ldl->values = EXG_TAKE_UNSET(&ldl->pool, values, double);
    ldl->held = EXG_TAKE_UNSET(&ldl->pool, held, double);
    return exg_check_room(a);
}
