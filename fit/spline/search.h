// Global searches over a spline: the closest point and the bounding box.
#pragma once

#include "spline/spline.h"

kw_surface_hit kw_spline_closest(const kw_spline *spline, kw_vec3 target);
kw_box kw_spline_bounds(const kw_spline *spline);
