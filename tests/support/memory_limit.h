#ifndef TEST_MEMORY_LIMIT_H
#define TEST_MEMORY_LIMIT_H

#include <stdbool.h>
#include <stddef.h>

/* Lets the process grow by so much, as ulimit -v would. False, with a note, where it cannot. */
bool limit_growth(size_t bytes);
void lift_limit(void);

#endif
