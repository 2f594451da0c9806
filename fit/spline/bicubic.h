// Many points of a polynomial bicubic surface. A table of each span's basis, in Bernstein form,
// takes the place of the recurrence.
#pragma once

#include "spline/evaluate.h"

typedef struct kw_bicubic {
    const kw_spline *spline;
    struct kw_cubic_span *spans[2];
    bool even[2];
    double *heights; // the net's z, side by side; NULL if whole points are wanted
    kw_arena arena;
} kw_bicubic;

/// False unless the spline is of that kind, the table pays for itself over `count` points, and
/// there is memory for it. Free the arena either way.
bool kw_bicubic_prepare(kw_bicubic *table, const kw_spline *spline, kw_index count, bool heights);

/// Writes the batch's points or heights from `begin` to `end`, on the caller's thread.
void kw_bicubic_evaluate(const kw_bicubic *table, const kw_batch *batch, kw_index begin,
                         kw_index end);
