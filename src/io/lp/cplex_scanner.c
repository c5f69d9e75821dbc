#include "io/lp/cplex_scanner.h"

/* What is in sight beyond the start of a word: the longest name, and what tells its role. */
enum { LOOKAHEAD = EXG_MAX_NAME + 1024, LONGEST_SUBSCRIPT = 256 };

enum { PLAIN, OPENING, OPERATOR, COMPARING, COMMENT };
static const unsigned char ROLES[256] = {
    ['['] = OPENING,   ['('] = OPENING,   ['{'] = OPENING,   ['+'] = OPERATOR,
    ['-'] = OPERATOR,  ['*'] = OPERATOR,  ['^'] = OPERATOR,  [':'] = OPERATOR,
    ['<'] = COMPARING, ['>'] = COMPARING, ['='] = COMPARING, ['\\'] = COMMENT};

static int role(char c) { return ROLES[(unsigned char)c]; }

void exg_scan_pause(lp_scanner *s) { exg_stream_skip(s->stream, (size_t)(s->next - s->window)); }

exgap_error exg_scan_resume(lp_scanner *s)
{
    size_t size = 0;
    s->offset = exg_stream_position(s->stream);
    EXG_TRY(exg_stream_peek(s->stream, 2 * (size_t)LOOKAHEAD, &s->window, &size));
    s->next = s->window;
    s->end = s->window + size;
    s->refill_at = size < 2 * (size_t)LOOKAHEAD ? s->end + 1 : s->end - LOOKAHEAD;
    return EXGAP_OK;
}

static exgap_error slide_window(lp_scanner *s)
{
    exg_scan_pause(s);
    return exg_scan_resume(s);
}

static exgap_error skip_comment(lp_scanner *s)
{
    static const char GUROBI[] = "\\ LP format - for model browsing";
    s->spaced_names |= strncmp(s->next, GUROBI, strlen(GUROBI)) == 0;
    for (;;) {
        s->next += strcspn(s->next, "\r\n");
        if (s->next < s->refill_at)
            return EXGAP_OK;
        EXG_TRY(slide_window(s));
    }
}

static exgap_error skip_to_word(lp_scanner *s)
{
    for (;;) {
        if (s->next >= s->refill_at)
            EXG_TRY(slide_window(s));
        char c = *s->next;
        if (c == '\\') {
            EXG_TRY(skip_comment(s));
            continue;
        }
        if (!exg_is_blank(c) || s->next == s->end)
            return EXGAP_OK;
        if (c == '\0')
            return EXG_REFUSE(s->builder, "a NUL byte: the file is damaged or is not text");
        if (c == '\033')
            return EXG_REFUSE(s->builder, EXG_ESCAPE_CODE);
        s->next++;
        s->indent += s->starts_line;
        if (exg_breaks_line(c)) {
            s->builder->line += s->next != s->end && (c == '\n' || *s->next != '\n');
            s->starts_line = true;
            s->indent = 0;
        }
    }
}

exgap_error exg_scan_start(lp_scanner *s, exg_builder *builder, exg_stream *stream)
{
    *s = (lp_scanner){.builder = builder, .stream = stream, .starts_line = true};
    s->next = s->window = s->refill_at = "";
    builder->line = 1;
    EXG_TRY(slide_window(s));
    return skip_to_word(s);
}

exgap_error exg_scan_from(lp_scanner *s, const char *place)
{
    if (place - s->next > EXG_MAX_NAME + LONGEST_SUBSCRIPT)
        return EXG_REFUSE(s->builder, "a word is longer than the limit of %d bytes", EXG_MAX_NAME);
    s->starts_line = false;
    s->next = place + (*place == ' ');
    if (!exg_is_blank(*s->next) && *s->next != '\\' && s->next < s->refill_at)
        return EXGAP_OK;
    return skip_to_word(s);
}

/* Past the bracket that closes the one at `text`, or else past that one alone. Between brackets,
 * as in x[2020-01-01,a:b], operators belong to the name. */
static const char *skip_subscript(const char *text)
{
    int depth = 0;
    for (const char *p = text; p < text + LONGEST_SUBSCRIPT && !exg_is_blank(*p); p++) {
        depth += (role(*p) == OPENING) - (*p == ']' || *p == ')' || *p == '}');
        if (depth == 0)
            return p + 1;
    }
    return text + 1;
}

/* To a blank or the first character, outside brackets, whose role is `stop` or a later one. */
static const char *skip_name(const char *p, int stop)
{
    for (;;) {
        while (!exg_is_blank(*p) && role(*p) == PLAIN)
            p++;
        if (exg_is_blank(*p) || role(*p) >= stop || *p == ':')
            return p;
        p = role(*p) == OPENING ? skip_subscript(p) : p + 1;
    }
}

static bool starts_number(const char *text) { return exg_is_digit(text[text[0] == '.']); }

/* Else 1/2x and 2(x + y) would be read as terms with odd names. */
static bool starts_arithmetic(const char *text)
{
    if (*text != '(')
        return *text == '[' || *text == ']' || *text == '/' || *text == ';';
    size_t length = (size_t)(skip_subscript(text) - text);
    return length == 1 || memchr(text, '+', length) || memchr(text, '-', length);
}

exg_word exg_scan_name(const lp_scanner *s, const char *text)
{
    if (starts_number(text) || role(*text) >= OPERATOR || starts_arithmetic(text))
        return (exg_word){text, 0};
    const char *end = skip_name(text, s->spaced_names ? COMPARING : OPERATOR);
    for (const char *p = text; s->in_brackets && p < end; p = *p == '[' ? skip_subscript(p) : p + 1)
        if (*p == ']')
            end = p;
    return (exg_word){text, (size_t)(end - text)};
}

exg_word exg_scan_number(const char *text)
{
    if (!starts_number(text))
        return (exg_word){text, 0};
    /* Stray points and commas stay in the word, so that 1.2.3 and 3,75 are refused whole. */
    const char *p = text;
    while (exg_is_digit(*p) || *p == '.' || *p == ',')
        p++;
    if (exg_lower(*p) == 'e') {
        const char *digits = p + 1 + (p[1] == '+' || p[1] == '-');
        if (exg_is_digit(*digits))
            for (p = digits; exg_is_digit(*p) || *p == '.' || *p == ',';)
                p++;
    }
    return (exg_word){text, (size_t)(p - text)};
}

exg_word exg_scan_label(const char *text, const char **end)
{
    const char *after = skip_name(text, COMPARING), *colon = exg_scan_spaces(after);
    if (*colon != ':')
        return (exg_word){text, 0};
    *end = colon + 1 + (colon[1] == ':'); /* MOSEK doubles it before a range */
    return (exg_word){text, (size_t)(after - text)};
}

lp_comparison exg_scan_comparison(const char *text, const char **end)
{
    if (role(text[0]) != COMPARING)
        return LP_NO_COMPARISON;
    bool is_pair = role(text[1]) == COMPARING && (text[0] == '=' || text[1] == '=');
    *end = text + 1 + is_pair;
    char sign = text[is_pair && text[0] == '='];
    if (sign == '=')
        return LP_EQUAL;
    return sign == '<' ? LP_AT_MOST : LP_AT_LEAST;
}

const char *exg_scan_spaces(const char *text)
{
    while (*text != '\0' && exg_is_blank(*text) && !exg_breaks_line(*text))
        text++;
    return text;
}

bool exg_scan_ends_line(const char *text)
{
    text = exg_scan_spaces(text);
    return exg_is_blank(*text) || *text == '\\';
}

exgap_error exg_scan_refuse(const lp_scanner *s, const char *expected)
{
    exg_word word = {s->next, 0};
    while (!exg_is_blank(word.text[word.length]))
        word.length++;
    if (s->next == s->end)
        return EXG_REFUSE(s->builder, "the file ends without End, so it may be truncated");
    if (strchr("[]^*", *s->next))
        return s->in_objective ? EXG_REFUSE(s->builder,
                                            "expected %s, not '%.*s': a quadratic objective is "
                                            "written as [ 2 x ^ 2 + 4 x * y ] / 2",
                                            expected, EXG_SHOWN(word))
                               : exg_builder_unsupported(s->builder, "quadratic constraints");
    if (strncmp(s->next, "->", 2) == 0 || strncmp(s->next, "<->", 3) == 0)
        return exg_builder_unsupported(s->builder, "indicator constraints");
    return EXG_REFUSE(s->builder, "expected %s, not '%.*s'", expected, EXG_SHOWN(word));
}
