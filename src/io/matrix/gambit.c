/* Gambit's .nfg: a title, the players, their strategies, and for each cell its payoffs or the
 * number of an outcome. Player 1 chooses the row, and that choice varies fastest. */
#include <float.h>
#include <stdlib.h>

#include "base/memory.h"
#include "io/matrix/gambit_scanner.h"

typedef struct {
    exg_gambit scanner;
    exg_table *table;
    int64_t sizes[2];      /* by player */
    exg_payoffs *outcomes; /* NULL where the cells have payoffs of their own */
    int64_t outcome_count, outcome_capacity;
    exg_payoffs first; /* of the first cell */
} gambit_reader;

/* A count, or a list of names. */
static exgap_error read_strategies(gambit_reader *reader, int player)
{
    if (reader->scanner.kind == EXG_WORD &&
        exg_parse_count(exg_gambit_token(&reader->scanner), &reader->sizes[player]))
        return exg_gambit_advance(&reader->scanner);
    EXG_TRY(exg_gambit_expect(&reader->scanner, EXG_OPEN,
                              "the number or the names of a player's strategies"));
    for (; reader->scanner.kind == EXG_LABEL; reader->sizes[player]++) {
        EXG_TRY(exg_table_name(reader->scanner.source, reader->table,
                               player == 0 ? EXGAP_ROWS : EXGAP_COLUMNS,
                               exg_gambit_token(&reader->scanner)));
        EXG_TRY(exg_gambit_advance(&reader->scanner));
    }
    return exg_gambit_expect(&reader->scanner, EXG_CLOSE, "a strategy in quotes, or '}'");
}

static exgap_error read_sizes(gambit_reader *reader)
{
    EXG_TRY(exg_gambit_expect(&reader->scanner, EXG_OPEN, "'{' and the strategies"));
    EXG_TRY(read_strategies(reader, 0));
    EXG_TRY(read_strategies(reader, 1));
    int64_t rows = reader->sizes[0], columns = reader->sizes[1];
    EXG_TRY(exg_table_check_size(reader->scanner.source, reader->scanner.token_line, rows, columns,
                                 (double)rows * (double)columns * sizeof(double)));
    EXG_TRY(
        exg_gambit_expect(&reader->scanner, EXG_CLOSE, "'}' after the two players' strategies"));
    return reader->scanner.kind == EXG_LABEL ? exg_gambit_advance(&reader->scanner)
                                             : EXGAP_OK; /* a comment */
}

static exgap_error add_outcome(gambit_reader *reader, exg_payoffs pair)
{
    if (!exg_reserve(&reader->outcomes, &reader->outcome_capacity, reader->outcome_count + 1,
                     sizeof pair))
        return exg_out_of_memory(reader->scanner.source->context);
    reader->outcomes[reader->outcome_count++] = pair;
    return EXGAP_OK;
}

static exgap_error read_outcomes(gambit_reader *reader)
{
    exg_payoffs pair = {{0, 0}};
    EXG_TRY(add_outcome(reader, pair)); /* outcome 0 pays nothing */
    EXG_TRY(exg_gambit_advance(&reader->scanner));
    while (reader->scanner.kind == EXG_OPEN) {
        EXG_TRY(exg_gambit_advance(&reader->scanner));
        EXG_TRY(exg_gambit_expect(&reader->scanner, EXG_LABEL, "an outcome's name in quotes"));
        EXG_TRY(exg_gambit_payoffs(&reader->scanner, &pair));
        EXG_TRY(add_outcome(reader, pair));
        EXG_TRY(exg_gambit_advance(&reader->scanner));
        EXG_TRY(
            exg_gambit_expect(&reader->scanner, EXG_CLOSE, "'}' after an outcome's two payoffs"));
    }
    return exg_gambit_expect(&reader->scanner, EXG_CLOSE, "an outcome in braces, or '}'");
}

static exgap_error read_cell(gambit_reader *reader, exg_payoffs *pair)
{
    if (!reader->outcomes)
        return exg_gambit_payoffs(&reader->scanner, pair);
    int64_t outcome = 0;
    if (reader->scanner.kind != EXG_WORD ||
        !exg_parse_count(exg_gambit_token(&reader->scanner), &outcome) ||
        outcome >= reader->outcome_count)
        return exg_gambit_unexpected(&reader->scanner, "0 or the number of a listed outcome");
    *pair = reader->outcomes[outcome];
    return EXGAP_OK;
}

static exgap_error read_cells(gambit_reader *reader)
{
    EXG_TRY(exg_table_begin(reader->scanner.source, reader->table, reader->sizes[0]));
    for (int64_t j = 0; j < reader->sizes[1]; j++)
        for (int64_t i = 0; i < reader->sizes[0]; i++) {
            exg_payoffs pair = {{0, 0}};
            EXG_TRY(read_cell(reader, &pair));
            if (i == 0 && j == 0)
                reader->first = pair;
            if (!exg_same_sum(pair, reader->first, 4 * DBL_EPSILON))
                return EXG_GAMBIT_REFUSE(
                    &reader->scanner,
                    "the game is not constant-sum: the payoffs add up to %.15g in the "
                    "cell of row %lld and column %lld, but to %.15g in the first cell",
                    pair.to[0] + pair.to[1], (long long)i + 1, (long long)j + 1,
                    reader->first.to[0] + reader->first.to[1]);
            EXG_TRY(exg_table_put(reader->scanner.source, reader->table, i, pair.to[0]));
            EXG_TRY(exg_gambit_advance(&reader->scanner));
        }
    return EXGAP_OK;
}

static exgap_error read_game(gambit_reader *reader)
{
    EXG_TRY(exg_gambit_prologue(&reader->scanner, "nfg", "1",
                                "'NFG 1 R', which starts a game in strategic form"));
    EXG_TRY(read_sizes(reader));
    if (reader->scanner.kind == EXG_OPEN)
        EXG_TRY(read_outcomes(reader));
    EXG_TRY(read_cells(reader));
    if (reader->scanner.kind != EXG_END)
        return exg_gambit_unexpected(&reader->scanner, "the end of the file after the last cell");
    return exg_table_end(reader->scanner.source, reader->table, EXGAP_COLUMNS);
}

exgap_error exg_read_gambit(const exg_source *source, exg_table *table)
{
    gambit_reader reader = {.scanner = exg_gambit_begin(source), .table = table};
    exgap_error error = read_game(&reader);
    free(reader.scanner.text);
    free(reader.outcomes);
    return error;
}
