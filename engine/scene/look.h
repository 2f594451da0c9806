// How an object is shaded in a view.
#pragma once

#include "scene/object.h"

typedef enum kw_lighting { KW_LIGHTING_MATTE, KW_LIGHTING_STUDIO, KW_LIGHTING_LAMPS } kw_lighting;

typedef struct kw_look {
    int32_t colouring; // a kw_colouring or a kw_paint
    int32_t lighting;
    int32_t materials;           // the shaders need its materials
    int32_t opaque, transparent; // it may have such faces
} kw_look;

/// Two texels, as material.glsl reads them.
typedef struct kw_material_record {
    float colour[3], opacity;
    float roughness, metal, glass, own_colour;
} kw_material_record;

kw_look kw_look_of(const kw_object *object, const kw_view *view);

/// Of one slot, or with KW_NO_INDEX of the object as a whole.
kw_material_record kw_material_record_of(const kw_object *object, size_t slot, const kw_view *view);

/// From sRGB to linear light.
double kw_decode(double srgb);
kw_vec3 kw_linear_colour(kw_colour colour);
