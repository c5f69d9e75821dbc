#include "sparse/bands.h"

#include <string.h>

#include "base/memory.h"
#include "base/numeric.h"

enum { PAGE = 4096 };

/* The bands have about equally many entries. */
int64_t exg_band_start(const exg_bands *bands, int64_t band)
{
    const cs_dl *A = bands->A;
    int64_t low = 0, high = A->n, entry = A->p[high] / bands->count * band;
    while (band < bands->count && low < high) {
        int64_t middle = (low + high) / 2;
        if (A->p[middle] < entry)
            low = middle + 1;
        else
            high = middle;
    }
    return high;
}

static void count_band(void *argument, int64_t band)
{
    const exg_bands *bands = argument;
    const cs_dl A = *bands->A;
    int64_t *counts = bands->places + band * A.m, end = A.p[exg_band_start(bands, band + 1)];
    memset(counts, 0, (size_t)A.m * sizeof *counts);
    for (int64_t k = A.p[exg_band_start(bands, band)]; k < end; k++)
        counts[A.i[k]]++;
}

typedef struct {
    const exg_bands *bands;
    cs_long_t *row_starts;
    int64_t firsts[EXG_MOST_RANGES]; /* by range of rows: its entries, and then its first place */
} numbering;

static void sum_rows(void *argument, int64_t range, int64_t start, int64_t end)
{
    numbering *n = argument;
    int64_t sum = 0;
    for (int64_t band = 0; band < n->bands->count; band++)
        for (int64_t row = start; row < end; row++)
            sum += n->bands->places[band * n->bands->A->m + row];
    n->firsts[range] = sum;
}

static void place_rows(void *argument, int64_t range, int64_t start, int64_t end)
{
    const numbering *n = argument;
    const exg_bands bands = *n->bands;
    for (int64_t row = start, place = n->firsts[range]; row < end; n->row_starts[++row] = place)
        for (int64_t band = 0; band < bands.count; band++) {
            const int64_t count = bands.places[band * bands.A->m + row];
            bands.places[band * bands.A->m + row] = place;
            place += count;
        }
}

/* A band keeps a counter for each row, and all of them take no more room than the entries. */
bool exg_bands_plan(exg_team *team, const cs_dl *A, cs_long_t *row_starts, exg_bands *bands)
{
    *bands =
        (exg_bands){A, exg_min_count(1 + 2 * A->p[A->n] / (A->m + 1), exg_team_size(team)), NULL};
    const int64_t counters = bands->count * A->m;
    if (!(bands->places = exg_allocate_unset(counters, sizeof *bands->places)))
        return false;
    exg_team_run(team, bands->count, count_band, bands);
    numbering n = {.bands = bands, .row_starts = row_starts};
    exg_team_run_ranges(team, A->m, counters, sum_rows, &n);
    for (int64_t range = 0, place = 0; range < exg_range_count(A->m, counters); range++) {
        place += n.firsts[range];
        n.firsts[range] = place - n.firsts[range];
    }
    row_starts[0] = 0;
    exg_team_run_ranges(team, A->m, counters, place_rows, &n);
    return true;
}

static void touch_pages(void *bytes, int64_t range, int64_t start, int64_t end)
{
    (void)range;
    for (int64_t page = start; page < end; page++)
        ((char *)bytes)[page * PAGE] = 0;
}

void exg_bands_touch(exg_team *team, const exg_bands *bands, void *array, size_t item_size)
{
    const int64_t bytes = bands->A->p[bands->A->n] * (int64_t)item_size;
    if (bands->count < exg_team_size(team))
        exg_team_run_ranges(team, bytes / PAGE, bytes / 64, touch_pages, array);
}
