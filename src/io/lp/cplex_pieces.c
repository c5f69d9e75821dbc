/* Pieces of a CPLEX LP file: of whole rows, and of the terms of one long sum. */
#include "io/lp/cplex.h"

/* A label that starts with a letter, at the start of a line that is whole. */
static const char *find_row(exg_word text)
{
    const char *line = exg_next_line(text), *next = NULL, *after = NULL;
    for (; line && (next = exg_next_line(exg_after(text, (size_t)(line - text.text))));
         line = next) {
        const char *word = exg_scan_spaces(line), first = exg_lower(*word);
        if (((first >= 'a' && first <= 'z') || first == '_') &&
            exg_scan_label(word, &after).length > 0)
            return word;
    }
    return NULL;
}

/* A sign that starts a word. */
static const char *find_term(exg_word text)
{
    for (const char *p = text.text + 1; p + 1 < text.text + text.length; p++)
        if ((*p == '+' || *p == '-') && exg_is_blank(p[-1]) && p[1] != '>')
            return p;
    return NULL;
}

/* A comment could hide a cut, or change how names are read. */
static bool start_part(const lp_reader *whole, exg_stream *piece, lp_reader *part)
{
    exg_word text;
    part->terms.count = 0;
    part->repeated.count = 0;
    if (exg_stream_peek(piece, 0, &text.text, &text.length) != EXGAP_OK ||
        memchr(text.text, '\\', text.length) ||
        !exg_builder_start_part(&part->builder, &whole->builder) ||
        exg_scan_start(&part->scanner, &part->builder, piece) != EXGAP_OK)
        return false;
    part->scanner.spaced_names = whole->scanner.spaced_names;
    return true;
}

/* The scanner starts at line 1, and does not count a break that ends its text. */
static bool end_part(lp_reader *part)
{
    part->builder.line -= !exg_breaks_line(part->scanner.end[-1]);
    return exg_cplex_enter_terms(&part->terms, &part->builder) == EXGAP_OK &&
           part->repeated.count == 0;
}

static bool parse_rows(const void *reader, exg_stream *piece, void *argument)
{
    lp_reader *part = argument;
    if (!start_part(reader, piece, part))
        return false;
    while (part->scanner.next != part->scanner.end)
        if (exg_cplex_at_heading(part) || exg_cplex_row(part) != EXGAP_OK)
            return false;
    return end_part(part);
}

static bool parse_terms(const void *reader, exg_stream *piece, void *argument)
{
    lp_reader *part = argument;
    return start_part(reader, piece, part) && exg_cplex_read_terms(part) && end_part(part);
}

static exgap_error join(void *reader, exg_team *team, void *const *parts, int *count)
{
    lp_reader *r = reader;
    exg_builder *b = &r->builder, *builders[EXG_MOST_PIECES];
    for (int k = 0; k < *count; k++)
        builders[k] = &((lp_reader *)parts[k])->builder;
    EXG_TRY(exg_builder_join(b, team, builders, count, EXGAP_ROWS));
    if (!r->scanner.in_objective)
        return EXGAP_OK;
    for (int64_t k = 0; k < b->entries.count; k++)
        b->columns.cost[b->entries.minors[k]] += b->entries.values[k];
    b->entries.count = 0;
    return EXGAP_OK;
}

static void release(void *argument)
{
    lp_reader *part = argument;
    exg_builder_release(&part->builder);
    free(part->repeats);
}

const exg_piece_grammar exg_cplex_row_pieces = {find_row, parse_rows, join, release,
                                                sizeof(lp_reader)};
const exg_piece_grammar exg_cplex_term_pieces = {find_term, parse_terms, join, release,
                                                 sizeof(lp_reader)};

exgap_error exg_cplex_read_pieces(lp_reader *reader, exg_piece_schedule *schedule)
{
    lp_scanner *s = &reader->scanner;
    if (!reader->pieces || s->offset + (s->next - s->window) < schedule->due)
        return EXGAP_OK;
    EXG_TRY(exg_cplex_enter_terms(&reader->terms, &reader->builder));
    exg_scan_pause(s);
    EXG_TRY(exg_read_pieces(reader->pieces, schedule, reader));
    return exg_scan_resume(s);
}
