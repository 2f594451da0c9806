#version 410 core
// Quadrilaterals on the picture, laid out as kw_stroke: lines, panes, swatches and letters.

uniform samplerBuffer strokes;
uniform vec4 region; // its corner and size, in the picture's pixels

out vec2 glyph_place;
out vec4 tint;

void main()
{
    int first = gl_VertexID / 6 * 4, corner = int[](0, 1, 2, 2, 1, 3)[gl_VertexID % 6];
    vec2 share = vec2(corner % 2, corner / 2);
    vec4 sides = texelFetch(strokes, first + 1), glyph = texelFetch(strokes, first + 2);
    vec4 origin = texelFetch(strokes, first);
    vec2 pixel = origin.xy + share.x * sides.xy + share.y * sides.zw + share.x * share.y * origin.zw;
    gl_Position = vec4(2 * (pixel - region.xy) / region.zw - 1, 0, 1);
    glyph_place = mix(glyph.xy, glyph.zw, share);
    tint = texelFetch(strokes, first + 3);
}
