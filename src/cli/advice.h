/* What in a model will slow a first-order method down, and what to do about it. */
#ifndef CLI_ADVICE_H
#define CLI_ADVICE_H

#include <jansson.h>

#include "cli/statistics.h"

/* An array of sentences, or NULL when memory is short. */
json_t *cli_advise(const exgap_problem *problem, const cli_statistics *stats);

#endif
