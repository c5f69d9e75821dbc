#include "cli/batch/reference.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/arguments.h"
#include "cli/batch/record.h"
#include "cli/batch/support.h"
#include "cli/batch/table.h"

/* A reference's "claim" is a status of ours, or one of the tags =opt=, =best=, =inf= and =unbd=,
 * which speak of the model with its integer columns. */

#define BLANKS " \t\r\n"

static bool is_any(const char *text, const char *const *words)
{
    while (*words && !same_text(text, *words))
        words++;
    return *words != NULL;
}

static void add_claim(json_t *claims, const char *name, const char *claim, double objective)
{
    json_t *number = isfinite(objective) ? json_real(objective) : NULL;
    json_object_set_new_nocheck(claims, name + (strncmp(name, "./", 2) == 0 ? 2 : 0),
                                json_pack("{s:s, s:o*}", "claim", claim, "objective", number));
}

/* A row that names another status, as a batch's own results.csv may, claims nothing. */
static bool add_row(void *claims, const table_row *row, cli_failure *failure)
{
    const char *file = table_cell(row, "file"), *status = table_cell(row, "status");
    const char *text = table_cell(row, "objective");
    double objective = NAN;
    file += file[0] == '\'';
    if (strcasecmp(status, "infeasible") == 0)
        add_claim(claims, file, "infeasible", NAN);
    else if (strcasecmp(status, "unbounded") == 0)
        add_claim(claims, file, "unbounded", NAN);
    else if (!text[0] || (status[0] && strcasecmp(status, "optimal") != 0))
        return true;
    else if (exg_csv_value(text, &objective) == EXG_CELL_NUMBER)
        add_claim(claims, file, "optimal", objective);
    else
        return fail_at_line(failure, row->path, row->line, "expected an objective, not", text);
    return true;
}

static bool add_solu_line(json_t *claims, char *line, const char *path, int64_t number,
                          cli_failure *failure)
{
    char *rest = NULL;
    const char *tag = strtok_r(line + byte_order_mark(line), BLANKS, &rest);
    if (!tag || tag[0] == '#')
        return true;
    const char *name = strtok_r(NULL, BLANKS, &rest), *text = strtok_r(NULL, BLANKS, &rest);
    if (tag[0] != '=' || !name)
        return fail_at_line(failure, path, number, "expected '=tag= name value', not", tag);
    double objective = NAN;
    bool has_value = same_text(tag, "=opt=") || same_text(tag, "=best=");
    if (has_value && !(text && cli_parse_number(text, &objective) && isfinite(objective)))
        return fail_at_line(failure, path, number, "expected an objective after", name);
    if (has_value || same_text(tag, "=inf=") || same_text(tag, "=unbd="))
        add_claim(claims, name, tag, objective);
    return true;
}

static bool read_claims(const char *path, json_t *claims, cli_failure *failure)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return fail_on(failure, path);
    char *line = NULL;
    size_t capacity = 0;
    bool ok = true, is_solu = false;
    for (int64_t number = 1; ok && getline(&line, &capacity, file) > 0; number++) {
        char first = line[byte_order_mark(line) + strspn(line + byte_order_mark(line), BLANKS)];
        is_solu = is_solu || first == '=';
        if (!is_solu && first != '#' && first != '\0')
            break;
        ok = add_solu_line(claims, line, path, number, failure);
    }
    free(line);
    (void)fclose(file);
    static const char *const COLUMNS[] = {"file", "objective", NULL};
    return is_solu ? ok : table_read(path, COLUMNS, add_row, claims, failure);
}

/* Cuts off a last extension of a model's file or of its compression, if there is one. */
static bool cut_extension(char *path)
{
    static const char *const EXTENSIONS[] = {".gz",  ".efg", ".qps", ".QPS", ".nl", ".bz2",
                                             ".xz",  ".zst", ".mps", ".MPS", ".lp", ".mtx",
                                             ".csv", ".txt", ".npy", ".nfg", NULL};
    char *dot = strrchr(path, '.');
    if (!dot || !is_any(dot, EXTENSIONS))
        return false;
    *dot = '\0';
    return true;
}

/* The claim that names the longest end of the path, with as many of its extensions as can be. */
static json_t *find_by_end(const json_t *claims, const char *path)
{
    json_t *claim = NULL;
    for (const char *end = path; *end && !claim; end += 1 + strcspn(end + 1, "/")) {
        char *name = need(strdup(end + (end > path)));
        do
            claim = json_object_get(claims, name);
        while (!claim && cut_extension(name));
        free(name);
    }
    return claim;
}

/* Whether the folders of two paths agree, from the last back, as far as both name any. */
static bool folders_agree(const char *a, const char *b)
{
    const char *p = last_component(a), *q = last_component(b);
    while (p > a && q > b && p[-1] == q[-1])
        p--, q--;
    const bool has_ended[2] = {p == a || (p[-1] == '.' && *p == '/'),
                               q == b || (q[-1] == '.' && *q == '/')};
    return (has_ended[0] && (has_ended[1] || *p == '/' || q[-1] == '/')) ||
           (has_ended[1] && (*q == '/' || p[-1] == '/'));
}

/* The claims' names by their bare names, such as "afiro" for "netlib/afiro.mps.gz". A bare name
 * that two of them share gets null. */
static json_t *index_by_bare_name(json_t *claims)
{
    json_t *index = json_object(), *claim = NULL;
    const char *key = NULL;
    json_object_foreach(claims, key, claim)
    {
        char *name = need(strdup(last_component(key)));
        while (cut_extension(name))
            continue;
        json_object_set_new_nocheck(
            index, name, json_object_get(index, name) ? json_null() : json_string_nocheck(key));
        free(name);
    }
    return index;
}

bool reference_attach(const char *path, batch_plan *plan, cli_failure *failure)
{
    json_t *claims = json_object();
    bool ok = read_claims(path, claims, failure);
    json_t *bare = index_by_bare_name(claims);
    size_t matched = 0;
    for (size_t i = 0; ok && i < plan->count; i++) {
        batch_instance *instance = &plan->instances[i];
        json_t *claim = find_by_end(claims, instance->file);
        const char *namesake = json_string_value(find_by_end(bare, last_component(instance->file)));
        if (!claim && namesake && folders_agree(namesake, instance->file))
            claim = json_object_get(claims, namesake);
        json_decref(instance->reference);
        instance->reference = json_is_object(claim) ? json_incref(claim) : NULL;
        matched += instance->reference != NULL;
    }
    if (ok && !matched)
        print_note("warning: %s has an answer for none of the instances", path);
    json_decref(claims);
    json_decref(bare);
    return ok;
}

/* As for a minimization: the optimum lies between the result's objective and bound, give or take
 * the tolerance. A feasible point's objective limits it only from above. */
static bool objective_agrees(const batch_plan *plan, const batch_instance *instance, bool one_sided)
{
    double sign = record_facts_of(instance).maximize ? -1 : 1;
    double known = sign * number_field(instance->reference, "objective");
    double p = sign * number_field(instance->result, "objective");
    double d = sign * number_field(instance->result, "bound");
    double slack = plan->reference_tolerance * (1 + fabs(known));
    return fmin(p, d) <= known + slack && (one_sided || fmax(p, d) >= known - slack);
}

json_t *reference_agrees(const batch_plan *plan, const batch_instance *instance)
{
    if (!instance->reference || !record_has_verdict(instance))
        return NULL;
    const char *claim = text_field(instance->reference, "claim"), *status = record_status(instance);
    bool relaxed = claim[0] == '=' && record_facts_of(instance).relaxed;
    if (same_text(claim, "infeasible") || same_text(claim, "=inf=")) {
        bool infeasible = same_text(status, "infeasible");
        return relaxed && !infeasible ? NULL : json_boolean(infeasible);
    }
    if (same_text(claim, "unbounded") || same_text(claim, "=unbd="))
        return json_boolean(same_text(status, "unbounded"));
    bool one_sided = relaxed || same_text(claim, "=best=");
    if (same_text(status, "unbounded"))
        return json_boolean(one_sided);
    return json_boolean(same_text(status, "optimal") &&
                        objective_agrees(plan, instance, one_sided));
}
