// Choosing the smoothing by generalised cross-validation (Craven and Wahba 1979), with the trace
// of the influence matrix estimated from random probes (Girard 1989; Hutchinson 1990).
#pragma once

#include "points/smoother.h"

typedef struct kw_validation {
    double smoothing;
    double score; // estimated mean squared error on new points
} kw_validation;

/// Searches near `guess`, or the whole range if that is 0. The best solution is left in the
/// smoother's spline. If the job fixes the smoothing, that is the only value tried.
kw_status kw_validate(kw_smoother *smoother, const kw_fit_job *job, double guess,
                      kw_validation *best);
