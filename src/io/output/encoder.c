#include "io/output/encoder.h"

#include <bzlib.h>
#include <lzma.h>
#include <string.h>
#include <strings.h>
#include <zlib.h>
#include <zstd.h>

/* Quick levels: the files are large, and higher ones gain little on digits. */
enum { GZIP_LEVEL = 3, GZIP_HEADER = 16, GZIP_MEMORY_LEVEL = 8, BZIP2_BLOCK = 9, XZ_PRESET = 1 };

static size_t to_gzip(char *text, size_t size, char *packed, size_t room)
{
    z_stream stream = {.next_in = (Bytef *)text,
                       .avail_in = (uInt)size,
                       .next_out = (Bytef *)packed,
                       .avail_out = (uInt)room};
    if (deflateInit2(&stream, GZIP_LEVEL, Z_DEFLATED, MAX_WBITS + GZIP_HEADER, GZIP_MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        return 0;
    size_t used = deflate(&stream, Z_FINISH) == Z_STREAM_END ? stream.total_out : 0;
    deflateEnd(&stream);
    return used;
}

static size_t to_bzip2(char *text, size_t size, char *packed, size_t room)
{
    unsigned used = (unsigned)room;
    int result = BZ2_bzBuffToBuffCompress(packed, &used, text, (unsigned)size, BZIP2_BLOCK, 0, 0);
    return result == BZ_OK ? used : 0;
}

static size_t to_xz(char *text, size_t size, char *packed, size_t room)
{
    size_t used = 0;
    lzma_ret result = lzma_easy_buffer_encode(XZ_PRESET, LZMA_CHECK_CRC64, NULL, (uint8_t *)text,
                                              size, (uint8_t *)packed, &used, room);
    return result == LZMA_OK ? used : 0;
}

static size_t to_zstd(char *text, size_t size, char *packed, size_t room)
{
    ZSTD_CCtx *state = ZSTD_createCCtx();
    if (!state)
        return 0;
    ZSTD_CCtx_setParameter(state, ZSTD_c_checksumFlag, 1);
    size_t used = ZSTD_compress2(state, packed, room, text, size);
    ZSTD_freeCCtx(state);
    return ZSTD_isError(used) ? 0 : used;
}

const exg_encoder *exg_encoder_for(const char *path)
{
    static const exg_encoder encoders[] = {
        {".gz", to_gzip}, {".bz2", to_bzip2}, {".xz", to_xz}, {".zst", to_zstd}};
    const char *suffix = strrchr(path, '.');
    for (size_t i = 0; suffix && i < sizeof encoders / sizeof *encoders; i++)
        if (strcasecmp(suffix, encoders[i].suffix) == 0)
            return &encoders[i];
    return NULL;
}
