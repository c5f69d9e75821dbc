#include "model/names.h"

#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "base/context.h"
#include "base/memory.h"
#include "base/random.h"

enum { FIRST_BITS = 4, CACHED_BITS = 13, HASH_BITS = 32, SECRET_WORDS = XXH3_SECRET_SIZE_MIN / 8 };

typedef struct {
    uint32_t hash;   /* its leading bits are the slot's home, so growth reads no name */
    uint32_t number; /* position + 1; 0 when the slot is free */
} slot;

struct exg_names {
    char *text;      /* the names, each with its NUL */
    int64_t *starts; /* count + 1 offsets into text */
    int64_t count, text_capacity, starts_capacity;
    slot *slots; /* 2^bits of them, probed linearly */
    int bits;
    uint64_t secret[SECRET_WORDS];
};

/* The secret decides only where a name lies in the index, never a result. */
static void draw_secret(exg_names *names)
{
    uint64_t seed = 0;
    if (getentropy(&seed, sizeof seed) != 0)
        seed = (uint64_t)(exg_clock() * 1e9) ^ (uintptr_t)names;
    exg_rng rng = exg_rng_seed(seed);
    for (int i = 0; i < SECRET_WORDS; i++)
        names->secret[i] = exg_rng_next(&rng);
}

exg_names *exg_names_create(void)
{
    exg_names *names = exg_allocate(1, sizeof *names);
    if (!names)
        return NULL;
    names->bits = FIRST_BITS;
    names->slots = exg_allocate(1 << FIRST_BITS, sizeof(slot));
    names->starts = exg_allocate(1, sizeof(int64_t));
    names->starts_capacity = 1;
    if (!names->slots || !names->starts) {
        exg_names_free(names);
        return NULL;
    }
    draw_secret(names);
    return names;
}

exg_names *exg_names_copy(const exg_names *names)
{
    exg_names *copy = exg_duplicate(names, 1, sizeof *names);
    if (!copy)
        return NULL;
    copy->text_capacity = names->starts[names->count];
    copy->starts_capacity = names->count + 1;
    copy->text = exg_duplicate(names->text, copy->text_capacity, 1);
    copy->starts = exg_duplicate(names->starts, copy->starts_capacity, sizeof(int64_t));
    copy->slots = exg_duplicate(names->slots, (int64_t)1 << names->bits, sizeof(slot));
    if (copy->text && copy->starts && copy->slots)
        return copy;
    exg_names_free(copy);
    return NULL;
}

void exg_names_free(exg_names *names)
{
    if (!names)
        return;
    free(names->text);
    free(names->starts);
    free(names->slots);
    free(names);
}

int64_t exg_names_count(const exg_names *names) { return names->count; }

const char *exg_names_get(const exg_names *names, int64_t position)
{
    return names->text + names->starts[position];
}

/* Most names are so short that a call of memcmp would cost more than comparing them. */
static inline bool same_bytes(const char *a, const char *b, size_t n)
{
    if (n >= 4 && n <= 8)
        return memcmp(a, b, 4) == 0 && memcmp(a + n - 4, b + n - 4, 4) == 0;
    return memcmp(a, b, n) == 0;
}

static inline bool is_at(const exg_names *names, int64_t position, const char *name, size_t length)
{
    const int64_t *start = names->starts + position;
    return (size_t)(start[1] - start[0]) == length + 1 &&
           same_bytes(names->text + start[0], name, length);
}

bool exg_names_match(const exg_names *names, int64_t position, const char *name, size_t length)
{
    return position >= 0 && position < names->count && is_at(names, position, name, length);
}

/* The same hash, inlined for the commonest lengths. */
__attribute__((flatten)) static inline uint32_t hash_short(const exg_names *names, const char *name,
                                                           size_t length)
{
    if (length < 4 || length > 8)
        __builtin_unreachable();
    return (uint32_t)XXH3_64bits_withSecret(name, length, names->secret, sizeof names->secret);
}

static inline uint32_t hash_of(const exg_names *names, const char *name, size_t length)
{
    if (length >= 4 && length <= 8)
        return hash_short(names, name, length);
    return (uint32_t)XXH3_64bits_withSecret(name, length, names->secret, sizeof names->secret);
}

static inline slot *home_of(const exg_names *names, uint32_t hash)
{
    return names->slots + (hash >> (HASH_BITS - names->bits));
}

static inline slot *slot_after(const exg_names *names, const slot *s)
{
    return names->slots + ((s + 1 - names->slots) & (((int64_t)1 << names->bits) - 1));
}

void exg_names_prefetch(const exg_names *names, const char *name, size_t length)
{
    if (names->bits > CACHED_BITS)
        __builtin_prefetch(home_of(names, hash_of(names, name, length)));
}

/* The slot of a name, or the free one where it belongs. */
static inline slot *probe(const exg_names *names, uint32_t hash, const char *name, size_t length)
{
    slot *s = home_of(names, hash);
    while (s->number && !(s->hash == hash && is_at(names, s->number - 1, name, length)))
        s = slot_after(names, s);
    return s;
}

int64_t exg_names_find(const exg_names *names, const char *name, size_t length)
{
    return (int64_t)probe(names, hash_of(names, name, length), name, length)->number - 1;
}

/* A search reads a slot, a start and a text, each through the one before. */
void exg_names_find_batch(const exg_names *names, int count, const char *const *wanted,
                          const size_t *lengths, int64_t *positions)
{
    uint32_t hashes[EXG_NAMES_BATCH];
    for (int k = 0; k < count; k++) {
        hashes[k] = hash_of(names, wanted[k], lengths[k]);
        __builtin_prefetch(home_of(names, hashes[k]));
    }
    for (int k = 0; k < count; k++) {
        const slot *s = home_of(names, hashes[k]);
        while (s->number && s->hash != hashes[k])
            s = slot_after(names, s);
        positions[k] = (int64_t)s->number - 1;
        __builtin_prefetch(names->starts + s->number);
    }
    for (int k = 0; k < count; k++)
        if (positions[k] >= 0)
            __builtin_prefetch(exg_names_get(names, positions[k]));
    for (int k = 0; k < count; k++)
        if (positions[k] >= 0 && !is_at(names, positions[k], wanted[k], lengths[k]))
            positions[k] = exg_names_find(names, wanted[k], lengths[k]);
}

static bool double_index(exg_names *names)
{
    int64_t size = (int64_t)1 << names->bits;
    slot *slots = names->bits < HASH_BITS ? exg_allocate(2 * size, sizeof(slot)) : NULL;
    if (!slots)
        return false;
    names->bits++;
    for (const slot *old = names->slots; old < names->slots + size; old++) {
        if (!old->number)
            continue;
        int64_t i = old->hash >> (HASH_BITS - names->bits);
        while (slots[i].number)
            i = (i + 1) & (2 * size - 1);
        slots[i] = *old;
    }
    free(names->slots);
    names->slots = slots;
    return true;
}

static bool append(exg_names *names, const char *name, size_t length)
{
    int64_t start = names->starts[names->count], end = start + (int64_t)length + 1;
    if (!exg_reserve(&names->text, &names->text_capacity, end, 1) ||
        !exg_reserve(&names->starts, &names->starts_capacity, names->count + 2, sizeof(int64_t)))
        return false;
    memcpy(names->text + start, name, length);
    names->text[end - 1] = '\0';
    names->starts[++names->count] = end;
    return true;
}

int64_t exg_names_insert(exg_names *names, const char *name, size_t length, bool *added)
{
    *added = false;
    if (3 * names->count >= (int64_t)2 << names->bits && !double_index(names))
        return -1;
    uint32_t hash = hash_of(names, name, length);
    slot *s = probe(names, hash, name, length);
    if (!s->number) {
        if (!append(names, name, length))
            return -1;
        *s = (slot){hash, (uint32_t)names->count};
        *added = true;
    }
    return (int64_t)s->number - 1;
}
