#version 410 core
#extension GL_GOOGLE_include_directive : require
// A cell, as an instanced grid.

#define PATCH(type, name) type name = type(0)
#include "patch.glsl"
#include "instance.glsl"
#include "kind.glsl"
#include "selection.glsl"
#include "cell.glsl"
#include "vertex.glsl"
#include "grid.glsl"

uniform isamplerBuffer grids; // laid out as kw_grid_record

void main()
{
    ivec4 own = texelFetch(grids, 2 * (grid.z + gl_InstanceID));
    instance = own.y;
    take_cell(own.x, instance, vec2(own.zw));
    edge_segments = vec4(texelFetch(grids, 2 * (grid.z + gl_InstanceID) + 1));
    place_in_grid();
}
