// A scene and its objects.
#pragma once

#include "knotwork/scene.h"
#include "scene/data_points.h"
#include "scene/shape.h"

typedef struct kw_optional_material {
    bool is_set;
    kw_material material;
} kw_optional_material;

/// What an object can be coloured by, after the values of kw_colouring.
typedef enum kw_paint {
    KW_PAINT_FIELD = KW_COLOUR_OWN + 1,
    KW_PAINT_PICTURE,
    KW_PAINT_PROJECTED
} kw_paint;

/// A field or a picture.
typedef struct kw_coat {
    GLuint texture; // 0 if there is neither
    kw_paint paint;
    size_t bytes;
    int tiles[2];      // of a field: in a row, and texels along the side of one
    kw_interval range; // of its values
    kw_vec2 usual;     // a texel is a value less x, over y
    char *name;
    kw_affine projection; // of a picture, from the model's coordinates
} kw_coat;

/// The faces that a clipping plane cuts from one placing.
typedef struct kw_section {
    size_t placing;
    kw_linear plane; // in the part's box coordinates
    double tolerance;
    kw_part *part; // NULL if there are none
    size_t seen;   // the latest list that needed it
} kw_section;

struct kw_object {
    kw_scene *scene;
    kw_shape *shape;
    kw_affine map;
    bool hidden;
    void *user_data;
    kw_optional_material own;

    // These go with the shape.
    kw_optional_material *faces; // for each slot; or NULL
    size_t face_materials, transparent_faces;
    kw_coat coat;
    kw_data data;
    kw_section *sections;
    size_t section_count, section_room, next_section;
};

struct kw_scene {
    kw_object **objects;
    size_t count, room;
    size_t uploaded_bytes;
    size_t revision;  // rises with every change that can show
    kw_extent extent; // it has no samples until it is measured
    bool moved;       // anything, since then
    bool regrouped;   // an object has come or gone
};

/// Visits each placing of each object that is not hidden. `break` leaves only the placings.
#define KW_FOR_PLACINGS(object, placing, scene)                                                    \
    for (kw_object *const *at_ = (scene)->objects, *(object);                                      \
         at_ < (scene)->objects + (scene)->count && ((object) = *at_); at_++)                      \
        for (const kw_placing *(placing) = (object)->shape->placings;                              \
             !(object)->hidden &&                                                                  \
             (placing) < (object)->shape->placings + (object)->shape->placing_count;               \
             (placing)++)

/// From the box coordinates of a part that lies where a placing does, to the scene's coordinates.
static inline kw_affine kw_part_to_scene(const kw_object *object, const kw_placing *placing,
                                         const kw_part *part)
{
    return kw_affine_after(object->map, kw_extent_then(&part->extent, &placing->map));
}

/// Measures the visible objects, or all if none is.
kw_status kw_scene_measure(kw_scene *scene, kw_error *error);
void kw_scene_free(kw_scene *scene);

/// Frees all that goes with the object's shape, and releases that.
void kw_object_drop_shape(kw_object *object);
void kw_object_drop_sections(kw_object *object);
void kw_coat_free(kw_coat *coat);

kw_status kw_material_check(const kw_material *material, kw_error *error);
