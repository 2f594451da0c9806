// Dense matrices of doubles, by rows, and what banded ones do to all their columns at once.
#pragma once

#include "solve/band.h"

typedef struct kw_dense {
    kw_index rows, width;
    double *values;
} kw_dense;

/// Zeros. The values are NULL if the arena has failed.
static inline kw_dense kw_dense_take(kw_arena *arena, kw_index rows, kw_index width)
{
    return (kw_dense){rows, width, arena->failed ? NULL : KW_TAKE(arena, double, (rows * width))};
}

static inline double *kw_dense_row(kw_dense matrix, kw_index row)
{
    return matrix.values + row * matrix.width;
}

/// line += factor * (row `row` of a banded matrix) * right. Rows of `right` wrap round.
void kw_dense_add_product(const kw_rows *left, kw_index row, double factor, kw_dense right,
                          double *line);

// These give a matrix with no values if the arena has failed.

kw_dense kw_dense_multiply(const kw_rows *left, kw_dense right, kw_arena *arena);
kw_dense kw_dense_solve(const kw_band *band, kw_dense right, kw_arena *arena);

/// Transposes a matrix whose entries are `block` numbers each.
kw_dense kw_dense_transpose(kw_dense matrix, int block, kw_arena *arena);
