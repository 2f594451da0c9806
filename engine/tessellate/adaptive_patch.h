// One rectangle of a spline, with the bounds from which the control shader picks its levels.
#pragma once

#include "scene/lens.h"
#include "scene/part.h"

enum { KW_NO_NEIGHBOUR = -1 };

/// Seven texels, as adaptive.tesc reads them. Bends are over the whole cell, and measured by the
/// part's sides.
typedef struct kw_adaptive_patch {
    float centre[3], bend_u;
    float extent[3], bend_v;             // half the sides of its box
    float twist, kinks[2], sealed_sides; // a bit for each
    int32_t net[4];
    int32_t first_record[2], last_span[2];
    float start[2], end[2];
    int32_t neighbours[4]; // at low u, low v, high u and high v
} kw_adaptive_patch;

/// How one instance is seen, in its box coordinates.
typedef struct kw_sight {
    kw_frustum frustum;
    double gain;   // from a bend at depth 1 to multiples of the pixel error
    kw_vec3 sides; // of the part
} kw_sight;

/// The instances that share some cells. With none, the cells are for any view.
typedef struct kw_sights {
    const kw_sight *items;
    size_t count;
} kw_sights;

typedef struct kw_tess_levels {
    double levels[2];   // 0 if it is out of view; not limited to what the hardware can do
    double depth_ratio; // of its farthest point to its nearest
    double size;        // of a triangle, in multiples of the pixel error
} kw_tess_levels;

/// `u` and `v` are its two ends, counted in spans. The neighbours are left to the caller.
void kw_adaptive_patch_make(const kw_part *part, const kw_gpu_spline *spline, kw_sights sights,
                            const double u[2], const double v[2], kw_adaptive_patch *cell);

/// The most that any of the sights needs.
kw_tess_levels kw_adaptive_patch_levels(const kw_adaptive_patch *cell, kw_sights sights);

static inline kw_box kw_adaptive_patch_box(const kw_adaptive_patch *cell)
{
    const kw_vec3 centre = {cell->centre[0], cell->centre[1], cell->centre[2]},
                  half = {cell->extent[0], cell->extent[1], cell->extent[2]};
    return (kw_box){kw_sub(centre, half), kw_add(centre, half)};
}

/// How many spans it covers in a direction.
static inline double kw_adaptive_patch_spans(const kw_adaptive_patch *cell, int d)
{
    return (double)cell->last_span[d] + cell->end[d] - cell->start[d];
}
