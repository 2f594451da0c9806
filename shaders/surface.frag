#version 410 core
// Colours by height, under lights that follow the camera. Both sides of a surface are lit.

uniform sampler2D colour_map; // one row; the squares of sRGB values, which are nearly linear
uniform vec4 ink;             // replaces the shading, unless its alpha is 0

in vec3 eye_position;
in vec3 eye_normal;
in float height;

out vec4 colour;

const vec3 KEY = normalize(vec3(-0.62, 0.66, 0.42));
const vec3 FILL = normalize(vec3(0.75, -0.1, 0.65));

void main()
{
    vec3 normal = eye_normal * inversesqrt(max(dot(eye_normal, eye_normal), 1e-20));
    normal = gl_FrontFacing ? normal : -normal;
    float key = max(dot(normal, KEY), 0);
    float light = 0.17 + 0.07 * normal.y + 0.72 * key + 0.16 * max(dot(normal, FILL), 0);

    // Schlick's stand-in for a power of the cosine.
    float facing = max(dot(normal, normalize(KEY - normalize(eye_position))), 0);
    float gloss = facing / (60 - 59 * facing);

    vec3 lit = textureLod(colour_map, vec2(height, 0.5), 0).rgb * light + 0.16 * gloss * gloss * key;
    colour = ink.a > 0 ? ink : vec4(sqrt(lit), 1);
}
