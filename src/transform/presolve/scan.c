/* What only reads the draft runs on the team. */
#include "transform/presolve/draft.h"

enum { BATCH_WORK = 1 << 14 }; /* in entries and lines */

typedef struct {
    const exg_draft *draft;
    exg_scanner *visit;
    const void *argument;
    int64_t lines, batch;
} job;

static void scan_batch(void *argument, int64_t index)
{
    const job j = *(const job *)argument;
    if (exg_must_stop(j.draft->context))
        return;
    const int64_t end = exg_min_count((index + 1) * j.batch, j.lines);
    for (int64_t line = index * j.batch; line < end; line++)
        j.visit(j.draft, (int32_t)line, j.argument);
}

bool exg_draft_scan(exg_draft *draft, exgap_side side, exg_scanner *visit, const void *argument)
{
    if (draft->error != EXGAP_OK)
        return false;
    const int64_t lines = draft->side[side].size;
    job j = {draft, visit, argument, lines, 1 + BATCH_WORK * lines / (draft->nonzeros + lines + 1)};
    exg_team_run(draft->team, (lines + j.batch - 1) / j.batch, scan_batch, &j);
    draft->error = exg_poll(draft->context);
    return draft->error == EXGAP_OK;
}
