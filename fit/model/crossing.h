// Finding where a surface passes through itself.
#pragma once

#include "spline/spline.h"

/// The hit's distance is 0 if there is such a place, and infinite if none was found. The search is
/// on a grid of samples, and leaves out crossings shallower than that grid's own error.
kw_status kw_spline_find_crossing(const kw_spline *surface, kw_surface_hit *hit, kw_error *error);

/// Parameters that follow the knots, for about `least` to `most` intervals. Test the arena.
kw_stops kw_basis_sample(const kw_basis *basis, kw_index least, kw_index most, kw_arena *arena);
