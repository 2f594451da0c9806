#include "scene/part.h"

#include "common/try.h"
#include "knotwork/topology.h"
#include "scene/derivative_bounds.h"
#include "scene/tiles.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

enum { TEXELS_AT_ONCE = 1024 };

// Sewing more faces than this, to find their backs, would hold up the first frame.
enum { MOST_SEWN_FACES = 3000 };

void kw_cache_free(kw_cache *cache)
{
    free(cache->data);
    cache->data = NULL;
    kw_texture_buffer_free(&cache->buffer);
}

static void drop_derived(kw_part *part)
{
    kw_part_destroy(part->edges);
    part->edges = NULL;
    part->edges_known = false;
    kw_bodies_free(&part->bodies);
}

void kw_part_destroy(kw_part *part)
{
    if (!part)
        return;
    drop_derived(part);
    kw_cache_free(&part->tiles);
    kw_cache_free(&part->cells);
    for (size_t k = 0; k < part->splines.count; k++)
        kw_derivative_bounds_free(&part->splines.items[k]);
    kw_gpu_splines_free(&part->splines);
    kw_extent_free(&part->extent);
    kw_model_destroy(part->model);
    kw_texture_buffer_free(&part->points);
    kw_texture_buffer_free(&part->records);
    kw_texture_buffer_free(&part->trims);
    free(part);
}

static kw_status add_copies(const kw_model *model, size_t faces, kw_model *copy, kw_error *error)
{
    for (size_t k = 0; k < faces; k++) {
        kw_surface *surface;
        KW_TRY(kw_surface_copy(kw_model_surface(model, k), &surface, error));
        KW_TRY(kw_model_add_surface_like(copy, surface, model, k, error));
    }
    for (size_t k = 0; k < kw_model_curve_count(model); k++) {
        kw_curve *curve;
        KW_TRY(kw_curve_copy(kw_model_curve(model, k), &curve, error));
        KW_TRY(kw_model_add_curve(copy, curve, NULL, error));
    }
    return kw_model_inherit_axes(copy, model, error);
}

kw_status kw_model_copy_own(const kw_model *model, size_t faces, kw_model **copy, kw_error *error)
{
    KW_TRY(kw_model_create(copy, error));
    const kw_status status = add_copies(model, faces, *copy, error);
    if (status != KW_OK) {
        kw_model_destroy(*copy);
        *copy = NULL;
    }
    return status;
}

static kw_status add_caps(kw_part *part, kw_error *error)
{
    bool any = false;
    for (size_t k = 0; k < part->face_count; k++)
        any |= kw_model_is_capped(part->model, k);
    if (!any)
        return KW_OK;
    kw_model *bare = part->model;
    const kw_status status = kw_model_with_caps(bare, &part->model, error);
    kw_model_destroy(bare);
    return status;
}

static kw_status upload(kw_texture_buffer *buffer, const char *name, const kw_texels *texels,
                        kw_error *error)
{
    return kw_texture_buffer_fill(
        buffer, (kw_upload){name, texels->items, .bytes = texels->count * sizeof(kw_texel)}, error);
}

// A failure to sew only means that no back is culled.
static kw_status pack(kw_part *part, kw_error *error)
{
    const size_t count = kw_model_surface_count(part->model);
    signed char *outsides = calloc(count + 1, 1);
    if (!outsides)
        return KW_OUT_OF_MEMORY(error);
    if (count <= MOST_SEWN_FACES && kw_model_may_be_closed(part->model, count) &&
        !part->extent.flat[0] && !part->extent.flat[1] && !part->extent.flat[2] &&
        kw_model_find_outsides(part->model, outsides, NULL) != KW_OK)
        memset(outsides, 0, count);
    const kw_status status =
        kw_gpu_splines_make(part->model, &part->extent, outsides, &part->splines, error);
    for (size_t k = 0; k < count; k++)
        part->has_solids |= outsides[k] != 0;
    free(outsides);
    return status;
}

static kw_status fill(kw_part *part, size_t splines, kw_error *error)
{
    KW_TRY(add_caps(part, error));
    const size_t own = kw_model_surface_count(part->model) + kw_model_curve_count(part->model);
    KW_TRY(kw_extent_measure(part->model, splines > own ? splines : own, &part->extent, error));
    part->hull = kw_extent_unit_box(&part->extent);
    KW_TRY(pack(part, error));
    KW_TRY(upload(&part->points, "model's control points", &part->splines.points, error));
    KW_TRY(upload(&part->records, "model's knots", &part->splines.records, error));
    KW_TRY(upload(&part->trims, "model's trims", &part->splines.trims, error));
    kw_gpu_splines_drop_uploaded(&part->splines);
    return kw_uniform_patches_make(part, error);
}

kw_status kw_part_make(kw_model *model, size_t splines, kw_part **part, kw_error *error)
{
    kw_part *made = calloc(1, sizeof *made);
    *part = NULL;
    if (!made) {
        kw_model_destroy(model);
        return KW_OUT_OF_MEMORY(error);
    }
    *made = (kw_part){model, .face_count = kw_model_surface_count(model)};
    const kw_status status = fill(made, splines, error);
    if (status == KW_OK)
        *part = made;
    else
        kw_part_destroy(made);
    return status;
}

kw_status kw_part_make_if_any(kw_model *model, size_t splines, kw_part **part, kw_error *error)
{
    kw_error own;
    const kw_status status = kw_part_make(model, splines, part, &own);
    return status == KW_OK || status == KW_ERROR_DATA ? KW_OK
                                                      : KW_FAIL(error, status, "%s", own.message);
}

kw_status kw_part_prepare_edges(kw_part *part, kw_error *error)
{
    if (part->edges_known)
        return KW_OK;
    kw_model *edges;
    KW_TRY(kw_model_edges(part->model, &edges, error));
    KW_TRY(kw_part_make_if_any(edges, SIZE_MAX, &part->edges, error));
    part->edges_known = true;
    return KW_OK;
}

static void make_room_for(kw_part *part, kw_vec3 point)
{
    kw_extent *extent = &part->extent;
    for (int axis = 0; axis < 3; axis++)
        extent->flat[axis] &= fabs(kw_coordinate(kw_sub(point, extent->centre), axis)) <=
                              1e-9 * kw_coordinate(extent->half, axis);
    part->hull = kw_box_include(part->hull, kw_extent_to_box(extent, point));
}

static void note_edit(kw_part *part, size_t spline)
{
    part->is_edited = true;
    for (size_t k = 0; k < part->edited_count; k++)
        if (part->edited[k] == spline)
            return;
    if (part->edited_count < KW_MOST_EDITED)
        part->edited[part->edited_count++] = spline;
    else
        kw_cache_free(&part->cells);
}

// Of a single point, the weight stays on the device.
static size_t upload_points(const kw_part *part, const kw_gpu_spline *spline, size_t first,
                            size_t count)
{
    const double heaviest = count > 1 ? kw_heaviest_weight(&spline->def) : 1;
    size_t total = 0;
    for (size_t done = 0; done < count; done += TEXELS_AT_ONCE) {
        kw_texel texels[TEXELS_AT_ONCE];
        size_t n = 0;
        for (; n < TEXELS_AT_ONCE && done + n < count; n++)
            texels[n] = kw_control_texel(&spline->def, &part->extent, first + done + n, heaviest);
        const size_t bytes = count > 1 ? n * sizeof *texels : offsetof(kw_texel, w);
        kw_texture_buffer_write(
            &part->points, ((size_t)spline->net[0] + first + done) * sizeof *texels, texels, bytes);
        total += bytes;
    }
    return total;
}

size_t kw_part_move_points(kw_part *part, size_t face, size_t first, const kw_vec3 *points,
                           size_t count)
{
    kw_gpu_spline *spline = &part->splines.items[part->splines.order[face]];
    const size_t row = spline->def.size[1];
    for (size_t k = 0; k < count; k++) {
        kw_surface_set_point(spline->surface, (first + k) / row, (first + k) % row, points[k],
                             NULL);
        make_room_for(part, points[k]);
    }
    if (count > 1)
        kw_derivative_bounds_free(spline);
    kw_derivative_bounds_update(spline, &part->extent, (const size_t[]){first / row, first % row});
    note_edit(part, part->splines.order[face]);
    drop_derived(part);
    return upload_points(part, spline, first, count);
}

size_t kw_part_bytes(const kw_part *part)
{
    return !part ? 0
                 : part->points.bytes + part->records.bytes + part->trims.bytes +
                       part->tiles.buffer.bytes + part->cells.buffer.bytes +
                       kw_part_bytes(part->edges);
}
