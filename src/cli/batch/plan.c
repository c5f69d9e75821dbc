#include "cli/batch/plan.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/batch/folder.h"
#include "cli/batch/support.h"
#include "cli/text.h"

enum { FORMAT_VERSION = 1, READ_ATTEMPTS = 5 };

bool plan_exists(const char *folder)
{
    char *path = folder_path(folder, PLAN_FILE);
    refresh_folder(folder);
    bool exists = access(path, F_OK) == 0;
    free(path);
    return exists;
}

char *run_path(const batch_plan *plan, const batch_instance *instance, const char *file)
{
    return format_text("%s/" RUNS_FOLDER "/%s/%s", plan->folder, instance->name, file);
}

static bool read_instance(json_t *entry, batch_instance *instance)
{
    const char *file = "", *name = "", *hash = "", *stamp = "";
    json_int_t size = 0;
    json_t *reference = NULL;
    if (json_unpack(entry, "{s:s, s:s, s:s, s?s, s:I, s?o}", "file", &file, "name", &name, "hash",
                    &hash, "stamp", &stamp, "size", &size, "reference", &reference) != 0 ||
        strchr(name, '/') || name[0] == '.')
        return false;
    *instance = (batch_instance){.file = need(strdup(file)),
                                 .name = need(strdup(name)),
                                 .settled = stamp[0] != '\0',
                                 .size = size,
                                 .reference = json_incref(reference)};
    (void)snprintf(instance->hash, HASH_SIZE, "%s", hash);
    (void)snprintf(instance->stamp, STAMP_SIZE, "%s", stamp);
    return true;
}

static bool read_plan(json_t *root, batch_plan *plan)
{
    json_t *entries = NULL;
    json_int_t skipped = 0;
    batch_array *array = &plan->array;
    if (json_unpack(root, "{s:O, s:i, s?{s:i, s:i, s:i}, s:F, s:I, s:o}", "settings",
                    &plan->settings, "parts", &plan->parts, "array", "first", &array->first, "step",
                    &array->step, "count", &array->count, "reference_tolerance",
                    &plan->reference_tolerance, "skipped", &skipped, "instances", &entries) != 0 ||
        !json_is_object(json_object_get(plan->settings, "options")) || !json_is_array(entries) ||
        plan->parts < 1 || (array->count && array->step < 1))
        return false;
    plan->skipped = (size_t)skipped;
    plan->skipped_files = json_incref(json_object_get(root, "skipped_files"));
    plan->instances = need(calloc(json_array_size(entries) + 1, sizeof *plan->instances));
    for (; plan->count < json_array_size(entries); plan->count++)
        if (!read_instance(json_array_get(entries, plan->count), &plan->instances[plan->count]))
            return false;
    return true;
}

bool plan_load(const char *folder, batch_plan *plan, cli_failure *failure)
{
    *plan = (batch_plan){.folder = folder};
    char *path = folder_path(folder, PLAN_FILE);
    bool ok = access(path, R_OK) == 0 || fail_on(failure, path);
    json_t *root = NULL;
    /* On NFS a read fails if another node replaces the file meanwhile. */
    for (int attempt = 0; ok && !root && attempt < READ_ATTEMPTS; attempt++)
        root = json_load_file(path, 0, NULL);
    double format = number_field(root, "format");
    if (ok && format > FORMAT_VERSION)
        ok =
            cli_fail(failure, "%s: a newer exgap wrote this batch, in format %g; this one reads %d",
                     path, format, FORMAT_VERSION);
    if (ok && (format != FORMAT_VERSION || !read_plan(root, plan)))
        ok = cli_fail(failure,
                      "%s: damaged, or no batch of exgap's; without this file the batch's "
                      "command resumes",
                      path);
    json_decref(root);
    free(path);
    return ok;
}

static json_t *instance_json(const batch_instance *instance)
{
    return json_pack("{s:o, s:s, s:s, s:s*, s:I, s:O*}", "file", cli_json_string(instance->file),
                     "name", instance->name, "hash", instance->hash, "stamp",
                     instance->settled ? instance->stamp : NULL, "size", (json_int_t)instance->size,
                     "reference", instance->reference);
}

static json_t *array_json(batch_array array)
{
    if (!array.count)
        return NULL;
    return json_pack("{s:i, s:i, s:i}", "first", array.first, "step", array.step, "count",
                     array.count);
}

bool plan_save(const batch_plan *plan, cli_failure *failure)
{
    json_t *entries = json_array();
    for (size_t i = 0; i < plan->count; i++)
        json_array_append_new(entries, instance_json(&plan->instances[i]));
    json_t *root = need(json_pack("{s:i, s:O, s:i, s:o*, s:f, s:I, s:O*, s:o}", "format",
                                  FORMAT_VERSION, "settings", plan->settings, "parts", plan->parts,
                                  "array", array_json(plan->array), "reference_tolerance",
                                  plan->reference_tolerance, "skipped", (json_int_t)plan->skipped,
                                  "skipped_files", plan->skipped_files, "instances", entries));
    char *path = folder_path(plan->folder, PLAN_FILE);
    bool ok = write_whole(path, dump_json, root, failure);
    free(path);
    json_decref(root);
    return ok;
}

void plan_free(batch_plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        free(plan->instances[i].file);
        free(plan->instances[i].name);
        json_decref(plan->instances[i].reference);
        json_decref(plan->instances[i].result);
    }
    free(plan->instances);
    json_decref(plan->settings);
    json_decref(plan->skipped_files);
    *plan = (batch_plan){0};
}

/* Parts may differ in their threads, which change no answer. */
static json_t *without_threads(const json_t *settings)
{
    json_t *copy = json_deep_copy(settings);
    json_object_del(json_object_get(copy, "options"), "threads");
    return copy;
}

bool plans_agree(const batch_plan *first, const batch_plan *second)
{
    json_t *ours = without_threads(first->settings), *theirs = without_threads(second->settings);
    bool agree =
        json_equal(ours, theirs) && first->parts == second->parts && first->count == second->count;
    json_decref(ours);
    json_decref(theirs);
    for (size_t i = 0; agree && i < first->count; i++)
        agree = same_text(first->instances[i].name, second->instances[i].name) &&
                same_text(first->instances[i].hash, second->instances[i].hash);
    return agree;
}

static int larger_first(const void *first, const void *second)
{
    const batch_instance *a = *(batch_instance *const *)first;
    const batch_instance *b = *(batch_instance *const *)second;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return strcmp(a->name, b->name);
}

batch_instance **plan_by_size(const batch_plan *plan)
{
    batch_instance **sorted = need(calloc(plan->count + 1, sizeof(batch_instance *)));
    for (size_t i = 0; i < plan->count; i++)
        sorted[i] = &plan->instances[i];
    qsort(sorted, plan->count, sizeof(batch_instance *), larger_first);
    return sorted;
}
