#version 410 core
// Colours by height, under lights that follow the camera. Both sides of a surface are lit.
// Small triangles run this many times for each pixel, so it has no division and no root.

#ifndef WIREFRAME
#define WIREFRAME 1
#endif

uniform sampler2D colour_map; // one row
uniform float line_width;     // in pixels

in Shading { vec4 normal_height; };
#if WIREFRAME
in vec3 barycentric;
#endif

out vec4 colour;

const vec3 KEY = normalize(vec3(-0.62, 0.66, 0.42));
const vec3 HALFWAY = normalize(KEY + vec3(0, 0, 1));
const vec3 FILL = normalize(vec3(0.75, -0.1, 0.65));

void main()
{
    // One Newton step is enough, as the normals at the vertices have unit length.
    float scale = 1.5 - 0.5 * dot(normal_height.xyz, normal_height.xyz);
    vec3 normal = normal_height.xyz * (gl_FrontFacing ? scale : -scale);
    float key = max(dot(normal, KEY), 0);
    float light = 0.44 + 0.07 * normal.y + key * (0.66 - 0.16 * key) + 0.15 * max(dot(normal, FILL), 0);

    float gloss = max(dot(normal, HALFWAY), 0);
    for (int k = 0; k < 6; k++)
        gloss *= gloss;

    vec3 lit = textureLod(colour_map, vec2(normal_height.w, 0.5), 0).rgb * light + 0.13 * gloss;
#if WIREFRAME
    vec3 dx = dFdx(barycentric), dy = dFdy(barycentric);
    vec3 pixels = barycentric * inversesqrt(dx * dx + dy * dy + 1e-20);
    float ink = clamp(0.5 * line_width + 0.5 - min(pixels.x, min(pixels.y, pixels.z)), 0, 1);
    lit = mix(lit, vec3(0.04, 0.05, 0.1), 0.6 * ink);
#endif
    colour = vec4(lit, 1);
}
