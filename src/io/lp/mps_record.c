/* No file says whether it is fixed or free, and a pipe cannot be read twice. So each line is tried
 * in one layout and then in the other, and nothing is changed until one of them makes sense. */
#include "io/lp/mps.h"
#include "io/number.h"

/* From the vaguest to the most telling. */
typedef enum {
    SOUND,
    WRONG_SHAPE,
    UNKNOWN_TYPE,
    UNKNOWN_ROW,
    UNKNOWN_COLUMN,
    NO_NUMBER,
    NOT_FINITE,
    SEMI_CONTINUOUS,
    NEW_COLUMN /* sound, unless another reading has a known column */
} flaw;

typedef struct {
    flaw flaw;
    exg_word culprit;
} finding;

static const finding FINE = {SOUND, {"", 0}}, MISSHAPEN = {WRONG_SHAPE, {"", 0}};

static const mps_bound_type BOUND_TYPES[] = {
    {"up", MPS_SETS_UPPER | MPS_HAS_VALUE, 0},
    {"lo", MPS_SETS_LOWER | MPS_HAS_VALUE, 0},
    {"fx", MPS_SETS_LOWER | MPS_SETS_UPPER | MPS_HAS_VALUE, 0},
    {"fr", MPS_SETS_LOWER | MPS_SETS_UPPER, 0},
    {"mi", MPS_SETS_LOWER, 0},
    {"pl", MPS_SETS_UPPER, 0},
    {"bv", 0, EXG_BINARY},
    {"ui", MPS_SETS_UPPER | MPS_HAS_VALUE, EXG_INTEGER},
    {"li", MPS_SETS_LOWER | MPS_HAS_VALUE, EXG_INTEGER},
    {NULL, 0, 0}};

/* In a quadratic section the rows are columns too. */
static int64_t find_row(const mps_reader *r, exg_word name)
{
    for (int k = 0; k < 2; k++) {
        const exg_word *known = &r->line->words.at[mps_row_field(k)];
        if (r->line->rows[k] >= 0 && known->text == name.text && known->length == name.length)
            return r->line->rows[k];
    }
    if (r->section == MPS_QUADRATIC)
        return exg_names_find(r->builder.whole->columns.names, name.text, name.length);
    if (exg_names_match(r->free_rows, r->objective, name.text, name.length))
        return MPS_OBJECTIVE;
    int64_t row = exg_names_find(r->builder.whole->rows.names, name.text, name.length);
    if (row >= 0)
        return row;
    return exg_names_find(r->free_rows, name.text, name.length) >= 0 ? MPS_DROPPED : MPS_UNKNOWN;
}

static finding parse_row(const exg_fields *f, mps_record *record)
{
    if (!exg_fields_end(f, 2) || f->at[1].length == 0)
        return MISSHAPEN;
    if (!exg_word_in(f->at[0], "e l g n"))
        return (finding){UNKNOWN_TYPE, f->at[0]};
    record->row_type = exg_lower(f->at[0].text[0]);
    record->owner = f->at[1];
    return FINE;
}

/* How many pairs of a row and a value stand from field `first` on; 0 if they are not pairs. */
static int count_entries(const mps_reader *r, const exg_fields *f, int first)
{
    int second = first + 2;
    if (!exg_fields_end(f, second + 2))
        return exg_fields_end(f, second);
    /* A row's name may start as a comment does: Xpress calls its objective *OBJ*. */
    double value = 0;
    bool is_comment =
        exg_starts_comment(f->at[second]) &&
        (find_row(r, f->at[second]) == MPS_UNKNOWN || !exg_parse_number(f->at[second + 1], &value));
    return is_comment ? 1 : 2;
}

static finding parse_entries(const mps_reader *r, const exg_fields *f, bool owned,
                             mps_record *record)
{
    record->count = count_entries(r, f, owned);
    if (record->count == 0)
        return MISSHAPEN;
    record->owner = owned ? f->at[0] : exg_word_of("");
    bool is_quadratic = r->section == MPS_QUADRATIC;
    record->column = is_quadratic ? find_row(r, record->owner) : 0;
    if (record->column == MPS_UNKNOWN)
        return (finding){UNKNOWN_COLUMN, record->owner};
    for (int k = 0; k < record->count; k++) {
        exg_word row = f->at[owned + 2 * k], number = f->at[owned + 2 * k + 1];
        record->entries[k].name = row;
        record->entries[k].position = find_row(r, row);
        if (record->entries[k].position == MPS_UNKNOWN)
            return (finding){is_quadratic ? UNKNOWN_COLUMN : UNKNOWN_ROW, row};
        if (!exg_parse_number(number, &record->entries[k].value))
            return (finding){NO_NUMBER, number};
        if ((r->section == MPS_COLUMNS || is_quadratic) && isinf(record->entries[k].value))
            return (finding){NOT_FINITE, number};
    }
    return FINE;
}

static finding parse_bound(const mps_reader *r, const exg_fields *f, bool owned, mps_record *record)
{
    const mps_bound_type *type = BOUND_TYPES;
    while (type->name && !exg_word_in(f->at[0], type->name))
        type++;
    if (!type->name)
        return (finding){exg_word_in(f->at[0], "sc si") ? SEMI_CONTINUOUS : UNKNOWN_TYPE, f->at[0]};
    int place = 1 + owned;
    bool has_value = (type->effects & MPS_HAS_VALUE) || !exg_fields_end(f, place + 1);
    if (!exg_fields_end(f, place + 1 + has_value))
        return MISSHAPEN;
    record->entries[0].value = 0;
    if (has_value && !exg_parse_number(f->at[place + 1], &record->entries[0].value))
        return (finding){NO_NUMBER, f->at[place + 1]};
    exg_word name = f->at[place];
    record->bound = type;
    record->owner = owned ? f->at[1] : exg_word_of("");
    record->entries[0].name = name;
    record->entries[0].position =
        exg_names_find(r->builder.whole->columns.names, name.text, name.length);
    return record->entries[0].position < 0 ? (finding){NEW_COLUMN, name} : FINE;
}

static finding parse(const mps_reader *r, const exg_fields *f, bool owned, mps_record *record)
{
    if (r->section == MPS_ROWS)
        return parse_row(f, record);
    if (r->section == MPS_BOUNDS)
        return parse_bound(r, f, owned, record);
    return parse_entries(r, f, owned, record);
}

static exgap_error refuse(mps_reader *r, exg_word line, finding found)
{
    static const char *const SHAPES[] = {
        "a line of ROWS needs a type and a name",
        "a line of COLUMNS needs a column, then a row and a value once or twice",
        "a line of RHS needs a set, then a row and a value once or twice",
        "a line of RANGES needs a set, then a row and a value once or twice",
        "a line of BOUNDS needs a type, a set, a column and, for this type, a value",
        "a line of a quadratic section needs two columns and a value"};
    exg_builder *b = &r->builder;
    if (strstr(line.text, "\u00a0"))
        return EXG_REFUSE(b, "the line has a no-break space; use a plain one");
    if (strchr(line.text, '\033'))
        return EXG_REFUSE(b, EXG_ESCAPE_CODE);
    switch (found.flaw) {
    case UNKNOWN_TYPE:
        return EXG_REFUSE(b, "unknown type of %s '%.*s'", r->section == MPS_ROWS ? "row" : "bound",
                          EXG_SHOWN(found.culprit));
    case UNKNOWN_ROW:
        return EXG_REFUSE(b, "unknown row '%.*s': ROWS does not declare it",
                          EXG_SHOWN(found.culprit));
    case UNKNOWN_COLUMN:
        return EXG_REFUSE(b, "unknown column '%.*s': COLUMNS does not declare it",
                          EXG_SHOWN(found.culprit));
    case NO_NUMBER:
        return EXG_REFUSE(b, "'%.*s' is not a number", EXG_SHOWN(found.culprit));
    case NOT_FINITE:
        return EXG_REFUSE(b, "the coefficient '%.*s' is infinite", EXG_SHOWN(found.culprit));
    case SEMI_CONTINUOUS:
        return exg_builder_unsupported(b, "semi-continuous and semi-integer columns");
    default:
        return EXG_REFUSE(b, "%s%s; this one is '%.*s'", SHAPES[r->section],
                          r->format == EXG_FORMAT_FIXED_MPS ? ", in the fixed columns" : "",
                          EXG_SHOWN(line));
    }
}

/* The readings of one line that have been tried. */
typedef struct {
    mps_reader *reader;
    mps_record *record;
    finding best;
} trial;

/* Keeps the first flaw that says more than that the shape is wrong, or a reading that will do. */
static bool attempt(trial *t, const exg_fields *fields, bool owned)
{
    mps_record other;
    bool has_reading = t->best.flaw == NEW_COLUMN;
    finding found = parse(t->reader, fields, owned, has_reading ? &other : t->record);
    if (found.flaw == SOUND && has_reading)
        *t->record = other;
    if (t->best.flaw == WRONG_SHAPE || found.flaw == SOUND ||
        (found.flaw == NEW_COLUMN && !has_reading))
        t->best = found;
    return found.flaw == SOUND;
}

static bool attempt_free(trial *t, const exg_fields *words)
{
    mps_section section = t->reader->section;
    if (t->reader->format == EXG_FORMAT_FIXED_MPS)
        return false;
    return attempt(t, words, true) ||
           (section >= MPS_RHS && section <= MPS_BOUNDS && attempt(t, words, false));
}

static bool attempt_fixed(trial *t, exg_word line)
{
    mps_reader *r = t->reader;
    exg_fields fields;
    bool typed = r->section == MPS_ROWS || r->section == MPS_BOUNDS;
    if (r->format == EXG_FORMAT_FREE_MPS ||
        !exg_split_fixed(line.text, line.length, typed, &fields) || !attempt(t, &fields, true))
        return false;
    r->prefers_fixed |= memchr(t->record->owner.text, ' ', t->record->owner.length) != NULL;
    return true;
}

static finding best_reading(mps_reader *reader, mps_record *record)
{
    const exg_word line = reader->line->text;
    trial t = {reader, record, MISSHAPEN};
    const bool fixed_first = reader->prefers_fixed;
    const bool is_sound = (fixed_first && attempt_fixed(&t, line)) ||
                          attempt_free(&t, &reader->line->words) ||
                          (!fixed_first && attempt_fixed(&t, line));
    return is_sound ? FINE : t.best;
}

exgap_error exg_mps_parse(mps_reader *reader, mps_record *record)
{
    const finding found = best_reading(reader, record);
    return found.flaw == SOUND || found.flaw == NEW_COLUMN
               ? EXGAP_OK
               : refuse(reader, reader->line->text, found);
}
