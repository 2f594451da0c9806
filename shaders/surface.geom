#version 410 core
// For the wireframe: tells each fragment where it is in its triangle. Line polygon mode would do
// without this stage, but Mesa's software renderers draw it wrongly after tessellation.

#ifndef GLAZE
#define GLAZE 1
#endif

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

in Shading { vec4 normal_height; } corners[];
out Shading { vec4 normal_height; };
#if GLAZE
in Glazing { vec3 eye; vec3 sky_place; vec3 sky_step; } glazed[];
out Glazing { vec3 eye; vec3 sky_place; vec3 sky_step; };
#endif
out vec3 barycentric;

void main()
{
    for (int k = 0; k < 3; k++) {
        gl_Position = gl_in[k].gl_Position;
        normal_height = corners[k].normal_height;
#if GLAZE
        eye = glazed[k].eye;
        sky_place = glazed[k].sky_place;
        sky_step = glazed[k].sky_step;
#endif
        barycentric = vec3(k == 0, k == 1, k == 2);
        EmitVertex();
    }
}
