/* Text tables with a header: references and traces. */
#ifndef BATCH_TABLE_H
#define BATCH_TABLE_H

#include "cli/failure.h"
#include "io/csv.h"

typedef struct {
    const char *path;
    int64_t line;
    bool is_cut_short; /* the file ends within this row */
    exg_csv header, values;
} table_row;

/* Returns false, with the cause in `failure`, to stop the reading. */
typedef bool (*table_visitor)(void *user, const table_row *row, cli_failure *failure);

/* Visits each row below the header, which must have the `required` columns, a list that ends with
 * NULL. Titles may stand above it. */
bool table_read(const char *path, const char *const *required, table_visitor visit, void *user,
                cli_failure *failure);
/* "" where the table has no such column or the row is too short. */
const char *table_cell(const table_row *row, const char *column);

/* The length of the UTF-8 byte order mark at the start of `line`: 0 or 3. */
size_t byte_order_mark(const char *line);
/* Records "PATH:LINE: cause 'text'" and returns false. */
bool fail_at_line(cli_failure *failure, const char *path, int64_t line, const char *cause,
                  const char *text);

#endif
