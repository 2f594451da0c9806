// What is under the pointer.
//
// Places in the picture are in pixels from its top left corner, as window systems give them: the
// middle of the first pixel is (0.5, 0.5). Give the view and the size that were drawn. Picking
// draws nothing, and fails as kw_renderer_draw does.
#ifndef KNOTWORK_PICK_H
#define KNOTWORK_PICK_H

#include "knotwork/render.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct kw_pick {
    kw_object *object; ///< NULL if nothing is there
    size_t face;       ///< as in scene.h; KW_NO_INDEX on a cap, or on the cut face of a solid
    double u, v;
    kw_vec3 point, normal; ///< on the exact surface, in the scene's coordinates
    bool from_behind;      ///< the normal points away from the eye
    const char *part; ///< its name in an assembly, or NULL; it lasts as the object's model does
} kw_pick;

/// The nearest surface that is drawn at a place, transparent or not.
KW_API kw_status kw_renderer_pick(kw_renderer *renderer, const kw_view *view, int width, int height,
                                  kw_vec2 place, kw_pick *pick, kw_error *error);

typedef struct kw_point_pick {
    kw_object *object; ///< NULL if nothing is there
    bool on_curve;
    size_t index;  ///< of the face, or of the curve
    size_t i, j;   ///< in its net; j is 0 on a curve
    kw_vec3 point; ///< in the scene's coordinates
    kw_vec2 place; ///< in the picture
} kw_point_pick;

/// The control point that is nearest to a place, within `radius` pixels, even behind a surface. Of
/// points that are within a pixel of being nearest, it is the one in front.
KW_API kw_status kw_renderer_pick_point(kw_renderer *renderer, const kw_view *view, int width,
                                        int height, kw_vec2 place, double radius,
                                        kw_point_pick *pick, kw_error *error);

/// The control points in the box between two corners. `count` gets their number, and the first
/// `capacity` of them are written.
KW_API kw_status kw_renderer_pick_points(kw_renderer *renderer, const kw_view *view, int width,
                                         int height, kw_vec2 corner, kw_vec2 opposite,
                                         kw_point_pick *picks, size_t capacity, size_t *count,
                                         kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
