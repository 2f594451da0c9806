#include "scene/look.h"

#include "knotwork/uncertainty.h"

double kw_decode(double srgb)
{
    return srgb < 0.04045 ? srgb / 12.92 : pow((srgb + 0.055) / 1.055, 2.4);
}

kw_vec3 kw_linear_colour(kw_colour colour)
{
    return (kw_vec3){kw_decode(colour.red / 255.0), kw_decode(colour.green / 255.0),
                     kw_decode(colour.blue / 255.0)};
}

// The others show something about the surface, which a material would hide.
static bool gives_way(kw_colouring colouring)
{
    return colouring == KW_COLOUR_HEIGHT || colouring == KW_COLOUR_GLAZE ||
           colouring == KW_COLOUR_OWN;
}

static const kw_material *material_of(const kw_object *object, const kw_view *view)
{
    return object->own.is_set ? &object->own.material : view->material;
}

static bool lacks_values(const kw_object *object, kw_colouring colouring)
{
    const kw_shape *shape = object->shape;
    if (colouring != KW_COLOUR_RESIDUAL && colouring != KW_COLOUR_STD_ERROR)
        return false;
    return shape->is_assembly || shape->slot_count != 1 ||
           (colouring == KW_COLOUR_RESIDUAL
                ? object->data.count == 0
                : !kw_surface_uncertainty_map(kw_model_surface(kw_shape_model(shape), 0)).values);
}

kw_look kw_look_of(const kw_object *object, const kw_view *view)
{
    const kw_material *material = material_of(object, view);
    const bool clear = material && material->transparency > 0, open = gives_way(view->colouring);
    kw_look look = {(int32_t)view->colouring, KW_LIGHTING_MATTE,
                    material || object->face_materials > 0,
                    !clear || object->face_materials > object->transparent_faces,
                    clear || object->transparent_faces > 0};
    if (open && object->coat.texture)
        look.colouring = (int32_t)object->coat.paint;
    else if (lacks_values(object, view->colouring) || (open && material && !material->keeps_colour))
        look.colouring = KW_COLOUR_OWN;
    if (open && (look.materials || view->light_count > 0 || look.colouring == KW_COLOUR_GLAZE))
        look.lighting = view->light_count > 0 ? KW_LIGHTING_LAMPS : KW_LIGHTING_STUDIO;
    look.materials |= look.lighting == KW_LIGHTING_LAMPS;
    return look;
}

kw_material_record kw_material_record_of(const kw_object *object, size_t slot, const kw_view *view)
{
    const kw_material *given = slot != KW_NO_INDEX && object->faces[slot].is_set
                                   ? &object->faces[slot].material
                                   : material_of(object, view);
    const kw_material m =
        given ? *given
              : (kw_material){.keeps_colour = true,
                              .roughness = view->colouring == KW_COLOUR_GLAZE ? 0.1 : 0.6};
    const kw_vec3 c = kw_linear_colour(m.colour);
    // The shaders tell transparent faces by an opacity below 1.
    const double opacity = m.transparency > 0 ? kw_lesser(1 - m.transparency, 0.9999) : 1;
    return (kw_material_record){{(float)c.x, (float)c.y, (float)c.z},
                                (float)opacity,
                                (float)m.roughness,
                                (float)m.metal,
                                m.is_glass,
                                m.keeps_colour ? 0 : 1};
}
