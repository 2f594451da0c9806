// Banded systems, square or overdetermined, factored once and solved for many right sides.
#pragma once

#include "base/error.h"
#include "solve/rows.h"

/// Right sides that are solved together, one in each vector lane.
enum { KW_BAND_LANES = 32 };

/// Taking unknowns alternately from each end turns a cyclic band into a plain one twice as wide.
static inline kw_index kw_fold(kw_index index, kw_index size)
{
    const kw_index wrapped = index % size, from_end = size - 1 - wrapped;
    return wrapped <= from_end ? 2 * wrapped : 2 * from_end + 1;
}

typedef struct kw_band {
    kw_rows rows;          // borrowed
    const double *weights; // of the squared errors of the rows; borrowed; NULL for all 1
    kw_index size;         // unknowns
    bool cyclic;           // columns of `rows` wrap round at `size`
    int below;             // diagonals under the main one
    int above;             // diagonals over it
    double *factors;       // LU, in LAPACK's band storage
    int *pivots;
    double *scales; // of the normal equations
} kw_band;

/// Factors the matrix itself if it is square, and its normal equations if it has more rows.
/// KW_ERROR_DATA if it is singular.
kw_status kw_band_factor(kw_band *band, kw_rows rows, const double *weights, kw_index size,
                         bool cyclic, kw_arena *arena, kw_error *error);

/// `values` holds rows.count * KW_BAND_LANES numbers, lanes together. It is replaced by the
/// size * KW_BAND_LANES numbers of the solution. `work` has room for as many as the solution.
void kw_band_solve(const kw_band *band, double *values, double *work);
