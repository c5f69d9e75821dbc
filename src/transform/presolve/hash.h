/* A hash of a line that ignores its scale and the order of its entries, and a table of such. */
#ifndef EXG_HASH_H
#define EXG_HASH_H

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* Starts zeroed. Two sums of the values under fixed weights: parallel lines share their ratio. */
typedef struct {
    double sum[2];
    uint32_t pattern;
} exg_hash;

#define EXG_GOLDEN_MULTIPLIER 0x9e3779b97f4a7c15U

static inline void exg_hash_add(exg_hash *hash, int32_t index, double value)
{
    uint64_t bits = ((uint64_t)index + 1) * EXG_GOLDEN_MULTIPLIER;
    bits = (bits ^ (bits >> 32)) * EXG_GOLDEN_MULTIPLIER;
    hash->pattern += (uint32_t)(bits >> 32);
    hash->sum[0] += value * (double)(int64_t)(bits >> 40);
    hash->sum[1] += value * (double)(uint32_t)bits;
}

/* Rounding the ratio to a float hides the roundoff, nearly always. */
static inline uint32_t exg_hash_key(const exg_hash *hash)
{
    float ratio = (float)(hash->sum[0] / hash->sum[1]);
    uint32_t bits;
    memcpy(&bits, &ratio, sizeof bits);
    return (uint32_t)((((uint64_t)hash->pattern << 32 | bits) * EXG_GOLDEN_MULTIPLIER) >> 32);
}

/* free() the slots. */
typedef struct {
    struct exg_hash_slot {
        uint32_t key;
        int32_t item;
    } * slots;
    uint64_t size;
} exg_hash_table;

enum { EXG_HASH_PROBES = 16 };

static inline bool exg_hash_table_create(exg_hash_table *table, int64_t keys)
{
    table->size = 2 * (uint64_t)keys;
    table->slots = exg_allocate(2 * keys + EXG_HASH_PROBES, sizeof *table->slots);
    return table->slots != NULL;
}

/* Where the search for a key begins. */
static inline struct exg_hash_slot *exg_hash_home(const exg_hash_table *table, uint32_t key)
{
    return &table->slots[key * table->size >> 32];
}

/* The item stored under a key, 0 if none, for the caller to set. In a crowded spot a key displaces
 * another, so that no model can make the search long. */
static inline int32_t *exg_hash_slot(const exg_hash_table *table, uint32_t key)
{
    struct exg_hash_slot *slot = exg_hash_home(table, key);
    for (int k = 1; k < EXG_HASH_PROBES && slot->item != 0 && slot->key != key; k++)
        slot++;
    if (slot->key != key)
        *slot = (struct exg_hash_slot){key, 0};
    return &slot->item;
}

#endif
