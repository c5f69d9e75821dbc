#include <lzma.h>

#include "io/fixture.h"
#include "io/lp/builder.h"
#include "support/memory_limit.h"

enum { MIB = 1 << 20 };

/* An archive of `start`, and then of `mebibytes` filled with copies of `filler`. */
static const char *write_bomb(const char *name, const char *start, const char *filler,
                              int mebibytes)
{
    size_t length = strlen(filler), size = MIB / length * length;
    char *block = malloc(size);
    for (size_t k = 0; k < size; k++)
        block[k] = filler[k % length];
    buffer head = {0}, member = {0};
    compress_onto(&head, ZSTD, start, strlen(start));
    compress_onto(&member, ZSTD, block, size);
    const char *path = write_bytes(name, head.bytes, head.size);
    FILE *file = fopen(path, "ab");
    ck_assert_ptr_nonnull(file);
    for (int k = 0; k < mebibytes; k++)
        (void)fwrite(member.bytes, 1, member.size, file);
    ck_assert_int_eq(fclose(file), 0);
    free(block);
    free(head.bytes);
    free(member.bytes);
    return path;
}

static void assert_out_of_memory(const char *path)
{
    if (!limit_growth(32 * (size_t)MIB))
        return;
    exgap_problem *problem = NULL;
    exgap_error error = exgap_problem_read(context, path, &problem);
    lift_limit();
    ck_assert_int_eq(error, EXGAP_ERR_MEMORY);
    ASSERT_HAS(exgap_error_message(context), path);
    ASSERT_HAS(exgap_error_message(context), "out of memory");
}

static const char *const BOMBS[][2] = {{"ROWS\n L r\nCOLUMNS\n", " x r 1 r 1\n"},
                                       {"ROWS\n L r\nCOLUMNS\n", "x"},
                                       {"min\nst\n", "+x"},
                                       {"min\nst\n", "x>1\n"}};

START_TEST(an_archive_larger_than_memory_is_refused)
{
    assert_out_of_memory(write_bomb("bomb", BOMBS[_i][0], BOMBS[_i][1], 4096));
}
END_TEST

START_TEST(a_dictionary_larger_than_memory_is_refused)
{
    enum { BLOCK_HEADER = 12, ONE_GIB = 36 };
    buffer archive = {0};
    compress_onto(&archive, XZ, "min\nend\n", 8);
    uint8_t *header = (uint8_t *)archive.bytes + BLOCK_HEADER;
    size_t size = 4 * (size_t)header[0];
    uint8_t *filter = memchr(header, LZMA_FILTER_LZMA2, size);
    filter[2] = ONE_GIB;
    uint32_t checksum = lzma_crc32(header, size, 0);
    for (size_t k = 0; k < 4; k++)
        header[size + k] = (uint8_t)(checksum >> 8 * k);
    assert_out_of_memory(write_bytes("a.xz", archive.bytes, archive.size));
    free(archive.bytes);
}
END_TEST

START_TEST(reading_peaks_under_45_bytes_a_nonzero)
{
    enum { NONZEROS = 1000000 };
    const char *path = path_of("cover.mps");
    ck_assert_int_eq(exgap_generate(context, "cover", NONZEROS, 1, path), EXGAP_OK);
    if (!limit_growth(45 * (size_t)NONZEROS))
        return;
    exgap_problem *problem = NULL;
    exgap_error error = exgap_problem_read(context, path, &problem);
    lift_limit();
    ck_assert_int_eq(error, EXGAP_OK);
    exgap_problem_free(problem);
}
END_TEST

START_TEST(endless_comments_meet_the_time_limit)
{
    const char *path =
        write_bomb("bomb", _i ? "min\n" : "ROWS\n N c\n", _i ? "\\\n" : "*\n", 16384);
    exgap_set_option(context, "time-limit", "0.1");
    exgap_problem *problem = NULL;
    ck_assert_int_eq(exgap_problem_read(context, path, &problem), EXGAP_ERR_TIME_LIMIT);
}
END_TEST

START_TEST(an_endless_line_is_refused)
{
    assert_refused(write_bomb("bomb", "ROWS\n N c\n", "x", 4096), 3, "limit of 256 MiB");
    assert_refused(write_bomb("bomb", "min\n", "x", 4096), 2, "limit of 65536 bytes");
}
END_TEST

START_TEST(names_are_read_up_to_the_limit)
{
    int length = EXG_MAX_NAME + _i % 2;
    char *text = NULL;
    ck_assert_int_gt(
        asprintf(&text,
                 _i / 2 ? "min\n\n\n x%0*d\nend\n" : "ROWS\n N c\nCOLUMNS\n x%0*d c 1\nENDATA\n",
                 length - 1, 0),
        0);
    const char *path = write_text("a", text);
    free(text);
    if (length > EXG_MAX_NAME) {
        assert_refused(path, 4, "limit of 65536 bytes");
        return;
    }
    ck_assert_int_gt(asprintf(&text, "min 0; x%0*d 1 [0,inf]", length - 1, 0), 0);
    assert_reads_as(path, text);
    free(text);
}
END_TEST

SUITE(limits)
{
    use_fixture(tests);
    tcase_add_loop_test(tests, an_archive_larger_than_memory_is_refused, 0, COUNT(BOMBS));
    tcase_add_test(tests, a_dictionary_larger_than_memory_is_refused);
    tcase_add_test(tests, reading_peaks_under_45_bytes_a_nonzero);
    tcase_add_loop_test(tests, endless_comments_meet_the_time_limit, 0, 2);
    tcase_add_test(tests, an_endless_line_is_refused);
    tcase_add_loop_test(tests, names_are_read_up_to_the_limit, 0, 4);
}
