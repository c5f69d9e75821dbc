/* The names of one side, and an index from name to position that no file can flood. */
#ifndef EXG_NAMES_H
#define EXG_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/team.h"

typedef struct exg_names exg_names;

/* NULL when memory is short. */
exg_names *exg_names_create(void);
exg_names *exg_names_copy(const exg_names *names);
void exg_names_free(exg_names *names);
void exg_names_clear(exg_names *names);
/* Frees a large index, which takes more room than the names. The next exg_names_find or
 * exg_names_insert builds it again; the other searches, and joining, are for a table that has never
 * lost its own. `names` may be NULL. */
void exg_names_drop_index(exg_names *names);
int64_t exg_names_count(const exg_names *names);
/* Ends in a NUL; valid until the next insertion. */
const char *exg_names_get(const exg_names *names, int64_t position);
/* Whether the name at `position`, which may be out of range, is this one. Cheaper than a search. */
bool exg_names_match(const exg_names *names, int64_t position, const char *name, size_t length);
/* Starts to fetch what a search for this name will read. Call it several searches ahead. */
void exg_names_prefetch(const exg_names *names, const char *name, size_t length);
/* The position of a name, or -1. */
int64_t exg_names_find(const exg_names *names, const char *name, size_t length);
enum { EXG_NAMES_BATCH = 64 };
/* exg_names_find for at most that many names, with their cache misses side by side. */
void exg_names_find_batch(const exg_names *names, int count, const char *const *wanted,
                          const size_t *lengths, int64_t *positions);
/* The position of a name, appended if it is new, which *added tells; -1 when memory is short. */
int64_t exg_names_insert(exg_names *names, const char *name, size_t length, bool *added);

typedef enum { EXG_JOINED, EXG_JOIN_REFUSED, EXG_JOIN_FAILED } exg_joining;
/* Inserts the names of `count` tables, as if one after the other. Table k gives its last
 * firsts[k + 1] - firsts[k] names, whose positions go to `positions` from firsts[k] on. With
 * `must_be_new`, one known or repeated name refuses all. It fails when memory is short. */
exg_joining exg_names_join(exg_team *team, exg_names *names, const exg_names *const *tables,
                           const int64_t *firsts, int count, bool must_be_new, uint32_t *positions);

#endif
