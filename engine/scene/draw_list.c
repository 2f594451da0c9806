#include "scene/draw_list.h"

#include "common/grow.h"
#include "common/try.h"
#include "scene/sections.h"

#include <stdlib.h>

// Records hold numbers as floats.
enum { MOST_RECORDS = 1 << 24 };

// A lone instance gets new sides for its cells when its proportions have changed by this factor.
static const double most_drift = 1.1;

// In pixels.
static const double moving_error = 1.5;

typedef struct gatherer {
    kw_draw_list *list;
    const kw_frame *frame;
    kw_frustum frustum; // of the camera that picks the levels
    kw_linear near;     // of the one that draws
    kw_error *error;
} gatherer;

// The inside of a solid shows through a clear face or a cut one, and past the near plane.
static int winding_of(const gatherer *g, const kw_drawn *drawn)
{
    const kw_linear near = kw_linear_before(&g->near, &drawn->to_eye);
    if (!drawn->part->has_solids || drawn->part->is_edited || drawn->look.transparent ||
        g->frame->cut_count > 0)
        return 0;
    if (kw_linear_over(&near, drawn->part->hull).min < 0)
        return 0;
    return kw_affine_determinant(&drawn->to_eye) < 0 ? -1 : 1;
}

static kw_status append(const gatherer *g, kw_drawn drawn)
{
    kw_draw_list *list = g->list;
    if (list->count == MOST_RECORDS)
        return KW_FAIL(g->error, KW_ERROR_LIMIT, "at most %d instances can be in view",
                       MOST_RECORDS);
    if (!KW_MAKE_ROOM(list->items, list->room, list->count + 1))
        return KW_OUT_OF_MEMORY(g->error);
    if (drawn.part->seen != list->number) {
        drawn.part->seen = list->number;
        drawn.part->order = list->count;
    }
    drawn.to_eye =
        kw_frame_to_eye(g->frame, kw_part_to_scene(drawn.object, drawn.placing, drawn.part));
    drawn.winding = winding_of(g, &drawn);
    list->transparent |= drawn.look.transparent;
    list->items[list->count++] = drawn;
    return KW_OK;
}

static kw_status add_with_edges(const gatherer *g, kw_drawn drawn)
{
    KW_TRY(append(g, drawn));
    if (!g->frame->view.edges)
        return KW_OK;
    KW_TRY(kw_part_prepare_edges(drawn.part, g->error));
    const kw_drawn edges = {drawn.object, drawn.placing, drawn.part->edges, drawn.cut,
                            .is_edges = true};
    return edges.part ? append(g, edges) : KW_OK;
}

static bool is_textured(int32_t colouring)
{
    return colouring > KW_COLOUR_OWN || colouring == KW_COLOUR_RESIDUAL ||
           colouring == KW_COLOUR_STD_ERROR;
}

static kw_status add_cut(const gatherer *g, kw_drawn drawn, int cut)
{
    KW_TRY(kw_section_find(drawn.object, drawn.placing, g->frame, cut, g->list->number, &drawn.part,
                           g->error));
    drawn.cut = cut;
    drawn.look.colouring = is_textured(drawn.look.colouring) ? KW_COLOUR_OWN : drawn.look.colouring;
    return drawn.part ? add_with_edges(g, drawn) : KW_OK;
}

// At a fixed level all is drawn, so that the count of triangles does not depend on the camera.
static kw_status add_placing(const gatherer *g, kw_drawn drawn)
{
    const kw_frame *frame = g->frame;
    const kw_affine centred = kw_frame_centred(
                        frame, kw_part_to_scene(drawn.object, drawn.placing, drawn.part)),
                    to_eye = kw_affine_after(frame->to_eye, centred);
    const kw_frustum frustum = kw_frustum_before(&g->frustum, &to_eye);
    if (frame->view.level == 0 && !kw_frustum_meets(&frustum, drawn.part->hull))
        return KW_OK;
    kw_interval heights[KW_MAX_CLIP_PLANES];
    for (int k = 0; k < frame->cut_count; k++) {
        const kw_linear cut = kw_linear_before(&frame->cuts[k], &centred);
        heights[k] = kw_linear_over(&cut, drawn.part->hull);
        if (heights[k].max < 0)
            return KW_OK;
    }
    for (int k = 0; k < frame->cut_count; k++)
        KW_TRY(heights[k].min < 0 ? add_cut(g, drawn, k) : KW_OK);
    return add_with_edges(g, drawn);
}

// The object's own comes first, and then any of its faces.
static kw_status add_materials(const gatherer *g, const kw_object *object)
{
    kw_draw_list *list = g->list;
    const size_t faces = object->face_materials > 0 ? object->shape->slot_count : 0;
    if (list->material_count + faces >= MOST_RECORDS)
        return KW_FAIL(g->error, KW_ERROR_LIMIT, "at most %d materials can be drawn", MOST_RECORDS);
    if (!KW_MAKE_ROOM(list->materials, list->material_room, list->material_count + faces + 1))
        return KW_OUT_OF_MEMORY(g->error);
    for (size_t k = 0; k <= faces; k++)
        list->materials[list->material_count++] =
            kw_material_record_of(object, k > 0 ? k - 1 : KW_NO_INDEX, &g->frame->view);
    return KW_OK;
}

static kw_status add_object(const gatherer *g, kw_object *object, size_t number)
{
    const kw_look look = kw_look_of(object, &g->frame->view);
    const int32_t material = (int32_t)g->list->material_count;
    KW_TRY(look.materials ? add_materials(g, object) : KW_OK);
    const kw_shape *shape = object->shape;
    for (const kw_placing *p = shape->placings; p < shape->placings + shape->placing_count; p++)
        KW_TRY(add_placing(g, (kw_drawn){object, p, p->part, -1, false, look,
                                         .painter = is_textured(look.colouring) ? number : 0,
                                         .material = material}));
    return KW_OK;
}

static int compare_batches(const kw_drawn *a, const kw_drawn *b)
{
    if (a->part != b->part)
        return a->part->order < b->part->order ? -1 : 1;
    if (a->painter != b->painter)
        return a->painter < b->painter ? -1 : 1;
    return a->winding != b->winding ? a->winding - b->winding
                                    : memcmp(&a->look, &b->look, sizeof a->look);
}

static int compare_drawn(const void *first, const void *second)
{
    const kw_drawn *a = first, *b = second;
    const int order = compare_batches(a, b);
    return order ? order : kw_compare_doubles(&b->to_eye.origin.z, &a->to_eye.origin.z);
}

static void choose_sides(const kw_drawn *drawn, bool alone)
{
    kw_part *part = drawn->part;
    const kw_affine *m = &drawn->to_eye;
    const kw_vec3 sides =
        kw_normalize((kw_vec3){kw_length(m->x), kw_length(m->y), kw_length(m->z)});
    const kw_vec3 drift = kw_over(sides, part->sides);
    if (alone && kw_greater(drift.x, kw_greater(drift.y, drift.z)) >
                     most_drift * kw_lesser(drift.x, kw_lesser(drift.y, drift.z)))
        kw_cache_free(&part->cells);
    if (!part->cells.data)
        part->sides = sides;
}

// The pixel error is `coarsening` times as large on a lone surface, which has no edges to seal.
static kw_status form_batches(kw_draw_list *list, double coarsening, kw_error *error)
{
    if (!KW_MAKE_ROOM(list->batches, list->batch_room, list->count + 1))
        return KW_OUT_OF_MEMORY(error);
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, compare_drawn);
    for (size_t k = 0; k < list->count; k++) {
        kw_drawn *d = &list->items[k];
        if (k == 0 || d[-1].part != d->part)
            choose_sides(d, k + 1 == list->count || d[1].part != d->part);
        if (k == 0 || compare_batches(d - 1, d) != 0)
            list->batches[list->batch_count++] = (kw_batch){(int32_t)k, 0};
        list->instanced |= ++list->batches[list->batch_count - 1].count > 1;
        const kw_affine per_side = kw_affine_after(
            d->to_eye,
            kw_affine_scaling(kw_over((kw_vec3){1, 1, 1}, d->part->sides), (kw_vec3){0, 0, 0}));
        d->gain = kw_affine_gain(&per_side) /
                  (kw_model_surface_count(d->part->model) == 1 ? coarsening : 1);
    }
    return KW_OK;
}

kw_status kw_draw_list_gather(kw_draw_list *list, const kw_frame *frame, kw_error *error)
{
    const kw_region whole = kw_whole_picture(frame);
    const gatherer g = {list, frame, kw_frame_lod_frustum(frame, &whole, 2),
                        kw_lens_frustum(&frame->lens, &whole, 0).planes[KW_PLANES - 1], error};
    list->count = list->batch_count = list->material_count = 0;
    list->instanced = list->transparent = false;
    list->number++;
    for (size_t k = 0; k < frame->scene->count; k++) {
        kw_object *object = frame->scene->objects[k];
        KW_TRY(object->hidden ? KW_OK : add_object(&g, object, k + 1));
        kw_sections_prune(object, list->number);
    }
    return form_batches(
        list, frame->view.moving ? kw_clamp(moving_error / frame->view.pixel_error, 1, 3) : 1,
        error);
}

static kw_instance_record record_of(const kw_drawn *d, const kw_frame *frame)
{
    const kw_affine to_model = kw_extent_then(&d->part->extent, &d->placing->map),
                    to_shape = kw_extent_after(&d->object->shape->extent, to_model),
                    to_box =
                        kw_extent_after(frame->extent, kw_affine_after(d->object->map, to_model));
    // A cut face has the material of its part's first face.
    const bool listed = d->object->face_materials > 0, per_face = listed && d->cut < 0;
    kw_instance_record r = {.material = (float)((size_t)d->material + listed +
                                                (listed && !per_face ? d->placing->first_slot : 0)),
                            .per_face = per_face,
                            .first_slot = (float)d->placing->first_slot,
                            .gain = (float)kw_lesser(d->gain, 1e18),
                            .shrinking = (float)(1 / kw_length(d->placing->map.x)),
                            .cut = (float)d->cut,
                            .handedness = (kw_affine_determinant(&d->to_eye) < 0) ==
                                                  (kw_affine_determinant(&to_shape) < 0)
                                              ? 1
                                              : -1};
    for (int k = 0; k < 3; k++) {
        kw_linear_to_floats(kw_affine_row(&d->to_eye, k), r.to_eye[k]);
        kw_linear_to_floats(kw_affine_row(&to_shape, k), r.to_shape[k]);
    }
    kw_linear_to_floats(kw_affine_row(&to_box, 2), r.height);
    return r;
}

kw_status kw_draw_list_upload(kw_draw_list *list, kw_frame *frame, kw_error *error)
{
    if (!KW_MAKE_ROOM(list->records, list->record_room, list->count + 1))
        return KW_OUT_OF_MEMORY(error);
    for (size_t k = 0; k < list->count; k++)
        list->records[k] = record_of(&list->items[k], frame);
    const kw_upload records = {"instances in view", list->records,
                               list->instanced * list->count * sizeof *list->records,
                               .streamed = true},
                    materials = {"materials", list->materials,
                                 list->material_count * sizeof *list->materials, .streamed = true};
    frame->report.instance_bytes = records.bytes + materials.bytes;
    frame->report.streamed_bytes += frame->report.instance_bytes;
    KW_TRY(records.bytes ? kw_texture_buffer_fill(&list->record_buffer, records, error) : KW_OK);
    return materials.bytes ? kw_texture_buffer_fill(&list->material_buffer, materials, error)
                           : KW_OK;
}

void kw_draw_list_free(kw_draw_list *list)
{
    free(list->items);
    free(list->batches);
    free(list->records);
    free(list->materials);
    kw_texture_buffer_free(&list->record_buffer);
    kw_texture_buffer_free(&list->material_buffer);
}
