#version 410 core
// Colours by height, under lights that follow the camera. Both sides of a surface are lit.
// Small triangles run this many times for each pixel, so it has no division and no root.

uniform sampler2D colour_map; // one row

in Shading { vec4 normal_height; };

const vec3 KEY = normalize(vec3(-0.62, 0.66, 0.42));
const vec3 HALFWAY = normalize(KEY + vec3(0, 0, 1));
const vec3 FILL = normalize(vec3(0.75, -0.1, 0.65));

vec3 shade()
{
    // One Newton step is enough, as the normals at the vertices have unit length.
    float scale = 1.5 - 0.5 * dot(normal_height.xyz, normal_height.xyz);
    vec3 normal = normal_height.xyz * (gl_FrontFacing ? scale : -scale);
    float key = max(dot(normal, KEY), 0);
    float light = 0.44 + 0.07 * normal.y + key * (0.66 - 0.16 * key) + 0.15 * max(dot(normal, FILL), 0);

    float gloss = max(dot(normal, HALFWAY), 0);
    for (int k = 0; k < 6; k++)
        gloss *= gloss;

    return textureLod(colour_map, vec2(normal_height.w, 0.5), 0).rgb * light + 0.13 * gloss;
}
