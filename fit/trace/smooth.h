// Outlines that are smooth but for their corners.
#pragma once

#include "spline/spline.h"
#include "trace/ring.h"

/// `corners` has a mark for each point. The report starts as zeros.
kw_status kw_smooth_outline(kw_ring ring, const bool *corners, const kw_trace_options *options,
                            kw_spline *result, kw_trace_report *report, kw_error *error);
