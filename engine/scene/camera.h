// The engine's own camera, which circles a target.
#pragma once

#include "scene/lens.h"

kw_status kw_camera_check(const kw_camera *camera, kw_error *error);

/// The tangent of half the vertical field of view.
double kw_camera_slope(const kw_camera *camera);

/// Points in box coordinates, and the part of the picture, from -1 to 1 each way, that they should
/// fill.
typedef struct kw_framing {
    const kw_vec3 *points[2];
    size_t counts[2];
    kw_interval room[2];
    double aspect;
} kw_framing;

/// Sets the azimuth, and turns the target with it about the z axis.
void kw_camera_turn_about_origin(kw_camera *camera, double azimuth);

/// Sets the target and the distance.
void kw_camera_fit(kw_camera *camera, const kw_framing *framing, kw_vec3 scale);

/// From scene units to eye coordinates.
kw_affine kw_camera_to_eye(const kw_camera *camera);

/// `reach` is how far the scene extends from its origin. With `shared`, depths depend on that only
/// if they must, so that other scenes can be drawn into the same depth buffer.
kw_lens kw_camera_lens(const kw_camera *camera, const int size[2], double reach, bool shared);
