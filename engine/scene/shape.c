#include "scene/shape.h"

#include "common/grow.h"
#include "common/try.h"
#include "knotwork/assembly.h"
#include "knotwork/proportions.h"

#include <stdio.h>
#include <stdlib.h>

void kw_shape_release(kw_shape *shape)
{
    if (!shape || --shape->users > 0)
        return;
    for (size_t k = 0; k < shape->part_count; k++)
        kw_part_destroy(shape->parts[k]);
    for (size_t k = 0; k < shape->placing_count; k++)
        free(shape->placings[k].name);
    free((void *)shape->parts);
    free(shape->placings);
    kw_extent_free(&shape->extent);
    glDeleteTextures(1, &shape->light.texture);
    kw_standard_errors_free(&shape->errors);
    free(shape);
}

// A label gains the axis's unit, unless it has one or the ticks show it.
static void write_label(const kw_model *model, int axis, char *label, size_t size)
{
    const kw_axis_meaning *meaning = &kw_model_axes(model)->of[axis];
    const char *by_kind = meaning->kind == KW_AXIS_LONGITUDE  ? "longitude"
                          : meaning->kind == KW_AXIS_LATITUDE ? "latitude"
                          : meaning->kind == KW_AXIS_DATE     ? "date"
                                                              : NULL;
    const char *own = kw_model_label(model, axis);
    const char *name = own ? own : by_kind ? by_kind : (const char *[]){"x", "y", "z"}[axis];
    if (meaning->unit[0] && !by_kind && !kw_axis_from_label(name).unit[0])
        snprintf(label, size, "%.200s [%s]", name, meaning->unit);
    else
        snprintf(label, size, "%s", name);
}

// The model's own curves and surfaces count as one more part, after the others.
static const kw_model *part_of(const kw_model *model, size_t index)
{
    return index < kw_model_part_count(model) ? kw_model_part(model, index) : model;
}

static kw_status upload_parts(kw_shape *shape, const kw_model *model, kw_error *error)
{
    size_t splines = 0;
    for (size_t k = 0; k < shape->part_count; k++)
        splines +=
            kw_model_surface_count(part_of(model, k)) + kw_model_curve_count(part_of(model, k));
    for (size_t k = 0; k < shape->part_count; k++) {
        kw_model *copy;
        KW_TRY(kw_model_copy_own(part_of(model, k), kw_model_surface_count(part_of(model, k)),
                                 &copy, error));
        KW_TRY(kw_part_make_if_any(copy, splines, &shape->parts[k], error));
        KW_TRY(shape->parts[k] ? kw_model_inherit_axes(shape->parts[k]->model, model, error)
                               : KW_OK);
    }
    return KW_OK;
}

static kw_status add_placing(kw_shape *shape, kw_part *part, kw_affine map, const char *name,
                             kw_error *error)
{
    if (!KW_MAKE_ROOM(shape->placings, shape->placing_room, shape->placing_count + 1))
        return KW_OUT_OF_MEMORY(error);
    kw_placing *placing = &shape->placings[shape->placing_count++];
    *placing = (kw_placing){part,
                            map,
                            shape->face_count,
                            shape->curve_count,
                            shape->slot_count,
                            name ? strdup(name) : NULL};
    shape->slot_count += kw_model_surface_count(part->model);
    return placing->name || !name ? KW_OK : KW_OUT_OF_MEMORY(error);
}

// Depth first, as kw_model_flatten goes.
static kw_status place(kw_shape *shape, const kw_model *model, size_t index, kw_affine map,
                       const char *name, kw_error *error)
{
    const kw_model *own = part_of(model, index);
    name = own != model && kw_model_name(own) ? kw_model_name(own) : name;
    KW_TRY(shape->parts[index] ? add_placing(shape, shape->parts[index], map, name, error) : KW_OK);
    shape->face_count += kw_model_surface_count(own);
    shape->curve_count += kw_model_curve_count(own);
    for (size_t k = 0; k < kw_model_instance_count(own); k++) {
        const kw_instance *instance = kw_model_instance(own, k);
        KW_TRY(place(shape, model, instance->part,
                     kw_affine_after(map, kw_affine_of(instance->transform)),
                     instance->name ? instance->name : name, error));
    }
    return KW_OK;
}

static kw_status measure(kw_shape *shape, kw_error *error)
{
    if (shape->placing_count == 0)
        return KW_FAIL(error, KW_ERROR_DATA, "the assembly places nothing that can be drawn");
    kw_placed_extent *pieces = calloc(shape->placing_count, sizeof *pieces);
    if (!pieces)
        return KW_OUT_OF_MEMORY(error);
    for (size_t k = 0; k < shape->placing_count; k++)
        pieces[k] = (kw_placed_extent){&shape->placings[k].part->extent, shape->placings[k].map};
    const kw_status status = kw_extent_combine(pieces, shape->placing_count, kw_shape_model(shape),
                                               &shape->extent, error);
    free(pieces);
    return status;
}

// Takes the model, even if this fails.
static kw_status upload(kw_shape *shape, kw_model *model, kw_error *error)
{
    const kw_affine same = kw_affine_shift((kw_vec3){0, 0, 0});
    const size_t parts = kw_model_part_count(model), curves = kw_model_curve_count(model);
    shape->is_assembly = parts > 0;
    shape->parts = (kw_part **)calloc(parts + 1, sizeof(kw_part *));
    shape->part_count = shape->parts ? parts + 1 : 0;
    if (shape->parts && parts == 0) {
        KW_TRY(kw_part_make(model, 0, shape->parts, error));
        KW_TRY(add_placing(shape, shape->parts[0], same, NULL, error));
        shape->face_count = shape->parts[0]->face_count;
        shape->curve_count = curves;
        return KW_OK;
    }
    kw_status status = shape->parts ? upload_parts(shape, model, error) : KW_OUT_OF_MEMORY(error);
    if (status == KW_OK)
        status = place(shape, model, parts, same, NULL, error);
    kw_model_destroy(model);
    return status;
}

static kw_status fill(kw_shape *shape, const kw_model *model, kw_error *error)
{
    kw_model *drawn;
    KW_TRY(kw_model_take_logarithms(model, &drawn, &shape->axes, error));
    KW_TRY(upload(shape, drawn, error));
    for (int axis = 0; axis < 3; axis++)
        write_label(model, axis, shape->labels[axis], sizeof shape->labels[axis]);
    const char *unit = shape->axes.of[2].unit;
    snprintf(shape->error_label, sizeof shape->error_label,
             unit[0] ? "standard error [%s]" : "standard error%s", unit);
    return measure(shape, error);
}

kw_status kw_shape_make(const kw_model *model, kw_shape **shape, kw_error *error)
{
    kw_shape *made = calloc(1, sizeof *made);
    if (!made)
        return KW_OUT_OF_MEMORY(error);
    made->users = 1;
    kw_gl_state saved;
    kw_gl_enter(&saved);
    const kw_status status = kw_gl_leave(&saved, fill(made, model, error), error);
    if (status == KW_OK)
        *shape = made;
    else
        kw_shape_release(made);
    return status;
}

// The caps are copied as they are, so that none is made anew.
kw_status kw_shape_copy(const kw_shape *shape, kw_shape **copy, kw_error *error)
{
    kw_model *model;
    KW_TRY(kw_model_copy(kw_shape_model(shape), &model, error));
    for (size_t k = 0; k < shape->face_count; k++)
        kw_model_set_capped(model, k, false);
    const kw_status status = kw_shape_make(model, copy, error);
    kw_model_destroy(model);
    KW_TRY(status);
    kw_part *part = (*copy)->parts[0];
    (*copy)->face_count = part->face_count = shape->face_count;
    for (size_t k = 0; k < shape->face_count; k++)
        kw_model_set_capped(part->model, k, kw_model_is_capped(kw_shape_model(shape), k));
    memcpy((*copy)->labels, shape->labels, sizeof shape->labels);
    return KW_OK;
}

size_t kw_shape_slot(const kw_shape *shape, size_t face)
{
    size_t low = 0;
    for (size_t high = shape->placing_count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(shape->placings[middle].first_face <= face ? &low : &high) = middle;
    }
    const kw_placing *p = &shape->placings[low];
    return face >= p->first_face && face - p->first_face < p->part->face_count
               ? p->first_slot + face - p->first_face
               : KW_NO_INDEX;
}

size_t kw_shape_point_bytes(const kw_shape *shape)
{
    size_t bytes = 0;
    for (size_t k = 0; k < shape->part_count; k++)
        bytes += shape->parts[k] ? shape->parts[k]->points.bytes : 0;
    return bytes;
}
