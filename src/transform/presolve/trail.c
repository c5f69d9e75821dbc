#include "transform/presolve/trail.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Steps, their data and their terms lie in three arrays, in the same order. */
struct exg_step {
    const exg_step_kind *kind;
    int32_t count;
};

static int64_t padded_size(const exg_step_kind *kind)
{
    return (int64_t)((kind->size + sizeof(double) - 1) / sizeof(double) * sizeof(double));
}

bool exg_trail_push(exg_trail *trail, const exg_step_kind *kind, const void *data, exg_terms vector)
{
    int64_t data_size = trail->data_size + padded_size(kind);
    int64_t term_count = trail->term_count + vector.count;
    if (!exg_reserve(&trail->steps, &trail->step_capacity, trail->step_count + 1,
                     sizeof *trail->steps) ||
        !exg_reserve(&trail->data, &trail->data_capacity, data_size, 1) ||
        !exg_reserve(&trail->terms, &trail->term_capacity, term_count + 1, sizeof *trail->terms))
        return false;

    trail->steps[trail->step_count++] = (struct exg_step){kind, vector.count};
    memcpy(trail->data + trail->data_size, data, kind->size);
    if (vector.count > 0)
        memcpy(trail->terms + trail->term_count, vector.terms, vector.count * sizeof(exg_term));
    trail->data_size = data_size;
    trail->term_count = term_count;
    return true;
}

void exg_trail_restore(const exg_trail *trail, exg_replay *replay)
{
    int64_t data = trail->data_size, term = trail->term_count;
    for (int64_t s = trail->step_count - 1; s >= 0; s--) {
        struct exg_step step = trail->steps[s];
        data -= padded_size(step.kind);
        term -= step.count;
        if (step.kind->restore)
            step.kind->restore(trail->data + data, (exg_terms){trail->terms + term, step.count},
                               replay);
    }
}

void exg_trail_reduce(const exg_trail *trail, exg_replay *replay)
{
    int64_t data = 0, term = 0;
    for (int64_t s = 0; s < trail->step_count; s++) {
        struct exg_step step = trail->steps[s];
        if (step.kind->reduce)
            step.kind->reduce(trail->data + data, (exg_terms){trail->terms + term, step.count},
                              replay);
        data += padded_size(step.kind);
        term += step.count;
    }
}

void exg_trail_release(exg_trail *trail)
{
    free(trail->steps);
    free(trail->data);
    free(trail->terms);
    *trail = (exg_trail){0};
}
