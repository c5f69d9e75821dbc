/* The product of pieces with a vector of REAL: float, which ROUNDS_VALUES, or double. */

#define PASTE(name, type) name##_##type
#define EXPAND(name, type) PASTE(name, type)
#define TYPED(name) EXPAND(name, REAL)
#define VECTOR TYPED(vector)
#define WIDTH ((int)(sizeof(VECTOR) / sizeof(REAL)))
#define PARTS (EXG_LANES / WIDTH)

EXG_INLINE VECTOR TYPED(load)(const void *from)
{
    VECTOR loaded;
    memcpy(&loaded, from, sizeof loaded);
    return loaded;
}

/* The entries of v that lanes `lane` and up read at `step`. */
EXG_INLINE VECTOR TYPED(operands)(const REAL *v, const uint8_t *indices, int64_t step, int lane,
                                  exg_index_form form, bool gathers)
{
    const uint16_t *narrow = (const uint16_t *)indices;
    const int32_t *wide = (const int32_t *)indices;
    int64_t cell = step * EXG_LANES + lane;
    if (form == EXG_INDEX_RUN)
        return TYPED(load)(v + wide[step] + lane);
    if (form == EXG_INDEX_SHARED)
        return v[wide[step]] - (VECTOR){0};
#ifdef EXG_HAS_GATHERS
    if (gathers)
        return form == EXG_INDEX_NARROW ? TYPED(GATHER_NARROW)(v, narrow + cell)
                                        : TYPED(GATHER_WIDE)(v, wide + cell);
#endif
    (void)gathers;
    uint64_t at[WIDTH];
#pragma GCC unroll 8
    for (int i = 0; i < WIDTH; i += 2)
        if (form == EXG_INDEX_NARROW)
            read_pair(narrow + cell + i, sizeof *narrow, at + i);
        else
            read_pair(wide + cell + i, sizeof *wide, at + i);
    return (VECTOR){TYPED(PICK)(v, at)};
}

EXG_INLINE VECTOR TYPED(entries)(const void *values, int64_t cell, exg_value_form form)
{
    if (form == EXG_VALUE_BYTE)
        return TYPED(FROM_BYTES)((const int8_t *)values + cell);
    if (form == EXG_VALUE_SINGLE)
        return TYPED(FROM_FLOATS)((const float *)values + cell);
    return TYPED(load)((const REAL *)values + cell);
}

EXG_INLINE void TYPED(add_to_tile)(const exg_piece *piece, VECTOR sums[PARTS], REAL *tile)
{
    if (!piece->along) {
#pragma GCC unroll 8
        for (int part = 0; part < PARTS; part++) {
            VECTOR total = sums[part] + TYPED(load)(tile + piece->slot + part * WIDTH);
            memcpy(tile + piece->slot + part * WIDTH, &total, sizeof total);
        }
        return;
    }
    /* Halves are added to halves, so that every width of vector gives the same bits. */
    typedef REAL narrow __attribute__((vector_size(16)));
    enum { NARROWS = EXG_LANES * sizeof(REAL) / 16 };
    narrow lanes[NARROWS];
    memcpy(lanes, sums, sizeof lanes);
#pragma GCC unroll 4
    for (int half = NARROWS / 2; half > 0; half /= 2)
#pragma GCC unroll 4
        for (int i = 0; i < half; i++)
            lanes[i] += lanes[i + half];
    REAL sum = lanes[0][0];
#pragma GCC unroll 4
    for (size_t i = 1; i < 16 / sizeof(REAL); i++)
        sum += lanes[0][i];
    tile[piece->slot] += sum;
}

EXG_INLINE void TYPED(multiply_piece)(const exg_piece *piece, const double *exact, const REAL *v,
                                      REAL *tile, exg_index_form index_form,
                                      exg_value_form value_form, bool gathers)
{
    const uint8_t *indices = piece->data;
    const void *values = indices + exg_index_bytes(index_form, piece->steps);
    if (value_form == EXG_VALUE_DOUBLE)
        values = exact + (int64_t)piece->exact * EXG_LANES;
    const int64_t step_bytes = EXG_LANES * (value_form == EXG_VALUE_BYTE     ? 1
                                            : value_form == EXG_VALUE_SINGLE ? 4
                                                                             : 8);
    VECTOR sums[PARTS] = {0};
    v += piece->base;
    EXG_HOLD(v); /* or GCC adds the base to every index */
    for (int64_t step = 0, steps = piece->steps; step < steps; step++) {
        __builtin_prefetch(indices + exg_index_bytes(index_form, step) + FETCH_AHEAD);
        __builtin_prefetch((const char *)values + step * step_bytes + FETCH_AHEAD);
#pragma GCC unroll 8
        for (int part = 0; part < PARTS; part++)
            sums[part] = TYPED(MULTIPLY_ADD)(
                TYPED(entries)(values, step * EXG_LANES + part * WIDTH, value_form),
                TYPED(operands)(v, indices, step, part * WIDTH, index_form, gathers), sums[part]);
    }
    TYPED(add_to_tile)(piece, sums, tile);
}

/* These two turn a piece's forms into constants, so that each pair has a loop of its own. */
EXG_INLINE void TYPED(multiply_indexed)(const exg_piece *piece, const double *exact, const REAL *v,
                                        REAL *tile, exg_index_form form, bool gathers)
{
    if (piece->value_form == EXG_VALUE_BYTE)
        TYPED(multiply_piece)(piece, exact, v, tile, form, EXG_VALUE_BYTE, gathers);
    else if (piece->value_form == EXG_VALUE_SINGLE || ROUNDS_VALUES)
        TYPED(multiply_piece)(piece, exact, v, tile, form, EXG_VALUE_SINGLE, gathers);
    else
        TYPED(multiply_piece)(piece, exact, v, tile, form, EXG_VALUE_DOUBLE, gathers);
}

EXG_INLINE void TYPED(multiply)(exg_folding f, bool gathers)
{
    for (const exg_piece *piece = f.pieces; piece < f.pieces + f.count; piece++) {
        if (f.streams && !piece->along) {
            __builtin_prefetch(f.streams[0] + f.start + piece->slot, 1);
#pragma GCC unroll 8
            for (int i = 1; i < EXG_STREAMS; i++)
                __builtin_prefetch(f.streams[i] + f.start + piece->slot, 0, 2);
        }
        if (piece->index_form == EXG_INDEX_NARROW)
            TYPED(multiply_indexed)(piece, f.exact, f.vector, f.tile, EXG_INDEX_NARROW, gathers);
        else if (piece->index_form == EXG_INDEX_WIDE)
            TYPED(multiply_indexed)(piece, f.exact, f.vector, f.tile, EXG_INDEX_WIDE, gathers);
        else if (piece->index_form == EXG_INDEX_RUN)
            TYPED(multiply_indexed)(piece, f.exact, f.vector, f.tile, EXG_INDEX_RUN, gathers);
        else
            TYPED(multiply_indexed)(piece, f.exact, f.vector, f.tile, EXG_INDEX_SHARED, gathers);
    }
}

#undef REAL
#undef ROUNDS_VALUES
