#include "io/decoder.h"

#include <bzlib.h>
#include <errno.h>
#include <iconv.h>
#include <lzma.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "base/memory.h"

enum { GZIP_WINDOW_BITS = 16 + MAX_WBITS, ZSTD_LONGEST_WINDOW_BITS = 31 };
/* Above the largest dictionary that xz writes. */
#define XZ_MEMORY_LIMIT ((uint64_t)2 << 30)

struct exg_encoding {
    const char *name;
    /* `begin` and `end` enclose each member; `step` sets `ended` on reaching its end. */
    bool (*begin)(exg_decoder *d);
    exg_decoding (*step)(exg_decoder *d, exg_span *in, exg_span *out);
    void (*end)(exg_decoder *d);
    const char *charset; /* iconv's name, if this is wide text, which is one member */
};

struct exg_decoder {
    const exg_encoding *encoding;
    bool within_member, ended;
    union {
        z_stream gzip;
        bz_stream bzip2;
        lzma_stream xz;
        ZSTD_DCtx *zstd;
        iconv_t text;
    };
};

static void leave(exg_span *span, size_t left)
{
    span->next += span->size - left;
    span->size = left;
}

static exg_decoding verdict(bool good, bool out_of_memory)
{
    if (good)
        return EXG_DECODED;
    return out_of_memory ? EXG_DECODER_OUT_OF_MEMORY : EXG_DECODER_CORRUPT;
}

static bool begin_gzip(exg_decoder *d)
{
    d->gzip = (z_stream){0};
    return inflateInit2(&d->gzip, GZIP_WINDOW_BITS) == Z_OK;
}

static exg_decoding step_gzip(exg_decoder *d, exg_span *in, exg_span *out)
{
    z_stream *z = &d->gzip;
    z->next_in = (Bytef *)in->next;
    z->avail_in = (uInt)in->size;
    z->next_out = (Bytef *)out->next;
    z->avail_out = (uInt)out->size;
    int code = inflate(z, Z_NO_FLUSH);
    leave(in, z->avail_in);
    leave(out, z->avail_out);
    d->ended = code == Z_STREAM_END;
    return verdict(d->ended || code == Z_OK || code == Z_BUF_ERROR, code == Z_MEM_ERROR);
}

static void end_gzip(exg_decoder *d) { inflateEnd(&d->gzip); }

static bool begin_bzip2(exg_decoder *d)
{
    d->bzip2 = (bz_stream){0};
    return BZ2_bzDecompressInit(&d->bzip2, 0, 0) == BZ_OK;
}

static exg_decoding step_bzip2(exg_decoder *d, exg_span *in, exg_span *out)
{
    bz_stream *b = &d->bzip2;
    b->next_in = in->next;
    b->avail_in = (unsigned)in->size;
    b->next_out = out->next;
    b->avail_out = (unsigned)out->size;
    int code = BZ2_bzDecompress(b);
    leave(in, b->avail_in);
    leave(out, b->avail_out);
    d->ended = code == BZ_STREAM_END;
    return verdict(d->ended || code == BZ_OK, code == BZ_MEM_ERROR);
}

static void end_bzip2(exg_decoder *d) { BZ2_bzDecompressEnd(&d->bzip2); }

static bool begin_xz(exg_decoder *d)
{
    d->xz = (lzma_stream)LZMA_STREAM_INIT;
    return lzma_stream_decoder(&d->xz, XZ_MEMORY_LIMIT, 0) == LZMA_OK;
}

static exg_decoding step_xz(exg_decoder *d, exg_span *in, exg_span *out)
{
    lzma_stream *x = &d->xz;
    x->next_in = (uint8_t *)in->next;
    x->avail_in = in->size;
    x->next_out = (uint8_t *)out->next;
    x->avail_out = out->size;
    lzma_ret code = lzma_code(x, LZMA_RUN);
    leave(in, x->avail_in);
    leave(out, x->avail_out);
    d->ended = code == LZMA_STREAM_END;
    return verdict(d->ended || code == LZMA_OK || code == LZMA_BUF_ERROR,
                   code == LZMA_MEM_ERROR || code == LZMA_MEMLIMIT_ERROR);
}

static void end_xz(exg_decoder *d) { lzma_end(&d->xz); }

static bool begin_zstd(exg_decoder *d)
{
    d->zstd = ZSTD_createDCtx();
    if (d->zstd)
        ZSTD_DCtx_setParameter(d->zstd, ZSTD_d_windowLogMax, ZSTD_LONGEST_WINDOW_BITS);
    return d->zstd != NULL;
}

static exg_decoding step_zstd(exg_decoder *d, exg_span *in, exg_span *out)
{
    ZSTD_inBuffer source = {in->next, in->size, 0};
    ZSTD_outBuffer target = {out->next, out->size, 0};
    size_t code = ZSTD_decompressStream(d->zstd, &target, &source);
    leave(in, source.size - source.pos);
    leave(out, target.size - target.pos);
    d->ended = code == 0;
    ZSTD_ErrorCode cause = ZSTD_getErrorCode(code);
    return verdict(!ZSTD_isError(code), cause == ZSTD_error_memory_allocation ||
                                            cause == ZSTD_error_frameParameter_windowTooLarge);
}

static void end_zstd(exg_decoder *d) { ZSTD_freeDCtx(d->zstd); }

static bool begin_text(exg_decoder *d)
{
    d->text = iconv_open("UTF-8", d->encoding->charset);
    return (intptr_t)d->text != -1;
}

static exg_decoding step_text(exg_decoder *d, exg_span *in, exg_span *out)
{
    size_t code = iconv(d->text, &in->next, &in->size, &out->next, &out->size);
    return verdict(code != (size_t)-1 || errno != EILSEQ, false);
}

static void end_text(exg_decoder *d) { iconv_close(d->text); }

static const exg_encoding GZIP = {"gzip", begin_gzip, step_gzip, end_gzip, NULL};
static const exg_encoding BZIP2 = {"bzip2", begin_bzip2, step_bzip2, end_bzip2, NULL};
static const exg_encoding XZ = {"xz", begin_xz, step_xz, end_xz, NULL};
static const exg_encoding ZSTD = {"zstd", begin_zstd, step_zstd, end_zstd, NULL};
static const exg_encoding UTF16LE = {"UTF-16", begin_text, step_text, end_text, "UTF-16LE"};
static const exg_encoding UTF16BE = {"UTF-16", begin_text, step_text, end_text, "UTF-16BE"};
static const exg_encoding UTF32LE = {"UTF-32", begin_text, step_text, end_text, "UTF-32LE"};
static const exg_encoding UTF32BE = {"UTF-32", begin_text, step_text, end_text, "UTF-32BE"};

/* In a pattern, '?' is any byte but NUL. */
#define SIGNATURE(pattern, encoding)                                                               \
    {                                                                                              \
        pattern, sizeof(pattern) - 1, &(encoding)                                                  \
    }
static const struct {
    const char *pattern;
    size_t size;
    const exg_encoding *encoding;
} SIGNATURES[] = {SIGNATURE("\x1f\x8b", GZIP),
                  SIGNATURE("BZh?1AY&SY", BZIP2),
                  SIGNATURE("BZh?\x17rE8P\x90", BZIP2), /* of nothing */
                  SIGNATURE("\3757zXZ", XZ),
                  SIGNATURE("\x28\xb5\x2f\xfd", ZSTD),
                  SIGNATURE("?\x2a\x4d\x18", ZSTD), /* a skippable frame, as pzstd starts with */
                  SIGNATURE("\xff\xfe\0\0", UTF32LE),
                  SIGNATURE("\0\0\xfe\xff", UTF32BE),
                  SIGNATURE("\xff\xfe", UTF16LE),
                  SIGNATURE("\xfe\xff", UTF16BE),
                  SIGNATURE("?\0?\0?\0", UTF16LE),
                  SIGNATURE("\0?\0?\0?", UTF16BE)};

const exg_encoding *exg_recognize_encoding(const char *head, size_t size)
{
    for (size_t k = 0; k < sizeof SIGNATURES / sizeof *SIGNATURES; k++) {
        const char *pattern = SIGNATURES[k].pattern;
        bool same = size >= SIGNATURES[k].size;
        for (size_t i = 0; same && i < SIGNATURES[k].size; i++)
            same = pattern[i] == '?' ? head[i] != '\0' : head[i] == pattern[i];
        if (same)
            return SIGNATURES[k].encoding;
    }
    return NULL;
}

exg_decoder *exg_decoder_create(const exg_encoding *encoding)
{
    exg_decoder *decoder = exg_allocate(1, sizeof *decoder);
    if (decoder)
        decoder->encoding = encoding;
    return decoder;
}

void exg_decoder_free(exg_decoder *decoder)
{
    if (decoder && decoder->within_member)
        decoder->encoding->end(decoder);
    free(decoder);
}

const char *exg_decoder_name(const exg_decoder *decoder) { return decoder->encoding->name; }

static exg_decoding decode_member(exg_decoder *d, exg_span *in, exg_span *out)
{
    if (!d->within_member) {
        while (!d->encoding->charset && in->size > 0 && *in->next == '\0')
            leave(in, in->size - 1); /* padding, as of xz and of tapes */
        if (in->size == 0)
            return EXG_DECODED;
        if (!d->encoding->begin(d))
            return EXG_DECODER_OUT_OF_MEMORY;
        d->within_member = true;
    }
    exg_decoding result = d->encoding->step(d, in, out);
    if (d->ended) {
        d->encoding->end(d);
        d->within_member = false;
    }
    return result;
}

exg_decoding exg_decode(exg_decoder *decoder, exg_span *in, bool last, exg_span *out)
{
    size_t before = in->size + out->size;
    exg_decoding result = decode_member(decoder, in, out);
    bool stuck = result == EXG_DECODED && in->size + out->size == before;
    if (stuck && ((decoder->within_member && !decoder->encoding->charset) || in->size > 0))
        return last ? EXG_DECODER_TRUNCATED : EXG_DECODER_CORRUPT;
    return result;
}
