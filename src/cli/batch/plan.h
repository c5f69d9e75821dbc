/* What a batch is to solve, and how: DIR/batch.json. The plan alone decides which results count, so
 * that collecting and reporting need none of the inputs. */
#ifndef BATCH_PLAN_H
#define BATCH_PLAN_H

#include "cli/failure.h"

enum { HASH_SIZE = 33, STAMP_SIZE = 96 };

typedef struct {
    char *file;             /* the path, as given or found */
    char *name;             /* of its folder under DIR/runs */
    char hash[HASH_SIZE];   /* XXH128 of the content; "" if that cannot be read */
    char stamp[STAMP_SIZE]; /* size and times when it was hashed */
    bool settled;           /* the file is old enough that a change would alter its stamp */
    int64_t size;           /* nonzeros, as guessed from the file's size */
    json_t *reference;      /* {"claim", "objective"}, or NULL */
    /* Not stored in the plan: */
    int unreadable; /* an errno */
    int part;       /* from 0 */
    json_t *result; /* NULL while there is none that counts */
} batch_instance;

/* A Slurm job array's indices: first, first + step, ... */
typedef struct {
    int first, step, count;
} batch_array;

typedef struct {
    const char *folder;
    json_t *settings; /* {"version", "options", "vectors"} */
    batch_instance *instances;
    size_t count, skipped; /* hidden entries do not count as skipped */
    json_t *skipped_files; /* [{"file", "reason"}], hidden ones too; may be NULL */
    int parts;
    batch_array array; /* count is 0 outside one */
    double reference_tolerance;
} batch_plan;

bool plan_exists(const char *folder);
/* Of a file in an instance's folder. The caller frees it. */
char *run_path(const batch_plan *plan, const batch_instance *instance, const char *file);
/* The caller frees the plan, loaded or not. */
bool plan_load(const char *folder, batch_plan *plan, cli_failure *failure);
bool plan_save(const batch_plan *plan, cli_failure *failure);
void plan_free(batch_plan *plan);

/* Whether the two give each part the same work. */
bool plans_agree(const batch_plan *first, const batch_plan *second);
/* Pointers to all instances, the largest first, in the same order on any machine. */
batch_instance **plan_by_size(const batch_plan *plan);

#endif
