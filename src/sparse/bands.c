#include "sparse/bands.h"

#include "base/memory.h"
#include "base/numeric.h"

/* A band keeps a counter for each row, and needs this many entries a row to be worth it. */
enum { ENTRIES_A_COUNTER = 4 };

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
    for (int64_t k = A.p[exg_band_start(bands, band)]; k < end; k++)
        counts[A.i[k]]++;
}

bool exg_bands_plan(exg_team *team, const cs_dl *A, cs_long_t *row_starts, exg_bands *bands)
{
    int64_t useful = 1 + A->p[A->n] / (ENTRIES_A_COUNTER * (A->m + 1));
    *bands = (exg_bands){A, exg_min_count(useful, exg_team_size(team)), NULL};
    if (!(bands->places = exg_allocate(bands->count * A->m, sizeof *bands->places)))
        return false;
    exg_team_run(team, bands->count, count_band, bands);
    row_starts[0] = 0;
    for (int64_t row = 0, place = 0; row < A->m; row_starts[++row] = place)
        for (int64_t band = 0; band < bands->count; band++) {
            int64_t count = bands->places[band * A->m + row];
            bands->places[band * A->m + row] = place;
            place += count;
        }
    return true;
}
