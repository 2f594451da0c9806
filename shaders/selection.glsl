// Which faces a pass draws, of an object that has both opaque and transparent ones.

#include "material.glsl"

uniform int wanted; // 1 for the opaque, -1 for the transparent, and 0 for all

bool is_wanted(int instance, int surface)
{
#if MATERIALS
    return wanted == 0 || (material_of(instance, surface).opacity < 1) == (wanted < 0);
#else
    return true;
#endif
}
