/* The shortest decimal in a double's rounding interval, as in Adams, "Ryu: fast float-to-string
 * conversion" (2018). The interval is scaled to 17 digits in fixed point, and digits are dropped
 * while it still holds an integer. */
#include "io/output/digits.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef unsigned __int128 wide;

enum { MAX_LEADING_ZEROS = 3, POWER_STEP = 27, LEAST_POWER = -11 * POWER_STEP };
/* A scaled number has 64 bits of fraction, and is off by less than this. */
enum { SCALING_ERROR = 64 };

/* digits * 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

/* 10^(LEAST_POWER + i POWER_STEP) = (high 2^64 + low) 2^exponent, rounded. */
static const struct {
    uint64_t high, low;
    int exponent;
} POWERS_OF_TEN[] = {{0xa76c582338ed2621, 0xaf2af2b80af6f24e, -1114},
                     {0x873e4f75e2224e68, 0x5a7744a6e804a292, -1024},
                     {0xda7f5bf590966848, 0xaf39a475506a899f, -935},
                     {0xb080392cc4349dec, 0xbd8d794d96aacfb4, -845},
                     {0x8e938662882af53e, 0x547eb47b7282ee9c, -755},
                     {0xe65829b3046b0afa, 0x0cb4a5a3112a5113, -666},
                     {0xba121a4650e4ddeb, 0x92f34d62616ce413, -576},
                     {0x964e858c91ba2655, 0x3a6a07f8d510f870, -486},
                     {0xf2d56790ab41c2a2, 0xfae27299423fb9c3, -397},
                     {0xc428d05aa4751e4c, 0xaa97e14c3c26b887, -307},
                     {0x9e74d1b791e07e48, 0x775ea264cf55347e, -217},
                     {0x8000000000000000, 0x0000000000000000, -127},
                     {0xcecb8f27f4200f3a, 0x0000000000000000, -38},
                     {0xa70c3c40a64e6c51, 0x999090b65f67d924, 52},
                     {0x86f0ac99b4e8dafd, 0x69a028bb3ded71a4, 142},
                     {0xda01ee641a708de9, 0xe80e6f4820cc9496, 231},
                     {0xb01ae745b101e9e4, 0x5ec05dcff72e7f90, 321},
                     {0x8e41ade9fbebc27d, 0x14588f13be847307, 411},
                     {0xe5d3ef282a242e81, 0x8f1668c8a86da5fb, 500},
                     {0xb9a74a0637ce2ee1, 0x6d953e2bd7173693, 590},
                     {0x95f83d0a1fb69cd9, 0x4abdaf101564f98e, 680},
                     {0xf24a01a73cf2dccf, 0xbc633b39673c8cec, 769},
                     {0xc3b8358109e84f07, 0x0a862f80ec4700c8, 859},
                     {0x9e19db92b4e31ba9, 0x6c07a2c26a8346d1, 949}};

static size_t unsigned_digits(uint64_t value, char *text)
{
    size_t length = 1;
    for (uint64_t bound = 10; length < 19 && value >= bound; bound *= 10)
        length++;
    size_t i = length;
    for (; i >= 2; i -= 2, value /= 100) {
        unsigned pair = (unsigned)(value % 100);
        text[i - 2] = (char)('0' + pair / 10);
        text[i - 1] = (char)('0' + pair % 10);
    }
    if (i > 0)
        text[0] = (char)('0' + value);
    return length;
}

size_t exg_integer_digits(int64_t value, char text[EXG_DIGITS_SIZE])
{
    if (value >= 0)
        return unsigned_digits((uint64_t)value, text);
    text[0] = '-';
    return 1 + unsigned_digits(-(uint64_t)value, text + 1);
}

/* a b / 2^64, rounded down. */
static wide multiply(wide a, uint64_t b) { return (a >> 64) * b + ((wide)(uint64_t)a * b >> 64); }

/* 10^k = result 2^*exponent, with the result in [2^126, 2^128). */
static wide power_of_ten(int k, int *exponent)
{
    int i = (k - LEAST_POWER) / POWER_STEP, rest = (k - LEAST_POWER) % POWER_STEP;
    uint64_t five = 1, square = 5;
    for (int bits = rest; bits > 0; bits >>= 1, square *= square)
        five *= bits & 1 ? square : 1;
    int zeros = __builtin_clzll(five);
    *exponent = POWERS_OF_TEN[i].exponent + rest + 64 - zeros;
    return multiply((wide)POWERS_OF_TEN[i].high << 64 | POWERS_OF_TEN[i].low, five << zeros);
}

/* The text has no decimal mark, so the locale does not matter. */
static bool reads_back(decimal number, double value)
{
    char text[2 * EXG_DIGITS_SIZE];
    size_t length = unsigned_digits(number.digits, text);
    text[length++] = 'e';
    text[length + exg_integer_digits(number.exponent, text + length)] = '\0';
    return strtod(text, NULL) == value;
}

/* The outermost integer of the interval that ends at `end`; `inward` is 1 or -1. Where the end is
 * too near an integer to tell, which takes a value above 1e14 or a rare accident, strtod decides.
 */
static uint64_t last_inside(wide end, int inward, int exponent, double value)
{
    if ((uint64_t)(end + SCALING_ERROR) > 2 * (uint64_t)SCALING_ERROR)
        return (uint64_t)(end >> 64) + (inward > 0);
    uint64_t nearest = (uint64_t)((end + SCALING_ERROR) >> 64);
    return reads_back((decimal){nearest, exponent}, value) ? nearest : nearest + (uint64_t)inward;
}

/* The integers from `low` to `high`, times `unit` 10^exponent, read back to the value. */
typedef struct {
    uint64_t low, high, unit;
    int exponent;
} interval;

static inline void drop_digits(interval *range, uint64_t factor, int count)
{
    while ((range->low + factor - 1) / factor <= range->high / factor)
        *range = (interval){(range->low + factor - 1) / factor, range->high / factor,
                            range->unit * factor, range->exponent + count};
}

static decimal to_decimal(double value)
{
    /* value = m 2^e, and the next double is (m + 1) 2^e. */
    const uint64_t hidden = (uint64_t)1 << (DBL_MANT_DIG - 1);
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    int biased = (int)(bits / hidden), e = (biased ? biased : 1) + DBL_MIN_EXP - DBL_MANT_DIG - 1;
    uint64_t m = bits % hidden + (biased ? hidden : 0);

    /* value 10^k is in [1e16, 2e17). */
    int zeros = __builtin_clzll(m), exponent = 0;
    int k = DBL_DECIMAL_DIG - 1 - (int)floor((e + 63 - zeros) * (M_LN2 / M_LN10));
    wide power = power_of_ten(k, &exponent);
    int shift = -(e + exponent + 64);
    wide scaled = multiply(power, m << zeros) >> (shift + zeros - 64), above = power >> (shift + 1);
    /* Below a power of two the doubles lie twice as close. */
    wide below = m == hidden && biased > 1 ? above / 2 : above;

    interval range = {last_inside(scaled - below, 1, -k, value),
                      last_inside(scaled + above, -1, -k, value), 1, -k};
    drop_digits(&range, 10000, 4);
    drop_digits(&range, 10, 1);
    if (range.low == range.high)
        return (decimal){range.low, range.exponent};
    uint64_t nearest = ((uint64_t)(scaled >> 63) + range.unit) / (2 * range.unit);
    nearest = nearest < range.low ? range.low : nearest > range.high ? range.high : nearest;
    return (decimal){nearest, range.exponent};
}

/* For any number but an integer below 1e15. */
static size_t lay_out(decimal number, char *text)
{
    int count = (int)unsigned_digits(number.digits, text);
    int whole = count + number.exponent;
    if (whole <= 0 && whole >= -MAX_LEADING_ZEROS) {
        size_t lead = (size_t)2 - (size_t)whole;
        memmove(text + lead, text, (size_t)count);
        memset(text, '0', lead);
        text[1] = '.';
        return lead + (size_t)count;
    }
    bool has_exponent = whole <= 0 || whole > DBL_DIG;
    int point = has_exponent ? 1 : whole;
    if (count > point) {
        memmove(text + point + 1, text + point, (size_t)(count++ - point));
        text[point] = '.';
    }
    if (!has_exponent)
        return (size_t)count;
    text[count++] = 'e';
    text[count++] = whole > 0 ? '+' : '-';
    if (abs(whole - 1) < 10)
        text[count++] = '0';
    return (size_t)count + unsigned_digits((uint64_t)abs(whole - 1), text + count);
}

size_t exg_number_digits(double value, char text[EXG_DIGITS_SIZE])
{
    if (fabs(value) < 1e15 && value == (double)(int64_t)value)
        return exg_integer_digits((int64_t)value, text);
    size_t sign = value < 0;
    text[0] = '-';
    if (isfinite(value))
        return sign + lay_out(to_decimal(fabs(value)), text + sign);
    memcpy(text + sign, isnan(value) ? "nan" : "inf", sizeof "inf");
    return sign + strlen("inf");
}
