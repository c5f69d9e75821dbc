#include "model/names.h"

#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "base/context.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/system.h"

enum {
    AHEAD = 16,
    FIRST_BITS = 4,
    CACHED_BITS = 13,
    HASH_BITS = 32,
    SECRET_WORDS = XXH3_SECRET_SIZE_MIN / 8
};

typedef struct __attribute__((aligned(8))) {
    uint32_t hash;   /* its leading bits are the slot's home, so growth reads no name */
    uint32_t number; /* position + 1; 0 when the slot is free */
} slot;

struct exg_names {
    char *text;      /* the names, each with its NUL */
    int64_t *starts; /* count + 1 offsets into text */
    int64_t count, text_capacity, starts_capacity;
    slot *slots; /* 2^bits of them, probed linearly; NULL while there is no index */
    int bits;
    uint64_t secret[SECRET_WORDS];
};

/* The secret decides only where a name lies in the index, never a result. */
static void draw_secret(exg_names *names)
{
    uint64_t seed = 0;
    if (!exg_draw_entropy(&seed))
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
    exg_names *copy = exg_allocate(1, sizeof *names);
    if (!copy)
        return NULL;
    *copy = (exg_names){.count = names->count, .bits = names->bits};
    memcpy(copy->secret, names->secret, sizeof names->secret);
    copy->text_capacity = names->starts[names->count];
    copy->starts_capacity = names->count + 1;
    copy->text = exg_duplicate(names->text, copy->text_capacity, 1);
    copy->starts = exg_duplicate(names->starts, copy->starts_capacity, sizeof(int64_t));
    const slot *slots = __atomic_load_n(&names->slots, __ATOMIC_ACQUIRE);
    copy->slots = slots ? exg_duplicate(slots, (int64_t)1 << names->bits, sizeof(slot)) : NULL;
    if (copy->text && copy->starts && (copy->slots || !slots))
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

void exg_names_clear(exg_names *names)
{
    if (names->slots)
        memset(names->slots, 0, sizeof(slot) << names->bits);
    names->count = 0;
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

void exg_names_drop_index(exg_names *names)
{
    if (!names || names->bits <= CACHED_BITS)
        return;
    free(names->slots);
    names->slots = NULL;
}

static slot *build_index(const exg_names *names)
{
    const exg_names indexed = {.slots = exg_allocate((int64_t)1 << names->bits, sizeof(slot)),
                               .bits = names->bits};
    for (int64_t position = 0; indexed.slots && position < names->count; position++) {
        const int64_t *start = names->starts + position;
        const uint32_t hash =
            hash_of(names, names->text + start[0], (size_t)(start[1] - start[0] - 1));
        slot *s = home_of(&indexed, hash);
        while (s->number)
            s = slot_after(&indexed, s);
        *s = (slot){hash, (uint32_t)position + 1};
    }
    return indexed.slots;
}

/* Threads may search one table at once, so the first index that is ready serves all. */
static bool has_index(const exg_names *names)
{
    slot **slots = &((exg_names *)names)->slots, *none = NULL;
    if (__atomic_load_n(slots, __ATOMIC_ACQUIRE))
        return true;
    slot *built = build_index(names);
    if (built && !__atomic_compare_exchange_n(slots, &none, built, false, __ATOMIC_ACQ_REL,
                                              __ATOMIC_ACQUIRE))
        free(built);
    return built != NULL;
}

int64_t exg_names_find(const exg_names *names, const char *name, size_t length)
{
    if (!has_index(names)) { /* memory is short */
        int64_t position = names->count - 1;
        while (position >= 0 && !is_at(names, position, name, length))
            position--;
        return position;
    }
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

typedef struct {
    const exg_names *names;
    const slot *old;
    int shift;
} growth;

static void clear_slots(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    memset(((const growth *)argument)->names->slots + start, 0,
           (size_t)(end - start) * sizeof(slot));
}

/* Runs of old slots between two free ones hold their own homes, so they move to places apart. A
 * range takes the runs that start in it, and the very last may go on at the front. */
static void move_slots(void *argument, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    const growth *g = argument;
    const int64_t mask = ((int64_t)1 << (g->names->bits - g->shift)) - 1;
    while (start < end && g->old[(start - 1) & mask].number)
        start++;
    for (int64_t i = start; start < end && (i < end || g->old[(i - 1) & mask].number); i++) {
        if (!g->old[i & mask].number)
            continue;
        slot *s = home_of(g->names, g->old[i & mask].hash);
        while (s->number)
            s = slot_after(g->names, s);
        *s = g->old[i & mask];
    }
}

/* So that the index is at most two thirds full with this many names. */
static bool widen_index(exg_team *team, exg_names *names, int64_t count)
{
    int bits = names->bits;
    while (3 * count > (int64_t)2 << bits)
        bits++;
    if (bits == names->bits)
        return true;
    const int64_t size = (int64_t)1 << bits;
    slot *old = names->slots,
         *slots = bits <= HASH_BITS ? exg_allocate_unset(size, sizeof(slot)) : NULL;
    if (!slots)
        return false;
    growth g = {names, old, bits - names->bits};
    names->slots = slots;
    names->bits = bits;
    exg_team_run_ranges(team, size, size, clear_slots, &g);
    exg_team_run_ranges(team, size >> g.shift, size, move_slots, &g);
    free(old);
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
    if (!has_index(names))
        return -1;
    if (3 * names->count >= (int64_t)2 << names->bits &&
        !widen_index(NULL, names, names->count + 1))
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

/* ---- Joining. Item `at` of the tables first enters the index under the number count + at + 1. Of
 * equal names the lowest number keeps the slot, in whatever order they come. ---- */

typedef struct {
    exg_names *names;
    const exg_names *const *tables;
    const int64_t *firsts;
    int count;
    uint32_t *places;    /* by item: its slot */
    uint32_t *positions; /* by item: the number in that slot less 1, and in the end the position */
    struct {
        int64_t names, bytes;
    } * news; /* by table: what it adds, and then where that goes */
} joining;

typedef struct {
    const char *text;
    size_t length;
} word;

static word item_of(const joining *j, int64_t k, int64_t at)
{
    const int64_t *start = j->tables[k]->starts + j->tables[k]->count + at - j->firsts[k + 1];
    return (word){j->tables[k]->text + start[0], (size_t)(start[1] - start[0] - 1)};
}

static bool is_numbered(const joining *j, uint32_t number, word name)
{
    const int64_t at = (int64_t)number - 1 - j->names->count;
    if (at < 0)
        return is_at(j->names, number - 1, name.text, name.length);
    int low = 0;
    for (int high = j->count; high - low > 1;) {
        const int middle = (low + high) / 2;
        *(j->firsts[middle] <= at ? &low : &high) = middle;
    }
    const word other = item_of(j, low, at);
    return other.length == name.length && same_bytes(other.text, name.text, name.length);
}

static slot *claim(const joining *j, slot own, word name)
{
    for (slot *s = home_of(j->names, own.hash), seen;;) {
        __atomic_load(s, &seen, __ATOMIC_RELAXED);
        if (seen.number && !(seen.hash == own.hash && is_numbered(j, seen.number, name)))
            s = slot_after(j->names, s);
        else if ((seen.number && seen.number < own.number) ||
                 __atomic_compare_exchange(s, &seen, &own, true, __ATOMIC_RELAXED,
                                           __ATOMIC_RELAXED))
            return s;
    }
}

static void claim_slots(void *argument, int64_t k)
{
    const joining *j = argument;
    uint32_t *places = j->places; /* the hashes, at first */
    for (int64_t at = j->firsts[k]; at < j->firsts[k + 1]; at++)
        places[at] = hash_of(j->names, item_of(j, k, at).text, item_of(j, k, at).length);
    for (int64_t at = j->firsts[k]; at < j->firsts[k + 1]; at++) {
        if (at + AHEAD < j->firsts[k + 1])
            __builtin_prefetch(home_of(j->names, places[at + AHEAD]), 1);
        const slot own = {places[at], (uint32_t)(j->names->count + at + 1)};
        places[at] = (uint32_t)(claim(j, own, item_of(j, k, at)) - j->names->slots);
    }
}

static bool is_new(const joining *j, int64_t at)
{
    return j->positions[at] == j->names->count + at;
}

static void count_new(void *argument, int64_t k)
{
    const joining *j = argument;
    int64_t names = 0, bytes = 0;
    for (int64_t at = j->firsts[k]; at < j->firsts[k + 1]; at++) {
        j->positions[at] = j->names->slots[j->places[at]].number - 1;
        names += is_new(j, at);
        bytes += is_new(j, at) ? (int64_t)item_of(j, k, at).length + 1 : 0;
    }
    j->news[k].names = names;
    j->news[k].bytes = bytes;
}

static void append_new(void *argument, int64_t k)
{
    const joining *j = argument;
    int64_t count = j->news[k].names, end = j->news[k].bytes;
    for (int64_t at = j->firsts[k]; at < j->firsts[k + 1]; at++) {
        if (!is_new(j, at))
            continue;
        const word name = item_of(j, k, at);
        memcpy(j->names->text + end, name.text, name.length + 1);
        j->names->starts[++count] = end += (int64_t)name.length + 1;
        if (count != j->positions[at] + 1)
            j->names->slots[j->places[at]].number = (uint32_t)count;
    }
}

static void look_up(void *argument, int64_t k)
{
    const joining *j = argument;
    for (int64_t at = j->firsts[k]; at < j->firsts[k + 1]; at++)
        j->positions[at] = j->names->slots[j->places[at]].number - 1;
}

static exg_joining join(exg_team *team, joining *j, bool must_be_new)
{
    exg_names *names = j->names;
    const int64_t items = j->firsts[j->count];
    exg_team_run(team, j->count, claim_slots, j);
    exg_team_run(team, j->count, count_new, j);
    int64_t count = names->count, bytes = names->starts[count];
    for (int k = 0; k < j->count; k++) {
        count += j->news[k].names, j->news[k].names = count - j->news[k].names;
        bytes += j->news[k].bytes, j->news[k].bytes = bytes - j->news[k].bytes;
    }
    const bool are_all_new = count == names->count + items,
               is_refused = must_be_new && !are_all_new;
    if (is_refused || !exg_reserve(&names->text, &names->text_capacity, bytes, 1) ||
        !exg_reserve(&names->starts, &names->starts_capacity, count + 1, sizeof(int64_t))) {
        for (int64_t at = 0; at < items; at++)
            if (is_new(j, at))
                names->slots[j->places[at]] = (slot){0};
        return is_refused ? EXG_JOIN_REFUSED : EXG_JOIN_FAILED;
    }
    exg_team_run(team, j->count, append_new, j);
    exg_team_run(team, are_all_new ? 0 : j->count, look_up, j);
    names->count = count;
    return EXG_JOINED;
}

exg_joining exg_names_join(exg_team *team, exg_names *names, const exg_names *const *tables,
                           const int64_t *firsts, int count, bool must_be_new, uint32_t *positions)
{
    joining j = {names,
                 tables,
                 firsts,
                 count,
                 exg_allocate_unset(firsts[count], sizeof *j.places),
                 positions,
                 exg_allocate(count, sizeof *j.news)};
    const exg_joining outcome =
        j.places && j.news && widen_index(team, names, names->count + firsts[count])
            ? join(team, &j, must_be_new)
            : EXG_JOIN_FAILED;
    free(j.places);
    free(j.news);
    return outcome;
}
