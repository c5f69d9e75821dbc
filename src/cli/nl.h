/* AMPL's .nl and .sol files, through the AMPL Solver Library. It keeps global state, so it serves
 * the command alone, and one model at a time. */
#ifndef CLI_NL_H
#define CLI_NL_H

#include "cli/session.h"

/* Sets session->problem. `stub` may end in .nl. If `start` is not NULL, it gets the file's initial
 * point or basis, or NULL, and the file stays open for the answer. */
bool cli_read_nl(cli_session *session, const char *stub, exgap_solution **start);
/* Writes STUB.sol and closes the file. `solution` may be NULL. `code` is AMPL's solve_result_num.
 */
bool cli_answer_nl(cli_session *session, const exgap_solution *solution, const char *message,
                   int code);

#endif
