/* The sections of an MPS file. */
#include "io/lp/mps.h"

#include "io/lp/lp.h"
#include "io/number.h"

typedef struct {
    const char *keywords;
    mps_section section;
    const char *feature; /* of an unsupported one */
} heading;

static const heading HEADINGS[] = {
    {"name", MPS_NAME, NULL},
    {"objsense objsens objsen", MPS_OBJSENSE, NULL},
    {"objname", MPS_OBJNAME, NULL},
    {"rows lazycons usercuts delayedrows modelcuts", MPS_ROWS, NULL},
    {"columns", MPS_COLUMNS, NULL},
    {"rhs", MPS_RHS, NULL},
    {"ranges", MPS_RANGES, NULL},
    {"bounds", MPS_BOUNDS, NULL},
    {"endata", MPS_ENDATA, NULL},
    {"quadobj qmatrix qsection quads hessian", MPS_QUADRATIC, "quadratic constraints"},
    {"qcmatrix", MPS_UNSUPPORTED, "quadratic constraints"},
    {"csection", MPS_UNSUPPORTED, "conic constraints"},
    {"sos sets", MPS_UNSUPPORTED, "special ordered sets (SOS)"},
    {"indicators", MPS_UNSUPPORTED, "indicator constraints"},
    {"gencons", MPS_UNSUPPORTED, "general constraints"},
    {"pwlobj pwlcon pwlnam pwl", MPS_UNSUPPORTED, "piecewise-linear functions"},
    {"scenarios", MPS_UNSUPPORTED, "scenarios"},
    {NULL, MPS_NAME, NULL}};

typedef struct {
    mps_reader reader;
    const char *feature;
    exg_names *objective_name; /* empty without OBJNAME */
    bool has_rows, has_columns, has_sense, is_from_glpk;
    int64_t maximize_comment; /* its line */
    int64_t trailer;          /* the first line with text after ENDATA */
} mps_file;

static const heading *find_heading(exg_word word)
{
    const heading *h = HEADINGS;
    while (h->keywords && !exg_word_in(word, h->keywords))
        h++;
    return h->keywords ? h : NULL;
}

/* Names may spell keywords, and free files may indent anything or nothing. */
static const heading *as_heading(const mps_file *file, const char *line, const exg_fields *words)
{
    const mps_reader *r = &file->reader;
    bool indented = exg_is_blank(line[0]), alone = exg_fields_end(words, 1);
    if (indented && words->count > 1 && file->has_rows)
        return NULL;
    if (indented && r->section == MPS_OBJNAME && exg_names_count(file->objective_name) == 0)
        return NULL;
    const heading *h = find_heading(words->at[0]);
    if (!h || alone || !file->has_rows || r->section == MPS_ROWS)
        return h;
    double value = 0;
    exg_word last = words->at[words->count - 1];
    bool is_data = exg_parse_number(last, &value);
    bool has_argument = h->section == MPS_QUADRATIC && words->count == 2;
    return is_data && !has_argument && h->section != MPS_UNSUPPORTED ? NULL : h;
}

static exgap_error read_sense(mps_file *file, exg_word word)
{
    exg_builder *b = &file->reader.builder;
    bool maximizes = exg_word_in(word, EXG_MAXIMIZE_WORDS);
    if (!maximizes && !exg_word_in(word, EXG_MINIMIZE_WORDS))
        return EXG_REFUSE(b, "OBJSENSE must be MAX or MIN, not '%.*s'", EXG_SHOWN(word));
    b->sense = maximizes ? EXGAP_MAXIMIZE : EXGAP_MINIMIZE;
    file->has_sense = true;
    return EXGAP_OK;
}

/* The fields from `first` on, as one name. */
static exg_word join_fields(const exg_fields *words, int first)
{
    int last = first;
    while (!exg_fields_end(words, last + 1))
        last++;
    const char *start = words->at[first].text;
    return (exg_word){start, (size_t)(words->at[last].text - start) + words->at[last].length};
}

static exgap_error read_objective_name(mps_file *file, const exg_fields *words, int first)
{
    exg_builder *b = &file->reader.builder;
    if (file->has_columns || exg_names_count(file->objective_name) > 0)
        return EXG_REFUSE(b, "OBJNAME must name one row, and come before COLUMNS");
    exg_word name = join_fields(words, first);
    int64_t position = 0;
    bool added = false;
    return exg_builder_name(b, file->objective_name, name, &position, &added);
}

static exgap_error choose_objective(mps_file *file)
{
    mps_reader *r = &file->reader;
    if (exg_names_count(file->objective_name) == 0)
        return EXGAP_OK;
    const char *name = exg_names_get(file->objective_name, 0);
    r->objective = exg_names_find(r->free_rows, name, strlen(name));
    if (r->objective < 0)
        return EXG_REFUSE(&r->builder, "OBJNAME names '%.300s', which is no row of type N", name);
    return EXGAP_OK;
}

/* QSECTION names its row, and only the objective's is read. */
static exgap_error open_quadratic(mps_reader *r, const exg_fields *words)
{
    if (exg_word_in(words->at[0], "qsection") && !exg_fields_end(words, 1)) {
        exg_word row = join_fields(words, 1);
        if (!exg_names_match(r->free_rows, r->objective, row.text, row.length)) {
            r->section = MPS_UNSUPPORTED;
            return EXGAP_OK;
        }
    }
    exg_hessian *hessian = &r->builder.hessian;
    exg_hessian_form form = exg_word_in(words->at[0], "qmatrix") ? EXG_Q_SYMMETRIC : EXG_Q_TRIANGLE;
    if (hessian->T && hessian->form != form)
        return EXG_REFUSE(&r->builder, "QMATRIX cannot be mixed with QUADOBJ or QSECTION");
    hessian->form = form;
    return EXGAP_OK;
}

static exgap_error open_section(mps_file *file, const heading *h, const exg_fields *words)
{
    mps_reader *r = &file->reader;
    r->section = h->section;
    file->feature = h->feature;
    bool has_argument = !exg_fields_end(words, 1);
    switch (h->section) {
    case MPS_OBJSENSE:
        return has_argument ? read_sense(file, words->at[1]) : EXGAP_OK;
    case MPS_OBJNAME:
        return has_argument ? read_objective_name(file, words, 1) : EXGAP_OK;
    case MPS_ROWS:
        file->has_rows = true;
        return EXGAP_OK;
    case MPS_NAME:
        return file->has_rows ? EXG_REFUSE(&r->builder, "NAME must come before ROWS") : EXGAP_OK;
    default:
        if (!file->has_rows)
            return EXG_REFUSE(&r->builder, "ROWS must come before %.*s", EXG_SHOWN(words->at[0]));
        file->has_columns = true;
        EXG_TRY(choose_objective(file));
        return h->section == MPS_QUADRATIC ? open_quadratic(r, words) : EXGAP_OK;
    }
}

/* The word after 'MARKER', if the line has one. */
static const exg_word *find_marker(const exg_fields *words)
{
    for (int k = 0; k + 1 < words->count; k++)
        if (words->at[k].text[0] == '\'' && exg_word_in(words->at[k], "'marker'"))
            return &words->at[k + 1];
    bool is_bare = words->count == 3 && words->at[2].length == strlen("intorg") &&
                   exg_word_in(words->at[2], "intorg intend");
    return is_bare ? &words->at[2] : NULL;
}

static exgap_error read_marker(mps_reader *r, exg_word kind)
{
    if (exg_word_in(kind, "'sosorg' 'sosend' 'setorg' 'setend'"))
        return exg_builder_unsupported(&r->builder, "special ordered sets (SOS)");
    r->within_markers = exg_word_in(kind, "'intorg' intorg");
    if (!r->within_markers && !exg_word_in(kind, "'intend' intend"))
        return EXG_REFUSE(&r->builder, "unknown marker %.*s", EXG_SHOWN(kind));
    return EXGAP_OK;
}

static exgap_error read_record(mps_reader *r)
{
    const exg_fields *words = &r->line->words;
    const exg_word *marker = r->section == MPS_COLUMNS ? find_marker(words) : NULL;
    if (marker)
        return read_marker(r, *marker);
    if (words->count == 1 && !exg_is_blank(r->line->text.text[0]))
        return EXG_REFUSE(&r->builder, "unknown section '%.*s'", EXG_SHOWN(words->at[0]));
    mps_record record;
    EXG_TRY(exg_mps_parse(r, &record));
    return exg_mps_enter(r, &record);
}

/* PuLP writes the sense only in a comment, which no solver heeds, and GLPK signs its files. */
static void read_comment(mps_file *file, exg_word line)
{
    exg_fields words;
    exg_split_free(line.text + 1, line.length - 1, &words);
    if (words.count > 0 && (exg_word_in(words.at[0], "sense:maximize sense:max") ||
                            (words.count > 1 && exg_word_in(words.at[0], "sense:") &&
                             exg_word_in(words.at[1], EXG_MAXIMIZE_WORDS))))
        file->maximize_comment = file->reader.builder.line;
    file->is_from_glpk |=
        words.count == 3 && exg_word_in(words.at[0], "format:") && exg_word_in(words.at[2], "mps");
}

/* Where a line may start with a name, that name may start with a star. */
static bool is_comment(const char *line, const exg_fields *words, bool may_be_name)
{
    exg_word first = words->at[0];
    return line[0] == '*' || (exg_starts_comment(first) && (first.length == 1 || !may_be_name));
}

/* Some quadratic programs keep their matrix in a second part, after ENDATA. */
static exgap_error read_trailer(mps_file *file, const exg_fields *words)
{
    exg_builder *b = &file->reader.builder;
    file->trailer = file->trailer ? file->trailer : b->line;
    const heading *h = words->count <= 2 ? find_heading(words->at[0]) : NULL;
    if (h && h->section == MPS_QUADRATIC) {
        file->trailer = 0;
        return open_section(file, h, words);
    }
    return h && h->feature ? exg_builder_unsupported(b, h->feature) : EXGAP_OK;
}

static exgap_error read_line(mps_file *file, const mps_line *next)
{
    mps_reader *r = &file->reader;
    const exg_word line = next->text;
    const exg_fields *words = &next->words;
    r->line = next;
    r->builder.line++;
    if (words->count == 0)
        return EXGAP_OK;
    bool starts_with_name =
        r->section >= MPS_COLUMNS && r->section <= MPS_QUADRATIC && r->section != MPS_BOUNDS;
    if (is_comment(line.text, words, starts_with_name || r->section == MPS_OBJNAME)) {
        read_comment(file, line);
        return EXGAP_OK;
    }
    if (r->section == MPS_ENDATA)
        return read_trailer(file, words);
    const heading *h = as_heading(file, line.text, words);
    if (h)
        return open_section(file, h, words);
    switch (r->section) {
    case MPS_NAME:
        return EXG_REFUSE(&r->builder, "expected NAME, OBJSENSE or ROWS of an MPS file, not '%.*s'",
                          EXG_SHOWN(words->at[0]));
    case MPS_OBJSENSE:
        return read_sense(file, words->at[0]);
    case MPS_OBJNAME:
        return read_objective_name(file, words, 0);
    case MPS_UNSUPPORTED:
        return exg_builder_unsupported(&r->builder, file->feature);
    default:
        return read_record(r);
    }
}

static mps_line_kind classify(const mps_line *line, mps_section section)
{
    const exg_fields *words = &line->words;
    const bool is_indented = exg_is_blank(line->text.text[0]);
    if (words->count == 0 || line->text.text[0] == '*')
        return MPS_HARMLESS;
    if (words->count == 1 || exg_starts_comment(words->at[0]) ||
        (!is_indented && find_heading(words->at[0])))
        return MPS_OTHER;
    return section == MPS_COLUMNS && find_marker(words) ? MPS_HARMLESS : MPS_PLAIN;
}

static exgap_error read_any_line(void *file, const mps_line *line) { return read_line(file, line); }

static exgap_error read_file(mps_file *file, exg_stream *stream)
{
    exg_builder *b = &file->reader.builder;
    EXG_TRY(
        exg_mps_read_lines(&file->reader, stream, (mps_grammar){classify, read_any_line, file}));
    if (file->reader.section != MPS_ENDATA)
        return EXG_REFUSE(b, "the file ends without ENDATA, so it may be truncated");
    if (file->maximize_comment && !file->has_sense)
        exg_warn(b->context,
                 "%.600s:%lld: a comment asks to maximize, but without OBJSENSE the objective is "
                 "minimized as written; give --maximize to maximize it",
                 b->path, (long long)file->maximize_comment);
    if (file->is_from_glpk && b->offset != 0)
        exg_warn(b->context,
                 "%.600s: the objective's constant is read as %.15g, but the header is GLPK's, "
                 "which means the opposite sign: add %.15g for GLPK's objective",
                 b->path, b->offset, -2 * b->offset);
    if (file->trailer)
        exg_warn(b->context, "%.600s:%lld: the text after ENDATA is ignored", b->path,
                 (long long)file->trailer);
    return EXGAP_OK;
}

exgap_error exg_read_mps(exgap_context *context, exg_stream *stream, exg_format format,
                         exgap_problem **out)
{
    mps_file file = {.reader = {.format = format, .section = MPS_NAME, .column = -1}};
    mps_reader *r = &file.reader;
    exg_names **tables[] = {&file.objective_name,       &r->free_rows,
                            &r->sets[MPS_RHS].names,    &r->sets[MPS_RANGES].names,
                            &r->sets[MPS_BOUNDS].names, NULL};
    exgap_error error = exg_builder_start(&r->builder, context, stream, EXGAP_COLUMNS);
    for (int k = 0; tables[k]; k++) {
        *tables[k] = exg_names_create();
        if (!*tables[k])
            error = exg_out_of_memory(context);
    }
    if (error == EXGAP_OK)
        error = read_file(&file, stream);
    if (error == EXGAP_OK)
        error = exg_mps_finish(r, out);
    for (int k = 0; tables[k]; k++)
        exg_names_free(*tables[k]);
    exg_builder_release(&r->builder);
    return error;
}

/* Cuts the next line of `*text` that is neither blank nor a comment, and moves past it. */
static bool next_words(const char **text, exg_fields *words)
{
    while (**text) {
        const char *line = *text;
        size_t length = strcspn(line, "\r\n");
        *text += length + (line[length] != '\0');
        exg_split_free(line, length, words);
        if (words->count > 0 && !is_comment(line, words, false))
            return true;
    }
    return false;
}

/* A table's header or a note may start with "name" too, so ROWS must follow soon, on its own. */
bool exg_looks_like_mps(const char *head)
{
    enum { MOST_LINES_BEFORE_ROWS = 8 };
    exg_fields words;
    for (int seen = 0; seen < MOST_LINES_BEFORE_ROWS && next_words(&head, &words); seen++)
        if (exg_word_in(words.at[0], "rows") && exg_fields_end(&words, 1))
            return !next_words(&head, &words) || exg_word_in(words.at[0], "n e l g columns");
    return false;
}

static bool has_whole_numbers(const exg_fields *words)
{
    for (int k = 0; k < words->count; k++)
        if (strspn(words->at[k].text, "0123456789") != words->at[k].length)
            return false;
    return true;
}

/* After NAME come a line of eight counts and a line of three. */
bool exg_looks_like_emps(const char *head)
{
    enum { MOST_LINES_BEFORE_NAME = 40 };
    exg_fields words;
    for (int seen = 0; seen < MOST_LINES_BEFORE_NAME && next_words(&head, &words); seen++)
        if (words.at[0].length == strlen("NAME") && strncmp(words.at[0].text, "NAME", 4) == 0)
            return next_words(&head, &words) && words.count == EXG_MAX_FIELDS &&
                   has_whole_numbers(&words) && next_words(&head, &words) && words.count == 3 &&
                   has_whole_numbers(&words);
    return false;
}
