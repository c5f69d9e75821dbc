/* Parallel loops, which OpenMP schedules. A team serves the thread that created it, and that thread
 * works too. Tasks run in any order, under the caller's floating-point mode, and must neither wait
 * for one another nor start a loop. A NULL team is the caller alone. */
#ifndef EXG_TEAM_H
#define EXG_TEAM_H

#include <stdint.h>

#include "exgap.h"

typedef struct exg_team exg_team;
typedef void exg_task(void *argument, int64_t index);

/* Work is counted in entries of a sparse product, a nanosecond or so each. A thread needs this much
 * of a loop to repay its hand-off. */
enum { EXG_WORK_A_THREAD = 10000 };

/* As many threads as the context's option allows and loops of this much work pay for. Warns if
 * fewer can start, or if affinity settings make them share cores. Never fails, but may be NULL. */
exg_team *exg_team_for_work(exgap_context *context, int64_t work);
/* So many threads, without warnings or accounting. */
exg_team *exg_team_create(int threads);
/* Ends the threads, so that the host may fork. */
void exg_team_free(exg_team *team);
int exg_team_size(const exg_team *team);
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
