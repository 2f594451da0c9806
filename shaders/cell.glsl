// A cell, laid out as kw_adaptive_patch.

uniform isamplerBuffer tiles;
uniform vec4 depth_plane; // gives the distance by which the perspective divides
uniform float near;
uniform float gain; // from a length at depth 1 to multiples of the pixel error
uniform vec3 sides; // of the part's box, as its cells measure lengths
uniform float tiny; // the size of a dense cell's triangles, in multiples of the pixel error

const int TEXELS = 7;

vec4 numbers(int cell, int texel)
{
    return intBitsToFloat(texelFetch(tiles, TEXELS * cell + texel));
}

// Sets the patch's variables, but for its instance and its edges.
void take_cell(int cell, int own, vec2 segments)
{
    net = texelFetch(tiles, TEXELS * cell + 3);
    spans = texelFetch(tiles, TEXELS * cell + 4);
    range = numbers(cell, 5);
    vec2 density = segments / (vec2(spans.zw) + range.zw - range.xy);
    detail = vec4(0, 0, sqrt(density.x * density.y), numbers(cell, 2).w);
    vec3 extent = numbers(cell, 1).xyz;
    vec4 depth = instance_map(own, TO_EYE) * depth_plane.xyz + vec4(0, 0, 0, depth_plane.w);
    float nearest = max(dot(depth, vec4(numbers(cell, 0).xyz, 1)) - dot(abs(depth.xyz), extent), near);
    dense = int(2 * length(sides * extent) * gain * instance_row(own, SLOTS).w < tiny * nearest * min(segments.x, segments.y));
}
