/* Numbers as decimal text, in no locale. */
#ifndef EXG_DIGITS_H
#define EXG_DIGITS_H

#include <stddef.h>
#include <stdint.h>

enum { EXG_DIGITS_SIZE = 32 };

/* Both return the length of the text, which need not end in a NUL. */
size_t exg_integer_digits(int64_t value, char text[EXG_DIGITS_SIZE]);
/* The fewest digits that read back to the same double, laid out as by %.15g. Both zeros are "0";
 * also "inf", "-inf" and "nan". */
size_t exg_number_digits(double value, char text[EXG_DIGITS_SIZE]);

#endif
