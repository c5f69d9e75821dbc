#include "cli/arguments.h"

#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/nearest.h"

enum { HELP_COLUMN = 27, MOST_OPTIONS = 64, OPERAND = 1 };

/* A command's options as getopt wants them. Each one's code is its letter, or else 0. */
typedef struct {
    struct option longs[MOST_OPTIONS];
    const char *placeholders[MOST_OPTIONS];
    char letters[2 * MOST_OPTIONS];
} option_table;

static void list_options(const cli_syntax *syntax, option_table *table)
{
    *table = (option_table){.longs = {{"help", no_argument, NULL, 'h'}}, .letters = "-:h"};
    int count = 1;
    for (const cli_group *group = syntax->groups; group->options; group++)
        for (const cli_option *o = group->options; o->name; o++) {
            if (o->letter)
                (void)sprintf(strchr(table->letters, '\0'), "%c:", o->letter);
            table->placeholders[count] = o->placeholder;
            table->longs[count++] = (struct option){o->name, !!o->placeholder, NULL, o->letter};
        }
}

/* The option that a word spells in full, or -1: getopt would take an abbreviation. */
static int spelled(const option_table *table, const char *word)
{
    size_t length = strcspn(word, "=");
    for (int k = 0; table->longs[k].name; k++) {
        const char *name = table->longs[k].name;
        if (word[1] == '-' ? length == 2 + strlen(name) && strncmp(name, word + 2, length - 2) == 0
                           : length == 2 && word[1] == table->longs[k].val)
            return k;
    }
    return -1;
}

static void refuse_unknown(const option_table *table, const char *command, const char *word,
                           cli_failure *failure)
{
    int length = (int)strcspn(word, "="), dashes = (int)strspn(word, "-");
    cli_nearest nearest = {.word = word + dashes, .length = (size_t)(length - dashes)};
    for (const struct option *option = table->longs; option->name; option++)
        cli_consider(&nearest, option->name);
    if (nearest.best)
        cli_fail(failure, "unknown option '%.*s'; did you mean --%s?", length, word, nearest.best);
    else
        cli_fail(failure, "unknown option '%.*s'; see exgap %s --help", length, word, command);
}

/* Keeps the first failure and goes on, to find --json and --help. */
static void parse(int argc, char **argv, const option_table *table, cli_arguments *arguments,
                  cli_failure *first)
{
    cli_failure later;
    for (int at = 1, code;
         (code = getopt_long_only(argc, argv, table->letters, table->longs, NULL)) != -1;
         at = optind) {
        cli_failure *failure = first->error == EXGAP_OK ? first : &later;
        int k = code == OPERAND ? -1 : spelled(table, argv[at]);
        if (optarg == argv[at + 1] && optarg && strncmp(optarg, "--", 2) == 0) {
            optarg = NULL; /* the next option, not a value */
            optind--;
        }
        const char *name = k < 0 ? NULL : table->longs[k].name;
        if (code == OPERAND)
            arguments->operands[arguments->operand_count++] = argv[at];
        else if (!name)
            refuse_unknown(table, argv[0], argv[at], failure);
        else if (table->placeholders[k] && !(optarg && *optarg))
            cli_fail(failure, "--%s needs a value: --%s %s", name, name, table->placeholders[k]);
        else if (code == '?')
            cli_fail(failure, "--%s takes no value", name);
        else
            arguments->settings[arguments->setting_count++] =
                (cli_setting){name, optarg ? optarg : ""};
    }
    while (optind < argc) /* after "--" */
        arguments->operands[arguments->operand_count++] = argv[optind++];
}

static void print_option(const cli_option *option)
{
    int used = option->letter ? printf("  -%c, ", option->letter) : printf("  ");
    used += printf("--%s %s", option->name, option->placeholder ? option->placeholder : "");
    for (const char *line = option->help; *line; used = 0) {
        int length = (int)strcspn(line, "\n");
        printf("%*s%.*s\n", used < HELP_COLUMN ? HELP_COLUMN - used : 1, "", length, line);
        line += length + (line[length] == '\n');
    }
}

static int print_help(const cli_syntax *syntax)
{
    printf("Usage: exgap %s\n\n%s", syntax->usage, syntax->purpose);
    for (const cli_group *group = syntax->groups; group->options; group++) {
        printf("\n%s:\n", group->heading);
        for (const cli_option *option = group->options; option->name; option++)
            print_option(option);
    }
    printf("\nExamples:\n%s", syntax->examples);
    return EXIT_SUCCESS;
}

static bool count_operands(const cli_arguments *arguments, const cli_syntax *syntax,
                           cli_failure *failure)
{
    int count = syntax->operand_count;
    if (count > 0 && arguments->operand_count > count)
        return cli_fail(failure, "unexpected '%s' after '%s'; usage: exgap %s",
                        arguments->operands[count], arguments->operands[count - 1], syntax->usage);
    return arguments->operand_count >= count || cli_fail(failure, "usage: exgap %s", syntax->usage);
}

int cli_run(int argc, char **argv, const cli_syntax *syntax)
{
    cli_arguments arguments = {calloc((size_t)argc, sizeof *arguments.settings),
                               (const char **)calloc((size_t)argc, sizeof(char *)), 0, 0};
    cli_failure failure = {0};
    option_table table;
    list_options(syntax, &table);
    if (arguments.settings && arguments.operands)
        parse(argc, argv, &table, &arguments, &failure);
    else
        cli_out_of_memory(&failure);

    int exit_code = 0;
    if (cli_has(&arguments, "help"))
        exit_code = print_help(syntax);
    else if (failure.error != EXGAP_OK || !count_operands(&arguments, syntax, &failure))
        exit_code = cli_report_failure(&failure, cli_has(&arguments, "json"));
    else
        exit_code = syntax->run(&arguments);
    free(arguments.settings);
    free((void *)arguments.operands);
    return exit_code;
}

const char *cli_value(const cli_arguments *arguments, const char *name)
{
    for (int k = arguments->setting_count - 1; k >= 0; k--)
        if (strcmp(arguments->settings[k].name, name) == 0)
            return arguments->settings[k].value;
    return NULL;
}

bool cli_has(const cli_arguments *arguments, const char *name)
{
    return cli_value(arguments, name) != NULL;
}

/* The command never sets a locale, so the decimal mark is a point. */
bool cli_parse_number(const char *text, double *value)
{
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && !*end && !isnan(*value);
}

bool cli_parse_seconds(const char *text, double *value)
{
    static const char units[] = "smhd";
    static const double seconds[] = {1, 60, 3600, 86400};
    char *end = NULL;
    const double number = strtod(text, &end);
    const char *unit = end != text && end[0] && !end[1] ? strchr(units, *end) : NULL;
    if (!unit)
        return cli_parse_number(text, value);
    *value = number * seconds[unit - units];
    return !isnan(number);
}

double cli_number(const cli_arguments *arguments, const char *name, double fallback)
{
    const char *text = cli_value(arguments, name);
    double value = 0;
    return text && cli_parse_seconds(text, &value) ? value : fallback;
}
