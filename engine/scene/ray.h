// Where a line of sight meets a spline surface.
#pragma once

#include "scene/part.h"

/// A line is where two linear functions of box coordinates are both 0.
typedef struct kw_line_of_sight {
    kw_linear across[2];
} kw_line_of_sight;

typedef void kw_hit_sink(void *context, const kw_gpu_spline *spline, kw_vec2 at);

/// Gives the sink the parameters of every hit on the untrimmed surface, and some of them twice.
kw_status kw_find_hits(const kw_part *part, kw_gpu_spline *spline, const kw_line_of_sight *line,
                       kw_hit_sink *sink, void *context, kw_error *error);
