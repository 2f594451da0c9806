#include "camera.h"

#include "knotwork/support/try.h"

#include <cglm/cglm.h>

static const kw_interval distances = {1e-5, 1e4};

typedef struct axes {
    kw_vec3 right, up, back;
} axes;

static axes axes_of(const kw_camera *camera)
{
    const double turn = camera->azimuth * M_PI / 180, tilt = camera->elevation * M_PI / 180;
    const kw_vec3 right = {cos(turn), sin(turn), 0};
    const kw_vec3 back = {sin(turn) * cos(tilt), -cos(turn) * cos(tilt), sin(tilt)};
    return (axes){right, kw_cross(back, right), back};
}

static kw_vec3 along(const axes *a, kw_vec3 p)
{
    return (kw_vec3){kw_dot(a->right, p), kw_dot(a->up, p), kw_dot(a->back, p)};
}

static double half_height(const kw_camera *camera)
{
    return tan(camera->field_of_view * M_PI / 360);
}

kw_status kw_camera_check(const kw_camera *camera, kw_error *error)
{
    if (!isfinite(camera->azimuth) || !(fabs(camera->elevation) <= 90))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the camera's azimuth is %g and its elevation %g; the elevation must be "
                       "from -90 to 90",
                       camera->azimuth, camera->elevation);
    if (!(camera->field_of_view >= 1 && camera->field_of_view <= 150))
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "field_of_view is %g; it must be from 1 to 150",
                       camera->field_of_view);
    if (!(camera->distance >= 0 && camera->distance + kw_length(camera->target) <= 1e6))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the camera's distance and target must be from 0 to 1e6 scene units");
    return KW_OK;
}

void kw_camera_orbit(kw_camera *camera, double azimuth, double elevation)
{
    camera->azimuth = remainder(camera->azimuth + azimuth, 360);
    camera->elevation = kw_clamp(camera->elevation + elevation, -90, 90);
}

void kw_camera_zoom(kw_camera *camera, double magnification)
{
    if (camera->distance > 0 && magnification > 0)
        camera->distance = kw_clamp(camera->distance / magnification, distances.min, distances.max);
}

void kw_camera_pan(kw_camera *camera, double right, double up)
{
    const axes a = axes_of(camera);
    const double height = 2 * camera->distance * half_height(camera);
    camera->target = kw_add_scaled(camera->target, -right * height, a.right);
    camera->target = kw_add_scaled(camera->target, -up * height, a.up);
}

// Each side of the view's pyramid is pushed in until it touches a sample. Opposite sides then meet
// in a line, and the eye goes to the farther of the two lines.
void kw_camera_fit(kw_camera *camera, const kw_shape *shape, kw_vec3 scale, double aspect,
                   double fill)
{
    const axes a = axes_of(camera);
    const double slope[2] = {fill * aspect * half_height(camera), fill * half_height(camera)};
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY}, nearest = 0;
    for (size_t k = 0; k < shape->sample_count; k++) {
        const kw_vec3 p = along(&a, kw_times(scale, shape->samples[k]));
        nearest = kw_greater(nearest, p.z);
        for (int d = 0; d < 2; d++) {
            low[d] = kw_lesser(low[d], kw_coordinate(p, d) - slope[d] * p.z);
            high[d] = kw_greater(high[d], kw_coordinate(p, d) + slope[d] * p.z);
        }
    }
    camera->distance = nearest + 0.05;
    for (int d = 0; d < 2; d++)
        camera->distance = kw_greater(camera->distance, (high[d] - low[d]) / (2 * slope[d]));
    camera->target =
        kw_add_scaled(kw_scale((low[0] + high[0]) / 2, a.right), (low[1] + high[1]) / 2, a.up);
}

static void set_projection(const kw_camera *camera, double depth, const kw_region *region,
                           mat4 projection)
{
    const double near = kw_greater(depth - 1.02, 2e-3 * camera->distance);
    const double far = kw_greater(depth + 1.02, 2 * near);
    const double pixel = 2 * near * half_height(camera) / region->picture[1];
    float from[2], to[2];
    for (int d = 0; d < 2; d++) {
        const double start = region->origin[d] - region->picture[d] / 2.0;
        from[d] = (float)(pixel * start);
        to[d] = (float)(pixel * (start + region->size[d]));
    }
    glm_frustum(from[0], to[0], from[1], to[1], (float)near, (float)far, projection);
}

static void set_column(float *column, kw_vec3 a)
{
    glm_vec3_copy((vec3){(float)a.x, (float)a.y, (float)a.z}, column);
}

void kw_camera_matrices(const kw_camera *camera, kw_vec3 scale, const kw_region *region,
                        kw_matrices *matrices)
{
    const axes a = axes_of(camera);
    const kw_vec3 origin =
        along(&a, kw_add_scaled(kw_scale(-1, camera->target), -camera->distance, a.back));
    const double least = kw_lesser(scale.x, kw_lesser(scale.y, scale.z));
    glm_mat4_identity(matrices->box_to_eye);
    for (int axis = 0; axis < 3; axis++) {
        const kw_vec3 unit = along(&a, (kw_vec3){axis == 0, axis == 1, axis == 2});
        const double side = kw_coordinate(scale, axis);
        set_column(matrices->box_to_eye[axis], kw_scale(side, unit));
        set_column(matrices->normal_to_eye[axis], kw_scale(least / side, unit));
    }
    set_column(matrices->box_to_eye[3], origin);
    set_projection(camera, -origin.z, region, matrices->projection);
}
