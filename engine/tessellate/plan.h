// The plan of a frame: which patches are drawn for which instances.
#pragma once

#include "scene/draw_list.h"
#include "scene/tiles.h"
#include "tessellate/adaptive.h"

/// Patches that follow one another in one buffer, for instances that do so in the draw list.
typedef struct kw_run {
    const kw_drawn *drawn; // the first instance
    int32_t instance_count;
    kw_variant variant;
    const kw_uniform_patch_group *tiles; // at a fixed level; otherwise they are cells
    bool fine;                           // cells of this frame, and not the part's coarse ones
    int32_t first, count;
    size_t first_load;
} kw_run;

typedef struct kw_plan {
    kw_run *runs;     // those of one program are together
    int32_t *loads;   // about how many vertices each cell of a run has; 0 if it is out of view
    kw_sight *sights; // scratch
    size_t run_count, load_count;
    size_t run_room, load_room, sight_room;
    kw_cells fine;
    kw_texture_buffer fine_buffer;
} kw_plan;

/// Replaces the plan, uploads its cells, and counts the bytes in the frame's report.
kw_status kw_plan_make(kw_plan *plan, const kw_draw_list *list, kw_frame *frame, kw_error *error);
void kw_plan_free(kw_plan *plan);
