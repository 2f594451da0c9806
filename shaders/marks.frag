#version 410 core
// A disc with a rim, or a plain line.

uniform vec3 fill;
uniform vec3 rim;

in vec2 offset;
out vec4 colour;

void main()
{
    if (length(offset) > 1)
        discard;
    colour = vec4(mix(fill, rim, smoothstep(0.6, 0.78, length(offset))), 1);
}
