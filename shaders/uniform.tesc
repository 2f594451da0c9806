#version 410 core
#extension GL_GOOGLE_include_directive : require
// Gives a patch of a tile its fixed levels.

#define PATCH(type, name) patch out type name
#include "patch.glsl"
#include "instance.glsl"
#include "kind.glsl"
#include "selection.glsl"
#include "tile.glsl"

layout(vertices = 1) out;

in ivec2 patch_number[];

void main()
{
    instance = patch_number[0].y;
    vec2 segments = take_tile(patch_number[0].x);
    for (int side = 0; side < 4; side++)
        gl_TessLevelOuter[side] = segments[1 - side % 2] * float(is_wanted(instance, net.z));
    gl_TessLevelInner[0] = segments.x;
    gl_TessLevelInner[1] = segments.y;
}
