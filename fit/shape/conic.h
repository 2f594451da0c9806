// Lines and conics, as exact splines on [0, 1].
#pragma once

#include "spline/spline.h"

kw_status kw_spline_line(kw_vec3 start, kw_vec3 end, kw_spline *line, kw_error *error);

/// As kw_curve_ellipse, for an angle above 0. The spans are equal, and each is at most 90 degrees.
kw_status kw_spline_ellipse(kw_vec3 centre, kw_vec3 first, kw_vec3 second, double angle,
                            kw_spline *arc, kw_error *error);
