// Measures a model for viewing: its box, and a grid of samples for framing it.
#include "scene/extent.h"

#include "common/try.h"
#include "knotwork/trim.h"

#include <stdlib.h>

enum { MOST_STEPS = 120, LOOP_SAMPLES = 16, MOST_COMBINED = 40000, MOST_SAMPLED = 4000 };

bool kw_is_terrain(const kw_model *model)
{
    for (size_t k = 0; k < kw_model_surface_count(model); k++)
        if (!kw_surface_is_height_field(kw_model_surface(model, k)))
            return false;
    return kw_model_surface_count(model) > 0 && !kw_model_units(model);
}

// An extent within the rounding of its own coordinates is no extent.
static void set_box(kw_extent *extent, kw_box box)
{
    extent->centre = kw_box_centre(box);
    const kw_vec3 half = kw_scale(0.5, kw_sub(box.max, box.min));
    double sides[3];
    for (int axis = 0; axis < 3; axis++) {
        const double side = kw_coordinate(half, axis);
        extent->flat[axis] = side <= 1e-13 * fabs(kw_coordinate(extent->centre, axis));
        sides[axis] = extent->flat[axis] ? kw_length(half) : side;
    }
    extent->half = (kw_vec3){sides[0], sides[1], sides[2]};
}

kw_vec3 kw_extent_to_box(const kw_extent *extent, kw_vec3 point)
{
    const kw_vec3 p = kw_over(kw_sub(point, extent->centre), extent->half);
    return (kw_vec3){extent->flat[0] ? 0 : p.x, extent->flat[1] ? 0 : p.y,
                     extent->flat[2] ? 0 : p.z};
}

// Samples are even in the index of the knots, so that they follow the detail.
static double parameter_at(const kw_surface_def *def, int d, size_t step, size_t steps)
{
    const size_t spans = def->size[d] - (size_t)def->degree[d];
    const double place = (double)(step * spans) / (double)steps;
    const double *knot = def->knots[d] + def->degree[d] + (size_t)place;
    return knot[0] + (place - floor(place)) * (knot[1] - knot[0]);
}

static kw_vec3 sample_curve(const kw_curve *curve, size_t step, size_t steps)
{
    const kw_curve_def own = kw_curve_definition(curve);
    const kw_surface_def def = {{own.degree}, {own.size}, .knots = {own.knots}};
    return kw_curve_point(curve, parameter_at(&def, KW_U, step, steps));
}

// `next` is the step to the neighbouring point along u, and along v.
static void add_sample(kw_extent *extent, const kw_vec3 *point, const size_t next[2],
                       size_t surface, kw_vec2 at)
{
    const kw_vec3 own = kw_extent_to_box(extent, *point);
    const kw_vec3 area = kw_cross(kw_sub(kw_extent_to_box(extent, point[next[0]]), own),
                                  kw_sub(kw_extent_to_box(extent, point[next[1]]), own));
    extent->places[extent->sample_count] = (kw_sample_place){surface, at, kw_length(area)};
    extent->samples[extent->sample_count++] = own;
}

static kw_status sample_surface(const kw_surface *surface, size_t index, size_t steps,
                                kw_extent *extent, kw_error *error)
{
    const kw_surface_def def = kw_surface_definition(surface);
    double t[2][MOST_STEPS + 1];
    for (int d = 0; d < 2; d++)
        for (size_t k = 0; k <= steps; k++)
            t[d][k] = parameter_at(&def, d, k, steps);
    kw_vec3 *points = extent->samples + extent->sample_count;
    KW_TRY(kw_surface_evaluate_grid(surface, (const double *[]){t[0], t[1]},
                                    (size_t[]){steps + 1, steps + 1}, points, error));
    kw_trim_map *map;
    KW_TRY(kw_trim_map_create(surface, 1e-3, &map, error));
    for (size_t i = 0; i <= steps; i++)
        for (size_t j = 0; j <= steps; j++, points++)
            if (kw_trim_map_contains(map, (kw_vec2){(t[0][i] - t[0][0]) / (t[0][steps] - t[0][0]),
                                                    (t[1][j] - t[1][0]) / (t[1][steps] - t[1][0])}))
                add_sample(extent, points, (size_t[]){(i < steps) * (steps + 1), j < steps}, index,
                           (kw_vec2){t[0][i], t[1][j]});
    kw_trim_map_destroy(map);
    return KW_OK;
}

// A grid can miss the corners of a trimmed face, or all of it. Of very many faces only some have a
// grid, and the rest have one point.
static void sample_outline(const kw_surface *surface, bool gridded, kw_extent *extent)
{
    const kw_curve *loop = kw_surface_trim(surface, 0);
    if (!loop && !gridded)
        extent->samples[extent->sample_count++] =
            kw_extent_to_box(extent, kw_surface_definition(surface).points[0]);
    for (size_t n = 0; loop && n < (gridded ? LOOP_SAMPLES : 1); n++) {
        const kw_vec3 at = sample_curve(loop, n, LOOP_SAMPLES);
        extent->samples[extent->sample_count++] =
            kw_extent_to_box(extent, kw_surface_point(surface, at.x, at.y));
    }
}

static kw_status take_samples(const kw_model *model, size_t splines, kw_extent *extent,
                              kw_error *error)
{
    const size_t surfaces = kw_model_surface_count(model), curves = kw_model_curve_count(model);
    const size_t steps = (size_t)kw_greater(2, MOST_STEPS / sqrt((double)splines));
    const size_t stride = (surfaces / MOST_SAMPLED) | 1;
    const size_t room = (surfaces / stride + 1) * ((steps + 1) * (steps + 1) + LOOP_SAMPLES) +
                        surfaces + curves * (4 * steps + 1) + 2;
    extent->samples = calloc(room, sizeof(kw_vec3));
    extent->places = calloc(room, sizeof(kw_sample_place));
    if (!extent->samples || !extent->places)
        return KW_OUT_OF_MEMORY(error);
    for (size_t k = 0; k < surfaces; k += stride)
        KW_TRY(sample_surface(kw_model_surface(model, k), k, steps, extent, error));
    extent->place_count = extent->sample_count;
    for (size_t k = 0; k < surfaces && (!extent->terrain || stride > 1); k++)
        sample_outline(kw_model_surface(model, k), k % stride == 0, extent);
    for (size_t k = 0; k < curves; k++)
        for (size_t n = 0; n <= 4 * steps; n++)
            extent->samples[extent->sample_count++] =
                kw_extent_to_box(extent, sample_curve(kw_model_curve(model, k), n, 4 * steps));
    // Trims can leave so little that no sample falls on it.
    for (int side = -1; side <= 1 && extent->sample_count < 2; side += 2)
        extent->samples[extent->sample_count++] =
            kw_extent_to_box(extent, kw_add_scaled(extent->centre, side, extent->half));
    return KW_OK;
}

kw_status kw_extent_measure(const kw_model *model, size_t splines, kw_extent *extent,
                            kw_error *error)
{
    *extent = (kw_extent){.terrain = kw_is_terrain(model)};
    set_box(extent, kw_model_bounds(model));
    if (extent->flat[0] + extent->flat[1] + extent->flat[2] > 1 + (kw_model_curve_count(model) > 0))
        return KW_FAIL(error, KW_ERROR_DATA,
                       "the model has no surface with area, and no curve with length, to draw");
    KW_TRY(take_samples(model, splines, extent, error));
    kw_extent_choose_stretch(extent, model);
    return KW_OK;
}

static bool is_along_an_axis(kw_vec3 a)
{
    return fabs(a.x) + fabs(a.y) + fabs(a.z) <= (1 + 1e-9) * kw_length(a);
}

// A turned box is wider than what it holds, so then the samples are measured, if they are all
// taken.
static kw_box box_of_piece(const kw_placed_extent *piece, size_t stride)
{
    const kw_affine map = kw_extent_then(piece->extent, &piece->map);
    if (stride > 1 ||
        (is_along_an_axis(map.x) && is_along_an_axis(map.y) && is_along_an_axis(map.z)))
        return kw_affine_box(&map, kw_extent_unit_box(piece->extent));
    kw_box box = kw_box_empty();
    for (size_t k = 0; k < piece->extent->sample_count; k++)
        box = kw_box_include(box, kw_affine_point(&map, piece->extent->samples[k]));
    return box;
}

kw_status kw_extent_combine(const kw_placed_extent *pieces, size_t count, const kw_model *lead,
                            kw_extent *extent, kw_error *error)
{
    *extent = (kw_extent){.terrain = true};
    size_t total = 0;
    for (const kw_placed_extent *p = pieces; p < pieces + count; p++) {
        total += p->extent->sample_count;
        extent->terrain &= p->extent->terrain && p->map.z.x == 0 && p->map.z.y == 0;
    }
    const size_t stride = count > 1 ? (total / MOST_COMBINED) | 1 : 1;
    kw_box box = kw_box_empty();
    for (size_t k = 0; k < count; k++)
        box = kw_box_union(
            box, box_of_piece(&pieces[k], total > 100 * (size_t)MOST_COMBINED ? stride : 1));
    set_box(extent, box);
    if (extent->flat[0] && extent->flat[1] && extent->flat[2])
        return KW_FAIL(error, KW_ERROR_DATA,
                       "the objects are too small to draw so far from the origin");
    extent->samples = calloc(total / stride + count + 1, sizeof(kw_vec3));
    if (!extent->samples)
        return KW_OUT_OF_MEMORY(error);
    for (const kw_placed_extent *p = pieces; p < pieces + count; p++) {
        const kw_affine map = kw_extent_after(extent, kw_extent_then(p->extent, &p->map));
        for (size_t k = 0; k < p->extent->sample_count; k += stride)
            extent->samples[extent->sample_count++] = kw_affine_point(&map, p->extent->samples[k]);
    }
    kw_extent_choose_stretch(extent, lead);
    return KW_OK;
}

void kw_extent_free(kw_extent *extent)
{
    free(extent->samples);
    free(extent->places);
    *extent = (kw_extent){0};
}
