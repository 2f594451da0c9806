// Evaluates a NURBS surface. The engine defines the degrees, so that loops unroll, and a compiler
// drops the derivatives that are not used.

uniform samplerBuffer points;  // x, y, z within the model's box, and the weight
uniform samplerBuffer records; // each surface's colour, and then one for each knot span
uniform int attempts; // a uniform, so that the rare second attempt stays a loop and is skipped

const int MAX_DEGREE = max(DEGREE_U, DEGREE_V);

struct Basis {
    int first; // control point
    float value[MAX_DEGREE + 1], slope[MAX_DEGREE + 1], bend[MAX_DEGREE + 1];
};

// Derivatives are by the span's own parameters.
struct Jet {
    vec3 point, du, dv, duu, duv, dvv;
};

// The Cox-de Boor recurrence on a span scaled to [0, 1]. A record holds the first control point,
// where the span starts, and then pairs of ever farther knots: how far below 0, and the one above 1.
Basis basis_at(int record, int room, int degree, float t)
{
    Basis basis;
    float left[MAX_DEGREE + 3], right[MAX_DEGREE + 3];
    for (int k = 0; k < max((room + 1) / 2, 1); k++) {
        vec4 texel = BEZIER == 1 ? vec4(0, 1, 0, 1) : texelFetch(records, record + min(k, max(degree - 1, 0) >> 1));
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
    basis.slope[0] = basis.bend[0] = 0;
    for (int j = 1; j <= room; j++) {
        float value = 0, slope = 0, bend = 0;
        for (int r = 0; r < j; r++) {
            if (GENERAL == 1 && j > degree)
                continue;
            float inverse = j == 1 || BEZIER == 1 ? 1 : 1 / (right[r + 1] + left[j - r]);
            float share = basis.value[r] * inverse, turn = j * basis.slope[r] * inverse;
            basis.value[r] = value + right[r + 1] * share;
            basis.slope[r] = slope - j * share;
            basis.bend[r] = bend - turn;
            value = left[j - r] * share;
            slope = j * share;
            bend = turn;
        }
        basis.value[j] = value;
        basis.slope[j] = slope;
        basis.bend[j] = bend;
    }
    return basis;
}

vec4 homogeneous(vec4 point, vec3 origin)
{
    return RATIONAL == 1 ? vec4((point.xyz - origin) * point.w, point.w) : vec4(point.xyz - origin, 0);
}

// Sums are taken from the nearest corner of the span's control points. That keeps the digits of
// small derivatives, and makes a collapsed edge collapse exactly.
Jet evaluate(ivec2 rows, ivec2 record, vec2 t)
{
    Basis u = basis_at(record.x, DEGREE_U, DEGREES.x, t.x), v = basis_at(record.y, DEGREE_V, DEGREES.y, t.y);
    int first = rows.x + u.first * rows.y + v.first;
#if BEZIER
    vec3 corners[4] = vec3[](texelFetch(points, first).xyz, texelFetch(points, first + DEGREE_V).xyz,
                             texelFetch(points, first + DEGREE_U * rows.y).xyz,
                             texelFetch(points, first + DEGREE_U * rows.y + DEGREE_V).xyz);
    vec3 origin = t.x < 0.5 ? (t.y < 0.5 ? corners[0] : corners[1]) : (t.y < 0.5 ? corners[2] : corners[3]);
#else
    int corner = (t.x < 0.5 ? 0 : DEGREES.x * rows.y) + (t.y < 0.5 ? 0 : DEGREES.y);
    vec3 origin = texelFetch(points, first + corner).xyz;
#endif
    vec4 s = vec4(0), du = s, dv = s, duu = s, duv = s, dvv = s;
    for (int i = 0; i <= DEGREES.x; i++) {
        vec4 row = vec4(0), row_dv = row, row_dvv = row;
        for (int j = 0; j <= DEGREE_V; j++) {
            vec4 control = homogeneous(texelFetch(points, first + i * rows.y + min(j, DEGREES.y)), origin);
            row += v.value[j] * control;
            row_dv += v.slope[j] * control;
            row_dvv += v.bend[j] * control;
        }
        s += u.value[0] * row;
        du += u.slope[0] * row;
        dv += u.value[0] * row_dv;
        duu += u.bend[0] * row;
        duv += u.slope[0] * row_dv;
        dvv += u.value[0] * row_dvv;
        // A general program cannot unroll the rows, and shifting is quicker than a variable index.
        for (int k = 0; k < DEGREE_U; k++) {
            u.value[k] = u.value[k + 1];
            u.slope[k] = u.slope[k + 1];
            u.bend[k] = u.bend[k + 1];
        }
    }
#if RATIONAL
    float inverse = 1 / s.w;
    s.xyz *= inverse;
    du.xyz = (du.xyz - du.w * s.xyz) * inverse;
    dv.xyz = (dv.xyz - dv.w * s.xyz) * inverse;
    duu.xyz = (duu.xyz - 2 * du.w * du.xyz - duu.w * s.xyz) * inverse;
    duv.xyz = (duv.xyz - du.w * dv.xyz - dv.w * du.xyz - duv.w * s.xyz) * inverse;
    dvv.xyz = (dvv.xyz - 2 * dv.w * dv.xyz - dvv.w * s.xyz) * inverse;
#endif
    return Jet(origin + s.xyz, du.xyz, dv.xyz, duu.xyz, duv.xyz, dvv.xyz);
}

// Scales without squaring, which would underflow.
vec3 direction_of(vec3 a)
{
    return a * (1 / max(max(abs(a.x), abs(a.y)), max(abs(a.z), 1e-30)));
}

vec3 carried(vec3 derivative, mat3x4 map)
{
    return direction_of(vec4(direction_of(derivative), 0) * map);
}

// Where the derivatives give no normal, as at a pole, they are taken just inside the span.
Jet evaluate_with_normal(ivec2 rows, ivec2 record, vec2 t, out vec3 normal)
{
    Jet jet = Jet(vec3(0), vec3(0), vec3(0), vec3(0), vec3(0), vec3(0));
    vec3 point = normal = vec3(0);
    for (int attempt = 0; attempt < (SINGULAR == 1 ? attempts : 1); attempt++) {
        jet = evaluate(rows, record, t);
        point = attempt == 0 ? jet.point : point;
        normal = cross(direction_of(jet.du), direction_of(jet.dv));
        if (dot(normal, normal) > 1e-11)
            break;
        t = mix(t, vec2(0.5), 1.0 / 8192);
    }
    jet.point = point;
    return jet;
}

// From 0 to 1 over the surface. After its last span comes a record that starts at 1.
vec2 span_start(ivec2 record)
{
    return vec2(texelFetch(records, record.x).y, texelFetch(records, record.y).y);
}

vec3 unit(vec3 a)
{
    return a * inversesqrt(max(dot(a, a), 1e-36));
}
