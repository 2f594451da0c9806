// The loops that part the positive values of a grid from the rest.
#pragma once

#include "spline/trim.h"

/// Node (i, j) is at the parameters axes[0].t[i] and axes[1].t[j], and its value at i * count + j.
typedef struct kw_field {
    kw_stops axes[2];
    float *values;
} kw_field;

/// Adds polygons that are within `tolerance`, in cells, of the zero contour. Where the field is
/// positive at its edge, they follow the edge. A field that is positive throughout adds none.
kw_status kw_contour(const kw_field *field, double tolerance, kw_trims *trims, kw_error *error);
