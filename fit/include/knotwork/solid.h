// Trivariate Bezier, B-spline and NURBS solids, and free-form deformation by them.
#ifndef KNOTWORK_SOLID_H
#define KNOTWORK_SOLID_H

#include "knotwork/construct.h"
#include "knotwork/function.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct kw_solid kw_solid;

/// As for a surface, with a third direction, w. The knots must be clamped. Point (i, j, k) is at
/// (i * size[1] + j) * size[2] + k.
typedef struct kw_solid_def {
    int degree[3];
    size_t size[3];
    const double *knots[3];
    const kw_vec3 *points;
    const double *weights; ///< NULL for all 1
} kw_solid_def;

/// Copies the definition. KW_ERROR_DATA says what is wrong with it.
KW_API kw_status kw_solid_create(const kw_solid_def *def, kw_solid **solid, kw_error *error);

/// The lattice over a box that changes nothing: its parameters are x, y and z. It is cubic where it
/// has the points for that. A side of the box that is flat is widened.
KW_API kw_status kw_solid_identity(kw_box box, const size_t size[3], kw_solid **solid,
                                   kw_error *error);
KW_API void kw_solid_destroy(kw_solid *solid);

/// The arrays belong to the solid.
KW_API kw_solid_def kw_solid_definition(const kw_solid *solid);
KW_API kw_box kw_solid_domain(const kw_solid *solid);
KW_API kw_status kw_solid_set_point(kw_solid *solid, const size_t index[3], kw_vec3 point,
                                    kw_error *error);

/// The same, by an offset.
KW_API kw_status kw_solid_move_point(kw_solid *solid, const size_t index[3], kw_vec3 offset,
                                     kw_error *error);

/// Parameters are clamped to the domain. `derivatives`, by u, v and w, may be NULL.
KW_API kw_vec3 kw_solid_point(const kw_solid *solid, kw_vec3 parameters, kw_vec3 derivatives[3]);

/// The surface on which parameter 0, 1 or 2 is t. Its own u and v are the next two, in cyclic
/// order.
KW_API kw_status kw_solid_slice(const kw_solid *solid, int direction, double t, kw_surface **slice,
                                kw_error *error);

/// Adds the six faces to a model, with their normals out. Faces that close a seam are left out.
KW_API kw_status kw_solid_add_faces(const kw_solid *solid, kw_model *model, kw_error *error);

/// A model saves its solids and has them within its bounds. To draw or mesh one, add its faces.
/// The model takes the solid, and destroys it even if this fails.
KW_API kw_status kw_model_add_solid(kw_model *model, kw_solid *solid, const char *name,
                                    kw_error *error);
KW_API size_t kw_model_solid_count(const kw_model *model);
KW_API const kw_solid *kw_model_solid(const kw_model *model, size_t index);
KW_API const char *kw_model_solid_name(const kw_model *model, size_t index);

/// A copy in which every solid is replaced by its faces.
KW_API kw_status kw_model_with_faces(const kw_model *model, kw_model **result, kw_error *error);

/// Along a line through the box, from one end of it to the other: a taper, then a twist, then a
/// bend. Start from kw_warp_defaults().
typedef struct kw_warp {
    kw_axis axis;
    double taper[2]; ///< the scale across the axis at its two ends
    double twist;    ///< degrees, anticlockwise
    double bend;     ///< degrees by which the axis turns, keeping its length
    kw_vec3 towards; ///< the side that it bends to; 0 for x, or for y if the axis is along x
} kw_warp;

KW_API kw_warp kw_warp_defaults(void);

/// The lattice over a box that is within the tolerance of the warp.
KW_API kw_status kw_solid_warp(kw_box box, const kw_warp *warp, double tolerance,
                               kw_solid **lattice, kw_error *error);

/// The image of the model under a lattice whose parameters are x, y and z. If the model is not
/// within the domain, a lattice on the unit cube is stretched over the model's box, and any other
/// is KW_ERROR_DATA. An affine lattice is applied exactly. Options and result are as for
/// kw_model_offset.
KW_API kw_status kw_model_deform(const kw_model *model, const kw_solid *lattice,
                                 const kw_function_options *options, kw_model **result,
                                 kw_function_report *report, kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
