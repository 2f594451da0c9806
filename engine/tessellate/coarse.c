#include "tessellate/coarse.h"

#include "common/try.h"

#include <stdlib.h>
#include <string.h>

// A vertex on each crease can double a level, so kinks count four times.
static void include(kw_adaptive_patch *bound, const kw_adaptive_patch *cell, bool first)
{
    if (first)
        *bound = (kw_adaptive_patch){.end = {1, 1}};
    for (int k = 0; k < 3; k++) {
        const float low = cell->centre[k] - cell->extent[k],
                    high = cell->centre[k] + cell->extent[k],
                    from = first ? low : fminf(low, bound->centre[k] - bound->extent[k]),
                    to = first ? high : fmaxf(high, bound->centre[k] + bound->extent[k]);
        bound->centre[k] = (from + to) / 2;
        bound->extent[k] = (to - from) / 2 + 1e-7F;
    }
    const float bends[2] = {cell->bend_u + 4 * cell->kinks[0], cell->bend_v + 4 * cell->kinks[1]};
    // The twist is shared between the directions as the bends are, so here it is added to both.
    const float share =
        sqrtf((bends[0] + 0.1F * cell->twist + 1e-20F) / (bends[1] + 0.1F * cell->twist + 1e-20F));
    bound->bend_u = fmaxf(bound->bend_u, bends[0] + cell->twist * share);
    bound->bend_v = fmaxf(bound->bend_v, bends[1] + cell->twist / share);
}

// Of the nodes that hold a spline from `first` to before `end`.
static void update_bounds(kw_coarse_cells *coarse, kw_node node, size_t first, size_t end)
{
    if (node.first >= end || node.end <= first)
        return;
    kw_adaptive_patch *bound = &coarse->bounds[node.index];
    if (kw_node_is_leaf(node)) {
        for (int32_t k = coarse->starts[node.first]; k < coarse->starts[node.end]; k++)
            include(bound, &coarse->items[k], k == coarse->starts[node.first]);
        return;
    }
    for (size_t k = 0; k < 2; k++) {
        update_bounds(coarse, kw_node_half(node, k), first, end);
        include(bound, &coarse->bounds[2 * node.index + k], k == 0);
    }
}

static size_t cell_count(const kw_gpu_spline *spline)
{
    size_t counts[2] = {0, 0};
    for (int d = 0; d < 2; d++)
        for (int32_t k = 0; k < spline->span_tables[d].spans; k++)
            counts[d] += spline->span_tables[d].breaks[k];
    return counts[0] * counts[1];
}

static kw_status allocate(kw_part *part, kw_error *error)
{
    const size_t splines = part->splines.count, nodes = splines / 2 + 2;
    size_t cells = 0;
    for (size_t k = 0; k < splines; k++)
        cells += cell_count(&part->splines.items[k]);
    const size_t bytes = cells * sizeof(kw_adaptive_patch);
    KW_TRY(kw_texture_buffer_fill(
        &part->cells.buffer, (kw_upload){"model's patches", NULL, bytes, .integers = true}, error));
    kw_coarse_cells *coarse = part->cells.data =
        calloc(1, sizeof *coarse + bytes + nodes * sizeof *coarse->bounds +
                      (splines + 1) * sizeof *coarse->starts);
    if (!coarse)
        return KW_OUT_OF_MEMORY(error);
    coarse->bounds = coarse->items + cells;
    coarse->starts = (int32_t *)(coarse->bounds + nodes);
    for (size_t k = 0; k < splines; k++)
        coarse->starts[k + 1] = coarse->starts[k] + (int32_t)cell_count(&part->splines.items[k]);
    return KW_OK;
}

static kw_status cut(kw_part *part, size_t first, size_t end, kw_cells *scratch, size_t *bytes,
                     kw_error *error)
{
    kw_coarse_cells *coarse = part->cells.data;
    for (size_t k = first; k < end; k++) {
        scratch->count = 0;
        KW_TRY(kw_cells_add(scratch, part, &part->splines.items[k], (kw_sights){0}, error));
        kw_cells_copy(coarse->items, coarse->starts[k], scratch->items, 0, (int32_t)scratch->count);
    }
    const size_t from = (size_t)coarse->starts[first],
                 size = ((size_t)coarse->starts[end] - from) * sizeof *coarse->items;
    kw_texture_buffer_write(&part->cells.buffer, from * sizeof *coarse->items, coarse->items + from,
                            size);
    *bytes += size;
    update_bounds(coarse, kw_root_of(part), first, end);
    return KW_OK;
}

kw_status kw_coarse_cells_prepare(kw_part *part, size_t *editions, size_t *bytes, kw_error *error)
{
    const bool fresh = !part->cells.data;
    if (!fresh && part->edited_count == 0)
        return KW_OK;
    KW_TRY(fresh ? allocate(part, error) : KW_OK);
    ((kw_coarse_cells *)part->cells.data)->edition = ++*editions;
    kw_cells scratch = {0};
    kw_status status = fresh ? cut(part, 0, part->splines.count, &scratch, bytes, error) : KW_OK;
    for (size_t k = 0; k < part->edited_count && !fresh && status == KW_OK; k++)
        status = cut(part, part->edited[k], part->edited[k] + 1, &scratch, bytes, error);
    part->edited_count = 0;
    kw_cells_free(&scratch);
    if (status != KW_OK)
        kw_cache_free(&part->cells);
    return status;
}
