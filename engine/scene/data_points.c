// The data points, and a texture of their residuals over the surface's domain. Each point writes
// its residual to one texel. Every other texel then takes that of the nearest point, by the raster
// sweeps of a vector distance transform (after Danielsson 1980).
#include "scene/data_points.h"

#include "common/try.h"
#include "scene/ranges.h"

#include <stdlib.h>

enum { SIDE = 1024, MOST_POINTS = 20000000 };

// A texel of the residuals, and the texel of the data point that it shows.
typedef struct owner {
    int16_t x, y; // from 1; 0 for none yet
} owner;

typedef struct residual_map {
    float values[SIDE][SIDE];
    owner owners[SIDE][SIDE];
} residual_map;

void kw_data_free(kw_data *data)
{
    free(data->points);
    kw_texture_buffer_free(&data->buffer);
    glDeleteTextures(1, &data->residuals);
    *data = (kw_data){0};
}

kw_status kw_data_make(const kw_vec3 *points, size_t count, const kw_axes *axes,
                       const kw_extent *extent, kw_data *data, kw_error *error)
{
    *data = (kw_data){.box = kw_box_empty(),
                      .to_model = kw_affine_scaling(extent->half, extent->centre)};
    if (count > MOST_POINTS)
        return KW_FAIL(error, KW_ERROR_LIMIT, "there are %zu data points; at most %d can be drawn",
                       count, MOST_POINTS);
    data->points = calloc(count + 1, sizeof(kw_vec3));
    kw_texel *texels = data->points ? calloc(count + 1, sizeof *texels) : NULL;
    if (!texels)
        return KW_OUT_OF_MEMORY(error);
    for (size_t k = 0; k < count; k++) {
        const kw_vec3 place = {kw_place_on_axis(&axes->of[0], points[k].x),
                               kw_place_on_axis(&axes->of[1], points[k].y),
                               kw_place_on_axis(&axes->of[2], points[k].z)};
        if (kw_point_in_range(place)) {
            texels[data->count] = kw_texel_at(extent, place);
            data->box = kw_box_include(data->box, kw_extent_to_box(extent, place));
            data->points[data->count++] = place;
        }
    }
    const kw_status status = kw_texture_buffer_fill(
        &data->buffer, (kw_upload){"data points", texels, .bytes = data->count * sizeof *texels},
        error);
    free(texels);
    return status;
}

// In z over a height field, and otherwise along the normal. `place` is from 0 to 1.
static double residual_of(const kw_surface *surface, const kw_box *footprint, kw_vec3 point,
                          kw_vec2 *place)
{
    const kw_interval u = kw_surface_domain(surface, KW_U), v = kw_surface_domain(surface, KW_V);
    if (footprint) {
        const kw_vec3 share =
            kw_over(kw_sub(point, footprint->min), kw_sub(footprint->max, footprint->min));
        *place = (kw_vec2){share.x, share.y};
        return point.z - kw_surface_point(surface, u.min + share.x * (u.max - u.min),
                                          v.min + share.y * (v.max - v.min))
                             .z;
    }
    const kw_surface_hit hit = kw_surface_closest(surface, point);
    *place = (kw_vec2){(hit.u - u.min) / (u.max - u.min), (hit.v - v.min) / (v.max - v.min)};
    return copysign(hit.distance,
                    kw_dot(kw_sub(point, hit.point), kw_surface_normal(surface, hit.u, hit.v)));
}

// Where points share a texel, the one that is farthest off shows.
static void scatter(const kw_surface *surface, kw_data *data, residual_map *c, kw_vec2 *residuals)
{
    const kw_box corners = {kw_surface_point(surface, -INFINITY, -INFINITY),
                            kw_surface_point(surface, INFINITY, INFINITY)};
    const kw_box *footprint = kw_surface_is_height_field(surface) ? &corners : NULL;
    for (size_t k = 0; k < data->count; k++) {
        kw_vec2 place;
        residuals[k] = (kw_vec2){residual_of(surface, footprint, data->points[k], &place), 1};
        const int x = (int)kw_clamp(place.x * SIDE, 0, SIDE - 1),
                  y = (int)kw_clamp(place.y * SIDE, 0, SIDE - 1);
        if (fabs(residuals[k].x) >= fabsf(c->values[y][x]))
            c->values[y][x] = (float)kw_clamp(residuals[k].x, -1e30, 1e30);
        c->owners[y][x] = (owner){(int16_t)(x + 1), (int16_t)(y + 1)};
    }
    const double usual = kw_magnitude_quantile(residuals, data->count, 0.98);
    data->usual_residual = usual > 0 ? usual : 1;
}

static int square_distance(owner o, int x, int y)
{
    return o.x == 0 ? 4 * SIDE * SIDE
                    : (o.x - 1 - x) * (o.x - 1 - x) + (o.y - 1 - y) * (o.y - 1 - y);
}

static void take_if_nearer(residual_map *c, owner candidate, int x, int y)
{
    if (square_distance(candidate, x, y) < square_distance(c->owners[y][x], x, y)) {
        c->owners[y][x] = candidate;
        c->values[y][x] = c->values[candidate.y - 1][candidate.x - 1];
    }
}

// Four sweeps, one from each corner, hand every texel to its nearest point.
static void fill_from_nearest(residual_map *c)
{
    for (int sweep = 0; sweep < 4; sweep++) {
        const int across = sweep % 2 ? -1 : 1, down = sweep / 2 ? -1 : 1;
        for (int k = 0; k < SIDE * SIDE; k++) {
            const int x = across > 0 ? k % SIDE : SIDE - 1 - k % SIDE,
                      y = down > 0 ? k / SIDE : SIDE - 1 - k / SIDE;
            take_if_nearer(c, c->owners[y][k % SIDE ? x - across : x], x, y);
            take_if_nearer(c, c->owners[k / SIDE ? y - down : y][x], x, y);
        }
    }
}

kw_status kw_data_prepare_residuals(kw_data *data, const kw_model *model, kw_error *error)
{
    if (data->count == 0 || kw_model_surface_count(model) != 1)
        return KW_FAIL(
            error, KW_ERROR_ARGUMENT,
            "colouring by residual needs one surface, and the data that it was fitted to");
    if (data->residuals)
        return KW_OK;
    residual_map *c = calloc(1, sizeof *c);
    kw_vec2 *residuals = calloc(data->count, sizeof *residuals);
    if (c && residuals) {
        scatter(kw_model_surface(model, 0), data, c, residuals);
        fill_from_nearest(c);
        data->residuals =
            kw_texture_make(KW_UNIT_PICTURE, GL_R32F, SIDE, SIDE, c->values, GL_NEAREST);
    }
    free(c);
    free(residuals);
    return data->residuals ? KW_OK : KW_OUT_OF_MEMORY(error);
}
