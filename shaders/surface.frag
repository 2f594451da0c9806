#version 410 core
// Finishes a surface's pixel. Its colour comes from height.frag or glaze.frag.

#ifndef WIREFRAME
#define WIREFRAME 1
#endif

#if WIREFRAME
uniform float line_width; // in pixels
in vec3 barycentric;
#endif

out vec4 colour;

vec3 shade();

void main()
{
    vec3 lit = shade();
#if WIREFRAME
    vec3 dx = dFdx(barycentric), dy = dFdy(barycentric);
    vec3 pixels = barycentric * inversesqrt(dx * dx + dy * dy + 1e-20);
    float ink = clamp(0.5 * line_width + 0.5 - min(pixels.x, min(pixels.y, pixels.z)), 0, 1);
    lit = mix(lit, vec3(0.04, 0.05, 0.1), 0.6 * ink);
#endif
    colour = vec4(lit, 1);
}
