/* The values of parameters.def. */
#ifndef EXG_PARAMETERS_H
#define EXG_PARAMETERS_H

#include "exgap.h"

typedef struct {
#define EXG_PARAMETER(name, value) double name;
#include "base/parameters.def"
#undef EXG_PARAMETER
} exg_parameters;

/* Gives the context the defaults, then what $EXGAP_PARAMETERS says. Warns of what it cannot use. */
void exg_load_parameters(exgap_context *context);

#endif
