// The lines that lie on a surface: contours, knot lines, the sides of triangles, and where it is cut.

uniform vec3 contours; // z times x, plus y, counts the steps; z is 1 to draw knot lines
// If x is not 0, z is a logarithm: 10^(z x + y), less its z, is the height in steps. w is 1 for decades.
uniform vec4 log_contours;
uniform float line_width; // in pixels

#if CLIPPED
uniform vec4 clip_planes[6];
uniform float cut_line; // the width of a line along them
#endif

#if WIREFRAME
in vec3 barycentric;
#endif

// How much of the pixel a line at whole values covers. Lines fade out before they crowd.
float line_at(float value, float width)
{
    float slope = length(vec2(dFdx(value), dFdy(value)));
    float pixels = abs(value - round(value)) / max(slope, 1e-20);
    return clamp(0.5 * width + 0.5 - pixels, 0, min(width, 1)) * float(slope > 1e-7) *
           (1 - smoothstep(0.15, 0.4, slope * width));
}

// Whole numbers are contours. A decade has five: at 1, 2, 4, 6 and 8.
float contour_count(float z)
{
    if (log_contours.x == 0)
        return z * contours.x + contours.y;
    float height = pow(10, z * log_contours.x + log_contours.y) - log_contours.z;
    if (log_contours.w == 0)
        return height;
    height = max(height, 0.3 * log_contours.z);
    float decade = floor(log2(height) / log2(10.0)), digit = height / pow(10, decade);
    return 5 * decade + min(digit - 1, digit / 2);
}

float ink_at(float height, vec2 in_spans)
{
    float ink = 0;
#if LINES
    float steps = contour_count(height);
    ink = max(0.5 * line_at(steps, 0.8 * line_width), 0.62 * line_at(steps / 5, 1.3 * line_width));
    ink = max(ink, 0.6 * contours.z * max(line_at(in_spans.x, line_width), line_at(in_spans.y, line_width)));
#endif
#if WIREFRAME
    vec3 dx = dFdx(barycentric), dy = dFdy(barycentric);
    vec3 pixels = barycentric * inversesqrt(dx * dx + dy * dy + 1e-20);
    ink = max(ink, 0.6 * clamp(0.5 * line_width + 0.5 - min(pixels.x, min(pixels.y, pixels.z)), 0, 1));
#endif
#if CLIPPED && !CURVE
    for (int k = 0; k < 6; k++) {
        float height = dot(clip_planes[k], vec4(surfel.eye, 1)), slope = length(vec2(dFdx(height), dFdy(height)));
        if (k != int(instance_row(surfel_instance, TRAITS).y) && height < (cut_line + 0.5) * slope)
            ink = max(ink, min(cut_line, 0.9) * min(cut_line + 0.5 - height / slope, 1));
    }
#endif
    return ink;
}
