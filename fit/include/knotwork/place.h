// Placing models exactly, and putting them together.
#ifndef KNOTWORK_PLACE_H
#define KNOTWORK_PLACE_H

#include "knotwork/construct.h"

#ifdef __cplusplus
extern "C" {
#endif

/// An affine map: coordinate i of the image of (x, y, z) is row i times (x, y, z, 1).
typedef struct kw_transform {
    double rows[3][4];
} kw_transform;

KW_API kw_transform kw_transform_translation(kw_vec3 offset);

/// These keep a point, or an axis, where it is. The angle is in degrees, anticlockwise, and is
/// exact at right angles. A direction of no length changes nothing.
KW_API kw_transform kw_transform_scaling(kw_vec3 factors, kw_vec3 point);
KW_API kw_transform kw_transform_rotation(kw_axis axis, double angle);
KW_API kw_transform kw_transform_mirror(kw_vec3 normal, kw_vec3 point);

/// From the 4 x 4 matrix of an OpenGL program, which is stored by columns. Its last row is ignored.
KW_API kw_transform kw_transform_from_columns(const float *matrix);

/// The map that applies one and then the other.
KW_API kw_transform kw_transform_then(kw_transform first, kw_transform second);

/// Maps the control points (Sarfraz 13.9.1). The result has the same names, trims, caps and units,
/// but no design. Normals keep to their side, and a graph whose axes keep their directions stays a
/// graph over its own x and y. An assembly keeps its parts, unless the map changes angles.
/// KW_ERROR_ARGUMENT if the map flattens space.
KW_API kw_status kw_model_transform(const kw_model *model, kw_transform transform,
                                    kw_model **result, kw_error *error);

/// Adds copies of another model's objects, in this one's units where both are known. The model
/// loses its design. After a failure it may have some of them.
KW_API kw_status kw_model_append(kw_model *model, const kw_model *other, kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
