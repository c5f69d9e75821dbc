#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#include "base/system.h"

enum { CACHE_LINE = 64 };
/* An array that outgrows the first size gets the second, at which malloc maps it by itself. It then
 * grows without being copied, and pages that it never touches cost nothing. */
enum { LONG_COPY = 2 << 20, ALWAYS_MAPPED = 33 << 20 };

struct exg_pool_block {
    struct exg_pool_block *next;
};

static bool fits(int64_t count, size_t size)
{
    return count >= 0 && (uint64_t)count <= (uint64_t)(PTRDIFF_MAX / 2) / size;
}

static void *allocate(int64_t count, size_t size, bool is_zeroed)
{
    if (!fits(count, size))
        return NULL;
    const size_t bytes = (count > 0 ? (size_t)count : 1) * size;
    char *items = is_zeroed ? calloc(bytes, 1) : malloc(bytes);
    if (items)
        exg_advise_huge_pages(items, bytes);
    return items;
}

void *exg_allocate(int64_t count, size_t size) { return allocate(count, size, true); }

void *exg_allocate_unset(int64_t count, size_t size) { return allocate(count, size, false); }

void *exg_duplicate(const void *items, int64_t count, size_t size)
{
    void *copy = exg_allocate_unset(count, size);
    if (copy && count > 0)
        memcpy(copy, items, (size_t)count * size);
    return copy;
}

bool exg_reserve(void *array, int64_t *capacity, int64_t needed, size_t size)
{
    if (needed <= *capacity)
        return true;
    int64_t grown = *capacity + *capacity / 2 + 16;
    if (grown < needed)
        grown = needed;
    if (!fits(grown, size))
        return false;
    size_t bytes = (size_t)grown * size;
    if (bytes > LONG_COPY && bytes < ALWAYS_MAPPED &&
        exg_available_address_space() > (int64_t)ALWAYS_MAPPED * 1024)
        bytes = ALWAYS_MAPPED;
    char *items = NULL;
    memcpy((void *)&items, array, sizeof items);
    items = realloc(items, bytes);
    if (!items)
        return false;
    exg_advise_huge_pages(items, bytes);
    memcpy(array, (void *)&items, sizeof items);
    *capacity = grown;
    return true;
}

static void *take(exg_pool *pool, int64_t count, size_t size, bool is_zeroed)
{
    struct exg_pool_block *block = NULL;
    if (!pool->failed && fits(count, size))
        block = allocate(count * (int64_t)size + CACHE_LINE, 1, is_zeroed);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    block->next = pool->blocks;
    pool->blocks = block;
    return (char *)block + CACHE_LINE - (uintptr_t)block % CACHE_LINE;
}

void *exg_pool_take(exg_pool *pool, int64_t count, size_t size)
{
    return take(pool, count, size, true);
}

void *exg_pool_take_unset(exg_pool *pool, int64_t count, size_t size)
{
    return take(pool, count, size, false);
}

void exg_pool_release(exg_pool *pool)
{
    while (pool->blocks) {
        struct exg_pool_block *next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
    pool->failed = false;
}
