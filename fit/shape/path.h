// A curve with controls while it is being made: its points, and what is known of its pieces.
#pragma once

#include "shape/controls.h"

/// The arrays have an entry for each of count + 1 points. If it is closed the last repeats the
/// first, and the seam is no place where a run of cubics would have to go on.
typedef struct kw_path {
    kw_fit_job *job;
    const kw_points *given;
    kw_index count; // of pieces
    bool closed;
    kw_vec3 *points;
    kw_index *sources; // among the given points
    kw_control *controls;
    bool *corners;               // the ends of an open path are corners
    kw_vec3 *arriving, *leaving; // unit tangents; zero while they are free
    kw_spline *parts;            // each exact piece, and each run of cubics at its first
    double *t;
} kw_path;

static inline kw_vec3 kw_path_chord(const kw_path *path, kw_index piece)
{
    return kw_sub(path->points[piece + 1], path->points[piece]);
}

/// Fails with "row 5 (line 7): message".
#define KW_FAIL_AT_POINT(path, point, ...)                                                         \
    (kw_error_set((path)->job->error, KW_ERROR_DATA, __VA_ARGS__),                                 \
     kw_error_prefix((path)->job->error, "%s",                                                     \
                     kw_name_row((path)->given, (path)->sources[point]).text),                     \
     (kw_status)KW_ERROR_DATA)

/// Orders the points and resolves their controls. `t` is set only if the parameters are given.
kw_status kw_path_prepare(kw_fit_job *job, const kw_points *given, kw_path *path);

/// Makes the lines, arcs, conics and spirals, and hands their tangents to their neighbours.
kw_status kw_path_make_exact_pieces(const kw_path *path);

/// The whole fit of a curve with controls, a family or a shape.
kw_status kw_fit_path(kw_fit_job *job, const kw_points *points);
