#ifndef EXG_WRITE_MODEL_H
#define EXG_WRITE_MODEL_H

#include "base/context.h"

/* The format that a model file's name asks for: EXG_FORMAT_MPS or EXG_FORMAT_LP. */
exgap_error exg_model_format_for(exgap_context *context, const char *path, exg_format *format);

#endif
