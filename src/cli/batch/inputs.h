/* From the command line's files, folders and @lists to the instances of a plan. */
#ifndef BATCH_INPUTS_H
#define BATCH_INPUTS_H

#include "cli/arguments.h"
#include "cli/batch/plan.h"

/* Adds each model once, with its fingerprint, and lists the other files of folders as skipped. A
 * file that cannot be read is an instance too. `earlier` spares reading the files that have not
 * changed. */
bool inputs_gather(const cli_arguments *arguments, const batch_plan *earlier, batch_plan *plan,
                   cli_failure *failure);

#endif
