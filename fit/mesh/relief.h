// A height field as a solid to print.
#pragma once

#include "knotwork/mesh.h"
#include "spline/spline.h"

/// Moves and scales the surfaces, whose box is `box`, as the options ask. The box is changed to
/// match, and to reach down to the underside of the base.
void kw_relief_shape(kw_spline *surfaces, kw_index count, const kw_mesh_options *options,
                     kw_box *box, kw_notes *notes);
