/* Memory, JSON fields and whole files, for `batch` and `report`. */
#ifndef BATCH_SUPPORT_H
#define BATCH_SUPPORT_H

#include <stdio.h>

#include "cli/failure.h"

/* A batch's folder is consistent at every moment, so running out of memory simply ends the command
 * with an error. These never return NULL, nor does Jansson after the first of them. */
void exit_when_json_lacks_memory(void);
void *need(void *allocation) __attribute__((returns_nonnull));
char *format_text(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
/* `array`, which has `count` items and only ever grew here, with room for one more. */
void *with_room(void *array, size_t count, size_t item_size) __attribute__((returns_nonnull));

const char *last_component(const char *path);
bool same_text(const char *first, const char *second);
/* "exgap: ..." on standard error, with control characters escaped. */
void print_note(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The rest of the first line of a file that has `key`, or NULL. The caller frees it. */
char *text_after(const char *path, const char *key);

/* "" and NaN for what is absent. */
const char *text_field(const json_t *object, const char *key);
double number_field(const json_t *object, const char *key);

/* Records "PATH: the text of errno" and returns false. */
bool fail_on(cli_failure *failure, const char *path);

/* Whether write_whole made this file on this node, in a process that has ended. A lock cannot tell,
 * since it may bind only one node. */
bool is_abandoned_temporary(const char *name);
/* The file appears whole or not at all. */
typedef void (*content_writer)(FILE *file, const void *content);
bool write_whole(const char *path, content_writer write, const void *content, cli_failure *failure);
/* Does not wait for the disk, so a power cut may leave the file damaged. */
bool write_whole_unsynced(const char *path, content_writer write, const void *content,
                          cli_failure *failure);
/* A content_writer for a json_t. */
void dump_json(FILE *file, const void *object);

#endif
