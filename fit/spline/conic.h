// Lines and conics, as exact splines on [0, 1].
#pragma once

#include "common/affine.h"
#include "spline/spline.h"

kw_status kw_spline_line(kw_vec3 start, kw_vec3 end, kw_spline *line, kw_error *error);

/// A rectangle a little larger than the box, whose parameters are the frame's x and y.
kw_status kw_spline_plane(const kw_affine *frame, kw_box box, kw_spline *plane, kw_error *error);

/// A rational quadratic with end weights 1.
kw_status kw_spline_conic(kw_vec3 start, kw_vec3 apex, kw_vec3 end, double weight, kw_spline *conic,
                          kw_error *error);

/// The weight of the conic that is most like a circle.
double kw_roundest_weight(kw_vec3 start, kw_vec3 apex, kw_vec3 end);

/// The circular arc that leaves `start` along a unit vector, which must not point straight away
/// from `end`.
kw_status kw_spline_arc(kw_vec3 start, kw_vec3 tangent, kw_vec3 end, kw_spline *arc,
                        kw_error *error);

/// The ends of a piece that turns one way, and its tangents there.
typedef struct kw_bend {
    kw_vec3 ends[2];
    kw_vec3 side;     // the unit vector, normal to the chord, towards which it bulges
    double angles[2]; // between the chord and each tangent, in radians; both positive
} kw_bend;

/// Where the tangents meet. The angles must add up to less than pi.
kw_vec3 kw_bend_apex(const kw_bend *bend);

/// A conic, or a conic and an arc, whose curvature is monotone (Sarfraz, chapter 10). `weight` is
/// that of the single conic, or 0. KW_ERROR_DATA says why there is none.
kw_status kw_spline_spiral(const kw_bend *bend, double weight, kw_spline *spiral, kw_error *error);

/// As kw_curve_ellipse, for an angle above 0. The spans are equal, and each is at most 90 degrees.
kw_status kw_spline_ellipse(kw_vec3 centre, kw_vec3 first, kw_vec3 second, double angle,
                            kw_spline *arc, kw_error *error);
