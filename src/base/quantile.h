/* Quantiles of magnitudes to within a factor of 2, from a histogram of their exponents. */
#ifndef EXG_QUANTILE_H
#define EXG_QUANTILE_H

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { EXG_EXPONENTS = 2048 };

/* Starts zeroed. */
typedef struct {
    int64_t counts[EXG_EXPONENTS];
} exg_histogram;

static inline void exg_histogram_add(exg_histogram *histogram, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    histogram->counts[bits >> 52 & (EXG_EXPONENTS - 1)]++;
}

/* Of the values that are neither 0 nor infinite; `otherwise` if there are none. */
static inline double exg_lower_quartile(const exg_histogram *histogram, double otherwise)
{
    int64_t total = 0, below = 0;
    for (int e = 1; e < EXG_EXPONENTS - 1; e++)
        total += histogram->counts[e];
    for (int e = 1; total > 0; e++)
        if (4 * (below += histogram->counts[e]) > total)
            return ldexp(1, e - 1023);
    return otherwise;
}

#endif
