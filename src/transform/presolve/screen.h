/* A look at an LP, without a copy of it, for anything that presolve could start from. */
#ifndef EXG_SCREEN_H
#define EXG_SCREEN_H

#include "model/problem.h"

exgap_error exg_screen(exgap_context *context, const exgap_problem *lp, bool *promising);

#endif
