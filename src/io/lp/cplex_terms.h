/* The terms of a CPLEX LP file. They name their columns in any order, so nearly every search misses
 * the cache. They therefore wait, and are looked up in batches. */
#ifndef EXG_CPLEX_TERMS_H
#define EXG_CPLEX_TERMS_H

#include "io/lp/builder.h"

enum { LP_OBJECTIVE = -2, LP_SHORT_NAME = 48 };

/* Starts zeroed. */
typedef struct {
    int count;
    const char *names[EXG_NAMES_BATCH];
    size_t lengths[EXG_NAMES_BATCH];
    int64_t entries[EXG_NAMES_BATCH]; /* of the builder, or LP_OBJECTIVE */
    double costs[EXG_NAMES_BATCH];
    char copies[EXG_NAMES_BATCH][LP_SHORT_NAME];
} lp_terms;

/* Adds a term to the last row, or to LP_OBJECTIVE. The name lies in the stream's window. */
exgap_error exg_cplex_add_term(lp_terms *terms, exg_builder *builder, int64_t row, exg_word name,
                               double coefficient);
/* Gives the waiting terms their columns. Due before anything else adds or reads a column. */
exgap_error exg_cplex_enter_terms(lp_terms *terms, exg_builder *builder);
/* Whether a column has this name, be it still waiting. */
bool exg_cplex_is_column(const lp_terms *terms, const exg_builder *builder, exg_word name);

#endif
