/* gzip, bzip2, xz and zstd. Each block becomes a complete member of the archive, so blocks can be
 * compressed in parallel and concatenated. */
#ifndef EXG_ENCODER_H
#define EXG_ENCODER_H

#include <stddef.h>

typedef struct {
    const char *suffix;
    /* Returns the compressed size, or 0 when memory is short. `size` is below 2 GiB. */
    size_t (*compress)(char *text, size_t size, char *packed, size_t room);
} exg_encoder;

/* NULL for a name that asks for no compression. */
const exg_encoder *exg_encoder_for(const char *path);
/* Room that is enough for any encoder. */
static inline size_t exg_compressed_bound(size_t size) { return size + size / 4 + 1024; }

#endif
