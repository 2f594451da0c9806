// Does on the CPU what adaptive.tesc does on the device. An edge takes the higher level of its two
// cells. A grid has at least as many segments as its edges, and its vertices there snap to theirs.
#include "tessellate/grids.h"

#include "common/grow.h"
#include "common/try.h"
#include "tessellate/coarse.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_RECORDS = 1 << 24 };

// Sizes are rounded up to three leading bits, so that cells share draw calls.
static int32_t rounded_size(int32_t segments)
{
    const int32_t step = segments > 32 ? 8 : segments > 16 ? 4 : segments > 8 ? 2 : 1;
    return (segments + step - 1) / step * step;
}

static kw_grid_record record_of(const kw_adaptive_patch *cell, int32_t (*levels)[2], int32_t index,
                                int32_t first, bool is_curve)
{
    const int32_t *own = levels[index - first];
    kw_grid_record r = {.cell = index, .size = {own[0], own[1]}};
    for (int side = 0; side < 4; side++) {
        const int along = 1 - side % 2;
        const int32_t other =
            cell->neighbours[side] >= 0 ? levels[cell->neighbours[side] - first][along] : 0;
        r.edges[side] = other > own[along] ? other : own[along];
        r.size[along] = r.edges[side] > r.size[along] ? r.edges[side] : r.size[along];
    }
    // Where creases inside the cell have a vertex each, the grid must keep to them.
    for (int d = 0; d < 2; d++)
        r.size[d] =
            cell->kinks[d] > 0 && own[d] * ((r.size[d] + own[d] - 1) / own[d]) <= KW_GRID_SIDE
                ? own[d] * ((r.size[d] + own[d] - 1) / own[d])
                : rounded_size(r.size[d]);
    if (is_curve) {
        r.size[KW_V] = r.edges[0] = r.edges[2] = 1;
        r.edges[1] = r.edges[3] = r.size[KW_U];
    }
    return r;
}

static kw_status add_instance(kw_grids *grids, const kw_adaptive_patch *cells, const kw_run *run,
                              kw_sight sight, int32_t instance, kw_error *error)
{
    if (grids->count > MOST_RECORDS)
        return KW_FAIL(error, KW_ERROR_LIMIT, "with grids, at most %d patches can be in view",
                       MOST_RECORDS);
    if (!KW_MAKE_ROOM(grids->levels, grids->level_room, (size_t)run->count) ||
        !KW_MAKE_ROOM(grids->records, grids->room, grids->count + (size_t)run->count))
        return KW_OUT_OF_MEMORY(error);
    for (int32_t k = 0; k < run->count; k++) {
        const kw_tess_levels tess =
            kw_adaptive_patch_levels(&cells[run->first + k], (kw_sights){&sight, 1});
        for (int d = 0; d < 2; d++)
            grids->levels[k][d] = (int32_t)ceil(kw_lesser(tess.levels[d], 62) - 1e-6);
    }
    for (int32_t k = run->first; k < run->first + run->count; k++)
        if (grids->levels[k - run->first][0] > 0) {
            grids->records[grids->count] =
                record_of(&cells[k], grids->levels, k, run->first, run->variant.degree[KW_V] == 0);
            grids->records[grids->count++].instance = instance;
        }
    return KW_OK;
}

static int compare_records(const void *first, const void *second)
{
    const kw_grid_record *a = first, *b = second;
    const int order = memcmp(a->size, b->size, sizeof a->size);
    return order                        ? order
           : a->instance != b->instance ? a->instance - b->instance
                                        : a->cell - b->cell;
}

kw_status kw_grids_make(kw_grids *grids, const kw_plan *plan, const kw_draw_list *list,
                        kw_frame *frame, kw_error *error)
{
    const kw_region whole = kw_whole_picture(frame);
    const kw_frustum frustum = kw_frame_lod_frustum(frame, &whole, 1);
    if (!KW_MAKE_ROOM(grids->starts, grids->start_room, plan->run_count + 1))
        return KW_OUT_OF_MEMORY(error);
    grids->count = grids->starts[0] = 0;
    for (size_t k = 0; k < plan->run_count; k++) {
        const kw_run *run = &plan->runs[k];
        for (const kw_drawn *d = run->drawn; d < run->drawn + run->instance_count && !run->tiles;
             d++)
            KW_TRY(add_instance(grids,
                                run->fine ? plan->fine.cells.items
                                          : ((const kw_coarse_cells *)d->part->cells.data)->items,
                                run,
                                (kw_sight){kw_frustum_before(&frustum, &d->to_eye),
                                           frame->gain * d->gain, d->part->sides},
                                (int32_t)(d - list->items), error));
        grids->starts[k + 1] = grids->count;
        if (grids->count > grids->starts[k])
            qsort(grids->records + grids->starts[k], grids->count - grids->starts[k],
                  sizeof *grids->records, compare_records);
    }
    const kw_upload upload = {"patches in view", grids->records,
                              grids->count * sizeof *grids->records, true, true};
    frame->report.streamed_bytes += upload.bytes;
    frame->report.instance_bytes += upload.bytes;
    return upload.bytes > 0 ? kw_texture_buffer_fill(&grids->buffer, upload, error) : KW_OK;
}

// Vertices are numbered row by row, so a grid of fewer rows is a shorter part of the list.
static void upload_indices(int32_t columns)
{
    GLushort indices[KW_GRID_SIDE * KW_GRID_SIDE][6];
    for (int32_t k = 0; k < KW_GRID_SIDE * columns; k++) {
        const int32_t own = k / columns * (columns + 1) + k % columns, next = own + columns + 1;
        const int32_t corners[] = {own, next, next + 1, own, next + 1, own + 1};
        for (int n = 0; n < 6; n++)
            indices[k][n] = (GLushort)corners[n];
    }
    glBufferData(GL_ELEMENT_ARRAY_BUFFER,
                 (GLsizeiptr)(KW_GRID_SIDE * (size_t)columns * sizeof *indices), indices,
                 GL_STATIC_DRAW);
}

void kw_grids_draw(kw_grids *grids, const int32_t size[2], int32_t count)
{
    GLuint *buffer = &grids->indices[size[1]];
    const bool fresh = *buffer == 0;
    if (fresh)
        glGenBuffers(1, buffer);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, *buffer);
    if (fresh)
        upload_indices(size[1]);
    glDrawElementsInstanced(GL_TRIANGLES, 6 * size[0] * size[1], GL_UNSIGNED_SHORT, NULL, count);
}

void kw_grids_free(kw_grids *grids)
{
    free(grids->records);
    free(grids->starts);
    free(grids->levels);
    kw_texture_buffer_free(&grids->buffer);
    glDeleteBuffers(KW_GRID_SIDE + 1, grids->indices);
}
