// The bounds of one cell, and the tessellation levels that keep it within the pixel error.
//
// With Muu, Muv and Mvv as bounds on the second derivatives over the cell, a grid of n by m
// segments is within
//   (Muu / n^2 + 2 Muv / (n m) + Mvv / m^2) / 8
// of the surface (Filip, Magedson and Markot 1986). In the code, Muu and Mvv are the bends and Muv
// is the twist. They are projected to pixels at the cell's nearest depth.
#include "tessellate/adaptive_patch.h"

#include "scene/derivative_bounds.h"

#include <string.h>

// In box coordinates. It covers rounding to floats.
static const double slack = 4e-7;

static bool is_visible(kw_sights sights, kw_box box)
{
    for (size_t k = 0; k < sights.count; k++)
        if (kw_frustum_meets(&sights.items[k].frustum, box))
            return true;
    return sights.count == 0;
}

// A cell lies within its chord error of the box of its four corners. For a small cell, that is far
// tighter than its block's box.
static kw_box tighten(const kw_vec3 points[4], kw_vec3 error, kw_box box)
{
    kw_box corners = kw_box_empty();
    for (int k = 0; k < 4; k++)
        corners = kw_box_include(corners, points[k]);
    const kw_vec3 low = kw_sub(corners.min, error), high = kw_add(corners.max, error);
    return (kw_box){
        {kw_greater(low.x, box.min.x), kw_greater(low.y, box.min.y), kw_greater(low.z, box.min.z)},
        {kw_lesser(high.x, box.max.x), kw_lesser(high.y, box.max.y), kw_lesser(high.z, box.max.z)}};
}

// An end at a smooth knot is given as the start of the next span. The next cell starts with the
// same numbers, so both compute the same vertices.
static void set_range(const kw_span_table *table, const double ends[2], int d,
                      kw_adaptive_patch *cell)
{
    const int32_t first = (int32_t)ends[0], whole = (int32_t)ends[1];
    const int32_t last = whole - (ends[1] == whole && table->breaks[whole]);
    cell->first_record[d] = table->first_record + first * table->record_texels;
    cell->last_span[d] = last - first;
    cell->start[d] = (float)(ends[0] - first);
    cell->end[d] = (float)(ends[1] - last);
}

static double segments_for(double bend, double other_bend, double twist)
{
    return sqrt(
        (bend + twist * sqrt((bend + 0.1 * twist + 1e-20) / (other_bend + 0.1 * twist + 1e-20))) /
        4);
}

// The rule of adaptive.tesc.
static kw_tess_levels levels_of(const kw_adaptive_patch *cell, const kw_sight *sight, kw_box box)
{
    const kw_interval depths = kw_linear_over(&sight->frustum.depth, box);
    const double nearest = kw_greater(depths.min, sight->frustum.near),
                 scale = sight->gain / nearest;
    const double bends[2] = {scale * cell->bend_u, scale * cell->bend_v},
                 twist = scale * cell->twist;
    kw_tess_levels tess = {.depth_ratio = depths.max / nearest};
    for (int d = 0; d < 2; d++) {
        const double spans = kw_adaptive_patch_spans(cell, d);
        const double kinked = segments_for(bends[d] + scale * cell->kinks[d],
                                           bends[1 - d] + scale * cell->kinks[1 - d], twist);
        const bool aligned = cell->kinks[d] > 0 && kinked > 0.499 * spans;
        tess.levels[d] = kw_greater(
            aligned
                ? spans * kw_greater(ceil(segments_for(bends[d], bends[1 - d], twist) / spans), 1)
                : kinked,
            1);
    }
    tess.size = scale * kw_length(kw_times(sight->sides, kw_sub(box.max, box.min))) /
                kw_lesser(tess.levels[0], tess.levels[1]);
    return tess;
}

kw_tess_levels kw_adaptive_patch_levels(const kw_adaptive_patch *cell, kw_sights sights)
{
    const kw_box box = kw_adaptive_patch_box(cell);
    kw_tess_levels most = {{0, 0}, 0, 0};
    for (const kw_sight *sight = sights.items; sight < sights.items + sights.count; sight++) {
        if (!kw_frustum_meets(&sight->frustum, box))
            continue;
        const kw_tess_levels own = levels_of(cell, sight, box);
        most = (kw_tess_levels){
            {kw_greater(most.levels[0], own.levels[0]), kw_greater(most.levels[1], own.levels[1])},
            kw_greater(most.depth_ratio, own.depth_ratio),
            kw_greater(most.size, own.size)};
    }
    return most;
}

static float measured(const kw_part *part, kw_vec3 a)
{
    return (float)kw_lesser(kw_length(kw_times(part->sides, a)), 1e12);
}

void kw_adaptive_patch_make(const kw_part *part, const kw_gpu_spline *spline, kw_sights sights,
                            const double u[2], const double v[2], kw_adaptive_patch *cell)
{
    const kw_bending b = kw_bending_over(spline, u, v);
    kw_box box = b.box;
    if (b.narrow && is_visible(sights, box)) {
        kw_vec3 corners[4];
        kw_corners_of(spline, &part->extent, u, v, corners);
        box = tighten(corners, kw_bending_sag(&b), box);
    }
    *cell = (kw_adaptive_patch){.bend_u = measured(part, b.bends[0]),
                                .bend_v = measured(part, b.bends[1]),
                                .twist = measured(part, b.twist),
                                .kinks = {measured(part, b.kinks[0]), measured(part, b.kinks[1])}};
    for (int axis = 0; axis < 3; axis++) {
        cell->centre[axis] = (float)kw_coordinate(kw_box_centre(box), axis);
        cell->extent[axis] = (float)(kw_coordinate(kw_sub(box.max, box.min), axis) / 2 + slack);
    }
    set_range(&spline->span_tables[KW_U], u, KW_U, cell);
    set_range(&spline->span_tables[KW_V], v, KW_V, cell);
    memcpy(cell->net, spline->net, sizeof cell->net);
}
