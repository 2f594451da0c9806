#include "scene/lens.h"

#include "common/try.h"

#include <cglm/cglm.h>

kw_host_camera kw_host_camera_from(const float *view, const float *projection)
{
    kw_host_camera host = {0};
    for (int k = 0; k < 16 && view && projection; k++) {
        host.view[k / 4][k % 4] = view[k];
        host.projection[k / 4][k % 4] = projection[k];
    }
    return host;
}

kw_lens kw_lens_make(kw_vec2 slopes, bool orthographic, kw_interval depths)
{
    const double near = depths.min, far = depths.max, share = 1 / (1 - near / far);
    return (kw_lens){{{1 / slopes.x, 0, 0}, 0},
                     {{0, 1 / slopes.y, 0}, 0},
                     orthographic
                         ? (kw_linear){{0, 0, 2 / (near - far)}, (near + far) / (near - far)}
                         : (kw_linear){{0, 0, 1 - 2 * share}, -2 * near * share},
                     {{0, 0, orthographic ? 0 : -1}, orthographic},
                     .orthographic = orthographic};
}

static kw_linear row_of(const double m[4][4], int row, double scale)
{
    return (kw_linear){kw_scale(scale, (kw_vec3){m[0][row], m[1][row], m[2][row]}),
                       scale * m[3][row]};
}

static kw_vec3 column_of(const double m[4][4], int column)
{
    return (kw_vec3){m[column][0], m[column][1], m[column][2]};
}

static bool is_sound(const kw_lens *lens)
{
    const kw_linear *rows[] = {&lens->x, &lens->y, &lens->z, &lens->w};
    for (int k = 0; k < 4; k++)
        if (!kw_point_in_range(rows[k]->slope) || !kw_in_range(rows[k]->offset))
            return false;
    return kw_cross(lens->x.slope, lens->y.slope).z != 0 &&
           (lens->orthographic
                ? lens->w.offset > 0 && lens->z.slope.z != 0
                : lens->w.slope.z < -0.999 && lens->w.offset == 0 && lens->z.offset != 0);
}

kw_status kw_lens_of_host(const kw_host_camera *host, bool zero_to_one, kw_lens *lens,
                          kw_affine *to_eye, kw_error *error)
{
    const double(*p)[4] = host->projection, (*v)[4] = host->view;
    const double depth = kw_length(row_of(p, 3, 1).slope),
                 scale = 1 / (depth > 0 ? depth : fabs(p[3][3]));
    *lens = (kw_lens){row_of(p, 0, scale), row_of(p, 1, scale), row_of(p, 2, scale),
                      row_of(p, 3, scale), depth == 0,          .zero_to_one = zero_to_one};
    *to_eye = (kw_affine){column_of(v, 0), column_of(v, 1), column_of(v, 2), column_of(v, 3)};
    if (!kw_affine_is_regular(to_eye) || kw_length(row_of(v, 3, 1).slope) > 1e-6 ||
        !(fabs(v[3][3] - 1) < 1e-5))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "`kw_host_camera.view` must be stored by columns, have 0 0 0 1 as its last "
                       "row, and not flatten space");
    if (lens->w.slope.z > 0) { // a left-handed eye looks along +z
        *to_eye =
            kw_affine_after(kw_affine_scaling((kw_vec3){1, 1, -1}, (kw_vec3){0, 0, 0}), *to_eye);
        kw_linear *rows[] = {&lens->x, &lens->y, &lens->z, &lens->w};
        for (int k = 0; k < 4; k++)
            rows[k]->slope.z *= -1;
    }
    if (!is_sound(lens))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "`kw_host_camera.projection` is no perspective or parallel projection; "
                       "store it by columns, and apart from the view");
    lens->reversed = (lens->orthographic ? lens->z.slope.z : lens->z.offset) > 0;
    return KW_OK;
}

// Positive on the visible side of the near plane, or of the far one.
static kw_linear depth_limit(const kw_lens *lens, bool far)
{
    return far == lens->reversed ? kw_linear_blend(1, &lens->z, !lens->zero_to_one, &lens->w)
                                 : kw_linear_blend(-1, &lens->z, 1, &lens->w);
}

bool kw_lens_reaches(const kw_lens *lens, kw_vec3 eye)
{
    const kw_linear near = depth_limit(lens, false), far = depth_limit(lens, true);
    return kw_linear_at(&near, eye) >= 0 && kw_linear_at(&far, eye) >= 0;
}

static kw_linear normalised(kw_linear f)
{
    return kw_linear_blend(1 / kw_greater(kw_length(f.slope), 1e-300), &f, 0, &f);
}

kw_frustum kw_lens_frustum(const kw_lens *lens, const kw_region *region, double margin)
{
    kw_frustum f = {.planes[4] = normalised(depth_limit(lens, false)), .depth = lens->w, .near = 1};
    if (!lens->orthographic) {
        f.near = kw_greater(fabs(f.planes[4].offset), 1e-30);
        f.planes[4].offset += 0.01 * f.near;
    }
    for (int d = 0; d < 2; d++) {
        const kw_linear *across = d == 0 ? &lens->x : &lens->y;
        const double low = 2 * (region->origin[d] - margin) / region->picture[d] - 1;
        const double high =
            2 * (region->origin[d] + region->size[d] + margin) / region->picture[d] - 1;
        f.planes[d] = normalised(kw_linear_blend(1, across, -low, &lens->w));
        f.planes[d + 2] = normalised(kw_linear_blend(-1, across, high, &lens->w));
    }
    return f;
}

kw_frustum kw_frustum_before(const kw_frustum *frustum, const kw_affine *map)
{
    kw_frustum f = {.depth = kw_linear_before(&frustum->depth, map), .near = frustum->near};
    for (int k = 0; k < KW_PLANES; k++)
        f.planes[k] = kw_linear_before(&frustum->planes[k], map);
    return f;
}

bool kw_frustum_meets(const kw_frustum *frustum, kw_box box)
{
    for (int k = 0; k < KW_PLANES; k++)
        if (kw_linear_over(&frustum->planes[k], box).max < 0)
            return false;
    return true;
}

// Away from the middle of the picture, a step in space is a longer step on the screen. At each
// corner, this is the larger singular value of the projection's Jacobian.
double kw_lens_magnification(const kw_lens *lens, const int size[2])
{
    double most = 0;
    for (int k = 0; k < 4; k++) {
        const kw_vec3 a = kw_scale(size[0] / 2.0,
                                   kw_add_scaled(lens->x.slope, k & 1 ? 1 : -1, lens->w.slope)),
                      b = kw_scale(size[1] / 2.0,
                                   kw_add_scaled(lens->y.slope, k & 2 ? 1 : -1, lens->w.slope));
        const double aa = kw_dot(a, a), bb = kw_dot(b, b);
        most = kw_greater(most, (aa + bb) / 2 + hypot((aa - bb) / 2, kw_dot(a, b)));
    }
    return sqrt(most);
}

bool kw_lens_mirrors(const kw_lens *lens)
{
    return kw_cross(lens->x.slope, lens->y.slope).z < 0;
}

// A region of a large picture gets an off-centre projection.
void kw_lens_matrix(const kw_lens *lens, const kw_region *region, mat4 matrix)
{
    for (int d = 0; d < 2; d++) {
        const double zoom = (double)region->picture[d] / region->size[d],
                     shift = zoom - 1 - 2.0 * region->origin[d] / region->size[d];
        kw_linear_to_floats(kw_linear_blend(zoom, d == 0 ? &lens->x : &lens->y, shift, &lens->w),
                            matrix[d]);
    }
    kw_linear_to_floats(lens->z, matrix[2]);
    kw_linear_to_floats(lens->w, matrix[3]);
    glm_mat4_transpose(matrix);
}
