#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#include "base/system.h"

enum { CACHE_LINE = 64 };

struct exg_pool_block {
    struct exg_pool_block *next;
};

static bool fits(int64_t count, size_t size)
{
    return count >= 0 && (uint64_t)count <= (uint64_t)(PTRDIFF_MAX / 2) / size;
}

void *exg_allocate(int64_t count, size_t size)
{
    if (!fits(count, size))
        return NULL;
    char *items = calloc(count > 0 ? (size_t)count : 1, size);
    if (items)
        exg_advise_huge_pages(items, (size_t)count * size);
    return items;
}

void *exg_duplicate(const void *items, int64_t count, size_t size)
{
    void *copy = exg_allocate(count, size);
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
    char *items = NULL;
    memcpy((void *)&items, array, sizeof items);
    items = realloc(items, (size_t)grown * size);
    if (!items)
        return false;
    exg_advise_huge_pages(items, (size_t)grown * size);
    memcpy(array, (void *)&items, sizeof items);
    *capacity = grown;
    return true;
}

void *exg_pool_take(exg_pool *pool, int64_t count, size_t size)
{
    struct exg_pool_block *block = NULL;
    if (!pool->failed && fits(count, size))
        block = exg_allocate(count * (int64_t)size + CACHE_LINE, 1);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    block->next = pool->blocks;
    pool->blocks = block;
    return (char *)block + CACHE_LINE - (uintptr_t)block % CACHE_LINE;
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
