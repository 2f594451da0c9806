// Affine maps of models. A NURBS of the mapped control points is the map of the NURBS, so they are
// exact.
#include "knotwork/place.h"

#include "base/space.h"
#include "knotwork/solid.h"
#include "knotwork/vessel.h"
#include "model/assembly.h"
#include "model/design.h"
#include "spline/compose.h"
#include "spline/solid.h"
#include "spline/trim/error_map.h"

static kw_transform about(kw_affine linear, kw_vec3 point)
{
    linear.origin = kw_sub(point, kw_affine_vector(&linear, point));
    return kw_transform_of(linear);
}

kw_transform kw_transform_translation(kw_vec3 offset)
{
    return kw_transform_of(kw_affine_shift(offset));
}

kw_transform kw_transform_from_columns(const float *matrix)
{
    kw_transform t = {0};
    for (int k = 0; k < 12 && matrix; k++)
        t.rows[k % 3][k / 3] = matrix[k / 3 * 4 + k % 3];
    return t;
}

kw_transform kw_transform_scaling(kw_vec3 factors, kw_vec3 point)
{
    return about(kw_affine_scaling(factors, point), point);
}

// Rodrigues' formula.
static kw_vec3 turned(kw_vec3 a, kw_vec3 unit, kw_vec2 turn)
{
    const kw_vec3 across = kw_reject(a, unit);
    return kw_add_scaled(kw_add_scaled(kw_sub(a, across), turn.x, across), turn.y,
                         kw_cross(unit, a));
}

kw_transform kw_transform_rotation(kw_axis axis, double angle)
{
    const kw_vec3 unit = kw_normalize(axis.direction);
    const kw_vec2 turn =
        kw_turn(kw_length(unit) > 0 && isfinite(angle) ? fmod(fmod(angle, 360) + 360, 360) : 0);
    return about((kw_affine){turned((kw_vec3){1, 0, 0}, unit, turn),
                             turned((kw_vec3){0, 1, 0}, unit, turn),
                             .z = turned((kw_vec3){0, 0, 1}, unit, turn)},
                 axis.point);
}

kw_transform kw_transform_mirror(kw_vec3 normal, kw_vec3 point)
{
    return about((kw_affine){kw_mirror((kw_vec3){1, 0, 0}, normal),
                             kw_mirror((kw_vec3){0, 1, 0}, normal),
                             .z = kw_mirror((kw_vec3){0, 0, 1}, normal)},
                 point);
}

kw_transform kw_transform_then(kw_transform first, kw_transform second)
{
    return kw_transform_of(kw_affine_after(kw_affine_of(second), kw_affine_of(first)));
}

static double determinant(const kw_affine *map)
{
    return kw_dot(map->x, kw_cross(map->y, map->z));
}

static bool keeps_axes(const kw_affine *m)
{
    return m->x.y == 0 && m->x.z == 0 && m->y.x == 0 && m->y.z == 0 && m->z.x == 0 && m->z.y == 0;
}

// The parameter becomes slope * t + start.
static void map_parameter(kw_surface *surface, int d, double slope, double start)
{
    const kw_interval old = kw_basis_domain(&surface->spline.basis[d]);
    if (slope < 0)
        kw_spline_reverse(&surface->spline, d);
    kw_spline_set_domain(&surface->spline, d,
                         (kw_interval){start + slope * (slope < 0 ? old.max : old.min),
                                       start + slope * (slope < 0 ? old.min : old.max)});
    for (kw_index k = 0; k < surface->trims.count; k++)
        kw_spline_transform(
            &surface->trims.loops[k].spline,
            kw_affine_scaling(d == KW_U ? (kw_vec3){slope, 1, 1} : (kw_vec3){1, slope, 1},
                              d == KW_U ? (kw_vec3){start, 0, 0} : (kw_vec3){0, start, 0}));
}

static kw_status map_surface(kw_surface *surface, kw_affine map, kw_error *error)
{
    const kw_interval u = kw_surface_domain(surface, KW_U), v = kw_surface_domain(surface, KW_V);
    const kw_vec3 corner = surface->spline.points[0];
    const bool graph = kw_surface_is_height_field(surface) && keeps_axes(&map) &&
                       fabs(corner.x - u.min) <= 1e-9 * (u.max - u.min) &&
                       fabs(corner.y - v.min) <= 1e-9 * (v.max - v.min);
    kw_spline_transform(&surface->spline, map);
    kw_error_map_free(&surface->errors);
    if (graph) {
        map_parameter(surface, KW_U, map.x.x, map.origin.x);
        map_parameter(surface, KW_V, map.y.y, map.origin.y);
    } else if (determinant(&map) < 0) {
        map_parameter(surface, KW_U, -1, u.min + u.max);
    }
    return kw_spline_check(&surface->spline, error);
}

static kw_status map_all(kw_model *model, kw_affine map, kw_error *error)
{
    for (size_t k = 0; k < kw_model_curve_count(model); k++) {
        kw_spline_transform(&kw_model_curve(model, k)->spline, map);
        KW_TRY(kw_spline_check(&kw_model_curve(model, k)->spline, error));
    }
    for (size_t k = 0; k < kw_model_surface_count(model); k++)
        KW_TRY(map_surface(kw_model_edit_surface(model, k), map, error));
    for (size_t k = 0; k < kw_model_solid_count(model); k++) {
        const kw_solid *solid = kw_model_solid(model, k);
        for (kw_vec3 *p = solid->points; p < solid->points + kw_solid_point_count(solid); p++)
            if (!kw_point_in_range(*p = kw_affine_point(&map, *p)))
                return KW_FAIL(error, KW_ERROR_DATA, "a point of solid %zu is out of range", k + 1);
    }
    const kw_assembly *a = kw_model_assembly(model);
    for (kw_index k = 0; k < a->instance_count; k++)
        a->instances[k].transform =
            kw_transform_then(a->instances[k].transform, kw_transform_of(map));
    kw_model_drop_design(model);
    if (keeps_axes(&map) && map.x.x == 1 && map.y.y == 1 && map.z.z == 1)
        return KW_OK;
    for (int axis = 0; axis < 3 && !keeps_axes(&map); axis++)
        KW_TRY(kw_model_set_label(model, axis, NULL, error));
    kw_axes axes = keeps_axes(&map) ? *kw_model_axes(model) : (kw_axes){0};
    axes.of[0].logarithmic = axes.of[1].logarithmic = axes.of[2].logarithmic = false;
    return kw_model_set_axes(model, &axes, error);
}

kw_status kw_model_transform(const kw_model *model, kw_transform transform, kw_model **result,
                             kw_error *error)
{
    KW_REQUIRE_RESULT(result, error);
    KW_REQUIRE(model, error);
    const kw_affine map = kw_affine_of(transform);
    if (!kw_point_in_range(map.x) || !kw_point_in_range(map.y) || !kw_point_in_range(map.z) ||
        !kw_point_in_range(map.origin) ||
        fabs(determinant(&map)) <= 1e-12 * kw_length(map.x) * kw_length(map.y) * kw_length(map.z))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "a transform must be within +-1e60, and must not flatten the model");
    KW_TRY(
        (kw_affine_is_similarity(&map) ? kw_model_copy : kw_model_flatten)(model, result, error));
    const kw_status status = map_all(*result, map, error);
    if (status != KW_OK) {
        kw_model_destroy(*result);
        *result = NULL;
    }
    return status;
}

static size_t last_body(const kw_model *model, size_t first)
{
    size_t last = 0;
    for (size_t k = first; k < kw_model_surface_count(model); k++)
        last = kw_model_traits(model, k).body > last ? kw_model_traits(model, k).body : last;
    return last;
}

static kw_status add_copies(kw_model *model, const kw_model *other, kw_error *error)
{
    KW_TRY(kw_model_add_copies(model, other, last_body(model, 0), error));
    KW_TRY(kw_model_copy_assembly(model, other, error));
    for (size_t k = 0, solids = kw_model_solid_count(other); k < solids; k++) {
        kw_solid *solid;
        const kw_solid_def def = kw_solid_definition(kw_model_solid(other, k));
        KW_TRY(kw_solid_create(&def, &solid, error));
        KW_TRY(kw_model_add_solid(model, solid, kw_model_solid_name(other, k), error));
    }
    return KW_OK;
}

kw_status kw_model_append(kw_model *model, const kw_model *other, kw_error *error)
{
    KW_REQUIRE(model, error);
    KW_REQUIRE(other, error);
    const double own = kw_unit_millimetres(kw_model_units(model)),
                 theirs = kw_unit_millimetres(kw_model_units(other));
    kw_model *scaled = NULL;
    if (own > 0 && theirs > 0 && own != theirs)
        KW_TRY(kw_model_transform(
            other,
            kw_transform_scaling(kw_scale(theirs / own, (kw_vec3){1, 1, 1}), (kw_vec3){0, 0, 0}),
            &scaled, error));
    kw_model_drop_design(model);
    const kw_status status = add_copies(model, scaled ? scaled : other, error);
    kw_model_destroy(scaled);
    return status == KW_OK && !kw_model_units(model)
               ? kw_model_set_units(model, kw_model_units(other), error)
               : status;
}

typedef struct flattener {
    kw_model *result;
    size_t bodies;
    double points;
    kw_error *error;
} flattener;

static kw_status count_points(void *context, const kw_model *part, size_t index, kw_affine map)
{
    enum { MOST_POINTS = 20000000 };
    flattener *f = context;
    (void)index, (void)map;
    for (size_t k = 0; k < kw_model_curve_count(part); k++)
        f->points += (double)kw_spline_point_count(&kw_model_curve(part, k)->spline);
    for (size_t k = 0; k < kw_model_surface_count(part); k++) {
        const kw_surface *surface = kw_model_surface(part, k);
        f->points += (double)kw_spline_point_count(&surface->spline);
        for (kw_index n = 0; n < surface->trims.count; n++)
            f->points += (double)kw_spline_point_count(&surface->trims.loops[n].spline);
    }
    return f->points <= MOST_POINTS ? KW_OK
                                    : KW_FAIL(f->error, KW_ERROR_LIMIT,
                                              "with each part in all its places, the assembly has "
                                              "over %d control points",
                                              MOST_POINTS);
}

static kw_status add_placed(void *context, const kw_model *part, size_t index, kw_affine map)
{
    flattener *f = context;
    kw_model *all = f->result;
    const size_t curves = kw_model_curve_count(all), surfaces = kw_model_surface_count(all);
    (void)index;
    if (kw_model_part_count(part) > 0)
        return KW_OK;
    KW_TRY(kw_model_add_copies(all, part, 0, f->error));
    for (size_t k = curves; k < kw_model_curve_count(all); k++) {
        kw_spline_transform(&kw_model_curve(all, k)->spline, map);
        KW_TRY(kw_spline_check(&kw_model_curve(all, k)->spline, f->error));
    }
    for (size_t k = surfaces; k < kw_model_surface_count(all); k++) {
        kw_surface_traits traits = kw_model_traits(all, k);
        traits.body += f->bodies + 1;
        kw_model_set_traits(all, k, traits);
        KW_TRY(map_surface(kw_model_edit_surface(all, k), map, f->error));
    }
    f->bodies = kw_model_surface_count(all) > surfaces ? last_body(all, surfaces) : f->bodies;
    return KW_OK;
}

kw_status kw_model_flatten(const kw_model *model, kw_model **result, kw_error *error)
{
    KW_REQUIRE_RESULT(result, error);
    KW_REQUIRE(model, error);
    flattener f = {.bodies = last_body(model, 0), .error = error};
    const bool has_parts = kw_model_part_count(model) > 0;
    KW_TRY(has_parts ? kw_model_visit_parts(model, count_points, &f) : KW_OK);
    KW_TRY(kw_model_copy(model, &f.result, error));
    kw_assembly_free(kw_model_assembly(f.result));
    *kw_model_assembly(f.result) = (kw_assembly){0};
    const kw_status status = has_parts ? kw_model_visit_parts(model, add_placed, &f) : KW_OK;
    if (status == KW_OK)
        *result = f.result;
    else
        kw_model_destroy(f.result);
    return status;
}
