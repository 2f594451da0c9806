// The plan of a frame: which patches are drawn for which instances.
#pragma once

#include "scene/draw_list.h"
#include "scene/tiles.h"
#include "tessellate/adaptive.h"

/// In pixels, from corner to corner. Vertices that are this close sample the normals as well as the
/// pixels would.
#define KW_TINY_TRIANGLE 5.0

/// Patches that follow one another in one buffer, for instances that do so in the draw list.
typedef struct kw_run {
    const kw_drawn *drawn; // the first instance
    int32_t instance_count;
    kw_variant variant;
    const kw_uniform_patch_group *tiles; // at a fixed level; otherwise they are cells
    bool fine;                           // cells of this frame, and not the part's coarse ones
    int32_t first, count;
    bool dense;      // most of its many triangles are tiny
    int32_t outside; // the side of its faces that can be seen; or 0 for both
    int32_t load;    // about how many vertices each cell has; or 0 if they are listed
    size_t first_load;
} kw_run;

/// The fine cells of one spline.
typedef struct kw_refinement {
    size_t edition, spline; // of its part's coarse cells, and its index there
    int32_t first, count;
    double usual_load; // of a cell in view, when they were cut
} kw_refinement;

typedef struct kw_fine_cells {
    kw_cells cells;
    kw_refinement *refinements;
    size_t count, room;
} kw_fine_cells;

typedef struct kw_plan {
    kw_run *runs;     // those of one program are together
    int32_t *loads;   // for each cell of some runs; 0 if it is out of view, and negated if its
                      // triangles are tiny
    kw_sight *sights; // scratch
    size_t run_count, load_count;
    size_t run_room, load_room, sight_room;
    double dense_triangles;
    size_t editions;
    bool is_whole; // it was made and uploaded with no failure
    kw_fine_cells fine, earlier;
    kw_texture_buffer fine_buffer;
} kw_plan;

static inline int32_t kw_run_load(const kw_plan *plan, const kw_run *run, int32_t cell)
{
    return run->load > 0 ? run->load : plan->loads[run->first_load + (size_t)cell];
}

/// Replaces the plan, uploads its cells, and counts the bytes in the frame's report. With `reuse`,
/// the last plan's fine cells are kept where they still suit.
kw_status kw_plan_make(kw_plan *plan, const kw_draw_list *list, kw_frame *frame, bool reuse,
                       kw_error *error);
void kw_plan_free(kw_plan *plan);
