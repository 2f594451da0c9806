// Views: their defaults and their checks.
#include "common/try.h"
#include "knotwork/assembly.h"
#include "knotwork/vessel.h"
#include "renderer.h"

kw_view kw_view_defaults(void)
{
    return (kw_view){.camera = {.azimuth = 32, .elevation = 33, .field_of_view = 24},
                     .pixel_error = 0.5,
                     .exact_normals = true,
                     .glaze = kw_design_defaults().glaze,
                     .curve_width = 2.5,
                     .clear = true,
                     .antialias = true};
}

static bool is_from_cad(const kw_model *model)
{
    for (size_t k = 0; k < kw_model_surface_count(model); k++)
        if (kw_model_traits(model, k).has_colour || kw_model_traits(model, k).body > 0)
            return true;
    return kw_model_part_count(model) > 0;
}

kw_view kw_view_for(const kw_model *model)
{
    if (!model)
        return kw_view_defaults();
    kw_view view = kw_view_defaults();
    kw_camera *camera = &view.camera;
    if (is_from_cad(model)) {
        view.colouring = KW_COLOUR_OWN;
        return view;
    }
    view.axes = kw_is_terrain(model) || kw_model_surface_count(model) == 0;
    if (kw_model_design(model)) {
        view.colouring = KW_COLOUR_GLAZE;
        view.glaze = kw_model_design(model)->glaze;
        camera->azimuth = 24;
        camera->elevation = 21;
    }
    if (kw_model_surface_count(model) > 0)
        return view;
    const kw_box box = kw_model_bounds(model);
    for (int axis = 0; axis < 3; axis++)
        if (kw_coordinate(kw_sub(box.max, box.min), axis) <= 1e-9 * kw_box_diagonal(box))
            *camera = (kw_camera){axis == 0 ? 90 : 0, axis == 2 ? 90 : 0, camera->field_of_view,
                                  .orthographic = true};
    return view;
}

static kw_status check_lights(const kw_view *view, kw_error *error)
{
    KW_TRY(kw_check_range("`kw_view.light_count`", (double)view->light_count, 0, KW_MAX_LIGHTS,
                          error));
    KW_REQUIRE_ITEMS(view->lights, view->light_count, error);
    for (size_t k = 0; k < view->light_count; k++) {
        const kw_light *light = &view->lights[k];
        KW_TRY(kw_check_range("`kw_light.kind`", light->kind, 0, KW_LIGHT_AMBIENT, error));
        KW_TRY(kw_check_range("`kw_light.strength`", light->strength, 0, 1e6, error));
        KW_TRY(kw_check_range("`kw_light.distance`", light->distance, 0, KW_MAX_COORDINATE, error));
        if (!kw_point_in_range(light->place) ||
            (light->kind == KW_LIGHT_SUN && kw_length(light->place) == 0))
            return KW_FAIL(error, KW_ERROR_ARGUMENT,
                           "`kw_light.place` must be within +-1e60, and for a sun have a length");
    }
    return KW_OK;
}

kw_status kw_view_check(const kw_view *view, int width, int height, kw_error *error)
{
    KW_TRY(kw_check_range("the width", width, 1, KW_MAX_IMAGE_SIDE, error));
    KW_TRY(kw_check_range("the height", height, 1, KW_MAX_IMAGE_SIDE, error));
    KW_TRY(kw_check_range("`kw_view.level`", view->level, 0, KW_MAX_LEVEL, error));
    KW_TRY(kw_check_range("`kw_view.pixel_error`", view->pixel_error, 0.01, 1000, error));
    KW_TRY(kw_check_range("`kw_view.z_scale`", view->z_scale, 0, KW_MAX_COORDINATE, error));
    KW_TRY(
        kw_check_range("`kw_view.contour_step`", view->contour_step, 0, KW_MAX_COORDINATE, error));
    if (view->aspect != 0 && view->aspect != KW_ASPECT_EQUAL)
        KW_TRY(kw_check_range("`kw_view.aspect`", view->aspect, 1e-3, 1e3, error));
    KW_TRY(kw_check_range("`kw_view.curve_width`", view->curve_width, 0.1, 100, error));
    KW_TRY(kw_check_range("`kw_view.comb`", view->comb, 0, 100, error));
    KW_TRY(kw_check_range("`kw_view.spacing`", view->spacing, 0, KW_SPACING_ODD, error));
    KW_TRY(kw_check_range("`kw_view.colouring`", view->colouring, 0, KW_COLOUR_OWN, error));
    KW_TRY(kw_check_range("`kw_view.colour_map`", view->colour_map, 0, KW_MAP_BALANCE, error));
    KW_TRY(kw_check_range("`kw_view.background`", view->background, 0, KW_BACKGROUND_TRANSPARENT,
                          error));
    const kw_interval range = view->range;
    if ((range.min != 0 || range.max != 0) &&
        !(range.min < range.max && kw_in_range(range.min) && kw_in_range(range.max) &&
          (range.min > 0 || view->colouring != KW_COLOUR_LEVEL)))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "`kw_view.range` must rise, within +-1e60, and for levels be positive");
    KW_TRY(kw_check_range("`kw_view.warnings.overhang`", view->warnings.overhang, 0, 90, error));
    for (int k = 0; k < KW_MAX_CLIP_PLANES; k++)
        if (!kw_point_in_range(view->clip[k].point) || !kw_point_in_range(view->clip[k].normal))
            return KW_FAIL(error, KW_ERROR_ARGUMENT, "`kw_view.clip` must be within +-1e60");
    KW_TRY(kw_check_range("`kw_view.back_end`", view->back_end, 0, KW_BACK_END_GRIDS, error));
    KW_TRY(kw_material_check(view->material, error));
    KW_TRY(check_lights(view, error));
    if (view->host)
        return KW_OK;
    KW_TRY(view->frozen.distance != 0 ? kw_camera_check(&view->frozen, error) : KW_OK);
    return kw_camera_check(&view->camera, error);
}
