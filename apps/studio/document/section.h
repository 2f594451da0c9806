// A cut through a vessel's body, and where its wall is thin.
#pragma once

#include "knotwork/render.h"

enum { SECTION_POINTS = 480 };

/// Radii and heights, anticlockwise.
typedef struct section {
    kw_vec2 points[SECTION_POINTS];
    double thickness[SECTION_POINTS]; // straight in from each point; infinite where there is no
                                      // other side
} section;

void section_measure(section *s, const kw_model *vessel);

/// Marks the heights at which it is thinner than the limit.
void section_find_thin(const section *s, double limit, kw_warnings *warnings);
