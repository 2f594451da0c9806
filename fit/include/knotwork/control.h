// What a designer can say of a curve: tension, exact pieces, and the shape to keep (Sarfraz 2008).
//
// These go into kw_points and kw_fit_options. Every result is an exact NURBS.
#ifndef KNOTWORK_CONTROL_H
#define KNOTWORK_CONTROL_H

#include "knotwork/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/// How cubic pieces follow from the points. All but the first have even parameters by default.
typedef enum kw_family {
    KW_FAMILY_SPLINE = 0, ///< through them, with continuous curvature: the rational sigma-spline
    KW_FAMILY_HERMITE,    ///< through them, with given tangents, or else distance-weighted ones
    KW_FAMILY_CARDINAL,   ///< Catmull-Rom; with tension cardinal; with more, Kochanek-Bartels
    KW_FAMILY_POLYGON,    ///< near them, and through the ends: B-splines and beta-splines
} kw_family;

/// What joins a point to the next. Pieces meet smoothly, unless the point is a corner or both
/// pieces settle their own tangents.
typedef enum kw_piece {
    KW_PIECE_CUBIC = 0,
    KW_PIECE_LINE,
    KW_PIECE_ARC,     ///< by `via`, `centre` or `arc_radius`, or else by a tangent
    KW_PIECE_ELLIPSE, ///< about `centre`, or else a quarter between its two tangents
    KW_PIECE_CONIC,   ///< between its two tangents, or through `via`
    KW_PIECE_SPIRAL,  ///< between its two tangents, with monotone curvature
} kw_piece;

/// The controls of one point, and of the piece that starts there. All zeros change nothing.
typedef struct kw_control {
    /// Tightens the turn at the point. Splines and polygons take 0 or more, which is nu for steps
    /// of 1. The local families take up to 1, which stops the curve there.
    double tension;

    /// From -1 to 1. Above 0 the curve carries on past the point before it turns. A beta-spline's
    /// beta1 is (1 + bias) / (1 - bias).
    double bias;
    double continuity; ///< local families: from -1 to 1; all but 0 make a corner

    /// A direction, or 0 to leave it free. KW_FAMILY_HERMITE takes its length too, as the
    /// derivative by x, by the given parameters, or by a parameter whose steps are 1 on average.
    kw_vec3 tangent;

    kw_piece piece; ///< a cubic with the controls of an arc or a conic is taken to be one

    /// Pull a cubic towards its chord. Its weights are 1, v / 3, w / 3 and 1, with v = 3 + tension
    /// + bias and w = 3 + tension - bias. Both must be above 2; in local families, above 0.
    double piece_tension, piece_bias;
    double stiffness; ///< splines and polygons: the piece's weight in the bending energy; 0 for 1

    double arc_radius;   ///< positive turns anticlockwise about z; the shorter arc is taken
    double conic_weight; ///< as in kw_curve_conic, for a conic or a spiral
    kw_vec3 via, centre;
    kw_vec3 axis; ///< the direction of one of an ellipse's axes; 0 for x
    bool has_via, has_centre;
} kw_control;

/// Shapes that hold between the points too. They combine, and data that lacks one is KW_ERROR_DATA.
enum {
    KW_SHAPE_POSITIVE = 1,  ///< a graph or heights: never below 0, or below the options' line
    KW_SHAPE_MONOTONE = 2,  ///< in each coordinate of a curve, or along both axes of a height grid
    KW_SHAPE_CONVEX = 4,    ///< a plane curve that turns only one way
    KW_SHAPE_PIECEWISE = 8, ///< any curve: monotone from each point to the next, so no overshoot
};

/// How a curve that keeps its shape estimates a slope from those of the two chords.
typedef enum kw_slopes {
    KW_SLOPES_ARITHMETIC = 0,
    KW_SLOPES_GEOMETRIC,
    KW_SLOPES_HARMONIC,
} kw_slopes;

#ifdef __cplusplus
}
#endif

#endif
