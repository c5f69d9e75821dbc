/* Command lines. One table of options serves both the parser and --help. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/failure.h"

typedef struct {
    const char *name;        /* without the dashes; NULL ends a table */
    const char *placeholder; /* for the value; NULL for a flag */
    const char *help;        /* may have several lines */
    char letter;             /* of a short form, which takes a value; or 0 */
} cli_option;

typedef struct {
    const char *heading;
    const cli_option *options; /* NULL ends a list of groups */
} cli_group;

typedef struct {
    const char *name;
    const char *value; /* "" for a flag */
} cli_setting;

/* In the order given. The strings are those of argv and the tables. */
typedef struct {
    cli_setting *settings;
    const char **operands;
    int setting_count, operand_count;
} cli_arguments;

typedef struct {
    const char *usage, *purpose; /* of --help, above the options */
    int operand_count;           /* 0 for any number */
    const cli_group *groups;
    const char *examples;
    int (*run)(const cli_arguments *); /* returns the exit code */
} cli_syntax;

/* Parses the command line, never taking an abbreviation, and runs the command. Answers --help and
 * reports a usage error itself, as JSON if the command has --json and that was given. */
int cli_run(int argc, char **argv, const cli_syntax *syntax);

/* The last value given to an option, or NULL. */
const char *cli_value(const cli_arguments *arguments, const char *name);
bool cli_has(const cli_arguments *arguments, const char *name);
/* The value of an option that has been checked, or else `fallback`. */
double cli_number(const cli_arguments *arguments, const char *name, double fallback);
/* Whether all of `text` is one number. NaN is none. */
bool cli_parse_number(const char *text, double *value);
/* The same, with a unit s, m, h or d or without. */
bool cli_parse_seconds(const char *text, double *value);

#endif
