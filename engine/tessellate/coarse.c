#include "tessellate/coarse.h"

#include "common/try.h"

#include <stdlib.h>
#include <string.h>

// The level at which a coarse cell is full. A vertex on each crease can double it.
static const double full_level = 20;

// Levels grow as the root of the gain, so one sight at a huge gain gives the capacity.
static double capacity_of(const kw_cells *cells)
{
    const kw_sight sight = kw_even_sight(1e12);
    double most = 1;
    for (size_t k = 0; k < cells->count; k++) {
        kw_adaptive_patch cell = cells->items[k];
        cell.bend_u += 4 * cell.kinks[0];
        cell.bend_v += 4 * cell.kinks[1];
        cell.kinks[0] = cell.kinks[1] = 0;
        const kw_tess_levels tess = kw_adaptive_patch_levels(&cell, (kw_sights){&sight, 1});
        most = kw_greater(most, kw_greater(tess.levels[0], tess.levels[1]));
    }
    return sight.gain * pow(full_level / most, 2);
}

static kw_status make(kw_part *part, kw_cells *cells, int32_t *starts, kw_error *error)
{
    const size_t count = part->splines.count;
    for (size_t k = 0; k < count; k++) {
        KW_TRY(kw_cells_add(cells, part, &part->splines.items[k], (kw_sights){0}, error));
        starts[k + 1] = (int32_t)cells->count;
    }
    const size_t bytes = cells->count * sizeof *cells->items;
    KW_TRY(kw_texture_buffer_fill(
        &part->cells.buffer, (kw_upload){"model's patches", cells->items, bytes, .integers = true},
        error));
    kw_coarse_cells *coarse = part->cells.data =
        malloc(sizeof *coarse + bytes + (count + 1) * sizeof *starts);
    if (!coarse)
        return KW_OUT_OF_MEMORY(error);
    coarse->capacity = capacity_of(cells);
    coarse->starts = memcpy(coarse->items + cells->count, starts, (count + 1) * sizeof *starts);
    if (bytes > 0)
        memcpy(coarse->items, cells->items, bytes);
    return KW_OK;
}

kw_status kw_coarse_cells_prepare(kw_part *part, kw_error *error)
{
    if (part->cells.data)
        return KW_OK;
    kw_cells cells = {0};
    int32_t *starts = calloc(part->splines.count + 1, sizeof *starts);
    const kw_status status = starts ? make(part, &cells, starts, error) : KW_OUT_OF_MEMORY(error);
    free(starts);
    kw_cells_free(&cells);
    return status;
}
