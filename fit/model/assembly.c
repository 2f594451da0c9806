#include "model/assembly.h"

#include "knotwork/solid.h"
#include "spline/compose.h"

#include <stdlib.h>

bool kw_affine_is_similarity(const kw_affine *m)
{
    const double square = kw_dot(m->x, m->x);
    return square > 0 && fabs(kw_dot(m->y, m->y) - square) + fabs(kw_dot(m->z, m->z) - square) +
                                 fabs(kw_dot(m->x, m->y)) + fabs(kw_dot(m->y, m->z)) +
                                 fabs(kw_dot(m->z, m->x)) <=
                             1e-6 * square;
}

void kw_assembly_free(kw_assembly *a)
{
    for (kw_index k = 0; k < a->part_count; k++)
        kw_model_destroy(a->parts[k]);
    for (kw_index k = 0; k < a->instance_count; k++)
        free((char *)a->instances[k].name);
    free((void *)a->parts);
    free(a->instances);
}

static kw_status add_part(kw_model *model, kw_model *part, kw_error *error)
{
    KW_REQUIRE(model, error);
    KW_REQUIRE(part, error);
    if (kw_model_part_count(part) + kw_model_solid_count(part) > 0)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "a part cannot have parts or solids of its own");
    kw_assembly *a = kw_model_assembly(model);
    if (!kw_grow((void *)&a->parts, &a->part_room, a->part_count + 1, sizeof(kw_model *)))
        return KW_OUT_OF_MEMORY(error);
    a->parts[a->part_count++] = part;
    return KW_OK;
}

kw_status kw_model_add_part(kw_model *model, kw_model *part, kw_error *error)
{
    const kw_status status = add_part(model, part, error);
    if (status != KW_OK)
        kw_model_destroy(part);
    return status;
}

size_t kw_model_part_count(const kw_model *model)
{
    return (size_t)kw_model_assembly(model)->part_count;
}

const kw_model *kw_model_part(const kw_model *model, size_t index)
{
    return index < kw_model_part_count(model) ? kw_model_assembly(model)->parts[index] : NULL;
}

size_t kw_model_instance_count(const kw_model *assembly)
{
    return (size_t)kw_model_assembly(assembly)->instance_count;
}

const kw_instance *kw_model_instance(const kw_model *assembly, size_t index)
{
    return index < kw_model_instance_count(assembly)
               ? &kw_model_assembly(assembly)->instances[index]
               : NULL;
}

kw_status kw_model_add_instance(kw_model *model, size_t assembly, kw_instance instance,
                                kw_error *error)
{
    KW_REQUIRE(model, error);
    const kw_model *parent = assembly == KW_NO_INDEX ? model : kw_model_part(model, assembly),
                   *part = kw_model_part(model, instance.part);
    kw_assembly *outer = kw_model_assembly(parent), *inner = kw_model_assembly(part);
    if (!parent || !part || instance.part >= assembly || outer->is_placed)
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "a part can be placed in the model, or in a later part that is not placed");
    const kw_affine map = kw_affine_of(instance.transform);
    if (!kw_point_in_range(map.origin) || !kw_point_in_range(map.x) ||
        !kw_affine_is_similarity(&map))
        return KW_FAIL(error, KW_ERROR_ARGUMENT,
                       "an instance may only be turned, moved, mirrored and scaled evenly");
    if (outer->placings + inner->placings >= KW_MAX_INSTANCES ||
        inner->depth >= KW_MAX_ASSEMBLY_DEPTH)
        return KW_FAIL(error, KW_ERROR_LIMIT,
                       "an assembly may place %d parts in all, nested %d deep, and this has more",
                       KW_MAX_INSTANCES, KW_MAX_ASSEMBLY_DEPTH);
    const char *name = instance.name;
    if (!KW_GROW(outer->instances, outer->instance_room, outer->instance_count + 1) ||
        (name && !(instance.name = kw_copy_string(name))))
        return KW_OUT_OF_MEMORY(error);
    outer->instances[outer->instance_count++] = instance;
    outer->placings += 1 + inner->placings;
    outer->depth = (int)kw_max(outer->depth, inner->depth + 1);
    inner->is_placed = true;
    return KW_OK;
}

kw_status kw_model_copy_assembly(kw_model *model, const kw_model *other, kw_error *error)
{
    const size_t first = kw_model_part_count(model), count = kw_model_part_count(other);
    for (size_t k = 0; k <= count && count > 0; k++) {
        const kw_model *source = k < count ? kw_model_part(other, k) : other;
        kw_model *part;
        KW_TRY(k < count ? kw_model_copy(source, &part, error) : KW_OK);
        KW_TRY(k < count ? kw_model_add_part(model, part, error) : KW_OK);
        for (size_t n = 0, end = kw_model_instance_count(source); n < end; n++) {
            kw_instance instance = *kw_model_instance(source, n);
            instance.part += first;
            KW_TRY(
                kw_model_add_instance(model, k < count ? first + k : KW_NO_INDEX, instance, error));
        }
    }
    return KW_OK;
}

static kw_status visit_part(const kw_model *model, size_t index, kw_affine map,
                            kw_part_visitor *visit, void *context)
{
    const size_t count = kw_model_part_count(model);
    const kw_model *part = index < count ? kw_model_part(model, index) : model;
    KW_TRY(visit(context, part, index, map));
    const kw_assembly *a = kw_model_assembly(part);
    for (kw_index k = 0; k < a->instance_count && count > 0; k++)
        KW_TRY(visit_part(model, a->instances[k].part,
                          kw_affine_after(map, kw_affine_of(a->instances[k].transform)), visit,
                          context));
    return KW_OK;
}

kw_status kw_model_visit_parts(const kw_model *model, kw_part_visitor *visit, void *context)
{
    return visit_part(model, kw_model_part_count(model), kw_affine_shift((kw_vec3){0, 0, 0}), visit,
                      context);
}

static kw_box join_boxes(kw_box box, kw_box other)
{
    return other.min.x <= other.max.x ? kw_box_union(box, other) : box;
}

typedef struct bounding {
    kw_box box, *parts; // each part's own, once it is known
    bool *known;
    kw_index budget; // of surfaces that may still be turned and measured
} bounding;

// A turned box is wider than what it holds, so curves and surfaces are measured where they lie.
static kw_box measure_placed(bounding *b, const kw_model *part, const kw_affine *map, kw_box box)
{
    const size_t curves = kw_model_curve_count(part);
    for (size_t k = 0; k < curves + kw_model_surface_count(part); k++, b->budget--) {
        const kw_surface own = k < curves ? (kw_surface){.spline = kw_model_curve(part, k)->spline}
                                          : *kw_model_surface(part, k - curves);
        const kw_box hull = kw_affine_box(map, kw_spline_hull(&own.spline));
        kw_surface moved = own;
        if (kw_box_holds(box, hull))
            continue;
        if (kw_spline_copy(&own.spline, &moved.spline, NULL) != KW_OK) {
            box = kw_box_union(box, hull);
            continue;
        }
        kw_spline_transform(&moved.spline, *map);
        box = kw_box_union(box, k < curves ? kw_curve_bounds(&(kw_curve){moved.spline})
                                           : kw_surface_bounds(&moved));
        kw_spline_free(&moved.spline);
    }
    return box;
}

static kw_status include_part(void *context, const kw_model *part, size_t index, kw_affine map)
{
    bounding *b = context;
    if (kw_model_part_count(part) > 0)
        return KW_OK;
    if (b->known && !b->known[index]) {
        b->parts[index] = kw_model_curve_count(part) + kw_model_surface_count(part) > 0
                              ? kw_model_bounds(part)
                              : kw_box_empty();
        b->known[index] = true;
    }
    const kw_vec3 sum = {fabs(map.x.x) + fabs(map.y.x) + fabs(map.z.x),
                         fabs(map.x.y) + fabs(map.y.y) + fabs(map.z.y), 0};
    const bool square = sum.x + sum.y <= 2.000001 * kw_length(map.x);
    b->box = b->known && (square || b->budget < 0)
                 ? join_boxes(b->box, kw_affine_box(&map, b->parts[index]))
                 : measure_placed(b, part, &map, b->box);
    return KW_OK;
}

kw_box kw_assembly_bounds(const kw_model *model, kw_box box)
{
    const kw_index count = (kw_index)kw_model_part_count(model);
    bounding b = {box, KW_NEW(kw_box, count), .budget = 200000};
    b.known = b.parts ? KW_NEW(bool, count) : NULL;
    kw_model_visit_parts(model, include_part, &b);
    free(b.parts);
    free(b.known);
    return b.box;
}

kw_status kw_model_require_flat(const kw_model *model, kw_error *error)
{
    return kw_model_part_count(model) == 0
               ? KW_OK
               : KW_FAIL(error, KW_ERROR_DATA, "this takes no assembly, so flatten it first");
}
