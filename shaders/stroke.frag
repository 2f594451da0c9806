#version 410 core
#extension GL_GOOGLE_include_directive : require
// An edge or an outline, which fades over its outermost pixel.

#include "kind.glsl"
#include "surfel.glsl"
#include "trim.glsl"

uniform vec2 stroke; // half its width, with half of that pixel
uniform vec3 ink;
uniform float least_cover;

in Vertex { SURFEL };
out vec4 colour;

void main()
{
    colour = vec4(ink, 1) * clamp(stroke.x - abs(surfel.across), 0, 1);
    if (colour.a < least_cover)
        discard;
#if TRIMMED
    if (HAS_TRIMS && trim_depth(trim_level(surfel_net.w, 3000), surfel.place.xy, vec3(1, 0, 1), 1e-9) < 0)
        discard;
#endif
}
