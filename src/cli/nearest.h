/* Which of some known words a mistyped one was meant to be. */
#ifndef CLI_NEAREST_H
#define CLI_NEAREST_H

#include <stddef.h>

typedef struct {
    const char *word;
    size_t length;
    const char *best; /* NULL while none is near */
    size_t distance;
} cli_nearest;

/* Makes `known` the best if it is the nearest so far. It is near if the word is its start, or is
 * within one edit, and one more for every five letters. */
void cli_consider(cli_nearest *nearest, const char *known);

#endif
