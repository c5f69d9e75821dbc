/* A hash of a line that ignores its scale and the order of its entries, and a table of such. */
#ifndef EXG_FINGERPRINT_H
#define EXG_FINGERPRINT_H

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* Starts zeroed. Two sums of the values under fixed weights: parallel lines share their ratio. */
typedef struct {
    double sum[2];
    uint32_t pattern;
} exg_fingerprint;

#define EXG_GOLDEN_MULTIPLIER 0x9e3779b97f4a7c15U

static inline void exg_fingerprint_add(exg_fingerprint *print, int32_t index, double value)
{
    uint64_t hash = ((uint64_t)index + 1) * EXG_GOLDEN_MULTIPLIER;
    hash = (hash ^ (hash >> 32)) * EXG_GOLDEN_MULTIPLIER;
    print->pattern += (uint32_t)(hash >> 32);
    print->sum[0] += value * (double)(int64_t)(hash >> 40);
    print->sum[1] += value * (double)(uint32_t)hash;
}

/* Rounding the ratio to a float hides the roundoff, nearly always. */
static inline uint32_t exg_fingerprint_key(const exg_fingerprint *print)
{
    float ratio = (float)(print->sum[0] / print->sum[1]);
    uint32_t bits;
    memcpy(&bits, &ratio, sizeof bits);
    return (uint32_t)((((uint64_t)print->pattern << 32 | bits) * EXG_GOLDEN_MULTIPLIER) >> 32);
}

/* free() the slots. */
typedef struct {
    struct exg_fingerprint_slot {
        uint32_t key;
        int32_t item;
    } * slots;
    uint64_t size;
} exg_fingerprint_table;

enum { EXG_FINGERPRINT_PROBES = 16 };

static inline bool exg_fingerprint_table_create(exg_fingerprint_table *table, int64_t keys)
{
    table->size = 2 * (uint64_t)keys;
    table->slots = exg_allocate(2 * keys + EXG_FINGERPRINT_PROBES, sizeof *table->slots);
    return table->slots != NULL;
}

/* Where the search for a key begins. */
static inline struct exg_fingerprint_slot *exg_fingerprint_home(const exg_fingerprint_table *table,
                                                                uint32_t key)
{
    return &table->slots[key * table->size >> 32];
}

/* The item stored under a key, 0 if none, for the caller to set. In a crowded spot a key displaces
 * another, so that no model can make the search long. */
static inline int32_t *exg_fingerprint_slot(const exg_fingerprint_table *table, uint32_t key)
{
    struct exg_fingerprint_slot *slot = exg_fingerprint_home(table, key);
    for (int k = 1; k < EXG_FINGERPRINT_PROBES && slot->item != 0 && slot->key != key; k++)
        slot++;
    if (slot->key != key)
        *slot = (struct exg_fingerprint_slot){key, 0};
    return &slot->item;
}

#endif
