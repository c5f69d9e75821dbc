#include "cli/analysis.h"

#include <math.h>

#include "cli/summary.h"
#include "cli/text.h"

static const char *path_if(cli_session *session, const char *option, bool is_possible,
                           const char *needs)
{
    const char *path = cli_value(session->arguments, option);
    if (!path || is_possible)
        return path;
    char warning[128];
    (void)snprintf(warning, sizeof warning, "--%s is not written, since it needs %s", option,
                   needs);
    cli_session_warn(session, warning);
    return NULL;
}

bool cli_write_analysis(cli_session *session, const exgap_solution *solution,
                        exgap_problem **subsystem)
{
    const bool is_vertex = exgap_solution_basis(solution, EXGAP_COLUMNS);
    const char *basis = path_if(session, "basis", is_vertex, "an optimal vertex");
    const char *ranges = path_if(session, "ranges", is_vertex, "an optimal vertex");
    const char *iis = path_if(session, "iis", exgap_solution_status(solution) == EXGAP_INFEASIBLE,
                              "an infeasible model");
    exgap_context *context = session->context;
    int is_irreducible = 1;
    if ((basis && !cli_session_ok(session, exgap_solution_write_basis(context, solution, basis))) ||
        (ranges &&
         !cli_session_ok(session, exgap_solution_write_ranges(context, solution, ranges))) ||
        (iis && !cli_session_ok(session, exgap_solution_iis(cli_session_timed(session), solution,
                                                            subsystem, &is_irreducible))))
        return false;
    if (!is_irreducible)
        cli_session_warn(
            session,
            "the subsystem is infeasible, but may be reducible: its search could not finish");
    return !iis || cli_session_ok(session, exgap_problem_write(context, *subsystem, iis));
}

json_t *cli_subsystem_json(const exgap_problem *subsystem)
{
    json_t *list = json_array();
    for (int side = EXGAP_ROWS; side >= EXGAP_COLUMNS; side--)
        for (int64_t i = 0; i < exgap_problem_size(subsystem, side); i++)
            for (exgap_field field = EXGAP_LOWER; field <= EXGAP_UPPER; field++) {
                const double bound = exgap_problem_vector(subsystem, side, field)[i];
                if (isinf(bound))
                    continue;
                json_t *member = json_object();
                cli_json_put(&member, "kind", json_string(cli_side_name(side)));
                cli_json_put(&member, "name",
                             cli_json_string(exgap_problem_name(subsystem, side, i, NULL)));
                cli_json_put(&member, field == EXGAP_LOWER ? "lower" : "upper", json_real(bound));
                cli_json_append(&list, member);
            }
    return list;
}

void cli_print_subsystem(FILE *file, const exgap_problem *subsystem)
{
    enum { NAME_WIDTH = 24 };
    json_t *list = cli_subsystem_json(subsystem);
    (void)fputs("\nThese rows and bounds cannot all hold:\n", file);
    for (size_t k = 0; k < json_array_size(list); k++) {
        const json_t *member = json_array_get(list, k), *lower = json_object_get(member, "lower");
        (void)fprintf(file, "  %-7s", json_string_value(json_object_get(member, "kind")));
        cli_print_padded(file, json_string_value(json_object_get(member, "name")), NAME_WIDTH);
        (void)fprintf(file, " %s %.10g\n", lower ? ">=" : "<=",
                      json_real_value(lower ? lower : json_object_get(member, "upper")));
    }
    json_decref(list);
}
