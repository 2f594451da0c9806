// Points and derivatives of a spline, and the normals and curvatures that follow from them.
#pragma once

#include "spline/spline.h"

/// Positions in an array of derivatives of order 2.
enum { KW_S = 0, KW_SV = 1, KW_SVV = 2, KW_SU = 3, KW_SUV = 4, KW_SUU = 6, KW_JET_LENGTH = 9 };

/// A place on a spline. Naming the spans settles which side of a knot is meant.
typedef struct kw_place {
    double t[2];
    kw_index span[2];
} kw_place;

/// Clamps the parameters to the domain.
kw_place kw_spline_locate(const kw_spline *spline, double u, double v);

/// Writes (order + 1)^2 derivatives, laid out as kw_surface_derivatives does.
void kw_spline_derivatives(const kw_spline *spline, const kw_place *place, int order,
                           kw_vec3 *derivatives);

/// A place on a curve. At a knot, `before` picks the span that ends there.
kw_place kw_spline_locate_side(const kw_spline *curve, double t, bool before);

kw_vec3 kw_spline_point(const kw_spline *spline, double u, double v);

/// A curve's unit tangent on that side, and its point unless `point` is NULL.
kw_vec3 kw_spline_tangent(const kw_spline *curve, double t, bool before, kw_vec3 *point);

kw_status kw_check_derivative_order(int order, kw_error *error);

/// A batch of parameters, and where its results go. The last two arrays are for curves.
typedef struct kw_batch {
    const double *u, *v; // v is NULL for a curve
    kw_index stride;     // doubles from one parameter to the next
    kw_index count;
    kw_surface_samples out;
    double *heights; // z alone
    kw_vec3 *tangents;
    double *bends;
} kw_batch;

void kw_spline_evaluate(const kw_spline *spline, const kw_batch *batch);

// These take the derivatives at the place, and look beside it only if those are degenerate.

/// The unit tangent of a curve, or the unit normal of a surface.
kw_vec3 kw_spline_direction(const kw_spline *spline, const kw_place *place, kw_vec3 du, kw_vec3 dv);
kw_curvature kw_spline_curvature(const kw_spline *spline, const kw_place *place,
                                 const kw_vec3 *jet);
double kw_spline_bend(const kw_spline *spline, const kw_place *place, const kw_vec3 *jet);
