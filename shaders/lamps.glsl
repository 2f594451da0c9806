// The caller's lights: Lambert's diffuse term, and the GGX highlight (Walter et al. 2007) with
// Schlick's Fresnel term. Light is linear until the end.

uniform vec4 lamp_places[8];  // in eye coordinates; w is 0 for a sun
uniform vec4 lamp_colours[8]; // w is the square of the distance at which they hold, or 0
uniform int lamp_count;
uniform vec3 ambient;

vec3 developed(vec3 lit)
{
    lit = min(lit, 1);
    return mix(12.92 * lit, 1.055 * pow(lit, vec3(1 / 2.4)) - 0.055, greaterThan(lit, vec3(0.0031308)));
}

vec3 highlight(Material m, vec3 normal, vec3 view, vec3 light)
{
    vec3 halfway = unit(view + light);
    float width = max(m.roughness * m.roughness, 0.01), square = width * width;
    float aligned = dot(normal, halfway), seen = max(dot(normal, view), 1e-3), lit = max(dot(normal, light), 0);
    float peak = aligned * aligned * (square - 1) + 1;
    float unmasked = 0.5 / mix(2 * lit * seen, lit + seen, width);
    vec3 fresnel = mix(mix(vec3(0.04), m.colour, m.metal), vec3(1), pow(1 - clamp(dot(view, halfway), 0, 1), 5));
    return fresnel * (square / (peak * peak) * unmasked);
}

Shine shine_of(Material m, vec3 normal, vec3 view, vec3 eye)
{
    Shine shine = Shine(m.colour * ambient, vec3(0));
    for (int k = 0; k < lamp_count; k++) {
        vec3 way = lamp_places[k].xyz - lamp_places[k].w * eye, light = unit(way);
        vec3 falling = lamp_colours[k].rgb * max(dot(normal, light), 0) *
                       (lamp_colours[k].w > 0 ? lamp_colours[k].w / max(dot(way, way), 1e-30) : 1);
        shine.body += m.colour * (1 - m.metal) * falling;
        shine.gloss += highlight(m, normal, view, light) * falling;
    }
    return shine;
}
