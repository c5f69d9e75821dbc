#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/random.h"
#include "io/fixture.h"
#include "io/stream.h"

static const char MODEL[] = "ROWS\n N c\n G r\nCOLUMNS\n x c 1 r 2\nENDATA\n";
static const char DESCRIPTION[] = "min 0; x 1 [0,inf] | r [0,inf] 2 x";

static const char *write_archive(const buffer *archive)
{
    return write_bytes("archive", archive->bytes, archive->size);
}

START_TEST(members_are_one_stream)
{
    buffer archive = {0};
    compress_onto(&archive, _i, "", 0);
    compress_onto(&archive, _i, MODEL, 7);
    compress_onto(&archive, _i, MODEL + 7, strlen(MODEL) - 7);
    memset(archive.bytes + archive.size, 0, 8);
    archive.size += 8;
    assert_reads_as(write_archive(&archive), DESCRIPTION);
    free(archive.bytes);
}
END_TEST

START_TEST(an_archive_may_be_compressed_again)
{
    buffer inner = {0}, outer = {0};
    compress_onto(&inner, _i, MODEL, strlen(MODEL));
    compress_onto(&outer, GZIP, inner.bytes, inner.size);
    assert_reads_as(write_archive(&outer), DESCRIPTION);
    free(inner.bytes);
    free(outer.bytes);
}
END_TEST

START_TEST(every_truncation_is_named)
{
    buffer archive = {0};
    compress_onto(&archive, _i, MODEL, strlen(MODEL));
    for (archive.size--; archive.size >= 10; archive.size--) {
        assert_refused(write_archive(&archive), 0, "truncated");
        ASSERT_HAS(exgap_error_message(context), CODEC_NAMES[_i]);
    }
    const char *format = NULL;
    archive.size++;
    ck_assert_int_eq(exgap_detect_format(context, write_archive(&archive), &format), EXGAP_OK);
    ck_assert_ptr_nonnull(format);
    free(archive.bytes);
}
END_TEST

/* The checksum comes long after the model has ended, or has turned out to be bad. */
START_TEST(late_damage_is_found)
{
    enum { SIZE = 400000 };
    char *text = malloc(SIZE + 1);
    size_t used = (size_t)sprintf(text, "%s", _i % 2 ? MODEL : "ROWS\n N c\n ? r\n");
    for (; used + 10 <= SIZE; used += 10)
        (void)sprintf(text + used, "*%08zu\n", used);
    buffer archive = {0};
    compress_onto(&archive, _i / 2, text, used);
    archive.bytes[archive.size - 3] ^= 1;
    assert_refused(write_archive(&archive), 0, "corrupt");
    free(archive.bytes);
    free(text);
}
END_TEST

START_TEST(wide_text_becomes_utf8)
{
    static const uint32_t TEXT[] = U"\ufeffmin\n \u00e9\u20ac\U0001d465\nend\n";
    bool big_endian = _i & 1;
    size_t unit = _i & 2 ? 4 : 2, size = 0;
    unsigned char bytes[sizeof TEXT];
    for (const uint32_t *c = TEXT + (_i >= 4); *c; c++) {
        bool is_pair = unit == 2 && *c > 0xffff;
        uint32_t units[] = {is_pair ? 0xd7c0 + (*c >> 10) : *c, 0xdc00 + (*c & 0x3ff)};
        for (size_t k = 0; k < unit * (1 + is_pair); k++)
            bytes[size++] = (unsigned char)(units[k / unit] >>
                                            8 * (big_endian ? unit - 1 - k % unit : k % unit));
    }
    assert_reads_as(write_bytes("wide", bytes, size), "min 0; \u00e9\u20ac\U0001d465 1 [0,inf]");
    assert_refused(write_bytes("wide", bytes, size - 1), 0, "truncated");
}
END_TEST

START_TEST(line_ends_are_found_across_blocks)
{
    enum { LINES = 300000 };
    static const char *const ENDS[] = {"\n", "\r\n", "\r"};
    buffer text = {0};
    FILE *out = open_memstream(&text.bytes, &text.size);
    exg_rng rng = exg_rng_seed((uint64_t)_i);
    for (int i = 0; i < LINES; i++)
        (void)fprintf(out, "%c%s", 'a' + i % 26, ENDS[exg_rng_below(&rng, 3)]);
    ck_assert_int_eq(fclose(out), 0);
    exg_stream *stream = NULL;
    ck_assert_int_eq(exg_stream_open(context, write_archive(&text), &stream), EXGAP_OK);
    int seen = 0, wrong = 0;
    for (int count = 1; count > 0;) {
        exg_word lines[7];
        wrong += exg_stream_lines(stream, COUNT(lines), INT64_MAX, lines, &count) != EXGAP_OK;
        for (int k = 0; k < count; k++, seen++)
            wrong += lines[k].length != 1 || lines[k].text[0] != 'a' + seen % 26;
    }
    ck_assert_int_eq(wrong, 0);
    ck_assert_int_eq(exg_stream_line_number(stream), LINES);
    exg_stream_close(stream);
    free(text.bytes);
}
END_TEST

static int pipe_to_standard_input(void)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    ck_assert_int_eq(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
    close(ends[0]);
    return ends[1];
}

typedef struct {
    int descriptor;
    buffer archive;
} feed;

static void *trickle(void *argument)
{
    const feed *f = argument;
    for (size_t k = 0; k < f->archive.size && write(f->descriptor, f->archive.bytes + k, 1) == 1;
         k++)
        usleep(100);
    close(f->descriptor);
    return NULL;
}

START_TEST(a_pipe_may_give_a_byte_at_a_time)
{
    feed f = {pipe_to_standard_input(), {0}};
    compress_onto(&f.archive, _i, MODEL, strlen(MODEL));
    pthread_t writer;
    ck_assert_int_eq(pthread_create(&writer, NULL, trickle, &f), 0);
    assert_reads_as("-", DESCRIPTION);
    pthread_join(writer, NULL);
    free(f.archive.bytes);
}
END_TEST

START_TEST(a_pipe_with_no_writer_meets_the_time_limit)
{
    ck_assert_int_eq(mkfifo(path_of("fifo"), 0600), 0);
    exgap_set_option(context, "time-limit", "0.1");
    exgap_problem *problem = NULL;
    ck_assert_int_eq(exgap_problem_read(context, path_of("fifo"), &problem), EXGAP_ERR_TIME_LIMIT);
}
END_TEST

static void *interrupt_soon(void *unused)
{
    usleep(50000);
    exgap_interrupt(context);
    return unused;
}

START_TEST(a_stalled_pipe_can_be_interrupted)
{
    int descriptor = pipe_to_standard_input();
    ck_assert_int_eq(write(descriptor, MODEL, 20), 20);
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, interrupt_soon, NULL), 0);
    exgap_problem *problem = NULL;
    ck_assert_int_eq(exgap_problem_read(context, "-", &problem), EXGAP_ERR_INTERRUPTED);
    pthread_join(thread, NULL);
    close(descriptor);
}
END_TEST

SUITE(stream)
{
    use_fixture(tests);
    tcase_add_loop_test(tests, members_are_one_stream, 0, CODEC_COUNT);
    tcase_add_loop_test(tests, an_archive_may_be_compressed_again, 0, CODEC_COUNT);
    tcase_add_loop_test(tests, every_truncation_is_named, 0, CODEC_COUNT);
    tcase_add_loop_test(tests, late_damage_is_found, 0, 2 * CODEC_COUNT);
    tcase_add_loop_test(tests, wide_text_becomes_utf8, 0, 6);
    tcase_add_loop_test(tests, line_ends_are_found_across_blocks, 0, 4);
    tcase_add_loop_test(tests, a_pipe_may_give_a_byte_at_a_time, 0, CODEC_COUNT);
    tcase_add_test(tests, a_pipe_with_no_writer_meets_the_time_limit);
    tcase_add_test(tests, a_stalled_pipe_can_be_interrupted);
}
