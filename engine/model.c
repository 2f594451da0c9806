// The renderer's scene, and the functions that treat it as one model.
#include "common/try.h"
#include "renderer.h"

kw_scene *kw_renderer_scene(kw_renderer *renderer)
{
    return renderer ? &renderer->scene : NULL;
}

kw_status kw_renderer_set_model(kw_renderer *renderer, const kw_model *model, kw_error *error)
{
    KW_REQUIRE(renderer, error);
    kw_scene *scene = &renderer->scene;
    KW_TRY(kw_scene_add(scene, model, NULL, error));
    while (scene->count > 1)
        kw_scene_remove(scene, scene->objects[scene->count - 2]);
    kw_extent_free(&scene->extent);
    return KW_OK;
}

static kw_status first_object(kw_renderer *renderer, kw_object **object, kw_error *error)
{
    KW_REQUIRE(renderer, error);
    *object = kw_scene_object(&renderer->scene, 0);
    return *object ? KW_OK : KW_FAIL(error, KW_ERROR_ARGUMENT, "the renderer has no model");
}

kw_status kw_renderer_set_data(kw_renderer *renderer, const kw_vec3 *points, size_t count,
                               kw_error *error)
{
    kw_object *object;
    KW_TRY(first_object(renderer, &object, error));
    return kw_object_set_data(object, points, count, error);
}

kw_status kw_renderer_move_point(kw_renderer *renderer, size_t surface, size_t i, size_t j,
                                 kw_vec3 point, kw_error *error)
{
    kw_object *object;
    KW_TRY(first_object(renderer, &object, error));
    return kw_object_move_point(object, surface, i, j, point, error);
}
