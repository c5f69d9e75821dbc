#include "cli/batch/inputs.h"

#include <fts.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/batch/fingerprint.h"
#include "cli/batch/folder.h"
#include "cli/batch/support.h"
#include "cli/batch/table.h"
#include "cli/text.h"

typedef struct {
    exgap_context *context; /* without the options, whose limits are for solves */
    const batch_plan *earlier;
    batch_plan *plan;
    json_t *earlier_index;              /* by run name */
    json_t *taken, *skipped, *excluded; /* by canonical path */
} gatherer;

/* The path with its folder resolved. A link to a file stays distinct from its target. */
static char *canonical_path(const char *path)
{
    const char *name = last_component(path);
    char *parent = format_text("%.*s.", (int)(name - path), path), *real = realpath(parent, NULL);
    char *canonical = folder_path(real ? real : parent, name);
    free(parent);
    free(real);
    return canonical;
}

/* Without "./" and doubled slashes, so that these do not make another instance of a file. */
static char *tidy_path(const char *path)
{
    char *tidy = need(strdup(path)), *end = tidy;
    while (*path) {
        bool after_slash = end > tidy && end[-1] == '/';
        if ((after_slash || end == tidy) && path[0] == '.' && path[1] == '/')
            path += 1 + strspn(path + 1, "/");
        else if (after_slash && path[0] == '/')
            path++;
        else
            *end++ = *path++;
    }
    *end = '\0';
    if (!same_text(tidy, "-"))
        return tidy;
    free(tidy);
    return format_text("./-"); /* a file, not standard input */
}

static const batch_instance *earlier_instance(const gatherer *g, const char *name)
{
    const json_t *index = json_object_get(g->earlier_index, name);
    return index ? &g->earlier->instances[json_integer_value(index)] : NULL;
}

static bool add_instance(gatherer *g, const char *path, bool named)
{
    batch_plan *plan = g->plan;
    batch_instance instance = {.file = tidy_path(path)};
    instance.name = run_name(instance.file);
    if (!fingerprint_take(g->context, &instance, earlier_instance(g, instance.name), named)) {
        free(instance.file);
        free(instance.name);
        return false;
    }
    plan->instances = with_room(plan->instances, plan->count, sizeof *plan->instances);
    plan->instances[plan->count++] = instance;
    return true;
}

static json_t *skip_record(const char *path, const char *reason)
{
    return json_pack("{s:o, s:s}", "file", cli_json_string(path), "reason", reason);
}

static void add_file(gatherer *g, const char *path, bool named)
{
    char *canonical = canonical_path(path);
    bool is_excluded = json_object_get(g->excluded, canonical);
    if (json_object_get(g->taken, canonical) || (!is_excluded && add_instance(g, path, named))) {
        json_object_set_new_nocheck(g->taken, canonical, json_true());
        json_object_del(g->skipped, canonical);
    } else {
        json_object_set_new_nocheck(
            g->skipped, canonical,
            skip_record(path, is_excluded ? "the file of an option" : "no model"));
    }
    free(canonical);
}

static bool is_batch_output(const FTSENT *entry)
{
    if (!is_batch_entry(entry->fts_name))
        return false;
    char *parent = need(strndup(entry->fts_path, entry->fts_pathlen - entry->fts_namelen));
    bool is_output = plan_exists(parent);
    free(parent);
    return is_output;
}

static int by_name(const FTSENT **first, const FTSENT **second)
{
    return strcmp((*first)->fts_name, (*second)->fts_name);
}

/* Follows links, but not in circles. Hidden entries and the output of batches are passed over. */
static void add_folder(gatherer *g, const char *path)
{
    char *roots[] = {need(strdup(path)), NULL};
    FTS *tree = need(fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, by_name));
    for (FTSENT *entry; (entry = fts_read(tree));) {
        int kind = entry->fts_info;
        bool is_below = entry->fts_level > 0, is_output = is_below && is_batch_output(entry);
        bool is_hidden = is_below && !is_output && entry->fts_name[0] == '.';
        if (is_hidden && kind != FTS_DP)
            json_array_append_new(g->plan->skipped_files, skip_record(entry->fts_path, "hidden"));
        if (is_hidden || is_output)
            fts_set(tree, entry, FTS_SKIP);
        else if (kind == FTS_DEFAULT)
            json_object_set_new_nocheck(g->skipped, entry->fts_path,
                                        skip_record(entry->fts_path, "not a regular file"));
        else if (kind != FTS_D && kind != FTS_DP && kind != FTS_DC)
            add_file(g, entry->fts_path, kind != FTS_F);
    }
    fts_close(tree);
    free(roots[0]);
}

static void add_path(gatherer *g, const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        add_folder(g, path);
    else
        add_file(g, path, true);
}

/* A path that the working folder lacks is looked for beside the list. */
static void add_listed(gatherer *g, const char *list, const char *path)
{
    struct stat status;
    char *beside = format_text("%.*s%s", (int)(last_component(list) - list), list, path);
    bool is_beside = path[0] != '/' && lstat(path, &status) != 0 && lstat(beside, &status) == 0;
    add_path(g, is_beside ? beside : path);
    free(beside);
}

static bool add_list(gatherer *g, const char *list, cli_failure *failure)
{
    FILE *file = fopen(list, "r");
    if (!file)
        return fail_on(failure, list);
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, file) > 0) {
        line[strcspn(line, "\r\n")] = '\0';
        const char *path = line + byte_order_mark(line);
        if (path[strspn(path, " \t")] != '\0' && path[0] != '#')
            add_listed(g, list, path);
    }
    bool ok = feof(file) || fail_on(failure, list);
    free(line);
    (void)fclose(file);
    return ok;
}

/* The files of these options may lie among the models, and look like games. */
static void exclude_option_files(gatherer *g, const cli_arguments *arguments)
{
    static const char *const OPTIONS[] = {"reference", "c", "b"};
    for (size_t i = 0; i < sizeof OPTIONS / sizeof *OPTIONS; i++) {
        if (!cli_has(arguments, OPTIONS[i]))
            continue;
        char *canonical = canonical_path(cli_value(arguments, OPTIONS[i]));
        json_object_set_new_nocheck(g->excluded, canonical, json_true());
        free(canonical);
    }
}

bool inputs_gather(const cli_arguments *arguments, const batch_plan *earlier, batch_plan *plan,
                   cli_failure *failure)
{
    gatherer g = {need(exgap_context_create()),
                  earlier,
                  plan,
                  json_object(),
                  json_object(),
                  json_object(),
                  json_object()};
    for (size_t i = 0; i < earlier->count; i++)
        json_object_set_new(g.earlier_index, earlier->instances[i].name,
                            json_integer((json_int_t)i));
    plan->skipped_files = json_array();
    exclude_option_files(&g, arguments);
    bool ok = true;
    for (int i = 0; ok && i < arguments->operand_count; i++) {
        const char *input = arguments->operands[i];
        if (same_text(input, "-"))
            ok = cli_fail(failure, "a batch cannot read a model from standard input");
        else if (input[0] == '@')
            ok = add_list(&g, input + 1, failure);
        else
            add_path(&g, input);
    }
    plan->skipped = json_object_size(g.skipped);
    for (void *at = json_object_iter(g.skipped); at; at = json_object_iter_next(g.skipped, at))
        json_array_append(plan->skipped_files, json_object_iter_value(at));
    for (size_t i = 0; i < json_array_size(plan->skipped_files); i++) {
        const json_t *entry = json_array_get(plan->skipped_files, i);
        print_note("skipped %s: %s", text_field(entry, "file"), text_field(entry, "reason"));
    }
    if (ok && !plan->count)
        ok = cli_fail(failure, "found no model among the inputs (%zu other files)", plan->skipped);
    exgap_context_free(g.context);
    json_decref(g.earlier_index);
    json_decref(g.taken);
    json_decref(g.skipped);
    json_decref(g.excluded);
    return ok;
}
