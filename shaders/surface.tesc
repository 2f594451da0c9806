#version 410 core
// Asks the tessellator for one vertex at each end of each segment.

layout(vertices = 1) out;

in ivec4 vertex_net[];
in ivec4 vertex_spans[];
in ivec4 vertex_part[];

patch out ivec4 net;
patch out ivec4 spans;
patch out ivec4 part;

void main()
{
    net = vertex_net[0];
    spans = vertex_spans[0];
    part = vertex_part[0];

    vec2 segments = vec2(vertex_part[0].zw);
    gl_TessLevelOuter[0] = segments.y;
    gl_TessLevelOuter[1] = segments.x;
    gl_TessLevelOuter[2] = segments.y;
    gl_TessLevelOuter[3] = segments.x;
    gl_TessLevelInner[0] = segments.x;
    gl_TessLevelInner[1] = segments.y;
}
