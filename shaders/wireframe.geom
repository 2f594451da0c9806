#version 410 core
#extension GL_GOOGLE_include_directive : require
// For the wireframe: tells each fragment where it is in its triangle. Line polygon mode would do
// without this stage, but Mesa's software renderers draw it wrongly after tessellation.

#include "corners.glsl"

layout(triangle_strip, max_vertices = 3) out;

out vec3 barycentric;

void main()
{
    for (int k = 0; k < 3; k++) {
        barycentric = vec3(k == 0, k == 1, k == 2);
        emit(gl_in[k].gl_Position, corners[k].surfel);
    }
}
