// A surface's colour before it is lit, in sRGB.

uniform sampler2D colour_map;
uniform vec3 colour_scale; // a value times x, plus y, is a place along row z of the map
uniform sampler2D picture; // or residuals, standard errors, or a tile of a field for each face
uniform ivec2 field_tiles; // in a row, and texels along the side of one
uniform mat3x4 to_picture; // from the model's box
uniform vec3 true_sides;   // of the part's box, in proportion
uniform vec3 glaze;

const vec3 NO_VALUE = vec3(0.75);

// Gaussian and mean, in the model's own proportions.
vec2 curvature_of(Jet jet)
{
    vec3 du = jet.du * true_sides, dv = jet.dv * true_sides;
    vec2 scale = 1 / max(vec2(length(du), length(dv)), 1e-18);
    du *= scale.x;
    dv *= scale.y;
    vec3 normal = cross(du, dv), weights = unit(normal) * true_sides;
    vec3 form = vec3(dot(jet.duu, weights), dot(jet.duv, weights), dot(jet.dvv, weights)) * scale.xxy * scale.xyy;
    return vec2(form.x * form.z - form.y * form.y, (form.x + form.z) / 2 - dot(du, dv) * form.y) /
           max(dot(normal, normal), 1e-12);
}

// Stripes as the reflection of a tunnel of lights round the line of sight's horizontal.
float zebra(vec3 normal, vec3 view)
{
    float phase = 7 * asin(clamp(reflect(-view, normal).y, -1, 1));
    float wave = sin(2 * phase);
    return clamp(0.5 + wave / max(2 * fwidth(phase), 1e-6), 0, 1);
}

vec3 mapped(float value)
{
    return textureLod(colour_map, vec2(value * colour_scale.x + colour_scale.y, colour_scale.z), 0).rgb;
}

#if COLOURING == FIELD
// A texel is a value and 1, or else two zeros.
vec3 field_colour()
{
    int slot = int(instance_row(surfel_instance, SLOTS).z) + surfel_net.z;
    vec2 texel = vec2(slot % field_tiles.x, slot / field_tiles.x) * field_tiles.y + 0.5 +
                 clamp(surfel.place.xy, 0, 1) * (field_tiles.y - 1);
    vec2 found = textureLod(picture, texel / textureSize(picture, 0), 0).rg;
    return found.y > 0.5 ? mapped(found.x / found.y) : NO_VALUE;
}
#endif

// The picture, with premultiplied alpha; or nothing.
vec4 decal()
{
#if COLOURING == PICTURE
    return texture(picture, vec2(surfel.place.x, 1 - surfel.place.y));
#elif COLOURING == PROJECTED
    vec2 at = (vec4(surfel.point, 1) * to_picture).xy;
    vec2 inside = clamp((0.5 - abs(at - 0.5) + 1e-5) / max(fwidth(at), 1e-9) + 1, 0, 1);
    return texture(picture, vec2(at.x, 1 - at.y)) * inside.x * inside.y;
#else
    return vec4(0);
#endif
}

vec3 paint(Jet jet, float height, vec3 normal, vec3 view)
{
#if COLOURING == GLAZE
    return glaze;
#elif COLOURING == ZEBRA
    return vec3(mix(0.08, 1, zebra(normal, view)));
#elif COLOURING == LEVEL
    return mapped(surfel.level);
#elif COLOURING == FIELD
    return field_colour();
#elif COLOURING >= OWN
    return texelFetch(records, surfel_net.z).rgb;
#elif MAPPED
    return mapped(textureLod(picture, surfel.place.xy, 0).r);
#elif CURVATURE
    float size = instance_row(surfel_instance, TRAITS).x;
    return mapped((curvature_of(jet) * vec2(size * size, size))[COLOURING - GAUSSIAN]);
#else
    return mapped(height);
#endif
}
