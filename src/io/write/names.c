#include "io/write/names.h"

#include <stdio.h>

#include "io/lp/ranged_rows.h"
#include "io/text.h"

/* CPLEX and Gurobi take 255 bytes. A replacement leaves room for two numbers. */
enum { LONGEST_NAME = EXG_WRITTEN_NAME_SIZE - sizeof EXG_UPPER_SIDE, LONGEST_STEM = 200 };

static const char MPS_KEYWORDS[] = "name objsense qsection qcmatrix csection 'marker' marker";
static const char LP_KEYWORDS[] =
    "min minimize minimise minimum max maximize maximise maximum st s.t. st. s.t subject subj such "
    "lazy user model delayed bound bounds gen general generals gencons g.c. integer integers bin "
    "binary binaries semi semis semicontinuous sos sos1 sos2 pwl pwlobj end free inf infinity nan";

/* The byte that stands for the first one of `text`. */
static char safe_byte(const char *text, bool is_lp)
{
    if (exg_is_blank(*text) || *text == '\x7f')
        return '_';
    if (!is_lp || (exg_lower(*text) >= 'a' && exg_lower(*text) <= 'z') || exg_is_digit(*text))
        return *text;
    if (*text == '[' || *text == ']')
        return *text == '[' ? '(' : ')';
    return (char)(strchr("+-*/^:<>=\\", *text) || strcmp(text, EXG_UPPER_SIDE) == 0 ? '_' : *text);
}

/* Whether a name would pass for a keyword, a number or a comment. */
static bool needs_prefix(const char *name, bool is_lp)
{
    bool may_be_keyword = !strpbrk(name, "_(03456789");
    if (may_be_keyword && exg_word_in(exg_word_of(name), is_lp ? LP_KEYWORDS : MPS_KEYWORDS))
        return true;
    if (strchr(is_lp ? "0123456789.,;()[]" : "*$", *name)) /* or is empty */
        return true;
    return is_lp && (strncmp(name, "\u2212", 3) == 0 || strncmp(name, "\u2013", 3) == 0);
}

static bool is_no_break_space(const char *text) { return text[0] == '\xc2' && text[1] == '\xa0'; }

static bool can_hold(const char *name, bool is_lp)
{
    const char *c = name;
    for (; *c; c++)
        if (safe_byte(c, is_lp) != *c || is_no_break_space(c))
            return false;
    return c - name <= LONGEST_NAME && !needs_prefix(name, is_lp);
}

void exg_make_name_unique(const exg_names *taken, char name[EXG_WRITTEN_NAME_SIZE])
{
    size_t stem = strlen(name);
    for (long long k = 2; taken && exg_names_find(taken, name, strlen(name)) >= 0; k++)
        (void)snprintf(name + stem, EXG_WRITTEN_NAME_SIZE - stem, "_%lld", k);
}

/* Keeps what it can of name i, as x_1 for "x 1". If that is taken it adds i + 1, as in x_1_7. */
static void replace(const exg_names *old, const exg_names *chosen, int64_t i, bool is_lp,
                    char text[EXG_WRITTEN_NAME_SIZE])
{
    const char *name = exg_names_get(old, i);
    size_t length = needs_prefix(name, is_lp);
    text[0] = '_';
    for (const char *c = name; *c && length < LONGEST_STEM; c += 1 + is_no_break_space(c))
        text[length++] = (char)(is_no_break_space(c) ? '_' : safe_byte(c, is_lp));
    text[length] = '\0';
    for (long long k = 0; exg_names_find(old, text, strlen(text)) >= 0 ||
                          exg_names_find(chosen, text, strlen(text)) >= 0;
         k++)
        (void)snprintf(text + length, EXG_WRITTEN_NAME_SIZE - length, k ? "_%lld_%lld" : "_%lld",
                       (long long)i + 1, k);
}

exgap_error exg_names_for_format(exgap_context *context, const exgap_problem *problem,
                                 exgap_side side, exg_format format, const char *path,
                                 exg_names **out)
{
    const exg_names *names = problem->axis[side].names;
    bool is_lp = format == EXG_FORMAT_LP, added = false;
    int64_t size = names ? problem->axis[side].size : 0, first = 0, replaced = 0;
    while (first < size && can_hold(exg_names_get(names, first), is_lp))
        first++;
    *out = first < size ? exg_names_create() : NULL;
    if (first == size)
        return EXGAP_OK;
    for (int64_t i = 0; i < size && *out; i++) {
        char text[EXG_WRITTEN_NAME_SIZE];
        const char *name = exg_names_get(names, i);
        if (i >= first && !can_hold(name, is_lp)) {
            replace(names, *out, i, is_lp, text);
            name = text;
            replaced++;
        }
        if (exg_names_insert(*out, name, strlen(name), &added) < 0) {
            exg_names_free(*out);
            *out = NULL;
        }
    }
    if (!*out)
        return exg_out_of_memory(context);
    exg_warn(context,
             "%.300s: %lld %s %s that the format cannot hold %s replaced, such as '%.200s' by '%s'",
             path, (long long)replaced, exg_side_name(side), replaced == 1 ? "name" : "names",
             replaced == 1 ? "is" : "are", exg_names_get(names, first), exg_names_get(*out, first));
    return EXGAP_OK;
}
