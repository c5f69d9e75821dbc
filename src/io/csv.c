#include "io/csv.h"

#include <stdlib.h>

#include "base/memory.h"
#include "io/number.h"

enum {
    CELL_BLOCK = 1 << 16,
    LONGEST_RESPELLED = 128,
    SNIFFED_RECORDS = 24,
    LONGEST_QUOTE = 1 << 18
};

#define DIGITS "0123456789"
#define MINUS_SIGN "\u2212"
#define NO_BREAK_SPACE "\u00a0"

exg_csv exg_csv_start(char separator)
{
    exg_csv csv = {.separator = separator, .name_place = -1};
    csv_init(&csv.parser, CSV_EMPTY_IS_NULL);
    csv_set_delim(&csv.parser, (unsigned char)separator);
    csv_set_blk_size(&csv.parser, CELL_BLOCK);
    return csv;
}

void exg_csv_release(exg_csv *csv)
{
    csv_free(&csv->parser);
    free(csv->text);
    free(csv->starts);
}

exg_word exg_csv_trim(exg_word cell)
{
    cell = exg_trim(cell);
    if (exg_starts_with(cell, NO_BREAK_SPACE))
        cell = exg_after(cell, 2);
    if (cell.length >= 2 && exg_starts_with(exg_after(cell, cell.length - 2), NO_BREAK_SPACE))
        cell.length -= 2;
    return cell;
}

static void add_cell(void *bytes, size_t size, void *data)
{
    exg_csv *csv = data;
    if (!bytes && csv->separator == ' ')
        return;
    exg_word cell = {bytes ? bytes : "", size};
    if (csv->count != csv->name_place)
        cell = exg_csv_trim(cell);
    csv->failed |=
        !exg_reserve(&csv->text, &csv->text_capacity, csv->used + (int64_t)cell.length + 1, 1) ||
        !exg_reserve(&csv->starts, &csv->start_capacity, csv->count + 1, sizeof *csv->starts);
    if (csv->failed)
        return;
    memcpy(csv->text + csv->used, cell.text, cell.length);
    csv->text[csv->used + (int64_t)cell.length] = '\0';
    csv->starts[csv->count++] = csv->used;
    csv->used += (int64_t)cell.length + 1;
}

static void end_record(int terminator, void *data)
{
    (void)terminator;
    exg_csv *csv = data;
    csv->is_open = false;
    for (csv->width = csv->count; csv->width > 0 && !*exg_csv_cell(csv, csv->width - 1);)
        csv->width--;
}

/* Also Excel's hint, and Markdown's fences and rules. "#1" and "#DIV/0!" are cells. */
static bool is_comment(exg_word line, char separator)
{
    if (line.length == 0 || exg_starts_with(line, "```") ||
        (exg_starts_with(line, "sep=") && line.length <= 5))
        return true;
    if (!strchr("-|:+#%", line.text[0]))
        return false;
    if (memmem(line.text, line.length < 8 ? line.length : 8, "---", 3))
        return strspn(line.text, "-|:+ ") >= line.length;
    return (line.text[0] == '#' || line.text[0] == '%') &&
           (line.length == 1 || line.text[1] == ' ' || line.text[1] == line.text[0] ||
            (strcspn(line.text, DIGITS "/!?\r\n") >= line.length &&
             (separator == ' ' || !memchr(line.text, separator, line.length))));
}

static void parse(exg_csv *csv, const char *bytes, size_t size)
{
    csv->failed |= csv_parse(&csv->parser, bytes, size, add_cell, end_record, csv) != size;
}

void exg_csv_feed(exg_csv *csv, exg_word line)
{
    csv->lines++;
    csv->width = 0;
    if (!csv->is_open) {
        const bool may_be_name =
            csv->name_place == 0 && memchr(line.text, csv->separator, line.length);
        if (!may_be_name && is_comment(exg_trim(line), csv->separator))
            return;
        csv->is_open = true;
        csv->line = csv->lines;
        csv->count = csv->used = 0;
        csv->starts_quoted = exg_starts_with(exg_trim(line), "\"");
    }
    for (const char *tab; csv->separator == ' ' && (tab = memchr(line.text, '\t', line.length));) {
        parse(csv, line.text, (size_t)(tab - line.text));
        parse(csv, " ", 1);
        line = exg_after(line, (size_t)(tab - line.text) + 1);
    }
    parse(csv, line.text, line.length);
    parse(csv, "\n", 1);
}

bool exg_csv_next(exg_csv *csv, exg_word *text)
{
    for (csv->width = 0; csv->width == 0 && text->length > 0 && !csv->failed;)
        exg_csv_feed(csv, exg_take_line(text));
    return csv->width > 0 && !csv->failed;
}

exgap_error exg_csv_read(exgap_context *context, exg_stream *stream, exg_csv *csv)
{
    csv->width = 0;
    for (size_t quoted = 0, length = 0; csv->width == 0;) {
        char *line = NULL;
        EXG_TRY(exg_stream_line(stream, &line, &length));
        quoted = csv->is_open ? quoted + length + 1 : 0;
        if (csv->is_open && (!line || quoted > LONGEST_QUOTE))
            return exg_fail_at(context, exg_stream_path(stream), csv->line,
                               "a quote is never closed");
        if (!line)
            break;
        exg_csv_feed(csv, (exg_word){line, length});
        if (csv->failed)
            return exg_out_of_memory(context);
    }
    return EXGAP_OK;
}

const char *exg_csv_cell(const exg_csv *csv, int64_t index)
{
    return index < csv->width ? csv->text + csv->starts[index] : "";
}

static bool parse_respelled(exg_word cell, double *value)
{
    char plain[LONGEST_RESPELLED] = "-";
    if (cell.length > sizeof plain)
        return false;
    size_t length = exg_starts_with(cell, MINUS_SIGN);
    for (const char *p = cell.text + length * strlen(MINUS_SIGN); *p; p++) {
        bool is_decimal = *p == ',' && p > cell.text && exg_is_digit(p[-1]) && exg_is_digit(p[1]);
        plain[length++] = (char)(is_decimal ? '.' : *p);
    }
    return exg_parse_fraction((exg_word){plain, length}, value);
}

/* Digits among signs, marks and symbols: "(3)", "3-", "[5", "1 234.5", "1e999", but not "1-2". */
static bool is_decorated_number(const char *p)
{
    static const char MARKS[] = DIGITS "()[]{}+-%$.,;'/";
    static const char SYMBOLS[] = MINUS_SIGN NO_BREAK_SPACE "\u202f\u20ac\u00a3";
    bool has_digit = false, has_ended = false;
    for (size_t size = 0; *p; p += size) {
        size = strnlen(p, *p == '\xc2' ? 2 : *p == '\xe2' || *p == '\xef' ? 3 : 1);
        bool is_full_width = size == 3 && memcmp(p, "\xef\xbc", 2) == 0 && (uint8_t)p[2] <= 0x99;
        bool continues = exg_lower(*p) == 'e' || (*p == ' ' && strspn(p + 1, DIGITS) == 3);
        bool is_symbol = size > 1 && memmem(SYMBOLS, strlen(SYMBOLS), p, size);
        if (!(strchr(MARKS, *p) || is_symbol || is_full_width || (has_digit && continues)) ||
            (has_ended && exg_is_digit(*p)))
            return false;
        has_ended |= has_digit && *p == '-';
        has_digit |= exg_is_digit(*p) || is_full_width;
    }
    return has_digit;
}

exg_cell_kind exg_csv_value(const char *cell, double *value)
{
    static const char MARKERS[] = "nan -nan inf -inf +inf infinity -infinity n/a na null - -- ? . "
                                  "#n/a #div/0! #value! #ref! #name? #num! #null!";
    exg_word word = exg_word_of(cell);
    if (word.length == 0)
        return EXG_CELL_EMPTY;
    if (exg_parse_fraction(word, value) || parse_respelled(word, value))
        return EXG_CELL_NUMBER;
    return exg_word_in(word, MARKERS) || is_decorated_number(cell) ? EXG_CELL_DAMAGED
                                                                   : EXG_CELL_TEXT;
}

/* A record of several cells earns a point for having a number, and another if its numbers are
 * adjacent and no other cell looks like numbers run together. */
static int score(const exg_csv *csv)
{
    bool is_clean = true;
    int64_t right = 0;
    for (int64_t k = 0; k < csv->width; k++) {
        const char *cell = exg_csv_cell(csv, k), *end = cell + strspn(cell, DIGITS "+-.,;|eE \t");
        double value = 0;
        exg_cell_kind kind = exg_csv_value(cell, &value);
        is_clean &= kind != EXG_CELL_DAMAGED && !(kind == EXG_CELL_NUMBER && right && right < k) &&
                    !(kind == EXG_CELL_TEXT && !*end && exg_is_digit(end[-1]));
        right = kind == EXG_CELL_NUMBER ? k + 1 : right;
    }
    return csv->count > 1 && right ? 1 + is_clean : 0;
}

char exg_csv_separator(exg_word head, char otherwise)
{
    exg_word rest = head, hint = exg_take_line(&rest);
    if (hint.length == 5 && exg_starts_with(hint, "sep=") && hint.text[4] &&
        strchr(EXG_CSV_SEPARATORS, hint.text[4]))
        return hint.text[4];
    int best = 0;
    for (const char *separator = EXG_CSV_SEPARATORS; *separator; separator++) {
        exg_csv csv = exg_csv_start(*separator);
        int points = 0, records = memchr(head.text, *separator, head.length) ? SNIFFED_RECORDS : 0;
        for (rest = head; records-- > 0 && exg_csv_next(&csv, &rest);)
            points += score(&csv);
        exg_csv_release(&csv);
        if (csv.failed)
            return '\0';
        if (points > best) {
            otherwise = *separator;
            best = points;
        }
    }
    return otherwise;
}
