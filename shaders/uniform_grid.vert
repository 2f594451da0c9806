#version 410 core
#extension GL_GOOGLE_include_directive : require
// A patch of a tile, as an instanced grid.

#define PATCH(type, name) type name = type(0)
#include "patch.glsl"
#include "instance.glsl"
#include "kind.glsl"
#include "selection.glsl"
#include "tile.glsl"
#include "vertex.glsl"
#include "grid.glsl"

uniform int first_instance;

void main()
{
    instance = first_instance;
    take_tile(grid.z + gl_InstanceID);
    place_in_grid();
}
