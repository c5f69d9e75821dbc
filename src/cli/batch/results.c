#include "cli/batch/results.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/batch/folder.h"
#include "cli/batch/record.h"
#include "cli/batch/reference.h"
#include "cli/batch/support.h"
#include "cli/text.h"

/* clang-format off */
static const char *const COLUMNS[] = {
    "file", "status", "objective", "bound", "gap", "primal_residual", "dual_residual",
    "max_violation", "max_relative_violation", "iterations", "products", "seconds", "read_seconds",
    "rows", "columns", "nonzeros", "threads", "method", "kernel", "warnings", "value", "max_excess",
    "norm", "d1", "d2", "promised_gap", "message", "line", "reference", "agrees", "folder",
    "vertex", "pivots", "factorizations", "exploitability", "presolve_seconds", "setup_seconds",
    "iterate_seconds", "factor_seconds", "vertex_seconds", "postsolve_seconds", "verify_seconds",
    "write_seconds", NULL};
/* clang-format on */

json_t *results_line(const batch_plan *plan, const batch_instance *instance)
{
    json_t *line = instance->result ? json_copy(instance->result) : json_object();
    json_t *known = json_object_get(instance->reference, "objective");
    json_object_del(line, "batch");
    json_object_update_new(line, json_pack("{s:o, s:s, s:O*, s:O*, s:s+}", "file",
                                           cli_json_string(instance->file), "status",
                                           record_status(instance), "reference", known, "agrees",
                                           reference_agrees(plan, instance), "folder",
                                           RUNS_FOLDER "/", instance->name));
    return line;
}

/* Behind an apostrophe where a spreadsheet would see a formula. */
static void write_text(FILE *file, const char *text)
{
    char *cell = format_text("%s%s", text[0] && strchr("=+-@'\t\r", text[0]) ? "'" : "", text);
    if (strpbrk(cell, ",;\" \t\r\n"))
        csv_fwrite(file, cell, strlen(cell));
    else
        (void)fputs(cell, file);
    free(cell);
}

static void write_list(FILE *file, const json_t *list)
{
    char *joined = format_text("%s", "");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *item = json_string_value(json_array_get(list, i));
        char *longer = format_text("%s%s%s", joined, i ? " | " : "", item ? item : "");
        free(joined);
        joined = longer;
    }
    write_text(file, joined);
    free(joined);
}

static void write_cell(FILE *file, const json_t *value)
{
    if (json_is_string(value))
        write_text(file, json_string_value(value));
    else if (json_is_array(value))
        write_list(file, value);
    else if (json_is_number(value))
        (void)fputs(cli_format_number(json_number_value(value)).text, file);
    else if (json_is_boolean(value))
        (void)fputs(json_is_true(value) ? "true" : "false", file);
}

static void write_table(FILE *file, const void *content)
{
    const batch_plan *plan = content;
    for (const char *const *column = COLUMNS; *column; column++)
        (void)fprintf(file, "%s%c", *column, column[1] ? ',' : '\n');
    for (size_t i = 0; i < plan->count; i++) {
        json_t *line = results_line(plan, &plan->instances[i]);
        for (const char *const *column = COLUMNS; *column; column++) {
            write_cell(file, json_object_get(line, *column));
            (void)fputc(column[1] ? ',' : '\n', file);
        }
        json_decref(line);
    }
}

bool results_write(const batch_plan *plan, cli_failure *failure)
{
    char *path = folder_path(plan->folder, RESULTS_FILE);
    bool ok = write_whole(path, write_table, plan, failure);
    free(path);
    return ok;
}

void results_remove(const batch_plan *plan)
{
    char *path = folder_path(plan->folder, RESULTS_FILE);
    unlink(path);
    free(path);
}
