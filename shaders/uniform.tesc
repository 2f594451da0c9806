#version 410 core
#extension GL_GOOGLE_include_directive : require
// Cuts a tile into patches of equal segments, the same number to every span.

#define PATCH patch out
#include "patch.glsl"
#include "instance.glsl"
#include "selection.glsl"

layout(vertices = 1) out;

uniform isamplerBuffer tiles;
uniform int first_tile;
uniform ivec2 tile_spans;
uniform ivec2 tile_segments;
uniform ivec2 tile_parts;
uniform bool equally_spaced;

in ivec2 patch_number[];

void main()
{
    int parts = tile_parts.x * tile_parts.y;
    int tile = first_tile + patch_number[0].x / parts, number = patch_number[0].x % parts;
    ivec2 part = ivec2(number / tile_parts.y, number % tile_parts.y);
    ivec4 own = texelFetch(tiles, 2 * tile + 1);

    // Whole numbers, so that a patch ends exactly where the next one starts.
    ivec4 segment = tile_segments.xyxy * ivec4(part, part + 1) / tile_parts.xyxy;
    ivec4 span = min(segment * tile_spans.xyxy / tile_segments.xyxy, own.zwzw);
    ivec4 rest = segment * tile_spans.xyxy - span * tile_segments.xyxy;
    vec2 segments = vec2(segment.zw - segment.xy);

    instance = patch_number[0].y;
    net = texelFetch(tiles, 2 * tile);
    spans = ivec4(own.xy + span.xy * max((ivec2(DEGREE_U, DEGREE_V) + 1) / 2, 1), span.zw - span.xy);
    range = mix(vec4(rest) / vec4(tile_segments.xyxy), vec4(1), equal(rest, tile_segments.xyxy));
    edge_segments = vec4(0);
    detail = vec4(equally_spaced ? segments : vec2(0), float(tile_segments.x) / float(tile_spans.x), 0);
    for (int side = 0; side < 4; side++)
        gl_TessLevelOuter[side] = segments[1 - side % 2] * float(is_wanted(instance, net.z));
    gl_TessLevelInner[0] = segments.x;
    gl_TessLevelInner[1] = segments.y;
}
