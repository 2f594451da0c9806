// Whether a place is inside a surface's trim loops, by counting the segments that a ray crosses.
// A surface's texels are its number of bands, each band's range of segments, and the segments.

uniform samplerBuffer trims;

bool is_inside(int first, vec2 place)
{
    place = clamp(place, 2e-6, 1 - 2e-6); // a loop often runs along the edge
    ivec2 band = ivec2(texelFetch(trims, first + 1 + int(place.y * texelFetch(trims, first).x)).xy);
    bool inside = false;
    for (int k = band.x; k < band.y; k++) {
        vec4 ends = texelFetch(trims, first + k);
        vec4 from = ends - place.xyxy;
        if ((from.y > 0) != (from.w > 0) && (from.x * from.w > from.z * from.y) == (from.w > 0))
            inside = !inside;
    }
    return inside;
}
