/* Solvers share no way to write a ranged row in an LP file. So exgap writes two rows, NAME >= lower
 * and then NAME~upper <= upper, which mean the same to all of them, and joins them when it reads.
 */
#ifndef EXG_RANGED_ROWS_H
#define EXG_RANGED_ROWS_H

#include "model/problem.h"

#define EXG_UPPER_SIDE "~upper"

/* Joins each such pair whose entries are the same. A failure leaves the problem as it was. */
exgap_error exg_join_ranged_rows(exgap_context *context, exgap_problem *problem);

#endif
