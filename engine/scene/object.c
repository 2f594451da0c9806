// Placing and editing one object.
#include "scene/object.h"

#include "common/try.h"

#include <stdlib.h>

void kw_object_drop_sections(kw_object *object)
{
    for (size_t k = 0; k < object->section_count; k++)
        kw_part_destroy(object->sections[k].part);
    object->section_count = 0;
}

void kw_object_drop_shape(kw_object *object)
{
    kw_object_drop_sections(object);
    free(object->sections);
    free(object->faces);
    kw_coat_free(&object->coat);
    kw_data_free(&object->data);
    kw_shape_release(object->shape);
    *object = (kw_object){object->scene,     NULL, object->map, object->hidden, object->user_data,
                          .own = object->own};
}

kw_status kw_object_set_transform(kw_object *object, kw_transform transform, kw_error *error)
{
    KW_REQUIRE(object, error);
    const kw_affine map = kw_affine_of(transform);
    if (!kw_affine_is_regular(&map))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "the transform must be within +-1e60, and not flatten space; to make an "
                       "object vanish, hide it");
    object->map = map;
    object->scene->moved = true;
    object->scene->revision++;
    return KW_OK;
}

kw_transform kw_object_transform(const kw_object *object)
{
    return object ? kw_transform_of(object->map) : (kw_transform){0};
}

void kw_object_set_visible(kw_object *object, bool visible)
{
    if (!object)
        return;
    object->scene->moved |= object->hidden == visible;
    object->scene->revision += object->hidden == visible;
    object->hidden = !visible;
}

bool kw_object_is_visible(const kw_object *object)
{
    return object && !object->hidden;
}

void kw_object_set_user_data(kw_object *object, void *user_data)
{
    if (object)
        object->user_data = user_data;
}

void *kw_object_user_data(const kw_object *object)
{
    return object ? object->user_data : NULL;
}

kw_status kw_object_replace(kw_object *object, const kw_model *model, kw_error *error)
{
    KW_REQUIRE(object, error);
    KW_REQUIRE(model, error);
    kw_shape *shape;
    KW_TRY(kw_shape_make(model, &shape, error));
    kw_object_drop_shape(object);
    object->shape = shape;
    object->scene->uploaded_bytes += kw_shape_point_bytes(shape);
    object->scene->moved = true;
    object->scene->revision++;
    return KW_OK;
}

kw_status kw_object_set_data(kw_object *object, const kw_vec3 *points, size_t count,
                             kw_error *error)
{
    KW_REQUIRE(object, error);
    KW_REQUIRE_ITEMS(points, count, error);
    kw_gl_state saved;
    kw_gl_enter(&saved);
    object->scene->revision++;
    kw_data data;
    const kw_status status =
        kw_data_make(points, count, &object->shape->axes, &object->shape->extent, &data, error);
    kw_data_free(status == KW_OK ? &object->data : &data);
    if (status == KW_OK)
        object->data = data;
    return kw_gl_leave(&saved, status, error);
}

// Gives the object an upload of its own, with the same faces and caps.
static kw_status unshare(kw_object *object, kw_error *error)
{
    kw_shape *shared = object->shape, *own;
    KW_TRY(kw_shape_copy(shared, &own, error));
    kw_shape_release(shared);
    object->shape = own;
    object->scene->uploaded_bytes += kw_shape_point_bytes(own);
    return KW_OK;
}

static kw_status find_net(const kw_object *object, size_t face, kw_surface_def *def,
                          kw_error *error)
{
    const kw_shape *shape = object->shape;
    if (face >= shape->face_count)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the model has no surface %zu", face);
    if (shape->is_assembly)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "a point of an assembly cannot be moved; flatten the model first");
    if (kw_shape_has_logarithms(shape))
        return KW_FAIL(
            error, KW_ERROR_ARGUMENT,
            "a point cannot be moved on logarithmic axes; set the changed model instead");
    *def = kw_surface_definition(kw_model_surface(kw_shape_model(shape), face));
    return KW_OK;
}

static kw_status move(kw_object *object, size_t face, size_t first, const kw_vec3 *points,
                      size_t count, kw_error *error)
{
    for (size_t k = 0; k < count; k++)
        if (!kw_point_in_range(points[k]))
            return KW_FAIL(error, KW_ERROR_ARGUMENT, "control point %zu must be within +-1e60",
                           first + k);
    KW_TRY(object->shape->users > 1 ? unshare(object, error) : KW_OK);
    object->scene->revision++;
    kw_shape *shape = object->shape;
    kw_part *part = shape->parts[0];
    kw_gl_state saved;
    kw_gl_enter(&saved);
    object->scene->uploaded_bytes += kw_part_move_points(part, face, first, points, count);
    for (int axis = 0; axis < 3; axis++) {
        object->scene->moved |= shape->extent.flat[axis] && !part->extent.flat[axis];
        shape->extent.flat[axis] &= part->extent.flat[axis];
    }
    shape->light.is_stale = true;
    kw_object_drop_sections(object);
    glDeleteTextures(1, &object->data.residuals);
    object->data.residuals = 0;
    return kw_gl_leave(&saved, KW_OK, error);
}

kw_status kw_object_move_point(kw_object *object, size_t face, size_t i, size_t j, kw_vec3 point,
                               kw_error *error)
{
    KW_REQUIRE(object, error);
    kw_surface_def def;
    KW_TRY(find_net(object, face, &def, error));
    if (i >= def.size[0] || j >= def.size[1])
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "there is no control point (%zu, %zu) in a net of %zu x %zu", i, j,
                       def.size[0], def.size[1]);
    return move(object, face, i * def.size[1] + j, &point, 1, error);
}

kw_status kw_object_move_points(kw_object *object, size_t face, const kw_vec3 *points, size_t count,
                                kw_error *error)
{
    KW_REQUIRE(object, error);
    KW_REQUIRE(points, error);
    kw_surface_def def;
    KW_TRY(find_net(object, face, &def, error));
    if (count != def.size[0] * def.size[1])
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "%zu points are given for a net of %zu x %zu",
                       count, def.size[0], def.size[1]);
    return move(object, face, 0, points, count, error);
}
