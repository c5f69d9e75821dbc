/* Tells the format of a file from its start, and hands the file to that format's reader. */
#include <sys/stat.h>
#include <unistd.h>

#include "io/lp/lp.h"
#include "io/matrix/layout.h"
#include "io/matrix/matrix.h"
#include "io/text.h"

enum {
    HEAD_SIZE = 64 << 10,
    /* How far an archive is read on after an error, to see whether damage caused it. */
    SEARCH_FOR_DAMAGE = 8 << 20
};

typedef struct {
    exg_format format; /* EXG_FORMAT_AUTO for a file that is plainly no model */
    const char *fault; /* why it cannot be read, or NULL */
} recognition;

/* Cuts the last extension off a name. */
static exg_word take_extension(exg_word *name)
{
    size_t start = name->length;
    while (start > 0 && name->text[start - 1] != '.')
        start--;
    if (start == 0)
        return exg_word_of("");
    exg_word extension = {name->text + start, name->length - start};
    name->length = start - 1;
    return extension;
}

static exg_format format_by_name(const char *path)
{
    static const struct {
        const char *extensions;
        exg_format format;
    } NAMES[] = {{"mps qps fmps rew", EXG_FORMAT_MPS},
                 {"lp", EXG_FORMAT_LP},
                 {"mtx mm", EXG_FORMAT_MTX},
                 {"csv tsv", EXG_FORMAT_CSV},
                 {"npy", EXG_FORMAT_NPY},
                 {"nfg", EXG_FORMAT_NFG},
                 {"efg", EXG_FORMAT_EFG}};
    exg_word name = exg_word_of(path), extension = take_extension(&name);
    while (exg_word_in(extension, "gz bz2 xz zst zstd"))
        extension = take_extension(&name);
    for (size_t k = 0; k < sizeof NAMES / sizeof *NAMES; k++)
        if (exg_word_in(extension, NAMES[k].extensions))
            return NAMES[k].format;
    return EXG_FORMAT_AUTO;
}

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* What users take for a model by mistake, or NULL. */
static const char *name_impostor(const char *head, size_t size)
{
    enum { TAR_MAGIC = 257 };
    const char *text = head + strspn(head, " \t\r\n");
    exg_word tag = {text, strcspn(text, "> \t\r\n")};
    if (text == head + size && size < HEAD_SIZE)
        return "the file is empty";
    if (exg_word_in(tag, "<!doctype <html <head <body <?xml <!--"))
        return "this is an HTML or XML page, not a model; a download may have failed";
    if (starts_with(head, "version https://git-lfs"))
        return "this is a Git LFS pointer, not a model; fetch the file with 'git lfs pull'";
    if (starts_with(head, "PK\3\4"))
        return "this is a zip archive or a workbook; unpack it, or save the sheet as CSV";
    if (size > TAR_MAGIC && strlen(head) < TAR_MAGIC && starts_with(head + TAR_MAGIC, "ustar"))
        return "this is a tar archive; unpack it first";
    return NULL;
}

static bool has_only_comments(const char *head, char mark)
{
    bool some = false;
    for (head += strspn(head, " \t\r\n"); *head == mark; head += strspn(head, " \t\r\n")) {
        head += strcspn(head, "\r\n");
        some = true;
    }
    return some && *head == '\0';
}

/* By signatures and keywords. */
static recognition recognize(exg_format named, const char *head, size_t size)
{
    if (exg_looks_like_mps(head))
        return (recognition){EXG_FORMAT_MPS, NULL};
    if (exg_looks_like_emps(head))
        return (recognition){EXG_FORMAT_MPS, "this is Netlib's packed emps form of MPS; expand it "
                                             "with Netlib's program emps first"};
    if (exg_looks_like_cplex(head))
        return (recognition){EXG_FORMAT_LP, NULL};
    if (named == EXG_FORMAT_AUTO && size >= HEAD_SIZE && has_only_comments(head, '*'))
        return (recognition){EXG_FORMAT_MPS, NULL};
    if (named == EXG_FORMAT_AUTO && size >= HEAD_SIZE && has_only_comments(head, '\\'))
        return (recognition){EXG_FORMAT_LP, NULL};
    /* Triplets that lost their banner would pass for a table of three columns. */
    exg_format format = exg_matrix_signature(head, size);
    return (recognition){format == EXG_FORMAT_AUTO && named == EXG_FORMAT_MTX ? named : format,
                         NULL};
}

static exgap_error inspect(exgap_context *context, exg_stream *stream, recognition *found)
{
    const char *head = NULL;
    size_t size = 0;
    EXG_TRY(exg_stream_peek(stream, HEAD_SIZE, &head, &size));
    exg_format named = format_by_name(exg_stream_path(stream));
    bool is_table = named == EXG_FORMAT_CSV; /* which says little: most tables are no models */
    *found = (recognition){context->options.format, name_impostor(head, size)};
    if (found->format == EXG_FORMAT_AUTO && !found->fault)
        *found = recognize(named, head, size);
    if (found->format != EXG_FORMAT_AUTO)
        return EXGAP_OK;
    exg_layout layout = {0};
    if (!found->fault && (is_table || strlen(head) == size))
        EXG_TRY(exg_find_layout(context, stream, EXG_NAMES_AUTO, &layout));
    if (is_table ? layout.may_be_game : layout.is_game)
        found->format = EXG_FORMAT_CSV;
    else if (!is_table)
        found->format = named;
    if (found->format == EXG_FORMAT_AUTO && !found->fault)
        found->fault = "unknown format: this is not MPS, CPLEX LP, Matrix Market, a table of "
                       "numbers, NumPy or Gambit; --format names the format";
    return EXGAP_OK;
}

static exgap_error read_stream(exgap_context *context, exg_stream *stream, exgap_problem **out)
{
    recognition found;
    EXG_TRY(inspect(context, stream, &found));
    if (found.fault)
        return exg_fail_at(context, exg_stream_path(stream), 0, "%s", found.fault);
    switch (found.format) {
    case EXG_FORMAT_MPS:
    case EXG_FORMAT_FIXED_MPS:
    case EXG_FORMAT_FREE_MPS:
        return exg_read_mps(context, stream, found.format, out);
    case EXG_FORMAT_LP:
        return exg_read_cplex(context, stream, out);
    default:
        if (context->options.sense != EXG_SENSE_AUTO)
            return exg_fail(context, EXGAP_ERR_ARGUMENT,
                            "--maximize and --minimize need a linear program, but %.4000s is a "
                            "matrix, whose row player maximizes",
                            exg_stream_path(stream));
        return exg_read_matrix(context, stream, found.format, out);
    }
}

static exgap_error read_file(exgap_context *context, const char *path, exgap_problem **out)
{
    exg_stream *stream = NULL;
    EXG_TRY(exg_stream_open(context, path, &stream));
    int warning_count = context->warning_count;
    exgap_error error = read_stream(context, stream, out);
    if (error == EXGAP_OK || error == EXGAP_ERR_INPUT) {
        exgap_error damage = exg_stream_verify(stream, error ? SEARCH_FOR_DAMAGE : SIZE_MAX);
        error = damage != EXGAP_OK ? damage : error;
    }
    if (error == EXGAP_ERR_MEMORY && strcmp(context->message, "out of memory") == 0)
        exg_fail(context, error, "%.4000s: out of memory: the model is too large to read here",
                 exg_stream_path(stream));
    exg_stream_close(stream);
    if (error != EXGAP_OK) {
        context->warning_count = warning_count;
        exgap_problem_free(*out);
        *out = NULL;
    }
    return error;
}

exgap_error exgap_problem_read(exgap_context *context, const char *path, exgap_problem **out)
{
    if (out)
        *out = NULL;
    if (!context || !path || !out)
        return exg_fail(context, EXGAP_ERR_ARGUMENT, "reading needs a path and a place to put it");
    exg_start_clock(context);
    const exg_phase outer = exg_phase_enter(&context->phases, EXG_PHASE_READ);
    exg_set_activity(context, "reading", 0, 0);
    const exgap_error error = read_file(context, path, out);
    for (int side = 0; *out && side < 2; side++)
        exg_names_drop_index((*out)->axis[side].names);
    exg_set_activity(context, NULL, 0, 0);
    exg_phase_enter(&context->phases, outer);
    return error;
}

static bool is_readable_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, R_OK) == 0;
}

exgap_error exgap_detect_format(exgap_context *context, const char *path, const char **format)
{
    if (format)
        *format = NULL;
    if (!context || !path || !format)
        return exg_fail(context, EXGAP_ERR_ARGUMENT,
                        "detection needs a path and a place to put it");
    exg_start_clock(context);
    exg_stream *stream = NULL;
    recognition found = {EXG_FORMAT_AUTO, NULL};
    exgap_error error = exg_stream_open(context, path, &stream);
    if (error == EXGAP_OK)
        error = inspect(context, stream, &found);
    exg_stream_close(stream);
    /* What a damaged archive holds cannot be seen; reading it will name the damage. */
    if (error == EXGAP_ERR_INPUT && is_readable_file(path)) {
        exg_format named = format_by_name(path);
        found.format = named != EXG_FORMAT_AUTO ? named : EXG_FORMAT_MPS;
        error = EXGAP_OK;
    }
    if (error == EXGAP_OK && found.format != EXG_FORMAT_AUTO)
        *format = exg_format_name(found.format);
    return error;
}
