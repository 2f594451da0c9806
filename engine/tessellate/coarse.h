// A part's coarse cells, which end only at creases. They serve any view that is far enough, so they
// are uploaded once, and all instances share them.
#pragma once

#include "tessellate/adaptive.h"

typedef struct kw_coarse_cells {
    double capacity; // the most gain over depth at which none needs to be split
    int32_t *starts; // for each of the part's splines, and then the end
    kw_adaptive_patch items[];
} kw_coarse_cells;

/// Makes them, unless the part has them. They are its cache of cells.
kw_status kw_coarse_cells_prepare(kw_part *part, kw_error *error);

/// A sight of all of a part, at one gain over depth.
static inline kw_sight kw_even_sight(double gain)
{
    return (kw_sight){{.depth.offset = 1, .near = 1}, gain};
}
