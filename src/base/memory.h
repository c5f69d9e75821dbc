/* Allocation with checked sizes. Whatever is not from a pool goes back through free(). */
#ifndef EXG_MEMORY_H
#define EXG_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* `count` zeroed items, on huge pages where that pays. NULL only on failure, even for none. */
void *exg_allocate(int64_t count, size_t size);
/* The same without the zeros, for an array that a team fills, and so is the first to touch. */
void *exg_allocate_unset(int64_t count, size_t size);
/* A copy of `count` items, or NULL on failure. */
void *exg_duplicate(const void *items, int64_t count, size_t size);
/* Grows *array (a T **) geometrically to hold `needed` items. New items are not zeroed. The new
 * capacity does not depend on `size`, so arrays may share it. On failure returns false and changes
 * nothing. */
bool exg_reserve(void *array, int64_t *capacity, int64_t needed, size_t size);

/* Arrays that share one lifetime: take them all, then test `failed` once. Starts zeroed. */
typedef struct {
    struct exg_pool_block *blocks;
    bool failed;
} exg_pool;

/* As exg_allocate, and aligned to a cache line. */
void *exg_pool_take(exg_pool *pool, int64_t count, size_t size);
void *exg_pool_take_unset(exg_pool *pool, int64_t count, size_t size);
/* Frees every array and leaves the pool as new. */
void exg_pool_release(exg_pool *pool);

#define EXG_TAKE(pool, count, type) ((type *)exg_pool_take(pool, count, sizeof(type)))
#define EXG_TAKE_UNSET(pool, count, type) ((type *)exg_pool_take_unset(pool, count, sizeof(type)))

#endif
