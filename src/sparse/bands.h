/* Copying a matrix into the order of its rows, on the team: each task takes a band of columns, and
 * knows beforehand where its entries of each row go. The copy is the same for any team. */
#ifndef EXG_BANDS_H
#define EXG_BANDS_H

#include "base/team.h"
#include "sparse/matrix.h"

/* Nearly every entry written is a cache miss, so a task fetches places this far ahead. It polls
 * after the second number of entries. */
enum { EXG_BAND_LOOK_AHEAD = 16, EXG_BAND_POLL = 1 << 20 };

/* free() the places. */
typedef struct {
    const cs_dl *A;
    int64_t count;
    int64_t *places; /* by band and row: where the next entry goes */
} exg_bands;

/* Also writes the A->m + 1 starts of the rows. False if memory ran out. */
bool exg_bands_plan(exg_team *team, const cs_dl *A, cs_long_t *row_starts, exg_bands *bands);
/* Fresh pages cost more than the copy. So where the bands are fewer than the threads, all of those
 * first touch an unset array that has an item for each entry. */
void exg_bands_touch(exg_team *team, const exg_bands *bands, void *array, size_t item_size);
/* A band ends where the next begins. */
int64_t exg_band_start(const exg_bands *bands, int64_t band);

#endif
