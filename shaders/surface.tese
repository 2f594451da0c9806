#version 410 core
// Evaluates a NURBS surface and its normal. The engine defines the degrees, so that loops unroll.
#ifndef DEGREE_U
#define DEGREE_U 3
#define DEGREE_V 2
#define RATIONAL 1
#define SINGULAR 1
#define CAPTURE 1
#define GLAZE 1
#endif

layout(quads, equal_spacing, ccw) in;

uniform samplerBuffer points;  // x, y, z within the model's box, and the weight
uniform samplerBuffer records; // one for each knot span
uniform ivec2 tile_spans;
uniform ivec2 tile_segments;
uniform int attempts; // a uniform, so that the rare second attempt stays a loop and is skipped
uniform mat4 box_to_eye;
uniform mat3 normal_to_eye;
uniform mat4 projection;

patch in ivec4 net;
patch in ivec4 spans;
patch in ivec4 part;

out Shading { vec4 normal_height; }; // the normal in eye coordinates, and the height from 0 to 1

#if GLAZE
uniform vec3 sky_scale; // from box coordinates to those of the grid of light
uniform vec3 sky_centre;
uniform vec3 sky_cells; // in a unit of box coordinates
out Glazing { vec3 eye; vec3 sky_place; vec3 sky_step; };
#endif

#if CAPTURE
out vec3 captured_point;
out vec3 captured_normal;
out vec2 captured_t;
out ivec3 captured_place; // span records in u and v, and the surface
#endif

const int MAX_DEGREE = max(DEGREE_U, DEGREE_V);
const ivec2 RECORD_TEXELS = (ivec2(DEGREE_U, DEGREE_V) + 1) / 2;

struct Basis {
    int first; // control point
    float value[MAX_DEGREE + 1];
    float slope[MAX_DEGREE + 1]; // up to a positive factor
};

// The Cox-de Boor recurrence on a span scaled to [0, 1]. A record holds the first control point,
// a spare number, and then pairs of ever farther knots: the distance below 0, and the knot above 1.
Basis basis_at(int record, int degree, float t)
{
    Basis basis;
    float left[MAX_DEGREE + 2], right[MAX_DEGREE + 2];
    for (int k = 0; k < (degree + 1) / 2; k++) {
        vec4 texel = texelFetch(records, record + k);
        if (k == 0) {
            basis.first = int(texel.x);
            texel.xy = vec2(0, 1);
        }
        left[2 * k + 1] = t + texel.x;
        right[2 * k + 1] = texel.y - t;
        left[2 * k + 2] = t + texel.z;
        right[2 * k + 2] = texel.w - t;
    }
    basis.value[0] = 1;
    for (int j = 1; j <= degree; j++) {
        float value = 0, slope = 0;
        for (int r = 0; r < j; r++) {
            float share = j == 1 ? 1 : basis.value[r] / (right[r + 1] + left[j - r]);
            basis.value[r] = value + right[r + 1] * share;
            basis.slope[r] = slope - share;
            value = left[j - r] * share;
            slope = share;
        }
        basis.value[j] = value;
        basis.slope[j] = slope;
    }
    return basis;
}

vec4 homogeneous(vec4 point, vec3 origin)
{
#if RATIONAL
    return vec4((point.xyz - origin) * point.w, point.w);
#else
    return vec4(point.xyz - origin, 1);
#endif
}

// Sums are taken from the nearest corner of the span's control points. That keeps the digits of
// small derivatives, and makes a collapsed edge collapse exactly.
void evaluate(ivec2 record, vec2 t, out vec3 point, out vec3 du, out vec3 dv)
{
    Basis u = basis_at(record.x, DEGREE_U, t.x), v = basis_at(record.y, DEGREE_V, t.y);
    int first = net.x + u.first * net.y + v.first;
    int corner = (t.x < 0.5 ? 0 : DEGREE_U * net.y) + (t.y < 0.5 ? 0 : DEGREE_V);
    vec3 origin = texelFetch(points, first + corner).xyz;

    vec4 sum = vec4(0), sum_du = vec4(0), sum_dv = vec4(0);
    for (int i = 0; i <= DEGREE_U; i++) {
        vec4 row = vec4(0), row_dv = vec4(0);
        for (int j = 0; j <= DEGREE_V; j++) {
            vec4 control = homogeneous(texelFetch(points, first + i * net.y + j), origin);
            row += v.value[j] * control;
            row_dv += v.slope[j] * control;
        }
        sum += u.value[i] * row;
        sum_du += u.slope[i] * row;
        sum_dv += u.value[i] * row_dv;
    }
#if RATIONAL
    sum.xyz /= sum.w;
    sum_du.xyz -= sum_du.w * sum.xyz;
    sum_dv.xyz -= sum_dv.w * sum.xyz;
#endif
    point = origin + sum.xyz;
    du = sum_du.xyz;
    dv = sum_dv.xyz;
}

// Scales without squaring, which would underflow.
vec3 direction_of(vec3 a)
{
    return a / max(max(abs(a.x), abs(a.y)), max(abs(a.z), 1e-30));
}

// Where the derivatives give no normal, as at a pole, it is the limit from inside the span.
void evaluate_with_normal(ivec2 record, vec2 t, out vec3 point, out vec3 normal)
{
    point = normal = vec3(0);
    for (int attempt = 0; attempt < (SINGULAR == 1 ? attempts : 1); attempt++) {
        vec3 here, du, dv;
        evaluate(record, t, here, du, dv);
        point = attempt == 0 ? here : point;
        normal = cross(direction_of(du), direction_of(dv));
        if (dot(normal, normal) > 1e-11)
            break;
        t = mix(t, vec2(0.5), 1.0 / 8192);
    }
}

void main()
{
    // Whole numbers, so that two patches compute the same vertex from the same values.
    vec2 segment = vec2(part.xy) + floor(gl_TessCoord.xy * vec2(part.zw) + 0.5);
    vec2 scaled = segment * vec2(tile_spans), whole = vec2(tile_segments);
    vec2 span = min(floor((scaled + 0.5) / whole), vec2(spans.zw));
    vec2 rest = scaled - span * whole;
    vec2 t = mix(rest / whole, vec2(1), equal(rest, whole));
    ivec2 record = spans.xy + ivec2(span) * RECORD_TEXELS;

    vec3 point, normal;
    evaluate_with_normal(record, t, point, normal);
    gl_Position = projection * (box_to_eye * vec4(point, 1));
    vec3 facing = normal_to_eye * normal;
    normal_height = vec4(facing * inversesqrt(max(dot(facing, facing), 1e-36)), 0.5 + 0.5 * point.z);
#if GLAZE
    eye = (box_to_eye * vec4(point, 1)).xyz;
    sky_place = sky_centre + sky_scale * point;
    // The light is read a few cells out, clear of those that the surface itself blocks.
    sky_step = 2.6 * normalize(normal / sky_cells + 1e-20) * sky_scale / sky_cells;
#endif
#if CAPTURE
    captured_point = point;
    captured_normal = normal;
    captured_t = t;
    captured_place = ivec3(record, net.z);
#endif
}
