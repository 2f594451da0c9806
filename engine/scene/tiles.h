// Tiles for drawing at a fixed level: blocks of spans with no crease inside. They do not depend on
// the level, as the control shader cuts each into as many patches as the level needs.
#pragma once

#include "scene/part.h"

/// The most spans along one side of a tile.
enum { KW_TILE_SPANS = 16 };

/// Tiles that one draw call can take together.
typedef struct kw_uniform_patch_group {
    kw_variant variant;
    int32_t spans[2];
    int32_t first, count;
} kw_uniform_patch_group;

/// Two texels, as uniform.tesc reads them.
typedef struct kw_uniform_patch {
    int32_t net[4];
    int32_t first_record[2];
    int32_t last_span[2]; // one past the tile where the surface goes on smoothly
} kw_uniform_patch;

typedef struct kw_uniform_patches {
    size_t group_count;
    double span_count;
    kw_uniform_patch_group groups[];
} kw_uniform_patches;

/// Makes and uploads the part's cache of tiles.
kw_status kw_uniform_patches_make(kw_part *part, kw_error *error);
