// How much of an overhead light reaches each place in and around a shape. Materials are shaded by
// it, and its lowest layer is the shadow on the floor.
#pragma once

#include "scene/shape.h"

#include <stdint.h>

/// Lays out the shape's grid, whose cuts are set, and gives the light in each cell. The caller
/// frees the cells.
kw_status kw_light_grid_compute(kw_shape *shape, uint8_t **cells, kw_error *error);
