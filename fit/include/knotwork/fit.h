// Curves from ordered points, and surfaces from gridded and scattered data.
//
// A fit of heights is a true graph whose parameters are the coordinates themselves, so
// kw_surface_point(surface, x, y).z is the height at (x, y). A grid of 3D points gives a surface
// on [0, 1] x [0, 1].
#ifndef KNOTWORK_FIT_H
#define KNOTWORK_FIT_H

#include "knotwork/curve.h"
#include "knotwork/surface.h"

#ifdef __cplusplus
extern "C" {
#endif

/// A list of points. Their order matters only for a curve.
typedef struct kw_points {
    const kw_vec3 *points;
    const double *weights; ///< multiply the squared errors; 0 leaves a point out; NULL for all 1
    size_t count;
    const bool *corners; ///< where a curve may turn sharply; NULL for nowhere
} kw_points;

/// Samples in rows and columns: either heights or 3D points. Sample (i, j) is at
/// i * size[1] + j, where i runs along u and x. NaN marks a missing sample.
typedef struct kw_grid {
    size_t size[2];
    const double *heights;
    const double *x, *y;   ///< axes of the heights, rising or falling; NULL for 0, 1, 2...
    const kw_vec3 *points; ///< instead of the three arrays above
} kw_grid;

/// Values of kw_fit_options.smoothing other than a fixed lambda.
#define KW_SMOOTH_DEFAULT (-1.0) ///< none for a grid, automatic for scattered points
#define KW_SMOOTH_AUTO (-2.0)    ///< chosen by generalised cross-validation

#define KW_TENSION_AUTO (-1.0)

/// The highest degree of a scattered or smoothed fit.
#define KW_MAX_SCATTERED_DEGREE 7

/// How the points of a curve, or the rows of a grid of 3D points, are spaced in their parameter.
typedef enum kw_parameters {
    KW_PARAMETERS_AUTO = 0, ///< chord, or centripetal where neighbouring steps differ greatly
    KW_PARAMETERS_UNIFORM,
    KW_PARAMETERS_CHORD,
    KW_PARAMETERS_CENTRIPETAL,
} kw_parameters;

/// Whether a curve, or a direction of a grid of 3D points, joins up smoothly.
typedef enum kw_closure {
    KW_CLOSED_IF_REPEATED = 0, ///< if the last row repeats the first
    KW_CLOSED_IF_NEAR,         ///< also if the last row is about one step from the first
    KW_CLOSED_ALWAYS,
    KW_CLOSED_NEVER,
} kw_closure;

/// Start from kw_fit_defaults(), so that fields added later get their defaults too.
typedef struct kw_fit_options {
    int degree[2];    ///< 3 by default; lowered, with a note, if the data or the net is too small
    size_t net[2];    ///< control points; both 0 to let the fit choose
    double tolerance; ///< add knots until no error is larger, in the data's units; 0 for none

    /// Lambda >= 0 in: weighted mean squared error + lambda * thin-plate bending energy, with x
    /// and y scaled together to unit area. It does not depend on the data's units.
    double smoothing;

    /// Adds this multiple of the squared slope, about the data's mean plane, to the bending energy,
    /// so that the surface levels out across gaps wider than about 1 / sqrt(tension). The default,
    /// KW_TENSION_AUTO, is 0 with a fixed smoothing, and is otherwise chosen with the smoothing.
    double tension;

    kw_parameters parameters;
    kw_closure closed[2];
    bool trim; ///< cut away missing cells, and what lies outside scattered points; true by default
    double
        corner_angle; ///< curves: points that turn by so many degrees are corners too; 0 for none
    bool pin_ends;    ///< curves: least squares meets the end points exactly, as it does corners
    kw_progress progress;
} kw_fit_options;

typedef enum kw_fit_method {
    KW_FIT_INTERPOLATION,
    KW_FIT_LEAST_SQUARES,
    KW_FIT_SMOOTHING, ///< least squares with the bending penalty
} kw_fit_method;

/// What a fit chose, and the errors it measured on the finished surface.
typedef struct kw_fit_report {
    kw_fit_method method;
    size_t points;  ///< samples that were fitted
    size_t missing; ///< missing grid samples, or points of weight 0
    int degree[2];
    size_t net[2];
    bool closed[2];
    size_t corners;   ///< of a curve
    size_t trims;     ///< loops of a surface
    double smoothing; ///< the lambda used
    double tension;   ///< the tension used
    double rms_error; ///< not weighted; in z for heights, else the distance at equal parameters
    double max_error;
    double validation_error; ///< estimated RMS error on new points; 0 if not cross-validated
    kw_notes notes;
} kw_fit_report;

KW_API kw_fit_options kw_fit_defaults(void);

// In these functions `options` and `report` may be NULL, and the caller owns the result.
// KW_ERROR_ARGUMENT: the options are out of range or do not suit the data.
// KW_ERROR_DATA: a value is not finite, or the data has no length or area.
// KW_ERROR_LIMIT: the solver would need more than 4 GiB.
// KW_ERROR_TOLERANCE: there is no result, and the report describes the last attempt.

/// Interpolates ordered points on [0, 1] or, given a net or a tolerance, fits them by least
/// squares. It reads the first of each pair of options. Repeats are merged, and a closed curve with
/// corners starts at the first of them.
KW_API kw_status kw_fit_curve(const kw_points *points, const kw_fit_options *options,
                              kw_curve **curve, kw_fit_report *report, kw_error *error);

/// Interpolates a grid or, given a net or a tolerance, fits it by least squares. Smoothing is
/// for heights only.
KW_API kw_status kw_fit_grid(const kw_grid *grid, const kw_fit_options *options,
                             kw_surface **surface, kw_fit_report *report, kw_error *error);

/// Fits z = f(x, y) over the points' bounding rectangle. Points may repeat and leave gaps.
KW_API kw_status kw_fit_scattered(const kw_points *points, const kw_fit_options *options,
                                  kw_surface **surface, kw_fit_report *report, kw_error *error);

#ifdef __cplusplus
}
#endif

#endif
