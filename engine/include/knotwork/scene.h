// Scenes: any number of objects, each a model with a transform and a material.
//
// Every renderer has one, and all the functions of render.h and pick.h work on it. Its context must
// be current in every call. A face is a surface of the object's model, and in an assembly it is
// numbered as kw_model_flatten would.
#ifndef KNOTWORK_SCENE_H
#define KNOTWORK_SCENE_H

#include "knotwork/place.h"
#include "knotwork/render.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct kw_scene kw_scene;

/// It lasts as long as the renderer. kw_renderer_set_model makes it a scene of one object.
KW_API kw_scene *kw_renderer_scene(kw_renderer *renderer);

/// Copies and uploads a model, and fails as kw_renderer_set_model does. Each part of an assembly is
/// uploaded once. The object belongs to the scene, and `object` may be NULL. The first object's
/// model gives the scene its axes.
KW_API kw_status kw_scene_add(kw_scene *scene, const kw_model *model, kw_object **object,
                              kw_error *error);

/// Adds an object that shares the upload of another in this scene, and starts with its transform
/// and its material.
KW_API kw_status kw_scene_add_instance(kw_scene *scene, const kw_object *original,
                                       kw_object **object, kw_error *error);

/// Destroys the object. Its instances stay.
KW_API void kw_scene_remove(kw_scene *scene, kw_object *object);
KW_API void kw_scene_clear(kw_scene *scene);

/// In the order of adding. An object is NULL past the count.
KW_API size_t kw_scene_object_count(const kw_scene *scene);
KW_API kw_object *kw_scene_object(const kw_scene *scene, size_t index);

// Each function below changes one object, and none that shares its upload. After a failure the
// object is as it was.

/// From the model's coordinates to the scene's. It may mirror, stretch and shear, but not flatten.
KW_API kw_status kw_object_set_transform(kw_object *object, kw_transform transform,
                                         kw_error *error);
KW_API kw_transform kw_object_transform(const kw_object *object);

KW_API void kw_object_set_visible(kw_object *object, bool visible);
KW_API bool kw_object_is_visible(const kw_object *object);

/// A pointer of your own, such as to what the object stands for.
KW_API void kw_object_set_user_data(kw_object *object, void *user_data);
KW_API void *kw_object_user_data(const kw_object *object);

/// These copy the material, and NULL takes it away. A material, a field or a picture replaces a
/// view's colouring by height, by glaze or by the file's colours. The other colourings, such as
/// curvature, take only the transparency.
KW_API kw_status kw_object_set_material(kw_object *object, const kw_material *material,
                                        kw_error *error);
KW_API kw_status kw_object_set_face_material(kw_object *object, size_t face,
                                             const kw_material *material, kw_error *error);

/// Gives it another model. It keeps its transform and its material, and loses its data, its field,
/// its picture and the materials of its faces.
KW_API kw_status kw_object_replace(kw_object *object, const kw_model *model, kw_error *error);

/// Moves control point (i, j) of a face, or all its points, and uploads only those. Caps, fields
/// and the framing stay as they were. The model must be no assembly, and have no logarithmic axis.
KW_API kw_status kw_object_move_point(kw_object *object, size_t face, size_t i, size_t j,
                                      kw_vec3 point, kw_error *error);
KW_API kw_status kw_object_move_points(kw_object *object, size_t face, const kw_vec3 *points,
                                       size_t count, kw_error *error);

/// As kw_renderer_set_data, in the model's coordinates.
KW_API kw_status kw_object_set_data(kw_object *object, const kw_vec3 *points, size_t count,
                                    kw_error *error);

/// Gives the value at a place, or NaN or +-FLT_MAX where there is none. `point` is in the model's
/// coordinates, and `face` is KW_NO_INDEX on a cap. It is also asked of places that trims cut away.
typedef double kw_field_function(void *context, size_t face, double u, double v, kw_vec3 point);

/// A number at each place of a surface. Give either a spline or a function.
typedef struct kw_scalar_field {
    const kw_surface *spline; ///< its z, with its domain stretched over each face's
    bool by_position;         ///< instead, the spline is a height field, and is read at x and y
    kw_field_function *function;
    void *context;
    const char *name; ///< for the colour bar; UTF-8, or NULL
    int resolution;   ///< samples along each side of a face, from 2 to 4096; or 0 to choose
} kw_scalar_field;

/// Samples the field now, and colours the object by it, in the view's colour map and range. NULL
/// takes it away. An object has a field or a picture, whichever was set last.
KW_API kw_status kw_object_set_field(kw_object *object, const kw_scalar_field *field,
                                     kw_error *error);

/// Copies a picture onto the object; NULL takes it away. With no `projection` it covers each face,
/// with u to the right and v up. Otherwise that maps the model's coordinates to the picture's,
/// which run from (0, 0) at the bottom left to (1, 1). Beside the picture and through its alpha,
/// the object's own colour shows. One that the device cannot hold is shrunk.
KW_API kw_status kw_object_set_picture(kw_object *object, const kw_image *image,
                                       const kw_transform *projection, kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
