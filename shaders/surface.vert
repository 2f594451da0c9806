#version 410 core
// A patch has one vertex and no attributes: its number says which part of which tile it is.

uniform isamplerBuffer tiles;
uniform int first_tile;
uniform ivec2 tile_segments;
uniform ivec2 tile_parts;

out ivec4 vertex_net;   // first control point, row length, surface
out ivec4 vertex_spans; // first span record in u and v; last span that may be used, from the first
out ivec4 vertex_part;  // first segment in u and v; number of segments

void main()
{
    int parts = tile_parts.x * tile_parts.y;
    int tile = first_tile + gl_VertexID / parts;
    int number = gl_VertexID % parts;
    ivec2 part = ivec2(number / tile_parts.y, number % tile_parts.y);
    ivec2 first = tile_segments * part / tile_parts;

    vertex_net = texelFetch(tiles, 2 * tile);
    vertex_spans = texelFetch(tiles, 2 * tile + 1);
    vertex_part = ivec4(first, tile_segments * (part + 1) / tile_parts - first);
}
