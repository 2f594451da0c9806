// How far a place is inside a surface's trim loops.
//
// The loops are straight segments at four levels of detail, and a surface's first texel says where
// each level starts. A level's texels are its number of bands of v, each band's range of segments,
// and the segments. The side comes from the segments that a ray crosses, in the place's own band.

uniform samplerBuffer trims;

// The coarsest level that is within 1/16 pixel, on a face that is so many pixels across.
int trim_level(int first, float pixels)
{
    vec4 starts = texelFetch(trims, first);
    return first + int(pixels < 7.6 ? starts.w : pixels < 122 ? starts.z : pixels < 1950 ? starts.y : starts.x);
}

ivec2 band_at(int first, float bands, float v)
{
    return ivec2(texelFetch(trims, first + 1 + int(clamp(v * bands, 0, bands - 1))).xy);
}

// In pixels, negative outside, and at most `reach`. A step of (u, v) is as long as the vector
// (metric.x u + metric.y v, metric.z v).
float trim_depth(int first, vec2 place, vec3 metric, float reach)
{
    place = clamp(place, 2e-6, 1 - 2e-6); // a loop often runs along the edge
    float bands = texelFetch(trims, first).x, rise = reach / metric.z, least = reach * reach;
    ivec2 own = band_at(first, bands, place.y);
    int end = band_at(first, bands, place.y + rise).y;
    bool inside = false;
    for (int k = band_at(first, bands, place.y - rise).x; k < end; k++) {
        vec4 from = texelFetch(trims, first + k) - place.xyxy;
        if (k >= own.x && k < own.y && (from.y > 0) != (from.w > 0) &&
            (from.x * from.w > from.z * from.y) == (from.w > 0))
            inside = !inside;
        from = from * metric.xzxz + vec4(from.y, 0, from.w, 0) * metric.y;
        vec2 along = from.zw - from.xy;
        vec2 nearest = from.xy + along * clamp(-dot(from.xy, along) / max(dot(along, along), 1e-30), 0, 1);
        least = min(least, dot(nearest, nearest));
    }
    return (inside ? 1 : -1) * sqrt(max(least, 1e-30));
}
