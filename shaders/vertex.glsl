// Places a vertex of a patch on the surface. A curve is a ribbon: a band of constant width on the
// screen.

#include "lens.glsl"
#include "spline.glsl"
#include "surfel.glsl"
#include "clip.glsl"

uniform vec2 stroke;    // half a curve's width, and how far it is lifted, in pixels
uniform float seal;     // in pixels
uniform float seen_turn; // if backs are culled, 1 or -1 as u turns to v on the triangles that stay
uniform vec3 grid_cells; // in a unit of the model's box

out Vertex { SURFEL };
invariant gl_Position; // neighbouring cells may be drawn by different programs

#if STAGE == CAPTURE
out vec3 captured_point;
out vec3 captured_normal;
out vec2 captured_t;
out ivec4 captured_place; // span records in u and v, the surface, and the instance
#endif

vec2 screen_way(vec4 position, vec3 way)
{
    return unit(direction_of(vec3(pixel_step(position, way), 0))).xy;
}

// A curve's ends are drawn on by half its width, which fills the notch at a corner.
vec4 widened(vec3 eye, vec3 tangent, vec2 coordinates)
{
    vec4 position = lifted(eye, stroke.y);
    vec2 along = screen_way(position, tangent);
    float beyond = (STAGE == EDGES ? 0.3 : 0.7) * (float(coordinates.x == 1) - float(coordinates.x == 0));
    return shifted(position, stroke.x * (vec2(-along.y, along.x) * (2 * coordinates.y - 1) + along * beyond));
}

// Two faces put their own vertices on an edge that they share, so slivers open between them. Each
// moves those vertices outwards on the screen, by as much as its chords can fall short.
vec4 sealed(vec4 position, vec2 share, vec3 du, vec3 dv)
{
    vec4 sides = vec4((ivec4(detail.w) >> ivec4(0, 1, 2, 3)) & 1) * vec4(equal(share.xyxy, vec4(0, 0, 1, 1)));
    vec2 u = screen_way(position, du), v = screen_way(position, dv);
    vec2 way = (sides.zw - sides.xy) * (seen_turn != 0 ? seen_turn : sign(u.x * v.y - u.y * v.x));
    vec2 a = way.x * vec2(v.y, -v.x), b = way.y * vec2(-u.y, u.x);
    return position.w > 0 ? shifted(position, seal * (a + b) / max(1 + dot(a, b), 0.35)) : position;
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

// `coordinates` run from 0 to 1 over the patch.
void place_vertex(vec2 coordinates)
{
    vec2 share = snap(coordinates);
#if CURVE
    share.y = 0;
#endif
    // The far edge is taken as given, so that it is exactly the next patch's near edge.
    vec2 last = vec2(spans.zw);
    precise vec2 place = range.xy + share * (last + range.zw - range.xy);
    vec2 span = mix(min(floor(place), last), last, equal(share, vec2(1)));
    vec2 t = mix(min(place - span, 1), range.zw, equal(share, vec2(1)));
    ivec2 record = spans.xy + ivec2(span) * RECORD_TEXELS;

    vec3 normal;
    Jet jet = evaluate_with_normal(net.xy, record, t, normal);
    mat3x4 to_eye = instance_map(instance, TO_EYE);
    vec4 point = vec4(jet.point, 1);
    vec3 eye = point * to_eye, du = carried(jet.du, to_eye), dv = carried(jet.dv, to_eye);
    gl_Position = projection * vec4(eye, 1);
    surfel.normal_height = vec4(unit(cross(du, dv)), dot(point, instance_row(instance, HEIGHT_ROW)));
    clip_at(eye, int(instance_row(instance, TRAITS).y));
#if CURVE
    gl_Position = widened(eye, carried(jet.du + 1e-4 * (0.5 - t.x) * jet.duu, to_eye), coordinates);
#elif SEALED
    gl_Position = sealed(gl_Position, share, du, dv);
#endif
#if PLACED
    surfel.place = vec4(mix(span_start(record), span_start(record + RECORD_TEXELS), t), span + t);
    surfel_net = net;
    surfel_spans = spans;
    surfel_instance = instance;
    surfel_dense = dense;
#endif
#if SEEN
    surfel.eye = eye;
#endif
#if IN_SHAPE
    mat3x4 to_shape = instance_map(instance, TO_SHAPE);
    surfel.point = point * to_shape;
#endif
#if LIGHTING == STUDIO
    surfel.outward = instance_row(instance, TRAITS).z *
                     unit(cross(carried(jet.du, to_shape) * grid_cells, carried(jet.dv, to_shape) * grid_cells));
#endif
#if COLOURING == LEVEL
    surfel.level = log2(detail.z);
#endif
#if STROKE
    surfel.across = stroke.x * (2 * coordinates.y - 1);
#endif
#if STAGE == CAPTURE
    captured_point = jet.point;
    captured_normal = normal;
    captured_t = t;
    captured_place = ivec4(record, net.z, instance);
#endif
}
