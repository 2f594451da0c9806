#version 410 core
#extension GL_GOOGLE_include_directive : require
// Places a vertex on the surface. A ribbon is a band of constant width on the screen, along a curve
// or along one side of a patch.

#define PATCH patch in
#include "patch.glsl"
#include "spline.glsl"
#include "surfel.glsl"

layout(quads, SPACING, ccw) in;

uniform mat4 box_to_eye;
uniform mat3 normal_to_eye;
uniform mat4 projection;
uniform vec3 ribbon_size; // half its width in clip coordinates, along x and y; its lift, in those halves

out Vertex { SURFEL };

#if CAPTURE
out vec3 captured_point;
out vec3 captured_normal;
out vec2 captured_t;
out ivec3 captured_place; // span records in u and v, and the surface
#endif

// A curve's ends are drawn on by half its width, which fills the notch at a corner.
vec4 widen(vec4 eye, vec3 tangent)
{
    vec4 position = projection * eye;
    vec4 lifted = projection * (eye + vec4(0, 0, ribbon_size.z * ribbon_size.y * position.w / projection[1][1], 0));
    position.z = lifted.z / lifted.w * position.w;
    vec4 motion = projection * (box_to_eye * vec4(direction_of(tangent), 0));
    vec2 along = unit(vec3((motion.xy * position.w - position.xy * motion.w) / ribbon_size.xy, 0)).xy;
    float beyond = (DEGREE_V == 0 ? 0.7 : 0) * (float(gl_TessCoord.x == 1) - float(gl_TessCoord.x == 0));
    vec2 offset = vec2(-along.y, along.x) * (2 * gl_TessCoord.y - 1) + along * beyond;
    return position + position.w * vec4(offset * ribbon_size.xy, 0, 0);
}

// Moves a vertex to the nearest end of a segment, where the patch has given their number. That also
// restores the digits that a tessellator, with its 16 bits, has lost.
vec2 snap(vec2 share)
{
    vec2 segments = detail.xy + vec2(equal(share.yx, vec2(0))) * edge_segments.yx +
                    vec2(equal(share.yx, vec2(1))) * edge_segments.wz;
    vec2 count = floor(share * segments + 0.5);
    precise vec2 snapped = mix(count / max(segments, 1), vec2(1), equal(count, segments));
    return mix(share, snapped, greaterThan(segments, vec2(0)));
}

void main()
{
    vec2 share = snap(gl_TessCoord.xy);
#if RIBBON
    int side = int(detail.w);
    share = side % 2 == 0 ? vec2(side / 2, share.x) : vec2(share.x, side / 2);
#endif
    // The far edge is taken as given, so that it is exactly the next patch's near edge.
    vec2 last = vec2(spans.zw);
    precise vec2 place = range.xy + share * (last + range.zw - range.xy);
    vec2 span = mix(min(floor(place), last), last, equal(share, vec2(1)));
    vec2 t = mix(min(place - span, 1), range.zw, equal(share, vec2(1)));
    ivec2 record = spans.xy + ivec2(span) * RECORD_TEXELS;

    vec3 normal;
    Jet jet = evaluate_with_normal(net.xy, record, t, normal);
    vec4 eye = box_to_eye * vec4(jet.point, 1);
    gl_Position = projection * eye;
    surfel.normal_height = vec4(unit(normal_to_eye * normal), jet.point.z);
#if RIBBON
    gl_Position = widen(eye, side % 2 == 0 ? jet.dv : jet.du + 1e-4 * (0.5 - t.x) * jet.duu);
#endif
#if PLACED
    surfel.place = vec4(mix(span_start(record), span_start(record + RECORD_TEXELS), t), span + t);
    surfel_net = net;
    surfel_spans = spans;
#endif
#if REFLECTING
    surfel.point = jet.point;
#endif
#if COLOURING == LEVEL
    surfel.level = log2(detail.z);
#endif
#if CAPTURE
    captured_point = jet.point;
    captured_normal = normal;
    captured_t = t;
    captured_place = ivec3(record, net.z);
#endif
}
