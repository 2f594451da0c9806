// Polynomial and rational tensor-product B-spline surfaces.
#ifndef KNOTWORK_SURFACE_H
#define KNOTWORK_SURFACE_H

#include "knotwork/base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct kw_surface kw_surface;

/// The numbers that define a surface. Arrays of two are indexed by kw_direction.
typedef struct kw_surface_def {
    int degree[2];          ///< 1 to KW_MAX_DEGREE
    size_t size[2];         ///< number of control points, more than the degree
    const double *knots[2]; ///< size + degree + 1, never decreasing
    const kw_vec3 *points;  ///< Cartesian; point (i, j) is at i * size[1] + j
    const double *weights;  ///< positive, in the order of the points; NULL when all are 1
} kw_surface_def;

/// Curvature is positive where the surface bends towards its normal, as in the bottom of a bowl
/// whose normal points up.
typedef struct kw_curvature {
    double gaussian;
    double mean;
    double min, max; ///< the principal curvatures
} kw_curvature;

/// Where a batch evaluation puts its results. Each array is NULL, or holds one per parameter.
typedef struct kw_surface_samples {
    kw_vec3 *points;
    kw_vec3 *du, *dv;
    kw_vec3 *duu, *duv, *dvv;
    kw_vec3 *normals;
    kw_curvature *curvatures;
} kw_surface_samples;

typedef struct kw_surface_hit {
    double u, v;
    kw_vec3 point;
    double distance;
} kw_surface_hit;

/// Copies the definition. Unclamped knots are clamped, with no change of shape. An interior knot
/// may repeat up to `degree` times. KW_ERROR_DATA names the entry that is wrong.
KW_API kw_status kw_surface_create(const kw_surface_def *def, kw_surface **surface,
                                   kw_error *error);
KW_API kw_status kw_surface_copy(const kw_surface *surface, kw_surface **copy, kw_error *error);
KW_API void kw_surface_destroy(kw_surface *surface);

/// The arrays belong to the surface, and last until it is changed or destroyed.
KW_API kw_surface_def kw_surface_definition(const kw_surface *surface);
KW_API kw_interval kw_surface_domain(const kw_surface *surface, kw_direction direction);

/// Moves control point (i, j).
KW_API kw_status kw_surface_set_point(kw_surface *surface, size_t i, size_t j, kw_vec3 point,
                                      kw_error *error);

/// Whether the first and last edges in this direction meet, to 1e-9 of the surface's size.
KW_API bool kw_surface_is_closed(const kw_surface *surface, kw_direction direction);

/// Whether the surface is a graph z = f(x, y), with x linear in u and y linear in v.
KW_API bool kw_surface_is_height_field(const kw_surface *surface);

// Evaluation. A parameter outside the domain is clamped to it, and NaN gives NaN. At a knot,
// derivatives are those of the span that starts there.

KW_API kw_vec3 kw_surface_point(const kw_surface *surface, double u, double v);

/// Writes (order + 1)^2 vectors. The one at k * (order + 1) + l is differentiated k times in u
/// and l times in v. Fails only if the order is not between 0 and KW_MAX_DERIVATIVE.
KW_API kw_status kw_surface_derivatives(const kw_surface *surface, double u, double v, int order,
                                        kw_vec3 *derivatives, kw_error *error);

/// The unit vector along du x dv: the limit at a pole, and zero only where there is no area.
KW_API kw_vec3 kw_surface_normal(const kw_surface *surface, double u, double v);

/// At a pole, the curvature is taken just beside it. It is zero where there is no area.
KW_API kw_curvature kw_surface_curvature(const kw_surface *surface, double u, double v);

/// Evaluates many parameters (x is u, y is v), in any order, on all threads.
KW_API void kw_surface_evaluate(const kw_surface *surface, const kw_vec2 *parameters, size_t count,
                                const kw_surface_samples *samples);

/// The points at every pair of a u and a v, several times faster than one by one. Point (i, j)
/// goes to i * counts[1] + j. KW_ERROR_ARGUMENT if a parameter is outside the domain.
KW_API kw_status kw_surface_evaluate_grid(const kw_surface *surface,
                                          const double *const parameters[2], const size_t counts[2],
                                          kw_vec3 *points, kw_error *error);

/// The box of the surface itself, which is tighter than that of its control points. That of a
/// trimmed surface comes from close samples.
KW_API kw_box kw_surface_bounds(const kw_surface *surface);

/// The point of the whole surface that is nearest to `target`.
KW_API kw_surface_hit kw_surface_closest(const kw_surface *surface, kw_vec3 target);

// Knot operations. They work, and fail, as those of curve.h do.

KW_API kw_status kw_surface_insert_knot(kw_surface *surface, kw_direction direction, double knot,
                                        int times, kw_error *error);
KW_API kw_status kw_surface_refine(kw_surface *surface, kw_direction direction, const double *knots,
                                   size_t count, kw_error *error);
KW_API kw_status kw_surface_remove_knot(kw_surface *surface, kw_direction direction, double knot,
                                        int times, double tolerance, int *removed, kw_error *error);
KW_API kw_status kw_surface_elevate(kw_surface *surface, kw_direction direction, int times,
                                    kw_error *error);
KW_API kw_status kw_surface_split(const kw_surface *surface, kw_direction direction, double t,
                                  kw_surface **before, kw_surface **after, kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
