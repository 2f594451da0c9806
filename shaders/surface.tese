#version 410 core
#extension GL_GOOGLE_include_directive : require
// Places the tessellator's vertices.

#define PATCH(type, name) patch in type name
#include "patch.glsl"
#include "instance.glsl"
#include "kind.glsl"
#include "vertex.glsl"

layout(quads, SPACING, ccw) in;

void main()
{
    place_vertex(gl_TessCoord.xy);
}
