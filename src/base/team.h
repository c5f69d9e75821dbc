/* Parallel loops on OpenMP's threads. A team serves the thread that created it, and that thread
 * works too. Tasks run in any order, under the caller's floating-point mode, and must neither wait
 * for one another nor start a loop. A NULL team is the caller alone. */
#ifndef EXG_TEAM_H
#define EXG_TEAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/phases.h"
#include "exgap.h"

typedef struct exg_team exg_team;
typedef void exg_task(void *argument, int64_t index);

/* Work is counted in entries of a sparse product, a nanosecond or so each. A thread needs this much
 * of a loop to repay its hand-off. */
enum { EXG_WORK_A_THREAD = 10000 };

/* The library's calls get their teams from base/leader.h. A team has fewer threads than were asked
 * for if no more can start. With `model` they are pretended, and the tasks are timed. NULL when
 * memory is short. */
struct exg_leader;
exg_team *exg_team_create_for(int threads, struct exg_leader *leader, exg_phases *model);
static inline exg_team *exg_team_create(int threads)
{
    return exg_team_create_for(threads, NULL, NULL);
}
/* Ends the threads of the caller's OpenMP pool. */
void exg_team_free(exg_team *team);
/* How many more threads half of the address space that is left has room for. */
int64_t exg_team_room(void);
int exg_team_size(const exg_team *team);
struct exg_leader *exg_team_leader(const exg_team *team);
/* Whether affinity settings bind several of its threads to one core. */
bool exg_team_shares_cores(const exg_team *team);
/* Within a task: which of them runs it, for work space that leaves no mark on the result. */
int exg_team_member(const exg_team *team);

/* Runs tasks 0 to count - 1, each worth a thread. A free thread takes the next. */
void exg_team_run(exg_team *team, int64_t count, exg_task *task, void *argument);
/* For tasks of about equal size that have `work` in all. A thread gets mostly the same tasks each
 * time, which keeps their data in its cache and on its memory node. */
void exg_team_run_shards(exg_team *team, int64_t count, int64_t work, exg_task *task,
                         void *argument);

/* Visits items 0 to count - 1, which have `work` in all, in ranges. The ranges depend on these two
 * numbers alone, so sums kept by range and added in order are the same for any team. */
typedef void exg_range_task(void *argument, int64_t range, int64_t start, int64_t end);
enum { EXG_MOST_RANGES = 1024 };
int64_t exg_range_count(int64_t count, int64_t work);
void exg_team_run_ranges(exg_team *team, int64_t count, int64_t work, exg_range_task *task,
                         void *argument);

#endif
