/* The objective, the rows and the bounds of a CPLEX LP file. */
#include "base/memory.h"
#include "io/lp/cplex.h"
#include "io/number.h"

typedef struct {
    int64_t row; /* or LP_OBJECTIVE */
    bool may_end_statement;
    double constant, bracket_sign;
} sum;

static bool at_sign(const lp_scanner *s)
{
    return *s->next == '+' || (*s->next == '-' && s->next[1] != '>');
}

static exgap_error read_signs(lp_scanner *s, double *sign)
{
    for (*sign = 1; at_sign(s);) {
        *sign = *s->next == '-' ? -*sign : *sign;
        EXG_TRY(exg_scan_from(s, s->next + 1));
    }
    return EXGAP_OK;
}

static exgap_error convert(lp_scanner *s, exg_word word, double *value)
{
    if (!exg_parse_number(word, value))
        return EXG_REFUSE(s->builder, "'%.*s' is not a number", EXG_SHOWN(word));
    return EXGAP_OK;
}

/* A number or a word for infinity, with no sign. */
static exg_word scan_value(const lp_scanner *s, const char *text)
{
    exg_word number = exg_scan_number(text);
    if (number.length > 0 || exg_lower(*text) != 'i')
        return number;
    exg_word name = exg_scan_name(s, text);
    return exg_word_in(name, "inf infinity") ? name : number;
}

/* The same with signs before it, all on one line; gives what follows, or NULL. */
static const char *skip_value(const lp_scanner *s, const char *text)
{
    while (*text == '+' || *text == '-')
        text = exg_scan_spaces(text + 1);
    exg_word value = scan_value(s, text);
    return value.length > 0 ? exg_scan_spaces(text + value.length) : NULL;
}

static exgap_error read_value(lp_scanner *s, double *value)
{
    double sign = 1;
    EXG_TRY(read_signs(s, &sign));
    exg_word word = scan_value(s, s->next);
    if (word.length == 0)
        return exg_scan_refuse(s, "a number");
    while (!exg_is_blank(word.text[word.length]) && !strchr("\\<>=-", word.text[word.length]))
        word.length++;
    EXG_TRY(convert(s, word, value));
    *value = exg_as_bound(sign * *value);
    return exg_scan_past(s, word);
}

static bool at_statement(const lp_reader *r)
{
    const char *end = NULL;
    return r->scanner.starts_line &&
           (exg_cplex_at_heading(r) || exg_scan_label(r->scanner.next, &end).length > 0);
}

/* Whether a name is really a number: a column may bear it only if it came with a coefficient. */
static bool is_not_finite(const lp_reader *r, exg_word name)
{
    char first = exg_lower(*name.text);
    return (first == 'i' || first == 'n') && exg_word_in(name, "inf infinity nan") &&
           !exg_cplex_is_column(&r->terms, &r->builder, name);
}

/* Moves past a mark, such as "/" or "2". */
static exgap_error read_mark(lp_scanner *s, char mark, const char *expected)
{
    exg_word number = exg_scan_number(s->next);
    double value = 0;
    if (number.length > 0)
        EXG_TRY(convert(s, number, &value));
    if (mark == '2' ? value != 2 : *s->next != mark)
        return exg_scan_refuse(s, expected);
    return exg_scan_from(s, s->next + (mark == '2' ? number.length : 1));
}

static exgap_error read_factor(lp_reader *r, int64_t *column)
{
    exg_word name = exg_scan_name(&r->scanner, r->scanner.next);
    if (name.length == 0)
        return exg_scan_refuse(&r->scanner, "a variable");
    EXG_TRY(exg_builder_column(&r->builder, name, column));
    return exg_scan_past(&r->scanner, name);
}

/* "x ^ 2" or "x * y". */
static exgap_error read_product(lp_reader *r, double coefficient)
{
    lp_scanner *s = &r->scanner;
    int64_t i = 0, j = 0;
    EXG_TRY(read_factor(r, &i));
    bool is_square = *s->next == '^';
    EXG_TRY(read_mark(s, is_square ? '^' : '*', "^ 2 or * between the brackets"));
    EXG_TRY(is_square ? read_mark(s, '2', "the power 2") : read_factor(r, &j));
    return exg_hessian_add(r->builder.context, &r->builder.hessian, i, is_square ? i : j,
                           coefficient);
}

static exgap_error read_term(lp_reader *r, sum *total)
{
    lp_scanner *s = &r->scanner;
    double sign = 1, factor = 1;
    EXG_TRY(read_signs(s, &sign));
    if (*s->next == '[' && s->in_objective && !s->in_brackets) {
        s->in_brackets = true;
        total->bracket_sign = sign;
        EXG_TRY(exg_cplex_enter_terms(&r->terms, &r->builder));
        EXG_TRY(exg_scan_from(s, s->next + 1));
        if (*s->next == ']')
            return EXGAP_OK;
        EXG_TRY(read_signs(s, &sign));
    }
    exg_word number = exg_scan_number(s->next);
    bool needs_name = number.length == 0;
    if (!needs_name) {
        EXG_TRY(convert(s, number, &factor));
        if (isinf(factor))
            return EXG_REFUSE(s->builder, "the coefficient '%.*s' is infinite", EXG_SHOWN(number));
        EXG_TRY(exg_scan_past(s, number));
        needs_name = *s->next == '*';
        if (needs_name)
            EXG_TRY(exg_scan_from(s, s->next + 1));
    }
    if (s->in_brackets)
        return read_product(r, total->bracket_sign * sign * factor);
    exg_word name = exg_scan_name(s, s->next);
    if (number.length == 0 && is_not_finite(r, name))
        return EXG_REFUSE(s->builder, "the coefficient '%.*s' is not finite", EXG_SHOWN(name));
    if (name.length > 0 && (needs_name || !total->may_end_statement || !at_statement(r))) {
        EXG_TRY(exg_cplex_add_term(&r->terms, &r->builder, total->row, name, sign * factor));
        return exg_scan_past(s, name);
    }
    total->constant += sign * factor;
    return needs_name ? exg_scan_refuse(s, "a number or a variable") : EXGAP_OK;
}

/* Solvers disagree on brackets that are not halved, so those are refused. */
static exgap_error close_brackets(lp_scanner *s)
{
    s->in_brackets = false;
    EXG_TRY(read_mark(s, ']', "+, - or ]"));
    EXG_TRY(read_mark(s, '/', "/ 2 after the quadratic terms"));
    return read_mark(s, '2', "/ 2 after the quadratic terms");
}

static exgap_error read_sum(lp_reader *r, sum *total)
{
    enum { LONG_SUM = EXG_PIECE_SIZE / 12 }; /* terms */
    int64_t terms = 0;
    do {
        if (++terms > LONG_SUM && !r->scanner.in_brackets)
            EXG_TRY(exg_cplex_read_pieces(r, &r->term_pieces));
        EXG_TRY(read_term(r, total));
        if (r->scanner.in_brackets && !at_sign(&r->scanner))
            EXG_TRY(close_brackets(&r->scanner));
    } while (at_sign(&r->scanner));
    return EXGAP_OK;
}

bool exg_cplex_read_terms(lp_reader *part)
{
    sum total = {.row = part->builder.rows.size - 1, .may_end_statement = true};
    for (int64_t terms = 1; at_sign(&part->scanner); terms++)
        if (read_term(part, &total) != EXGAP_OK || part->builder.entries.count != terms)
            return false;
    return part->scanner.next == part->scanner.end;
}

exgap_error exg_cplex_objective(lp_reader *reader)
{
    lp_scanner *s = &reader->scanner;
    const char *end = NULL;
    if (!exg_cplex_at_heading(reader) && exg_scan_label(s->next, &end).length > 0)
        EXG_TRY(exg_scan_from(s, end));
    sum total = {.row = LP_OBJECTIVE, .may_end_statement = true};
    s->in_objective = true;
    if (!exg_cplex_at_heading(reader))
        EXG_TRY(read_sum(reader, &total));
    reader->builder.offset = total.constant;
    if (!exg_cplex_at_heading(reader))
        return exg_scan_refuse(s, "+, - or Subject To");
    s->in_objective = false;
    return EXGAP_OK;
}

static bool at_comparison(const lp_scanner *s)
{
    const char *end = NULL;
    return exg_scan_comparison(s->next, &end) != LP_NO_COMPARISON;
}

static exgap_error read_comparison(lp_scanner *s, const char *expected, lp_comparison *comparison)
{
    const char *end = NULL;
    *comparison = exg_scan_comparison(s->next, &end);
    if (*comparison == LP_NO_COMPARISON || strncmp(s->next, "<->", 3) == 0)
        return exg_scan_refuse(s, expected);
    return exg_scan_from(s, end);
}

/* What a statement says of a row or a column. */
typedef struct {
    int sides; /* LP_AT_LEAST and LP_AT_MOST, as bits */
    double lower, upper;
} interval;

static void narrow(interval *range, lp_comparison sides, double value)
{
    range->sides |= (int)sides;
    if (sides & LP_AT_LEAST)
        range->lower = value;
    if (sides & LP_AT_MOST)
        range->upper = value;
}

/* A number and a comparison, before the variables. */
static exgap_error read_left_limit(lp_scanner *s, interval *range)
{
    static const lp_comparison MIRRORED[] = {LP_NO_COMPARISON, LP_AT_MOST, LP_AT_LEAST, LP_EQUAL};
    double value = 0;
    lp_comparison comparison = LP_NO_COMPARISON;
    EXG_TRY(read_value(s, &value));
    EXG_TRY(read_comparison(s, "<=, >= or =", &comparison));
    narrow(range, MIRRORED[comparison], value);
    return EXGAP_OK;
}

/* A comparison and a number, after them. They may be missing if a left limit was given. */
static exgap_error read_right_limit(lp_scanner *s, const char *expected, interval *range)
{
    if (range->sides && !at_comparison(s))
        return EXGAP_OK;
    double value = 0;
    lp_comparison comparison = LP_NO_COMPARISON;
    EXG_TRY(read_comparison(s, expected, &comparison));
    if (range->sides & (int)comparison)
        return EXG_REFUSE(s->builder, "the two comparisons of a range must both be <= or both >=");
    EXG_TRY(read_value(s, &value));
    narrow(range, comparison, value);
    return EXGAP_OK;
}

/* Whether a row starts as "2 <= x" does, and not as "2 x <= 3" or the empty row "0 <= 3". */
static bool at_left_limit(const lp_scanner *s)
{
    const char *p = skip_value(s, s->next);
    if (!p || exg_scan_comparison(p + strspn(p, " \t\r\n"), &p) == LP_NO_COMPARISON)
        return false;
    p = skip_value(s, p + strspn(p, " \t\r\n"));
    return !p || !exg_scan_ends_line(p);
}

static exgap_error read_label(lp_reader *r, int64_t row)
{
    lp_scanner *s = &r->scanner;
    const char *end = NULL;
    exg_word label = exg_scan_label(s->next, &end);
    if (label.length == 0)
        return EXGAP_OK;
    int64_t position = 0;
    bool added = false;
    EXG_TRY(exg_builder_name(&r->builder, r->builder.rows.names, label, &position, &added));
    r->builder.rows.marks[row] = added ? LP_LABELLED : 0;
    if (!added) {
        if (!exg_reserve(&r->repeats, &r->repeat_capacity, r->repeated.count + 1,
                         sizeof *r->repeats))
            return exg_out_of_memory(r->builder.context);
        r->repeats[r->repeated.count] = (lp_repeat){row, position};
        exg_tally_add(&r->repeated, r->builder.line, label);
    }
    EXG_TRY(exg_scan_from(s, end));
    if (exg_lower(*s->next) == 's' && exg_word_in(exg_scan_label(s->next, &end), "s1 s2"))
        return exg_builder_unsupported(&r->builder, "special ordered sets (SOS)");
    return EXGAP_OK;
}

exgap_error exg_cplex_row(lp_reader *reader)
{
    lp_scanner *s = &reader->scanner;
    exg_builder_axis *rows = &reader->builder.rows;
    sum total = {.row = rows->size};
    interval range = {0, -INFINITY, INFINITY};
    EXG_TRY(exg_builder_add_row(&reader->builder));
    EXG_TRY(read_label(reader, total.row));
    total.may_end_statement = at_left_limit(s);
    if (total.may_end_statement)
        EXG_TRY(read_left_limit(s, &range));
    if (!at_comparison(s))
        EXG_TRY(read_sum(reader, &total));
    if (!isfinite(total.constant))
        return EXG_REFUSE(s->builder, "the constants of the row add up to infinity");
    EXG_TRY(read_right_limit(s, "+, -, <=, >= or =", &range));
    rows->lower[total.row] = exg_as_bound(range.lower - total.constant);
    rows->upper[total.row] = exg_as_bound(range.upper - total.constant);
    /* Else the y of "x >= 2 y" would start a row. */
    const char *end = NULL;
    if (!s->starts_line && exg_scan_label(s->next, &end).length == 0)
        return exg_scan_refuse(s, "a new line, as the right-hand side is one number");
    return EXGAP_OK;
}

/* Lists mostly follow the order of the columns. */
int64_t exg_cplex_listed_column(lp_reader *reader, exg_word name)
{
    const exg_names *names = reader->builder.columns.names;
    if (!exg_names_match(names, ++reader->listed, name.text, name.length))
        reader->listed = exg_names_find(names, name.text, name.length);
    return reader->listed;
}

exgap_error exg_cplex_bound(lp_reader *reader)
{
    lp_scanner *s = &reader->scanner;
    exg_builder_axis *columns = &reader->builder.columns;
    interval range = {0, -INFINITY, INFINITY};
    exg_word name = exg_scan_name(s, s->next);
    if (name.length == 0 || is_not_finite(reader, name)) {
        EXG_TRY(read_left_limit(s, &range));
        name = exg_scan_name(s, s->next);
    }
    if (name.length == 0)
        return exg_scan_refuse(s, "a variable");
    int64_t column = exg_cplex_listed_column(reader, name);
    if (column < 0)
        EXG_TRY(exg_builder_column(&reader->builder, name, &column));
    EXG_TRY(exg_scan_past(s, name));
    exg_word word = exg_scan_name(s, s->next);
    if (!range.sides && exg_word_in(word, "free")) {
        range.sides = LP_EQUAL;
        EXG_TRY(exg_scan_past(s, word));
    }
    if (range.sides != LP_EQUAL)
        EXG_TRY(read_right_limit(s, "<=, >=, = or free", &range));
    if (range.sides & LP_AT_LEAST)
        columns->lower[column] = range.lower;
    if (range.sides & LP_AT_MOST)
        columns->upper[column] = range.upper;
    return EXGAP_OK;
}
