#include "io/matrix/layout.h"

#include <xxhash.h>

#include "base/numeric.h"
#include "io/csv.h"

enum { SAMPLE_RECORDS = 128, SAMPLE_BYTES = 1 << 18, SAMPLE_LINES = 16, MAX_TITLES = 8 };

/* What a record holds. */
typedef struct {
    int64_t line, width, lead; /* `lead` is the first cell that is not empty */
    int64_t left, right;       /* the numbers, damaged or not, lie in [left, right) */
    int64_t numbers, damaged, texts;
    int64_t result_words; /* headings of solutions, traces, results and references */
    double lead_value;
    exg_cell_kind lead_kind;
    bool lead_quoted, has_payoffs;
    bool counts; /* its numbers are 0, 1, 2... or 1, 2, 3... */
    uint64_t last_hash;
} shape;

/* The records from the first row of payoffs on. */
typedef struct {
    const shape *first, *end;
    int64_t margin; /* columns that are empty in all of them */
    int64_t left, right, width;
    bool all_end_in_text, counts; /* `counts` is of their first cells */
} body;

static shape measure_record(const exg_csv *csv)
{
    const char *last = exg_csv_cell(csv, csv->width - 1);
    shape s = {csv->line, csv->width, .lead_quoted = csv->starts_quoted, .counts = true,
               .last_hash = XXH3_64bits(last, strlen(last))};
    double expected = 0;
    for (int64_t k = 0; k < csv->width; k++) {
        double value = 0;
        exg_cell_kind kind = exg_csv_value(exg_csv_cell(csv, k), &value);
        if (s.lead_kind == EXG_CELL_EMPTY)
            s.lead = k, s.lead_kind = kind, s.lead_value = value;
        s.numbers += kind == EXG_CELL_NUMBER;
        s.damaged += kind == EXG_CELL_DAMAGED;
        s.texts += kind == EXG_CELL_TEXT;
        s.result_words +=
            kind == EXG_CELL_TEXT &&
            exg_word_in(exg_word_of(exg_csv_cell(csv, k)), "file status objective bound kind dual");
        if (kind == EXG_CELL_EMPTY || kind == EXG_CELL_TEXT)
            continue;
        if (s.right == 0)
            s.left = k, expected = value == 1;
        s.counts &= kind == EXG_CELL_NUMBER && value == expected++;
        s.right = k + 1;
    }
    s.has_payoffs = s.numbers > 0 || (s.damaged > 0 && s.texts == (s.lead_kind == EXG_CELL_TEXT));
    return s;
}

static body measure_body(const shape *first, const shape *end)
{
    body b = {first, end, INT64_MAX, INT64_MAX, 0, 0, true, true};
    for (const shape *s = first; s < end; s++) {
        if (!s->has_payoffs)
            continue;
        b.margin = exg_min_count(b.margin, s->lead);
        b.left = exg_min_count(b.left, s->left);
        b.right = exg_max_count(b.right, s->right);
        b.width = exg_max_count(b.width, s->width);
        b.all_end_in_text &= s->width > s->right;
        b.counts &= s->lead_kind == EXG_CELL_NUMBER &&
                    s->lead_value == (first->lead_value == 1) + (double)(s - first);
    }
    return b;
}

/* A title may hold a number, as "Season,2024" does, if it is shaped unlike a row. */
static bool is_title(const shape *s, const shape *last_row)
{
    return !s->has_payoffs ||
           (s->lead_kind == EXG_CELL_TEXT && s->width != last_row->width &&
            (s->left != last_row->left || (s->width < last_row->width && !s[1].has_payoffs)));
}

/* Whether a record without numbers has a name above each column of payoffs. */
static bool is_header(const shape *s, const body *b, bool by_spaces)
{
    if (s->has_payoffs || s->lead > b->left + (b->right > b->left + 1))
        return false;
    if (s->width == b->right - 1) /* as R and pandas print it, without a corner */
        return b->left > b->margin ||
               (b->counts && b->first->lead_quoted && s->lead_quoted && s->width > b->margin);
    /* Above numbers alone, a wider line may as well be a title. */
    return s->width >= b->right && 2 * s->texts >= b->right - b->left &&
           (s->width <= b->width || (b->left > b->margin && !by_spaces));
}

/* Whether a record with numbers can only be the names of the columns under it. */
static bool is_numeric_header(const shape *s, const body *b)
{
    bool has_empty_corner = s->lead == b->margin + 1 && s->width == b->right;
    if (b->left > b->margin)
        return has_empty_corner || (s->width == b->right - 1 && s->lead_kind == EXG_CELL_NUMBER);
    bool has_corner = s->lead_kind == EXG_CELL_TEXT && s->width == b->right;
    return b->counts && b->end - b->first > 1 && s->numbers > 1 &&
           (has_empty_corner ? s->counts || s->texts > 0 : has_corner && s->counts);
}

/* Returns the header, or NULL, and moves the body's start past it. `is_given` is by --names. */
static const shape *find_header(const shape *above, bool by_spaces, bool is_given, body *b)
{
    if (above && (is_header(above, b, by_spaces) ||
                  (is_given && above->width > 1 && above->width >= b->right - 1 &&
                   above->width <= b->width)))
        return above;
    const shape *first = b->first;
    body rest = measure_body(first + 1, b->end);
    if (!is_given && (rest.right == 0 || !is_numeric_header(first, &rest)))
        return NULL;
    *b = rest.right > 0 ? rest : *b;
    return first;
}

/* Numbers name the rows where the header above them has an empty corner or none. */
static int64_t find_row_names(const shape *header, const body *b, bool is_given)
{
    if (is_given || b->left > b->margin ||
        (header && b->right - b->left >= 2 &&
         (header->has_payoffs || header->width < b->right ||
          (header->lead > b->margin && (b->counts || b->right - b->left > 2)))))
        return b->margin;
    bool ends_differ = b->end - b->first > 1 && b->first[0].last_hash != b->first[1].last_hash;
    return b->all_end_in_text && ends_differ ? b->right : -1;
}

static void place_names(const shape *top, body b, exg_table_names names, exg_layout *layout)
{
    bool is_auto = names == EXG_NAMES_AUTO, by_spaces = layout->separator == ' ';
    const shape *header = NULL;
    if (names != EXG_NAMES_NONE && names != EXG_NAMES_ROWS)
        header = find_header(b.first > top ? b.first - 1 : NULL, by_spaces, !is_auto, &b);
    bool has_row_names = names != EXG_NAMES_NONE && names != EXG_NAMES_COLUMNS;
    layout->name_place = has_row_names ? find_row_names(header, &b, !is_auto) : -1;
    layout->left = layout->name_place == b.margin ? exg_max_count(b.left, b.margin + 1) : b.margin;
    layout->right = b.right;
    layout->first_line = b.first->line;
    layout->header_line = header ? header->line : 0;
    layout->header_shift = header && layout->left > b.margin && header->width == b.right - 1;
    layout->row_counts = is_auto && !header && b.first->counts;
    layout->column_counts = is_auto && layout->name_place < 0 && b.counts;
    /* The last title that has numbers, or cells enough to be a header that does not fit. */
    for (const shape *s = top; s < (header ? header : b.first); s++)
        if (s->numbers > 0 || (!header && s + 1 == b.first && s->texts > 1 && !by_spaces))
            layout->dropped_line = s->line;
}

/* Rows of payoffs have few words: a name, and perhaps a note or a cell gone wrong. */
static void classify(const body *b, int64_t titles, exg_layout *layout)
{
    int64_t rows = 0, even_rows = 0, count = b->end - b->first;
    for (const shape *s = b->first; s < b->end; s++) {
        bool is_row = s->has_payoffs && s->texts <= s->numbers + s->damaged && s->texts <= 2;
        rows += is_row;
        even_rows += is_row && s->width == b->first->width;
    }
    /* "name value" lines are a solution, and "word word value" lines a list of optima. */
    bool is_list = b->left > b->margin && b->right - b->left == 1;
    bool is_lone_number = titles > 0 && count == 1 && b->first->numbers == 1;
    layout->may_be_game = 2 * rows >= count && (titles == 0 || b->first[-1].result_words <= 1);
    layout->is_game = layout->may_be_game && 2 * even_rows >= count && !is_list &&
                      !is_lone_number && titles <= MAX_TITLES;
}

/* The whole file, or enough whole lines of its start, however long they are. */
static exgap_error peek_lines(exg_stream *stream, exg_word *head)
{
    for (size_t wanted = SAMPLE_BYTES;; wanted *= 4) {
        EXG_TRY(exg_stream_peek(stream, wanted, &head->text, &head->length));
        size_t lines = 0, whole = 0;
        for (exg_word rest = *head; rest.length > 0;) {
            whole = head->length - rest.length;
            lines += exg_take_line(&rest).length > 0;
        }
        if (head->length < wanted)
            return EXGAP_OK;
        if (lines > (wanted < EXG_MAX_LINE / 4 ? SAMPLE_LINES : 2) || wanted >= EXG_MAX_LINE) {
            head->length = whole > 0 ? whole : SAMPLE_BYTES;
            return EXGAP_OK;
        }
    }
}

exgap_error exg_find_layout(exgap_context *context, exg_stream *stream, exg_table_names names,
                            exg_layout *layout)
{
    exg_word head;
    EXG_TRY(peek_lines(stream, &head));
    *layout = (exg_layout){.separator = exg_csv_separator(head, ',')};
    exg_csv csv = exg_csv_start(layout->separator);
    shape shapes[SAMPLE_RECORDS], *end = shapes, *last = NULL, *first = shapes;
    for (; end < shapes + SAMPLE_RECORDS && exg_csv_next(&csv, &head); end++) {
        *end = measure_record(&csv);
        last = end->has_payoffs ? end : last;
    }
    exg_csv_release(&csv);
    if (!layout->separator || csv.failed)
        return exg_out_of_memory(context);
    while (last && first < last && is_title(first, last))
        first++;
    if (last) {
        body b = measure_body(first, end);
        classify(&b, first - shapes, layout);
        place_names(shapes, b, names, layout);
    }
    return EXGAP_OK;
}
