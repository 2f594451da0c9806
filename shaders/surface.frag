#version 410 core
#extension GL_GOOGLE_include_directive : require
// Colours a pixel of a surface or a curve. Alpha is premultiplied.

#include "instance.glsl"
#include "kind.glsl"
#include "lens.glsl"
#include "material.glsl"
#include "spline.glsl"
#include "surfel.glsl"

in Vertex { SURFEL };
out vec4 colour;

// What comes from within a surface, and what it reflects.
struct Shine {
    vec3 body, gloss;
};

#include "coverage.glsl"
#include "lines.glsl"
#include "paint.glsl"
#if LIGHTING == STUDIO
#include "studio.glsl"
#elif LIGHTING == LAMPS
#include "lamps.glsl"
#else
#include "matte.glsl"
#endif

uniform mat3 scene_to_eye;
uniform vec3 ink;
uniform float overhang; // its sine
uniform vec2 thin_heights[4];
uniform sampler2D peeled; // the depths of the last transparent layer
uniform vec2 depth_sense; // 1 if depth rises with distance, or -1; and its share of clip z

#if PLACED
// Finds the span from the interpolated guess. Returns where it starts and ends, from 0 to 1.
vec4 locate(out ivec2 record, out vec2 t, out vec2 in_spans)
{
    ivec2 span = clamp(ivec2(surfel.place.zw), ivec2(0), surfel_spans.zw);
    vec2 start, end;
    for (int step = 0; step < 64; step++) {
        record = surfel_spans.xy + span * RECORD_TEXELS;
        start = span_start(record);
        end = span_start(record + RECORD_TEXELS);
        ivec2 move = ivec2(greaterThan(surfel.place.xy, end)) - ivec2(lessThan(surfel.place.xy, start));
        ivec2 next = clamp(span + move, ivec2(0), surfel_spans.zw);
        if (next == span)
            break;
        span = next;
    }
    t = clamp((surfel.place.xy - start) / max(end - start, 1e-30), 0, 1);
    in_spans = vec2(span) + t;
    return vec4(start, end);
}
#endif

vec3 decoded(vec3 srgb)
{
    return mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3(2.4)), greaterThan(srgb, vec3(0.04045)));
}

// What rests on the ground does not overhang.
vec3 warned(vec3 lit, float height, vec3 normal)
{
    bool thin = false, steep = -normal.z > overhang && height > -0.9999;
    for (int k = 0; k < 4; k++)
        thin = thin || (height > thin_heights[k].x && height < thin_heights[k].y);
    return mix(lit, thin ? vec3(0.9, 0.12, 0.1) : vec3(1, 0.62, 0.05), thin || steep ? 0.65 : 0);
}

#if CLIPPED
#define CUT (instance_row(surfel_instance, TRAITS).y >= 0)
#else
#define CUT false
#endif

// A cut face is paler, and hatched as in a drawing: each solid in a way of its own.
vec3 cut(vec3 lit)
{
#if CLIPPED
    int number = (int(instance_row(surfel_instance, SLOTS).z) * 40503 >> 9) + surfel_net.z;
#else
    int number = 0;
#endif
    float hatch = line_at((gl_FragCoord.x + (number % 2 * 2 - 1) * gl_FragCoord.y) / ((8 + (number & 2)) * line_width), line_width);
    return CUT ? mix(lit, vec3(1, 0.97, 0.9), 0.3) * (1 - (LIGHTING == MATTE ? 0.35 : 0) * hatch) : lit;
}

#if LIGHTING != MATTE
// Glass lets less through where the way across it is longer, and adds its reflections whole.
vec4 blended(Material m, Shine shine, float facing)
{
    vec4 plain = vec4(developed(shine.body + shine.gloss), 1) * m.opacity;
#if STAGE == LAYER
    float opacity = 1 - pow(1 - m.opacity, 1 / max(facing * facing, 0.08));
    vec3 gloss = developed(shine.gloss * shine.gloss * 2);
    float bright = max(gloss.r, max(gloss.g, gloss.b));
    vec4 glass = vec4(gloss, bright) + (1 - bright) * vec4(developed(shine.body * (0.25 + 0.75 * facing)), 1) * opacity;
    plain = mix(plain, glass, m.glass);
#endif
    return plain;
}
#endif

vec4 shade(Jet jet, float height, vec3 normal)
{
#if SEEN
    vec3 view = towards_eye(surfel.eye);
#else
    vec3 view = vec3(0, 0, 1);
#endif
    float side = gl_FrontFacing ? 1 : -1;
    normal *= side;
    Material m = material_of(surfel_instance, surfel_net.z);
    vec3 painted = paint(jet, height, normal, view);
    vec4 picture = decal();
#if CURVE
    return vec4(mix(ink, pow(m.colour, vec3(1 / 2.2)), m.own_colour), 1);
#elif COLOURING == NORMAL
    return vec4(0.5 + 0.5 * (normal * scene_to_eye), 1) * m.opacity;
#elif LIGHTING == MATTE
    return vec4(cut(matte(picture.rgb + (1 - picture.a) * painted, normal)), 1) * m.opacity;
#else
    m.colour = mix(COLOURING == GLAZE ? glaze : decoded(painted), m.colour, COLOURING == FIELD ? 0 : m.own_colour);
    m.colour = COLOURING >= PICTURE ? mix(m.colour, decoded(picture.rgb / max(picture.a, 1e-3)), picture.a) : m.colour;
    m.colour = CUT && COLOURING == GLAZE ? vec3(0.72, 0.55, 0.4) : m.colour; // the clay under a glaze
    m.roughness = CUT ? 1 : m.roughness;
    m.metal = CUT ? 0 : m.metal;
#if LIGHTING == STUDIO
    bool clear = STAGE == LAYER || CUT;
    Shine shine = shine_of(m, normal, view, clear ? 1 : openness(surfel.point, side * unit(surfel.outward)));
#else
    Shine shine = shine_of(m, normal, view, surfel.eye);
#endif
    vec4 lit = blended(m, shine, abs(dot(normal, view)));
    return vec4(warned(cut(lit.rgb / max(lit.a, 1e-6)), height, normal * scene_to_eye), 1) * lit.a;
#endif
}

#if TRIMMED
// The arguments of covered_samples.
struct Footprint {
    vec2 place, miss;
    mat2x3 steps;
};

Footprint exact_footprint(Jet jet, vec4 span, vec2 t, mat3x4 to_eye)
{
    vec4 position = projection * vec4(vec4(jet.point, 1) * to_eye, 1);
    vec2 width = max(span.zw - span.xy, 1e-9);
    vec3 du = vec4(jet.du, 0) * to_eye / width.x, dv = vec4(jet.dv, 0) * to_eye / width.y;
    float pixel = pixel_length * position.w;
    return Footprint(span.xy + t * width, viewport.zw + viewport.xy * position.xy / position.w - gl_FragCoord.xy,
                     mat2x3(pixel_step(position, du), du.z / pixel, pixel_step(position, dv), dv.z / pixel));
}

Footprint flat_footprint()
{
    vec2 across = dFdx(surfel.place.xy), up = dFdy(surfel.place.xy);
    float area = across.x * up.y - across.y * up.x;
    mat2 steps = mat2(up.y, -across.y, -up.x, across.x) / (abs(area) > 1e-16 ? area : 1e-16);
    vec2 rise = vec2(dFdx(surfel.eye.z), dFdy(surfel.eye.z)) * gl_FragCoord.w / pixel_length * steps;
    return Footprint(surfel.place.xy, vec2(0), mat2x3(steps[0], rise.x, steps[1], rise.y));
}
#endif

#if STAGE == LAYER
// Where two solids touch, the back of one comes just before the front of the next.
void peel()
{
    vec4 own = projection * vec4(surfel.eye, 1), nearer = lifted(surfel.eye, gl_FrontFacing ? 0 : 0.1);
    gl_FragDepth = clamp(gl_FragCoord.z + depth_sense.y * (nearer.z - own.z) / own.w, 0, 1);
    if (depth_sense.x * (gl_FragDepth - texelFetch(peeled, ivec2(gl_FragCoord.xy), 0).r) <= 0)
        discard;
}
#endif

void main()
{
    // One Newton step is enough, as the normals at the vertices have unit length.
    vec3 normal = surfel.normal_height.xyz;
    normal *= 1.5 - 0.5 * dot(normal, normal);
    float height = surfel.normal_height.w;
    Jet jet = Jet(vec3(0), vec3(0), vec3(0), vec3(0), vec3(0), vec3(0));
    ivec2 record = ivec2(0);
    vec2 t = vec2(0), in_spans = t;
    vec4 span = vec4(0);
#if TRIMMED
    Footprint footprint = flat_footprint();
#endif
#if LINES
    span = locate(record, t, in_spans);
#endif
#if EVALUATED
    if (CURVATURE || TRIMMED * SEALED == 1 || surfel_dense == 0) {
#if !LINES
        span = locate(record, t, in_spans);
#endif
        jet = evaluate_with_normal(surfel_net.xy, record, t, normal);
        mat3x4 to_eye = instance_map(surfel_instance, TO_EYE);
        normal = unit(cross(carried(jet.du, to_eye), carried(jet.dv, to_eye)));
        height = dot(vec4(jet.point, 1), instance_row(surfel_instance, HEIGHT_ROW));
#if TRIMMED
        footprint = exact_footprint(jet, span, t, to_eye);
#endif
    }
#endif
    colour = shade(jet, height, normal);
    colour = mix(colour, vec4(0.04, 0.05, 0.1, 1), ink_at(height, in_spans));
#if LINEAR
    colour.rgb = decoded(colour.rgb / max(colour.a, 1e-6)) * colour.a;
#endif
#if TRIMMED
    int mask = HAS_TRIMS ? covered_samples(surfel_net.w, footprint.place, footprint.miss, footprint.steps) : -1;
#if __VERSION__ >= 400
    gl_SampleMask[0] = mask;
#endif
    if (mask == 0)
        discard;
#endif
#if STAGE == LAYER
    peel();
#endif
}
