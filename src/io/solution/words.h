/* The words of a line in a solution or a basis. */
#ifndef EXG_SOLUTION_WORDS_H
#define EXG_SOLUTION_WORDS_H

#include "io/text.h"

/* Takes the last word off a line. A name may hold blanks, so lines are read from their end. */
static inline exg_word exg_take_last(exg_word *line)
{
    size_t start = line->length;
    while (start > 0 && !exg_is_blank(line->text[start - 1]))
        start--;
    exg_word last = {line->text + start, line->length - start};
    *line = exg_trim((exg_word){line->text, start});
    return last;
}

/* In any case; `start` is in lower case. */
static inline bool exg_begins(exg_word line, const char *start)
{
    size_t k = 0;
    while (start[k] && k < line.length && exg_lower(line.text[k]) == start[k])
        k++;
    return !start[k];
}

#endif
