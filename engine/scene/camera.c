// The orbiting camera: moving it, fitting it to a set of points, and its lens.
#include "scene/camera.h"

#include "common/try.h"

static const kw_interval distances = {1e-5, 1e4};

// Shared depths start where the view is this high, or with parallel rays reach so far each way.
static const double shared_height = 0.2, shared_reach = 64;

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

double kw_camera_slope(const kw_camera *camera)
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
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "`kw_camera.field_of_view` is %g; it must be from 1 to 150",
                       camera->field_of_view);
    if (!(camera->distance >= 0 && camera->distance + kw_length(camera->target) <= 1e6))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the camera's distance and target must be from 0 to 1e6 scene units");
    return KW_OK;
}

void kw_camera_orbit(kw_camera *camera, double azimuth, double elevation)
{
    if (!camera || !isfinite(azimuth + elevation))
        return;
    camera->azimuth = remainder(camera->azimuth + azimuth, 360);
    camera->elevation = kw_clamp(camera->elevation + elevation, -90, 90);
}

void kw_camera_turn_about_origin(kw_camera *camera, double azimuth)
{
    const double turn = (azimuth - camera->azimuth) * M_PI / 180;
    const kw_vec3 p = camera->target;
    camera->target =
        (kw_vec3){p.x * cos(turn) - p.y * sin(turn), p.x * sin(turn) + p.y * cos(turn), p.z};
    camera->azimuth = azimuth;
}

void kw_camera_zoom(kw_camera *camera, double magnification)
{
    if (camera && camera->distance > 0 && magnification > 0 && isfinite(magnification))
        camera->distance = kw_clamp(camera->distance / magnification, distances.min, distances.max);
}

void kw_camera_pan(kw_camera *camera, double right, double up)
{
    if (!camera || !isfinite(right + up))
        return;
    const axes a = axes_of(camera);
    const double height = 2 * camera->distance * kw_camera_slope(camera);
    camera->target = kw_add_scaled(camera->target, -right * height, a.right);
    camera->target = kw_add_scaled(camera->target, -up * height, a.up);
}

typedef struct extremes {
    double low[2], high[2], nearest;
} extremes;

// `side_slopes` is the slope of each side of the view; 0 if the rays are parallel.
static void include_point(extremes *e, const kw_interval side_slopes[2], kw_vec3 p)
{
    e->nearest = kw_greater(e->nearest, p.z);
    for (int d = 0; d < 2; d++) {
        e->low[d] = kw_lesser(e->low[d], kw_coordinate(p, d) + side_slopes[d].min * p.z);
        e->high[d] = kw_greater(e->high[d], kw_coordinate(p, d) + side_slopes[d].max * p.z);
    }
}

// Each side plane of the frustum is moved in until it touches a point. Opposite planes then meet in
// a line, and the eye goes to the farther of the two lines.
void kw_camera_fit(kw_camera *camera, const kw_framing *framing, kw_vec3 scale)
{
    kw_interval slopes[2], side_slopes[2];
    for (int d = 0; d < 2; d++) {
        const double side = kw_camera_slope(camera) * (d == 0 ? framing->aspect : 1);
        slopes[d] = (kw_interval){side * framing->room[d].min, side * framing->room[d].max};
        side_slopes[d] = camera->orthographic ? (kw_interval){0, 0} : slopes[d];
    }
    extremes e = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, 0};
    for (int turn = 0; turn < (camera->steady ? 24 : 1); turn++) {
        const axes a = axes_of(&(kw_camera){camera->steady ? 15 * turn : camera->azimuth,
                                            .elevation = camera->elevation});
        for (int list = 0; list < 2; list++)
            for (size_t k = 0; k < framing->counts[list]; k++)
                include_point(&e, side_slopes,
                              along(&a, kw_times(scale, framing->points[list][k])));
    }
    camera->distance = camera->orthographic ? 1e-3 : e.nearest + 0.05;
    for (int d = 0; d < 2; d++)
        camera->distance =
            kw_greater(camera->distance, (e.high[d] - e.low[d]) / (slopes[d].max - slopes[d].min));
    const axes a = axes_of(camera);
    camera->target = (kw_vec3){0, 0, 0};
    for (int d = 0; d < 2; d++)
        camera->target = kw_add_scaled(
            camera->target,
            (e.low[d] + e.high[d] - (slopes[d].min + slopes[d].max) * camera->distance) / 2,
            d == 0 ? a.right : a.up);
}

kw_affine kw_camera_to_eye(const kw_camera *camera)
{
    const axes a = axes_of(camera);
    return (kw_affine){
        along(&a, (kw_vec3){1, 0, 0}), along(&a, (kw_vec3){0, 1, 0}), along(&a, (kw_vec3){0, 0, 1}),
        along(&a, kw_add_scaled(kw_scale(-1, camera->target), -camera->distance, a.back))};
}

// With parallel rays nothing is behind the eye, so zooming in never cuts the model open.
static kw_interval depths(const kw_camera *camera, double reach, bool shared)
{
    const double middle = -kw_camera_to_eye(camera).origin.z;
    if (camera->orthographic)
        return shared && fabs(middle) + reach < shared_reach
                   ? (kw_interval){-shared_reach, shared_reach}
                   : (kw_interval){middle - reach, middle + reach};
    const double near = kw_greater(middle - reach, 2e-3 * camera->distance);
    if (shared && middle < shared_reach / kw_camera_slope(camera))
        return (kw_interval){kw_lesser(near, shared_height / 2 / kw_camera_slope(camera)),
                             INFINITY};
    return (kw_interval){near, kw_greater(middle + reach, 2 * near)};
}

kw_lens kw_camera_lens(const kw_camera *camera, const int size[2], double reach, bool shared)
{
    const double slope = kw_camera_slope(camera) * (camera->orthographic ? camera->distance : 1);
    return kw_lens_make((kw_vec2){slope * size[0] / size[1], slope}, camera->orthographic,
                        depths(camera, reach, shared));
}
