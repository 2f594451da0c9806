#version 410 core
#extension GL_GOOGLE_include_directive : require
// Culls a cell, or picks the levels that keep it within the pixel error. An edge takes the higher
// level of its two cells. Both compute it from the same numbers by the same code, so they agree.
// adaptive_patch.c mirrors this rule to decide where cells are split.

#define PATCH(type, name) patch out type name
#include "patch.glsl"
#include "instance.glsl"
#include "selection.glsl"
#include "cell.glsl"

layout(vertices = 1) out;

uniform vec4 planes[5]; // of the view, in eye coordinates; a visible point is on their positive side
uniform bool equally_spaced;

in ivec2 patch_number[];

// The view, as this instance has it in box coordinates.
vec4 box_planes[5], box_depth;
float box_gain;

void take_view(int own)
{
    mat3x4 to_eye = instance_map(own, TO_EYE);
    for (int k = 0; k < 5; k++)
        box_planes[k] = to_eye * planes[k].xyz + vec4(0, 0, 0, planes[k].w);
    box_depth = to_eye * depth_plane.xyz + vec4(0, 0, 0, depth_plane.w);
    box_gain = gain * instance_row(own, SLOTS).w;
}

// Segments in u and v at which the bound of Filip, Magedson and Markot (1986) is met.
vec2 segments_for(vec2 bend, float twist)
{
    float balance = sqrt((bend.x + 0.1 * twist + 1e-20) / (bend.y + 0.1 * twist + 1e-20));
    return sqrt((bend + twist * vec2(balance, 1 / balance)) / 4);
}

// Zero if the cell is out of view.
vec2 levels_of(int cell)
{
    vec4 centre = numbers(cell, 0), extent = numbers(cell, 1), rest = numbers(cell, 2);
    for (int k = 0; k < 5; k++)
        if (dot(box_planes[k], vec4(centre.xyz, 1)) + dot(abs(box_planes[k].xyz), extent.xyz) < 0)
            return vec2(0);
    float depth = dot(box_depth, vec4(centre.xyz, 1)) - dot(abs(box_depth.xyz), extent.xyz);
    float scale = box_gain / max(depth, near);
    vec2 bend = scale * vec2(centre.w, extent.w);
    precise vec2 even = segments_for(bend, scale * rest.x);
    precise vec2 kinked = segments_for(bend + scale * rest.yz, scale * rest.x);

    // Creases inside a cell cost nothing once there is a vertex on each.
    vec4 ends = numbers(cell, 5);
    vec2 count = max(round(vec2(texelFetch(tiles, TEXELS * cell + 4).zw) + ends.zw - ends.xy), 1);
    bvec2 aligned = greaterThan(kinked * sign(rest.yz), count / 2);
    return clamp(mix(kinked, count * max(ceil(even / count), 1), aligned), 1, 62);
}

// Tessellators join unrelated levels with triangles several segments long, but levels that double
// with short ones. So an edge is cut finer than it needs, and its vertices snap to their places.
float nested(float inner, float segments)
{
    float least = segments + float(!equally_spaced);
    return min(inner * exp2(max(ceil(log2(least / inner) - 1e-3), 0)), 64);
}

void main()
{
    int cell = patch_number[0].x;
    instance = patch_number[0].y;
    take_view(instance);
    ivec4 neighbours = texelFetch(tiles, TEXELS * cell + 6);
    vec2 levels[5];
    for (int k = 0; k < 5; k++) {
        int other = k < 4 ? neighbours[k] : cell;
        levels[k] = other >= 0 ? levels_of(other) : vec2(0);
    }
    vec2 own = levels[4];
    take_cell(cell, instance, ceil(own));

    // Each direction has half the error, so an edge leaves the other half for sealing it.
    vec4 edges, outer;
    for (int side = 0; side < 4; side++) {
        int along = 1 - side % 2;
        edges[side] = ceil(max(own[along], levels[side][along]));
    }
    vec2 inner = equally_spaced ? ceil(own) : own + 0.5;
    for (int side = 0; side < 4; side++)
        outer[side] = nested(inner[1 - side % 2], edges[side]);
#if DEGREE_V == 0
    inner = vec2(edges[1], 1);
    edges = inner.xxxx;
    outer = vec4(1, inner.x + float(!equally_spaced), 1, inner.x + float(!equally_spaced));
#endif
    edge_segments = edges;
    for (int side = 0; side < 4; side++)
        gl_TessLevelOuter[side] = outer[side] * sign(own.x) * float(is_wanted(instance, net.z));
    gl_TessLevelInner[0] = inner.x;
    gl_TessLevelInner[1] = inner.y;
}
