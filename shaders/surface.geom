#version 410 core
#extension GL_GOOGLE_include_directive : require
// For the wireframe: tells each fragment where it is in its triangle. Line polygon mode would do
// without this stage, but Mesa's software renderers draw it wrongly after tessellation.

#include "surfel.glsl"

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

in Vertex { SURFEL } corners[];
out Vertex { SURFEL };
out vec3 barycentric;

void main()
{
    for (int k = 0; k < 3; k++) {
        gl_Position = gl_in[k].gl_Position;
        surfel = corners[k].surfel;
#if PLACED
        surfel_net = corners[k].surfel_net;
        surfel_spans = corners[k].surfel_spans;
#endif
        barycentric = vec3(k == 0, k == 1, k == 2);
        EmitVertex();
    }
}
