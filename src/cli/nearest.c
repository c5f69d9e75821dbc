#include "cli/nearest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST = 32 };

static bool same(char a, char b)
{
    return (a == '_' ? '-' : tolower((unsigned char)a)) == (b == '_' ? '-' : b);
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

void cli_consider(cli_nearest *nearest, const char *known)
{
    const char *word = nearest->word;
    size_t m = nearest->length, n = strlen(known), d[LONGEST][LONGEST];
    if (m == 0 || m >= LONGEST || n >= LONGEST)
        return;
    /* d[i][j] is the Damerau-Levenshtein distance between the first i and the first j letters. */
    for (size_t i = 0; i <= m; i++)
        for (size_t j = 0; j <= n; j++) {
            d[i][j] = i + j;
            if (i > 0 && j > 0)
                d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1,
                                d[i - 1][j - 1] + !same(word[i - 1], known[j - 1]));
            if (i > 1 && j > 1 && same(word[i - 1], known[j - 2]) &&
                same(word[i - 2], known[j - 1]))
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
        }
    size_t distance = m <= n && d[m][m] == 0 ? 0 : d[m][n];
    if (distance <= 1 + m / 5 && distance < m && (!nearest->best || distance < nearest->distance)) {
        nearest->best = known;
        nearest->distance = distance;
    }
}
