// From a camera to matrices.
#pragma once

#include "knotwork/render.h"
#include "shape.h"

#include <cglm/types.h>

typedef struct kw_matrices {
    mat4 box_to_eye;
    mat4 projection;
    mat3 normal_to_eye;
} kw_matrices;

/// The part of a picture that is being drawn, in pixels from its bottom left corner.
typedef struct kw_region {
    int picture[2];
    int origin[2], size[2];
} kw_region;

kw_status kw_camera_check(const kw_camera *camera, kw_error *error);

/// Sets the target and the distance so that the shape, scaled into the scene, takes a share `fill`
/// of the picture's width or height.
void kw_camera_fit(kw_camera *camera, const kw_shape *shape, kw_vec3 scale, double aspect,
                   double fill);

void kw_camera_matrices(const kw_camera *camera, kw_vec3 scale, const kw_region *region,
                        kw_matrices *matrices);
