// Turning splines about and putting them together.
#pragma once

#include "common/affine.h"
#include "spline/knots.h"

void kw_spline_reverse(kw_spline *spline, int direction);

/// Maps the parameter linearly.
void kw_spline_set_domain(kw_spline *spline, int direction, kw_interval domain);

void kw_spline_transform(const kw_spline *spline, kw_affine map);

/// Swaps u and v.
kw_status kw_spline_transpose(kw_spline *spline, kw_error *error);

/// Joins parts end to end along u, each keeping the length of its domain. They share their v basis,
/// and are raised in place to one degree. At a joint the earlier part's points count.
kw_status kw_spline_join(kw_spline *parts, kw_index count, kw_spline *result, kw_error *error);

/// Gives splines with the same domain one degree and one set of knots in a direction.
kw_status kw_spline_unify(kw_spline *splines, kw_index count, int direction, kw_error *error);

/// Moves the seam of a closed curve to t. The domain stays as it was.
kw_status kw_spline_restart(kw_spline *curve, double t, kw_error *error);

/// Puts a curve on [0, 1], with both end weights 1 (Lee and Lucian 1991).
void kw_spline_normalise(kw_spline *curve);

/// Cuts a curve at breakpoints that include its ends. The parts belong to the arena.
kw_status kw_spline_cut(const kw_spline *curve, kw_breakpoints breakpoints, kw_arena *arena,
                        kw_spline **parts, kw_error *error);
