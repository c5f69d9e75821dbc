/* Looks up the names of several lines before they are read, so that the cache misses overlap. */
#include "io/lp/mps.h"

/* Mostly a column has many lines, and the next one's name ends differently. */
static bool seem_same(exg_word a, exg_word b)
{
    return a.length > 0 && a.length == b.length && a.text[a.length - 1] == b.text[b.length - 1];
}

static void prefetch_field(const exg_names *names, const mps_line *lines, int count, int field)
{
    exg_word last = {"", 0};
    for (const mps_line *line = lines; line < lines + count; line++) {
        if (field >= line->words.count || seem_same(last, line->words.at[field]))
            continue;
        last = line->words.at[field];
        exg_names_prefetch(names, last.text, last.length);
    }
}

static void find_rows(const exg_names *names, mps_line *lines, int count)
{
    const char *texts[EXG_NAMES_BATCH];
    size_t lengths[EXG_NAMES_BATCH];
    int64_t rows[EXG_NAMES_BATCH], *places[EXG_NAMES_BATCH];
    int wanted = 0;
    for (mps_line *line = lines; line < lines + count; line++)
        for (int k = 0; k < 2 && mps_row_field(k) < line->words.count; k++, wanted++) {
            texts[wanted] = line->words.at[mps_row_field(k)].text;
            lengths[wanted] = line->words.at[mps_row_field(k)].length;
            places[wanted] = &line->rows[k];
        }
    if (wanted == 0)
        return;
    exg_names_find_batch(names, wanted, texts, lengths, rows);
    for (int k = 0; k < wanted; k++)
        *places[k] = rows[k];
}

void exg_mps_look_ahead(const mps_reader *reader, mps_line *lines, int count)
{
    const exg_builder *b = reader->builder.whole;
    for (int k = 0; k < count; k++)
        lines[k].rows[0] = lines[k].rows[1] = MPS_UNKNOWN;
    if (reader->section == MPS_ROWS)
        prefetch_field(reader->builder.rows.names, lines, count, 1);
    if (reader->section == MPS_COLUMNS)
        prefetch_field(reader->builder.columns.names, lines, count, 0);
    if (reader->section == MPS_BOUNDS)
        prefetch_field(b->columns.names, lines, count, 2);
    else if (reader->section != MPS_ROWS)
        find_rows(reader->section == MPS_QUADRATIC ? b->columns.names : b->rows.names, lines,
                  count);
}
