// A face as CAD formats give it: a surface that may have no end, and loops of curves in space.
#pragma once

#include "common/affine.h"
#include "spline/trim/wire.h"

typedef enum kw_carrier_kind {
    KW_CARRIER_SPLINE,
    KW_CARRIER_PLANE,
    KW_CARRIER_CONE,  // or a cylinder
    KW_CARRIER_TORUS, // or a sphere
    KW_CARRIER_REVOLVED,
    KW_CARRIER_EXTRUDED,
} kw_carrier_kind;

/// The message for a face whose loops enclose nothing.
#define KW_NO_AREA "it has no area"

/// What a face is whose loops all close on the surface's own parameters.
typedef enum kw_inside {
    KW_INSIDE_LEFT,    // what is left of them: on a surface with a border, as KW_INSIDE_LARGEST
    KW_INSIDE_OUTER,   // the same, but the file calls one of them the outer loop
    KW_INSIDE_LARGEST, // the inside of the largest, less the others
    KW_INSIDE_NONE,    // the whole surface, less their insides
} kw_inside;

/// The surface that carries a face. Its parameters and its normal are those of ISO 10303-42.
typedef struct kw_carrier {
    kw_carrier_kind kind;
    kw_affine frame;  // orthonormal. Its z is the normal, the axis, or the way of an extrusion
    kw_spline spline; // the surface, or the curve that is swept
    bool endless;     // that curve is a line, which goes on past its two points
    double radius;    // of a cone at its origin; or of a torus's middle, so 0 for a sphere
    double tube;      // the radius of a torus's section, or of a sphere
    double slope;     // of a cone's radius along z
    double offset;    // along the normal
    bool reversed;    // the face looks against the normal
    kw_inside inside;
} kw_carrier;

/// A NURBS that holds at least the loops, with the face's normal. It has the offset only if it is
/// a plane, a cone or a torus.
kw_status kw_carrier_surface(const kw_carrier *carrier, const kw_parts *loops, kw_index count,
                             kw_spline *surface, kw_error *error);

/// Trims the face, whose spline is the carrier's, and keeps no more of that than it needs.
/// Each loop's curves run head to tail, with the face on their left. They may cross seams and
/// poles, and need not have an edge along a seam.
/// KW_ERROR_TOLERANCE means that they leave the surface, or enclose nothing.
kw_status kw_bounded_face(const kw_carrier *carrier, const kw_parts *loops, kw_index count,
                          kw_surface *face, kw_error *error);

/// Repeats a closed surface where its trims go past a seam.
kw_status kw_unroll_under_trims(kw_surface *face, kw_error *error);
