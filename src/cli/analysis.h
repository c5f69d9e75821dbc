/* The files that follow from a verdict: --basis, --ranges and --iis. */
#ifndef CLI_ANALYSIS_H
#define CLI_ANALYSIS_H

#include <stdio.h>

#include "cli/session.h"

/* Warns of each that the status does not allow. *subsystem gets that of --iis, or NULL. */
bool cli_write_analysis(cli_session *session, const exgap_solution *solution,
                        exgap_problem **subsystem);
/* A subsystem's members, by name. */
void cli_print_subsystem(FILE *file, const exgap_problem *subsystem);
json_t *cli_subsystem_json(const exgap_problem *subsystem);

#endif
