/* What a batch learns of a file without parsing it. */
#ifndef BATCH_FINGERPRINT_H
#define BATCH_FINGERPRINT_H

#include "cli/batch/plan.h"

/* Sets hash, stamp, settled, size and unreadable, from `earlier` if that is not NULL and the file
 * has not changed. Returns false for a file that is plainly no model, unless it is `named`. */
bool fingerprint_take(exgap_context *context, batch_instance *instance,
                      const batch_instance *earlier, bool named);
/* Whether the file still has the content that was hashed. */
bool fingerprint_is_current(const batch_instance *instance);
/* Returns 0 or an errno: ESPIPE for a pipe or a device, which could be read only once. */
int hash_file(const char *path, char hash[HASH_SIZE]);

#endif
