#include "io/lp/cplex_terms.h"

_Static_assert((int)LP_SHORT_NAME <= (int)EXG_STREAM_PADDING,
               "a name is copied with what follows it");

exgap_error exg_cplex_enter_terms(lp_terms *terms, exg_builder *builder)
{
    int64_t columns[EXG_NAMES_BATCH];
    const int64_t first = exg_is_part(builder) ? builder->whole->columns.size : 0;
    exg_names_find_batch(builder->whole->columns.names, terms->count, terms->names, terms->lengths,
                         columns);
    for (int k = 0; k < terms->count; k++) {
        if (columns[k] < 0) {
            EXG_TRY(exg_builder_column(builder, (exg_word){terms->names[k], terms->lengths[k]},
                                       &columns[k]));
            columns[k] += first;
        }
        if (terms->entries[k] == LP_OBJECTIVE)
            builder->columns.cost[columns[k]] += terms->costs[k];
        else
            builder->entries.minors[terms->entries[k]] = columns[k];
    }
    terms->count = 0;
    return EXGAP_OK;
}

exgap_error exg_cplex_add_term(lp_terms *terms, exg_builder *builder, int64_t row, exg_word name,
                               double coefficient)
{
    const int k = terms->count++;
    const bool may_wait = name.length <= LP_SHORT_NAME;
    terms->names[k] = may_wait ? memcpy(terms->copies[k], name.text, LP_SHORT_NAME) : name.text;
    terms->lengths[k] = name.length;
    terms->costs[k] = coefficient;
    terms->entries[k] = row == LP_OBJECTIVE ? LP_OBJECTIVE : builder->entries.count;
    if (row != LP_OBJECTIVE)
        EXG_TRY(exg_builder_entry(builder, row, 0, coefficient));
    return may_wait && terms->count < EXG_NAMES_BATCH ? EXGAP_OK
                                                      : exg_cplex_enter_terms(terms, builder);
}

bool exg_cplex_is_column(const lp_terms *terms, const exg_builder *builder, exg_word name)
{
    for (int k = 0; k < terms->count; k++)
        if (terms->lengths[k] == name.length &&
            memcmp(terms->names[k], name.text, name.length) == 0)
            return true;
    return exg_names_find(builder->whole->columns.names, name.text, name.length) >= 0;
}
