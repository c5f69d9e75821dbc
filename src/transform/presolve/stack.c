#include "transform/presolve/stack.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Steps, their data and their terms lie in three arrays, in the same order. */
struct __attribute__((packed)) exg_reduction {
    int32_t count;
    uint8_t kind;
};

/* EXG_MOST_KINDS if the table is full. */
static uint8_t number_of(exg_postsolve_stack *stack, const exg_reduction_kind *kind)
{
    uint8_t number = 0;
    while (number < EXG_MOST_KINDS && stack->kinds[number] && stack->kinds[number] != kind)
        number++;
    if (number < EXG_MOST_KINDS)
        stack->kinds[number] = kind;
    return number;
}

static int64_t padded_size(const exg_reduction_kind *kind)
{
    return (int64_t)((kind->size + sizeof(double) - 1) / sizeof(double) * sizeof(double));
}

bool exg_stack_push(exg_postsolve_stack *stack, const exg_reduction_kind *kind, const void *data,
                    exg_stacked_terms vector)
{
    int64_t data_size = stack->data_size + padded_size(kind);
    int64_t term_count = stack->term_count + vector.count;
    const uint8_t number = number_of(stack, kind);
    if (number == EXG_MOST_KINDS ||
        !exg_reserve(&stack->reductions, &stack->capacity, stack->count + 1,
                     sizeof *stack->reductions) ||
        !exg_reserve(&stack->data, &stack->data_capacity, data_size, 1) ||
        !exg_reserve(&stack->terms, &stack->term_capacity, term_count + 1, sizeof *stack->terms))
        return false;

    stack->reductions[stack->count++] = (struct exg_reduction){vector.count, number};
    memcpy(stack->data + stack->data_size, data, kind->size);
    if (vector.count > 0)
        memcpy(stack->terms + stack->term_count, vector.terms, vector.count * sizeof(exg_term));
    stack->data_size = data_size;
    stack->term_count = term_count;
    return true;
}

void exg_stack_undo(const exg_postsolve_stack *stack, exg_primal_dual *point)
{
    int64_t data = stack->data_size, term = stack->term_count;
    for (int64_t s = stack->count - 1; s >= 0; s--) {
        const struct exg_reduction record = stack->reductions[s];
        const exg_reduction_kind *kind = stack->kinds[record.kind];
        data -= padded_size(kind);
        term -= record.count;
        if (kind->undo)
            kind->undo(stack->data + data, (exg_stacked_terms){stack->terms + term, record.count},
                       point);
    }
}

void exg_stack_apply(const exg_postsolve_stack *stack, exg_primal_dual *point)
{
    int64_t data = 0, term = 0;
    for (int64_t s = 0; s < stack->count; s++) {
        const struct exg_reduction record = stack->reductions[s];
        const exg_reduction_kind *kind = stack->kinds[record.kind];
        if (kind->apply)
            kind->apply(stack->data + data, (exg_stacked_terms){stack->terms + term, record.count},
                        point);
        data += padded_size(kind);
        term += record.count;
    }
}

void exg_stack_release(exg_postsolve_stack *stack)
{
    free(stack->reductions);
    free(stack->data);
    free(stack->terms);
    *stack = (exg_postsolve_stack){0};
}
