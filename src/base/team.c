#include "base/team.h"

#include <ctype.h>
#include <fenv.h>
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/context.h"
#include "base/numeric.h"
#include "base/phases.h"
#include "base/system.h"

enum {
    THREAD_HEAP = 64 << 20, /* the address space that malloc may reserve for a thread */
    LEAST_STACK = 128 << 10,
    MOST_CORES = 8192,
    /* libgomp ends the threads that a region leaves out. So the width drops only after this many
     * loops in a row have needed at most half of it. */
    NARROW_LOOPS = 64,
    WATCHED_LOOPS = 15, /* one short loop in so many is timed, since that takes system calls */
    TAIL_PART = 3       /* of a thread's shards, which another may take */
};

/* A loop waits for all its threads, and OpenMP's threads spin while they wait, so one thread
 * without a core stalls the rest. If loops take STALL_FACTOR times the CPU time of their busiest
 * threads over STALL_WINDOW seconds, the width is halved for a pause, which doubles while the
 * stalls return. */
#define STALL_FACTOR 2.0
#define STALL_WINDOW 0.02
#define SHORT_LOOP 2e-4
#define FIRST_PAUSE 0.1
#define LONGEST_PAUSE 3.2

/* On a cache line of its own, which mostly stays with one thread. */
typedef struct {
    _Atomic int64_t taken;
    char padding[120];
} tail_count;

struct exg_team {
    exg_phases *model; /* not NULL: the threads are pretended, and the tasks are timed */
    struct exg_leader *leader;
    int size;
    int width; /* the threads that exist now, with the caller */
    int narrow_loops, narrow_width;
    int cap; /* on the width, until the pause ends */
    double pause, pause_end;
    double window_seconds, window_busy;
    int unwatched;            /* short loops to go before the next that is timed */
    int64_t mark;             /* above the counts of all earlier loops */
    tail_count tail_counts[]; /* by thread */
};

/* What OpenMP gives a thread: OMP_STACKSIZE is in KiB unless B, K, M or G follows. */
static size_t stack_bytes(void)
{
    static const char units[] = "BKMG";
    const char *text = getenv("OMP_STACKSIZE") ? getenv("OMP_STACKSIZE") : getenv("GOMP_STACKSIZE");
    char *rest = NULL;
    double size = text ? (double)strtoull(text, &rest, 10) : 0;
    if (rest && size > 0) {
        rest += strspn(rest, " \t");
        const char *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : units + 1;
        if (unit)
            return (size_t)exg_min(size * (1 << 10 * (unit - units)), (double)(SIZE_MAX / 4));
    }
    size_t bytes = 0;
    pthread_attr_t defaults;
    if (pthread_attr_init(&defaults) == 0) {
        pthread_attr_getstacksize(&defaults, &bytes);
        pthread_attr_destroy(&defaults);
    }
    return bytes;
}

int64_t exg_team_room(void)
{
    const size_t stack = stack_bytes();
    return stack < LEAST_STACK ? 0
                               : exg_available_address_space() / 2 / (int64_t)(stack + THREAD_HEAP);
}

/* OpenMP ends the process if a thread cannot start, so they are tried first. */
static void widen(exg_team *team, int width)
{
    const int wanted = (int)exg_min_count(width - team->width, exg_team_room());
    team->width += exg_startable_threads(wanted, stack_bytes());
#pragma omp parallel num_threads(team->width)
    __asm__ volatile(""); /* the threads start now, while there is room for them */
    if (team->width < width) {
        team->cap = team->width;
        team->pause_end = exg_clock() + LONGEST_PAUSE;
    }
}

exg_team *exg_team_create_for(int threads, struct exg_leader *leader, exg_phases *model)
{
    exg_team *team = calloc(1, sizeof *team + (size_t)threads * sizeof(tail_count));
    if (!team)
        return NULL;
    *team = (exg_team){model, leader, threads, 1, .cap = threads, .pause = FIRST_PAUSE, .mark = 1};
    if (!model) {
        widen(team, threads);
        team->size = team->width;
    }
    return team;
}

struct exg_leader *exg_team_leader(const exg_team *team) { return team ? team->leader : NULL; }

bool exg_team_shares_cores(const exg_team *team)
{
    if (!team || omp_get_proc_bind() == omp_proc_bind_false)
        return false;
    const int threads = team->size;
    bool is_used[MOST_CORES] = {false};
    int cores = 0;
#pragma omp parallel num_threads(threads)
    {
        int place = omp_get_place_num(), count = place < 0 ? 0 : omp_get_place_num_procs(place);
        int ids[MOST_CORES];
        if (count > 0 && count <= MOST_CORES)
            omp_get_place_proc_ids(place, ids);
        for (int i = 0; i < count && count <= MOST_CORES; i++)
#pragma omp atomic write
            is_used[ids[i] % MOST_CORES] = true;
    }
    for (int core = 0; core < MOST_CORES; core++)
        cores += is_used[core];
    return cores > 0 && cores < exg_min_count(threads, omp_get_num_procs());
}

void exg_team_free(exg_team *team)
{
    if (team && !team->model)
        omp_pause_resource_all(omp_pause_soft);
    free(team);
}

int exg_team_size(const exg_team *team) { return team ? team->size : 1; }

int exg_team_member(const exg_team *team) { return team ? omp_get_thread_num() : 0; }

/* The threads for a loop that pays for so many. */
static int choose_width(exg_team *team, int64_t useful)
{
    if (team->cap < team->size && exg_clock() >= team->pause_end) {
        team->cap = (int)exg_min_count(2 * team->cap, team->size);
        team->pause_end = exg_clock() + FIRST_PAUSE;
    }
    int wanted = (int)exg_min_count(useful, team->cap);
    if (wanted == 1)
        return 1;
    if (wanted > team->width)
        widen(team, wanted);
    team->narrow_width = (int)exg_max_count(team->narrow_loops ? team->narrow_width : 0, wanted);
    team->narrow_loops = 2 * wanted <= team->width ? team->narrow_loops + 1 : 0;
    if (team->narrow_loops == NARROW_LOOPS) {
        team->width = team->narrow_width;
        team->narrow_loops = 0;
    }
    return team->width = (int)exg_min_count(team->width, team->cap);
}

static void watch_for_stalls(exg_team *team, double started, double busiest)
{
    double now = exg_clock();
    team->window_seconds += now - started;
    team->window_busy += busiest;
    if (team->window_seconds < STALL_WINDOW)
        return;
    if (team->window_seconds > STALL_FACTOR * team->window_busy) {
        team->cap = (team->width + 1) / 2;
        team->pause_end = now + team->pause;
        team->pause = exg_min(2 * team->pause, LONGEST_PAUSE);
    } else if (team->cap == team->size) {
        team->pause = exg_max(team->pause / 2, FIRST_PAUSE);
    }
    team->window_seconds = team->window_busy = 0;
}

typedef struct {
    int64_t count;
    exg_task *task;
    void *argument;
    bool has_affinity;
} loop;

/* Each thread has a block of the tasks. It runs the head, and then takes the tail task by task, as
 * does the thread before it once that is done. A tail's count starts from the loop's `mark`, so a
 * count below that is of a thread that has yet to begin. */
static void run_blocks(tail_count *counts, int64_t mark, loop l)
{
    const int64_t blocks = omp_get_num_threads(), own = omp_get_thread_num();
    const int64_t tail = l.count / blocks / TAIL_PART;
    atomic_store_explicit(&counts[own].taken, mark, memory_order_relaxed);
    for (int64_t i = l.count * own / blocks; i < l.count * (own + 1) / blocks - tail; i++)
        l.task(l.argument, i);
    for (int64_t turn = own; tail > 0 && turn <= own + 1; turn++) {
        const int64_t block = turn % blocks, first = l.count * (block + 1) / blocks - tail;
        _Atomic int64_t *taken = &counts[block].taken;
        for (int64_t k = *taken - mark; k >= 0 && k < tail && (k = (*taken)++ - mark) < tail; k++)
            l.task(l.argument, first + k);
    }
}

static void run_dynamically(loop l)
{
#pragma omp for schedule(dynamic) nowait
    for (int64_t i = 0; i < l.count; i++)
        l.task(l.argument, i);
}

static void run_in_parallel(exg_team *team, int width, loop l)
{
    fenv_t mode;
    (void)fegetenv(&mode);
    const bool is_watched = team->unwatched == 0;
    tail_count *counts = team->tail_counts;
    const int64_t mark = team->mark;
    team->mark += l.count + width;
    double started = exg_clock(), busiest = 0;
#pragma omp parallel num_threads(width) reduction(max : busiest)
    {
        const double before = is_watched ? exg_thread_clock() : 0;
        if (omp_get_thread_num() > 0)
            (void)fesetenv(&mode);
        if (l.has_affinity)
            run_blocks(counts, mark, l);
        else
            run_dynamically(l);
        busiest = is_watched ? exg_thread_clock() - before : 0;
    }
    const bool is_short = exg_clock() - started < SHORT_LOOP;
    team->unwatched = !is_short ? 0 : is_watched ? WATCHED_LOOPS - 1 : team->unwatched - 1;
    if (is_watched)
        watch_for_stalls(team, started, busiest);
}

static void run_timed(exg_phases *phases, loop l)
{
    /* The CPU clock is a system call, which would double a short task. So a task is timed by the
     * wall clock, unless that shows it to be long, or interrupted. */
    const double short_task = 1e-4, cpu_started = exg_thread_clock();
    double longest = 0, cpu = cpu_started, wall = exg_clock();
    for (int64_t i = 0; i < l.count; i++) {
        l.task(l.argument, i);
        double now = exg_clock(), seconds = now - wall;
        if (seconds > short_task)
            seconds = exg_thread_clock() - cpu;
        cpu += seconds;
        wall = now;
        longest = exg_max(longest, seconds);
    }
    phases->overlapped[phases->current] += exg_thread_clock() - cpu_started - longest;
    phases->loops[phases->current]++;
}

static void run(exg_team *team, int64_t useful, loop l)
{
    useful = exg_min_count(exg_min_count(useful, l.count), exg_team_size(team));
    int width = useful > 1 && !team->model ? choose_width(team, useful) : 1;
    if (width > 1)
        run_in_parallel(team, width, l);
    else if (useful > 1 && team->model)
        run_timed(team->model, l);
    else
        for (int64_t i = 0; i < l.count; i++)
            l.task(l.argument, i);
}

void exg_team_run(exg_team *team, int64_t count, exg_task *task, void *argument)
{
    run(team, count, (loop){count, task, argument, false});
}

void exg_team_run_shards(exg_team *team, int64_t count, int64_t work, exg_task *task,
                         void *argument)
{
    run(team, work / EXG_WORK_A_THREAD, (loop){count, task, argument, true});
}

int64_t exg_range_count(int64_t count, int64_t work)
{
    return exg_min_count(exg_min_count(count, 1 + work / EXG_WORK_A_THREAD), EXG_MOST_RANGES);
}

typedef struct {
    int64_t count, ranges;
    exg_range_task *task;
    void *argument;
} ranged_loop;

static void run_range(void *argument, int64_t range)
{
    const ranged_loop *l = argument;
    l->task(l->argument, range, l->count * range / l->ranges, l->count * (range + 1) / l->ranges);
}

void exg_team_run_ranges(exg_team *team, int64_t count, int64_t work, exg_range_task *task,
                         void *argument)
{
    ranged_loop l = {count, exg_range_count(count, work), task, argument};
    /* The ranges of a vector have equal work; those of a matrix's lines may not. */
    run(team, work / EXG_WORK_A_THREAD, (loop){l.ranges, run_range, &l, work <= 4 * count});
}
