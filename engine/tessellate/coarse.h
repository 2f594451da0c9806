// A part's coarse cells, which end only at creases. They serve any view that is far enough, so they
// are uploaded once, and all instances share them.
#pragma once

#include "tessellate/adaptive.h"

/// A range of the part's splines, in a balanced tree. Its halves are nodes 2 k and 2 k + 1.
typedef struct kw_node {
    size_t index; // 1 for the root
    size_t first, end;
} kw_node;

typedef struct kw_coarse_cells {
    size_t edition;  // no other set of cells has had this number
    int32_t *starts; // for each of the part's splines, and then the end
    kw_adaptive_patch
        *bounds; // for each node, a cell that is as large and as bent as any of its own
    kw_adaptive_patch items[];
} kw_coarse_cells;

/// Makes them, or brings them up to date. They are the part's cache of cells. `editions` counts
/// those, and `bytes` what is uploaded.
kw_status kw_coarse_cells_prepare(kw_part *part, size_t *editions, size_t *bytes, kw_error *error);

static inline kw_node kw_root_of(const kw_part *part)
{
    return (kw_node){1, 0, part->splines.count};
}

static inline bool kw_node_is_leaf(kw_node node)
{
    return node.end - node.first <= 8;
}

static inline kw_node kw_node_half(kw_node node, size_t which)
{
    const size_t middle = (node.first + node.end) / 2;
    return (kw_node){2 * node.index + which, which ? middle : node.first,
                     which ? node.end : middle};
}

/// A sight of all of a part, at one gain over depth.
static inline kw_sight kw_even_sight(const kw_part *part, double gain)
{
    return (kw_sight){{.depth.offset = 1, .near = 1}, gain, part->sides};
}
