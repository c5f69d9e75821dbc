/* Pieces of one section of an MPS file. Those of ROWS and COLUMNS fill builders of their own. The
 * others set values that may have been set before, so their records are entered in order. */
#include "base/memory.h"
#include "io/lp/mps.h"

static bool parse(const void *reader, exg_stream *piece, void *argument)
{
    const mps_reader *whole = reader;
    mps_reader *part = argument;
    const exg_builder builder = part->builder;
    const mps_deferred deferred = {part->deferred.records, 0, part->deferred.capacity};
    *part = *whole;
    part->builder = builder;
    part->deferred = deferred;
    part->column = part->before_marker = -1;
    part->within_markers = part->is_from_glpk = false;
    part->maximize_comment = 0;
    return whole->section <= MPS_QUADRATIC &&
           exg_builder_start_part(&part->builder, &whole->builder) &&
           exg_mps_read_lines(part, piece, NULL) == EXGAP_OK && !part->builder.entries.majors &&
           part->prefers_fixed == whole->prefers_fixed && !part->is_from_glpk &&
           !part->maximize_comment && part->repeated_costs.count == whole->repeated_costs.count;
}

exgap_error exg_mps_defer(mps_reader *part, const mps_record *record)
{
    mps_deferred *d = &part->deferred;
    if ((part->section == MPS_BOUNDS && record->entries[0].position < 0) ||
        !exg_reserve(&d->records, &d->capacity, d->count + 1, sizeof *d->records))
        return MPS_LEFT_TO_WHOLE;
    d->records[d->count] = *record;
    d->records[d->count++].line = (int32_t)part->builder.line;
    return EXGAP_OK;
}

static exgap_error enter_deferred(mps_reader *r, const mps_reader *part)
{
    const int64_t first = r->builder.line;
    for (int64_t k = 0; k < part->deferred.count; k++) {
        r->builder.line = first + part->deferred.records[k].line;
        EXG_TRY(exg_mps_enter(r, &part->deferred.records[k]));
    }
    r->builder.line = first + part->builder.line;
    return EXGAP_OK;
}

/* Notes which parts go on with the column before them, and stops at a second cost for one. */
static void find_continuations(const mps_reader *r, exg_builder *const *parts, int *count)
{
    const exg_builder_axis *before = &r->builder.columns;
    bool has_cost = before->size > 0 && (before->marks[before->size - 1] & MPS_HAS_COST);
    for (int k = 0; k < *count; k++) {
        const exg_builder_axis *own = &parts[k]->columns;
        if (own->size == 0)
            continue;
        const char *name = exg_names_get(own->names, 0);
        parts[k]->continues = exg_names_match(before->names, before->size - 1, name, strlen(name));
        has_cost &= parts[k]->continues;
        if (has_cost && (own->marks[0] & MPS_HAS_COST))
            *count = k;
        has_cost = (has_cost && own->size == 1) || (own->marks[own->size - 1] & MPS_HAS_COST);
        before = own;
    }
}

/* Up to its first marker, a part could not know whether its columns are integer. */
static void follow_part(mps_reader *r, const mps_reader *part, int64_t first)
{
    const exg_builder_axis *from = &part->builder.columns, *to = &r->builder.columns;
    const int64_t unknown = part->before_marker < 0 ? from->size : part->before_marker;
    for (int64_t j = first, end = r->within_markers ? first + unknown : 0; j < end; j++)
        to->marks[j] |= EXG_INTEGER;
    if (part->builder.continues) {
        to->marks[first] |= from->marks[0];
        to->cost[first] += from->cost[0];
    }
    r->within_markers = part->before_marker < 0 ? r->within_markers : part->within_markers;
    r->column = part->column < 0 ? r->column : first + part->column;
}

static exgap_error join(void *reader, exg_team *team, void *const *parts, int *count)
{
    mps_reader *r = reader;
    if (r->section > MPS_COLUMNS) {
        for (int k = 0; k < *count; k++)
            EXG_TRY(enter_deferred(r, parts[k]));
        return EXGAP_OK;
    }
    exg_builder *builders[EXG_MOST_PIECES];
    for (int k = 0; k < *count; k++)
        builders[k] = &((mps_reader *)parts[k])->builder;
    find_continuations(r, builders, count);
    int64_t first = r->builder.columns.size;
    EXG_TRY(exg_builder_join(&r->builder, team, builders, count,
                             r->section == MPS_ROWS ? EXGAP_ROWS : EXGAP_COLUMNS));
    for (int k = 0; k < *count; k++) {
        first -= builders[k]->continues;
        follow_part(r, parts[k], first);
        first += builders[k]->columns.size;
    }
    return EXGAP_OK;
}

static void release(void *argument)
{
    mps_reader *part = argument;
    exg_builder_release(&part->builder);
    free(part->deferred.records);
}

const exg_piece_grammar exg_mps_pieces = {exg_next_line, parse, join, release, sizeof(mps_reader)};
