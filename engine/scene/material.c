// The preset materials, and giving materials to objects and faces.
#include "common/try.h"
#include "knotwork/vessel.h"
#include "scene/object.h"

#include <stdlib.h>

kw_material kw_material_preset(kw_preset preset)
{
    switch (preset) {
    case KW_PRESET_CLAY:
        return (kw_material){{200, 122, 86}, .roughness = 1};
    case KW_PRESET_GLAZE:
        return (kw_material){kw_design_defaults().glaze, .roughness = 0.1};
    case KW_PRESET_GLASS:
        return (kw_material){
            {168, 212, 208}, .roughness = 0.05, .transparency = 0.9, .is_glass = true};
    case KW_PRESET_TRANSPARENT:
        return (kw_material){{120, 160, 210}, .roughness = 0.5, .transparency = 0.5};
    case KW_PRESET_STEEL:
        return (kw_material){{206, 210, 216}, .roughness = 0.35, .metal = 1};
    case KW_PRESET_GOLD:
        return (kw_material){{255, 206, 110}, .roughness = 0.25, .metal = 1};
    case KW_PRESET_COPPER:
        return (kw_material){{244, 162, 128}, .roughness = 0.3, .metal = 1};
    default:
        return (kw_material){{120, 160, 210}, .roughness = 0.4};
    }
}

kw_status kw_material_check(const kw_material *material, kw_error *error)
{
    if (!material)
        return KW_OK;
    KW_TRY(kw_check_range("`kw_material.roughness`", material->roughness, 0, 1, error));
    KW_TRY(kw_check_range("`kw_material.metal`", material->metal, 0, 1, error));
    return kw_check_range("`kw_material.transparency`", material->transparency, 0, 1, error);
}

static kw_optional_material copy_of(const kw_material *material)
{
    return material ? (kw_optional_material){true, *material} : (kw_optional_material){0};
}

kw_status kw_object_set_material(kw_object *object, const kw_material *material, kw_error *error)
{
    KW_REQUIRE(object, error);
    KW_TRY(kw_material_check(material, error));
    object->scene->revision++;
    object->own = copy_of(material);
    return KW_OK;
}

kw_status kw_object_set_face_material(kw_object *object, size_t face, const kw_material *material,
                                      kw_error *error)
{
    KW_REQUIRE(object, error);
    KW_TRY(kw_material_check(material, error));
    if (face >= object->shape->face_count)
        return KW_FAIL(error, KW_ERROR_ARGUMENT, "the model has no surface %zu", face);
    const size_t slot = kw_shape_slot(object->shape, face);
    if (slot == KW_NO_INDEX)
        return KW_OK;
    object->faces =
        object->faces ? object->faces : calloc(object->shape->slot_count, sizeof *object->faces);
    if (!object->faces)
        return KW_OUT_OF_MEMORY(error);
    const kw_optional_material old = object->faces[slot], new = copy_of(material);
    object->face_materials += (size_t) new.is_set - old.is_set;
    object->transparent_faces +=
        (size_t)(new.material.transparency > 0) - (old.material.transparency > 0);
    object->faces[slot] = new;
    object->scene->revision++;
    return KW_OK;
}
