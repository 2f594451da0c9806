// What surfaces are made of, and what lights them.
#ifndef KNOTWORK_MATERIAL_H
#define KNOTWORK_MATERIAL_H

#include "knotwork/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/// Start from kw_material_preset().
typedef struct kw_material {
    kw_colour colour;
    bool keeps_colour;   ///< instead, show what the view does: heights, or the file's colours
    double roughness;    ///< from 0, a mirror finish, to 1, matte
    double metal;        ///< from 0 to 1; a metal's colour is that of its reflections
    double transparency; ///< from 0 to 1: the share of light that passes one face
    bool is_glass;       ///< reflections stay whole, and it darkens where it is seen edge on
} kw_material;

typedef enum kw_preset {
    KW_PRESET_PLASTIC = 0,
    KW_PRESET_CLAY, ///< matte terracotta
    KW_PRESET_GLAZE,
    KW_PRESET_GLASS,
    KW_PRESET_TRANSPARENT, ///< plastic that lets half the light through
    KW_PRESET_STEEL,
    KW_PRESET_GOLD,
    KW_PRESET_COPPER,
} kw_preset;

/// An unknown one is plastic.
KW_API kw_material kw_material_preset(kw_preset preset);

#define KW_MAX_LIGHTS 8

typedef enum kw_light_kind {
    KW_LIGHT_SUN = 0, ///< parallel rays
    KW_LIGHT_POINT,
    KW_LIGHT_AMBIENT, ///< even, from all sides
} kw_light_kind;

typedef struct kw_light {
    kw_light_kind kind;
    kw_vec3 place; ///< of a point light, or the direction towards a sun, in the scene's coordinates
    kw_colour colour;
    double strength;     ///< at 1, a matte face that looks at the light has its full colour
    double distance;     ///< at which a point light has that strength; 0 if it does not fade
    bool follows_camera; ///< `place` is from the eye: x is to the right, y up, and z backwards
} kw_light;

#ifdef __cplusplus
}
#endif

#endif
