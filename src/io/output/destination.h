/* Where an output's bytes go: a temporary file that later takes the path's place, or a device or
 * pipe. */
#ifndef EXG_DESTINATION_H
#define EXG_DESTINATION_H

#include <limits.h>
#include <stddef.h>

#include "base/context.h"

typedef struct {
    const exgap_context *context;
    int descriptor;           /* -1 when closed */
    bool in_place;            /* a device, a pipe or a descriptor of this process */
    char target[PATH_MAX];    /* the path, with its symbolic links followed */
    char temporary[PATH_MAX]; /* empty while the temporary file has no name */
} exg_destination;

/* These return 0 or an errno value. */

/* Discard the destination afterwards, whatever the result. */
int exg_destination_open(const exgap_context *context, const char *path, exg_destination *out);
/* Fails as opening would, but opens no pipe: that would block, or end its reader's input. */
int exg_destination_probe(const exgap_context *context, const char *path);
int exg_destination_write(exg_destination *destination, const char *bytes, size_t size);
/* Puts the temporary file in the target's place. */
int exg_destination_commit(exg_destination *destination);
/* Closes, and removes a temporary file that was not committed. */
void exg_destination_discard(exg_destination *destination);

#endif
