// The contours of a map of ink.
#pragma once

#include "trace/ink.h"
#include "trace/ring.h"

typedef struct kw_contour {
    kw_ring edge, pixels;
    double area; // negative for a hole
} kw_contour;

struct kw_contours {
    kw_contour *items;
    kw_index count, room, specks;
    double threshold; // from 0 to 1
    kw_arena arena;
};

/// Destroy the contours even after a failure. There may be none.
kw_status kw_contours_of_ink(const kw_ink_map *ink, const kw_trace_options *options,
                             kw_contours **contours, kw_error *error);

/// The one with the most area; NULL if there is none.
const kw_contour *kw_contours_largest(const kw_contours *contours);
