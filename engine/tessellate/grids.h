// The back end with no tessellator: each cell is an instance of an indexed grid, whose vertices the
// vertex shader puts on the surface.
#pragma once

#include "tessellate/plan.h"

/// The most segments along a side of a grid.
enum { KW_GRID_SIDE = 64 };

/// Two texels, as adaptive_grid.vert reads them.
typedef struct kw_grid_record {
    int32_t cell, instance;
    int32_t size[2];  // segments
    int32_t edges[4]; // segments that the vertices along each side snap to
} kw_grid_record;

typedef struct kw_grids {
    kw_grid_record *records; // run by run, and within a run by size
    size_t *starts;          // for each run of the plan, and then the end
    int32_t (*levels)[2];    // scratch
    size_t count, room, start_room, level_room;
    kw_texture_buffer buffer;
    GLuint indices[KW_GRID_SIDE + 1]; // of the grid with so many columns; 0 until it is needed
} kw_grids;

/// Picks the levels of the plan's cells, and uploads them.
kw_status kw_grids_make(kw_grids *grids, const kw_plan *plan, const kw_draw_list *list,
                        kw_frame *frame, kw_error *error);

/// Draws instances of a grid of size[0] rows and size[1] columns.
void kw_grids_draw(kw_grids *grids, const int32_t size[2], int32_t count);
void kw_grids_free(kw_grids *grids);
