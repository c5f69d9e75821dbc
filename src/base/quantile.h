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

/* Of the values from one exponent to before another; `otherwise` if there are none. */
static inline double exg_quartile_within(const exg_histogram *histogram, int first, int end,
                                         double otherwise)
{
    int64_t total = 0, below = 0;
    for (int e = first; e < end; e++)
        total += histogram->counts[e];
    for (int e = first; total > 0; e++)
        if (4 * (below += histogram->counts[e]) > total)
            return ldexp(1, e - 1023);
    return otherwise;
}

/* Of the values that are neither 0 nor infinite. */
static inline double exg_lower_quartile(const exg_histogram *histogram, double otherwise)
{
    return exg_quartile_within(histogram, 1, EXG_EXPONENTS - 1, otherwise);
}

/* The size of a model's ordinary costs or bounds: their lower quartile, but at most `reach` times
 * that of the lowest four decades, for penalties may be most of them. Values under 1e-11 beside
 * larger ones are what a subtraction left of 0. */
static inline double exg_ordinary_size(const exg_histogram *histogram, double reach,
                                       double otherwise)
{
    enum { ROUND_OFF = 1023 - 36, DECADES = 13, END = EXG_EXPONENTS - 1 };
    int first = ROUND_OFF;
    while (first < END && histogram->counts[first] == 0)
        first++;
    if (first == END)
        return exg_lower_quartile(histogram, otherwise);
    return fmin(exg_quartile_within(histogram, first, END, 0),
                reach * exg_quartile_within(histogram, first,
                                            first + DECADES < END ? first + DECADES : END, 0));
}

#endif
