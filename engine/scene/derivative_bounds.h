// Bounds on where a spline is and how much it bends, for blocks of its spans. They do not depend on
// the view, and each frame's cells take theirs from them.
#pragma once

#include "scene/pack.h"

enum { KW_LOW, KW_HIGH, KW_UU, KW_UV, KW_VV, KW_KINK_U, KW_KINK_V, KW_BOUND_COUNT };

/// Along each axis of the box coordinates, by parameters from 0 to 1. Every one is a maximum, so
/// KW_LOW is negated. A kink is the jump in slope at a crease, given as the second derivative that
/// would cause the same chord error.
typedef struct kw_bounds {
    float most[KW_BOUND_COUNT][3];
} kw_bounds;

typedef struct kw_derivative_bounds {
    int32_t count[2];
    int32_t *starts[2]; // the first span of each block, and then the end
    int32_t *owners[2]; // the block of each span
    double *widest[2];  // span of each block, by parameters from 0 to 1
    kw_bounds *bounds;
} kw_derivative_bounds;

/// Makes the spline's blocks, unless it has them.
kw_status kw_derivative_bounds_prepare(kw_gpu_spline *spline, const kw_extent *extent,
                                       kw_error *error);
void kw_derivative_bounds_free(kw_gpu_spline *spline);

/// Measures again the blocks that control point (i, j) affects.
void kw_derivative_bounds_update(const kw_gpu_spline *spline, const kw_extent *extent,
                                 const size_t point[2]);

/// Bounds over a rectangle of a spline, by parameters from 0 to 1 across it.
typedef struct kw_bending {
    kw_vec3 bends[2], kinks[2], twist;
    kw_box box;
    bool narrow; // it is within one row or column of blocks
} kw_bending;

/// `u` and `v` are its two ends, counted in spans.
kw_bending kw_bending_over(const kw_gpu_spline *spline, const double u[2], const double v[2]);

/// How far it can be from the bilinear surface through its corners, if no crease crosses it.
static inline kw_vec3 kw_bending_sag(const kw_bending *b)
{
    return kw_scale(0.125,
                    kw_add(kw_add(b->bends[0], b->bends[1]), kw_add(b->kinks[0], b->kinks[1])));
}

/// Its corners in box coordinates; the second index runs fastest.
void kw_corners_of(const kw_gpu_spline *spline, const kw_extent *extent, const double u[2],
                   const double v[2], kw_vec3 corners[4]);
