// Which samples of a pixel a trimmed face covers.
//
// The triangle only guesses the parameters under a sample. One Gauss-Newton step on the exact
// surface corrects them, so two faces agree on their edge however coarse their triangles are. Where
// the face is seen edge on, depth damps the step, and the face is grown by what the step leaves.

#include "trim.glsl"

uniform vec2 sample_offsets[16]; // from the middle of the pixel
uniform int sample_count;
uniform vec2 trim_growth; // in pixels; and 1 to add what the step leaves

// The surface at `place` is drawn `miss` pixels from the middle of this one. The columns of `steps`
// are its derivatives by u and v, in pixels: on the screen, and in depth.
int covered_samples(int first, vec2 place, vec2 miss, mat2x3 steps)
{
    vec3 u = steps[0] * vec3(1, 1, 1.0 / 6), v = steps[1] * vec3(1, 1, 1.0 / 6);
    float uu = dot(u, u) + 1e-6, uv = dot(u, v), vv = 1.00001 * dot(v, v) + 1e-6, area = uu * vv - uv * uv;
    vec3 metric = vec3(uu, uv, sqrt(area)) * inversesqrt(uu);
    mat2 to_pixels = mat2(u.xy, v.xy), to_place = mat2(vv, -uv, -uv, uu) * transpose(to_pixels) / area;
    int level = trim_level(first, sqrt(max(uu, vv))), mask = 0;

    // The middle comes first, and settles all but the pixels on an edge.
    for (int k = -1; k < sample_count; k++) {
        vec2 wanted = (k < 0 ? vec2(0) : sample_offsets[k]) - miss, step = to_place * wanted;
        float growth = trim_growth.x + trim_growth.y * min(length(to_pixels * step - wanted), 2);
        float clear = growth + (k < 0 && sample_count > 0 ? 0.75 : 0);
        float depth = trim_depth(level, place + step, metric, clear + 0.01);
        if (k < 0 && (abs(depth) > clear || sample_count == 0))
            return depth > -growth ? -1 : 0;
        mask |= k >= 0 && depth > -growth ? 1 << k : 0;
    }
    return mask;
}
