// The points of a curve, checked and put in order: no repeats, and every corner marked.
#pragma once

#include "points/job.h"

typedef struct kw_ordered {
    kw_index count;
    kw_vec3 *points; // if closed, one more: the first again
    double *weights;
    bool *corners;
    bool closed; // then the first point is a corner, if any is
} kw_ordered;

/// Counts the points into the job's report.
kw_status kw_ordered_prepare(kw_fit_job *job, const kw_points *given, kw_ordered *ordered);
