/* Pieces of one section of an MPS file. Those of ROWS and COLUMNS fill builders of their own. The
 * others set values that may have been set before, so their records are entered in order. */
#include "base/memory.h"
#include "io/lp/mps.h"

static exg_word first_word(const char *line, const char *end)
{
    while (line < end && exg_is_blank(*line))
        line++;
    exg_word word = {line, 0};
    while (line + word.length < end && !exg_is_blank(line[word.length]))
        word.length++;
    return word;
}

/* A column's lines stay together. */
static const char *find_cut(const void *reader, exg_word text)
{
    const char *line = exg_next_line(text), *end = text.text + text.length;
    if (!line || ((const mps_reader *)reader)->section != MPS_COLUMNS)
        return line;
    const exg_word column = first_word(line, end);
    for (exg_word next = column;
         next.length == column.length && memcmp(next.text, column.text, column.length) == 0;
         next = first_word(line, end))
        if (!(line = exg_next_line((exg_word){line, (size_t)(end - line)})))
            return NULL;
    return line;
}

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

/* Up to its first marker, a part could not know whether its columns are integer. */
static void follow_part(mps_reader *r, const mps_reader *part, int64_t first)
{
    const int64_t unknown =
        part->before_marker < 0 ? part->builder.columns.size : part->before_marker;
    uint8_t *marks = r->builder.columns.marks;
    for (int64_t j = first, end = r->within_markers ? first + unknown : 0; j < end; j++)
        marks[j] |= EXG_INTEGER;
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
    int64_t first = r->builder.columns.size;
    EXG_TRY(exg_builder_join(&r->builder, team, builders, count,
                             r->section == MPS_ROWS ? EXGAP_ROWS : EXGAP_COLUMNS));
    for (int k = 0; k < *count; first += builders[k++]->columns.size)
        follow_part(r, parts[k], first);
    return EXGAP_OK;
}

static void release(void *argument)
{
    mps_reader *part = argument;
    exg_builder_release(&part->builder);
    free(part->deferred.records);
}

const exg_piece_grammar exg_mps_pieces = {find_cut, parse, join, release, sizeof(mps_reader)};
