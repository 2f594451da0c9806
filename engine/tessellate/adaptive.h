// Cutting a spline into cells. It is cut along whole lines of u and v, wherever a cell in view
// would need too high a level. So a cell has one neighbour on each side, also across a seam, and
// the two share all of that side.
#pragma once

#include "tessellate/adaptive_patch.h"

/// The places in spans where a spline is cut, along one direction.
typedef struct kw_cuts {
    double *places;
    bool *split; // for each interval
    size_t count, room, split_room;
} kw_cuts;

typedef struct kw_cells {
    kw_adaptive_patch *items;
    size_t count, room;
    kw_cuts cuts[2]; // scratch
} kw_cells;

/// Appends the spline's cells. With no sights, it is cut only at its creases.
kw_status kw_cells_add(kw_cells *cells, const kw_part *part, kw_gpu_spline *spline,
                       kw_sights sights, kw_error *error);
void kw_cells_free(kw_cells *cells);

/// Copies the cells of whole splines to another place, and renumbers their neighbours.
void kw_cells_copy(kw_adaptive_patch *to, int32_t place, const kw_adaptive_patch *from,
                   int32_t first, int32_t count);

/// Whether a cell with these levels should be halved in a direction. With a `tolerance` of 1.5, it
/// is only whether it must be.
bool kw_cell_wants_split(const kw_adaptive_patch *cell, const kw_tess_levels *tess, int d,
                         bool is_curve, double tolerance);

/// Whether slivers can open along its edges, as it has more surfaces than one.
static inline bool kw_part_is_sealed(const kw_part *part)
{
    return kw_model_surface_count(part->model) > 1;
}
