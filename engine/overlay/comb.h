// Curvature combs: teeth along a curve, whose lengths show its curvature.
#pragma once

#include "scene/frame.h"

enum { KW_MOST_TEETH = 8000, KW_MOST_COMBS = KW_MOST_TEETH / 8 };

/// In scene units, for a comb of 1.
#define KW_LONGEST_TOOTH 0.65

/// For each curve, the tips of its teeth and then their roots, in box coordinates.
typedef struct kw_combs {
    kw_vec3 points[2 * KW_MOST_TEETH];
    size_t teeth[KW_MOST_COMBS];
    size_t count, point_count;
} kw_combs;

/// The curvature is that of the curves as they are drawn, with the frame's scale on each axis. NULL
/// if memory has run out; the caller frees them.
kw_combs *kw_combs_make(const kw_frame *frame);
