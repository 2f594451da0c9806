// What the camera needs to know of a model: its box, its proportions and its outline.
#pragma once

#include "knotwork/model.h"
#include "scene/linear.h"

typedef struct kw_sample_place {
    size_t surface;
    kw_vec2 at;
    double area; // that it stands for, in box coordinates
} kw_sample_place;

/// Box coordinates run from -1 to 1 along each axis of the model's box. Rounding them to float
/// costs the same few digits at UTM offsets, and with axes in any units.
typedef struct kw_extent {
    kw_vec3 centre;
    kw_vec3 half;                 // sides of the box; none is 0
    bool flat[3];                 // the model has no extent along this axis
    bool terrain;                 // as kw_is_terrain says
    kw_axis_ratio true_y, true_z; // against x
    kw_vec3 stretch;              // of the data's axes, when the view leaves the choice open
    kw_vec3 *samples;             // in box coordinates
    kw_sample_place *places;      // of the samples on surfaces, which come first
    size_t sample_count, place_count;
} kw_extent;

/// Whether it is height fields whose z may be in other units than x and y.
bool kw_is_terrain(const kw_model *model);

/// The model is no assembly. It gets a share of the samples, as one of `splines` curves and
/// surfaces.
kw_status kw_extent_measure(const kw_model *model, size_t splines, kw_extent *extent,
                            kw_error *error);

/// An extent, and the map from the coordinates that it was measured in.
typedef struct kw_placed_extent {
    const kw_extent *extent;
    kw_affine map;
} kw_placed_extent;

/// The extent of them all, which has no places. `lead` gives the meaning of its axes.
kw_status kw_extent_combine(const kw_placed_extent *pieces, size_t count, const kw_model *lead,
                            kw_extent *extent, kw_error *error);
void kw_extent_free(kw_extent *extent);

kw_vec3 kw_extent_to_box(const kw_extent *extent, kw_vec3 point);

/// How long a unit of each axis is drawn, in units of x. The numbers are those of a kw_view.
kw_vec3 kw_extent_stretch(const kw_extent *extent, const kw_model *model, double aspect,
                          double z_scale);

/// The factors from box coordinates to scene units.
kw_vec3 kw_extent_scene_scale(const kw_extent *extent, kw_vec3 stretch);

/// The map from box coordinates, which goes on through another.
static inline kw_affine kw_extent_then(const kw_extent *extent, const kw_affine *map)
{
    return kw_affine_after(*map, kw_affine_scaling(extent->half, extent->centre));
}

/// The map that goes on into box coordinates. The centre is taken off first, to keep the digits.
static inline kw_affine kw_extent_after(const kw_extent *extent, kw_affine map)
{
    map.origin = kw_sub(map.origin, extent->centre);
    return kw_affine_after(
        kw_affine_scaling(kw_over((kw_vec3){1, 1, 1}, extent->half), (kw_vec3){0, 0, 0}), map);
}

/// The model's box, in box coordinates.
static inline kw_box kw_extent_unit_box(const kw_extent *extent)
{
    const kw_vec3 half = {!extent->flat[0], !extent->flat[1], !extent->flat[2]};
    return (kw_box){kw_scale(-1, half), half};
}

/// Sets the stretch and what it follows from, once the box, the samples and `terrain` are known.
void kw_extent_choose_stretch(kw_extent *extent, const kw_model *model);
