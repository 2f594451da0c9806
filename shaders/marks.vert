#version 410 core
#extension GL_GOOGLE_include_directive : require
// Dots at points, and the legs of a control net, at a size in pixels. Each is two triangles.

#include "lens.glsl"

uniform samplerBuffer marked; // points in box coordinates
uniform ivec3 rows;           // first point, length of a row, and rows; 0 rows for dots
uniform mat4 box_to_eye;
uniform vec2 mark_size; // half of it, in pixels; and the near depth

out vec2 offset;

vec4 eye_of(int index)
{
    return box_to_eye * vec4(texelFetch(marked, rows.x + index).xyz, 1);
}

void main()
{
    int mark = gl_VertexID / 6, corner = int[](0, 1, 2, 2, 1, 3)[gl_VertexID % 6];
    offset = vec2(corner % 2, corner / 2) * 2 - 1;
    vec2 shift = offset;
    vec4 eye = eye_of(rows.z == 0 ? mark : mark / 2);
    if (rows.z > 0) {
        int from = mark / 2, to = from + (mark % 2 == 0 ? 1 : rows.y);
        bool exists = to < rows.y * rows.z && (mark % 2 == 1 || to % rows.y > 0);
        vec4 ends[2] = vec4[](eye, eye_of(exists ? to : from));
        for (int k = 0; k < 2; k++)
            if (-ends[k].z < mark_size.y && -ends[1 - k].z > mark_size.y)
                ends[k] = mix(ends[k], ends[1 - k], (mark_size.y + ends[k].z) / (ends[k].z - ends[1 - k].z));
        vec4 a = projection * ends[0], b = projection * ends[1];
        vec2 along = (b.xy / b.w - a.xy / a.w) * viewport.xy;
        shift = exists ? vec2(-along.y, along.x) * offset.y / max(length(along), 1e-9) : vec2(0);
        eye = ends[corner % 2];
        offset = vec2(0);
    }
    // A mark on the surface is lifted by a few times its size, or half of it would be buried.
    gl_Position = shifted(lifted(eye.xyz, 3 * mark_size.x), shift * mark_size.x);
}
