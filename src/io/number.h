/* Decimal numbers, read exactly and in no locale. */
#ifndef EXG_NUMBER_H
#define EXG_NUMBER_H

#include "io/text.h"

/* Whether the whole word is one number: a sign, digits with a point, an exponent after E or D; or
 * inf or infinity in any case. Overflow is infinite. NaN is no number. */
bool exg_parse_number(exg_word word, double *value);
/* A finite number, or a fraction of two. */
bool exg_parse_fraction(exg_word word, double *value);

#endif
