// A model's parts and instances, and the walk over all that they place.
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "common/affine.h"
#include "knotwork/assembly.h"

typedef struct kw_assembly {
    kw_model **parts;
    kw_instance *instances;
    kw_index part_count, part_room, instance_count, instance_room;
    kw_index placings; // with those of subassemblies
    int depth;
    bool is_placed;
} kw_assembly;

kw_assembly *kw_model_assembly(const kw_model *model);
void kw_assembly_free(kw_assembly *a);

/// Adds copies of the other model's own curves and surfaces. `bodies` is added to each numbered
/// one.
kw_status kw_model_add_copies(kw_model *model, const kw_model *other, size_t bodies,
                              kw_error *error);

/// Adds copies of the other model's parts and instances.
kw_status kw_model_copy_assembly(kw_model *model, const kw_model *other, kw_error *error);

/// `index` is the part's, or the count of parts for the model itself.
typedef kw_status kw_part_visitor(void *context, const kw_model *part, size_t index, kw_affine map);

/// Visits the model, and then each placing of a part, depth first.
kw_status kw_model_visit_parts(const kw_model *model, kw_part_visitor *visit, void *context);

/// The box of the model's own surfaces, joined to a given one.
kw_box kw_model_surface_bounds(const kw_model *model, kw_box box);

/// The box of all that the instances place, joined to a given one.
kw_box kw_assembly_bounds(const kw_model *model, kw_box box);

/// For functions that take no assembly.
kw_status kw_model_require_flat(const kw_model *model, kw_error *error);

/// Whether it keeps angles.
bool kw_affine_is_similarity(const kw_affine *m);
