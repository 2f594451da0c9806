// A shape: the upload of one model, which any number of objects share.
#pragma once

#include "knotwork/render.h"
#include "scene/part.h"
#include "scene/standard_errors.h"

/// Where a shape has one of its parts.
typedef struct kw_placing {
    kw_part *part;
    kw_affine map;                  // to the model's coordinates
    size_t first_face, first_curve; // as in the flattened model
    size_t first_slot;              // counting caps too
    char *name;
} kw_placing;

/// How much of an overhead light reaches each cell of a grid round the shape.
typedef struct kw_light_grid {
    GLuint texture; // 0 until it is needed
    bool is_stale;
    int size[3];                        // cells; x runs fastest
    kw_vec3 scale;                      // from box coordinates to cells
    kw_vec3 centre;                     // of the box, in cells
    kw_linear cuts[KW_MAX_CLIP_PLANES]; // in box coordinates; only what they leave casts a shadow
} kw_light_grid;

typedef struct kw_shape {
    size_t users;
    kw_part **parts; // those with nothing to draw are NULL
    kw_placing *placings;
    size_t part_count, placing_count, placing_room;
    size_t face_count, curve_count, slot_count;
    bool is_assembly;
    kw_extent extent;
    kw_axes axes; // of the caller's model; the parts have logarithms along logarithmic ones
    char labels[3][256], error_label[64];

    kw_light_grid light;
    double usual_curvature[2]; // Gaussian and mean; 0 until they are measured
    kw_standard_errors errors;
} kw_shape;

/// It starts with one user.
kw_status kw_shape_make(const kw_model *model, kw_shape **shape, kw_error *error);

/// Another upload of one that is no assembly, with the same slots.
kw_status kw_shape_copy(const kw_shape *shape, kw_shape **copy, kw_error *error);

/// The shape is destroyed with its last user.
void kw_shape_release(kw_shape *shape);

/// The place of a face among those with the caps; KW_NO_INDEX if it is not drawn.
size_t kw_shape_slot(const kw_shape *shape, size_t face);

/// Of its control points, as they were uploaded.
size_t kw_shape_point_bytes(const kw_shape *shape);

/// The model of its first part, which has the units and the axes of them all.
static inline const kw_model *kw_shape_model(const kw_shape *shape)
{
    return shape->placings->part->model;
}

/// From a part's box coordinates to the shape's.
static inline kw_affine kw_placing_to_shape(const kw_shape *shape, const kw_placing *placing)
{
    return kw_extent_after(&shape->extent, kw_extent_then(&placing->part->extent, &placing->map));
}

static inline bool kw_shape_has_logarithms(const kw_shape *shape)
{
    return shape->axes.of[0].logarithmic || shape->axes.of[1].logarithmic ||
           shape->axes.of[2].logarithmic;
}
