// A model laid out for the shaders: control points, a record for each knot span, and tiles.
//
// A tile is a block of spans with no crease inside. Tiles do not depend on the level: the vertex
// shader cuts each into as many patches as the level needs.
#pragma once

#include "shape.h"

#include <stdint.h>

/// The most spans along one side of a tile.
enum { KW_TILE_SPANS = 16 };

/// What the evaluation shader is compiled for.
typedef struct kw_variant {
    int32_t degree[2];
    int32_t rational;
    int32_t singular; // the net has a pole, or another place where the derivatives give no normal
} kw_variant;

/// Tiles that one draw call can take together.
typedef struct kw_tile_group {
    kw_variant variant;
    int32_t spans[2];
    int32_t first, count;
} kw_tile_group;

/// Two texels, as surface.vert reads them.
typedef struct kw_tile {
    int32_t first_point, row_length, surface, unused;
    int32_t first_record[2];
    int32_t last_span[2]; // one past the tile where the surface goes on smoothly
} kw_tile;

typedef struct kw_texel {
    float x, y, z, w;
} kw_texel;

typedef struct kw_tiling {
    kw_texel *points, *records;
    kw_interval *record_spans; // the parameters of the span whose record starts at each texel
    kw_tile *tiles;
    kw_tile_group *groups;
    size_t point_count, record_count, tile_count, group_count;
    double span_count;
} kw_tiling;

/// `most_texels` is the device's limit for one buffer. Free the tiling even after a failure.
kw_status kw_tiling_make(const kw_model *model, const kw_shape *shape, size_t most_texels,
                         kw_tiling *tiling, kw_error *error);

/// Frees the arrays that only the GPU reads.
void kw_tiling_drop_uploaded(kw_tiling *tiling);
void kw_tiling_free(kw_tiling *tiling);
