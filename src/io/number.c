#include "io/number.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include "io/output/digits.h"

enum {
    EXACT_POWER = 22,     /* the largest power of ten that a double holds exactly */
    EXACT_DIGITS = 19,    /* as many as always fit 64 bits */
    DECISIVE_DIGITS = 770 /* a midpoint between two doubles has fewer significant digits */
};

/* The digits from `first` to `end`, their point left out, times 10^exponent. */
typedef struct {
    const char *first, *end;
    uint64_t digits; /* as one integer, if at most EXACT_DIGITS follow the leading zeros */
    int64_t count, exponent;
} decimal;

static const char *scan_digits(const char *p, const char *end, uint64_t *digits)
{
    uint64_t sum = *digits;
    for (; p < end && exg_is_digit(*p); p++)
        sum = 10 * sum + (uint64_t)(*p - '0');
    *digits = sum;
    return p;
}

static bool scan_significand(const char *p, const char *end, decimal *d)
{
    *d = (decimal){.first = p};
    d->end = scan_digits(p, end, &d->digits);
    d->count = d->end - p;
    if (d->end < end && *d->end == '.') {
        const char *fraction = d->end + 1;
        d->end = scan_digits(fraction, end, &d->digits);
        d->count += d->end - fraction;
        d->exponent = fraction - d->end;
    }
    return d->count > 0;
}

/* Whether the text from p on, which is not empty, is an exponent. */
static bool scan_exponent(const char *p, const char *end, decimal *d)
{
    char mark = exg_lower(*p++);
    bool negative = p < end && *p == '-';
    p += p < end && (*p == '-' || *p == '+');
    if ((mark != 'e' && mark != 'd') || p == end)
        return false;
    int64_t power = 0;
    for (; p < end && exg_is_digit(*p); p++)
        if (power < INT32_MAX)
            power = 10 * power + (*p - '0');
    d->exponent += negative ? -power : power;
    return p == end;
}

/* By strtod, on a copy that has no point, so that the locale does not matter. Its last digit stands
 * for all those that cannot decide the rounding. */
static double round_slowly(const decimal *d)
{
    char copy[DECISIVE_DIGITS + 3 + EXG_DIGITS_SIZE] = "0";
    int used = 1;
    int64_t exponent = d->exponent - 1;
    char last = '0';
    for (const char *p = d->first; p < d->end; p++) {
        if (*p == '.' || (*p == '0' && used == 1))
            continue;
        if (used < DECISIVE_DIGITS) {
            copy[used++] = *p;
            continue;
        }
        exponent++;
        if (*p != '0')
            last = '1';
    }
    copy[used++] = last;
    copy[used++] = 'e';
    copy[(size_t)used + exg_integer_digits(exponent, copy + used)] = '\0';
    return strtod(copy, NULL);
}

#ifdef __SIZEOF_INT128__
static uint64_t power_of_five(int exponent)
{
    uint64_t power = 1;
    for (uint64_t square = 5; exponent > 0; exponent /= 2, square *= square)
        power *= exponent % 2 ? square : 1;
    return power;
}

/* Most doubles written in full: 10^e = 5^e 2^e, and only the conversion of the integer rounds. */
static double round_long(const decimal *d)
{
    enum { WIDEST_POWER = 27 }; /* of five, in 63 bits */
    int64_t count = d->count;
    for (const char *p = d->first; p < d->end && (*p == '0' || *p == '.'); p++)
        count -= *p == '0';
    if (count == 0 || count > EXACT_DIGITS || llabs(d->exponent) > WIDEST_POWER)
        return round_slowly(d);
    int exponent = (int)d->exponent;
    uint64_t power = power_of_five(abs(exponent));
    if (exponent >= 0)
        return ldexp((double)((unsigned __int128)d->digits * power), exponent);
    /* The quotient has at least 64 bits, and its last one notes a remainder. */
    int shift = 64 + __builtin_clzll(d->digits);
    unsigned __int128 scaled = (unsigned __int128)d->digits << shift, quotient = scaled / power;
    return ldexp((double)(quotient | (quotient * power != scaled)), exponent - shift);
}
#else
#define round_long round_slowly
#endif

static double round_decimal(const decimal *d)
{
    static const double POWERS[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    /* Clinger's fast path: one correctly rounded operation on two exact doubles. */
    if (d->count > EXACT_DIGITS || d->digits > (uint64_t)1 << 53 ||
        llabs(d->exponent) > EXACT_POWER)
        return round_long(d);
    double digits = (double)(int64_t)d->digits;
    return d->exponent < 0 ? digits / POWERS[-d->exponent] : digits * POWERS[d->exponent];
}

bool exg_parse_number(exg_word word, double *value)
{
    const char *text = word.text, *end = text + word.length;
    double sign = text < end && *text == '-' ? -1 : 1;
    text += text < end && (*text == '-' || *text == '+');
    decimal d;
    if (!scan_significand(text, end, &d)) {
        if (!exg_word_in((exg_word){text, (size_t)(end - text)}, "inf infinity"))
            return false;
        *value = sign * INFINITY;
        return true;
    }
    if (d.end < end && !scan_exponent(d.end, end, &d))
        return false;
    *value = sign * round_decimal(&d);
    return true;
}

bool exg_parse_fraction(exg_word word, double *value)
{
    if (exg_parse_number(word, value))
        return isfinite(*value);
    const char *slash = memchr(word.text, '/', word.length);
    size_t split = slash ? (size_t)(slash - word.text) : 0;
    double denominator = 0;
    if (!slash || !exg_parse_number((exg_word){word.text, split}, value) ||
        !exg_parse_number(exg_after(word, split + 1), &denominator) || isinf(denominator))
        return false;
    *value /= denominator;
    return isfinite(*value);
}
