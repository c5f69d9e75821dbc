#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/random.h"
#include "io/output.h"
#include "io/output/digits.h"
#include "matrix/scratch.h"

enum { MANY = 60000 };

static exg_output *start(const char *path, const char *text)
{
    exg_output *output = NULL;
    ck_assert_int_eq(exg_output_open(context, path, &output), EXGAP_OK);
    exg_output_text(output, text);
    return output;
}

static void write_file(const char *path, const char *text)
{
    ck_assert_int_eq(exg_output_commit(start(path, text)), EXGAP_OK);
}

static mode_t mode_of(const char *path)
{
    struct stat status;
    ck_assert_int_eq(lstat(path, &status), 0);
    return status.st_mode;
}

START_TEST(the_old_file_stays_until_the_commit)
{
    put_text("file", "old");
    exg_output *output = start("file", "new");
    for (int i = 0; i < MANY; i++)
        exg_output_text(output, "and more");
    ck_assert_str_eq(content_of("file"), "old");
    exg_output_abandon(output);
    ck_assert_str_eq(content_of("file"), "old");
    write_file("file", "new");
    ck_assert_str_eq(content_of("file"), "new");
    ck_assert_int_eq(count_files(), 1);
}
END_TEST

static const char *const COMPRESSED[][2] = {{"a.csv", "0123"},
                                            {"a.gz", "\x1f\x8b"},
                                            {"a.bz2", "BZh"},
                                            {"a.xz", "\xfd"
                                                     "7z"},
                                            {"a.ZST", "\x28\xb5"}};

START_TEST(the_name_picks_the_compression)
{
    const char *path = COMPRESSED[_i][0], *signature = COMPRESSED[_i][1];
    static char expected[5 * MANY + 1];
    exg_output *output = start(path, "");
    for (int i = 0, length = 0; i < MANY; i++) {
        exg_output_integer(output, i);
        length += sprintf(expected + length, "%d", i);
    }
    ck_assert_int_eq(exg_output_commit(output), EXGAP_OK);
    ck_assert(strcmp(content_of(path), expected) == 0);
    char head[4];
    int file = open(path, O_RDONLY);
    ck_assert_int_eq(read(file, head, sizeof head), sizeof head);
    ck_assert_mem_eq(head, signature, strlen(signature));
    close(file);
    write_file(path, "");
    ck_assert_str_eq(content_of(path), "");
}
END_TEST

START_TEST(a_full_disk_leaves_the_old_file_alone)
{
    struct rlimit before, small;
    put_text("file", "old");
    exg_output *output = start("file", "");
    getrlimit(RLIMIT_FSIZE, &before);
    small = (struct rlimit){MANY, before.rlim_max};
    (void)signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    for (int i = 0; i < MANY; i++)
        exg_output_text(output, "too much");
    setrlimit(RLIMIT_FSIZE, &before);
    ck_assert_int_eq(exg_output_error(output), EXGAP_ERR_OUTPUT);
    ck_assert_int_eq(exg_output_commit(output), EXGAP_ERR_OUTPUT);
    assert_message("file: cannot write: File too large");
    ck_assert_str_eq(content_of("file"), "old");
    ck_assert_int_eq(count_files(), 1);
}
END_TEST

START_TEST(a_pipe_is_written_in_place)
{
    char received[8] = "";
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    ck_assert_int_eq(exgap_check_writable(context, "pipe"), EXGAP_OK); /* with no reader yet */
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    write_file("pipe", "text");
    ck_assert_int_eq(read(reader, received, sizeof received), 4);
    close(reader);
    ck_assert_str_eq(received, "text");
    ck_assert(S_ISFIFO(mode_of("pipe")));
}
END_TEST

START_TEST(a_descriptor_that_leads_to_a_file_is_appended_to)
{
    char path[32];
    put_text("log", "before ");
    int descriptor = open("log", O_WRONLY | O_APPEND);
    (void)snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
    write_file(path, "after");
    ck_assert_int_eq(close(descriptor), 0);
    ck_assert_str_eq(content_of("log"), "before after");
    ck_assert_int_eq(exgap_check_writable(context, path), EXGAP_ERR_OUTPUT);
}
END_TEST

START_TEST(links_and_permissions_survive)
{
    ck_assert(mkdir("folder", 0700) == 0 && symlink("target", "folder/link") == 0);
    mode_t mask = umask(027);
    write_file("folder/link", "first");
    ck_assert_int_eq(mode_of("folder/target"), S_IFREG | 0640);
    ck_assert_int_eq(chmod("folder/target", 0604), 0);
    write_file("folder/link", "second");
    umask(mask);
    ck_assert(S_ISLNK(mode_of("folder/link")));
    ck_assert_int_eq(mode_of("folder/target"), S_IFREG | 0604);
    ck_assert_str_eq(content_of("folder/target"), "second");
}
END_TEST

START_TEST(a_check_fails_as_writing_would_and_changes_nothing)
{
    static const char *const bad[][2] = {{"missing/file", "No such file"},  {".", "Is a directory"},
                                         {"file/below", "Not a directory"}, {"missing/", "No such"},
                                         {"loop", "symbolic links"},        {"", "No such file"}};
    put_text("file", "old");
    ck_assert_int_eq(symlink("loop", "loop"), 0);
    for (int i = 0; i < LENGTH(bad); i++) {
        exg_output *output = NULL;
        ck_assert_int_eq(exgap_check_writable(context, bad[i][0]), EXGAP_ERR_OUTPUT);
        assert_message(bad[i][1]);
        ck_assert_int_eq(exg_output_open(context, bad[i][0], &output), EXGAP_ERR_OUTPUT);
    }
    ck_assert_int_eq(exgap_check_writable(context, "file"), EXGAP_OK);
    ck_assert_int_eq(exgap_check_writable(context, "new"), EXGAP_OK);
    ck_assert_str_eq(content_of("file"), "old");
    ck_assert_int_eq(count_files(), 2);
}
END_TEST

static const char *digits_of(double value)
{
    static char text[EXG_DIGITS_SIZE + 1];
    text[exg_number_digits(value, text)] = '\0';
    return text;
}

START_TEST(numbers_are_short)
{
    static const char *const texts[] = {"0",
                                        "-7",
                                        "0.1",
                                        "-464.753143",
                                        "0.0001",
                                        "1e-05",
                                        "-2.5e-09",
                                        "1e-300",
                                        "1e+20",
                                        "0.30000000000000004",
                                        "123456789012345",
                                        "0.3333333333333333",
                                        "inf",
                                        "-inf",
                                        "nan"};
    for (int i = 0; i < LENGTH(texts); i++)
        ck_assert_str_eq(digits_of(strtod(texts[i], NULL)), texts[i]);
    ck_assert_str_eq(digits_of(-0.0), "0");
    char text[EXG_DIGITS_SIZE] = "";
    exg_integer_digits(INT64_MIN, text);
    ck_assert_str_eq(text, "-9223372036854775808");
}
END_TEST

static void assert_round_trip(double value)
{
    if (strtod(digits_of(value), NULL) != value)
        ck_abort_msg("%a is written as %s", value, digits_of(value));
}

START_TEST(numbers_read_back_to_the_same_double)
{
    exg_rng rng = exg_rng_seed(1);
    for (int power = -1074; power < 1024; power++) {
        double edges[] = {ldexp(1, power), pow(10, trunc(power / 4.0))};
        for (int i = 0; i < LENGTH(edges); i++) {
            assert_round_trip(edges[i]);
            assert_round_trip(nextafter(edges[i], 0));
            assert_round_trip(-nextafter(edges[i], INFINITY));
        }
    }
    for (int i = 0; i < 5 * MANY; i++)
        assert_round_trip(ldexp(exg_rng_uniform(&rng, -1, 1), (int)exg_rng_below(&rng, 100) - 45));
}
END_TEST

SUITE(output)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, the_old_file_stays_until_the_commit);
    tcase_add_loop_test(tests, the_name_picks_the_compression, 0, LENGTH(COMPRESSED));
    tcase_add_test(tests, a_full_disk_leaves_the_old_file_alone);
    tcase_add_test(tests, a_pipe_is_written_in_place);
    tcase_add_test(tests, a_descriptor_that_leads_to_a_file_is_appended_to);
    tcase_add_test(tests, links_and_permissions_survive);
    tcase_add_test(tests, a_check_fails_as_writing_would_and_changes_nothing);
    tcase_add_test(tests, numbers_are_short);
    tcase_add_test(tests, numbers_read_back_to_the_same_double);
}
