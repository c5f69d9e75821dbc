/* Long files, with one oddity at a seeded place, read on a team as they do on one thread. */
#include <stdarg.h>

#include "base/random.h"
#include "io/fixture.h"
#include "io/pieces.h"
#include "model/solution.h"
#include "sparse/matrix.h"

enum { ROWS = 30000, COLUMNS = 40000 };

/* The oddity goes in before one line of its section. */
typedef struct {
    const char *file;
    int section;
    const char *oddity, *outcome; /* part of the error or warning */
} odd_file;

typedef struct {
    FILE *out;
    const odd_file *file;
    exg_rng rng;
    const char *line_end;
    int section, lines, odd_line;
} author;

__attribute__((format(printf, 2, 3))) static void line(author *a, const char *format, ...)
{
    if (a->section == a->file->section && a->lines++ == a->odd_line)
        (void)fprintf(a->out, "%s%s", a->file->oddity, a->line_end);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(a->out, format, arguments);
    va_end(arguments);
    (void)fputs(a->line_end, a->out);
}

static void heading(author *a, const char *text)
{
    (void)fprintf(a->out, "%s%s", text, a->line_end);
    a->section++;
}

static int below(author *a, int limit) { return (int)exg_rng_below(&a->rng, limit); }

static void write_mps(author *a)
{
    heading(a, "NAME\nROWS\n N cost");
    for (int i = 0; i < ROWS; i++)
        line(a, " %c a_row_with_the_number_%d", "LGE"[i % 3], i);
    heading(a, "COLUMNS");
    for (int j = 0; j < COLUMNS; j++) {
        if (j % 9000 == 100)
            line(a, " M 'MARKER' '%s'", j / 9000 % 2 ? "INTEND" : "INTORG");
        line(a, " x%d cost %d.5 a_row_with_the_number_%d 1", j, below(a, 9), j % ROWS);
        if (below(a, 2))
            line(a, " x%d a_row_with_the_number_%d -0.1", j, (j + 1 + below(a, 99)) % ROWS);
    }
    heading(a, "* one column in many pieces");
    for (int i = 0; i < ROWS; i++)
        line(a, i == 9 ? " long cost %d" : " long a_row_with_the_number_%d 2", i);
    heading(a, "RHS");
    for (int i = 0; i < ROWS; i++)
        line(a, " rhs a_row_with_the_number_%d %d", i, below(a, 99));
    heading(a, "BOUNDS");
    for (int j = 0; j < COLUMNS; j += 1 + below(a, 2))
        line(a, " UP the_one_set_of_bounds x%d %d", j, 1 + below(a, 9));
    heading(a, "ENDATA");
}

/* The objective and the first row are long, and the other rows name new columns too. */
static void write_lp(author *a)
{
    heading(a, "min\n obj: x");
    for (int j = 0; j < COLUMNS; j++)
        line(a, " + %d.25 a_column_with_the_number_%d", below(a, 9), below(a, COLUMNS));
    heading(a, "st\n long: x");
    for (int j = 0; j < COLUMNS; j++)
        line(a, " - 2 a_column_with_the_number_%d", COLUMNS / 2 + j);
    heading(a, " <= 4");
    for (int i = 0; i < ROWS; i++)
        line(a, " r%d: 3 y%d - a_column_with_the_number_%d\n + 1 >= %d", i, below(a, ROWS),
             below(a, 2 * COLUMNS), i);
    heading(a, "end");
}

static void write_market(author *a)
{
    heading(a, "%%MatrixMarket matrix coordinate real general\n500 400 150000");
    for (int k = 0; k < 150000; k++)
        line(a, "%d %d 0.%d", 1 + k % 500, 1 + k / 500, 1 + below(a, 999999));
}

static void write_symmetric(author *a)
{
    heading(a, "%%MatrixMarket matrix coordinate real symmetric\n600 600 180300");
    for (int j = 1; j <= 600; j++)
        for (int i = j; i <= 600; i++)
            line(a, "%d %d 0.%d", i, j, below(a, 9));
}

static void write_array(author *a)
{
    heading(a, "%%MatrixMarket matrix array real skew-symmetric\n600 600");
    for (int k = 0; k < 600 * 599 / 2; k++)
        line(a, "0.%d", 1 + below(a, 999999));
}

static const odd_file FILES[] = {
    {"a.mps", 0, "", ""},
    {"a.mps", 1, " N a_second_objective", ""},
    {"a.mps", 1, " L a_row_with_the_number_7", "duplicate row"},
    {"a.mps", 2, "* sense: max", "a comment asks to maximize"},
    {"a.mps", 2, " x7 cost 3", "duplicate costs"},
    {"a.mps", 2, " x7 a_row_with_the_number_7 3", "duplicate entry"},
    {"a.mps", 3, " long cost 3", "duplicate costs"},
    {"a.mps", 2, " y nowhere 3", "unknown row"},
    {"a.mps", 2, "    A B       cost      3", ""},
    {"a.mps", 4, " rhs a_row_with_the_number_7 -3", "gets -3 here"},
    {"a.mps", 4, " other a_row_with_the_number_7 -3", "only the first set"},
    {"a.mps", 5, " LO the_one_set_of_bounds new 3", "COLUMNS lacks"},
    {"a.mps", 5, " SC the_one_set_of_bounds x7 3", "semi-continuous"},
    {"a.lp", 0, "", ""},
    {"a.lp", 1, " + 7", ""},
    {"a.lp", 1, " \\ + 3 hidden", ""},
    {"a.lp", 1, " + [ x ^ 2 ] / 2", ""},
    {"a.lp", 2, " + 1e999 x", "is infinite"},
    {"a.lp", 3, " r7: x >= 1", "gets its number"},
    {"a.lp", 3, " x + inf >= 1", "not finite"},
    {"a.lp", 3, " 1 <= x + 2\nlazy constraints\n x <= 9", ""},
    {"a.mtx", 1, "% a comment", ""},
    {"a.mtx", 1, "1 400 2", "more entries"},
    {"a.mtx", 1, "501 1 2", "not a whole number"},
    {"symmetric.mtx", 1, "", ""},
    {"array.mtx", 1, "", ""}};

static const char *write_file(const odd_file *file, int seed)
{
    static const char *const ENDS[] = {"\n", "\r\n", "\n", "\r", "\n"};
    buffer text = {0}, archive = {0};
    author a = {open_memstream(&text.bytes, &text.size), file, exg_rng_seed((uint64_t)seed),
                ENDS[seed % COUNT(ENDS)], .odd_line = 20000 + 331 * seed};
    (strstr(file->file, ".mps")        ? write_mps
     : strstr(file->file, ".lp")       ? write_lp
     : strstr(file->file, "symmetric") ? write_symmetric
     : strstr(file->file, "array")     ? write_array
                                       : write_market)(&a);
    ck_assert_int_eq(fclose(a.out), 0);
    if (seed % 4 == 0)
        compress_onto(&archive, ZSTD, text.bytes, text.size);
    const buffer *written = archive.bytes ? &archive : &text;
    const char *path = write_bytes(file->file, written->bytes, written->size);
    free(text.bytes);
    free(archive.bytes);
    return path;
}

static void start_reading_on(const char *threads)
{
    context->warning_count = 0;
    ck_assert_int_eq(exgap_set_option(context, "threads", threads), EXGAP_OK);
}

/* The error, or else the warnings. */
static char *outcome_of(exgap_error error)
{
    buffer text = {0};
    FILE *out = open_memstream(&text.bytes, &text.size);
    if (error != EXGAP_OK)
        (void)fputs(exgap_error_message(context), out);
    for (int k = 0; k < context->warning_count; k++)
        (void)fputs(context->warnings[k], out);
    ck_assert_int_eq(fclose(out), 0);
    return text.bytes;
}

static char *read_on(const char *path, const char *threads, exgap_problem **problem)
{
    start_reading_on(threads);
    return outcome_of(exgap_problem_read(context, path, problem));
}

static bool same_items(const void *a, const void *b, int64_t count)
{
    return a && b ? memcmp(a, b, 8 * (size_t)count) == 0 : a == b;
}

static bool same_axis(const exg_axis *a, const exg_axis *b)
{
    bool is_same = a->size == b->size && same_items(a->lower, b->lower, a->size) &&
                   same_items(a->upper, b->upper, a->size) &&
                   same_items(a->linear, b->linear, a->size);
    for (int64_t i = 0; is_same && a->names && i < a->size; i++) {
        const char *name = exg_names_get(a->names, i);
        is_same = exg_names_find(b->names, name, strlen(name)) == i;
    }
    return is_same;
}

static bool same_problem(const exgap_problem *a, const exgap_problem *b)
{
    return same_axis(&a->axis[0], &b->axis[0]) && same_axis(&a->axis[1], &b->axis[1]) &&
           a->relaxed_columns == b->relaxed_columns &&
           (!a->integers || memcmp(a->integers, b->integers, (size_t)a->A->n) == 0) &&
           a->offset == b->offset && same_items(a->A->p, b->A->p, a->A->n + 1) &&
           same_items(a->A->i, b->A->i, a->A->p[a->A->n]) &&
           same_items(a->A->x, b->A->x, a->A->p[a->A->n]);
}

START_TEST(a_team_reads_what_one_thread_does)
{
    const char *path = write_file(&FILES[_i], _i);
    exgap_problem *alone = NULL, *shared = NULL;
    char *expected = read_on(path, "1", &alone), *said = read_on(path, _i % 3 ? "2" : "7", &shared);
    ASSERT_HAS(expected, FILES[_i].outcome);
    ck_assert_str_eq(said, expected);
    ck_assert(*FILES[_i].outcome || alone);
    ck_assert(alone && shared ? same_problem(alone, shared) : alone == shared);
    exgap_problem_free(alone);
    exgap_problem_free(shared);
    free(expected);
    free(said);
}
END_TEST

enum { SOLVED_LINES = 30000 };

static const odd_file SOLUTIONS[] = {{"a.csv", 0, "", ""},
                                     {"a.csv", 1, "# a comment", ""},
                                     {"a.csv", 1, "column,C7,1,0,basic", "given twice"},
                                     {"a.csv", 1, "column,C29999,1,0,basic", "given twice"},
                                     {"a.csv", 1, "column,nobody,1,0,basic", "the model lacks"},
                                     {"a.csv", 1, "row,R1,n/a,n/a,basic", "not a plain"},
                                     {"a.csv", 2, "row,R29999,1,\"2,5\",lower", "given twice"},
                                     {"a.csv", 2, "row,R30001,1,\"2,5\",lower", "has a comma"},
                                     {"a.csv", 2, "row,R30001,1,2,nowhere", "expected basic"},
                                     {"a.csv", 2, "row,\"R30001,1,2,lower", "never closed"},
                                     {"a.csv", 2, "status,optimal,1,1,", ""}};

static const char *write_solution(const odd_file *file, int seed)
{
    buffer text = {0};
    author a = {open_memstream(&text.bytes, &text.size), file, exg_rng_seed((uint64_t)seed),
                seed % 2 ? "\r\n" : "\n", .odd_line = 17000 + 331 * seed};
    heading(&a, "kind,name,value,dual,basis");
    for (int j = 1; j <= SOLVED_LINES; j++)
        line(&a, "column,C%d,%d.0625e-%d,0.333333333333333,lower", j, below(&a, 99), below(&a, 40));
    heading(&a, "");
    for (int i = 1; i <= SOLVED_LINES; i++)
        line(&a, "row,R%d,0.333333333333333,-%d.0625,basic", i, below(&a, 99999));
    ck_assert_int_eq(fclose(a.out), 0);
    const char *path = write_bytes(file->file, text.bytes, text.size);
    free(text.bytes);
    return path;
}

static exgap_problem *problem_without_entries(int64_t rows, int64_t columns)
{
    exgap_problem *problem = NULL;
    ck_assert_int_eq(
        exg_problem_create(context, true, exg_matrix_allocate(rows, columns, 0), &problem),
        EXGAP_OK);
    return problem;
}

START_TEST(a_team_reads_the_solution_that_one_thread_does)
{
    const char *path = write_solution(&SOLUTIONS[_i], _i);
    exgap_problem *problem = problem_without_entries(SOLVED_LINES + 1, SOLVED_LINES);
    exgap_solution *read[2] = {NULL, NULL};
    char *said[2];
    for (int k = 0; k < 2; k++) {
        start_reading_on(k ? "3" : "1");
        said[k] = outcome_of(exgap_solution_read(context, problem, path, &read[k]));
    }
    ASSERT_HAS(said[0], SOLUTIONS[_i].outcome);
    ck_assert_str_eq(said[1], said[0]);
    ck_assert(*SOLUTIONS[_i].outcome || read[0]);
    for (int side = 0; read[0] && side < 2; side++) {
        ck_assert(
            same_items(exg_point_of(read[0], side), exg_point_of(read[1], side), SOLVED_LINES));
        ck_assert_mem_eq(read[0]->basis[side], read[1]->basis[side], SOLVED_LINES);
    }
    for (int k = 0; k < 2; k++) {
        exgap_solution_free(read[k]);
        free(said[k]);
    }
    exgap_problem_free(problem);
}
END_TEST

/* A grammar of numbers, one on each line, which leaves a piece with a letter to the reader. */
static bool sum_numbers(const void *reader, exg_stream *piece, void *part)
{
    (void)reader;
    char *text = NULL;
    size_t length = 0;
    *(int64_t *)part = 0;
    while (exg_stream_line(piece, &text, &length) == EXGAP_OK && text && exg_is_digit(*text))
        *(int64_t *)part += strtol(text, NULL, 10);
    return !text;
}

static exgap_error add_sums(void *sum, exg_team *team, void *const *parts, int *count)
{
    (void)team;
    for (int k = 0; k < *count; k++)
        *(int64_t *)sum += *(int64_t *)parts[k];
    return EXGAP_OK;
}

static void keep(void *part) { (void)part; }

START_TEST(the_team_takes_all_but_the_pieces_that_it_cannot)
{
    enum { LINES = 1000000 };
    static const exg_piece_grammar grammar = {exg_next_line, sum_numbers, add_sums, keep, 8};
    buffer text = {0};
    FILE *out = open_memstream(&text.bytes, &text.size);
    for (int k = 1; k <= LINES; k++)
        (void)fprintf(out, k == LINES / 2 ? "x\n%d\n" : "%d\n", k);
    ck_assert_int_eq(fclose(out), 0);
    ck_assert_int_eq(exgap_set_option(context, "threads", "3"), EXGAP_OK);
    exg_pieces pieces = {.context = context};
    ck_assert_int_eq(
        exg_stream_open(context, write_bytes("a", text.bytes, text.size), &pieces.stream),
        EXGAP_OK);
    exg_piece_schedule schedule = exg_schedule_pieces(&grammar);
    int64_t by_team = 0, by_reader = 0, failures = 0;
    size_t length = 0;
    for (char *next = ""; next; by_reader += next ? strtol(next, NULL, 10) : 0) {
        if (exg_stream_position(pieces.stream) >= schedule.due)
            failures += exg_read_pieces(&pieces, &schedule, &by_team) != EXGAP_OK;
        failures += exg_stream_line(pieces.stream, &next, &length) != EXGAP_OK;
    }
    ck_assert_int_eq(failures, 0);
    ck_assert_int_eq(by_team + by_reader, (int64_t)LINES * (LINES + 1) / 2);
    ck_assert_int_gt(by_team, 8 * by_reader);
    ck_assert_int_eq(exg_stream_line_number(pieces.stream), LINES + 1);
    exg_pieces_release(&pieces);
    exg_stream_close(pieces.stream);
    free(text.bytes);
}
END_TEST

SUITE(pieces)
{
    use_fixture(tests);
    tcase_add_loop_test(tests, a_team_reads_what_one_thread_does, 0, COUNT(FILES));
    tcase_add_loop_test(tests, a_team_reads_the_solution_that_one_thread_does, 0, COUNT(SOLUTIONS));
    tcase_add_test(tests, the_team_takes_all_but_the_pieces_that_it_cannot);
}
