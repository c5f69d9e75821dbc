/* Harris's two passes: the longest step that breaks no bound by more than the tolerance, and then
 * the largest pivot among those that block within it. */
#include "simplex/pivot.h"

exg_ratio exg_primal_ratio_test(exg_simplex *s, double sign, double most, double least_pivot)
{
    const exg_packed column = s->column;
    /* A push keeps a variable with a reduced cost on its bound. */
    const bool is_push = s->phase == EXG_PRIMAL_PUSHES;
    double limit = most, *rooms = s->spare.value;
    for (int32_t k = 0; k < column.count; k++) {
        const int32_t j = column.index[k];
        const double fall = sign * column.value[k];
        const double distance = fall > 0 ? s->x[j] - s->now.lower[j] : s->now.upper[j] - s->x[j];
        const double room = is_push && s->d[j] != 0 ? 0 : distance;
        rooms[k] = fabs(fall) > least_pivot ? exg_max(room, 0) : INFINITY;
        const double allowed = exg_max(room, 0) + exg_clip(s->tolerance / 2 + room,
                                                           s->tolerance / 100, s->tolerance / 2);
        if (fabs(fall) > least_pivot && allowed < limit * fabs(fall))
            limit = allowed / fabs(fall);
    }
    exg_ratio best = {-1, 0, most};
    for (int32_t k = 0; limit < most && k < column.count; k++) {
        const double size = fabs(column.value[k]);
        if (size > fabs(best.entry) && rooms[k] <= limit * size)
            best = (exg_ratio){column.index[k], column.value[k], rooms[k] / size};
    }
    s->lu.work += 14. * column.count;
    return best;
}

static void swap(exg_packed *v, int32_t a, int32_t b)
{
    const int32_t index = v->index[a];
    const double value = v->value[a];
    v->index[a] = v->index[b], v->value[a] = v->value[b];
    v->index[b] = index, v->value[b] = value;
}

/* How far the reduced cost at place k of the row may move before it changes sign. */
static double room_at(const exg_simplex *s, double sign, int32_t k)
{
    const double d = s->d[s->row.index[k]];
    return exg_max(sign * s->row.value[k] > 0 ? d : -d, 0);
}

/* Each group of breakpoints moves to the front of those that are left (Fourer's long step). */
exg_ratio exg_dual_ratio_test(exg_simplex *s, double sign, double most, double *slope,
                              double least_pivot)
{
    exg_packed *row = &s->row;
    int32_t count = 0;
    for (int32_t k = 0; k < row->count; k++) {
        const double fall = sign * row->value[k];
        if (fabs(fall) > least_pivot &&
            s->status[row->index[k]] != (fall > 0 ? EXGAP_AT_UPPER : EXGAP_AT_LOWER))
            swap(row, count++, k);
    }
    s->lu.work += 8. * row->count;
    for (int32_t first = 0; first < count;) {
        double limit = most;
        for (int32_t k = first; k < count; k++)
            if (room_at(s, sign, k) + s->tolerance / 2 < limit * fabs(row->value[k]))
                limit = (room_at(s, sign, k) + s->tolerance / 2) / fabs(row->value[k]);
        s->lu.work += 10. * (count - first);
        if (!(limit < most))
            break;
        exg_ratio best = {-1, 0, most};
        for (int32_t k = first; k < count; k++) {
            const int32_t j = row->index[k];
            const double size = fabs(row->value[k]), room = room_at(s, sign, k);
            if (room > (1 + 1e-12) * limit * size)
                continue;
            *slope -= size * (s->now.upper[j] - s->now.lower[j]);
            if (size > fabs(best.entry))
                best = (exg_ratio){j, row->value[k], room / size};
            swap(row, first++, k);
        }
        if (!(*slope > s->tolerance))
            return best;
    }
    return (exg_ratio){-1, 0, most};
}
