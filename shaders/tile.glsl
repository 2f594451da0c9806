// Cuts a tile into patches of equal segments, the same number to every span.

uniform isamplerBuffer tiles;
uniform int first_tile;
uniform ivec2 tile_spans;
uniform ivec2 tile_segments;
uniform ivec2 tile_parts;
uniform bool equally_spaced;

// Sets the patch's variables, and returns its segments.
vec2 take_tile(int patch_index)
{
    int parts = tile_parts.x * tile_parts.y;
    int tile = first_tile + patch_index / parts, number = patch_index % parts;
    ivec2 part = ivec2(number / tile_parts.y, number % tile_parts.y);
    ivec4 own = texelFetch(tiles, 2 * tile + 1);

    // Whole numbers, so that a patch ends exactly where the next one starts.
    ivec4 segment = tile_segments.xyxy * ivec4(part, part + 1) / tile_parts.xyxy;
    ivec4 span = min(segment * tile_spans.xyxy / tile_segments.xyxy, own.zwzw);
    ivec4 rest = segment * tile_spans.xyxy - span * tile_segments.xyxy;
    vec2 segments = vec2(segment.zw - segment.xy);

    dense = 0;
    net = texelFetch(tiles, 2 * tile);
    spans = ivec4(own.xy + span.xy * RECORD_TEXELS, span.zw - span.xy);
    range = mix(vec4(rest) / vec4(tile_segments.xyxy), vec4(1), equal(rest, tile_segments.xyxy));
    edge_segments = vec4(0);
    detail = vec4(equally_spaced ? segments : vec2(0), float(tile_segments.x) / float(tile_spans.x), 0);
    return segments;
}
