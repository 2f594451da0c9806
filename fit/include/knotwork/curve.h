// Polynomial and rational B-spline curves.
#ifndef KNOTWORK_CURVE_H
#define KNOTWORK_CURVE_H

#include "knotwork/base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct kw_curve kw_curve;

/// The numbers that define a curve.
typedef struct kw_curve_def {
    int degree;            ///< 1 to KW_MAX_DEGREE
    size_t size;           ///< number of control points, more than the degree
    const double *knots;   ///< size + degree + 1, never decreasing
    const kw_vec3 *points; ///< Cartesian, not multiplied by their weights
    const double *weights; ///< positive; NULL when all are 1
} kw_curve_def;

/// Where a batch evaluation puts its results. Each array is NULL, or holds one per parameter.
typedef struct kw_curve_samples {
    kw_vec3 *points;
    kw_vec3 *dt, *dtt; ///< first and second derivatives
    kw_vec3 *tangents;
    double *curvatures;
} kw_curve_samples;

typedef struct kw_curve_hit {
    double t;
    kw_vec3 point;
    double distance;
} kw_curve_hit;

/// Copies the definition. Unclamped knots are clamped, with no change of shape. An interior knot
/// may repeat up to `degree` times. KW_ERROR_DATA names the entry that is wrong.
KW_API kw_status kw_curve_create(const kw_curve_def *def, kw_curve **curve, kw_error *error);
KW_API kw_status kw_curve_copy(const kw_curve *curve, kw_curve **copy, kw_error *error);
KW_API void kw_curve_destroy(kw_curve *curve);

/// The arrays belong to the curve, and last until it is changed or destroyed.
KW_API kw_curve_def kw_curve_definition(const kw_curve *curve);
KW_API kw_interval kw_curve_domain(const kw_curve *curve);

/// Whether the ends meet, to 1e-9 of the curve's size.
KW_API bool kw_curve_is_closed(const kw_curve *curve);

// Evaluation. A parameter outside the domain is clamped to it, and NaN gives NaN. At a knot,
// derivatives are those of the span that starts there.

KW_API kw_vec3 kw_curve_point(const kw_curve *curve, double t);

/// Writes the point and its first `order` derivatives. Fails only if the order is not between 0
/// and KW_MAX_DERIVATIVE.
KW_API kw_status kw_curve_derivatives(const kw_curve *curve, double t, int order,
                                      kw_vec3 *derivatives, kw_error *error);

/// A unit vector: the limit where the speed is zero, and zero only where the curve is a point.
KW_API kw_vec3 kw_curve_tangent(const kw_curve *curve, double t);

/// One over the radius of curvature. Where the speed is zero it is taken just beside `t`.
KW_API double kw_curve_curvature(const kw_curve *curve, double t);

/// Evaluates many parameters, in any order, on all threads.
KW_API void kw_curve_evaluate(const kw_curve *curve, const double *parameters, size_t count,
                              const kw_curve_samples *samples);

/// The box of the curve itself, which is tighter than that of its control points.
KW_API kw_box kw_curve_bounds(const kw_curve *curve);

/// The point of the whole curve that is nearest to `target`.
KW_API kw_curve_hit kw_curve_closest(const kw_curve *curve, kw_vec3 target);

// Knot operations. They keep the parameterisation and, except for removal, the shape.
// KW_ERROR_ARGUMENT means that a parameter is not strictly inside the domain, that a knot would
// repeat more than `degree` times, or that the degree would pass KW_MAX_DEGREE.

KW_API kw_status kw_curve_insert_knot(kw_curve *curve, double knot, int times, kw_error *error);

/// Inserts many knots, given in any order, in one pass.
KW_API kw_status kw_curve_refine(kw_curve *curve, const double *knots, size_t count,
                                 kw_error *error);

/// Removes an interior knot up to `times` times, for as long as no point of the curve moves by
/// more than `tolerance`, in the curve's units. `removed` may be NULL.
KW_API kw_status kw_curve_remove_knot(kw_curve *curve, double knot, int times, double tolerance,
                                      int *removed, kw_error *error);

/// Raises the degree by `times`.
KW_API kw_status kw_curve_elevate(kw_curve *curve, int times, kw_error *error);

/// Makes two new curves that meet at `t`.
KW_API kw_status kw_curve_split(const kw_curve *curve, double t, kw_curve **before,
                                kw_curve **after, kw_error *error);

/// Makes the curve run the other way, over the same domain.
KW_API void kw_curve_reverse(kw_curve *curve);

/// One curve of several that run end to start, each keeping the length of its domain.
/// KW_ERROR_DATA names two that do not meet.
KW_API kw_status kw_curve_join(const kw_curve *const *curves, size_t count, kw_curve **joined,
                               kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
