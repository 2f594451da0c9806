#version 410 core
// For the wireframe: tells each fragment where it is in its triangle. Line polygon mode would do
// without this stage, but Mesa's software renderers draw it wrongly after tessellation.

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

in Shading { vec4 normal_height; } corners[];
out Shading { vec4 normal_height; };
out vec3 barycentric;

void main()
{
    for (int k = 0; k < 3; k++) {
        gl_Position = gl_in[k].gl_Position;
        normal_height = corners[k].normal_height;
        barycentric = vec3(k == 0, k == 1, k == 2);
        EmitVertex();
    }
}
