// Adding and removing objects, and measuring them all.
#include "common/grow.h"
#include "common/try.h"
#include "scene/object.h"

#include <stdlib.h>

// Takes one use of the object's shape, even if this fails.
static kw_status append(kw_scene *scene, kw_object content, kw_object **object, kw_error *error)
{
    kw_object *made = malloc(sizeof *made);
    if (!made || !kw_make_room((void *)&scene->objects, &scene->room, scene->count + 1,
                               sizeof(kw_object *))) {
        free(made);
        kw_shape_release(content.shape);
        return KW_OUT_OF_MEMORY(error);
    }
    *made = content;
    scene->objects[scene->count++] = made;
    scene->moved = scene->regrouped = true;
    scene->revision++;
    if (object)
        *object = made;
    return KW_OK;
}

kw_status kw_scene_add(kw_scene *scene, const kw_model *model, kw_object **object, kw_error *error)
{
    if (object)
        *object = NULL;
    KW_REQUIRE(scene, error);
    KW_REQUIRE(model, error);
    kw_shape *shape;
    KW_TRY(kw_shape_make(model, &shape, error));
    scene->uploaded_bytes += kw_shape_point_bytes(shape);
    return append(scene, (kw_object){scene, shape, .map = kw_affine_shift((kw_vec3){0, 0, 0})},
                  object, error);
}

kw_status kw_scene_add_instance(kw_scene *scene, const kw_object *original, kw_object **object,
                                kw_error *error)
{
    if (object)
        *object = NULL;
    KW_REQUIRE(scene, error);
    KW_REQUIRE(original, error);
    if (original->scene != scene)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the original is in another scene");
    original->shape->users++;
    return append(scene, (kw_object){scene, original->shape, original->map, .own = original->own},
                  object, error);
}

void kw_scene_remove(kw_scene *scene, kw_object *object)
{
    if (!object || object->scene != scene)
        return;
    size_t index = --scene->count;
    while (scene->objects[index] != object)
        index--;
    for (; index < scene->count; index++)
        scene->objects[index] = scene->objects[index + 1];
    kw_object_drop_shape(object);
    free(object);
    scene->moved = scene->regrouped = true;
    scene->revision++;
    if (scene->count == 0)
        kw_extent_free(&scene->extent);
}

void kw_scene_clear(kw_scene *scene)
{
    while (scene && scene->count > 0)
        kw_scene_remove(scene, scene->objects[scene->count - 1]);
}

void kw_scene_free(kw_scene *scene)
{
    kw_scene_clear(scene);
    free((void *)scene->objects);
}

size_t kw_scene_object_count(const kw_scene *scene)
{
    return scene ? scene->count : 0;
}

kw_object *kw_scene_object(const kw_scene *scene, size_t index)
{
    return index < kw_scene_object_count(scene) ? scene->objects[index] : NULL;
}

kw_status kw_scene_measure(kw_scene *scene, kw_error *error)
{
    kw_placed_extent *pieces = calloc(scene->count, sizeof *pieces);
    if (!pieces)
        return KW_OUT_OF_MEMORY(error);
    size_t count = 0;
    for (int hidden = 0; hidden < 2 && count == 0; hidden++)
        for (size_t k = 0; k < scene->count; k++)
            if (scene->objects[k]->hidden == hidden)
                pieces[count++] =
                    (kw_placed_extent){&scene->objects[k]->shape->extent, scene->objects[k]->map};
    kw_extent extent;
    const kw_status status =
        kw_extent_combine(pieces, count, kw_shape_model(scene->objects[0]->shape), &extent, error);
    free(pieces);
    KW_TRY(status);
    kw_extent_free(&scene->extent);
    scene->extent = extent;
    scene->moved = scene->regrouped = false;
    scene->revision++;
    return KW_OK;
}
