/* Appends builders that hold pieces of a file to the builder of the whole, on the team. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/numeric.h"
#include "io/lp/builder.h"
#include "io/pieces.h"

typedef struct {
    exg_builder *whole;
    exg_builder *const *parts;
    exgap_side own;
    /* By part, its first line of the own side, its first entry and its first item of `numbers`. */
    int64_t lines[EXG_MOST_PIECES + 1], entries[EXG_MOST_PIECES + 1], names[EXG_MOST_PIECES + 1];
    int64_t known; /* lines of the other side before the join */
    uint32_t *numbers;
    int count;
} joining;

static void copy_lines(const joining *j, int64_t k)
{
    const exg_builder_axis *from = exg_builder_side(j->parts[k], j->own);
    const exg_builder_axis *to = exg_builder_side(j->whole, j->own);
    const bool is_major = j->own == j->whole->entries.major;
    for (int64_t i = j->parts[k]->continues, at = j->lines[k]; i < from->size; i++, at++) {
        to->lower[at] = from->lower[i];
        to->upper[at] = from->upper[i];
        to->marks[at] = from->marks[i];
        if (to->cost)
            to->cost[at] = from->cost[i];
        if (is_major)
            j->whole->entries.starts[at] = j->entries[k] + j->parts[k]->entries.starts[i];
    }
}

static void copy_part(void *argument, int64_t k)
{
    const joining *j = argument;
    const exg_builder_entries from = j->parts[k]->entries, to = j->whole->entries;
    const exg_builder_axis *other = exg_builder_side(j->whole, !j->own);
    const int64_t added = other->size - j->known;
    copy_lines(j, k);
    for (int64_t i = added * k / j->count; i < added * (k + 1) / j->count; i++)
        exg_builder_clear_line(other, j->known + i);
    for (int64_t e = 0, at = j->entries[k]; e < from.count; e++, at++) {
        const int64_t minor = from.minors[e];
        to.minors[at] = minor < j->known ? minor : j->numbers[j->names[k] + minor - j->known];
        to.values[at] = from.values[e];
    }
}

static exgap_error join_names(joining *j, exg_team *team, exgap_side side)
{
    const exg_names *tables[EXG_MOST_PIECES];
    for (int k = 0; k < j->count; k++) {
        tables[k] = exg_builder_side(j->parts[k], side)->names;
        j->names[k + 1] =
            j->names[k] + exg_names_count(tables[k]) - (side == j->own && j->parts[k]->continues);
    }
    free(j->numbers);
    j->numbers = exg_allocate_unset(j->names[j->count], sizeof *j->numbers);
    const exg_joining outcome =
        j->numbers ? exg_names_join(team, exg_builder_side(j->whole, side)->names, tables, j->names,
                                    j->count, side == j->own, j->numbers)
                   : EXG_JOIN_FAILED;
    j->count = outcome == EXG_JOINED ? j->count : 0;
    return outcome == EXG_JOIN_FAILED ? exg_out_of_memory(j->whole->context) : EXGAP_OK;
}

static exgap_error join(joining *j, exg_team *team)
{
    exg_builder *whole = j->whole;
    exg_builder_axis *own = exg_builder_side(whole, j->own);
    exg_builder_axis *other = exg_builder_side(whole, !j->own);
    int64_t most_other = j->known = other->size;
    j->lines[0] = own->size;
    j->entries[0] = whole->entries.count;
    for (int k = 0; k < j->count; k++) {
        j->lines[k + 1] =
            j->lines[k] + exg_builder_side(j->parts[k], j->own)->size - j->parts[k]->continues;
        j->entries[k + 1] = j->entries[k] + j->parts[k]->entries.count;
        most_other += exg_builder_side(j->parts[k], !j->own)->size;
    }
    if (whole->entries.majors || exg_max_count(j->lines[j->count], most_other) > EXG_MAX_SIDE)
        j->count = 0;
    EXG_TRY(join_names(j, team, j->own));
    if (most_other > j->known)
        EXG_TRY(join_names(j, team, !j->own));
    if (j->count == 0)
        return EXGAP_OK;
    const int64_t others = most_other > j->known ? exg_names_count(other->names) : j->known;
    if (!exg_builder_reserve_lines(whole, own, j->lines[j->count]) ||
        !exg_builder_reserve_lines(whole, other, others) ||
        !exg_builder_reserve_entries(&whole->entries, j->entries[j->count]))
        return exg_out_of_memory(whole->context);
    own->size = j->lines[j->count];
    other->size = others;
    whole->entries.count = j->entries[j->count];
    exg_team_run(team, j->count, copy_part, j);
    for (int k = 0; k < j->count; k++)
        whole->line += j->parts[k]->line;
    return EXGAP_OK;
}

exgap_error exg_builder_join(exg_builder *whole, exg_team *team, exg_builder *const *parts,
                             int *count, exgap_side own)
{
    joining j = {.whole = whole, .parts = parts, .own = own, .count = *count};
    const exgap_error error = join(&j, team);
    free(j.numbers);
    *count = j.count;
    return error;
}
