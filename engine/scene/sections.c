#include "scene/sections.h"

#include "common/grow.h"
#include "common/try.h"

// Shares of the part's diagonal.
static const kw_interval tolerances = {0x1p-16, 0x1p-10};

// A third of the pixel error at the part's nearest point, rounded down to a power of 4 so that it
// seldom changes.
static double tolerance_of(const kw_frame *frame, const kw_part *part, const kw_affine *to_eye)
{
    const kw_extent *extent = &part->extent;
    const kw_linear depth = kw_linear_before(&frame->lens.w, to_eye);
    const kw_affine per_length = kw_affine_after(
        *to_eye, kw_affine_scaling(kw_over((kw_vec3){1, 1, 1}, extent->half), (kw_vec3){0, 0, 0}));
    const double diagonal = 2 * kw_length(extent->half),
                 wanted = kw_linear_over(&depth, part->hull).min /
                          (3 * frame->gain * kw_affine_gain(&per_length) * diagonal);
    return diagonal * pow(4, floor(log2(kw_clamp(wanted, tolerances.min, tolerances.max)) / 2));
}

static kw_status make_faces(kw_part *whole, kw_section *section, kw_error *error)
{
    const kw_vec3 slope = kw_over(section->plane.slope, whole->extent.half);
    const kw_plane plane = {
        kw_add_scaled(whole->extent.centre, -section->plane.offset / kw_dot(slope, slope), slope),
        kw_normalize(kw_scale(-1, slope))};
    kw_model *faces;
    KW_TRY(kw_bodies_section(&whole->bodies, whole->model, whole->face_count, plane,
                             section->tolerance, &faces, error));
    return kw_part_make_if_any(faces, SIZE_MAX, &section->part, error);
}

static bool serves(const kw_section *kept, const kw_section *wanted)
{
    return kept->placing == wanted->placing && kept->tolerance <= wanted->tolerance &&
           kept->plane.offset == wanted->plane.offset &&
           kw_distance(kept->plane.slope, wanted->plane.slope) == 0;
}

// One frame asks in the order of the last, so the search starts after the latest find.
kw_status kw_section_find(kw_object *object, const kw_placing *placing, const kw_frame *frame,
                          int cut, size_t seen, kw_part **part, kw_error *error)
{
    const kw_affine centred =
                        kw_frame_centred(frame, kw_part_to_scene(object, placing, placing->part)),
                    to_eye = kw_affine_after(frame->to_eye, centred);
    kw_section wanted = {(size_t)(placing - object->shape->placings),
                         kw_linear_before(&frame->cuts[cut], &centred),
                         tolerance_of(frame, placing->part, &to_eye), .seen = seen};
    for (size_t k = 0; k < object->section_count; k++) {
        kw_section *kept = &object->sections[object->next_section++ % object->section_count];
        if (serves(kept, &wanted)) {
            kept->seen = seen;
            *part = kept->part;
            return KW_OK;
        }
    }
    if (!KW_MAKE_ROOM(object->sections, object->section_room, object->section_count + 1))
        return KW_OUT_OF_MEMORY(error);
    KW_TRY(make_faces(placing->part, &wanted, error));
    object->sections[object->section_count++] = wanted;
    *part = wanted.part;
    return KW_OK;
}

void kw_sections_prune(kw_object *object, size_t seen)
{
    size_t kept = 0;
    for (size_t k = 0; k < object->section_count; k++)
        if (object->sections[k].seen == seen)
            object->sections[kept++] = object->sections[k];
        else
            kw_part_destroy(object->sections[k].part);
    object->section_count = kept;
    object->next_section = 0;
}
