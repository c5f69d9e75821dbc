/* exgap STUB -AMPL: the protocol of AMPL, Pyomo and JuMP. Options are `name=value` or `name value`,
 * in $exgap_options and then on the command line. */
#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/nl.h"
#include "cli/options.h"
#include "cli/signals.h"
#include "cli/text.h"

enum { MESSAGE_SIZE = 8192, FAILURE = 500 };

/* solve_result_num, by exgap_status. */
static const int CODES[] = {FAILURE, 0, 200, 300, 400, 401, 510, 600};

static const cli_option *find_option(char *name)
{
    for (char *c = name; (c = strchr(c, '_'));)
        *c = '-';
    const cli_option *const tables[] = {CLI_ACCURACY_OPTIONS, CLI_SOLVER_OPTIONS};
    for (int k = 0; k < 2; k++)
        for (const cli_option *option = tables[k]; option->name; option++)
            if (strcmp(option->name, name) == 0)
                return option;
    return NULL;
}

/* A flag takes 1 or 0 like any other option. */
static bool parse_options(char *text, cli_arguments *arguments, cli_failure *failure)
{
    static const char separators[] = " \t\n=\"'";
    char *rest = NULL;
    for (char *name = strtok_r(text, separators, &rest); name;
         name = strtok_r(NULL, separators, &rest)) {
        const char *value = strtok_r(NULL, separators, &rest);
        const cli_option *option = find_option(name);
        if (strcmp(name, "wantsol") == 0)
            continue;
        if (!option)
            return cli_fail(failure, "unknown option '%s'; `exgap solve --help` lists them", name);
        const bool is_on = value && (strcmp(value, "1") == 0 || strcasecmp(value, "true") == 0);
        const bool is_off = value && (strcmp(value, "0") == 0 || strcasecmp(value, "false") == 0);
        if (!value || (!option->placeholder && !is_on && !is_off))
            return cli_fail(failure, "the option %s needs %s", name,
                            option->placeholder ? "a value" : "1 or 0");
        if (option->placeholder || is_on)
            arguments->settings[arguments->setting_count++] =
                (cli_setting){option->name, option->placeholder ? value : ""};
        else if (strcmp(name, "vertex") == 0)
            arguments->settings[arguments->setting_count++] = (cli_setting){"no-vertex", ""};
    }
    return true;
}

static void describe(const cli_session *session, const exgap_solution *solution,
                     char message[MESSAGE_SIZE])
{
    const exgap_status status = exgap_solution_status(solution);
    const double objective = exgap_solution_number(solution, EXGAP_OBJECTIVE);
    if (!solution)
        (void)snprintf(message, MESSAGE_SIZE, "exgap %s: %s", exgap_version(),
                       session->failure.message);
    else
        (void)snprintf(message, MESSAGE_SIZE, "exgap %s: %s%s%s\n%.0f iterations, %.0f pivots",
                       exgap_version(), exgap_status_name(status),
                       objective == objective ? "; objective " : "",
                       cli_format_number(objective).text,
                       exgap_solution_number(solution, EXGAP_ITERATIONS),
                       exgap_solution_number(solution, EXGAP_PIVOTS));
}

/* Once the model is read, even a failure is an answer, which the .sol file carries. */
static int solve(cli_session *session)
{
    exgap_solution *start = NULL, *solution = NULL;
    exgap_solver *solver = NULL;
    exgap_context *context = session->context;
    if (!cli_read_nl(session, session->arguments->operands[0], &start))
        return EXIT_ERROR;
    cli_catch_signals(context);
    if (cli_session_ok(session, exgap_solver_create(context, session->problem, &solver)) &&
        cli_session_ok(session, exgap_solver_set_start(context, solver, start)))
        cli_session_ok(session, exgap_solver_solve(cli_session_timed(session), solver, &solution));
    cli_catch_signals(NULL);
    char message[MESSAGE_SIZE];
    describe(session, solution, message);
    session->failure.error = EXGAP_OK;
    cli_answer_nl(session, solution, message, CODES[exgap_solution_status(solution)]);
    exgap_solution_free(solution);
    exgap_solution_free(start);
    exgap_solver_free(solver);
    return EXIT_SUCCESS;
}

int cli_run_ampl(int argc, char **argv)
{
    char *text = NULL;
    size_t length = 0;
    FILE *words = open_memstream(&text, &length);
    if (words) {
        (void)fputs(getenv("exgap_options") ? getenv("exgap_options") : "", words);
        for (int k = 3; k < argc; k++)
            (void)fprintf(words, " %s", argv[k]);
        (void)fclose(words);
    }
    cli_arguments arguments = {calloc(length + 1, sizeof(cli_setting)), (const char **)argv + 1, 0,
                               1};
    cli_failure failure = {0};
    const bool is_parsed = text && arguments.settings ? parse_options(text, &arguments, &failure)
                                                      : cli_out_of_memory(&failure);
    const int exit_code =
        is_parsed ? cli_session_run(&arguments, solve) : cli_report_failure(&failure, false);
    free(arguments.settings);
    free(text);
    return exit_code;
}
